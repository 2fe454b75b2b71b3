//! What the planner and the rules need to know of expressions.

use crate::plan::{ArithmeticOperator, ComparisonOperator, Expr, ExprKind, Function, Literal, LogicalOperator};
use crate::plan::{Part, PartMut, PredicateOperator, Step, UnaryOperator, Variable, Visit};
use crate::span::Span;

/// Functions that give a value for every node, relationship or path.
const TOTAL_FUNCTIONS: &[&str] = &["id", "labels", "type", "startNode", "endNode", "length", "nodes", "relationships"];

impl Expr {
    pub(crate) fn variable(variable: Variable, span: Span) -> Self {
        Self { kind: ExprKind::Variable(variable), span }
    }

    /// Calls a built-in function of one argument.
    pub(crate) fn call(name: &str, argument: Self) -> Self {
        let span = argument.span;
        let function = Function::named(name);
        debug_assert!(function.is_some(), "`{name}` is not built in");
        let kind = function.map_or(ExprKind::Literal(Literal::Null), |found| ExprKind::Function(found, vec![argument]));
        Self { kind, span }
    }

    pub(crate) fn as_variable(&self) -> Option<Variable> {
        if let ExprKind::Variable(variable) = self.kind { Some(variable) } else { None }
    }

    pub(crate) fn as_integer(&self) -> Option<i64> {
        if let ExprKind::Literal(Literal::Integer(value)) = self.kind { Some(value) } else { None }
    }

    /// The argument, if this is a call of that function.
    pub(crate) fn argument_of(&self, name: &str) -> Option<&Self> {
        match &self.kind {
            ExprKind::Function(function, arguments) if function.name() == name => arguments.first(),
            _ => None,
        }
    }

    /// The path or list of relationships that `length(p)`, `size(relationships(p))` or `size(rs)` measures.
    pub(crate) fn measured(&self) -> Option<Relationships> {
        match self.argument_of("length") {
            Some(path) => path.as_variable().map(Relationships::OfPath),
            None => self.argument_of("size")?.as_relationships(),
        }
    }

    /// Reads `relationships(p)`, or a variable that may be a list of relationships.
    pub(crate) fn as_relationships(&self) -> Option<Relationships> {
        match self.argument_of("relationships") {
            Some(path) => path.as_variable().map(Relationships::OfPath),
            None => self.as_variable().map(Relationships::List),
        }
    }

    /// Reads a comparison with an integer literal, turned so that the literal is on the right.
    pub(crate) fn as_bound(&self) -> Option<(&Self, ComparisonOperator, i64)> {
        let ExprKind::Compare(operator, left, right) = &self.kind else { return None };
        match right.as_integer() {
            Some(bound) => Some((left, *operator, bound)),
            None => Some((right, mirrored(*operator), left.as_integer()?)),
        }
    }

    pub(crate) fn has_subquery(&self) -> bool {
        self.contains(|kind| matches!(kind, ExprKind::Exists(_) | ExprKind::Count(_) | ExprKind::Collect(..)))
    }

    /// Whether it calls a function such as `rand`, so that it matters how often and on which rows it is evaluated.
    pub(crate) fn is_volatile(&self) -> bool {
        self.contains(is_volatile_call)
    }

    /// Whether it may raise an error or run the user's code, so that an earlier test may be there to guard it.
    pub(crate) fn can_fail(&self) -> bool {
        self.contains(|kind| match kind {
            ExprKind::Arithmetic(_, rest) => !rest.iter().all(|(operator, operand)| {
                matches!(operator, ArithmeticOperator::Divide | ArithmeticOperator::Remainder)
                    && operand.as_integer().is_some_and(|divisor| divisor > 0)
            }),
            ExprKind::Function(function, _) => !TOTAL_FUNCTIONS.contains(&function.name()),
            ExprKind::Method { .. }
            | ExprKind::Index(..)
            | ExprKind::Slice { .. }
            | ExprKind::Unary(UnaryOperator::Minus, _)
            | ExprKind::Predicate(PredicateOperator::Matches, ..) => true,
            _ => false,
        })
    }
}

impl Step {
    /// Whether running it twice on one row may differ from running it once and using the rows twice.
    pub(crate) fn must_run_for_each_row(&self) -> bool {
        let mut found = self.writes();
        self.descendants(&mut |part| found |= matches!(part, Part::Expr(expr) if is_volatile_call(&expr.kind)));
        found
    }
}

fn is_volatile_call(kind: &ExprKind) -> bool {
    matches!(kind, ExprKind::Function(function, _) if function.is_volatile())
}

/// A way to name the relationships of a pattern.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Relationships {
    OfPath(Variable),
    List(Variable),
}

fn mirrored(operator: ComparisonOperator) -> ComparisonOperator {
    use ComparisonOperator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    match operator {
        Equal | NotEqual => operator,
        Less => Greater,
        LessOrEqual => GreaterOrEqual,
        Greater => Less,
        GreaterOrEqual => LessOrEqual,
    }
}

/// Splits predicates at each `AND`, keeping their order.
pub(super) fn conjuncts(predicates: Vec<Expr>) -> Vec<Expr> {
    let split = |predicate: Expr| match predicate.kind {
        ExprKind::Logical(LogicalOperator::And, operands) => conjuncts(operands),
        // `0 < length(p) < 6` is two bounds on a path.
        ExprKind::Let { variable, value, mut body } if value.measured().is_some() && !body.has_subquery() => {
            substitute(&mut body, variable, &value);
            conjuncts(vec![*body])
        }
        _ => vec![predicate],
    };
    predicates.into_iter().flat_map(split).collect()
}

/// Puts the value wherever an expression is the variable.
fn substitute(expr: &mut Expr, variable: Variable, value: &Expr) {
    if expr.as_variable() == Some(variable) {
        return expr.clone_from(value);
    }
    expr.parts_mut(&mut |part| {
        if let PartMut::Expr(operand) = part {
            substitute(operand, variable, value);
        }
    });
}
