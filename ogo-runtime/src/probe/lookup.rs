//! A hop that is followed by a test of its key or its index: one lookup, where the types allow it.

use alloc::{boxed::Box, collections::BTreeMap, string::String};
use core::marker::PhantomData;

use super::Probe;
use crate::containers::Mapping;
use crate::context::{Context, Flow, Site};
use crate::graph::{Hop, Named, Node, Relationship, TypedHop};
use crate::schema::{Absent, Field, Fields, Holds, No, Present, Slot, Yes};
use crate::term::class::{Integer, Text};
use crate::term::{FromNumber, Operand, Peek, Term};

/// A map whose keys `std` alone compares, and compares as Cypher does.
pub trait Searchable: Mapping {
    /// The class of its keys.
    type Class;

    /// The entry whose key equals `key`.
    fn entry(&self, key: Peek<'_>) -> Option<(&Self::Key, &Self::Value)>;
}

macro_rules! searchable {
    ($class:ident, |$peek:ident| $key:expr => $($type:ty),*) => {$(
        searchable!(@map BTreeMap<$type, V>, $class, |$peek| $key);
        #[cfg(feature = "std")]
        searchable!(@map std::collections::HashMap<$type, V>, $class, |$peek| $key);
    )*};
    (@map $map:ty, $class:ident, |$peek:ident| $key:expr) => {
        impl<V> Searchable for $map {
            type Class = $class;

            #[inline]
            fn entry(&self, $peek: Peek<'_>) -> Option<(&Self::Key, &V)> {
                self.get_key_value($key)
            }
        }
    };
}

searchable!(Integer, |key| &number::<Self::Key>(key)? => i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
searchable!(Text, |key| key.text(&mut [0; 4])? => String, Box<str>, &str);

#[inline]
fn number<K: FromNumber>(key: Peek<'_>) -> Option<K> {
    if let Peek::Number(number) = key { K::from_number(number) } else { None }
}

/// The index that a term and an offset add up to.
pub struct Index<Base>(pub Base, pub i128);

/// Visits at least those relationships of a hop that have a given key or [`Index`]. The ordinals in a map mean nothing.
pub trait Sought<'q, H: Hop<'q>> {
    /// As [`Hop::links`].
    fn sought(self, cx: &'q Context, from: H::Start, visit: impl FnMut(H::Link, H::End) -> Flow) -> Flow;
}

type IntoField<'q, T, Proof, Sight, Within, const NAME: u64, F, U, Onward> =
    TypedHop<Node<'q, T, Proof, Sight, Within>, Named<NAME, F>, Node<'q, U, Proof, Onward>>;

impl<'q, T, Proof, Sight: 'static, Within: 'q, const NAME: u64, F, U, Onward: 'static, K, Null>
    Sought<'q, IntoField<'q, T, Proof, Sight, Within, NAME, F, U, Onward>>
    for &&Probe<(IntoField<'q, T, Proof, Sight, Within, NAME, F, U, Onward>, Term<K, Null>)>
where
    T: Fields<Sight> + Field<NAME, Within, F> + 'q,
    U: Fields<Onward> + 'q,
    F: Searchable<Value = U> + Holds<U, Key = Present<<F as Mapping>::Key>, Indexed = No> + 'q,
    K: Operand<'q, Class = F::Class>,
{
    #[inline]
    fn sought(
        self,
        cx: &'q Context,
        start: Node<'q, T, Proof, Sight, Within>,
        mut visit: impl FnMut(
            <IntoField<'q, T, Proof, Sight, Within, NAME, F, U, Onward> as Hop<'q>>::Link,
            Node<'q, U, Proof, Onward>,
        ) -> Flow,
    ) -> Flow {
        if const { size_of::<U>() == 0 } {
            return self.0.0.links(cx, start, visit);
        }
        start.may_open(cx, || T::SHAPE.get().holds_argument(NAME))?;
        let (Some(map), Some(key)) = (start.at().entered(cx).field::<NAME, Within, F>(), &self.0.1.0) else {
            return Ok(());
        };
        let Some((key, value)) = map.get().entry(key.peek()) else { return Ok(()) };
        let (end, slot) = (Node::new(map.beside(value)), Slot { key: Some(map.beside(key)), ..Slot::BARE });
        visit(Relationship { start, end, field: T::INFO, ordinal: 0, slot, indexed: PhantomData }, end)
    }
}

impl<'q, T, Proof, Sight: 'static, Within: 'q, const NAME: u64, F, U, Onward: 'static, K, Null>
    Sought<'q, IntoField<'q, T, Proof, Sight, Within, NAME, F, U, Onward>>
    for &&Probe<(IntoField<'q, T, Proof, Sight, Within, NAME, F, U, Onward>, Index<Term<K, Null>>)>
where
    T: Fields<Sight> + Field<NAME, Within, F> + 'q,
    U: Fields<Onward> + 'q,
    // A relationship struct may have an `index` of its own.
    F: Holds<U, Indexed = Yes, Edge = Absent> + 'q,
    K: Operand<'q, Class = Integer>,
{
    #[inline(always)]
    fn sought(
        self,
        cx: &'q Context,
        start: Node<'q, T, Proof, Sight, Within>,
        mut visit: impl FnMut(
            <IntoField<'q, T, Proof, Sight, Within, NAME, F, U, Onward> as Hop<'q>>::Link,
            Node<'q, U, Proof, Onward>,
        ) -> Flow,
    ) -> Flow {
        let (hop, Index(base, offset)) = &self.0;
        start.may_open(cx, || T::SHAPE.get().holds_argument(NAME))?;
        let base = base.0.as_ref().and_then(|base| number::<i128>(base.peek()));
        let index = base.and_then(|base| usize::try_from(base.checked_add(*offset)?).ok());
        let (Some(items), Some(ordinal)) = (start.at().entered(cx).field::<NAME, Within, F>(), index) else {
            return Ok(());
        };
        if const { size_of::<U>() != 0 }
            && let Some(flow) = F::at_index(items, Site { cx, field: T::INFO }, ordinal, &mut |end, slot| {
                let end = Node::new(end);
                visit(Relationship { start, end, field: T::INFO, ordinal, slot, indexed: PhantomData }, end)
            })
        {
            return flow;
        }
        hop.links(cx, start, visit)
    }
}

impl<'q, H: Hop<'q>, K> Sought<'q, H> for &Probe<(H, K)> {
    #[inline]
    fn sought(self, cx: &'q Context, from: H::Start, visit: impl FnMut(H::Link, H::End) -> Flow) -> Flow {
        self.0.0.links(cx, from, visit)
    }
}
