//! One type for a value that comes from either of two expressions: `CASE`, `coalesce`, `UNION` and lists.

use super::Probe;
use crate::context::{Context, Outcome};
use crate::graph::{Exact, Labelled, Node};
use crate::schema::Truth;
use crate::term::class::{Pair, Rules, RulesOf};
use crate::term::{self, Computed, Either, FromVal, List, Nothing, Operand, Or, Term};

/// Merges the two sides of an [`Either`].
pub trait Merge {
    /// The term.
    type Out;
    /// The term.
    fn merge(self) -> Outcome<Self::Out>;
}

/// One choice, at the given number of references.
macro_rules! merge {
    ([$($refs:tt)+] [$($generics:tt)*] $a:ty, $b:ty => $core:ty, |$cx:pat_param, $left:pat_param, $right:pat_param| $from_left:expr, $from_right:expr) => {
        impl<'q, NA: Truth, NB: Truth, $($generics)*> Merge for $($refs)+ Probe<(&'q Context, Either<Term<$a, NA>, Term<$b, NB>>)> {
            type Out = Term<$core, Or<NA, NB>>;

            #[inline]
            fn merge(self) -> Outcome<Self::Out> {
                let $cx = self.0.0;
                match self.0.1.clone() {
                    Either::Left(term) => term.0.map(|$left| $from_left),
                    Either::Right(term) => term.0.map(|$right| $from_right),
                }
                .transpose()
                .map(Term::new)
            }
        }
    };
}

/// The weaker of two proofs.
pub trait Weaker<Other> {
    /// It.
    type Proof;
}

impl<Other> Weaker<Other> for Exact {
    type Proof = Other;
}

impl<Other, Roots> Weaker<Other> for Labelled<'_, Roots> {
    type Proof = Self;
}

merge!([&&&&&&] [T: Clone] T, T => T, |_, a, b| Ok(a), Ok(b));
merge!([&&&&&] [T: Clone] T, Nothing => T, |_, a, _| Ok(a), unreachable!("null has no value"));
merge!([&&&&] [T: Clone] Nothing, T => T, |_, _, b| unreachable!("null has no value"), Ok(b));
merge!([&&&] [T, PA: Weaker<PB>, PB, SA, SB, WA, WB] Node<'q, T, PA, SA, WA>, Node<'q, T, PB, SB, WB> => Node<'q, T, PA::Proof, SA>,
    |_, a, b| Ok(Node::new(a.at())), Ok(Node::new(b.at())));
merge!([&&&] [A: Operand<'q, Class = term::class::List>] A, term::Empty => List<A::Item, A::ItemNull>,
    |cx, a, _| term::gather(cx, &a), Ok(List::default()));
merge!([&&] [A: Operand<'q, Class = term::class::List>, B: Operand<'q, Class = term::class::List, Item = A::Item>]
    A, B => List<A::Item, Or<A::ItemNull, B::ItemNull>>, |cx, a, b| term::gather(cx, &a), term::gather(cx, &b));
merge!([&] [A: Operand<'q, Class: Pair<B::Class>>, B: Operand<'q>] A, B => Computed<'q, <RulesOf<A::Class, B::Class> as Rules>::Either>,
    |cx, a, b| FromVal::from_val(cx, a.into_val(cx)?), FromVal::from_val(cx, b.into_val(cx)?));
