//! Counting steps and bytes against the limits of a run.

use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

use ogo_runtime::context::{Context, Flow, Halt, Outcome};
use ogo_runtime::graph::AnyRelationship;
use ogo_runtime::value::Val;

use crate::ErrorKind;
use crate::options::Limits;

/// How many steps pass between two looks at the limits.
const BATCH: u64 = 1024;
/// How much of a value is copied, compared or hashed in the time of one step.
const BYTES_IN_A_STEP: usize = 64;
/// Comparing and dropping a value recurse.
const DEEPEST_VALUE: usize = 256;

pub const VALUE_SIZE: usize = size_of::<Val<'static>>();

pub struct Meter<'q> {
    pub cx: &'q Context,
    limits: Limits,
    /// Whether the size of values matters. Finding it takes as long as copying them.
    weighs: bool,
    /// The steps that are left of this batch, and after it.
    batch: Cell<u64>,
    reserve: Cell<u64>,
    /// The bytes in tables, writes and the result.
    kept: Cell<usize>,
    /// The bytes made for the rows and items that are under way.
    passing: Cell<usize>,
    exceeded: Cell<Option<ErrorKind>>,
}

impl<'q> Meter<'q> {
    pub fn new(cx: &'q Context, limits: &Limits, may_nest_deeply: bool) -> Self {
        Self {
            cx,
            weighs: may_nest_deeply || limits.memory.is_some() || limits.steps.is_some() || limits.cancel.is_some(),
            batch: Cell::new(0),
            reserve: Cell::new(limits.steps.unwrap_or(u64::MAX)),
            kept: Cell::new(0),
            passing: Cell::new(0),
            exceeded: Cell::new(None),
            limits: limits.clone(),
        }
    }

    pub fn weighs(&self) -> bool {
        self.weighs
    }

    /// Matching takes time in proportion to the compiled pattern, so a run with a limit accepts only small ones.
    #[cfg(feature = "regex")]
    pub fn patterns(&self) -> ogo_runtime::value::Patterns {
        let is_limited = self.limits.memory.is_some() || self.limits.steps.is_some();
        ogo_runtime::value::Patterns::of_at_most(is_limited.then_some(1 << 18))
    }

    /// The limit that halted the query, if one did, and what to say about it.
    pub fn exceeded(&self) -> Option<(ErrorKind, String)> {
        let (kind, Limits { rows, memory, steps, .. }) = (self.exceeded.get()?, &self.limits);
        let message = match (kind, rows, memory, steps) {
            (ErrorKind::RowLimit, Some(rows), ..) => format!("the query has more rows than its limit of {rows}"),
            (ErrorKind::StepLimit, .., Some(steps)) => format!("the query takes more steps than its limit of {steps}"),
            (ErrorKind::MemoryLimit, _, Some(bytes), _) => {
                format!("the query needs more memory than its limit of {bytes} bytes")
            }
            (ErrorKind::Cancelled, ..) => "the query was cancelled".into(),
            _ => "the query needs more than a machine can give".into(),
        };
        Some((kind, message))
    }

    #[cold]
    fn exceed(&self, kind: ErrorKind) -> Halt {
        self.exceeded.set(Some(kind));
        Halt
    }

    #[inline]
    pub fn spend(&self, steps: u64) -> Flow {
        match self.batch.get().checked_sub(steps) {
            Some(left) => self.batch.set(left),
            None => self.next_batch(steps)?,
        }
        Ok(())
    }

    #[cold]
    fn next_batch(&self, steps: u64) -> Flow {
        self.look_up()?;
        let left = self.reserve.get().checked_sub(steps - self.batch.get());
        let left = left.ok_or_else(|| self.exceed(ErrorKind::StepLimit))?;
        self.batch.set(left.min(BATCH));
        self.reserve.set(left - self.batch.get());
        Ok(())
    }

    /// Halts if the run has been cancelled.
    pub fn look_up(&self) -> Flow {
        match &self.limits.cancel {
            Some(cancel) if cancel.is_cancelled() => Err(self.exceed(ErrorKind::Cancelled)),
            _ => Ok(()),
        }
    }

    /// Does one step of work, after which the values that it made are gone or have been kept.
    #[inline]
    pub fn step_of<T>(&self, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        self.spend(1)?;
        self.passing_through(work)
    }

    /// As [`Self::step_of`], where the step is counted already.
    #[inline]
    pub fn passing_through<T>(&self, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        let before = self.passing.get();
        let outcome = work();
        self.passing.set(before);
        outcome
    }

    /// Counts a row of the result, which has `earlier` rows.
    pub fn count_row(&self, earlier: usize) -> Flow {
        if self.limits.rows == Some(earlier) {
            return Err(self.exceed(ErrorKind::RowLimit));
        }
        self.keep_bytes(size_of::<Vec<()>>())
    }

    fn require_room(&self, bytes: usize) -> Flow {
        let total = self.kept.get().saturating_add(self.passing.get()).saturating_add(bytes);
        let most = self.limits.memory.unwrap_or(isize::MAX as usize);
        if total > most { Err(self.exceed(ErrorKind::MemoryLimit)) } else { Ok(()) }
    }

    /// Halts unless a value of this size can be made, for an operation whose result can dwarf its operands.
    pub fn permit(&self, bytes: usize) -> Flow {
        self.require_room(bytes)?;
        self.spend((bytes / BYTES_IN_A_STEP) as u64)
    }

    /// Counts the work of an operation that looks at all of a value.
    #[inline]
    pub fn read(&self, value: &Val<'_>) -> Flow {
        if self.weighs { self.weigh(value, 0, &|_| Ok(())).map(drop) } else { Ok(()) }
    }

    /// Halts unless there is room for a value that is about to be replaced.
    #[inline]
    pub fn fits(&self, value: &Val<'_>) -> Flow {
        if self.weighs { self.copy_size(value).map(drop) } else { Ok(()) }
    }

    /// Counts a value that has just been made.
    #[inline]
    pub fn made(&self, value: Val<'q>) -> Outcome<Val<'q>> {
        if self.weighs {
            self.passing.set(self.passing.get() + self.copy_size(&value)?);
        }
        Ok(value)
    }

    /// Counts a copy of a value that stays until the query ends.
    #[inline]
    pub fn keep_copy(&self, value: &Val<'_>) -> Flow {
        if self.weighs { self.keep_bytes(VALUE_SIZE + self.copy_size(value)?) } else { Ok(()) }
    }

    /// Counts bytes that stay until the query ends.
    #[inline]
    pub fn keep_bytes(&self, bytes: usize) -> Flow {
        if self.weighs {
            self.require_room(bytes)?;
            self.kept.set(self.kept.get() + bytes);
        }
        Ok(())
    }

    fn copy_size(&self, value: &Val<'_>) -> Outcome<usize> {
        self.weigh(value, 0, &|bytes| self.require_room(bytes))
    }

    /// The bytes that a value points to. What it has twice counts twice, as it does for whatever compares or returns it.
    #[inline]
    fn weigh(&self, value: &Val<'_>, depth: usize, allow: &dyn Fn(usize) -> Flow) -> Outcome<usize> {
        let bytes = match value {
            Val::Text(text) => text.len(),
            Val::Relationship(_) => size_of::<AnyRelationship<'_>>(),
            Val::Path(path) => (path.relationships.len() + 1) * size_of::<AnyRelationship<'_>>(),
            Val::List(items) => return self.weigh_all(&mut items.iter().map(|item| (0, item)), depth, allow),
            Val::Map(entries) => {
                let mut entries = entries.iter().map(|(key, item)| (size_of_val(key) + key.len(), item));
                return self.weigh_all(&mut entries, depth, allow);
            }
            _ => return Ok(0),
        };
        self.spend((bytes / BYTES_IN_A_STEP) as u64)?;
        allow(bytes).map(|()| bytes)
    }

    /// Each item comes with the size of its key.
    fn weigh_all<'v, 'x: 'v>(
        &self,
        items: &mut impl ExactSizeIterator<Item = (usize, &'v Val<'x>)>,
        depth: usize,
        allow: &dyn Fn(usize) -> Flow,
    ) -> Outcome<usize> {
        if depth == DEEPEST_VALUE {
            let message = format_args!("lists and maps are nested over {DEEPEST_VALUE} deep");
            return Err(self.cx.fail(ogo_runtime::error::ErrorKind::InvalidValue, message));
        }
        let mut bytes = (items.len() + 1) * VALUE_SIZE;
        self.spend((bytes / BYTES_IN_A_STEP) as u64)?;
        for (key, item) in items {
            let more = key + self.weigh(item, depth + 1, allow)?;
            if more > 0 {
                bytes += more;
                allow(bytes)?;
            }
        }
        allow(bytes).map(|()| bytes)
    }

    /// An empty account for a table.
    pub fn account(&self) -> Account<'_, 'q> {
        Account { meter: self, bytes: 0, counted: None }
    }
}

/// The bytes in one table, which are given back when it is dropped.
pub struct Account<'m, 'q> {
    meter: &'m Meter<'q>,
    bytes: usize,
    /// The addresses of the long lists that the table keeps alive, which many rows may share.
    counted: Option<HashSet<usize>>,
}

impl Account<'_, '_> {
    /// Counts a row that takes `inline` bytes, and keeps `values` alive.
    #[inline]
    pub fn add<'v, 'x: 'v>(&mut self, inline: usize, values: impl IntoIterator<Item = &'v Val<'x>>) -> Flow {
        if !self.meter.weighs {
            return Ok(());
        }
        let mut bytes = inline;
        for value in values {
            bytes += VALUE_SIZE + if self.already_holds(value) { 0 } else { self.meter.copy_size(value)? };
        }
        self.add_bytes(bytes)
    }

    /// Counts a copy of a value, one level down in a list, less what is `paid` for already. Gives what that adds.
    #[inline]
    pub fn add_copy(&mut self, paid: usize, value: Option<&Val<'_>>) -> Outcome<usize> {
        let Some(value) = value.filter(|_| self.meter.weighs) else { return Ok(0) };
        let bytes = VALUE_SIZE + self.meter.weigh(value, 1, &|bytes| self.meter.require_room(bytes))?;
        let more = bytes.saturating_sub(paid);
        self.add_bytes(more).map(|()| more)
    }

    /// Counts as `rows` rows like this one, unless it already counts more. It suits a table that replaces its rows.
    pub fn at_least<'v, 'x: 'v>(&mut self, rows: usize, values: impl IntoIterator<Item = &'v Val<'x>>) -> Flow {
        if !self.meter.weighs {
            return Ok(());
        }
        let sizes = values.into_iter().map(|value| Ok(VALUE_SIZE + self.meter.copy_size(value)?));
        let bytes = sizes.sum::<Outcome<usize>>()?.saturating_mul(rows);
        self.add_bytes(bytes.saturating_sub(self.bytes))
    }

    fn add_bytes(&mut self, bytes: usize) -> Flow {
        self.meter.keep_bytes(bytes)?;
        self.bytes += bytes;
        Ok(())
    }

    fn already_holds(&mut self, value: &Val<'_>) -> bool {
        matches!(value, Val::List(items)
            if items.len() > 16 && !self.counted.get_or_insert_default().insert(Rc::as_ptr(items).addr()))
    }

    /// Leaves the bytes counted, for a table that stays until the query ends.
    pub fn leave_open(mut self) {
        self.bytes = 0;
    }
}

impl Drop for Account<'_, '_> {
    fn drop(&mut self) {
        self.meter.kept.set(self.meter.kept.get() - self.bytes);
    }
}
