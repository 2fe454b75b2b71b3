//! Expressions.

use ogo_plan::plan::{
    ArithmeticOperator, ComparisonOperator, Expr, ExprKind, Literal, Name, PredicateOperator, UnaryOperator,
    VariableKind,
};
use ogo_plan::span::Span;
use proc_macro2::{Ident, TokenStream};

use super::Emitter;
use super::checks::{Wording, literally};
use crate::names::name_hash;

/// Longer runs of operands go into closures of this many, since rustc is slow on huge functions.
pub const CHUNK: usize = 32;

impl Emitter<'_> {
    /// A Rust expression of type `Term`.
    pub fn expression(&mut self, expr: &Expr) -> TokenStream {
        if let Some(code) = self.invocation.dynamic.and_then(|_| self.dynamic_expression(expr)) {
            return code;
        }
        if let Some(code) = self.late_expression(expr) {
            return code;
        }
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Variable(variable) => self.read(*variable),
            ExprKind::Argument(argument) => self.argument(*argument),
            ExprKind::List(items) => self.list(items),
            ExprKind::Map { source, entries } => self.map(*source, entries),
            ExprKind::Logical(operator, operands) => self.logical(*operator, &operands.iter().collect::<Vec<_>>()),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand),
            ExprKind::Compare(operator, left, right) => self.tested(|emitter| emitter.compare(*operator, left, right)),
            ExprKind::Arithmetic(first, rest) => self.arithmetic(first, rest),
            ExprKind::Predicate(operator, left, right) => {
                self.tested(|emitter| emitter.predicate(*operator, left, right))
            }
            ExprKind::IsNull(operand) => {
                let operand = self.tested(|emitter| emitter.expression(operand));
                emit!(self => __ogo::term::is_null(#operand))
            }
            ExprKind::HasLabel(operand, label) => self.has_label(operand, label),
            ExprKind::Property(base, name) => self.property(base, name),
            ExprKind::Index(base, index) => self.index(base, index),
            ExprKind::Slice { base, from, to } => self.slice(base, from.as_deref(), to.as_deref()),
            ExprKind::Function(function, arguments) => self.function(*function, arguments, expr.span),
            ExprKind::Coalesce(operands) => self.coalesce(operands),
            ExprKind::Method { receiver, name, arguments } => self.method(receiver, name, arguments),
            ExprKind::Case { branches, otherwise } => self.case(branches, otherwise),
            ExprKind::Let { variable, value, body } => {
                let (variable, value, body) = (self.variable(*variable), self.expression(value), self.expression(body));
                emit!(self => ({ let #variable = #value; #body }))
            }
            ExprKind::Comprehension { over, predicate, projection } => {
                self.comprehension(over, predicate.as_deref(), projection)
            }
            ExprKind::Quantified(quantifier, over, predicate) => self.quantified(*quantifier, over, predicate),
            ExprKind::Reduce { accumulator, initial, over, step } => self.reduce(*accumulator, initial, over, step),
            ExprKind::Path { start, segments } => self.path(*start, segments),
            ExprKind::Exists(steps) => self.exists(steps),
            ExprKind::Count(steps) => self.count(steps),
            ExprKind::Collect(steps, value) => self.collect(steps, value),
            ExprKind::Once(value) => {
                let (state, value) = (self.state(&emit!(self => rows::Once<_>)), self.expression(value));
                emit!(self => __ogo::Clone::clone(#state.get(|| __ogo::Ok(#value))?))
            }
        }
    }

    /// A `Term<bool>`.
    pub fn truth(&mut self, predicate: &Expr) -> TokenStream {
        let is_boolean = match &predicate.kind {
            ExprKind::Logical(..) | ExprKind::Compare(..) | ExprKind::Predicate(..) | ExprKind::IsNull(_) => true,
            ExprKind::HasLabel(..) | ExprKind::Quantified(..) | ExprKind::Exists(_) => true,
            kind => matches!(kind, ExprKind::Unary(UnaryOperator::Not, _)),
        };
        self.tested(|emitter| {
            if is_boolean {
                return emitter.expression(predicate);
            }
            let value = emitter.operand_like(predicate, "BOOLEAN", "a condition must be true or false, not `{A}`");
            emit!(emitter => __ogo::term::truth(__cx, #value)?)
        })
    }

    /// A Rust `bool`: whether the predicate is true.
    pub(super) fn test(&mut self, predicate: &Expr) -> TokenStream {
        let truth = self.truth(predicate);
        emit!(self => #truth.holds())
    }

    /// A `Val`.
    pub fn dynamic(&mut self, expr: &Expr) -> TokenStream {
        let term = self.expression(expr);
        emit!(self => #term.into_val(__cx)?)
    }

    /// An expression that fails the build unless it can equal a value of the class `like`, a constant in `term`.
    pub(super) fn operand_like(&mut self, operand: &Expr, like: &str, wording: impl Into<Wording>) -> TokenStream {
        let (term, like) = (self.expression(operand), Ident::new(like, self.span));
        if is_constant(operand) {
            return term;
        }
        let check = self.require(&emit!(self => __operand.kind().equates(__ogo::term::#like)), operand.span, wording);
        emit!(self => ({ let __operand = #term; #check __operand }))
    }

    pub(super) fn literal(&self, literal: &Literal) -> TokenStream {
        match (literal, self.rust_literal(literal)) {
            (Literal::String(_), Some(text)) => {
                emit!(self => __ogo::term::Term::sure(__ogo::value::Text::constant(#text)))
            }
            (_, Some(value)) => emit!(self => __ogo::term::Term::sure(#value)),
            (_, None) => emit!(self => __ogo::term::Term::<__ogo::term::Nothing, _>::NULL),
        }
    }

    pub(super) fn rust_literal(&self, literal: &Literal) -> Option<TokenStream> {
        Some(match *literal {
            Literal::Null => return None,
            Literal::Boolean(truth) => emit!(self => #truth),
            Literal::Integer(integer) => emit!(self => #integer),
            Literal::Float(float) if float.is_finite() => emit!(self => #float),
            Literal::Float(float) => {
                let bits = float.to_bits();
                emit!(self => ::core::primitive::f64::from_bits(#bits))
            }
            Literal::String(ref text) => emit!(self => #text),
        })
    }

    fn property(&mut self, base: &Expr, name: &Name) -> TokenStream {
        let term = self.expression(base);
        self.property_of(&term, base, name)
    }

    /// A property of `term`, which is the code for `base`.
    pub(super) fn property_of(&mut self, term: &TokenStream, base: &Expr, name: &Name) -> TokenStream {
        let (locate, load) = (self.locate(term, base, name), self.load(&emit!(self => __found)));
        emit!(self => ({ #locate #load }))
    }

    /// Whether this is a typed query that has not written yet.
    pub(super) fn reads_typed_fields(&self) -> bool {
        self.invocation.dynamic.is_none() && !self.is_after_write()
    }

    /// `size(base.name)`, where it [reads typed fields](Self::reads_typed_fields).
    pub(super) fn size_of_property(&mut self, base: &Expr, name: &Name) -> TokenStream {
        let term = self.expression(base);
        let (locate, load) = (self.locate(&term, base, name), self.load(&emit!(self => __found)));
        emit!(self => ({
            #locate
            match (&&&__ogo::probe::Probe(&__found)).count_nodes()? {
                __ogo::Some(__count) => __count,
                __ogo::None => __ogo::term::functions::size(__cx, #load)?,
            }
        }))
    }

    /// Statements that bind `__found` to a property.
    fn locate(&mut self, term: &TokenStream, base: &Expr, name: &Name) -> TokenStream {
        let (text, hash) = (&name.text, name_hash(&name.text));
        let kind = self.kind_of(base);
        let noun = if kind == VariableKind::Relationship { "property" } else { "field" };
        let check =
            self.require(&emit!(self => __verdict), name.span, format!("`{{A}}` has no {noun} `{}`", literally(text)));
        // Only what a pattern has matched is known to be in the graph.
        let expect = match kind {
            VariableKind::Node => Some(emit!(self => expect_field)),
            VariableKind::Relationship => Some(emit!(self => expect_property)),
            VariableKind::Path | VariableKind::Value => None,
        };
        let is_first = !matches!(base.kind, ExprKind::Variable(variable) if !self.is_first_read(variable, text));
        let expect = expect.filter(|_| is_first && self.has_graph()).map(|expect| {
            let complaint = self.unknown_name(name);
            emit!(self => __graph.#expect::<#complaint, #hash, _>(__open);)
        });
        emit!(self =>
            let (__verdict, __open, __found) = (&&&&&__ogo::probe::property::<#hash, _, _>(__cx, #term, #text)).locate()?;
            #check
            #expect
        )
    }

    /// What the text of an expression tells of its value.
    fn kind_of(&self, value: &Expr) -> VariableKind {
        let item_of = |list: &Expr| match &list.kind {
            ExprKind::Function(function, _) if function.name() == "nodes" => VariableKind::Node,
            ExprKind::Function(function, _) if function.name() == "relationships" => VariableKind::Relationship,
            _ => VariableKind::Value,
        };
        match &value.kind {
            ExprKind::Variable(variable) => self.plan.variables[variable.0].kind,
            ExprKind::Index(list, _) => item_of(list),
            ExprKind::Function(function, arguments) => match (function.name(), &arguments[..]) {
                ("startNode" | "endNode", _) => VariableKind::Node,
                ("head" | "last", [list]) => item_of(list),
                _ => VariableKind::Value,
            },
            _ => VariableKind::Value,
        }
    }

    /// A property that is subscripted, likewise.
    pub(super) fn subscripted_property(&mut self, base: &Expr, name: &Name) -> TokenStream {
        let term = self.expression(base);
        let (locate, load) = (self.locate(&term, base, name), self.load(&emit!(self => __found)));
        let message = format!("a position in the list of the nodes in `{}` is not their position in Rust", name.text);
        let help = format!("follow `-[:{0} {{index: 0}}]->`, or in a map `-[:{0} {{key: 0}}]->`", name.text);
        let complaint = self.complaint(name.span, message, &help);
        emit!(self => ({ #locate (&&&__ogo::probe::Probe(&__found)).expect_positions::<#complaint>(); #load }))
    }

    fn unary(&mut self, operator: UnaryOperator, operand: &Expr) -> TokenStream {
        let function = match operator {
            UnaryOperator::Not => {
                let operand = self.truth(operand);
                return emit!(self => __ogo::term::not(#operand));
            }
            UnaryOperator::Minus => emit!(self => negate),
            UnaryOperator::Plus => emit!(self => plus),
        };
        let operand = self.operand_like(operand, "NUMBER", "only a number has a sign, not `{A}`");
        emit!(self => __ogo::term::#function(__cx, #operand)?)
    }

    /// Applies an operator to `__left` and `right`, after checking that their classes allow it.
    fn binary(&mut self, operation: &Operation, right: &TokenStream, checked: Option<Span>) -> TokenStream {
        let [function, rule] = [operation.function, operation.rule].map(|name| Ident::new(name, self.span));
        let check = checked
            .map(|span| self.require(&emit!(self => __left.kind().#rule(__right.kind())), span, operation.message));
        emit!(self => ({ let __right = #right; #check __ogo::term::#function(__cx, __left, __right)? }))
    }

    fn compare(&mut self, operator: ComparisonOperator, left: &Expr, right: &Expr) -> TokenStream {
        // Between constants, Cypher's own answer is what the author asked for.
        let checked = (!is_constant(left) || !is_constant(right)).then(|| left.span.to(right.span));
        let (left, right) = (self.compared(left), self.compared(right));
        let result = self.comparison(operator, &right, checked);
        emit!(self => ({ let __left = #left; #result }))
    }

    /// An operand of a comparison, which for a property of an open node has a cheaper type.
    fn compared(&mut self, operand: &Expr) -> TokenStream {
        let term = self.expression(operand);
        let is_field =
            matches!(&operand.kind, ExprKind::Property(base, _) if matches!(base.kind, ExprKind::Variable(_)));
        if is_field && self.invocation.dynamic.is_none() && !self.is_after_write() {
            emit!(self => ({ use __ogo::probe::LocateCompared as _; #term }))
        } else {
            term
        }
    }

    /// Compares `__left` with `right`.
    pub(super) fn comparison(
        &mut self,
        operator: ComparisonOperator,
        right: &TokenStream,
        checked: Option<Span>,
    ) -> TokenStream {
        let equality = |function| Operation { function, rule: "equates", message: "`{A}` can never equal `{B}`" };
        let order = |function| Operation { function, rule: "orders", message: "`{A}` and `{B}` have no order" };
        let operation = match operator {
            ComparisonOperator::Equal => equality("equal"),
            ComparisonOperator::NotEqual => equality("not_equal"),
            ComparisonOperator::Less => order("less"),
            ComparisonOperator::LessOrEqual => order("less_or_equal"),
            ComparisonOperator::Greater => order("greater"),
            ComparisonOperator::GreaterOrEqual => order("greater_or_equal"),
        };
        self.binary(&operation, right, checked)
    }

    fn arithmetic(&mut self, first: &Expr, rest: &[(ArithmeticOperator, Expr)]) -> TokenStream {
        let sum = |function| Operation { function, rule: "adds", message: "cannot add `{A}` and `{B}`" };
        let other = |function| Operation {
            function,
            rule: "computes",
            message: "arithmetic needs numbers, not `{A}` and `{B}`",
        };
        let mut steps = Vec::new();
        for (operator, right) in rest {
            let operation = match operator {
                ArithmeticOperator::Add => sum("add"),
                ArithmeticOperator::Concatenate => sum("concatenate"),
                ArithmeticOperator::Subtract => other("subtract"),
                ArithmeticOperator::Multiply => other("multiply"),
                ArithmeticOperator::Divide => other("divide"),
                ArithmeticOperator::Remainder => other("remainder"),
                ArithmeticOperator::Power => other("power"),
            };
            let operand = self.expression(right);
            steps.push(self.binary(&operation, &operand, Some(first.span.to(right.span))));
        }
        if steps.len() > CHUNK {
            let chunk = |steps: &[TokenStream]| emit!(self => __ogo::rows::run(|| { #(let __left = #steps;)* __ogo::Ok(__left) })?);
            steps = steps.chunks(CHUNK).map(chunk).collect();
        }
        let first = self.expression(first);
        emit!(self => ({ let __left = #first; #(let __left = #steps;)* __left }))
    }

    fn predicate(&mut self, operator: PredicateOperator, left: &Expr, right: &Expr) -> TokenStream {
        let function = match operator {
            PredicateOperator::In => return self.is_in(left, right),
            PredicateOperator::StartsWith => emit!(self => starts_with),
            PredicateOperator::EndsWith => emit!(self => ends_with),
            PredicateOperator::Contains => emit!(self => contains),
            PredicateOperator::Matches => return self.matches(left, right),
        };
        let [left, right] =
            [left, right].map(|operand| self.operand_like(operand, "TEXT", "this operator takes text, not `{A}`"));
        emit!(self => __ogo::term::#function(__cx, #left, #right)?)
    }

    /// The term in an `Either` of two terms.
    pub(super) fn merge(&self, either: &TokenStream) -> TokenStream {
        emit!(self => (&&&&&&__ogo::probe::Probe((__cx, #either))).merge()?)
    }

    fn coalesce(&mut self, operands: &[Expr]) -> TokenStream {
        if let [only] = operands {
            return self.expression(only);
        }
        let (first, rest) = operands.split_at(operands.len() / 2);
        let (first, rest) = (self.coalesce(first), self.coalesce(rest));
        self.merge(&emit!(self => __ogo::term::coalesce(#first, || __ogo::Ok(#rest))?))
    }

    fn case(&mut self, branches: &[(Expr, Expr)], otherwise: &Expr) -> TokenStream {
        let (chosen, otherwise) = (self.first_branch(branches), self.expression(otherwise));
        self.merge(&emit!(self => match #chosen {
            __ogo::Some(__value) => __ogo::term::Either::Left(__value),
            __ogo::None => __ogo::term::Either::Right(#otherwise),
        }))
    }

    /// An `Option` of the value of the first branch whose condition holds. Halving keeps the code shallow.
    fn first_branch(&mut self, branches: &[(Expr, Expr)]) -> TokenStream {
        if let [(condition, value)] = branches {
            let (test, value) = (self.test(condition), self.expression(value));
            return emit!(self => (if #test { __ogo::Some(#value) } else { __ogo::None }));
        }
        let (first, rest) = branches.split_at(branches.len() / 2);
        let (first, rest, merged) =
            (self.first_branch(first), self.first_branch(rest), self.merge(&emit!(self => __either)));
        emit!(self => __ogo::rows::run(|| {
            let __either = match #first {
                __ogo::Some(__value) => __ogo::term::Either::Left(__value),
                __ogo::None => match #rest {
                    __ogo::Some(__value) => __ogo::term::Either::Right(__value),
                    __ogo::None => return __ogo::Ok(__ogo::None),
                },
            };
            __ogo::Ok(__ogo::Some(#merged))
        })?)
    }
}

/// A binary operator: its function in `term`, and the method of `Kind` and the message that check its operands.
struct Operation {
    function: &'static str,
    rule: &'static str,
    message: &'static str,
}

/// Whether an expression is written out in full, so that no Rust type has a say in it.
pub fn is_constant(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) => true,
        ExprKind::List(items) => items.iter().all(is_constant),
        ExprKind::Map { source: None, entries } => entries.iter().all(|(_, value)| is_constant(value)),
        _ => false,
    }
}
