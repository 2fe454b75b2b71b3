//! Mistakes in a query, and how they are shown.

use std::fmt;

use crate::span::{Span, line_start};

/// A mistake in a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What went wrong.
    pub kind: ErrorKind,
    /// The family of the error, which is that of its kind unless [`Self::with_class`] changed it.
    pub class: ErrorClass,
    /// One sentence for the author of the query, with no capital and no full stop.
    pub message: String,
    /// The text at fault.
    pub span: Span,
    /// How to put it right.
    pub help: Option<String>,
}

impl Diagnostic {
    /// A diagnostic with no help.
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, class: kind.class(), message: message.into(), span, help: None }
    }

    /// Adds advice on how to fix the mistake.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Overrides the class: openCypher files [`ErrorKind::InvalidArgumentType`] under more than one.
    #[must_use]
    pub fn with_class(mut self, class: ErrorClass) -> Self {
        self.class = class;
        self
    }

    /// The message, the [`excerpt`] of `source` that it is about, and the help, with no final line break.
    pub fn render(&self, source: &str) -> String {
        let excerpt = excerpt(source, self.span);
        match &self.help {
            Some(help) => format!("{}\n{excerpt}\nhelp: {help}", self.message),
            None => format!("{}\n{excerpt}", self.message),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// What went wrong. But for the last two, the names are those of the openCypher compatibility kit, and `Debug`
/// prints them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not follow the grammar.
    UnexpectedSyntax,
    /// A number is malformed, such as `0x` or `12ab`.
    InvalidNumberLiteral,
    /// An integer literal does not fit in an `i64`.
    IntegerOverflow,
    /// A float literal does not fit in an `f64`.
    FloatingPointOverflow,
    /// A `\u` or `\U` escape names no character.
    InvalidUnicodeLiteral,
    /// A character outside ASCII stands where Cypher has no use for it.
    InvalidUnicodeCharacter,
    /// The length of a relationship pattern is malformed.
    InvalidRelationshipPattern,
    /// A parameter stands for the properties of a pattern outside `CREATE`.
    InvalidParameterUse,
    /// The query uses a parameter that was not given.
    MissingParameter,
    /// A variable is not in scope.
    UndefinedVariable,
    /// A variable is declared where it already has a value.
    VariableAlreadyBound,
    /// One variable is used as two kinds of thing, such as a node and a relationship.
    VariableTypeConflict,
    /// `*` is projected where there are no variables.
    NoVariablesInScope,
    /// An expression in `WITH` has no name.
    NoExpressionAlias,
    /// Two columns have the same name.
    ColumnNameConflict,
    /// The parts of a union return different columns.
    DifferentColumnsInUnion,
    /// Clauses are combined in a way that has no meaning.
    InvalidClauseComposition,
    /// An aggregate stands where rows are not grouped.
    InvalidAggregation,
    /// An aggregate stands inside another.
    NestedAggregation,
    /// An expression mixes an aggregate with a value that is not a grouping key.
    AmbiguousAggregationExpression,
    /// An expression that must be the same for every row is not.
    NonConstantExpression,
    /// A count, such as that of `LIMIT`, is negative.
    NegativeIntegerArgument,
    /// A number is outside the range that an operation accepts.
    NumberOutOfRange,
    /// No function has this name.
    UnknownFunction,
    /// A call has too many or too few arguments.
    InvalidNumberOfArguments,
    /// An operand or argument has a type that the operation does not accept.
    InvalidArgumentType,
    /// An operand or argument has a value that the operation does not accept.
    InvalidArgumentValue,
    /// A procedure inside a larger query is called without parentheses.
    InvalidArgumentPassingMode,
    /// A value cannot be stored as a property.
    InvalidPropertyType,
    /// A map is indexed by something other than text.
    MapElementAccessByNonString,
    /// No procedure has this name.
    ProcedureNotFound,
    /// One relationship variable appears twice in a match.
    RelationshipUniquenessViolation,
    /// A relationship to be created does not have exactly one type.
    NoSingleRelationshipType,
    /// A relationship to be created has no direction.
    RequiresDirectedRelationship,
    /// A relationship to be created has a variable length.
    CreatingVarLength,
    /// `DELETE` is given something that cannot be deleted.
    InvalidDelete,
    /// The query is valid Cypher that ogo does not run.
    Unsupported,
    /// The query exceeds a limit on size or nesting.
    TooComplex,
}

impl ErrorKind {
    /// The class under which openCypher usually files this kind when it is found before the query runs.
    pub fn class(self) -> ErrorClass {
        match self {
            Self::MissingParameter => ErrorClass::ParameterMissing,
            Self::ProcedureNotFound => ErrorClass::ProcedureError,
            Self::NumberOutOfRange => ErrorClass::ArgumentError,
            Self::InvalidArgumentValue | Self::InvalidPropertyType | Self::MapElementAccessByNonString => {
                ErrorClass::TypeError
            }
            Self::Unsupported | Self::TooComplex => ErrorClass::SemanticError,
            _ => ErrorClass::SyntaxError,
        }
    }
}

/// A family of errors. The names are those of the openCypher compatibility kit, and `Debug` prints them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorClass {
    /// The query is not valid Cypher.
    SyntaxError,
    /// The query is valid, but asks for something that cannot be done.
    SemanticError,
    /// An operation is applied to a value of the wrong type.
    TypeError,
    /// An argument is outside the domain of a function.
    ArgumentError,
    /// A parameter was not given.
    ParameterMissing,
    /// A procedure cannot be called.
    ProcedureError,
}

/// How many characters of a long line are shown on each side of the span, and of the span itself.
const CONTEXT: usize = 60;

/// Two lines: the one of `source` on which `span` starts, and carets under the span.
///
/// The line is numbered if the query has several, and clipped around the span if it is long.
///
/// ```
/// use ogo_plan::{diagnostic::excerpt, span::Span};
///
/// assert_eq!(excerpt("RETURN nope", Span::new(7, 11)), "  | RETURN nope\n  |        ^^^^");
/// ```
pub fn excerpt(source: &str, span: Span) -> String {
    // A span in the blank space after the query is shown next to its last word.
    let source = source.trim_end();
    let start = source.floor_char_boundary(span.start as usize);
    let line_start = line_start(source, start);
    let line_end = source[line_start..].find(['\n', '\r']).map_or(source.len(), |length| line_start + length);
    let start = start.min(line_end);
    let end = source.floor_char_boundary(span.end as usize).clamp(start, line_end);

    let before = printable(&keep_end(&source[line_start..start]));
    let marked = printable(&keep_start(&source[start..end]));
    let after = printable(&keep_start(&source[end..line_end]));
    let number = if source.contains(['\n', '\r']) { span.location(source).line.to_string() } else { " ".into() };
    format!(
        "{number} | {before}{marked}{after}\n{} | {}{}",
        " ".repeat(number.len()),
        " ".repeat(width(&before)),
        "^".repeat(width(&marked).max(1)),
    )
}

fn keep_start(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.into(),
    }
}

fn keep_end(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT) {
        Some((cut, dropped)) => format!("...{}", &text[cut + dropped.len_utf8()..]),
        None => text.into(),
    }
}

/// Replaces what would move a terminal's cursor, and so part the carets from their text.
fn printable(text: &str) -> String {
    let moves_cursor = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', "    ").replace(moves_cursor, "\u{fffd}")
}

/// The columns that a terminal gives to `text`.
fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}
