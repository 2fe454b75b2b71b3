//! One run of a query, from its parameters to its rows or its error.

use ogo_plan::span::Span;
use ogo_runtime::context::{Flow, Halt, Outcome};
use ogo_runtime::dynamic::{Changes, DynamicGraph};
use ogo_runtime::memory::{Exit, Scope};
use ogo_runtime::result::Value;
use ogo_runtime::value::{Text, Val, functions};

use crate::compile::{Constant, Input};
use crate::machine::{Machine, Row, with_stack};
use crate::meter::Meter;
use crate::{Error, ErrorKind, Options, Query, Rows};

/// A query and its options, which wait for a graph.
#[derive(Clone, Copy)]
pub struct Run<'a, 'g> {
    pub(crate) query: &'a Query,
    pub(crate) options: &'a Options<'g>,
}

/// A graph without the type of its root.
pub(crate) struct Opened<'o, 'q> {
    pub graph: DynamicGraph<'q>,
    /// What `$1` is unless it is given.
    pub root: Option<&'o dyn Fn() -> Outcome<Val<'q>>>,
    pub is_store: bool,
}

impl<'a, 'g> Run<'a, 'g> {
    pub(crate) fn names(self, is_store: bool) -> Vec<&'a str> {
        self.query.program(is_store).names.iter().map(String::as_str).collect()
    }

    pub(crate) fn over<'q>(self, scope: &'q Scope<'g, 'a>, opened: Opened<'_, 'q>) -> Result<Rows<'g>, Error> {
        let Opened { graph, root, is_store } = opened;
        let program = self.query.program(is_store);
        let writer = program.first_write.map(|span| graph.writer().map_err(|Halt| self.read_only(span))).transpose()?;
        let meter = Meter::new(scope.context(), &self.options.limits, program.may_nest_deeply);
        let machine = Machine::new(program, graph, writer, meter, is_store);
        with_stack(|| {
            self.fill_inputs(scope, &machine, root)?;
            let rows = self.rows(machine.first_row(), scope.exit());
            rows.map_err(|Halt| self.failure(&machine))
        })
    }

    fn fill_inputs<'q>(
        self,
        scope: &'q Scope<'g, 'a>,
        machine: &Machine<'q>,
        root: Option<&dyn Fn() -> Outcome<Val<'q>>>,
    ) -> Result<(), Error> {
        for (slot, input) in &self.query.program(machine.is_store).inputs {
            let value = match input {
                Input::Constant(constant) => Ok(constant_value(scope, constant)),
                Input::Parameter(name, span) => match (self.options.parameters.get(name), root) {
                    (Some(value), _) => Value::import(scope.transient(value), machine.cx),
                    (None, Some(root)) if name == "1" => root(),
                    (None, _) => {
                        let message = format!("the parameter `${name}` is not given");
                        return Err(self.error(ErrorKind::MissingParameter, message, *span));
                    }
                },
            };
            machine.set(*slot, value.map_err(|Halt| self.failure(machine))?);
        }
        Ok(())
    }

    fn rows<'q>(self, first: Row<'_, 'q>, exit: Exit<'q, 'g>) -> Outcome<Rows<'g>> {
        let (program, mut rows) = (self.query.program(first.is_store), Vec::new());
        first.meter.look_up()?;
        first.each(&program.steps, |row| {
            if program.columns.is_empty() {
                return Ok(());
            }
            row.meter.count_row(rows.len())?;
            let mut cells = Vec::with_capacity(program.columns.len());
            for column in &program.columns {
                let value = column.get(row)?;
                row.meter.keep_copy(&value)?;
                if row.writer.is_some() && row.meter.weighs() {
                    keep_snapshots(row, &value)?;
                }
                cells.push(value.export(exit)?);
            }
            rows.push(cells);
            Ok(())
        })?;
        let changes = first.writer.as_ref().map_or(Ok(Changes::default()), |writer| writer.commit())?;
        Ok(Rows { columns: program.column_names.clone(), rows, changes })
    }

    fn read_only(self, span: Span) -> Error {
        self.error(ErrorKind::ReadOnly, "this query writes, and only a `&mut Store` can be written to".into(), span)
    }

    fn failure(self, machine: &Machine<'_>) -> Error {
        let text = &self.query.text;
        let whole = Span::new((text.len() - text.trim_start().len()) as u32, text.len() as u32);
        let span = machine.culprit.get().unwrap_or(whole);
        if let Some((kind, message)) = machine.meter.exceeded() {
            return self.error(kind, message, span);
        }
        let Err(cause) = machine.cx.conclude::<std::convert::Infallible>(Err(Halt));
        Error::failure(cause, text, span)
    }

    fn error(self, kind: ErrorKind, message: String, span: Span) -> Error {
        Error::new(kind, message, &self.query.text, span)
    }
}

fn constant_value<'q, 'a>(scope: &'q Scope<'_, 'a>, constant: &'a Constant) -> Val<'q> {
    use ogo_plan::plan::Literal;
    match constant {
        Constant::Literal(Literal::Null) => Val::Null,
        Constant::Literal(Literal::Boolean(truth)) => Val::Bool(*truth),
        Constant::Literal(Literal::Integer(number)) => Val::from(*number),
        Constant::Literal(Literal::Float(number)) => Val::from(*number),
        Constant::Literal(Literal::String(text)) => Val::Text(Text::Borrowed(scope.transient(text.as_str()))),
        Constant::List(items) => items.iter().map(|item| constant_value(scope, item)).collect(),
    }
}

/// Counts the properties that are copied when a node or a relationship leaves a query that writes.
fn keep_snapshots<'q>(row: Row<'_, 'q>, value: &Val<'q>) -> Flow {
    match value {
        // What the query has deleted has no properties to read.
        Val::Node(_) | Val::Relationship(_) => {
            row.meter.keep_copy(&functions::properties(row.cx, value.clone()).unwrap_or_default())
        }
        Val::Path(_) => {
            keep_snapshots(row, &functions::nodes(row.cx, value.clone())?)?;
            keep_snapshots(row, &functions::relationships(row.cx, value.clone())?)
        }
        Val::List(items) => items.iter().try_for_each(|item| keep_snapshots(row, item)),
        Val::Map(entries) => entries.iter().try_for_each(|(_, item)| keep_snapshots(row, item)),
        _ => Ok(()),
    }
}
