//! Equality, comparison, ordering and hashing.

use alloc::{string::String, vec::Vec};
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::class::{Class, Cypher, Pair, Rules, RulesOf, Rust};
use super::{Items, Leaf, Operand, Or, Owned, Peek, Real, Term, Whole};
use crate::context::{Context, Flow, Outcome};
use crate::schema::{No, Truth, Yes};
use crate::value::{Text, compare as dynamic};

impl<'a> Peek<'a> {
    /// The text, which for a character is put in `buffer`.
    #[inline(always)]
    pub(crate) fn text(self, buffer: &'a mut [u8; 4]) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Char(letter) => Some(letter.encode_utf8(buffer)),
            _ => None,
        }
    }
}

#[inline(always)]
pub(super) fn with_texts<R>(a: Peek<'_>, b: Peek<'_>, test: impl FnOnce(&str, &str) -> R) -> Option<R> {
    Some(test(a.text(&mut [0; 4])?, b.text(&mut [0; 4])?))
}

/// A way to tell whether an `A` equals a `B`.
pub trait Equality<'q, A, B> {
    /// Whether equal operands have equal hashes.
    const HASHES: bool;

    /// `a = b`
    fn equals(cx: &'q Context, a: &A, b: &B) -> Outcome<Option<bool>>;
    /// Whether they are in one group.
    fn equivalent(cx: &'q Context, a: &A, b: &B) -> Outcome<bool>;
}

/// A way to order an `A` and a `B`.
pub trait Order<'q, A, B> {
    /// For `<`: `None` gives null, and `Some(None)` false.
    fn compare(cx: &'q Context, a: &A, b: &B) -> Outcome<Option<Option<Ordering>>>;
    /// For `ORDER BY`.
    fn order(cx: &'q Context, a: &A, b: &B) -> Outcome<Ordering>;
}

#[inline]
const fn both_peek<'q, A: Operand<'q>, B: Operand<'q>>() -> bool {
    <A::Class as Class>::PEEKS && <B::Class as Class>::PEEKS
}

impl<'q, A: Operand<'q>, B: Operand<'q>> Equality<'q, A, B> for Cypher {
    const HASHES: bool = true;

    #[inline]
    fn equals(cx: &'q Context, a: &A, b: &B) -> Outcome<Option<bool>> {
        Ok(Some(match (a.peek(), b.peek()) {
            (Peek::Number(a), Peek::Number(b)) => a.compare(b) == Some(Ordering::Equal),
            (Peek::Bool(a), Peek::Bool(b)) => a == b,
            (Peek::Node(a), Peek::Node(b)) => a == b,
            (Peek::Relationship(a, _), Peek::Relationship(b, _)) => a == b,
            (x, y) => match with_texts(x, y, str::eq) {
                Some(equal) => equal,
                None if const { both_peek::<A, B>() } => false,
                None => return dynamic::equals(cx, &a.clone().into_val(cx)?, &b.clone().into_val(cx)?),
            },
        }))
    }

    #[inline]
    fn equivalent(cx: &'q Context, a: &A, b: &B) -> Outcome<bool> {
        match (a.peek(), b.peek()) {
            (Peek::Number(a), Peek::Number(b)) => Ok(a.order(b).is_eq()),
            _ if const { both_peek::<A, B>() } => Ok(Self::equals(cx, a, b)? == Some(true)),
            _ => Ok(dynamic::equivalent(&comparable(cx, a)?, &comparable(cx, b)?)),
        }
    }
}

fn comparable<'q>(cx: &'q Context, operand: &impl Operand<'q>) -> Outcome<crate::value::Val<'q>> {
    let value = operand.clone().into_val(cx)?;
    dynamic::require_comparable(cx, &value).map(|()| value)
}

impl<'q, A: Operand<'q>, B: Operand<'q>> Order<'q, A, B> for Cypher {
    #[inline]
    fn compare(cx: &'q Context, a: &A, b: &B) -> Outcome<Option<Option<Ordering>>> {
        Ok(match (a.peek(), b.peek()) {
            (Peek::Number(a), Peek::Number(b)) => Some(a.compare(b)),
            (Peek::Bool(a), Peek::Bool(b)) => Some(Some(a.cmp(&b))),
            (x, y) => match with_texts(x, y, str::cmp) {
                Some(ordering) => Some(Some(ordering)),
                None if const { both_peek::<A, B>() } => None,
                None => return dynamic::compare(cx, &a.clone().into_val(cx)?, &b.clone().into_val(cx)?),
            },
        })
    }

    #[inline]
    fn order(cx: &'q Context, a: &A, b: &B) -> Outcome<Ordering> {
        Ok(match (a.peek(), b.peek()) {
            (Peek::Number(a), Peek::Number(b)) => a.order(b),
            (Peek::Bool(a), Peek::Bool(b)) => a.cmp(&b),
            (Peek::Node(a), Peek::Node(b)) => a.cmp(&b),
            (Peek::Relationship(a, _), Peek::Relationship(b, _)) => a.cmp(&b),
            (x, y) => match with_texts(x, y, str::cmp) {
                Some(ordering) => ordering,
                None if const { both_peek::<A, B>() } => Ordering::Equal,
                None => dynamic::order(&comparable(cx, a)?, &comparable(cx, b)?),
            },
        })
    }
}

/// An operand as the Rust value that an opaque one is compared with.
pub trait AsRust {
    /// Its type.
    type Rust: ?Sized;

    /// The value.
    fn as_rust(&self) -> &Self::Rust;
}

macro_rules! as_rust {
    (|$value:ident| $rust:expr => $target:ty: $([$($generics:tt)*] $type:ty),+) => {$(
        impl<$($generics)*> AsRust for $type {
            type Rust = $target;

            #[inline]
            fn as_rust(&self) -> &$target {
                let $value = self;
                $rust
            }
        }
    )+};
}

as_rust!(|value| value => Self: [] i8, [] i16, [] i32, [] i64, [] i128, [] isize, [] f32, [] f64, [] bool, [] char);
as_rust!(|value| value => Self: [] u8, [] u16, [] u32, [] u64, [] u128, [] usize);
as_rust!(|text| text => str: [] Text<'_>, [] String);
as_rust!(|number| &number.0 => T: [T] Whole<T>, [T] Real<T>, [T] Owned<T>);
as_rust!(|leaf| leaf.0.get() => T: [T: ?Sized, R] Leaf<'_, T, R>);
as_rust!(|items| items.collection() => Vec<T>: [T: Plain] Items<'_, Vec<T>>);
as_rust!(|items| items.collection() => [T]: [T: Plain] Items<'_, [T]>);
as_rust!(|items| items.collection() => [T; N]: [T: Plain, const N: usize] Items<'_, [T; N]>);

/// An item with no lifetime in it. Only lists of these reach the user's code, since a label may have guessed the type.
pub trait Plain {}

macro_rules! plain {
    ($($type:ty)*) => { $(impl Plain for $type {})* };
}

plain!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char String);

impl<'q, A: AsRust<Rust: PartialEq<B::Rust>>, B: AsRust> Equality<'q, A, B> for Rust<No> {
    const HASHES: bool = false;

    #[inline]
    fn equals(_: &'q Context, a: &A, b: &B) -> Outcome<Option<bool>> {
        Ok(Some(*a.as_rust() == *b.as_rust()))
    }

    #[inline]
    fn equivalent(_: &'q Context, a: &A, b: &B) -> Outcome<bool> {
        Ok(*a.as_rust() == *b.as_rust())
    }
}

impl<'q, A: AsRust<Rust: PartialOrd<B::Rust>>, B: AsRust> Order<'q, A, B> for Rust<No> {
    #[inline]
    fn compare(_: &'q Context, a: &A, b: &B) -> Outcome<Option<Option<Ordering>>> {
        Ok(Some(a.as_rust().partial_cmp(b.as_rust())))
    }

    #[inline]
    fn order(cx: &'q Context, a: &A, b: &B) -> Outcome<Ordering> {
        a.as_rust().partial_cmp(b.as_rust()).ok_or_else(|| {
            let name = core::any::type_name::<A::Rust>();
            cx.fail(crate::error::ErrorKind::InvalidValue, format_args!("two values of `{name}` have no order"))
        })
    }
}

impl<'q, A, B> Equality<'q, A, B> for Rust<Yes>
where
    Rust<No>: Equality<'q, B, A>,
{
    const HASHES: bool = false;

    #[inline]
    fn equals(cx: &'q Context, a: &A, b: &B) -> Outcome<Option<bool>> {
        Rust::<No>::equals(cx, b, a)
    }

    #[inline]
    fn equivalent(cx: &'q Context, a: &A, b: &B) -> Outcome<bool> {
        Rust::<No>::equivalent(cx, b, a)
    }
}

impl<'q, A, B> Order<'q, A, B> for Rust<Yes>
where
    Rust<No>: Order<'q, B, A>,
{
    #[inline]
    fn compare(cx: &'q Context, a: &A, b: &B) -> Outcome<Option<Option<Ordering>>> {
        Ok(Rust::<No>::compare(cx, b, a)?.map(|ordering| ordering.map(Ordering::reverse)))
    }

    #[inline]
    fn order(cx: &'q Context, a: &A, b: &B) -> Outcome<Ordering> {
        Rust::<No>::order(cx, b, a).map(Ordering::reverse)
    }
}

/// An operand that can be tested for equality with a `B`.
pub trait Equals<'q, B>: Operand<'q> {
    /// How.
    type Judge: Equality<'q, Self, B>;
    /// Whether the test can give null though neither is null.
    type Unsure: Truth;
}

impl<'q, A: Operand<'q, Class: Pair<B::Class>>, B: Operand<'q>> Equals<'q, B> for A
where
    <RulesOf<A::Class, B::Class> as Rules>::Judge: Equality<'q, A, B>,
{
    type Judge = <RulesOf<A::Class, B::Class> as Rules>::Judge;
    type Unsure = Or<A::Vague, B::Vague>;
}

/// An operand that can be ordered with a `B`.
pub trait Orders<'q, B>: Operand<'q> {
    /// How.
    type Judge: Order<'q, Self, B>;
    /// Whether the comparison can give null though neither is null.
    type Unsure: Truth;
}

impl<'q, A: Operand<'q, Class: Pair<B::Class>>, B: Operand<'q>> Orders<'q, B> for A
where
    <RulesOf<A::Class, B::Class> as Rules>::Judge: Order<'q, A, B>,
{
    type Judge = <RulesOf<A::Class, B::Class> as Rules>::Judge;
    type Unsure = Or<Or<A::Vague, B::Vague>, <<RulesOf<A::Class, B::Class> as Rules>::Orders as Truth>::Not>;
}

/// `a = b`
#[inline]
pub fn equal<'q, A: Equals<'q, B>, NA: Truth, B, NB: Truth>(
    cx: &'q Context,
    a: Term<A, NA>,
    b: Term<B, NB>,
) -> Outcome<Term<bool, Or<Or<NA, NB>, A::Unsure>>> {
    let (Some(a), Some(b)) = (&a.0, &b.0) else { return Ok(Term::new(None)) };
    A::Judge::equals(cx, a, b).map(Term::new)
}

/// `a <> b`
#[inline]
pub fn not_equal<'q, A: Equals<'q, B>, NA: Truth, B, NB: Truth>(
    cx: &'q Context,
    a: Term<A, NA>,
    b: Term<B, NB>,
) -> Outcome<Term<bool, Or<Or<NA, NB>, A::Unsure>>> {
    equal(cx, a, b).map(super::not)
}

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident: $test:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name<'q, A: Orders<'q, B>, NA: Truth, B, NB: Truth>(
            cx: &'q Context,
            a: Term<A, NA>,
            b: Term<B, NB>,
        ) -> Outcome<Term<bool, Or<Or<NA, NB>, A::Unsure>>> {
            let (Some(a), Some(b)) = (&a.0, &b.0) else { return Ok(Term::new(None)) };
            Ok(Term::new(A::Judge::compare(cx, a, b)?.map(|ordering| ordering.is_some_and(Ordering::$test))))
        }
    )*};
}

comparisons! {
    /// `a < b`
    less: is_lt;
    /// `a <= b`
    less_or_equal: is_le;
    /// `a > b`
    greater: is_gt;
    /// `a >= b`
    greater_or_equal: is_ge;
}

/// Hashes an operand as [`crate::value::compare::hash`] would.
#[inline]
pub(crate) fn hash<'q, T: Operand<'q>>(cx: &'q Context, operand: &T, hasher: &mut impl Hasher) -> Flow {
    match operand.peek() {
        Peek::Bool(truth) => hasher.write_u8(truth.into()),
        Peek::Number(number) => number.hash_into(hasher),
        Peek::Text(text) => text.hash(hasher),
        Peek::Char(letter) => letter.encode_utf8(&mut [0; 4]).hash(hasher),
        Peek::Node(id) => id.hash(hasher),
        Peek::Relationship(id, _) => id.hash(hasher),
        _ if const { <T::Class as Class>::PEEKS } => {}
        _ => dynamic::hash(&comparable(cx, operand)?, hasher),
    }
    Ok(())
}
