//! `size(n.field)` and `n.field[0]`, where the field holds nodes.

use super::{Found, Origin, Probe};
use crate::context::Outcome;
use crate::graph::{Complaints, Node};
use crate::schema::{Blind, Data, Fields, Holds, Leads, Read, Yes};
use crate::term::Term;

/// Counts the nodes, of type `U`, in a [`Found`] that is a list of them, without making that list.
pub trait CountNodes<U>: Sized {
    /// `None` for anything else, and for null.
    #[inline(always)]
    fn count_nodes<Null>(self) -> Outcome<Option<Term<i64, Null>>> {
        Ok(None)
    }
}

// As for `ExpectPositions`.
impl<'q, F: Read<'q> + ?Sized, O, N> CountNodes<()> for &&&Probe<&Found<'q, F, O, N>> {}

impl<'q, F, U: Fields<Blind> + 'q, O: Origin<'q>, N> CountNodes<U> for &&Probe<&Found<'q, F, O, N>>
where
    F: Data<Nodes = Yes, Many = Yes> + Leads<U> + Holds<U> + ?Sized,
{
    #[inline]
    fn count_nodes<Null>(self) -> Outcome<Option<Term<i64, Null>>> {
        let (Some(owner), Some(at), site) = (self.0.owner, self.0.value, self.0.site) else { return Ok(None) };
        owner.check(site)?;
        let ((at, mut next), mut count) = (owner.enter(at, site), 0);
        F::each(at, site, &mut |node, _| {
            let node = Node::<U, (), Blind>::new(next.advance().identify(site.cx, node));
            count += i64::from(owner.admits(site.cx, node)?);
            Ok(())
        })?;
        Ok(Some(Term::new(Some(count))))
    }
}

impl<T> CountNodes<()> for &Probe<&T> {}

/// Fails the build where `n.field[0]` would not be the node that Rust has there, since a list of nodes has no gaps.
pub trait ExpectPositions: Sized {
    /// Does so.
    #[inline(always)]
    fn expect_positions<C: Complaints, const USE: usize>(self) {}
}

// A property comes first, since the others would also be taken for a type that rustc has yet to infer.
impl<'q, F: Read<'q> + ?Sized, O, N> ExpectPositions for &&&Probe<&Found<'q, F, O, N>> {}

impl<F: Data<Nodes = Yes, Many = Yes> + ?Sized, O, N> ExpectPositions for &&Probe<&Found<'_, F, O, N>> {
    #[inline(always)]
    fn expect_positions<C: Complaints, const USE: usize>(self) {
        const { assert!(!F::HAS_GAPS, "{}", C::COMPLAINTS[USE]) }
    }
}

impl<T> ExpectPositions for &Probe<&T> {}
