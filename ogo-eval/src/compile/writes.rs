//! The steps that change a store.

use ogo_plan::plan::{self, Expr, Literal, Merge, Name, Pipeline, TypePath, Variable, Write, WriteKind};
use ogo_plan::span::Span;
use ogo_runtime::context::{Flow, Outcome};
use ogo_runtime::dynamic::NameId;
use ogo_runtime::dynamic::store::{Assigned, Key, Writer};
use ogo_runtime::term::Term;
use ogo_runtime::value::{Val, functions};

use super::expression::Expression;
use super::steps::{Step, streaming};
use super::{Compiled, Compiler, Constant};
use crate::machine::Row;

/// What a store spends on a change, and on being able to undo it, beside the values.
const CHANGE_SIZE: usize = 128;

/// See [`plan::Properties`].
enum Properties {
    Entries(Vec<(NameId, Expression)>),
    Required(Vec<(NameId, Expression)>),
    Of(Expression),
}

impl Properties {
    fn assign<'q, T>(&self, row: Row<'_, 'q>, write: impl FnOnce(Assigned<'_, 'q>) -> Outcome<T>) -> Outcome<T> {
        let values = |entries: &[(NameId, Expression)]| {
            entries.iter().map(|(key, value)| Ok((*key, stored(row, value)?))).collect::<Outcome<Vec<_>>>()
        };
        match self {
            Self::Entries(entries) => write(Assigned::Values(&values(entries)?)),
            Self::Required(entries) => write(Assigned::Required(&values(entries)?)),
            Self::Of(owner) => {
                let owner = match owner.value(row)? {
                    entity @ (Val::Node(_) | Val::Relationship(_)) => functions::properties(row.cx, entity)?,
                    other => other,
                };
                row.meter.keep_copy(&owner)?;
                write(Assigned::Of(&owner))
            }
        }
    }
}

/// A value that the store will copy.
fn stored<'q>(row: Row<'_, 'q>, value: &Expression) -> Outcome<Val<'q>> {
    let value = value.value(row)?;
    row.meter.keep_copy(&value).map(|()| value)
}

/// A step that makes one change for each row.
fn change(
    span: Span,
    apply: impl for<'q> Fn(Row<'_, 'q>, &Writer<'q>) -> Flow + Send + Sync + 'static,
) -> Compiled<Step> {
    streaming(move |row, next| {
        let writer = row.writer.as_ref().expect("a query that writes is refused if it has no writer");
        row.blaming(span, row.meter.keep_bytes(CHANGE_SIZE).and_then(|()| apply(row, writer)))?;
        next(row)
    })
}

impl Compiler {
    pub(super) fn write(&mut self, write: &Write) -> Compiled<Step> {
        let span = write.span;
        self.first_write.get_or_insert(span);
        match &write.kind {
            &WriteKind::CreateNode { node, ref labels, ref properties } => {
                let (labels, properties) = (self.labels(labels)?, self.properties(properties)?);
                change(span, move |row, writer| {
                    let created = properties.assign(row, |properties| writer.create_node(&labels, properties))?;
                    created.into_val(row.cx).map(|created| row.set(node, created))
                })
            }
            WriteKind::CreateRelationship { relationship, from, name, to, properties } => {
                self.create_relationship(*relationship, [*from, *to], name, properties, span)
            }
            WriteKind::SetProperty { target, key, value } => self.set_property(target, key, value.as_ref(), span),
            WriteKind::AddProperties { target, properties } | WriteKind::ReplaceProperties { target, properties } => {
                let (target, properties) = (self.expression(target)?, self.properties(properties)?);
                let adds = matches!(write.kind, WriteKind::AddProperties { .. });
                change(span, move |row, writer| {
                    let (target, set) =
                        (target.value(row)?, if adds { Writer::add_properties } else { Writer::replace_properties });
                    properties.assign(row, |properties| set(writer, &target, properties))
                })
            }
            WriteKind::AddLabels { target, labels } | WriteKind::RemoveLabels { target, labels } => {
                let (target, labels) = (self.expression(target)?, self.labels(labels)?);
                let has = matches!(write.kind, WriteKind::AddLabels { .. });
                change(span, move |row, writer| writer.set_labels(&target.value(row)?, &labels, has))
            }
            &WriteKind::Delete { ref target, detach } => {
                let target = self.expression(target)?;
                change(span, move |row, writer| writer.delete(&target.read(row)?, detach))
            }
        }
    }

    fn create_relationship(
        &mut self,
        relationship: Option<Variable>,
        ends: [Variable; 2],
        name: &Name,
        properties: &plan::Properties,
        span: Span,
    ) -> Compiled<Step> {
        let (name, properties) = (self.name(name), self.properties(properties)?);
        change(span, move |row, writer| {
            let [from, to] = ends.map(|end| Term::dynamic(row.slot(end.into()).clone()));
            let created =
                properties.assign(row, |properties| writer.create_relationship(&from, name, &to, properties))?;
            relationship.zip(created.0).into_iter().for_each(|(variable, link)| row.set_relationship(variable, link));
            Ok(())
        })
    }

    fn set_property(&mut self, target: &Expr, key: &plan::Key, value: Option<&Expr>, span: Span) -> Compiled<Step> {
        let target = self.expression(target)?;
        let value = self.optional_expression(value)?.unwrap_or_else(|| self.constant(Constant::Literal(Literal::Null)));
        match key {
            plan::Key::Named(key) => {
                let key = self.name(key);
                change(span, move |row, writer| {
                    writer.set_property(&target.value(row)?, Key::Named(key), &stored(row, &value)?)
                })
            }
            plan::Key::Computed(key) => {
                let key = self.expression(key)?;
                change(span, move |row, writer| {
                    writer.set_property(&target.value(row)?, Key::Computed(&stored(row, &key)?), &stored(row, &value)?)
                })
            }
        }
    }

    fn labels(&mut self, labels: &[TypePath]) -> Compiled<Vec<NameId>> {
        labels.iter().map(|label| self.single_label(label)).collect()
    }

    fn properties(&mut self, properties: &plan::Properties) -> Compiled<Properties> {
        match properties {
            plan::Properties::Entries(entries) => self.entries(entries).map(Properties::Entries),
            plan::Properties::Required(entries) => self.entries(entries).map(Properties::Required),
            plan::Properties::Of(owner) => self.expression(owner).map(Properties::Of),
        }
    }

    fn entries(&mut self, entries: &[(Name, Expr)]) -> Compiled<Vec<(NameId, Expression)>> {
        entries.iter().map(|(key, value)| Ok((self.name(key), self.expression(value)?))).collect()
    }

    pub(super) fn merge(&mut self, merge: &Merge) -> Compiled<Step> {
        let (found, created, outputs) = (self.arm(&merge.found)?, self.arm(&merge.created)?, merge.outputs.clone());
        streaming(move |row, next| {
            let mut is_found = false;
            found.run(row, &outputs, &mut |row| {
                is_found = true;
                next(row)
            })?;
            if is_found { Ok(()) } else { created.run(row, &outputs, next) }
        })
    }

    pub(super) fn effect(&mut self, body: &Pipeline) -> Compiled<Step> {
        let body = self.pipeline(body)?;
        streaming(move |row, next| {
            row.each(&body, |_| Ok(()))?;
            next(row)
        })
    }
}
