//! A failed check, as the user reads it.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt::{self, Display, Formatter};

use crate::error::Error;
use crate::picture::Picture;

/// What an assertion or an invariant states.
pub struct Claim {
    /// The type whose invariant it is; `None` for an assertion.
    pub owner: Option<&'static str>,
    /// The name that the user gave it.
    pub name: Option<&'static str>,
    /// Its text.
    pub query: &'static str,
}

impl Claim {
    /// The outcome of a check, given that of its query.
    #[inline(always)]
    pub fn judge(&'static self, outcome: Result<Option<Box<Finding>>, Error>) -> Result<(), Violation> {
        match outcome {
            Ok(None) => Ok(()),
            Ok(Some(finding)) => Err(Violation { claim: self, finding }),
            Err(error) => Err(self.failed(error)),
        }
    }

    #[cold]
    fn failed(&'static self, error: Error) -> Violation {
        let finding = Finding { fault: Fault::Error(error), rows: Vec::new(), picture: Picture::default() };
        Violation { claim: self, finding: Box::new(finding) }
    }
}

/// What was wrong with the rows of a query.
#[derive(Clone)]
pub struct Finding {
    pub(super) fault: Fault,
    /// Each has a line for each of its values.
    pub(super) rows: Vec<Vec<String>>,
    pub(super) picture: Picture,
}

#[derive(Clone)]
pub(super) enum Fault {
    Matched { has_more: bool },
    False,
    Null,
    NoRow,
    SeveralRows,
    Error(Error),
}

/// An invariant that does not hold.
///
/// It displays the invariant's name and query, what went wrong, the first few witnesses, and the way from the root to
/// each node among them. That text is for people, and its wording may change.
///
/// If the query itself failed, [`source`](core::error::Error::source) gives its [`Error`].
#[derive(Clone)]
pub struct Violation {
    claim: &'static Claim,
    finding: Box<Finding>,
}

impl Violation {
    /// The invariant's `name`, or its query if it has none.
    pub fn name(&self) -> &str {
        self.claim.name.unwrap_or(self.claim.query)
    }

    /// A picture in Graphviz's DOT of the nodes and relationships among the witnesses, which are marked, and of the ways
    /// from the root to them, as they were when the check failed. It is empty if no witness is or holds a node.
    pub fn to_dot(&self) -> String {
        self.finding.picture.to_dot()
    }

    /// The picture of [`Self::to_dot`], as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        self.finding.picture.to_mermaid()
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.claim.owner, self.claim.name) {
            (Some(owner), Some(name)) => write!(f, "invariant `{name}` of `{owner}` is violated")?,
            (Some(owner), None) => write!(f, "an invariant of `{owner}` is violated")?,
            (None, _) => f.write_str("assertion failed")?,
        }
        write!(f, ": {}\n  query: {}", self.finding.fault, self.claim.query)?;
        for (number, row) in (1..).zip(&self.finding.rows).filter(|(_, row)| !row.is_empty()) {
            match self.finding.fault {
                Fault::Matched { .. } => write!(f, "\n  witness {number}:")?,
                _ => f.write_str("\n  where:")?,
            }
            row.iter().try_for_each(|line| write!(f, "\n    {line}"))?;
        }
        match self.finding.fault {
            Fault::Matched { has_more: true } => f.write_str("\n  and more"),
            _ => Ok(()),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Matched { .. } => "the query found what must never be",
            Self::False => "the query gave false",
            Self::Null => "the query gave null",
            Self::NoRow => "the query gave no row",
            Self::SeveralRows => "the query gave several rows",
            Self::Error(error) => return write!(f, "the query failed with an error: {error}"),
        })
    }
}

/// As `Display`, since `unwrap` and `fn main() -> Result` print this one.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl core::error::Error for Violation {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.finding.fault {
            Fault::Error(error) => Some(error),
            _ => None,
        }
    }
}
