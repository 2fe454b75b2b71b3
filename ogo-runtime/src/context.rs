//! The state of one run of a query, and how a run is cut short.

use core::cell::{Cell, OnceCell, RefCell};
use core::fmt;
use core::mem::ManuallyDrop;

use alloc::boxed::Box;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::error::{Error, ErrorKind};
use crate::graph::RelationshipId;
use crate::memory::{Frames, Glance};
use crate::schema::FieldInfo;

/// Leaves the loops of a query. Either a step has seen enough and will catch it, or the [`Context`] holds an error.
#[derive(Debug)]
pub struct Halt;

/// A value, unless the query halts. The error travels in the [`Context`], which keeps this as small as an `Option`.
pub type Outcome<T> = Result<T, Halt>;

/// Whether to go on.
pub type Flow = Outcome<()>;

/// The state of one run. It allocates only for cells, arenas, zero-sized nodes and errors.
#[derive(Default)]
pub struct Context {
    error: ManuallyDrop<Cell<Option<Error>>>,
    /// Whether it matters only that the run fails, and not why.
    is_mute: bool,
    /// Whether a label was proved by roots whose type arguments are out of sight, and so may hold any nodes.
    pub(crate) inherits_blindly: Cell<bool>,
    pub(crate) frames: Frames,
    pub(crate) glance: Glance,
    #[cfg(feature = "std")]
    pub(crate) statement_clock: OnceCell<std::time::SystemTime>,
    zero_sized: ManuallyDrop<OnceCell<Box<Numbers>>>,
    /// Set if the root is a store with captured objects.
    #[cfg(feature = "store")]
    pub(crate) boundary: ManuallyDrop<OnceCell<Box<crate::dynamic::store::Boundary>>>,
}

type Numbers = RefCell<HashMap<RelationshipId, usize, FixedState>>;

// Written out so that it is inlined, and so vanishes from a query that used none of this.
impl Drop for Context {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn discard(_: Option<Error>, _: Option<Box<Numbers>>) {}
        #[cfg(feature = "store")]
        if let Some(boundary) = self.boundary.take() {
            boundary.discard();
        }
        match (self.error.take(), self.zero_sized.take()) {
            nothing @ (None, None) => core::mem::forget(nothing),
            (error, numbers) => discard(error, numbers),
        }
    }
}

impl Context {
    /// The context of a run that halts wherever it would come to the user's code, and that words no error. What is left
    /// of such a run has no effect, so the optimiser can do as it likes with it.
    #[inline(always)]
    pub(crate) fn rehearsal() -> Self {
        let mut cx = Self::default();
        cx.is_mute = true;
        cx.only_glance();
        cx
    }

    /// Records why the query fails. It is inlined so that the context need not be kept in memory for it.
    #[inline(always)]
    pub fn fail(&self, kind: ErrorKind, message: fmt::Arguments<'_>) -> Halt {
        self.raise_with(
            #[inline(always)]
            || Error::new(kind, message),
        )
    }

    /// Records why the query fails, if that is of interest.
    #[inline(always)]
    pub(crate) fn raise_with(&self, error: impl FnOnce() -> Error) -> Halt {
        if self.is_mute { Halt } else { self.raise(error()) }
    }

    /// Records why the query fails.
    #[inline(always)]
    pub fn raise(&self, error: Error) -> Halt {
        self.error.set(Some(error));
        Halt
    }

    /// Turns an error into a halt.
    #[inline]
    pub fn check<T>(&self, result: Result<T, Error>) -> Outcome<T> {
        result.map_err(|error| self.raise(error))
    }

    /// Turns a halt that no step caught back into its error.
    #[inline(always)]
    pub fn conclude<T>(&self, outcome: Outcome<T>) -> Result<T, Error> {
        match outcome {
            Ok(value) => Ok(value),
            Err(Halt) => Err(self.error.take().expect("a step that halts without an error catches the halt")),
        }
    }

    /// Without stores, every field that holds a node is a relationship.
    #[cfg(not(feature = "store"))]
    #[inline(always)]
    pub(crate) fn admits<Start, End>(&self, _: Start, _: End) -> Outcome<bool> {
        Ok(true)
    }

    /// A number, from 1, for the zero-sized node at the end of `relationship`.
    pub(crate) fn number_zero_sized(&self, relationship: RelationshipId) -> usize {
        let mut numbers = self.zero_sized.get_or_init(Box::default).borrow_mut();
        let next = numbers.len() + 1;
        *numbers.entry(relationship).or_insert(next)
    }

    /// The numbers that have been given so far.
    pub(crate) fn zero_sized_numbers(&self) -> HashMap<RelationshipId, usize, FixedState> {
        self.zero_sized.get().map_or_else(HashMap::default, |numbers| numbers.borrow().clone())
    }
}

/// The field that is being read, so that an error deep in its containers can name it.
#[derive(Clone, Copy)]
pub struct Site<'q> {
    /// The run.
    pub cx: &'q Context,
    /// The field.
    pub field: &'static FieldInfo,
}

impl Site<'_> {
    /// Records an error about the field. `problem` continues a sentence that starts with the field's name.
    #[cold]
    pub fn fail(self, kind: ErrorKind, problem: fmt::Arguments<'_>) -> Halt {
        self.cx.fail(kind, format_args!("{} {problem}", self.field))
    }
}

/// Runs `search` until it calls the [`Stop`] that it is given, and tells whether it did.
#[inline(always)]
pub fn until_stopped(search: impl FnOnce(&mut Stop) -> Flow) -> Outcome<bool> {
    let mut stop = Stop(false);
    let flow = search(&mut stop);
    if stop.0 { Ok(true) } else { flow.map(|()| false) }
}

/// Ends the search of [`until_stopped`].
pub struct Stop(bool);

impl Stop {
    /// The halt that ends the search, which the caller must pass up.
    #[inline(always)]
    pub fn now(&mut self) -> Flow {
        core::hint::cold_path();
        self.0 = true;
        Err(Halt)
    }
}
