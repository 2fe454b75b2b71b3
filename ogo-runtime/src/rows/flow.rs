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

/// `OPTIONAL MATCH` of one hop. Each row is passed on once the next has come, so where there can be only one, the
/// optimiser is left with one call of `consume`, and inlines it.
pub struct Lag<Row, Consume> {
    consume: Consume,
    waiting: Option<Row>,
}

impl<Row, Consume: FnMut(Row) -> Flow> Lag<Row, Consume> {
    /// Takes a row.
    #[inline(always)]
    pub fn send(&mut self, row: Row) -> Flow {
        match self.waiting.replace(row) {
            Some(earlier) => (self.consume)(earlier),
            None => Ok(()),
        }
    }

    /// Passes the last row on, or this one if there has been none.
    #[inline(always)]
    pub fn send_if_empty(&mut self, row: Row) -> Flow {
        (self.consume)(self.waiting.take().unwrap_or(row))
    }
}

/// As [`pipe`].
#[inline(always)]
pub fn lag<Row, Consume: FnMut(Row) -> Flow>(
    produce: impl FnOnce(&mut Lag<Row, Consume>) -> Flow,
    consume: Consume,
) -> Flow {
    produce(&mut Lag { consume, waiting: None })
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
