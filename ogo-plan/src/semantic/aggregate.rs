//! Aggregates: where they stand, and what they compute.

use std::rc::Rc;

use super::Analyser;
use super::types::{Form, NUMBER, Type, Typed};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Aggregate, AggregateFunction, Variable};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, MapProjectionItem};

/// What an aggregate means at a place in the query.
#[derive(Clone, Default)]
pub(super) enum Aggregates<'q> {
    /// Rows are not grouped here.
    #[default]
    Forbidden,
    /// This is the argument of another.
    Nested,
    /// Rows have been grouped, and these were computed.
    Computed(Rc<[(AggregateCall<'q>, Variable)]>),
}

/// An aggregate as it is written.
#[derive(Clone, Copy)]
pub(super) struct AggregateCall<'q> {
    function: AggregateFunction,
    distinct: bool,
    /// `None` for `count(*)`.
    arguments: Option<&'q [ast::Expr]>,
    span: Span,
}

impl<'q> AggregateCall<'q> {
    pub fn count_star(span: Span) -> Self {
        Self { function: AggregateFunction::Count, distinct: false, arguments: None, span }
    }

    pub fn of(expr: &'q ast::Expr) -> Option<Self> {
        match &expr.kind {
            ExprKind::CountStar => Some(Self::count_star(expr.span)),
            ExprKind::Call(call) if call.receiver.is_none() => {
                let function = AggregateFunction::named(&call.name.text)?;
                Some(Self { function, distinct: call.distinct, arguments: Some(&call.arguments), span: expr.span })
            }
            _ => None,
        }
    }

    fn find_in(self, computed: &[(Self, Variable)]) -> Option<Variable> {
        let meaning = |call: &Self| (call.function, call.distinct, call.arguments);
        computed.iter().find(|(other, _)| meaning(other) == meaning(&self)).map(|&(_, variable)| variable)
    }
}

/// The outermost aggregates of an expression, but for those that would run once for each item of a list or row of a
/// subquery.
pub(super) fn find_aggregates(expr: &ast::Expr) -> Vec<AggregateCall<'_>> {
    match AggregateCall::of(expr) {
        Some(call) => vec![call],
        None => operands(expr).into_iter().flat_map(find_aggregates).collect(),
    }
}

/// The direct parts of an expression that are evaluated in its own scope.
fn operands(expr: &ast::Expr) -> Vec<&ast::Expr> {
    match &expr.kind {
        ExprKind::Literal(_)
        | ExprKind::Variable(_)
        | ExprKind::Parameter(_)
        | ExprKind::CountStar
        | ExprKind::PatternComprehension(_)
        | ExprKind::Pattern(_)
        | ExprKind::ShortestPath(_)
        | ExprKind::Subquery { .. } => Vec::new(),
        ExprKind::List(operands) | ExprKind::Logical { operands, .. } => operands.iter().collect(),
        ExprKind::Map(entries) => entries.iter().map(|entry| &entry.value).collect(),
        ExprKind::Unary { operand, .. }
        | ExprKind::IsNull { operand, .. }
        | ExprKind::HasLabels { operand, .. }
        | ExprKind::Property { base: operand, .. } => vec![operand],
        ExprKind::Comparison { first, rest } => chain(first, rest),
        ExprKind::Arithmetic { first, rest } => chain(first, rest),
        ExprKind::Predicate { left, right, .. } | ExprKind::Index { base: left, index: right } => vec![left, right],
        ExprKind::Slice { base, from, to } => [base].into_iter().chain(from).chain(to).map(Box::as_ref).collect(),
        ExprKind::Call(call) => call.receiver.iter().chain(&call.arguments).collect(),
        ExprKind::Case(case) => {
            let branches = case.branches.iter().flat_map(|branch| branch.when.iter().chain([&branch.then]));
            case.operand.iter().chain(branches).chain(&case.otherwise).collect()
        }
        ExprKind::MapProjection { items, .. } => items.iter().filter_map(entry_value).collect(),
        ExprKind::ListComprehension(comprehension) => vec![&comprehension.list],
        ExprKind::Quantified(quantified) => vec![&quantified.list],
        ExprKind::Reduce(reduce) => vec![&reduce.initial, &reduce.list],
    }
}

fn chain<'q, Operator>(first: &'q ast::Expr, rest: &'q [(Operator, ast::Expr)]) -> Vec<&'q ast::Expr> {
    [first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect()
}

fn entry_value(item: &MapProjectionItem) -> Option<&ast::Expr> {
    match item {
        MapProjectionItem::Entry(entry) => Some(&entry.value),
        _ => None,
    }
}

impl<'q> Analyser<'q> {
    /// Lowers the aggregates of a projection, equal ones once.
    pub(super) fn aggregates<'a>(
        &mut self,
        calls: impl Iterator<Item = &'a AggregateCall<'q>>,
    ) -> (Vec<(Variable, Aggregate)>, Aggregates<'q>)
    where
        'q: 'a,
    {
        let (mut lowered, mut computed) = (Vec::new(), Vec::new());
        for &call in calls {
            if call.find_in(&computed).is_none() {
                let (aggregate, ty) = self.aggregate(call);
                let variable = self.variable(None, ty, call.span);
                lowered.push((variable, aggregate));
                computed.push((call, variable));
            }
        }
        (lowered, Aggregates::Computed(computed.into()))
    }

    fn aggregate(&mut self, call: AggregateCall<'q>) -> (Aggregate, Type) {
        use AggregateFunction::{Avg, Collect, Count, Max, Min, PercentileCont, PercentileDisc, StDev, StDevP, Sum};
        let AggregateCall { function, distinct, .. } = call;
        if let Some(arguments) = call.arguments {
            let arity = if matches!(function, PercentileCont | PercentileDisc) { 2 } else { 1 };
            self.check_arity(function.name(), arity..=arity, arguments.len(), call.span);
        }
        let outer = std::mem::replace(&mut self.scope.aggregates, Aggregates::Nested);
        let lower = |argument| match function {
            Count | Min | Max | Collect => self.expression(argument),
            _ => self.expect(argument, NUMBER, format_args!("`{}`", function.name())),
        };
        let arguments: Vec<_> = call.arguments.unwrap_or_default().iter().map(lower).collect();
        self.scope.aggregates = outer;
        let input = arguments.first().map_or(Form::Any.into(), |argument| argument.ty);
        let ty = match function {
            Count => Form::Integer.into(),
            Min | Max => input,
            Collect => Type::list_of(input.form),
            // The mean of durations is a duration.
            Avg if !NUMBER.contains(&input.form) => Form::Any.into(),
            Avg | StDev | StDevP | PercentileCont => Form::Float.into(),
            Sum | PercentileDisc => Form::Any.into(),
        };
        (Aggregate { function, distinct, arguments: arguments.into_iter().map(|value| value.expr).collect() }, ty)
    }

    /// An aggregate met inside an expression, which must have been computed by then.
    pub(super) fn read_aggregate(&mut self, call: AggregateCall<'q>) -> Typed {
        let name = call.function.name();
        let (kind, message, help) = match &self.scope.aggregates {
            Aggregates::Forbidden => (
                ErrorKind::InvalidAggregation,
                format!("the aggregate `{name}` cannot be used here"),
                "compute it as a column of a `WITH` or `RETURN`, and use that column's name",
            ),
            Aggregates::Nested => (
                ErrorKind::NestedAggregation,
                format!("the aggregate `{name}` stands inside another"),
                "compute the inner one in an earlier `WITH`",
            ),
            Aggregates::Computed(computed) => match call.find_in(computed) {
                Some(variable) => return self.read(variable, call.span),
                None => return self.uncomputed_aggregate(call),
            },
        };
        self.report(Diagnostic::new(kind, call.span, message).with_help(help));
        Typed::mistaken(call.span)
    }

    /// openCypher blames the variables that the grouping has dropped, if the aggregate reads any.
    fn uncomputed_aggregate(&mut self, call: AggregateCall<'q>) -> Typed {
        let earlier_mistakes = self.diagnostics.len();
        self.scoped(|this| {
            this.scope.hidden.clear();
            this.aggregate(call)
        });
        if self.diagnostics.len() == earlier_mistakes {
            self.error(ErrorKind::InvalidAggregation, call.span, "this aggregate is not among the columns");
        }
        for mistake in &mut self.diagnostics[earlier_mistakes..] {
            if matches!(mistake.kind, ErrorKind::UndefinedVariable | ErrorKind::InvalidAggregation) {
                mistake.help = Some("rows are already grouped here: make the aggregate a column".into());
            }
        }
        Typed::mistaken(call.span)
    }
}
