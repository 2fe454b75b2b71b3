//! `pair[0]`, where the pair is opaque because a part of it is, as `(K, V)` is in generic code.

use super::{Found, Loose, Probe};
use crate::context::{Context, Outcome, Site};
use crate::schema::{FieldInfo, No, Yes};
use crate::term::{self, Leaf, Listed, Term};

/// `base[AT]`, which the query writes as a literal.
pub struct Subscript<const AT: i64, Base>(Base);

/// Asks for that.
#[inline(always)]
pub fn subscript<const AT: i64, Base>(base: Base) -> Probe<Subscript<AT, Base>> {
    Probe(Subscript(base))
}

/// Gives what can be [loaded](super::Load) as the result of a [`Subscript`].
pub trait Component<'q> {
    /// A [`Found`], or a term.
    type Out;
    /// The part of a tuple, or the item of a list.
    fn component(self, cx: &'q Context) -> Outcome<Self::Out>;
}

const PART: &FieldInfo = &FieldInfo::argument("a part of a tuple");

macro_rules! components {
    ($($parts:tt: $($at:tt $part:ident),+;)*) => { $($(components!(@one $parts $at $part);)+)* };
    (@one ($($all:ident),+) $at:tt $part:ident) => {
        impl<'q, $($all: 'q,)+ Null> Component<'q> for &&Probe<Subscript<$at, Term<Leaf<'q, ($($all,)+)>, Null>>> {
            type Out = Found<'q, $part, Loose, Yes>;

            #[inline(always)]
            fn component(self, cx: &'q Context) -> Outcome<Self::Out> {
                // A node in there is one that no shape tells of.
                let part = self.0.0.0.as_ref().map(|tuple| tuple.0.map(|tuple| &tuple.$at).foreign().estranged());
                Ok(Found::new(Some(Loose), part, Site { cx, field: PART }))
            }
        }
    };
}

components! {
    (A, B): 0 A, 1 B;
    (A, B, C): 0 A, 1 B, 2 C;
    (A, B, C, D): 0 A, 1 B, 2 C, 3 D;
}

impl<'q, const AT: i64, L: Listed<'q>, Null> Component<'q> for &Probe<Subscript<AT, Term<L, Null>>> {
    type Out = Term<L::Item, Yes>;

    #[inline(always)]
    fn component(self, cx: &'q Context) -> Outcome<Self::Out> {
        term::index(cx, self.0.0.clone(), Term::<_, No>::sure(AT))
    }
}
