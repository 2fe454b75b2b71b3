//! Paths, nodes and relationships.

use super::error::mistake;
use super::label::Place;
use super::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::syntax::ast::{
    Direction, Expr, ExprKind, LabelExpr, Literal, Name, NodePattern, PathElement, PathGroup, PathPattern, Properties,
    PropertiesKind, RelationshipPattern, Repetition, Selector, SelectorKind,
};
use crate::syntax::lexer::TokenKind;
use crate::syntax::literal;

impl Parser<'_> {
    /// `p = ANY SHORTEST (a)-[*]->(b)`, `shortestPath((a)-[*]->(b))`
    pub(super) fn path(&mut self) -> Parsed<PathPattern> {
        let start = self.here();
        let variable = self.path_variable()?;
        let wrapped = self.at_shortest_path();
        let selector = self.selector()?;
        if wrapped {
            self.advance();
        }
        let elements = self.elements()?;
        if wrapped {
            self.close(")", "shortest path")?;
        }
        Ok(PathPattern { variable, selector, elements, span: self.since(start) })
    }

    /// `p = (a)-->(b)` in an expression, where a `-` or `<` after it may be an operator.
    pub(super) fn simple_path(&mut self) -> Parsed<PathPattern> {
        let start = self.here();
        let variable = self.path_variable()?;
        let mut elements = vec![self.node()?];
        while self.after_relationship(0).is_some() {
            elements.push(self.relationship()?);
            elements.push(self.node()?);
        }
        Ok(PathPattern { variable, selector: None, elements, span: self.since(start) })
    }

    /// `p =`
    fn path_variable(&mut self) -> Parsed<Option<Name>> {
        if !self.is_name(0) || !self.is(1, "=") {
            return Ok(None);
        }
        let variable = self.variable()?;
        self.advance();
        Ok(Some(variable))
    }

    pub(super) fn at_shortest_path(&self) -> bool {
        self.is_any(0, &["shortestPath", "allShortestPaths"]) && self.is(1, "(")
    }

    /// `ANY SHORTEST`, `SHORTEST 2 PATHS`, `shortestPath`
    fn selector(&mut self) -> Parsed<Option<Selector>> {
        let start = self.here();
        if self.at_shortest_path() {
            let kind =
                if self.at("shortestPath") { SelectorKind::ShortestPath } else { SelectorKind::AllShortestPaths };
            return Ok(Some(Selector { kind, span: self.advance() }));
        }
        let kind = if self.eat("ALL") {
            if self.eat("SHORTEST") { SelectorKind::AllShortest } else { SelectorKind::All }
        } else if self.eat("ANY") {
            if self.eat("SHORTEST") { SelectorKind::AnyShortest } else { SelectorKind::Any(self.path_count()?) }
        } else if self.eat("SHORTEST") {
            SelectorKind::ShortestGroups(self.path_count()?)
        } else {
            return Ok(None);
        };
        let _ = self.eat("PATH") || self.eat("PATHS");
        let kind = match kind {
            SelectorKind::ShortestGroups(count) if !self.eat("GROUP") && !self.eat("GROUPS") => {
                SelectorKind::Shortest(count.ok_or_else(|| self.expected("a number of paths, or `GROUP`"))?)
            }
            kind => kind,
        };
        Ok(Some(Selector { kind, span: self.since(start) }))
    }

    /// The `3` or `$count` of a selector.
    fn path_count(&mut self) -> Parsed<Option<Box<Expr>>> {
        let start = self.here();
        let kind = if self.eat("$") {
            ExprKind::Parameter(self.parameter(start)?)
        } else if let Some(count) = self.count()? {
            ExprKind::Literal(Literal::Integer(count.cast_signed()))
        } else {
            return Ok(None);
        };
        Ok(Some(Box::new(Expr { kind, span: self.since(start) })))
    }

    /// `(a)-->(b) ((c)-->(d))+ (e)`
    fn elements(&mut self) -> Parsed<Vec<PathElement>> {
        let mut elements = Vec::new();
        loop {
            let group = self.at("(") && (self.is(1, "(") || (self.is_name(1) && self.is_any(2, &["=", "("])));
            let group = group && !self.is_any(1, &["WHERE", "IS"]);
            if !group && matches!(elements.last(), Some(PathElement::Node(_))) {
                return Err(self
                    .expected("a relationship or `,` between two nodes")
                    .with_help("write `(a)-->(b)` to join them, or `(a), (b)` to match them separately"));
            }
            elements.push(if group { self.group()? } else { self.node()? });
            if self.is_any(0, &["-", "<"]) {
                elements.push(self.quantified_relationship()?);
            } else if !self.at("(") {
                return Ok(elements);
            }
        }
    }

    /// `((a)-->(b) WHERE a.x < b.x){1,3}`
    fn group(&mut self) -> Parsed<PathElement> {
        let siblings = self.enter()?;
        let start = self.advance();
        let (path, predicate) = (self.path()?, self.element_predicate()?);
        self.close(")", "path")?;
        let group = PathGroup { path, predicate, quantifier: self.quantifier()?, span: self.level(start)? };
        self.leave(siblings);
        Ok(PathElement::Group(group))
    }

    /// `(n:Label {key: 1} WHERE n.x > 0)`
    fn node(&mut self) -> Parsed<PathElement> {
        let start = self.here();
        if !self.eat("(") {
            return Err(self.expected("`(` to start a node").with_help("a node is written `(n)`, `(n:Label)` or `()`"));
        }
        let (variable, labels) = (self.element_variable()?, self.element_labels()?);
        let (properties, predicate) = self.conditions()?;
        self.close(")", "node")?;
        Ok(PathElement::Node(NodePattern { variable, labels, properties, predicate, span: self.since(start) }))
    }

    /// `-[:next]->{1,3}`
    fn quantified_relationship(&mut self) -> Parsed<PathElement> {
        let mut element = self.relationship()?;
        if let PathElement::Relationship(relationship) = &mut element
            && let Some(quantifier) = self.quantifier()?
        {
            if relationship.length.is_some() {
                let message = "this relationship already has a length in its brackets";
                return Err(Diagnostic::new(ErrorKind::InvalidRelationshipPattern, quantifier.span, message));
            }
            relationship.span = relationship.span.to(quantifier.span);
            relationship.quantifier = Some(quantifier);
        }
        Ok(element)
    }

    /// `<--`, `-[r:left|right*1..3 {index: 0}]->`
    fn relationship(&mut self) -> Parsed<PathElement> {
        let start = self.here();
        let incoming = self.eat("<");
        self.dash()?;
        let (mut variable, mut types, mut length, mut properties, mut predicate) = (None, None, None, None, None);
        if self.eat("[") {
            (variable, types, length) = (self.element_variable()?, self.element_labels()?, self.length()?);
            (properties, predicate) = self.conditions()?;
            self.close("]", "relationship")?;
        }
        if let Some(Properties { kind: PropertiesKind::Object(_) | PropertiesKind::EachObject(_), span }) = properties {
            let message = "an argument can stand for a node, but not for a relationship";
            return Err(Diagnostic::new(ErrorKind::InvalidParameterUse, span, message));
        }
        self.dash()?;
        let direction = match (incoming, self.eat(">")) {
            (false, true) => Direction::Outgoing,
            (true, false) => Direction::Incoming,
            _ => Direction::Either,
        };
        let (quantifier, span) = (None, self.since(start));
        let pattern =
            RelationshipPattern { direction, variable, types, length, properties, predicate, quantifier, span };
        Ok(PathElement::Relationship(pattern))
    }

    fn dash(&mut self) -> Parsed<()> {
        if self.eat("-") { Ok(()) } else { Err(self.broken_arrow()) }
    }

    /// The `n` of `(n IS Label)`, which `(IS Label)` lacks.
    fn element_variable(&mut self) -> Parsed<Option<Name>> {
        let keyword = self.is_any(0, &["IS", "WHERE"]) && !self.is_any(1, &[")", "]", ":"]);
        if self.is_name(0) && !keyword { self.variable().map(Some) } else { Ok(None) }
    }

    /// `:A|B`, `IS A`
    fn element_labels(&mut self) -> Parsed<Option<LabelExpr>> {
        if self.eat(":") || self.eat("IS") { self.labels(Place::Pattern).map(Some) } else { Ok(None) }
    }

    /// `{key: 1} WHERE n.x > 0`
    fn conditions(&mut self) -> Parsed<(Option<Properties>, Option<Box<Expr>>)> {
        if !self.is_any(0, &["{", "$", "WHERE"]) {
            return Ok((None, None));
        }
        let siblings = self.enter()?;
        let start = self.here();
        let conditions = (self.properties()?, self.element_predicate()?);
        self.level(start)?;
        self.leave(siblings);
        Ok(conditions)
    }

    /// `WHERE n.x > 0`
    fn element_predicate(&mut self) -> Parsed<Option<Box<Expr>>> {
        Ok(self.expression_after("WHERE")?.map(Box::new))
    }

    /// `{key: 1}`, `$map`, `{$2}`, `{[]2}`
    fn properties(&mut self) -> Parsed<Option<Properties>> {
        let start = self.here();
        let kind = if self.eat("$") {
            let parameter = self.parameter(start)?;
            if !self.creating {
                let name = parameter.span.text(self.source);
                let message = "a parameter can give the properties of a pattern only in `CREATE`";
                return Err(Diagnostic::new(ErrorKind::InvalidParameterUse, parameter.span, message).with_help(
                    format!("write `{{key: {name}.key}}` to match a property, or `{{{name}}}` for the very object"),
                ));
            }
            PropertiesKind::Parameter(parameter)
        } else if !self.at("{") {
            return Ok(None);
        } else if self.is_any(1, &["$", "["]) {
            self.objects()?
        } else {
            PropertiesKind::Map(self.map()?)
        };
        Ok(Some(Properties { kind, span: self.since(start) }))
    }

    /// `{$2}`, `{[]2}`
    fn objects(&mut self) -> Parsed<PropertiesKind> {
        self.advance();
        let each = self.at("[");
        let start = self.advance();
        if each {
            self.expect("]")?;
        }
        let parameter = self.parameter(start)?;
        self.expect("}")?;
        Ok(if each { PropertiesKind::EachObject(parameter) } else { PropertiesKind::Object(parameter) })
    }

    /// `*`, `*2`, `*1..3`, `*..3`
    fn length(&mut self) -> Parsed<Option<Repetition>> {
        let start = self.here();
        let mut length = None;
        if self.eat("*") {
            let min = self.count()?;
            let max = if self.eat("..") { self.count()? } else { min };
            length = Some(Repetition { min, max, span: self.since(start) });
        }
        let message = if self.at("-") && self.token(1).kind == TokenKind::Number {
            "the length of a relationship cannot be negative"
        } else if length.is_some() && self.at("$") && !self.creating {
            "the length of a relationship must be written as a number"
        } else if length.is_none() && (self.at("..") || self.token(0).kind == TokenKind::Number) {
            "the length of a relationship starts with `*`"
        } else {
            return Ok(length);
        };
        Err(Diagnostic::new(ErrorKind::InvalidRelationshipPattern, self.here(), message)
            .with_help("lengths look like `*`, `*2`, `*1..3` or `*..3`"))
    }

    /// `+`, `*`, `{2}`, `{1,3}`
    fn quantifier(&mut self) -> Parsed<Option<Repetition>> {
        let start = self.here();
        let (min, max) = if self.eat("+") {
            (1, None)
        } else if self.eat("*") {
            (0, None)
        } else if self.eat("{") {
            let min = self.count()?;
            let max = match min {
                _ if self.eat(",") => self.count()?,
                Some(_) => min,
                None => return Err(self.expected("a number of repetitions")),
            };
            self.close("}", "quantifier")?;
            (min.unwrap_or(0), max)
        } else {
            return Ok(None);
        };
        Ok(Some(Repetition { min: Some(min), max, span: self.since(start) }))
    }

    /// `3`
    fn count(&mut self) -> Parsed<Option<u64>> {
        if self.token(0).kind != TokenKind::Number {
            return Ok(None);
        }
        let (text, span) = (self.text(0), self.advance());
        match literal::number(text, false, span)? {
            Literal::Integer(count) => Ok(Some(count.unsigned_abs())),
            _ => Err(mistake(span, "a count must be a whole number")),
        }
    }
}
