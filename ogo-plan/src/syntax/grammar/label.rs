//! Labels, and the Rust paths that they name.

use super::error::mistake;
use super::{Parsed, Parser};
use crate::span::Span;
use crate::syntax::ast::{Generics, LabelExpr, LabelKind, PathSegment, TypePath};

/// Where a label stands, which decides what `<` can mean after it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Pattern,
    Expression,
}

impl Parser<'_> {
    /// `A|B&C`, `A|:B`
    pub(super) fn labels(&mut self, place: Place) -> Parsed<LabelExpr> {
        let siblings = self.enter()?;
        let start = self.here();
        let mut operands = vec![self.label_conjunction(place)?];
        while self.at_label_bar() {
            self.advance();
            if self.at(":::") || !self.at("::") {
                self.eat(":");
            }
            operands.push(self.label_conjunction(place)?);
        }
        let labels = self.join_labels(operands, LabelKind::Or, start);
        self.leave(siblings);
        labels
    }

    /// `A&B`, `A:B`
    fn label_conjunction(&mut self, place: Place) -> Parsed<LabelExpr> {
        let siblings = std::mem::take(&mut self.height);
        let start = self.here();
        let mut operands = vec![self.label_negation(place)?];
        while !self.at("&&") && (self.eat("&") || self.eat(":")) {
            operands.push(self.label_negation(place)?);
        }
        let labels = self.join_labels(operands, LabelKind::And, start);
        self.height = self.height.max(siblings);
        labels
    }

    fn join_labels(
        &mut self,
        mut operands: Vec<LabelExpr>,
        kind: fn(Vec<LabelExpr>) -> LabelKind,
        start: Span,
    ) -> Parsed<LabelExpr> {
        if operands.len() == 1 {
            return Ok(operands.remove(0));
        }
        Ok(LabelExpr { kind: kind(operands), span: self.level(start)? })
    }

    /// `!A`
    fn label_negation(&mut self, place: Place) -> Parsed<LabelExpr> {
        let start = self.here();
        if !self.eat("!") {
            return self.label(place);
        }
        let siblings = self.enter()?;
        let kind = LabelKind::Not(Box::new(self.label_negation(place)?));
        let span = self.level(start)?;
        self.leave(siblings);
        Ok(LabelExpr { kind, span })
    }

    /// `A`, `@2`, `%`, `(A|B)`
    fn label(&mut self, place: Place) -> Parsed<LabelExpr> {
        let start = self.here();
        let kind = if self.eat("(") {
            self.parentheses += 1;
            let inner = self.labels(Place::Pattern)?;
            self.parentheses -= 1;
            self.close(")", "group of labels")?;
            inner.kind
        } else if self.eat("%") {
            LabelKind::Wildcard
        } else if self.eat("@") {
            LabelKind::TypeOf(self.parameter(start)?)
        } else {
            LabelKind::Path(self.type_path(place)?)
        };
        Ok(LabelExpr { kind, span: self.since(start) })
    }

    /// The `:A:B` of `SET n:A:B`.
    pub(super) fn label_list(&mut self) -> Parsed<Vec<TypePath>> {
        let mut labels = Vec::new();
        while self.eat(":") {
            labels.push(self.type_path(Place::Pattern)?);
        }
        Ok(labels)
    }

    /// `Person`, `::krate::Expr<T>::Add`
    fn type_path(&mut self, place: Place) -> Parsed<TypePath> {
        let start = self.here();
        let global = self.eat("::");
        let mut segments = Vec::new();
        loop {
            segments.push(PathSegment { name: self.name("a label")?, generics: self.generics(place)? });
            // `A:::b::C` is two labels, of which the second is global.
            if self.at(":::") || !self.eat("::") {
                return Ok(TypePath { global, segments, span: self.since(start) });
            }
        }
    }

    /// `<K, 4>`, `::<K, 4>`
    fn generics(&mut self, place: Place) -> Parsed<Option<Generics>> {
        let turbofish = self.at("::") && self.is(2, "<") && self.eat("::");
        if !self.at("<") {
            return Ok(None);
        }
        let may_compare = place == Place::Expression && !turbofish;
        let closing = self.closing_angle(0).filter(|&closing| {
            // An operand after the `>` shows `n:A < b AND c > d` to be comparisons.
            let operand = self.is_operand(closing + 1) || self.is_any(closing + 1, &["-", "+", "[", "{"]);
            !(may_compare && (operand || self.is_any(0, &["<>", "<="]) || self.is(closing, ">=")))
        });
        let Some(closing) = closing else {
            return if may_compare { Ok(None) } else { Err(mistake(self.here(), "this `<` has no `>` to close it")) };
        };
        let (open, close) = (self.here(), self.token(closing).span);
        self.position += closing + 1;
        let text = Span::new(open.end, close.start).text(self.source).to_owned();
        Ok(Some(Generics { text, span: open.to(close) }))
    }
}
