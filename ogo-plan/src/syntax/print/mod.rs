//! A tree as Cypher, on one line, that parses to an equal tree.

mod clause;
mod expression;
mod pattern;

use std::fmt::{self, Display, Formatter, Write};

use super::ast::{Name, Parameter, ParameterKey};
use super::{keyword, lexer};

/// In backticks only if it is not a plain word: a keyword needs none as a property or label.
impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        word(f, &self.text)
    }
}

/// With the sigil `$`.
impl Display for Parameter {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "${}", self.key)
    }
}

/// With no sigil.
impl Display for ParameterKey {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Position(position) => write!(f, "{position}"),
            Self::Name(name) => word(f, name),
        }
    }
}

/// A name in a place where it could be taken for a keyword.
struct Variable<'a>(&'a Name);

impl Display for Variable<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        unlike(f, self.0, &[])
    }
}

/// Writes `name` so that it is not read as a keyword, nor as one of `special`.
fn unlike(f: &mut Formatter<'_>, name: &Name, special: &[&str]) -> fmt::Result {
    let lists =
        [keyword::CLAUSES, keyword::CONNECTIVES, keyword::OPERANDS, keyword::FLOATS, &["ALL", "DISTINCT"], special];
    if lists.iter().any(|list| keyword::is_among(&name.text, list)) { quoted(f, &name.text, '`') } else { name.fmt(f) }
}

fn word(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    if lexer::is_word(text) { f.write_str(text) } else { quoted(f, text, '`') }
}

fn quoted(f: &mut Formatter<'_>, text: &str, quote: char) -> fmt::Result {
    f.write_char(quote)?;
    for character in text.chars() {
        match character {
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            '\t' => f.write_str("\\t"),
            '`' if quote == '`' => f.write_str("``"),
            _ if character == quote || character == '\\' => write!(f, "\\{character}"),
            _ if character.is_control() => write!(f, "\\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        }?;
    }
    f.write_char(quote)
}

/// Writes each item, with `first` before the first and `separator` before the others.
fn list<T: Display>(f: &mut Formatter<'_>, first: &str, items: &[T], separator: &str) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        write!(f, "{}{item}", if index == 0 { first } else { separator })?;
    }
    Ok(())
}

/// Writes `prefix` and `part`, if there is a part.
fn optional<T: Display>(f: &mut Formatter<'_>, prefix: &str, part: Option<T>) -> fmt::Result {
    part.map_or(Ok(()), |part| write!(f, "{prefix}{part}"))
}

fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}
