//! Queries and their clauses.

use super::{Expr, Name, PathPattern, TypePath};
use crate::span::Span;

/// A whole query, or a subquery.
#[derive(Clone, Debug)]
pub struct Query {
    /// The part before any `UNION`.
    pub first: SingleQuery,
    /// The parts after it. The parser lets `UNION` and `UNION ALL` mix.
    pub unions: Vec<Union>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Query: first, unions);

/// `UNION ALL RETURN 1`. The span is that of the keywords.
#[derive(Clone, Debug)]
pub struct Union {
    /// Whether duplicates are kept.
    pub all: bool,
    /// The part that is added.
    pub query: SingleQuery,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Union: all, query);

/// A run of clauses.
#[derive(Clone, Debug)]
pub struct SingleQuery {
    /// At least one. A `RETURN` can only be the last; the parser checks no other order.
    pub clauses: Vec<Clause>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(SingleQuery: clauses);

/// One step of a query.
#[derive(Clone, Debug)]
pub struct Clause {
    /// Which clause it is.
    pub kind: ClauseKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Clause: kind);

/// The clauses of Cypher.
#[derive(Clone, Debug, PartialEq)]
pub enum ClauseKind {
    /// `OPTIONAL MATCH (a)-->(b), (c) WHERE a.x = c.x`
    Match(Match),
    /// `UNWIND list AS variable`
    Unwind {
        /// The values.
        list: Expr,
        /// The name of each in turn.
        variable: Name,
    },
    /// `WITH a, b ORDER BY a WHERE b > 0`
    With {
        /// What is passed on.
        projection: Projection,
        /// The condition after `WHERE`.
        predicate: Option<Expr>,
    },
    /// `RETURN a, b`
    Return(Projection),
    /// `CREATE (a)-[:next]->(b), (c)`
    Create(Vec<PathPattern>),
    /// `MERGE (n:Person) ON CREATE SET n.new = true`
    Merge {
        /// What is found or else created.
        pattern: PathPattern,
        /// The `ON` parts, in the order written.
        actions: Vec<MergeAction>,
    },
    /// `SET n.x = 1, n:Done`
    Set(Vec<SetItem>),
    /// `REMOVE n.x, n:Done`
    Remove(Vec<RemoveItem>),
    /// `DETACH DELETE a, b`
    Delete {
        /// Whether a node's relationships go with it.
        detach: bool,
        /// What is deleted.
        targets: Vec<Expr>,
    },
    /// `FOREACH (variable IN list | SET variable.seen = true)`
    Foreach {
        /// The name of each value in turn.
        variable: Name,
        /// The values.
        list: Expr,
        /// At least one clause, all of which write.
        body: Vec<Clause>,
    },
    /// `CALL db.labels() YIELD label`
    CallProcedure(ProcedureCall),
    /// `CALL (a) { MATCH (a)-->(b) RETURN b }`
    CallSubquery(SubqueryCall),
}

/// `OPTIONAL MATCH (a)-->(b), (c) WHERE a.x = c.x`
#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    /// Whether a row with no match is kept.
    pub optional: bool,
    /// At least one.
    pub patterns: Vec<PathPattern>,
    /// The condition after `WHERE`.
    pub predicate: Option<Expr>,
}

/// What follows `RETURN` or `WITH`.
#[derive(Clone, Debug)]
pub struct Projection {
    /// Whether duplicate rows are dropped.
    pub distinct: bool,
    /// Whether the items start with `*`.
    pub star: bool,
    /// The items other than `*`.
    pub items: Vec<ProjectionItem>,
    /// The keys after `ORDER BY`.
    pub order_by: Vec<SortItem>,
    /// The count after `SKIP` or `OFFSET`.
    pub skip: Option<Expr>,
    /// The count after `LIMIT`.
    pub limit: Option<Expr>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Projection: distinct, star, items, order_by, skip, limit);

/// `n.age + 1 AS next`
#[derive(Clone, Debug)]
pub struct ProjectionItem {
    /// The value. The text under its span is the column's name where there is no alias.
    pub expr: Expr,
    /// The name after `AS`.
    pub alias: Option<Name>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(ProjectionItem: expr, alias);

/// `n.age DESC`
#[derive(Clone, Debug)]
pub struct SortItem {
    /// The key.
    pub expr: Expr,
    /// Whether the greatest comes first.
    pub descending: bool,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(SortItem: expr, descending);

/// `ON CREATE SET n.new = true`
#[derive(Clone, Debug)]
pub struct MergeAction {
    /// When it applies.
    pub event: MergeEvent,
    /// What it sets.
    pub items: Vec<SetItem>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(MergeAction: event, items);

/// The outcomes of a `MERGE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MergeEvent {
    /// `ON MATCH`
    Match,
    /// `ON CREATE`
    Create,
}

/// One change in a `SET`.
#[derive(Clone, Debug)]
pub struct SetItem {
    /// Which change it is.
    pub kind: SetItemKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(SetItem: kind);

/// The changes that `SET` can make.
#[derive(Clone, Debug, PartialEq)]
pub enum SetItemKind {
    /// `n.key = value`
    Property {
        /// A [`Property`](super::ExprKind::Property) or an [`Index`](super::ExprKind::Index).
        target: Expr,
        /// The new value.
        value: Expr,
    },
    /// `n = map`
    ReplaceProperties {
        /// The node or relationship.
        variable: Name,
        /// All of its new properties.
        value: Expr,
    },
    /// `n += map`
    AddProperties {
        /// The node or relationship.
        variable: Name,
        /// The properties to add or overwrite.
        value: Expr,
    },
    /// `n:A:B`
    Labels {
        /// The node.
        variable: Name,
        /// The labels to add.
        labels: Vec<TypePath>,
    },
}

/// One change in a `REMOVE`.
#[derive(Clone, Debug)]
pub struct RemoveItem {
    /// Which change it is.
    pub kind: RemoveItemKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(RemoveItem: kind);

/// The changes that `REMOVE` can make.
#[derive(Clone, Debug, PartialEq)]
pub enum RemoveItemKind {
    /// `n.key`: a [`Property`](super::ExprKind::Property) or an [`Index`](super::ExprKind::Index).
    Property(Expr),
    /// `n:A:B`
    Labels {
        /// The node.
        variable: Name,
        /// The labels to remove.
        labels: Vec<TypePath>,
    },
}

/// `CALL db.labels() YIELD label WHERE label <> 'A'`
#[derive(Clone, Debug, PartialEq)]
pub struct ProcedureCall {
    /// Whether `OPTIONAL` comes first.
    pub optional: bool,
    /// The parts of the dotted name.
    pub name: Vec<Name>,
    /// `None` where there are no parentheses.
    pub arguments: Option<Vec<Expr>>,
    /// What follows `YIELD`.
    pub yields: Option<Yield>,
}

/// What follows `YIELD`.
#[derive(Clone, Debug, PartialEq)]
pub enum Yield {
    /// `YIELD *`, which the parser accepts only where the call is the sole clause.
    All,
    /// `YIELD a, b AS c WHERE a > 0`
    Items {
        /// At least one.
        items: Vec<YieldItem>,
        /// The condition after `WHERE`.
        predicate: Option<Expr>,
    },
}

/// `label AS name`
#[derive(Clone, Debug, PartialEq)]
pub struct YieldItem {
    /// The procedure's column.
    pub field: Name,
    /// The name after `AS`.
    pub alias: Option<Name>,
}

/// `CALL (a) { MATCH (a)-->(b) RETURN b }`
#[derive(Clone, Debug, PartialEq)]
pub struct SubqueryCall {
    /// Whether `OPTIONAL` comes first.
    pub optional: bool,
    /// The outer variables that the subquery sees.
    pub imports: Imports,
    /// The subquery.
    pub query: Box<Query>,
}

/// The outer variables that a `CALL` subquery sees.
#[derive(Clone, Debug, PartialEq)]
pub enum Imports {
    /// `CALL { … }`: those named by a leading `WITH`, if there is one.
    LeadingWith,
    /// `CALL (*) { … }`
    All,
    /// `CALL (a, b) { … }`, or none for `CALL () { … }`.
    Variables(Vec<Name>),
}
