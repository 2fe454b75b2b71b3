//! What a caller says about one run.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ogo_runtime::result::Value;

/// The parameters and the limits of a run. By default there are none of either.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options<'p> {
    pub(crate) parameters: BTreeMap<String, Value<'p>>,
    pub(crate) limits: Limits,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub rows: Option<usize>,
    pub memory: Option<usize>,
    pub steps: Option<u64>,
    pub cancel: Option<Cancel>,
}

impl<'p> Options<'p> {
    /// No parameters and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives `$name` a value. One that the query does not use is no error.
    pub fn parameter(mut self, name: impl Into<String>, value: impl Into<Value<'p>>) -> Self {
        self.parameters.insert(name.into(), value.into());
        self
    }

    /// Fails a query that returns more rows than this.
    pub fn max_rows(mut self, rows: usize) -> Self {
        self.limits.rows = Some(rows);
        self
    }

    /// Fails a query whose values, tables, writes and result take more bytes than this at one time, by an estimate.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = Some(bytes);
        self
    }

    /// Fails a query that does more work than this. A step is about one row, node, relationship or item looked at.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.limits.steps = Some(steps);
        self
    }

    /// Fails the query soon after `cancel` is used.
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.limits.cancel = Some(cancel.clone());
        self
    }
}

/// Stops queries from another thread. Its clones are the same handle.
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(crate) Arc<AtomicBool>);

impl Cancel {
    /// A handle that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that has this handle, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
