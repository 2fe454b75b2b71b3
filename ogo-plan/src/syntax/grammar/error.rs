//! What the parser says when it cannot go on.

use super::Parser;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::span::Span;
use crate::syntax::lexer::TokenKind;
use crate::syntax::{MAX_DEPTH, keyword};

const ARROWS: &str = "a relationship is written `-->`, `<--` or `--`, with any details in the middle: `-[:name]->`";

/// What other languages write, and what Cypher has instead.
const FOREIGN_OPERATORS: &[(&str, &str)] = &[
    ("!=", "write `<>` for \"not equal\""),
    ("==", "write `=` to compare"),
    ("=>", "write `>=` for \"at least\""),
    ("&&", "write `AND`"),
    ("**", "write `^` to raise to a power"),
    ("->", ARROWS),
];

/// Other tokens that suggest a particular mistake.
const HINTS: &[(&str, &str)] = &[
    ("!", "write `NOT` to negate a condition"),
    ("<-", ARROWS),
    ("#", "a comment starts with `//`"),
    ("::", "a Rust path can only be a label, as in `(n:tree::Node)`; pass a Rust value as an argument"),
    ("NOT", "`NOT` goes before the whole condition, as in `NOT x IN list`"),
    ("LIKE", "match text with `STARTS WITH`, `ENDS WITH`, `CONTAINS` or `=~`"),
    ("SELECT", "find data with `MATCH`, then list the columns with `RETURN`"),
    ("GROUP", "there is no `GROUP BY`: rows are grouped by the columns that are not aggregates"),
    ("HAVING", "filter groups with `WITH … WHERE`"),
    ("WHERE", "`WHERE` comes once, right after `MATCH`, `WITH` or `YIELD`"),
];

impl Parser<'_> {
    /// The next token is not `what` the grammar wants.
    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let hint = FOREIGN_OPERATORS.iter().chain(HINTS).find(|(text, _)| self.at(text));
        let mut span = self.here();
        if let Some((text, _)) = hint {
            span.end = span.start + text.len() as u32;
        }
        let text = span.text(self.source);
        let kind = self.token(0).kind;
        let found = match kind {
            TokenKind::End => "the end of the query".to_owned(),
            TokenKind::String => "a string".to_owned(),
            TokenKind::QuotedName => "a name in backticks".to_owned(),
            _ => format!("`{text}`"),
        };
        let mut error = mistake(span, &format!("expected {what}, found {found}"));
        error.help = match (hint, kind) {
            (Some((_, help)), _) => Some((*help).to_owned()),
            (None, TokenKind::Word) if !keyword::follows_expression(text) => {
                keyword::resembling(text).map(|keyword| format!("did you mean `{keyword}`?"))
            }
            (None, TokenKind::Number) => {
                text.strip_prefix('.').map(|field| format!("a numbered field goes in backticks: .`{field}`"))
            }
            _ => None,
        };
        error
    }

    pub(super) fn at_foreign_operator(&self) -> bool {
        FOREIGN_OPERATORS.iter().any(|(text, _)| self.at(text))
    }

    /// The next operator belongs to another language.
    pub(super) fn foreign_operator(&self) -> Diagnostic {
        let error = self.expected("an operator");
        Diagnostic { message: format!("Cypher has no `{}` operator", error.span.text(self.source)), ..error }
    }

    /// The next token cannot continue a relationship.
    pub(super) fn broken_arrow(&self) -> Diagnostic {
        self.expected("`-` to continue this relationship").with_help(ARROWS)
    }
}

/// A departure from the grammar.
pub(super) fn mistake(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::UnexpectedSyntax, span, message)
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::TooComplex, span, format!("the query nests more than {MAX_DEPTH} levels deep"))
        .with_help("name some of its parts with `WITH`")
}
