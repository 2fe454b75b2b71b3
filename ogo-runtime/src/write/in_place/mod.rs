//! `MATCH (n:Label) WHERE … SET n.field = …` in place, where each node's new values depend on that node alone.
//!
//! No two nodes are then borrowed at once, so no journal is needed. One pass stores the values, and keeps those that they
//! replace. If one cannot be computed, a second pass puts the old ones back, and the query runs in the ordinary way,
//! which words the error. None of the user's code runs meanwhile, so nothing can see or interrupt this.

mod log;
mod scan;
mod setter;

use core::any::TypeId;
use core::marker::PhantomData;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use log::Log;
pub use setter::*;

use super::{Kind, Object, Schema, Slot};
use crate::context::{Context, Outcome};
use crate::dynamic::Changes;
use crate::graph::{Exact, Node};
use crate::memory::Ref;
use crate::probe::Probe;
use crate::schema::{Blind, No, TypeOf, Walk};
use crate::term::Term;

/// The variable for a node that is being updated.
type Variable<'q, T> = Term<Node<'q, T, Exact, Blind>, No>;

/// What a query did in place.
#[derive(Default)]
pub struct Updated {
    /// How many nodes matched.
    pub rows: i64,
    /// How they changed.
    pub changes: Changes,
}

/// Asks whether the `T`s in a `Root` can be updated in place by these [`Setter`]s.
#[inline(always)]
pub fn update<Root, T, S>(_root: &Root, _label: TypeOf<T>, _setters: S) -> Probe<PhantomData<(Root, T, S)>> {
    Probe(PhantomData)
}

/// Sets fields in place if their types allow. See [`crate::probe`].
pub trait InPlace<Root, T, S>: Sized {
    /// `compute` tells whether a node matches, and if so fills the setters. `None` if nothing was done.
    #[inline(always)]
    fn in_place(
        self,
        _root: &mut Root,
        _compute: impl for<'q> FnMut(&'q Context, Variable<'q, T>, &mut S) -> Outcome<bool>,
    ) -> Option<Updated> {
        None
    }
}

impl<Root, T, S> InPlace<Root, T, S> for &Probe<PhantomData<(Root, T, S)>> {}

impl<Root: Slot + Walk<Blind>, T: Object, S: Setters<T>> InPlace<Root, T, S> for &&Probe<PhantomData<(Root, T, S)>> {
    #[inline]
    fn in_place(
        self,
        root: &mut Root,
        mut compute: impl for<'q> FnMut(&'q Context, Variable<'q, T>, &mut S) -> Outcome<bool>,
    ) -> Option<Updated> {
        (T::VARIANTS == 1 && owns_all::<Root>()).then_some(())?;
        let (is_whole, (tally, log)) = scan::each(
            root,
            #[inline(always)]
            |(tally, log): &mut (Tally, Log<S::Values>), node: &mut T| {
                let mut setters = S::default();
                let matches = compute(&Context::rehearsal(), variable(node), &mut setters);
                match (matches, setters.values()) {
                    (Ok(true), Some(values)) => log.changed(S::exchange(node, values, tally)),
                    (Ok(false), _) => log.passed(),
                    _ => return false,
                }
                true
            },
        );
        if is_whole {
            return Some(Updated { rows: log.len() as i64, changes: tally.into() });
        }
        let mut olds = log.replay();
        scan::each(root, |tally: &mut Tally, node: &mut T| {
            olds.next().map(|old| old.map(|values| S::exchange(node, values, tally))).is_some()
        });
        None
    }
}

/// See [`Schema::owns_all`]. Asking takes longer than a small update does, so the last type that passed is remembered.
fn owns_all<Root: Slot>() -> bool {
    static LAST: AtomicUsize = AtomicUsize::new(0);
    // Functions at one address give one result, so this stands for no other type.
    let mark = (TypeId::of::<Root> as *const ()).addr();
    if LAST.load(Relaxed) != mark {
        let mut schema = Schema::default();
        let kind = Kind::of::<Root>(&mut schema);
        if !schema.owns_all(kind) {
            return false;
        }
        LAST.store(mark, Relaxed);
    }
    true
}

#[inline(always)]
fn variable<T>(node: &T) -> Variable<'_, T> {
    Term::sure(Node::new(Ref::transient(node)))
}
