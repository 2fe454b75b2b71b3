//! Joining loops together.

use core::marker::PhantomData;

use crate::context::{Flow, Outcome};

/// Runs a block of generated code that may halt.
#[inline(always)]
pub fn run<T>(block: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    block()
}

/// Takes the rows that several places make to the one place that goes on with them.
pub struct Pipe<Row, Consume> {
    consume: Consume,
    has_row: bool,
    row: PhantomData<fn(Row)>,
}

impl<Row, Consume: FnMut(Row) -> Flow> Pipe<Row, Consume> {
    /// Passes a row on.
    #[inline(always)]
    pub fn send(&mut self, row: Row) -> Flow {
        self.has_row = true;
        (self.consume)(row)
    }

    /// Passes a row on if none has been.
    #[inline(always)]
    pub fn send_if_empty(&mut self, row: Row) -> Flow {
        if self.has_row { Ok(()) } else { self.send(row) }
    }
}

/// `produce` comes first so that rustc knows the type of a row when it checks `consume`.
#[inline(always)]
pub fn pipe<Row, Consume: FnMut(Row) -> Flow>(
    produce: impl FnOnce(&mut Pipe<Row, Consume>) -> Flow,
    consume: Consume,
) -> Flow {
    produce(&mut Pipe { consume, has_row: false, row: PhantomData })
}

/// A value that is computed when it is first needed.
pub struct Once<T>(Option<T>);

impl<T> Default for Once<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Once<T> {
    /// The value.
    #[inline(always)]
    pub fn get(&mut self, compute: impl FnOnce() -> Outcome<T>) -> Outcome<&T> {
        match &mut self.0 {
            Some(value) => Ok(value),
            empty => Ok(empty.insert(compute()?)),
        }
    }
}
