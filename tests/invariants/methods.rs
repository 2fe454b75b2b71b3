//! When the methods of an `impl` are checked.

use std::fmt;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use ogo::{Invariant, Queryable, ogo_invariant};

use crate::{assert_panics, panic_of};

#[derive(Queryable)]
#[ogo_invariant(name = "even", holds = "RETURN $1.value % 2 = 0")]
pub struct Even {
    pub value: i64,
}

type Attempt<T> = Result<T, &'static str>;

macro_rules! leave {
    () => {
        return Err(())
    };
}

#[ogo_invariant(always)]
impl Even {
    pub fn new(value: i64) -> Self {
        Self { value }
    }

    pub const fn constant(value: i64) -> Self {
        Self { value }
    }

    pub fn wrapped(value: i64) -> Attempt<Option<Box<Even>>> {
        if value < 0 {
            return Err("negative");
        }
        Ok((value > 0).then(|| Box::new(Self { value })))
    }

    pub fn several(value: i64) -> Vec<Self> {
        vec![Self { value }]
    }

    pub async fn fetched(value: i64) -> Option<Self> {
        Some(Self { value })
    }

    pub fn add_and_leave(&mut self, amount: i64, way_out: &str) -> Result<(), ()> {
        self.value += amount;
        match way_out {
            "return" => return Ok(()),
            "?" => Err(())?,
            "macro" => leave!(),
            _ => assert!(self.value < 0),
        }
        Ok(())
    }

    pub fn add_two(&mut self) {
        self.add_one();
        self.add_one();
    }

    fn add_one(&mut self) {
        self.value += 1;
    }

    pub(crate) fn add_within_crate(&mut self) {
        self.value += 1;
    }

    #[ogo_invariant(skip)]
    pub fn add_unchecked(&mut self) {
        self.value += 1;
    }

    #[cfg_attr(test, ogo_invariant(skip))]
    pub fn add_unchecked_in_tests(&mut self) {
        self.value += 1;
    }

    pub fn value_mut(&mut self) -> &mut i64 {
        &mut self.value
    }

    pub fn values(&mut self) -> impl Iterator<Item = i64> {
        0..self.value
    }

    pub fn lend<'s>(&'s mut self, borrowers: &mut Vec<&'s mut i64>) {
        borrowers.push(&mut self.value);
    }

    pub fn refuse(&mut self) -> Result<(), &'static str> {
        self.value += 1;
        Err("refused")
    }

    pub async fn add_later(&mut self, amount: i64) -> Option<()> {
        self.value += amount;
        std::future::ready(None).await?
    }

    pub fn add_pinned(mut self: Pin<&mut Self>) {
        self.value += 1;
    }
}

#[ogo_invariant(always)]
impl From<&str> for Even {
    fn from(text: &str) -> Self {
        Self { value: text.len() as i64 }
    }
}

#[ogo_invariant(always)]
impl fmt::Write for Even {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.value += text.len() as i64;
        Ok(())
    }

    fn write_char(&mut self, letter: char) -> fmt::Result {
        self.write_str(&letter.to_string())
    }
}

#[ogo_invariant]
impl Default for Even {
    fn default() -> Self {
        ODD
    }
}

fn finish<T>(future: impl Future<Output = T> + Send) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("nothing here waits"),
    }
}

const ODD: Even = Even::constant(1);

#[test]
fn constructors_are_checked_through_their_wrappers() {
    assert!(matches!([-1, 0, 2].map(Even::wrapped), [Err(_), Ok(None), Ok(Some(_))]));
    assert_eq!(Even::several(1).len(), 1);
    assert_panics("`even`", || Even::new(1));
    assert_panics("`even`", || Even::wrapped(1));
    assert_panics("`even`", || finish(Even::fetched(1)));
    assert_panics("`even`", || Even::from("odd"));
}

#[test]
fn every_way_out_is_checked() {
    for way_out in ["return", "?", "macro"] {
        assert_eq!(Even::new(0).add_and_leave(2, way_out).is_ok(), way_out == "return");
        assert_panics("`even`", || Even::new(0).add_and_leave(1, way_out));
    }
    assert_eq!(finish(Even::new(0).add_later(2)), None);
    assert_panics("`even`", || finish(Even::new(0).add_later(1)));
    assert_panics("`even`", || Even::new(0).refuse());
    assert_panics("`even`", || Even::new(0).add_within_crate());
    assert_panics("`even`", || pin!(Even::new(0)).add_pinned());
    assert_panics("`even`", || fmt::Write::write_char(&mut Even::new(0), 'x'));
}

#[test]
fn private_and_exempt_methods_may_break_the_invariant() {
    let mut even = Even::new(0);
    even.add_two();
    even.add_unchecked();
    even.add_one();
    even.add_unchecked_in_tests();
    assert_eq!(even.value, 5);
}

#[test]
fn methods_that_lend_self_are_checked_on_entry() {
    let mut even = Even::new(0);
    *even.value_mut() = 1;
    assert_panics("`even`", || *even.value_mut());
    assert_panics("`even`", || even.values().count());
    assert_panics("`even`", || even.lend(&mut Vec::new()));
    assert_panics("`even`", || even.refuse());
}

#[test]
fn a_panic_of_the_method_is_left_as_it_is() {
    assert_eq!(panic_of(|| Even::new(0).add_and_leave(1, "panic")), "assertion failed: self.value < 0");
}

#[cfg(feature = "std")]
#[test]
fn nothing_is_checked_while_unwinding() {
    struct CleanUp(Even);
    impl Drop for CleanUp {
        fn drop(&mut self) {
            self.0.add_two();
        }
    }
    let fail = || {
        let _clean_up = CleanUp(ODD);
        panic!("first")
    };
    assert_eq!(panic_of(fail), "first");
}

#[test]
fn without_always_only_debug_builds_check() {
    assert_eq!(std::panic::catch_unwind(Even::default).is_err(), cfg!(debug_assertions));
}

#[derive(Queryable)]
#[ogo_invariant(name = "small", holds = "MATCH (n {$1}) RETURN n.size_of_copy() < 10")]
struct Copied(u8);

#[ogo_invariant(always)]
impl Copied {
    pub fn new(size: u8) -> Self {
        Self(size)
    }

    fn size_of_copy(&self) -> u8 {
        assert_ne!(self.0, 99, "unlucky");
        Self::new(self.0).0
    }
}

#[test]
fn an_invariant_may_call_a_checked_method() {
    assert_eq!(Copied::new(1).0, 1);
    assert_eq!(Copied(10).check_invariants().unwrap_err().name(), "small");
    assert_panics("unlucky", || Copied::new(99));
    assert_panics("`small`", || Copied::new(10));
}

#[test]
fn a_value_is_checked_before_it_is_torn_down() {
    #[derive(Queryable)]
    #[ogo_invariant(name = "open", holds = "RETURN $1.is_open")]
    struct Door {
        is_open: bool,
    }
    #[ogo_invariant(always)]
    impl Drop for Door {
        fn drop(&mut self) {
            self.is_open = false;
        }
    }
    drop(Door { is_open: true });
    assert_panics("`open`", || drop(Door { is_open: false }));
}
