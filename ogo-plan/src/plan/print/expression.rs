//! Expressions, much as they are written in Cypher.

use super::{Printer, list, prefixed};
use crate::plan::{Each, Expr, ExprKind, MapSource, Name, UnaryOperator};

impl<'a> Printer<'a> {
    pub(super) fn expr(&mut self, expr: &'a Expr) -> String {
        match &expr.kind {
            ExprKind::Literal(literal) => literal.to_string(),
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Argument(argument) => format!("${}", self.argument(*argument)),
            ExprKind::List(items) => format!("[{}]", self.exprs(items)),
            ExprKind::Map { source, entries } => self.map(*source, entries),
            ExprKind::Logical(operator, operands) => {
                operands.iter().map(|operand| self.operand(operand)).collect::<Vec<_>>().join(&format!(" {operator} "))
            }
            ExprKind::Unary(UnaryOperator::Not, operand) => format!("NOT {}", self.operand(operand)),
            ExprKind::Unary(operator, operand) => format!("{operator}{}", self.operand(operand)),
            ExprKind::Compare(operator, left, right) => {
                format!("{} {operator} {}", self.operand(left), self.operand(right))
            }
            ExprKind::Arithmetic(first, rest) => {
                let first = self.operand(first);
                rest.iter().fold(first, |text, (operator, it)| text + &format!(" {operator} {}", self.operand(it)))
            }
            ExprKind::Predicate(operator, left, right) => {
                format!("{} {operator} {}", self.operand(left), self.operand(right))
            }
            ExprKind::IsNull(operand) => format!("{} IS NULL", self.operand(operand)),
            ExprKind::HasLabel(node, label) => self.operand(node) + &self.label(label),
            ExprKind::Property(base, name) => format!("{}.{name}", self.operand(base)),
            ExprKind::Index(base, index) => format!("{}[{}]", self.operand(base), self.expr(index)),
            ExprKind::Slice { base, from, to } => {
                let base = self.operand(base);
                let [from, to] = [from, to].map(|bound| bound.as_ref().map(|it| self.expr(it)).unwrap_or_default());
                format!("{base}[{from}..{to}]")
            }
            ExprKind::Function(function, arguments) => format!("{}({})", function.name(), self.exprs(arguments)),
            ExprKind::Coalesce(operands) => format!("coalesce({})", self.exprs(operands)),
            ExprKind::Method { receiver, name, arguments } => {
                format!("{}.{name}({})", self.operand(receiver), self.exprs(arguments))
            }
            ExprKind::Case { branches, otherwise } => self.case(branches, otherwise),
            ExprKind::Let { variable, value, body } => {
                format!("let({} = {} | {})", self.variable(*variable), self.expr(value), self.expr(body))
            }
            ExprKind::Comprehension { over, predicate, projection } => {
                let over = self.each(over);
                let predicate = prefixed(" WHERE ", predicate.as_ref().map(|predicate| self.expr(predicate)));
                format!("[{over}{predicate} | {}]", self.expr(projection))
            }
            ExprKind::Quantified(quantifier, over, predicate) => {
                format!("{quantifier}({} WHERE {})", self.each(over), self.expr(predicate))
            }
            ExprKind::Reduce { accumulator, initial, over, step } => {
                let accumulator = self.variable(*accumulator);
                format!("reduce({accumulator} = {}, {} | {})", self.expr(initial), self.each(over), self.expr(step))
            }
            ExprKind::Path { start, segments } => {
                format!("path({}{})", self.variable(*start), prefixed(", ", self.variables(segments)))
            }
            ExprKind::Exists(pipeline) => format!("EXISTS {}", self.subquery(pipeline)),
            ExprKind::Count(pipeline) => format!("COUNT {}", self.subquery(pipeline)),
            ExprKind::Collect(pipeline, value) => format!("COLLECT {}({})", self.subquery(pipeline), self.expr(value)),
            ExprKind::Once(value) => format!("once({})", self.expr(value)),
        }
    }

    /// In parentheses if it has an operator of its own.
    pub(super) fn operand(&mut self, expr: &'a Expr) -> String {
        match expr.kind {
            ExprKind::Logical(..)
            | ExprKind::Unary(..)
            | ExprKind::Compare(..)
            | ExprKind::Arithmetic(..)
            | ExprKind::Predicate(..)
            | ExprKind::IsNull(_) => format!("({})", self.expr(expr)),
            _ => self.expr(expr),
        }
    }

    pub(super) fn exprs(&mut self, exprs: &'a [Expr]) -> String {
        list(exprs, |expr| self.expr(expr))
    }

    fn map(&mut self, source: Option<MapSource>, entries: &'a [(Name, Expr)]) -> String {
        let entries = list(entries, |(key, value)| format!("{key}: {}", self.expr(value)));
        match source {
            None => format!("{{{entries}}}"),
            Some(MapSource { variable, all_properties: false }) => format!("{} {{{entries}}}", self.variable(variable)),
            Some(MapSource { variable, .. }) => {
                format!("{} {{.*{}}}", self.variable(variable), prefixed(", ", entries))
            }
        }
    }

    fn case(&mut self, branches: &'a [(Expr, Expr)], otherwise: &'a Expr) -> String {
        let branch = |(when, then): &'a (Expr, Expr)| format!("WHEN {} THEN {}", self.expr(when), self.expr(then));
        let branches = branches.iter().map(branch).collect::<Vec<_>>().join(" ");
        format!("CASE {branches} ELSE {} END", self.expr(otherwise))
    }

    fn each(&mut self, Each { variable, list }: &'a Each) -> String {
        format!("{} IN {}", self.variable(*variable), self.expr(list))
    }
}
