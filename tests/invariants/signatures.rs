//! Checked methods mean what they meant without the attribute.

use std::panic::Location;

use ogo::{Queryable, ogo_invariant};

#[derive(Queryable)]
#[ogo_invariant(name = "sorted", bound = "T: Ord", never = "MATCH (a:Chain<T>)-[:next]->(b) WHERE a.item > b.item")]
pub struct Chain<T> {
    item: T,
    next: Option<Box<Self>>,
}

#[ogo_invariant(always)]
impl<T> Chain<T>
where
    T: Ord,
{
    const LIMIT: usize = 3;

    pub fn new(item: impl Into<T>) -> Chain<T> {
        Self { item: item.into(), next: None }
    }

    pub fn push(&mut self, item: T) {
        let mut last = self;
        while let Some(ref mut next) = last.next {
            last = next;
        }
        last.next = Some(Box::new(Self::new(item)));
    }

    pub fn total<U: Default + Into<usize>, const N: usize>(
        &mut self,
        (a, b): (usize, usize),
        _: u8,
        mut c: usize,
    ) -> usize {
        c += U::default().into();
        a + b + c + N + Self::LIMIT
    }

    #[track_caller]
    pub fn line_of_caller(&mut self) -> u32 {
        Location::caller().line()
    }

    #[expect(unused_variables, reason = "the lint must still be expected where the body goes")]
    pub fn r#type(&mut self, unused: u8, #[cfg(not(test))] absent: u8) -> Box<dyn Fn() -> u8> {
        Box::new(|| 7)
    }

    #[cfg(not(test))]
    pub fn absent(&mut self) {
        no_such_function();
    }

    /// # Safety
    ///
    /// `source` is valid for reads.
    pub unsafe fn replace(&mut self, source: *const T) {
        // SAFETY: the caller's promise.
        self.item = unsafe { source.read() };
    }
}

#[ogo_invariant(always)]
impl<'i, T: Ord + Copy> Extend<&'i T> for Chain<T> {
    fn extend<I: IntoIterator<Item = &'i T>>(&mut self, items: I) {
        items.into_iter().for_each(move |item| self.push(*item));
    }
}

#[ogo_invariant(always)]
impl<T: Ord> Iterator for Chain<T> {
    type Item = T;

    fn next(&mut self) -> Option<Self::Item> {
        let rest = *self.next.take()?;
        let item: Self::Item = std::mem::replace(self, rest).item;
        Some(item)
    }
}

#[ogo_invariant(always)]
impl<T: Ord + Clone> std::ops::AddAssign<std::slice::Iter<'_, T>> for Chain<T> {
    fn add_assign(&mut self, items: std::slice::Iter<'_, T>) {
        items.for_each(|item| self.push(item.clone()));
    }
}

#[ogo_invariant(always)]
impl<T: Ord + Clone> TryFrom<&[T]> for Chain<T> {
    type Error = ();

    fn try_from(items: &[T]) -> Result<Self, Self::Error> {
        let [first, rest @ ..] = items else { return Err(()) };
        Ok(Self { item: first.clone(), next: Self::try_from(rest).ok().map(Box::new) })
    }
}

#[ogo_invariant]
impl<T: Ord> AsRef<T> for Chain<T> {
    fn as_ref(&self) -> &T {
        &self.item
    }
}

#[test]
fn a_body_may_move_self() {
    let mut chain = Chain::<u8>::new(1);
    chain.extend(&[2]);
    chain += [3].iter();
    crate::assert_panics("at root.next.next.next", || chain.push(0));
}

#[test]
fn patterns_generics_and_attributes_are_kept() {
    let mut chain = Chain::<u8>::new(1);
    assert_eq!(chain.total::<u8, 100>((1, 2), 0, 10), 116);
    assert_eq!(chain.line_of_caller(), line!());
    assert_eq!(chain.r#type(0)(), 7);
    // SAFETY: a reference is valid for reads.
    unsafe { chain.replace(&4) };
    chain.push(5);
    assert_eq!((chain.next(), chain.next(), *chain.as_ref()), (Some(4), None, 5));
}

#[test]
fn the_constructor_of_a_trait_may_name_its_types() {
    assert!(Chain::try_from(&[1, 2][..]).is_ok());
    crate::assert_panics("`sorted`", || Chain::try_from(&[2, 1][..]));
}

type Pair = Result<Chain<u8>, ()>;

trait Parse: Sized {
    fn parse(text: &str) -> Result<Self, impl std::fmt::Debug>;
}

#[ogo_invariant(always)]
impl Chain<u8> {
    pub fn pair(first: u8, second: u8) -> Pair {
        Ok(Self { item: first, next: Some(Box::new(Self::new(second))) })
    }

    pub fn nine_then(text: &str) -> Result<Self, impl std::fmt::Debug + use<>> {
        text.parse::<u8>().map(|item| Self { item: 9, next: Some(Box::new(Self::new(item))) })
    }

    pub fn shortest(a: &str) -> Option<&str> {
        a.split(' ').min_by_key(|word| word.len())
    }

    pub fn evens() -> Option<impl Iterator<Item = u8> + Send> {
        Some((0..).step_by(2))
    }
}

#[ogo_invariant(always)]
impl Parse for Chain<u8> {
    fn parse(text: &str) -> Result<Self, impl std::fmt::Debug> {
        text.parse::<u8>().map(|item| Self { item, next: Some(Box::new(Self::new(5))) })
    }
}

#[test]
fn a_constructor_may_hide_its_type() {
    assert!(Chain::pair(1, 2).is_ok() && Chain::nine_then("x").is_err() && Chain::parse("1").is_ok());
    assert_eq!((Chain::shortest("bb a"), Chain::evens().and_then(|mut evens| evens.nth(2))), (Some("a"), Some(4)));
    crate::assert_panics("`sorted`", || Chain::pair(2, 1));
    crate::assert_panics("`sorted`", || Chain::nine_then("1").is_ok());
    crate::assert_panics("`sorted`", || Chain::parse("6").is_ok());
}

#[derive(Queryable)]
#[ogo_invariant(name = "short", holds = "RETURN size($1.`0`) <= 3")]
struct Word<'a>(&'a str);

#[ogo_invariant(always)]
impl Word<'_> {
    pub fn first(text: &str) -> Option<Word<'_>> {
        text.split(' ').next().map(Word)
    }
}

#[test]
fn a_constructor_may_choose_the_lifetime() {
    assert!(Word::first("one word").is_some());
    crate::assert_panics("`short`", || Word::first("three words").is_some());
}
