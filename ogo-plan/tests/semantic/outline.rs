//! A terse rendering of an unplanned pipeline, with each variable as its name and number.

use ogo_plan::plan::{Expr, ExprKind, Label, Pattern, PatternNode, PatternRelationship, Plan, Step, Variable};

pub struct Outline<'a>(pub &'a Plan);

fn join<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn label(label: &Label) -> String {
    match label {
        Label::Path(path) => format!(":{path}"),
        Label::TypeOf(argument, _) => format!(":@{}", argument.0),
    }
}

impl Outline<'_> {
    pub fn plan(&self) -> String {
        format!(
            "{} => {}",
            self.steps(&self.0.pipeline),
            join(&self.0.columns, ", ", |column| self.expr(&column.value))
        )
    }

    fn steps(&self, steps: &[Step]) -> String {
        join(steps, "; ", |step| self.step(step))
    }

    fn step(&self, step: &Step) -> String {
        match step {
            Step::Match(pattern) => format!("match {}", self.pattern(pattern)),
            Step::Filter(predicate) => format!("filter {}", self.expr(predicate)),
            Step::Let(variable, value) => format!("let {}", self.binding(*variable, value)),
            Step::Unwind(variable, list) => format!("unwind {}", self.binding(*variable, list)),
            Step::Optional { body, outputs } => {
                format!("optional {} {{{}}}", self.variables(outputs), self.steps(body))
            }
            Step::Union { branches, outputs } => {
                let show = |branch: &ogo_plan::plan::Branch| {
                    format!("{{{} => {}}}", self.steps(&branch.body), self.exprs(&branch.values))
                };
                format!("union {} {}", self.variables(outputs), join(branches, " ", show))
            }
            Step::Aggregate(aggregation) => {
                let keys = join(&aggregation.keys, ", ", |(variable, value)| self.binding(*variable, value));
                let aggregates = join(&aggregation.aggregates, ", ", |(variable, call)| {
                    format!("{}={}({})", self.variable(*variable), call.function.name(), self.exprs(&call.arguments))
                });
                format!("group [{keys}] {aggregates}")
            }
            Step::Distinct(variables) => format!("distinct {}", self.variables(variables)),
            Step::Sort(sort) => format!("sort {}", join(&sort.keys, ", ", |key| self.expr(&key.value))),
            Step::Skip(count) => format!("skip {}", self.expr(count)),
            Step::Limit(count) => format!("limit {}", self.expr(count)),
            _ => panic!("only the planner makes {step:?}"),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let nodes = pattern.nodes.iter().map(|node| self.node(node));
        let relationships = pattern.relationships.iter().map(|relationship| self.relationship(relationship));
        let paths = pattern.paths.iter().map(|(variable, path)| self.binding(*variable, path));
        let predicates = pattern.predicates.iter().map(|predicate| format!("if {}", self.expr(predicate)));
        nodes.chain(relationships).chain(paths).chain(predicates).collect::<Vec<_>>().join(" ")
    }

    fn node(&self, node: &PatternNode) -> String {
        let bound = if node.bound { "bound " } else { "" };
        format!("({bound}{}{})", self.variable(node.variable), join(&node.labels, "", label))
    }

    fn relationship(&self, relationship: &PatternRelationship) -> String {
        let PatternRelationship { variable, hop, length, condition, shortest, .. } = relationship;
        let names = join(&hop.names, "", |name| format!(":{name}"));
        let max = length.and_then(|length| length.max).map(|max| max.to_string()).unwrap_or_default();
        let length = length.map(|length| format!("*{}..{max}", length.min)).unwrap_or_default();
        let each = condition.as_ref().map(|each| format!(" each {}", self.expr(&each.predicate))).unwrap_or_default();
        let shortest = shortest.map(|shortest| format!(" {shortest:?}")).unwrap_or_default();
        format!("[{}{names}{length}{each}{shortest}]", self.variable(*variable))
    }

    fn expr(&self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Literal(literal) => literal.to_string(),
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Argument(argument) => format!("${}", self.0.arguments[argument.0].key),
            ExprKind::List(items) => format!("[{}]", self.exprs(items)),
            ExprKind::Logical(operator, operands) => format!("{operator}({})", self.exprs(operands)),
            ExprKind::Unary(operator, operand) => format!("{operator:?}({})", self.expr(operand)),
            ExprKind::Compare(operator, left, right) => format!("{}{operator}{}", self.expr(left), self.expr(right)),
            ExprKind::Arithmetic(first, rest) => {
                self.expr(first) + &join(rest, "", |(operator, operand)| format!("{operator}{}", self.expr(operand)))
            }
            ExprKind::IsNull(operand) => format!("null?({})", self.expr(operand)),
            ExprKind::HasLabel(node, name) => self.expr(node) + &label(name),
            ExprKind::Property(base, name) => format!("{}.{name}", self.expr(base)),
            ExprKind::Function(function, arguments) => format!("{}({})", function.name(), self.exprs(arguments)),
            ExprKind::Method { receiver, name, arguments } => {
                format!("{}.{name}({})", self.expr(receiver), self.exprs(arguments))
            }
            ExprKind::Case { branches, otherwise } => {
                let branches =
                    join(branches, "", |(when, then)| format!("{} ? {} : ", self.expr(when), self.expr(then)));
                branches + &self.expr(otherwise)
            }
            ExprKind::Let { variable, value, body } => {
                format!("({} in {})", self.binding(*variable, value), self.expr(body))
            }
            ExprKind::Comprehension { over, projection, .. } => {
                format!("[{} | {}]", self.binding(over.variable, &over.list), self.expr(projection))
            }
            ExprKind::Path { start, segments } => {
                format!("path({}, {})", self.variable(*start), self.variables(segments))
            }
            ExprKind::Exists(steps) => format!("exists{{{}}}", self.steps(steps)),
            ExprKind::Count(steps) => format!("count{{{}}}", self.steps(steps)),
            ExprKind::Collect(steps, value) => format!("collect{{{} => {}}}", self.steps(steps), self.expr(value)),
            other => format!("{other:?}"),
        }
    }

    fn exprs(&self, exprs: &[Expr]) -> String {
        join(exprs, ", ", |expr| self.expr(expr))
    }

    fn binding(&self, variable: Variable, value: &Expr) -> String {
        format!("{}={}", self.variable(variable), self.expr(value))
    }

    fn variables(&self, variables: &[Variable]) -> String {
        join(variables, ",", |&variable| self.variable(variable))
    }

    fn variable(&self, variable: Variable) -> String {
        let name = self.0.variables[variable.0].name.as_deref().filter(|name| name.chars().all(char::is_alphabetic));
        format!("{}{}", name.unwrap_or("_"), variable.0)
    }
}
