//! The clauses that change what is there: `SET`, `REMOVE`, `DELETE` and `FOREACH`.

use super::Analyser;
use super::clause::{Role, Rows};
use super::types::{Form, HAS_PROPERTIES};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Expr, ExprKind, Key, Literal, Name, Pipeline, Properties, Step, TypePath, Write, WriteKind};
use crate::span::Span;
use crate::syntax::ast::{self, RemoveItemKind, SetItemKind};

const ELEMENT: &[Form] = &[Form::Node, Form::Relationship];

pub(super) fn write(kind: WriteKind, span: Span) -> Step {
    Step::Write(Write { kind, span })
}

/// Adds the steps of one clause, with a barrier on each side if they write. The planner drops those that are idle.
pub(super) fn add_clause(steps: Pipeline, pipeline: &mut Pipeline) {
    let writes = steps.iter().any(Step::writes);
    if writes && !matches!(pipeline.last(), None | Some(Step::Eager { .. })) {
        pipeline.push(barrier());
    }
    pipeline.extend(steps);
    pipeline.extend(writes.then(barrier));
}

pub(super) fn barrier() -> Step {
    Step::Eager { outputs: Vec::new() }
}

impl<'q> Analyser<'q> {
    pub(super) fn set(&mut self, items: &'q [ast::SetItem]) -> Pipeline {
        items.iter().filter_map(|item| Some(write(self.set_item(&item.kind)?, item.span))).collect()
    }

    fn set_item(&mut self, item: &'q SetItemKind) -> Option<WriteKind> {
        Some(match item {
            SetItemKind::Property { target, value } => {
                let (place, value) = (self.place(target, "`SET`"), self.expression(value).expr);
                place.map(|(target, key)| WriteKind::SetProperty { target, key, value: Some(value) })?
            }
            SetItemKind::ReplaceProperties { variable, value } => WriteKind::ReplaceProperties {
                target: self.target(variable, ELEMENT, "`SET`"),
                properties: self.assigned_properties(value),
            },
            SetItemKind::AddProperties { variable, value } => WriteKind::AddProperties {
                target: self.target(variable, ELEMENT, "`SET`"),
                properties: self.assigned_properties(value),
            },
            SetItemKind::Labels { variable, labels } => WriteKind::AddLabels {
                target: self.target(variable, &[Form::Node], "setting a label"),
                labels: self.written_labels(labels),
            },
        })
    }

    pub(super) fn remove(&mut self, items: &'q [ast::RemoveItem]) -> Pipeline {
        items.iter().filter_map(|item| Some(write(self.remove_item(&item.kind)?, item.span))).collect()
    }

    fn remove_item(&mut self, item: &'q RemoveItemKind) -> Option<WriteKind> {
        match item {
            RemoveItemKind::Property(place) => {
                self.place(place, "`REMOVE`").map(|(target, key)| WriteKind::SetProperty { target, key, value: None })
            }
            RemoveItemKind::Labels { variable, labels } => Some(WriteKind::RemoveLabels {
                target: self.target(variable, &[Form::Node], "removing a label"),
                labels: self.written_labels(labels),
            }),
        }
    }

    pub(super) fn delete(&mut self, targets: &'q [ast::Expr], detach: bool) -> Pipeline {
        let delete = |target: &'q ast::Expr| {
            if let ast::ExprKind::HasLabels { .. } = target.kind {
                let mistake = Diagnostic::new(ErrorKind::InvalidDelete, target.span, "a label cannot be deleted");
                self.report(mistake.with_help("take a label off a node with `REMOVE`"));
                return None;
            }
            let target = self.expect(target, &[Form::Node, Form::Relationship, Form::Path], "`DELETE`").expr;
            let span = target.span;
            Some(write(WriteKind::Delete { target, detach }, span))
        };
        targets.iter().filter_map(delete).collect()
    }

    /// The whole body is done with one item before it starts on the next.
    pub(super) fn foreach(&mut self, name: &Name, list: &'q ast::Expr, body: &'q [ast::Clause]) -> Pipeline {
        let list = self.expect(list, &[Form::List], "`FOREACH`");
        self.scoped(|this| {
            let mut steps = vec![Step::Unwind(this.shadow(name, list.ty.item()), list.expr), barrier()];
            let mut each = Rows::default();
            body.iter().for_each(|clause| this.clause(clause, Role::Whole, &mut each));
            steps.extend(if body.len() == 1 { each.pipeline } else { vec![Step::Effect(each.pipeline)] });
            vec![Step::Effect(steps)]
        })
    }

    /// `target.key` or `target[key]`
    fn place(&mut self, place: &'q ast::Expr, clause: &str) -> Option<(Expr, Key)> {
        match &place.kind {
            ast::ExprKind::Property { base, name } => {
                Some((self.expect(base, ELEMENT, clause).expr, Key::Named(name.clone())))
            }
            ast::ExprKind::Index { base, index } => {
                let target = self.expect(base, ELEMENT, clause).expr;
                let key = match self.expect(index, &[Form::Text], "the key of a property").expr {
                    Expr { kind: ExprKind::Literal(Literal::String(text)), span } => Key::Named(Name { text, span }),
                    computed => Key::Computed(computed),
                };
                Some((target, key))
            }
            _ => {
                self.error(ErrorKind::UnexpectedSyntax, place.span, format!("{clause} needs a property here"));
                None
            }
        }
    }

    fn target(&mut self, name: &Name, forms: &[Form], user: &str) -> Expr {
        let target = self.read_name(name, name.span);
        self.require(target, forms, user).expr
    }

    fn assigned_properties(&mut self, value: &'q ast::Expr) -> Properties {
        match &value.kind {
            ast::ExprKind::Map(entries) => Properties::Entries(self.entries(entries)),
            _ => Properties::Of(self.expect(value, HAS_PROPERTIES, "setting several properties").expr),
        }
    }

    /// The entries of a map, with the last value of each key.
    pub(super) fn entries(&mut self, written: &'q [ast::MapEntry]) -> Vec<(Name, Expr)> {
        let mut entries: Vec<(Name, Expr)> = Vec::new();
        for ast::MapEntry { key, value } in written {
            entries.retain(|(earlier, _)| earlier != key);
            entries.push((key.clone(), self.expression(value).expr));
        }
        entries
    }

    /// The labels, each once.
    pub(super) fn written_labels<'a>(&mut self, written: impl IntoIterator<Item = &'a TypePath>) -> Vec<TypePath> {
        let mut labels = Vec::new();
        for label in written {
            if !labels.contains(label) {
                labels.push(self.label_path(label));
            }
        }
        labels
    }
}
