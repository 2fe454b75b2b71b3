//! The errors that scenarios expect, and which of ogo's meet them.

use std::fmt;

use ogo::ErrorKind;
use serde::{Deserialize, Serialize};

use crate::engine::Failure;

#[derive(Serialize, Deserialize)]
pub struct ExpectedError {
    class: String,
    phase: Phase,
    /// `*` stands for any.
    detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Phase {
    CompileTime,
    Runtime,
    AnyTime,
}

/// The kit's classes and details for each kind of error at run time. Those at compile time have the kit's own names.
const AT_RUN_TIME: &[(ErrorKind, &str, &str)] = &[
    (ErrorKind::InvalidType, "TypeError", "InvalidArgumentType"),
    (ErrorKind::InvalidType, "TypeError", "InvalidArgumentValue"),
    (ErrorKind::InvalidType, "TypeError", "InvalidElementAccess"),
    (ErrorKind::InvalidType, "TypeError", "ListElementAccessByNonInteger"),
    (ErrorKind::InvalidType, "TypeError", "MapElementAccessByNonString"),
    (ErrorKind::InvalidType, "TypeError", "PropertyAccessOnNonMap"),
    (ErrorKind::InvalidType, "ArgumentError", "InvalidArgumentType"),
    (ErrorKind::InvalidType, "SyntaxError", "InvalidArgumentType"),
    (ErrorKind::InvalidValue, "ArgumentError", "InvalidArgumentValue"),
    (ErrorKind::InvalidValue, "ArgumentError", "NumberOutOfRange"),
    (ErrorKind::InvalidValue, "ArgumentError", "NegativeIntegerArgument"),
    (ErrorKind::InvalidValue, "SyntaxError", "NegativeIntegerArgument"),
    (ErrorKind::InvalidProperty, "TypeError", "InvalidPropertyType"),
    (ErrorKind::Overflow, "ArithmeticError", "IntegerOverflow"),
    (ErrorKind::DivisionByZero, "ArithmeticError", "DivisionByZero"),
    (ErrorKind::Deleted, "EntityNotFound", "DeletedEntityAccess"),
    (ErrorKind::StillConnected, "ConstraintVerificationFailed", "DeleteConnectedNode"),
    (ErrorKind::NullInMerge, "SemanticError", "MergeReadOwnWrites"),
];

impl ExpectedError {
    /// `phrase` is such as `a TypeError should be raised at runtime`.
    pub fn parse(phrase: &str, detail: &str) -> Option<Self> {
        let rest = phrase.strip_prefix("a ").or_else(|| phrase.strip_prefix("an "))?;
        let (class, phase) = rest.split_once(" should be raised at ")?;
        let phase = match phase {
            "compile time" => Phase::CompileTime,
            "runtime" => Phase::Runtime,
            "any time" => Phase::AnyTime,
            _ => return None,
        };
        Some(Self { class: class.to_owned(), phase, detail: detail.to_owned() })
    }

    pub fn is_met_by(&self, failure: &Failure) -> bool {
        match failure {
            Failure::Rejected(mistakes) if self.phase != Phase::Runtime => {
                mistakes.iter().any(|found| self.is(&format!("{:?}", found.class), &format!("{:?}", found.kind)))
            }
            Failure::Raised(error) if self.phase != Phase::CompileTime => {
                AT_RUN_TIME.iter().any(|&(kind, class, detail)| kind == error.kind() && self.is(class, detail))
            }
            _ => false,
        }
    }

    fn is(&self, class: &str, detail: &str) -> bool {
        self.class == class && (self.detail == detail || self.detail == "*")
    }
}

impl fmt::Display for ExpectedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} at {:?}", self.class, self.detail, self.phase)
    }
}
