//! Tokens to a tree, by recursive descent.
//!
//! No rule backtracks. Where two start alike, `lookahead` picks one. This file holds the cursor that all share.

mod atom;
mod clause;
mod error;
mod expression;
mod label;
mod lookahead;
mod pattern;

use super::ast::{Name, Parameter, ParameterKey, Query};
use super::lexer::{Token, TokenKind};
use super::{MAX_DEPTH, keyword, literal};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::span::Span;

type Parsed<T> = Result<T, Diagnostic>;

/// `RETURN 1;`
pub(super) fn parse(source: &str, tokens: Vec<Token>) -> Parsed<Query> {
    let mut parser = Parser {
        source,
        tokens,
        position: 0,
        depth: 0,
        parentheses: 0,
        height: 0,
        awaiting_bar: None,
        creating: false,
        shadowed_floats: Vec::new(),
    };
    let query = parser.query()?;
    let ended = parser.eat(";");
    match parser.token(0).kind {
        TokenKind::End => Ok(query),
        _ if ended => Err(parser.expected("the end of the query").with_help("only one query can be given at a time")),
        _ => Err(parser.expected("a clause or the end of the query")),
    }
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    /// The index of the next token.
    position: usize,
    /// How many subtrees are open, those in grouping parentheses included.
    depth: usize,
    /// How many grouping parentheses are open.
    parentheses: usize,
    /// The height of the tallest finished part of the innermost open subtree. `depth` alone cannot bound the tree,
    /// because `a.b.c` grows upwards from a part that is already parsed.
    height: usize,
    /// The bracket of the comprehension whose `|` is still to come.
    awaiting_bar: Option<usize>,
    /// Whether the pattern at hand belongs to `CREATE`.
    creating: bool,
    /// The variables declared so far with a name such as `nan`.
    shadowed_floats: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    /// The token `ahead` places after the next, or the end.
    fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn text(&self, ahead: usize) -> &'a str {
        self.token(ahead).span.text(self.source)
    }

    /// Whether a keyword, or a run of symbols with no space in it, starts `ahead` places on.
    fn is(&self, ahead: usize, expected: &str) -> bool {
        let (token, text) = (self.token(ahead), self.text(ahead));
        match token.kind {
            TokenKind::Word => text.eq_ignore_ascii_case(expected),
            TokenKind::Symbol => {
                text.len() <= expected.len() && self.source[token.span.start as usize..].starts_with(expected)
            }
            _ => false,
        }
    }

    fn is_any(&self, ahead: usize, expected: &[&str]) -> bool {
        expected.iter().any(|expected| self.is(ahead, expected))
    }

    fn is_name(&self, ahead: usize) -> bool {
        matches!(self.token(ahead).kind, TokenKind::Word | TokenKind::QuotedName)
    }

    fn at(&self, expected: &str) -> bool {
        self.is(0, expected)
    }

    /// The span of the next token.
    fn here(&self) -> Span {
        self.token(0).span
    }

    /// The span from `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.here();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.at(expected);
        if found {
            let end = self.here().start + expected.len() as u32;
            while self.advance().end < end {}
        }
        found
    }

    fn expect(&mut self, expected: &str) -> Parsed<()> {
        if self.eat(expected) { Ok(()) } else { Err(self.expected(&format!("`{expected}`"))) }
    }

    fn close(&mut self, bracket: &str, what: &str) -> Parsed<()> {
        if self.eat(bracket) { Ok(()) } else { Err(self.expected(&format!("`{bracket}` to close this {what}"))) }
    }

    /// `a, b, c`
    fn separated<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            if !self.eat(",") {
                return Ok(items);
            }
        }
    }

    /// `a, b, c]`, or just the bracket.
    fn until<T>(&mut self, bracket: &str, what: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = if self.at(bracket) { Vec::new() } else { self.separated(item)? };
        if self.eat(bracket) { Ok(items) } else { Err(self.expected(&format!("`,` or `{bracket}` in this {what}"))) }
    }

    /// Opens a subtree. Every cycle of rules passes through here, which bounds the stack.
    fn enter(&mut self) -> Parsed<usize> {
        self.depth += 1;
        // The leaves are subtrees too, but not levels.
        if self.depth > MAX_DEPTH + 1 + self.parentheses || self.parentheses > MAX_DEPTH {
            return Err(error::too_deep(self.here()));
        }
        Ok(std::mem::take(&mut self.height))
    }

    /// Closes a subtree, given what [`Self::enter`] returned.
    fn leave(&mut self, siblings: usize) {
        self.depth -= 1;
        self.height = self.height.max(siblings);
    }

    /// Counts a level above all that the open subtree holds, and returns its span.
    fn level(&mut self, start: Span) -> Parsed<Span> {
        self.height += 1;
        if self.height > MAX_DEPTH { Err(error::too_deep(self.since(start))) } else { Ok(self.since(start)) }
    }

    /// `name`, or any text in backticks.
    fn name(&mut self, what: &str) -> Parsed<Name> {
        let text = match self.token(0).kind {
            TokenKind::Word => self.text(0).to_owned(),
            TokenKind::QuotedName => literal::unquote(self.source, self.here())?,
            _ => return Err(self.expected(what)),
        };
        Ok(Name { text, span: self.advance() })
    }

    /// The `n` of `(n)` or `AS n`.
    fn variable(&mut self) -> Parsed<Name> {
        if self.is_any(0, keyword::FLOATS) && !self.shadowed_floats.contains(&self.text(0)) {
            self.shadowed_floats.push(self.text(0));
        }
        self.name("a variable name")
    }

    /// `$2`, `@name`, `[]2`, whose sigil began at `start` and has been taken.
    fn parameter(&mut self, start: Span) -> Parsed<Parameter> {
        let text = self.text(0);
        let key = if self.token(0).kind != TokenKind::Number || text.contains(['.', '+', '-']) {
            ParameterKey::Name(self.name("the name or position of an argument")?.text)
        } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
            let span = self.advance();
            let too_large = |_| Diagnostic::new(ErrorKind::IntegerOverflow, span, "no argument has so high a position");
            ParameterKey::Position(text.parse().map_err(too_large)?)
        } else {
            self.advance();
            ParameterKey::Name(text.to_owned())
        };
        Ok(Parameter { key, span: self.since(start) })
    }
}
