//! Operators, by precedence climbing.

use super::error::mistake;
use super::label::Place;
use super::{Parsed, Parser};
use crate::span::Span;
use crate::syntax::ast::{Expr, ExprKind, UnaryOperator};
use crate::syntax::operator::{INFIX, Infix, Precedence};

impl Parser<'_> {
    /// `a + 1 < b OR c`
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.operand(Precedence::Lowest)
    }

    /// `WHERE a > 0`, `LIMIT 3`: the expression after `keyword`, if that comes next.
    pub(super) fn expression_after(&mut self, keyword: &str) -> Parsed<Option<Expr>> {
        if self.eat(keyword) { self.expression().map(Some) } else { Ok(None) }
    }

    /// An expression whose operators all bind tighter than `outer`.
    pub(super) fn operand(&mut self, outer: Precedence) -> Parsed<Expr> {
        let siblings = self.enter()?;
        let signed = self.at("+") || (self.at("-") && !self.is_number(1));
        // What follows the first operand has its own rule, to keep this frame small while the operand is parsed.
        let first = if signed || self.at("NOT") {
            self.prefixed(outer)
        } else {
            self.atom().and_then(|atom| self.postfixed(atom))
        }?;
        let expression = self.operations(first, outer);
        self.leave(siblings);
        expression
    }

    /// The `+ 1 < b` of `a + 1 < b`.
    fn operations(&mut self, mut left: Expr, outer: Precedence) -> Parsed<Expr> {
        while let Some(operator) = self.infix().filter(|operator| operator.precedence() > outer) {
            let start = left.span;
            let kind = self.operation(left, operator)?;
            left = self.branch(kind, start)?;
        }
        if self.at_foreign_operator() { Err(self.foreign_operator()) } else { Ok(left) }
    }

    /// An expression that holds others, and so is a level of the tree.
    pub(super) fn branch(&mut self, kind: ExprKind, start: Span) -> Parsed<Expr> {
        Ok(Expr { kind, span: self.level(start)? })
    }

    /// The operator that comes next.
    fn infix(&self) -> Option<Infix> {
        let &(_, operator) = INFIX.iter().find(|(text, _)| self.at(text))?;
        (!self.at_foreign_operator() && !self.at("+=") && (self.at(":::") || !self.at("::"))).then_some(operator)
    }

    /// Takes the next operator, and the operand on its right.
    fn right_operand(&mut self, operator: Infix) -> Parsed<Expr> {
        self.eat(operator.text());
        if operator.takes_with() {
            self.expect("WITH")?;
        }
        self.operand(operator.precedence())
    }

    /// The `+ b - c` of `a + b - c`: all the operators of one precedence.
    fn operation(&mut self, left: Expr, operator: Infix) -> Parsed<ExprKind> {
        Ok(match operator {
            Infix::Logical(logical) => {
                let mut operands = vec![left];
                while self.infix() == Some(operator) {
                    operands.push(self.right_operand(operator)?);
                }
                ExprKind::Logical { operator: logical, operands }
            }
            Infix::Comparison(_) => {
                let mut rest = Vec::new();
                while let Some(next @ Infix::Comparison(comparison)) = self.infix() {
                    rest.push((comparison, self.right_operand(next)?));
                }
                ExprKind::Comparison { first: Box::new(left), rest }
            }
            Infix::Arithmetic(_) => {
                let mut rest = Vec::new();
                while let Some(next @ Infix::Arithmetic(arithmetic)) = self.infix()
                    && next.precedence() == operator.precedence()
                {
                    rest.push((arithmetic, self.right_operand(next)?));
                }
                ExprKind::Arithmetic { first: Box::new(left), rest }
            }
            Infix::Predicate(predicate) => {
                let right = Box::new(self.right_operand(operator)?);
                ExprKind::Predicate { operator: predicate, left: Box::new(left), right }
            }
            Infix::Test => self.test(Box::new(left))?,
        })
    }

    /// `IS NOT NULL`, `IS Person`, `:Person`
    fn test(&mut self, operand: Box<Expr>) -> Parsed<ExprKind> {
        if !self.eat(":") && self.eat("IS") && self.is_any(0, &["NOT", "NULL"]) {
            let negated = self.eat("NOT");
            self.expect("NULL")?;
            return Ok(ExprKind::IsNull { operand, negated });
        }
        Ok(ExprKind::HasLabels { operand, labels: Box::new(self.labels(Place::Expression)?) })
    }

    /// `NOT a`, `-a`
    fn prefixed(&mut self, outer: Precedence) -> Parsed<Expr> {
        let (operator, precedence) = if self.at("NOT") {
            (UnaryOperator::Not, Precedence::Not)
        } else if self.at("-") {
            (UnaryOperator::Minus, Precedence::Sign)
        } else {
            (UnaryOperator::Plus, Precedence::Sign)
        };
        let start = self.advance();
        if precedence < outer {
            return Err(mistake(start, "`NOT` binds more loosely than the operator before it")
                .with_help("put it in parentheses: `(NOT …)`"));
        }
        let operand = Box::new(self.operand(precedence)?);
        self.branch(ExprKind::Unary { operator, operand }, start)
    }

    /// The `.children[0].height()` of `n.children[0].height()`.
    fn postfixed(&mut self, mut base: Expr) -> Parsed<Expr> {
        loop {
            let start = base.span;
            let kind = if self.eat(".") {
                self.member(base)?
            } else if self.eat("[") {
                self.subscript(Box::new(base))?
            } else {
                return Ok(base);
            };
            base = self.branch(kind, start)?;
        }
    }

    /// After `.`: `name`, `height()`
    fn member(&mut self, base: Expr) -> Parsed<ExprKind> {
        let name = self.name("a property name")?;
        if self.at("(") { self.call(Some(base), name) } else { Ok(ExprKind::Property { base: Box::new(base), name }) }
    }

    /// After `[`: `0]`, `1..3]`
    fn subscript(&mut self, base: Box<Expr>) -> Parsed<ExprKind> {
        let from = if self.at("..") { None } else { Some(Box::new(self.expression()?)) };
        let kind = match (self.eat(".."), from) {
            (false, Some(index)) => ExprKind::Index { base, index },
            (_, from) => {
                let to = if self.at("]") { None } else { Some(Box::new(self.expression()?)) };
                ExprKind::Slice { base, from, to }
            }
        };
        self.close("]", "index")?;
        Ok(kind)
    }
}
