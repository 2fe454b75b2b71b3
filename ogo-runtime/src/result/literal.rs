//! Values as Cypher literals, each on one line. What has no literal is put in angle brackets.

use alloc::string::{String, ToString};
use core::fmt::{self, Alignment, Display, Formatter, Write};

use super::{OwnedNode, OwnedPath, OwnedRelationship, OwnedValue};
use crate::error::ErrorKind;
use crate::value::Number;

impl Display for OwnedValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(width) = f.width() {
            return write_padded(f, self, width);
        }
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Integer(number) => write!(f, "{number}"),
            Self::WideInteger(number) => write!(f, "{number}"),
            Self::HugeInteger(number) => write!(f, "{number}"),
            Self::Float(number) => Number::Float(*number).fmt(f),
            Self::Text(text) => write_text(f, text),
            Self::List(items) => write_each(f, ['[', ']'], items, |f, item| item.fmt(f)),
            Self::Map(entries) => write_map(f, entries),
            Self::Node(node) => node.fmt(f),
            Self::Relationship(relationship) => relationship.fmt(f),
            Self::Path(path) => path.fmt(f),
            #[cfg(feature = "temporal")]
            Self::Temporal(temporal) => write!(f, "'{temporal}'"),
            Self::Opaque(type_name) => write!(f, "<{type_name}>"),
            Self::Unreadable(error) => f.write_str(match error.kind() {
                ErrorKind::Busy => "<busy>",
                ErrorKind::Poisoned => "<poisoned>",
                _ => "<unreadable>",
            }),
        }
    }
}

impl Display for OwnedNode {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_element(f, ['(', ')'], &self.labels, &self.properties)
    }
}

impl Display for OwnedRelationship {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_element(f, ['[', ']'], core::slice::from_ref(&self.name), &self.properties)
    }
}

impl Display for OwnedPath {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<{}", self.start)?;
        for step in &self.steps {
            let (before, after) = if step.is_forward { ("-", "->") } else { ("<-", "-") };
            write!(f, "{before}{}{after}{}", step.relationship, step.node)?;
        }
        f.write_char('>')
    }
}

/// As `Formatter::pad`, which would also cut the literal short at a precision.
fn write_padded(f: &mut Formatter<'_>, value: &OwnedValue, width: usize) -> fmt::Result {
    let literal = value.to_string();
    let (padding, fill) = (width.saturating_sub(literal.chars().count()), f.fill());
    let before = match f.align() {
        None | Some(Alignment::Left) => 0,
        Some(Alignment::Center) => padding / 2,
        Some(Alignment::Right) => padding,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(&literal)?;
    (before..padding).try_for_each(|_| f.write_char(fill))
}

fn write_element(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    labels: &[String],
    properties: &[(String, OwnedValue)],
) -> fmt::Result {
    f.write_char(open)?;
    labels.iter().try_for_each(|label| write!(f, ":{}", Name(label)))?;
    if !properties.is_empty() {
        f.write_str(if labels.is_empty() { "" } else { " " })?;
        write_map(f, properties.iter().map(|(name, value)| (name, value)))?;
    }
    f.write_char(close)
}

fn write_map<'a>(
    f: &mut Formatter<'_>,
    entries: impl IntoIterator<Item = (&'a String, &'a OwnedValue)>,
) -> fmt::Result {
    write_each(f, ['{', '}'], entries, |f, (key, value)| write!(f, "{}: {value}", Name(key)))
}

fn write_each<T>(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (position, item) in items.into_iter().enumerate() {
        f.write_str(if position == 0 { "" } else { ", " })?;
        write(f, item)?;
    }
    f.write_char(close)
}

fn write_text(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('\'')?;
    text.chars().try_for_each(|letter| match letter {
        '\'' | '\\' => write!(f, "\\{letter}"),
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ => write_visibly(f, letter),
    })?;
    f.write_char('\'')
}

fn write_visibly(f: &mut Formatter<'_>, letter: char) -> fmt::Result {
    let separates_lines = matches!(letter, '\u{2028}' | '\u{2029}');
    if letter.is_control() || separates_lines {
        write!(f, "\\u{:04X}", u32::from(letter))
    } else {
        f.write_char(letter)
    }
}

/// A label or a key, in backticks unless it is an identifier.
struct Name<'a>(&'a str);

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let starts_well = self.0.starts_with(|first: char| first.is_alphabetic() || first == '_');
        if starts_well && self.0.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
            return f.write_str(self.0);
        }
        f.write_char('`')?;
        self.0
            .chars()
            .try_for_each(|letter| if letter == '`' { f.write_str("``") } else { write_visibly(f, letter) })?;
        f.write_char('`')
    }
}
