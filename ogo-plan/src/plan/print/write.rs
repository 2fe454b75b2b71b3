//! The lines of the steps that change the graph.

use super::{Printer, list, prefixed};
use crate::plan::{Expr, Key, Merge, Properties, TypePath, WriteKind};

impl<'a> Printer<'a> {
    pub(super) fn write(&mut self, write: &'a WriteKind) -> String {
        match write {
            WriteKind::CreateNode { node, labels: given, properties } => {
                format!("Create ({}{}{})", self.variable(*node), labels(given), self.first_properties(properties))
            }
            WriteKind::CreateRelationship { relationship, from, name, to, properties } => {
                let relationship = relationship.map(|it| self.variable(it)).unwrap_or_default();
                let properties = self.first_properties(properties);
                format!(
                    "Create ({})-[{relationship}:{name}{properties}]->({})",
                    self.variable(*from),
                    self.variable(*to)
                )
            }
            WriteKind::SetProperty { target, key, value: None } => format!("Remove {}", self.place(target, key)),
            WriteKind::SetProperty { target, key, value: Some(value) } => {
                format!("Set {} = {}", self.place(target, key), self.expr(value))
            }
            WriteKind::AddProperties { target, properties } => {
                format!("Set {} += {}", self.operand(target), self.properties(properties))
            }
            WriteKind::ReplaceProperties { target, properties } => {
                format!("Set {} = {}", self.operand(target), self.properties(properties))
            }
            WriteKind::AddLabels { target, labels: added } => format!("Set {}{}", self.operand(target), labels(added)),
            WriteKind::RemoveLabels { target, labels: removed } => {
                format!("Remove {}{}", self.operand(target), labels(removed))
            }
            WriteKind::Delete { target, detach: false } => format!("Delete {}", self.expr(target)),
            WriteKind::Delete { target, detach: true } => format!("DetachDelete {}", self.expr(target)),
        }
    }

    pub(super) fn merge(&mut self, Merge { found, created, outputs }: &'a Merge) {
        self.line(&format!("Merge{}", self.giving(outputs)));
        self.indented(|printer| {
            printer.branch("Found", found);
            printer.branch("Created", created);
        });
    }

    fn place(&mut self, target: &'a Expr, key: &'a Key) -> String {
        match key {
            Key::Named(name) => format!("{}.{name}", self.operand(target)),
            Key::Computed(key) => format!("{}[{}]", self.operand(target), self.expr(key)),
        }
    }

    fn first_properties(&mut self, properties: &'a Properties) -> String {
        prefixed(" ", Some(self.properties(properties)).filter(|text| text != "{}"))
    }

    fn properties(&mut self, properties: &'a Properties) -> String {
        match properties {
            Properties::Entries(entries) | Properties::Required(entries) => {
                format!("{{{}}}", list(entries, |(key, value)| format!("{key}: {}", self.expr(value))))
            }
            Properties::Of(value) => self.expr(value),
        }
    }
}

fn labels(labels: &[TypePath]) -> String {
    labels.iter().map(|label| format!(":{label}")).collect()
}
