//! Traversal strategies: graphs of milestones, each edge of which stands for any number of fields.

mod parse;
mod tokens;

pub use parse::parse;
pub use tokens::{KindRow, LinkRow, Tables};

use crate::span::Span;
use crate::syntax::ast::{Name, TypePath};

/// A walk carries a bit for each step, and tests a bit for each kind.
pub const MOST_STEPS: usize = 128;

/// How many different types and variants a strategy can name.
pub const MOST_KINDS: usize = 100;

/// A strategy graph.
#[derive(Clone, Debug, Default)]
pub struct Strategy {
    /// The types and variants that it names, each once.
    pub kinds: Vec<TypePath>,
    /// Its nodes.
    pub milestones: Vec<Milestone>,
    /// Its edges.
    pub steps: Vec<Step>,
}

/// Some types: `A`, `{A, B}` or `*`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Types {
    /// `*`
    Any,
    /// Positions in [`Strategy::kinds`], in order.
    Kinds(Vec<usize>),
}

/// A node that a path must meet.
#[derive(Clone, Debug)]
pub struct Milestone {
    /// What it can be.
    pub types: Types,
    /// Whether a path can start here.
    pub is_source: bool,
    /// Whether a path can end here.
    pub is_target: bool,
    /// Its first mention.
    pub span: Span,
}

/// One or more fields that lead from a milestone to another.
#[derive(Clone, Debug)]
pub struct Step {
    /// A position in [`Strategy::milestones`].
    pub from: usize,
    /// Another, or the same.
    pub to: usize,
    /// What lies between them.
    pub constraints: Constraints,
    /// Where it is written.
    pub span: Span,
}

/// What may lie between two milestones. The milestones themselves are exempt.
#[derive(Clone, Debug, Default)]
pub struct Constraints {
    /// Nodes that may not.
    pub bypassed_nodes: Vec<Types>,
    /// Fields that may not.
    pub bypassed_links: Vec<Link>,
    /// If there is a list, the only nodes that may.
    pub only_nodes: Option<Vec<Types>>,
    /// If there is a list, the only fields that may.
    pub only_links: Option<Vec<Link>>,
}

/// `-> Owner,field,Held`
#[derive(Clone, Debug)]
pub struct Link {
    /// What has the field.
    pub owner: Types,
    /// `None` for `*`.
    pub field: Option<Name>,
    /// What is in the field.
    pub held: Types,
}
