//! The state of one run, and the row that flows through its steps.

use std::cell::{Cell, OnceCell, Ref, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use ogo_plan::plan::Variable;
use ogo_plan::span::Span;
use ogo_runtime::context::{Context, Flow, Outcome};
use ogo_runtime::dynamic::store::Writer;
use ogo_runtime::dynamic::{DynamicGraph, Membership, Seeker};
use ogo_runtime::graph::{AnyNode, AnyRelationship, Cycles, Link, NodeSet, OwnedWalks, RelationshipId, Trail};
use ogo_runtime::probe;
use ogo_runtime::term::Term;
use ogo_runtime::value::{Number, Val};

use crate::compile::{JoinTable, Program, Step};
use crate::meter::Meter;

/// Where a variable, a parameter or a constant is kept.
#[derive(Clone, Copy, PartialEq)]
pub struct Slot(pub usize);

impl From<Variable> for Slot {
    fn from(variable: Variable) -> Self {
        Self(variable.0)
    }
}

/// Everything that changes while a query runs.
///
/// One step binds each variable, and no step runs inside itself, so one slot for each variable is enough.
pub struct Machine<'q> {
    pub cx: &'q Context,
    pub graph: DynamicGraph<'q>,
    pub is_store: bool,
    pub writer: Option<Writer<'q>>,
    pub meter: Meter<'q>,
    /// The innermost text whose evaluation failed.
    pub culprit: Cell<Option<Span>>,
    /// Each is made when its step first needs it.
    pub seekers: Vec<RefCell<Option<Seeker<'q>>>>,
    pub tables: Vec<OnceCell<JoinTable<'q>>>,
    pub computed_once: Vec<OnceCell<Val<'q>>>,
    pub owned_walks: Vec<RefCell<OwnedWalks>>,
    pub memberships: Vec<RefCell<Membership<'q, Val<'q>>>>,
    pub cycles: Vec<RefCell<Cycles<AnyNode<'q>>>>,
    pub targets: Vec<RefCell<Option<NodeSet<AnyNode<'q>>>>>,
    #[cfg(feature = "regex")]
    pub patterns: ogo_runtime::value::Patterns,
    slots: Vec<RefCell<Val<'q>>>,
}

fn defaults<T: Default>(count: usize) -> Vec<T> {
    std::iter::repeat_with(T::default).take(count).collect()
}

impl<'q> Machine<'q> {
    pub fn new(
        program: &Program,
        graph: DynamicGraph<'q>,
        writer: Option<Writer<'q>>,
        meter: Meter<'q>,
        is_store: bool,
    ) -> Self {
        Self {
            cx: meter.cx,
            graph,
            is_store,
            writer,
            #[cfg(feature = "regex")]
            patterns: meter.patterns(),
            meter,
            culprit: Cell::new(None),
            seekers: defaults(program.sizes.seekers),
            tables: defaults(program.sizes.tables),
            computed_once: defaults(program.sizes.computed_once),
            owned_walks: defaults(program.sizes.owned_walks),
            memberships: defaults(program.sizes.memberships),
            cycles: defaults(program.sizes.cycles),
            targets: defaults(program.sizes.targets),
            slots: defaults(program.sizes.slots),
        }
    }

    /// The empty row that a query starts with.
    pub fn first_row(&self) -> Row<'_, 'q> {
        Row { machine: self, walked: None }
    }

    #[inline]
    pub fn slot(&self, slot: Slot) -> Ref<'_, Val<'q>> {
        self.slots[slot.0].borrow()
    }

    #[inline]
    pub fn set(&self, slot: impl Into<Slot>, value: Val<'q>) {
        *self.slots[slot.into().0].borrow_mut() = value;
    }

    /// A variable that a pattern binds to nodes holds nothing else but null, so its old value needs no drop.
    #[inline(always)]
    pub fn set_node(&self, variable: Variable, node: AnyNode<'q>) {
        let slot = &mut *self.slots[variable.0].borrow_mut();
        Val::Node(node).overwrite(slot);
    }

    #[inline(always)]
    pub fn set_integer(&self, variable: Variable, integer: i64) {
        let slot = &mut *self.slots[variable.0].borrow_mut();
        if !matches!(slot, Val::Number(Number::Integer(_))) {
            clear(slot);
        }
        Val::from(integer).overwrite(slot);
    }

    /// Reuses the allocation of the variable's last relationship, unless something kept that.
    #[inline(always)]
    pub fn set_relationship(&self, variable: Variable, link: AnyRelationship<'q>) {
        let slot = &mut *self.slots[variable.0].borrow_mut();
        if let Val::Relationship(old) = slot
            && let Some(old) = Rc::get_mut(old)
        {
            *old = link;
        } else {
            *slot = Val::Relationship(link.into());
        }
    }

    /// The node in a variable, or `None` for null.
    #[inline(always)]
    pub fn node(&self, variable: Variable) -> Outcome<Option<AnyNode<'q>>> {
        match self.node_in(variable.into()) {
            Some(node) => Ok(Some(node)),
            None => self.require_null(variable).map(|()| None),
        }
    }

    /// The node in a slot, or `None` for any other value.
    #[inline(always)]
    pub fn node_in(&self, slot: Slot) -> Option<AnyNode<'q>> {
        if let Val::Node(node) = *self.slot(slot) { Some(node) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn require_null(&self, variable: Variable) -> Flow {
        probe::node(self.cx, Term::dynamic(self.slot(variable.into()).clone())).map(drop)
    }

    /// Copies some variables, for [`Self::restore`].
    pub fn save(&self, variables: &[Variable]) -> Saved<'q> {
        variables.iter().map(|&variable| self.slot(variable.into()).clone()).collect()
    }

    pub fn restore(&self, variables: &[Variable], values: impl IntoIterator<Item = Val<'q>>) {
        variables.iter().zip(values).for_each(|(&variable, value)| self.set(variable, value));
    }

    /// Lets go of a variable's value once its scope has given `outcome`, since the meter no longer counts it.
    #[inline]
    pub fn clearing<T>(&self, variable: Variable, outcome: T) -> T {
        self.set(variable, Val::Null);
        outcome
    }

    /// Says where the error is, unless something inside `span` already has.
    #[inline]
    pub fn blaming<T>(&self, span: Span, outcome: Outcome<T>) -> Outcome<T> {
        outcome.inspect_err(|_| self.culprit.set(self.culprit.get().or(Some(span))))
    }
}

#[cold]
#[inline(never)]
fn clear(slot: &mut Val<'_>) {
    *slot = Val::Null;
}

/// The values of some variables.
pub type Saved<'q> = smallvec::SmallVec<[Val<'q>; 2]>;

/// The row that a step is given: the machine's slots, and the trails of the walks that are under way.
#[derive(Clone, Copy)]
pub struct Row<'r, 'q> {
    machine: &'r Machine<'q>,
    walked: Option<&'r Walked<'r, 'q>>,
}

struct Walked<'r, 'q> {
    variable: Variable,
    trail: &'r Trail<AnyRelationship<'q>>,
    earlier: Option<&'r Walked<'r, 'q>>,
}

/// Takes the rows that a step gives.
pub type Next<'n, 'q> = &'n mut dyn FnMut(Row<'_, 'q>) -> Flow;

impl<'q> Deref for Row<'_, 'q> {
    type Target = Machine<'q>;

    #[inline]
    fn deref(&self) -> &Machine<'q> {
        self.machine
    }
}

impl<'r, 'q> Row<'r, 'q> {
    #[inline]
    pub fn machine(self) -> &'r Machine<'q> {
        self.machine
    }

    /// Gives `next` the rows that `steps` make of this one.
    #[inline]
    pub fn through(self, steps: &[Step], next: Next<'_, 'q>) -> Flow {
        match steps.split_last() {
            Some((last, earlier)) => last.0(self, earlier, next),
            None => next(self),
        }
    }

    /// As [`Self::through`], with each row as one step of work.
    #[inline]
    pub fn each(self, steps: &[Step], mut visit: impl FnMut(Row<'_, 'q>) -> Flow) -> Flow {
        self.through(steps, &mut |row| row.meter.step_of(|| visit(row)))
    }

    /// Gives `next` this row with the trail of one more walk.
    pub fn with_trail(self, variable: Variable, trail: &Trail<AnyRelationship<'q>>, next: Next<'_, 'q>) -> Flow {
        next(Row { machine: self.machine, walked: Some(&Walked { variable, trail, earlier: self.walked }) })
    }

    /// Whether the trail or the relationship in `variable` has used a relationship.
    pub fn has_used(self, variable: Variable, id: RelationshipId) -> bool {
        if let Val::Relationship(link) = &*self.slot(variable.into()) {
            return link.id() == id;
        }
        let mut walks = std::iter::successors(self.walked, |walked| walked.earlier);
        walks.find(|walked| walked.variable == variable).is_some_and(|walked| walked.trail.has_used(id))
    }
}

/// Runs `work` with room for a few dozen steps, or for the deepest expression and value, in a debug build. If the
/// thread has too little, the stack continues on the heap.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 8 << 20, work)
}
