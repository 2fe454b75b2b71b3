//! The steps that change the graph.
//!
//! Rows still flow one at a time, and a write takes effect at once. [`Step::Eager`] gives that the meaning of Cypher,
//! where a clause is done with all its rows before the next starts. A plan promises that no scan, seek, hop, walk or
//! join is under way while a [`Write`] runs, and that no write falls between two uses of a join's table or of a value
//! that is computed once. An index that a hop against its arrow needs is no part of the plan: a write makes it stale.

use super::{Branch, Expr, Name, Plan, Step, TypePath, Variable};
use crate::span::Span;

/// One change, made once for each row, which is then passed on.
#[derive(Clone, Debug)]
pub struct Write {
    /// Which change it is.
    pub kind: WriteKind,
    /// The text that it comes from.
    pub span: Span,
}

/// The changes. One whose `target` is null does nothing; a target of the wrong type is an error.
#[derive(Clone, Debug)]
pub enum WriteKind {
    /// `CREATE (node:A:B {key: 1})`
    CreateNode {
        /// Bound to the new node.
        node: Variable,
        /// Each once.
        labels: Vec<TypePath>,
        /// Its first properties.
        properties: Properties,
    },
    /// `CREATE (from)-[relationship:name {key: 1}]->(to)`. An end that is null or no node is an error.
    CreateRelationship {
        /// Bound to the new relationship, if something reads it.
        relationship: Option<Variable>,
        /// The node at the arrow's tail.
        from: Variable,
        /// Its type.
        name: Name,
        /// The node at the arrow's head.
        to: Variable,
        /// Its first properties.
        properties: Properties,
    },
    /// `SET target.key = value`, or `REMOVE target.key`.
    SetProperty {
        /// A node or a relationship.
        target: Expr,
        /// Which property.
        key: Key,
        /// `None` for `REMOVE`. A null removes the property too.
        value: Option<Expr>,
    },
    /// `SET target += {key: 1}`, where a null removes its property. Every value is computed before any is written.
    AddProperties {
        /// A node or a relationship.
        target: Expr,
        /// Never [`Properties::Required`].
        properties: Properties,
    },
    /// `SET target = {key: 1}`: as [`Self::AddProperties`], and all other properties are removed.
    ReplaceProperties {
        /// A node or a relationship.
        target: Expr,
        /// Never [`Properties::Required`].
        properties: Properties,
    },
    /// `SET target:A:B`
    AddLabels {
        /// A node.
        target: Expr,
        /// Each once.
        labels: Vec<TypePath>,
    },
    /// `REMOVE target:A:B`
    RemoveLabels {
        /// A node.
        target: Expr,
        /// Each once.
        labels: Vec<TypePath>,
    },
    /// `DELETE target`. Deleting twice is deleting once.
    Delete {
        /// A node, a relationship, or a path, which stands for all its nodes and relationships.
        target: Expr,
        /// Whether a node's relationships go with it. If not, it is an error for any to be left when the query ends.
        detach: bool,
    },
}

/// The name of a property.
#[derive(Clone, Debug)]
pub enum Key {
    /// `n.key`
    Named(Name),
    /// `n[key]`, which must be text.
    Computed(Expr),
}

/// Several properties.
#[derive(Clone, Debug)]
pub enum Properties {
    /// `{key: 1}`, with each key once. A null stands for no property.
    Entries(Vec<(Name, Expr)>),
    /// As [`Self::Entries`], in a `MERGE`: a null is an error, which openCypher calls `MergeReadOwnWrites`.
    Required(Vec<(Name, Expr)>),
    /// Those of a map, a node or a relationship. Any other value is an error.
    Of(Expr),
}

/// See [`Step::Merge`]. Each row is done with before the next is looked at, and so sees what earlier rows wrote.
#[derive(Clone, Debug)]
pub struct Merge {
    /// Finds the pattern, gathers the matches in a [`Step::Eager`], and makes the writes of `ON MATCH`.
    pub found: Branch,
    /// Runs if `found` gave no row: creates the pattern, and makes the writes of `ON CREATE`. It gives one row.
    pub created: Branch,
    /// Bound to the values of whichever branch gives the row.
    pub outputs: Vec<Variable>,
}

impl Plan {
    /// Whether the query has a clause that changes the graph.
    pub fn writes(&self) -> bool {
        self.pipeline.iter().any(Step::writes)
    }
}

impl Step {
    /// Whether it, or a step inside it, changes the graph. No expression does.
    pub fn writes(&self) -> bool {
        match self {
            Self::Write(_) | Self::Merge(_) | Self::Effect(_) => true,
            Self::Optional { body, .. } => body.iter().any(Self::writes),
            Self::Union { branches, .. } => branches.iter().flat_map(|branch| &branch.body).any(Self::writes),
            _ => false,
        }
    }
}
