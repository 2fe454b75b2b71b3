//! From the text of a field to a property.

use std::num::IntErrorKind;

use ogo_runtime::dynamic::store::Property;
#[cfg(feature = "temporal")]
use ogo_runtime::value::temporal::{Kind, parse_duration, parse_point};

use super::error::quoted;

/// The type of a column, or of the items in it.
#[derive(Clone, Copy)]
pub enum Scalar {
    Text,
    Char,
    Bool,
    Integer {
        bits: u32,
    },
    Float,
    #[cfg(feature = "temporal")]
    Point(Kind),
    #[cfg(feature = "temporal")]
    Duration,
}

impl Scalar {
    /// `word` is in lower case.
    pub fn named(word: &str) -> Result<Self, String> {
        Ok(match word {
            "string" => Self::Text,
            "char" => Self::Char,
            "boolean" => Self::Bool,
            "byte" => Self::Integer { bits: 8 },
            "short" => Self::Integer { bits: 16 },
            "int" => Self::Integer { bits: 32 },
            "long" => Self::Integer { bits: 64 },
            "float" | "double" => Self::Float,
            #[cfg(feature = "temporal")]
            "date" => Self::Point(Kind::Date),
            #[cfg(feature = "temporal")]
            "localtime" => Self::Point(Kind::LocalTime),
            #[cfg(feature = "temporal")]
            "time" => Self::Point(Kind::Time),
            #[cfg(feature = "temporal")]
            "localdatetime" => Self::Point(Kind::LocalDateTime),
            #[cfg(feature = "temporal")]
            "datetime" => Self::Point(Kind::DateTime),
            #[cfg(feature = "temporal")]
            "duration" => Self::Duration,
            #[cfg(not(feature = "temporal"))]
            "date" | "localtime" | "time" | "localdatetime" | "datetime" | "duration" => {
                return Err(format!("the type `{word}` needs the feature `temporal` of ogo"));
            }
            "point" | "vector" => return Err(format!("ogo has no type `{word}`; read it as `string`, or `IGNORE` it")),
            _ => {
                let known = "`string`, `char`, `boolean`, `byte`, `short`, `int`, `long`, `float` or `double`";
                return Err(format!("{} is not a type such as {known}", quoted(word)));
            }
        })
    }

    /// `None` if the field is empty, but for text that `keeps_empty`.
    pub fn parse_field(self, field: &str, keeps_empty: bool) -> Option<Result<Property, String>> {
        let is_present = !self.significant(field).is_empty() || (keeps_empty && matches!(self, Self::Text));
        is_present.then(|| self.parse(field))
    }

    /// `None` if the field is empty, unless it `keeps_empty`.
    pub fn parse_array(self, field: &str, keeps_empty: bool, delimiter: char) -> Option<Result<Property, String>> {
        if self.significant(field).is_empty() {
            return keeps_empty.then(|| Ok(Property::List(Box::default())));
        }
        Some(field.split(delimiter).map(|item| self.parse(item)).collect::<Result<_, _>>().map(Property::List))
    }

    /// Spaces around a value belong to it only if it is text.
    fn significant(self, field: &str) -> &str {
        if matches!(self, Self::Text | Self::Char) { field } else { field.trim() }
    }

    fn parse(self, field: &str) -> Result<Property, String> {
        let text = self.significant(field);
        match self {
            Self::Text => Ok(Property::Text(text.into())),
            Self::Char if text.chars().count() == 1 => Ok(Property::Text(text.into())),
            Self::Char => Err(format!("{} is not one character", quoted(text))),
            Self::Bool if text.eq_ignore_ascii_case("true") => Ok(Property::Bool(true)),
            Self::Bool if text.eq_ignore_ascii_case("false") => Ok(Property::Bool(false)),
            Self::Bool => Err(format!("{} is neither `true` nor `false`", quoted(text))),
            Self::Integer { bits } => integer(text, bits).map(Property::Integer),
            Self::Float => float(text).map(Property::Float),
            #[cfg(feature = "temporal")]
            Self::Point(kind) => temporal(parse_point(kind, text)),
            #[cfg(feature = "temporal")]
            Self::Duration => temporal(parse_duration(text)),
        }
    }
}

pub fn integer(text: &str, bits: u32) -> Result<i64, String> {
    let too_large = || format!("{} does not fit in {bits} bits", quoted(text));
    match text.parse::<i64>() {
        Ok(number) if matches!(number >> (bits - 1), 0 | -1) => Ok(number),
        Ok(_) => Err(too_large()),
        Err(error) if matches!(error.kind(), IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => Err(too_large()),
        Err(_) => Err(format!("{} is not an integer: digits only, after an optional sign", quoted(text))),
    }
}

fn float(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(number) if number.is_infinite() && text.contains(|c: char| c.is_ascii_digit()) => {
            Err(format!("{} is too large for a float", quoted(text)))
        }
        Ok(number) => Ok(number),
        Err(_) => Err(format!("{} is not a number such as `-1234.5` or `1e-3`", quoted(text))),
    }
}

#[cfg(feature = "temporal")]
fn temporal(parsed: Result<ogo_runtime::value::Temporal, ogo_runtime::error::Error>) -> Result<Property, String> {
    parsed.map(|value| Property::Temporal(Box::new(value))).map_err(|error| error.to_string())
}
