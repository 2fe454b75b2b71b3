//! The expressions that operators apply to.

use super::{Parsed, Parser};
use crate::syntax::ast::{
    Call, Case, CaseBranch, Expr, ExprKind, ListComprehension, Literal, MapEntry, MapProjectionItem, Name,
    PatternComprehension, Quantified, Quantifier, Reduce, SubqueryKind,
};
use crate::syntax::lexer::TokenKind;
use crate::syntax::{keyword, literal};

const QUANTIFIERS: &[(&str, Quantifier)] =
    &[("all", Quantifier::All), ("any", Quantifier::Any), ("none", Quantifier::None), ("single", Quantifier::Single)];

const SUBQUERIES: &[(&str, SubqueryKind)] =
    &[("EXISTS", SubqueryKind::Exists), ("COUNT", SubqueryKind::Count), ("COLLECT", SubqueryKind::Collect)];

impl Parser<'_> {
    /// `1`, `$limit`, `n`, `(a + b)`, `[1, 2]`, `size(xs)`
    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        let start = self.here();
        if self.at("(") && !self.is_pattern(0) {
            return self.parenthesized();
        }
        if let Some(kind) = self.leaf()? {
            return Ok(Expr { kind, span: self.since(start) });
        }
        let creating = std::mem::take(&mut self.creating);
        let kind = self.compound()?;
        self.creating = creating;
        self.branch(kind, start)
    }

    /// `1`, `$limit`, `n`
    fn leaf(&mut self) -> Parsed<Option<ExprKind>> {
        let start = self.here();
        Ok(Some(if let Some(literal) = self.literal()? {
            ExprKind::Literal(literal)
        } else if self.eat("$") {
            ExprKind::Parameter(self.parameter(start)?)
        } else if !self.is_name(0) || self.at("CASE") || self.is_any(1, &["(", "{"]) {
            return Ok(None);
        } else if self.at_misplaced_keyword() {
            return Err(self.expected("an expression"));
        } else {
            ExprKind::Variable(self.name("an expression")?)
        }))
    }

    /// Whether a token is a number. `nan` is one unless a variable has been given that name.
    pub(super) fn is_number(&self, ahead: usize) -> bool {
        self.token(ahead).kind == TokenKind::Number
            || (self.is_any(ahead, keyword::FLOATS)
                && !self.is(ahead + 1, "(")
                && !self.shadowed_floats.contains(&self.text(ahead)))
    }

    /// `-1.5`, `'text'`, `null`
    fn literal(&mut self) -> Parsed<Option<Literal>> {
        let start = self.here();
        let negative = self.is_number(1) && self.eat("-");
        let literal = match self.token(0).kind {
            TokenKind::Number => literal::number(self.text(0), negative, start.to(self.here()))?,
            TokenKind::String => Literal::String(literal::unquote(self.source, start)?),
            _ if self.at("NULL") => Literal::Null,
            _ if self.at("TRUE") || self.at("FALSE") => Literal::Boolean(self.at("TRUE")),
            _ if !self.is_number(0) => return Ok(None),
            _ if self.at("NAN") => Literal::Float(f64::NAN),
            _ => Literal::Float(if negative { f64::NEG_INFINITY } else { f64::INFINITY }),
        };
        self.advance();
        Ok(Some(literal))
    }

    /// `(a + b)`
    fn parenthesized(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        self.parentheses += 1;
        let inner = self.expression()?;
        self.parentheses -= 1;
        self.close(")", "parenthesis")?;
        Ok(Expr { span: self.since(start), ..inner })
    }

    /// Any atom that has parts.
    fn compound(&mut self) -> Parsed<ExprKind> {
        if self.at("(") {
            Ok(ExprKind::Pattern(Box::new(self.simple_path()?)))
        } else if self.at("[") {
            self.bracketed()
        } else if self.at("{") {
            self.map().map(ExprKind::Map)
        } else if self.eat("CASE") {
            self.case()
        } else if !self.is_name(0) {
            Err(self.expected("an expression"))
        } else if self.is(1, "(") {
            self.function()
        } else {
            self.braced()
        }
    }

    /// `[1, 2]`, or a comprehension.
    fn bracketed(&mut self) -> Parsed<ExprKind> {
        self.advance();
        if self.at_list_comprehension() {
            self.list_comprehension()
        } else if self.at_pattern_comprehension() {
            self.pattern_comprehension()
        } else {
            self.until("]", "list", Self::expression).map(ExprKind::List)
        }
    }

    /// An expression that the `|` of a comprehension may follow.
    fn expression_before_bar(&mut self) -> Parsed<Expr> {
        let bracket = self.token(0).parent;
        let outer = std::mem::replace(&mut self.awaiting_bar, bracket);
        let expression = self.expression();
        self.awaiting_bar = outer;
        expression
    }

    /// `x IN xs`
    pub(super) fn iteration(&mut self) -> Parsed<(Name, Expr)> {
        let variable = self.variable()?;
        self.expect("IN")?;
        Ok((variable, self.expression_before_bar()?))
    }

    /// The `WHERE x > 0` of a comprehension.
    fn filter(&mut self) -> Parsed<Option<Expr>> {
        if self.eat("WHERE") { self.expression_before_bar().map(Some) } else { Ok(None) }
    }

    /// After `[`: `x IN xs WHERE x > 0 | x * 2]`
    fn list_comprehension(&mut self) -> Parsed<ExprKind> {
        let (variable, list) = self.iteration()?;
        let (predicate, projection) = (self.filter()?, self.expression_after("|")?);
        self.close("]", "list comprehension")?;
        Ok(ExprKind::ListComprehension(Box::new(ListComprehension { variable, list, predicate, projection })))
    }

    /// After `[`: `p = (a)-->(b) WHERE b.x > 0 | p]`
    fn pattern_comprehension(&mut self) -> Parsed<ExprKind> {
        let (pattern, predicate) = (self.simple_path()?, self.filter()?);
        self.expect("|")?;
        let projection = self.expression()?;
        self.close("]", "pattern comprehension")?;
        Ok(ExprKind::PatternComprehension(Box::new(PatternComprehension { pattern, predicate, projection })))
    }

    /// `{a: 1, b: 2}`
    pub(super) fn map(&mut self) -> Parsed<Vec<MapEntry>> {
        self.advance();
        self.until("}", "map", Self::map_entry)
    }

    /// `a: 1`
    fn map_entry(&mut self) -> Parsed<MapEntry> {
        if self.token(0).kind == TokenKind::String {
            return Err(self.expected("a key").with_help("write the key without quotes, or in backticks"));
        }
        let key = self.name("a key")?;
        self.expect(":")?;
        Ok(MapEntry { key, value: self.expression()? })
    }

    /// `EXISTS { (a)-->() }`, `n {.name}`
    fn braced(&mut self) -> Parsed<ExprKind> {
        if let Some(&(_, kind)) = SUBQUERIES.iter().find(|(word, _)| self.at(word))
            && !self.is(2, ".")
        {
            self.advance();
            return Ok(ExprKind::Subquery { kind, query: self.subquery_or_pattern()? });
        }
        let variable = self.name("a variable")?;
        self.advance();
        Ok(ExprKind::MapProjection { variable, items: self.until("}", "map projection", Self::map_projection_item)? })
    }

    /// `.name`, `.*`, `age: 1`, `other`
    fn map_projection_item(&mut self) -> Parsed<MapProjectionItem> {
        if self.eat(".") {
            if self.eat("*") {
                return Ok(MapProjectionItem::AllProperties);
            }
            self.name("a property name or `*`").map(MapProjectionItem::Property)
        } else if self.is(1, ":") {
            self.map_entry().map(MapProjectionItem::Entry)
        } else {
            self.name("`.property`, `key: value` or a variable").map(MapProjectionItem::Variable)
        }
    }

    /// After `CASE`: `x WHEN 1, 2 THEN 'few' ELSE 'many' END`
    fn case(&mut self) -> Parsed<ExprKind> {
        let operand = if self.at("WHEN") { None } else { Some(self.expression()?) };
        let mut branches = Vec::new();
        while branches.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            let when = if operand.is_some() { self.separated(Self::expression)? } else { vec![self.expression()?] };
            self.expect("THEN")?;
            branches.push(CaseBranch { when, then: self.expression()? });
        }
        let otherwise = self.expression_after("ELSE")?;
        self.close("END", "`CASE`")?;
        Ok(ExprKind::Case(Box::new(Case { operand, branches, otherwise })))
    }

    /// `size(xs)`, `count(*)`, and the forms that only look like calls.
    fn function(&mut self) -> Parsed<ExprKind> {
        if self.at("count") && self.is(2, "*") {
            self.position += 3;
            self.close(")", "call")?;
            Ok(ExprKind::CountStar)
        } else if self.at_shortest_path() {
            Ok(ExprKind::ShortestPath(Box::new(self.path()?)))
        } else if self.at("reduce") {
            self.reduce()
        } else if let Some(&(_, quantifier)) = QUANTIFIERS.iter().find(|(word, _)| self.at(word)) {
            self.quantified(quantifier)
        } else {
            let name = self.name("a function")?;
            self.call(None, name)
        }
    }

    /// The `(DISTINCT a, b)` of a call.
    pub(super) fn call(&mut self, receiver: Option<Expr>, name: Name) -> Parsed<ExprKind> {
        self.advance();
        let distinct = self.distinct();
        let arguments = self.until(")", "call", Self::expression)?;
        Ok(ExprKind::Call(Box::new(Call { receiver, name, distinct, arguments })))
    }

    /// `DISTINCT`, `ALL`, or neither.
    pub(super) fn distinct(&mut self) -> bool {
        if self.at_all_rows() {
            self.advance();
            return false;
        }
        !self.is_any(1, &[".", ",", ")"]) && self.eat("DISTINCT")
    }

    /// `all(x IN xs WHERE x > 0)`
    fn quantified(&mut self, quantifier: Quantifier) -> Parsed<ExprKind> {
        self.position += 2;
        let (variable, list) = self.iteration()?;
        self.expect("WHERE")?;
        let predicate = self.expression()?;
        self.close(")", "call")?;
        Ok(ExprKind::Quantified(Box::new(Quantified { quantifier, variable, list, predicate })))
    }

    /// `reduce(sum = 0, x IN xs | sum + x)`
    fn reduce(&mut self) -> Parsed<ExprKind> {
        self.position += 2;
        let accumulator = self.variable()?;
        self.expect("=")?;
        let initial = self.expression()?;
        self.expect(",")?;
        let (variable, list) = self.iteration()?;
        self.expect("|")?;
        let step = self.expression()?;
        self.close(")", "call")?;
        Ok(ExprKind::Reduce(Box::new(Reduce { accumulator, initial, variable, list, step })))
    }
}
