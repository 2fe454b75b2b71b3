//! A plan as text: one step a line, with nested pipelines indented under their step.

mod expression;
mod step;
mod write;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use super::{Argument, Label, Name, Pipeline, Plan, Step, Variable, Visit};
use crate::span::Span;

/// Variables with no name are `_1`, `_2` and so on, and those that share a name are `n`, `n#2`. A subquery stands as
/// `{1}` in its expression, and is spelled out below the step.
impl Display for Plan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer {
            plan: self,
            names: names(self),
            lines: Vec::new(),
            depth: 0,
            subqueries: Vec::new(),
            numbered: 0,
        };
        printer.pipeline(&self.pipeline);
        let columns = list(&self.columns, |column| {
            let value = printer.expr(&column.value);
            let name = quoted(&column.name);
            if value == column.name || value == name { value } else { format!("{value} AS {name}") }
        });
        printer.line(format!("Return {columns}").trim_end());
        f.write_str(&printer.lines.join("\n"))
    }
}

struct Printer<'a> {
    plan: &'a Plan,
    names: BTreeMap<Variable, String>,
    lines: Vec<String>,
    depth: usize,
    /// The subqueries of the line that is being made, with their numbers.
    subqueries: Vec<(usize, &'a Pipeline)>,
    numbered: usize,
}

impl<'a> Printer<'a> {
    fn pipeline(&mut self, steps: &'a [Step]) {
        steps.iter().for_each(|step| self.step(step));
    }

    /// Writes a line, and below it the subqueries that it mentions.
    fn line(&mut self, text: &str) {
        self.lines.push(format!("{}{text}", "  ".repeat(self.depth)));
        for (number, pipeline) in std::mem::take(&mut self.subqueries) {
            self.indented(|printer| printer.block(&format!("{{{number}}}:"), pipeline));
        }
    }

    fn block(&mut self, heading: &str, steps: &'a [Step]) {
        self.line(heading);
        self.indented(|printer| printer.pipeline(steps));
    }

    fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }

    fn subquery(&mut self, pipeline: &'a Pipeline) -> String {
        self.numbered += 1;
        self.subqueries.push((self.numbered, pipeline));
        format!("{{{}}}", self.numbered)
    }

    fn variable(&self, variable: Variable) -> String {
        self.names.get(&variable).cloned().unwrap_or_default()
    }

    fn variables(&self, variables: &[Variable]) -> String {
        list(variables, |variable| self.variable(*variable))
    }

    fn argument(&self, argument: Argument) -> String {
        self.plan.arguments.get(argument.0).map(|info| info.key.to_string()).unwrap_or_default()
    }

    fn label(&self, label: &Label) -> String {
        match label {
            Label::Path(path) => format!(":{path}"),
            Label::TypeOf(argument, _) => format!(":@{}", self.argument(*argument)),
        }
    }
}

/// A name of its own for each variable that the plan mentions, numbered in the order that they are declared.
fn names(plan: &Plan) -> BTreeMap<Variable, String> {
    let (mut names, mut uses, mut seen) = (BTreeMap::new(), BTreeMap::new(), BTreeSet::new());
    plan.mentions(&mut |_, variable| {
        if seen.insert(variable) {
            let written = plan.variables.get(variable.0).and_then(|info| info.name.as_deref());
            let count = *uses.entry(written).and_modify(|count| *count += 1).or_insert(1_usize);
            let name = match written {
                None => format!("_{count}"),
                Some(name) if count == 1 => quoted(name),
                Some(name) => format!("{}#{count}", quoted(name)),
            };
            names.insert(variable, name);
        }
    });
    names
}

/// In backticks, unless it is a plain word.
fn quoted(name: &str) -> String {
    Name { text: name.to_owned(), span: Span::default() }.to_string()
}

fn list<I: IntoIterator>(items: I, show: impl FnMut(I::Item) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

/// The prefix and the text, or nothing if there is no text.
fn prefixed(prefix: &str, text: impl Into<Option<String>>) -> String {
    text.into().filter(|text| !text.is_empty()).map(|text| format!("{prefix}{text}")).unwrap_or_default()
}
