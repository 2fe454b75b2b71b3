//! Rewrites of a plan whose patterns are planned. None changes the rows of a query or their types.

mod counts;
mod duplicates;
mod enough;
mod hash_join;
mod late_projection;
mod length_of_path;
mod liveness;
mod on_cycle;
mod once;
mod pointed_at;
mod reach;
mod rows;
mod steady_keys;
mod top_k;

use crate::plan::Plan;
pub(crate) use rows::Rows;

/// How a query is planned.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// What the caller wants of the rows.
    pub demand: Demand,
    /// Rules to leave out, so that a plan can be compared with the one that they make.
    pub without: Vec<Rule>,
    /// What the query runs over.
    pub graph: GraphKind,
    /// Whether a query that would take long to plan is a mistake, as it must be if anyone can send it.
    pub refuses_large: bool,
}

/// What a query runs over, which decides what a label is and which steps are cheap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphKind {
    /// Rust values. A label is a type, and only a hop along its arrow is cheap.
    #[default]
    Objects,
    /// What a `dyn` query sees. Nothing is typed, a label is a [`Label::Path`](crate::plan::Label::Path) of one name,
    /// hops cost the same in each direction, and labels and perhaps properties are indexed.
    Store,
    /// Rust values that are read by name. Labels are as in a store, and the cheap steps are those of objects.
    NamedObjects,
}

/// What the caller wants of a query's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demand {
    /// Every row, as often as it occurs.
    #[default]
    Rows,
    /// Whether there is a row. The plan gives each distinct row, but may leave out duplicates.
    Existence,
}

/// A rewrite that only makes a query faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Takes the length of a path from the depth of its walks.
    LengthOfPath,
    /// Finds the nodes on cycles in one pass.
    OnCycle,
    /// Searches for the ends of a walk, and not for its trails.
    Reach,
    /// Finds the nodes that something points at in one pass.
    PointedAt,
    /// Stops counting when the answer is known.
    Enough,
    /// Runs a subquery once if it does not depend on the row.
    Once,
    /// Looks rows up in a table, and does not scan for each.
    HashJoin,
    /// Sorts only the rows that a limit keeps.
    TopK,
    /// Looks a group up once for all the rows that share its key.
    SteadyKeys,
}

impl Rule {
    /// Every rule, in the order that they run.
    pub const ALL: [Self; 9] = [
        Self::LengthOfPath,
        Self::OnCycle,
        Self::Reach,
        Self::PointedAt,
        Self::Enough,
        Self::Once,
        Self::HashJoin,
        Self::TopK,
        Self::SteadyKeys,
    ];

    /// The rule with this [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|rule| rule.name() == name)
    }

    /// Its name, in snake case.
    pub fn name(self) -> &'static str {
        match self {
            Self::LengthOfPath => "length_of_path",
            Self::OnCycle => "on_cycle",
            Self::Reach => "reach",
            Self::PointedAt => "pointed_at",
            Self::Enough => "enough",
            Self::Once => "once",
            Self::HashJoin => "hash_join",
            Self::TopK => "top_k",
            Self::SteadyKeys => "steady_keys",
        }
    }

    /// Whether it can serve this query. The two that share a pass over the whole graph need one that does not change.
    fn suits(self, plan: &Plan, graph: GraphKind) -> bool {
        !matches!(self, Self::OnCycle | Self::PointedAt) || (graph != GraphKind::Store && !plan.writes())
    }

    fn apply(self, plan: &mut Plan, demand: Demand) {
        match self {
            Self::LengthOfPath => length_of_path::apply(plan),
            Self::OnCycle => on_cycle::apply(plan, demand),
            Self::Reach => reach::apply(plan, demand),
            Self::PointedAt => pointed_at::apply(plan),
            Self::Enough => enough::apply(plan),
            Self::Once => once::apply(plan),
            Self::HashJoin => hash_join::apply(plan),
            Self::TopK => top_k::apply(plan),
            Self::SteadyKeys => steady_keys::apply(plan),
        }
    }
}

/// Runs every rewrite. Each rule sees a plan in which all that is bound is read.
pub(crate) fn rewrite(plan: &mut Plan, options: &Options) {
    liveness::apply(plan);
    late_projection::apply(plan);
    liveness::apply(plan);
    for rule in Rule::ALL.into_iter().filter(|rule| !options.without.contains(rule)) {
        if rule.suits(plan, options.graph) {
            rule.apply(plan, options.demand);
            liveness::apply(plan);
        }
    }
}
