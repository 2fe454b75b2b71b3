//! The steps that find nodes, and labels.

use ogo_plan::plan::{self, Expr, Head, Name, Objects, TypePath, Variable};
use ogo_runtime::context::{Flow, Outcome};
use ogo_runtime::dynamic::{NameId, Seeker};
use ogo_runtime::graph::{AnyNode, Handle, Locator, NodeSet};
use ogo_runtime::value::{Val, compare};

use super::steps::{Step, frugal, streaming};
use super::{Compiled, Compiler, STEPS_IN_A_DESCENT, take_next, unsupported};
use crate::machine::{Next, Row};

const NOT_A_TYPE: &str = "at run time a label is one name, and not a Rust type";

/// Runs a scan. Objects have no index of labels, so each that it passes over is a step.
#[inline]
pub fn scanning(row: Row<'_, '_>, scan: impl FnOnce() -> Flow) -> Flow {
    // A scan that a later step stops leaves its count to the next.
    row.meter.spend(row.graph.passed_over())?;
    scan()?;
    row.meter.spend(row.graph.passed_over())
}

/// Visits the nodes with a label.
#[inline]
pub fn scan<'q>(row: Row<'_, 'q>, label: Option<NameId>, visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
    scanning(row, || row.graph.scan(label, visit))
}

#[inline]
fn has_label<'q>(row: Row<'_, 'q>, node: AnyNode<'q>, label: Option<NameId>) -> bool {
    label.is_none_or(|label| row.graph.has_label(node, label))
}

/// Passes on a row that has arrived at `node`.
#[inline(always)]
pub fn arrive<'q>(row: Row<'_, 'q>, head: Head, node: AnyNode<'q>, next: Next<'_, 'q>) -> Flow {
    match head {
        Head::Bind(variable) => row.set_node(variable, node),
        Head::Check(variable) | Head::Retype(variable) => return arrive_at_bound(row, variable, node, next),
    }
    next(row)
}

#[inline(never)]
fn arrive_at_bound<'q>(row: Row<'_, 'q>, variable: Variable, node: AnyNode<'q>, next: Next<'_, 'q>) -> Flow {
    if row.node(variable)?.is_some_and(|bound| bound.id() == node.id()) { next(row) } else { row.meter.spend(1) }
}

struct Seek {
    label: Option<NameId>,
    key: NameId,
    seeker: usize,
}

impl Seek {
    fn find<'q>(&self, row: Row<'_, 'q>, value: Val<'q>) -> Outcome<Vec<AnyNode<'q>>> {
        let mut seeker = row.seekers[self.seeker].borrow_mut();
        let is_first = seeker.is_none();
        let seeker = seeker.get_or_insert_with(Seeker::default);
        // A seeker scans only a few times, so one scan that is metered pays for them all.
        if is_first && !row.is_store {
            return self.by_scanning(row, &value);
        }
        let before = seeker.examined();
        let found = seeker.find(&row.graph, self.label, self.key, value)?;
        row.meter.spend(seeker.examined() - before)?;
        Ok(found)
    }

    fn by_scanning<'q>(&self, row: Row<'_, 'q>, value: &Val<'q>) -> Outcome<Vec<AnyNode<'q>>> {
        let mut found = Vec::new();
        scan(row, self.label, |node| {
            if compare::equals(row.cx, &row.graph.property(&Val::Node(node), self.key)?, value)? == Some(true) {
                found.push(node);
            }
            row.meter.spend(1)
        })?;
        Ok(found)
    }
}

impl Compiler {
    pub(super) fn label(&mut self, label: &plan::Label) -> Compiled<NameId> {
        match label {
            plan::Label::Path(path) => self.single_label(path),
            plan::Label::TypeOf(_, span) => Err(unsupported(*span, NOT_A_TYPE)),
        }
    }

    pub(super) fn single_label(&mut self, path: &TypePath) -> Compiled<NameId> {
        match &path.segments[..] {
            [only] if only.generics.is_none() && !path.global => Ok(self.name(&only.name)),
            _ => Err(unsupported(path.span, NOT_A_TYPE)),
        }
    }

    pub(super) fn optional_label(&mut self, label: Option<&plan::Label>) -> Compiled<Option<NameId>> {
        label.map(|label| self.label(label)).transpose()
    }

    pub(super) fn scan(&mut self, variable: Variable, label: Option<&plan::Label>) -> Compiled<Step> {
        let label = self.optional_label(label)?;
        self.steps += STEPS_IN_A_DESCENT;
        frugal(move |row, next| scan(row, label, move |node| arrive(row, Head::Bind(variable), node, next)))
    }

    pub(super) fn seek(
        &mut self,
        variable: Variable,
        label: Option<&plan::Label>,
        key: &Name,
        value: &Expr,
    ) -> Compiled<Step> {
        let (label, key, span) = (self.optional_label(label)?, self.name(key), value.span);
        let (seek, value) = (Seek { label, key, seeker: take_next(&mut self.sizes.seekers) }, self.expression(value)?);
        streaming(move |row, next| {
            let found = row.blaming(span, seek.find(row, value.read(row)?))?;
            found.into_iter().try_for_each(|node| arrive(row, Head::Bind(variable), node, next))
        })
    }

    pub(super) fn narrow(&mut self, variable: Variable, label: Option<&plan::Label>) -> Compiled<Step> {
        let label = self.optional_label(label)?;
        frugal(move |row, next| match row.node(variable)? {
            Some(node) if has_label(row, node, label) => next(row),
            _ => Ok(()),
        })
    }

    pub(super) fn objects(&mut self, head: Head, objects: Objects) -> Compiled<Step> {
        let parameter = self.parameter(objects.argument);
        streaming(move |row, next| {
            let (mut seen, mut nodes, mut locator) = (NodeSet::default(), Vec::new(), Locator::default());
            let gathered = row.graph.nodes_in(&row.slot(parameter), objects.each, &mut |node| {
                if seen.insert(node) {
                    nodes.push(row.graph.place(&mut locator, node)?);
                }
                row.meter.spend(1)
            });
            row.blaming(objects.span, gathered)?;
            nodes.into_iter().try_for_each(|node| arrive(row, head, node, next))
        })
    }
}
