//! The operators of a plan.

use super::{
    AggregateFunction, Condition, Expr, Hop, Label, Length, Merge, Name, Objects, Pattern, Pipeline, Shortest,
    Variable, Write,
};

/// An operator: it takes rows and gives rows. A step that reads a null as a node gives no row.
#[derive(Clone, Debug)]
pub enum Step {
    /// Patterns that are not planned yet. None is left in a finished plan.
    Match(Pattern),
    /// Binds each node of the graph that has the label.
    Scan {
        /// The node.
        node: Variable,
        /// `None` for every node.
        label: Option<Label>,
    },
    /// Binds each node that has the label, and whose property equals a value as by `=`. Only in a store, which answers
    /// from an index if it has one, and else by a scan.
    Seek {
        /// The node.
        node: Variable,
        /// `None` for every node.
        label: Option<Label>,
        /// The property.
        property: Name,
        /// Computed once for each arriving row.
        value: Expr,
    },
    /// Binds the node that an argument is, or each that it holds, once each.
    Objects {
        /// The node, or a bound node that must be among them.
        node: Head,
        /// The argument.
        objects: Objects,
    },
    /// Keeps the rows where a node has a label, and from here on gives the variable that type.
    Narrow {
        /// The node.
        node: Variable,
        /// `None` only checks that the variable holds a node.
        label: Option<Label>,
    },
    /// Follows one relationship.
    Expand(Expand),
    /// Follows a variable number of relationships.
    Walk(Walk),
    /// Keeps the rows where a relationship is not on the trail of an earlier walk.
    OffTrail {
        /// The relationship.
        relationship: Variable,
        /// The trail.
        trail: Avoid,
    },
    /// Keeps the rows whose node lies on a cycle of outgoing relationships. All rows share one search.
    OnCycle {
        /// The node.
        node: Variable,
        /// The relationships.
        hop: Hop,
    },
    /// Keeps the rows whose node some relationship points at. All rows share one pass over the graph.
    PointedAt {
        /// The node.
        node: Variable,
        /// The fields that count; none for any field.
        names: Vec<Name>,
    },
    /// Pairs each row with the rows of a table that have equal keys.
    Join(Join),
    /// Keeps the rows where the predicate is true.
    Filter(Expr),
    /// Binds a value.
    Let(Variable, Expr),
    /// Binds each value of a list.
    Unwind(Variable, Expr),
    /// Runs a pipeline on each row, and gives the row with nulls if the pipeline gives none.
    Optional {
        /// The pipeline.
        body: Pipeline,
        /// The variables of the body that are read afterwards.
        outputs: Vec<Variable>,
    },
    /// Runs each branch on each row. With one branch, it is a `CALL` subquery.
    Union {
        /// At least one.
        branches: Vec<Branch>,
        /// Bound to the outputs of each branch in turn.
        outputs: Vec<Variable>,
    },
    /// Gives one row for each group. Of this pipeline's variables, only those that it binds are left.
    Aggregate(Aggregation),
    /// Drops a row if an earlier one has the same values of these variables.
    Distinct(Vec<Variable>),
    /// Orders the rows, keeping ties in the order that they came.
    Sort(Sort),
    /// Drops the first rows. The count reads no variable.
    Skip(Expr),
    /// Stops after some rows. The count reads no variable.
    Limit(Expr),
    /// Takes every row before it gives any, in the same order, so that the steps before it are done when those after
    /// it start. A limit after it stops nothing before it.
    Eager {
        /// The variables of this pipeline that are read afterwards.
        outputs: Vec<Variable>,
    },
    /// Changes the graph.
    Write(Write),
    /// Gives the matches of a pattern, or creates it.
    Merge(Merge),
    /// Runs a pipeline to its end on each row, for what it writes, and then gives the row once: `FOREACH`, and a `CALL`
    /// subquery that returns nothing.
    Effect(Pipeline),
}

/// What becomes of the node that a step arrives at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// It is bound to a new variable.
    Bind(Variable),
    /// It must be the node of a bound variable.
    Check(Variable),
    /// As [`Self::Check`], and from here on the variable has the type that this step gives it.
    Retype(Variable),
}

/// See [`Step::Expand`].
#[derive(Clone, Debug)]
pub struct Expand {
    /// The bound node that it starts at.
    pub from: Variable,
    /// The relationships.
    pub hop: Hop,
    /// The relationship, if something reads it.
    pub relationship: Option<Variable>,
    /// The other end.
    pub to: Head,
}

/// See [`Step::Walk`].
#[derive(Clone, Debug)]
pub struct Walk {
    /// The bound node that it starts at.
    pub from: Variable,
    /// The relationships.
    pub hop: Hop,
    /// How many of them.
    pub length: Length,
    /// What each must satisfy.
    pub condition: Option<Condition>,
    /// Relationships and trails of the same match that it must not use.
    pub avoid: Vec<Avoid>,
    /// The algorithm.
    pub search: Search,
    /// The other end.
    pub to: Head,
    /// The list of relationships, if something reads it.
    pub relationships: Option<Variable>,
    /// Whether the walk goes from right to left in the text, so that the list must be turned around.
    pub reversed: bool,
    /// How many relationships were taken, if something reads that.
    pub depth: Option<Variable>,
    /// The relationships taken, for later steps of the match to [`Avoid`]. It is no value: no expression reads it, and
    /// no step carries or outputs it.
    pub trail: Option<Trail>,
}

/// How a [`Walk`] searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// A row for each trail.
    Trails,
    /// A row for each distinct end, in linear time. The minimum length is 0, or 1 with a direction; the walk binds
    /// nothing but its end.
    Reach,
    /// A row for a shortest trail to each end, or for all of them. The minimum length is 0 or 1.
    Shortest(Shortest),
}

/// See [`Walk::trail`].
#[derive(Clone, Debug)]
pub struct Trail {
    /// Its name.
    pub variable: Variable,
    /// When it must be recorded.
    pub needed: Clash,
}

/// Relationships that a match has used.
#[derive(Clone, Debug)]
pub struct Avoid {
    /// A relationship or a [`Trail`].
    pub variable: Variable,
    /// When they can be met again.
    pub clash: Clash,
}

/// When two parts of a pattern can match the same relationship.
#[derive(Clone, Debug)]
pub enum Clash {
    /// In any graph.
    Always,
    /// They lie on one chain of arrows, so only on a cycle of fields with these names (none for any field). Data that
    /// those fields own has no cycle, and the check is compiled out.
    OnCycle(Vec<Name>),
}

/// See [`Step::Join`].
#[derive(Clone, Debug)]
pub struct Join {
    /// Makes the table, once a query, when the first row arrives. It reads no variable from outside.
    pub build: Pipeline,
    /// Each a value of the table's row and one of the arriving row, which must be equal as by `=`. With none, every
    /// row of the table matches.
    pub keys: Vec<(Expr, Expr)>,
    /// The variables of the table that are read afterwards.
    pub outputs: Vec<Variable>,
}

/// A branch of a [`Step::Union`] or a [`Step::Merge`].
#[derive(Clone, Debug)]
pub struct Branch {
    /// Its steps.
    pub body: Pipeline,
    /// A value for each output of the step.
    pub values: Vec<Expr>,
}

/// See [`Step::Aggregate`].
#[derive(Clone, Debug)]
pub struct Aggregation {
    /// The grouping keys. With none there is exactly one group, even of no rows.
    pub keys: Vec<(Variable, Expr)>,
    /// What is computed for each group.
    pub aggregates: Vec<(Variable, Aggregate)>,
    /// Set where there are no keys and one `count`, and no count above this one would change the answer.
    pub enough: Option<u64>,
    /// How many of the steps just before this one leave the keys as they are, so that all rows that those steps make
    /// of one row share a lookup of their group. None of them is an aggregation, sort, skip or limit.
    pub steady_steps: usize,
}

/// `sum(DISTINCT n.age)`
#[derive(Clone, Debug)]
pub struct Aggregate {
    /// The function.
    pub function: AggregateFunction,
    /// Whether each value counts once.
    pub distinct: bool,
    /// None for `count(*)`, two for a percentile, else one.
    pub arguments: Vec<Expr>,
}

/// See [`Step::Sort`].
#[derive(Clone, Debug)]
pub struct Sort {
    /// At least one.
    pub keys: Vec<SortKey>,
    /// Counts whose sum is how many rows are needed: those of the skip and limit that follow. None for all rows.
    pub keep: Vec<Expr>,
    /// The variables of this pipeline that are read afterwards.
    pub outputs: Vec<Variable>,
}

/// `n.age DESC`
#[derive(Clone, Debug)]
pub struct SortKey {
    /// The value.
    pub value: Expr,
    /// Whether the greatest comes first.
    pub descending: bool,
}
