//! Replaces a scan for each row with a table that is built once and looked up.
//!
//! It fires where a scan would run many times, and what follows from it by outgoing hops arrives at a bound node or is
//! compared with the row by `=`. The scan, those hops and the filters on them alone read nothing of the row, so give
//! the same rows each time; the node or the comparison becomes the key. For `(n)<-[:a]-(m:M)` the table is a reverse
//! index. Other filters move behind the join, where they see the same pairs.
//!
//! A hop from a node argument is as independent of the row as a scan is, and starts a table in the same way. It does not
//! if it is tested for its `key`, which a map answers by itself.
//!
//! A walk that shares a trail with the rest of its match stays outside the table. An expression that can fail never
//! moves ahead of a test that may guard it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::mem;

use super::rows::{Rows, Site, each_pipeline, each_steady_site};
use crate::plan::{ComparisonOperator, Direction, Expand, Expr, ExprKind, Head, Join, Pipeline, Plan, Step, Variable};
use crate::plan::{Objects, VariableKind, Visit, Walk};
use crate::planner::Variables;

pub(super) fn apply(plan: &mut Plan) {
    let arguments = node_arguments(plan);
    let mut variables = Variables(mem::take(&mut plan.variables));
    each_steady_site(plan, &mut |site, runs| {
        if let Site::Pipeline(pipeline) = site {
            join_scans(pipeline, runs, &arguments, &mut variables);
        }
    });
    plan.variables = variables.0;
}

/// The variables that are always one argument's node, with the type that the argument has.
fn node_arguments(plan: &mut Plan) -> BTreeMap<Variable, Objects> {
    let (mut arguments, mut changed) = (BTreeMap::new(), BTreeSet::new());
    each_pipeline(plan, |pipeline| {
        for step in pipeline {
            match step {
                Step::Objects { node: Head::Bind(node), objects } if !objects.each => {
                    arguments.insert(*node, *objects);
                }
                Step::Narrow { label: None, .. } => {}
                Step::Optional { outputs, .. } => changed.extend(outputs.iter().copied()),
                _ => changed.extend(step.retypes()),
            }
        }
    });
    arguments.retain(|node, _| !changed.contains(node));
    arguments
}

/// If `hop` starts at a node argument and a table can be made of it, a step that binds that argument anew, and the places
/// of the hop, which is put back in `later` to start there, and of the steps after it.
fn from_argument(
    hop: &Step,
    (earlier, later): (&[Step], &mut VecDeque<Step>),
    arguments: &BTreeMap<Variable, Objects>,
    variables: &mut Variables,
) -> Option<(Step, Vec<Place>)> {
    let mut hop = hop.clone();
    let (Step::Expand(Expand { from, .. }) | Step::Walk(Walk { from, .. })) = &mut hop else { return None };
    let objects = *arguments.get(from)?;
    let node = Variable(variables.0.len());
    *from = node;
    later.push_front(hop);
    let reads_key = |step: &Step| {
        matches!(step, Step::Filter(test) if test.contains(|part| matches!(part, ExprKind::Property(_, name) if name.text == "key")))
            && later.iter().any(|hop| matches!(hop, Step::Expand(Expand { relationship: Some(link), .. }) if step.reads().contains(link)))
    };
    let places = Table::survey(node, earlier, later).filter(|places| !later.iter().take(places.len()).any(reads_key));
    let Some(places) = places else {
        later.pop_front();
        return None;
    };
    Some((Step::Objects { node: Head::Bind(variables.fresh(VariableKind::Node, objects.span)), objects }, places))
}

fn join_scans(pipeline: &mut Pipeline, runs: Rows, arguments: &BTreeMap<Variable, Objects>, variables: &mut Variables) {
    let mut later = VecDeque::from(mem::take(pipeline));
    let mut rows = Rows::AtMostOne;
    while let Some(mut step) = later.pop_front() {
        let table = match step {
            _ if runs.max(rows) == Rows::AtMostOne => None,
            Step::Scan { node, .. } => Table::survey(node, pipeline, &later).map(|places| (step.clone(), places)),
            Step::Expand(_) | Step::Walk(_) => from_argument(&step, (pipeline, &mut later), arguments, variables),
            _ => None,
        };
        if let Some((start, places)) = table {
            let mut builder = Builder { build: vec![start], keys: Vec::new(), behind: Vec::new(), variables };
            later.drain(..places.len()).zip(places).for_each(|(step, place)| builder.add(step, place, pipeline));
            let Builder { build, keys, behind, .. } = builder;
            behind.into_iter().rev().for_each(|filter| later.push_front(filter));
            step = Step::Join(Join { outputs: build.binds(), build, keys });
        }
        rows = rows.after(&step);
        pipeline.push(step);
    }
}

/// Where a step that follows the scan goes.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Table,
    /// A hop that goes in the table, and whose bound end becomes a key.
    NodeKey,
    /// An `=` whose left operand is the table's.
    LeftKey,
    /// An `=` whose right operand is the table's.
    RightKey,
    Behind,
}

/// What is known of a table while the steps after its scan are surveyed.
struct Table<'a> {
    /// The steps of the pipeline before the scan.
    earlier: &'a [Step],
    own: BTreeSet<Variable>,
    has_key: bool,
    /// What is read by the tests so far that are applied only after the table is built.
    read_late: BTreeSet<Variable>,
}

impl<'a> Table<'a> {
    /// The places of the steps that take part in the join, if they give it a key.
    fn survey(scanned: Variable, earlier: &'a [Step], later: &VecDeque<Step>) -> Option<Vec<Place>> {
        let mut table = Self { earlier, own: BTreeSet::from([scanned]), has_key: false, read_late: BTreeSet::new() };
        let mut places = Vec::new();
        while let Some(step) = later.get(places.len())
            && let Some(place) = table.place(step)
        {
            table.own.extend(step.binds());
            table.has_key |= !matches!(place, Place::Table | Place::Behind);
            if place != Place::Table {
                table.read_late.extend(step.reads());
            }
            places.push(place);
            // What follows a retyping hop reads the table's node, which is no longer a value of the arriving row.
            if place == Place::NodeKey && !step.retypes().is_empty() {
                break;
            }
        }
        table.has_key.then_some(places)
    }

    fn place(&self, step: &Step) -> Option<Place> {
        match step {
            // A test that moved behind this step would see its variable with another type.
            _ if step.retypes().iter().any(|variable| self.read_late.contains(variable)) => None,
            Step::Filter(predicate) => Some(self.place_filter(predicate)),
            Step::Narrow { .. }
            | Step::OnCycle { .. }
            | Step::Objects { node: Head::Check(_) | Head::Retype(_), .. } => {
                step.reads().is_subset(&self.own).then_some(Place::Table)
            }
            // Once there is a key, more hops would only make the table larger.
            Step::Expand(Expand { from, hop, to, .. }) | Step::Walk(Walk { from, hop, to, trail: None, .. })
                if !self.has_key && hop.direction == Direction::Outgoing && self.own.contains(from) =>
            {
                self.place_hop(*to).filter(|_| self.can_hold(step))
            }
            _ => None,
        }
    }

    fn can_hold(&self, hop: &Step) -> bool {
        let Step::Walk(Walk { avoid, condition, .. }) = hop else { return true };
        avoid.iter().all(|avoid| self.own.contains(&avoid.variable))
            && condition.as_ref().is_none_or(|it| it.reads().is_subset(&self.own) && self.can_hoist(&it.predicate))
    }

    fn place_hop(&self, to: Head) -> Option<Place> {
        match to {
            Head::Bind(_) => Some(Place::Table),
            Head::Check(node) | Head::Retype(node) if self.own.contains(&node) => Some(Place::Table),
            Head::Check(_) => Some(Place::NodeKey),
            Head::Retype(node) => self.earlier.binds().contains(&node).then_some(Place::NodeKey),
        }
    }

    fn place_filter(&self, predicate: &Expr) -> Place {
        if !self.can_hoist(predicate) {
            return Place::Behind;
        }
        if predicate.reads().is_subset(&self.own) {
            return Place::Table;
        }
        let ExprKind::Compare(ComparisonOperator::Equal, left, right) = &predicate.kind else { return Place::Behind };
        let (left, right) = (left.reads(), right.reads());
        let is_key = |built: &BTreeSet<_>, arriving: &BTreeSet<_>| {
            !built.is_empty() && built.is_subset(&self.own) && arriving.is_disjoint(&self.own)
        };
        match (is_key(&left, &right), is_key(&right, &left)) {
            (true, _) => Place::LeftKey,
            (_, true) => Place::RightKey,
            _ => Place::Behind,
        }
    }

    fn can_hoist(&self, expr: &Expr) -> bool {
        !expr.is_volatile() && (self.read_late.is_empty() || !expr.can_fail())
    }
}

struct Builder<'a> {
    build: Pipeline,
    keys: Vec<(Expr, Expr)>,
    behind: Pipeline,
    variables: &'a mut Variables,
}

impl Builder<'_> {
    fn add(&mut self, mut step: Step, place: Place, earlier: &mut [Step]) {
        if let (Place::NodeKey, Step::Expand(Expand { to, .. }) | Step::Walk(Walk { to, .. })) = (place, &mut step) {
            self.key_on_node(to, earlier);
        }
        match (place, step) {
            (Place::LeftKey, Step::Filter(Expr { kind: ExprKind::Compare(_, built, arriving), .. }))
            | (Place::RightKey, Step::Filter(Expr { kind: ExprKind::Compare(_, arriving, built), .. })) => {
                self.keys.push((*built, *arriving));
            }
            (Place::Behind, step) => self.behind.push(step),
            (_, step) => self.build.push(step),
        }
    }

    fn key_on_node(&mut self, to: &mut Head, earlier: &mut [Step]) {
        let (Head::Bind(node) | Head::Check(node) | Head::Retype(node)) = *to;
        let span = self.variables.span(node);
        let copy = self.variables.fresh(VariableKind::Node, span);
        // The variable must end up with the type that this hop gives, so then it is the row that holds the copy.
        let (built, arriving) = if let Head::Retype(_) = to {
            earlier.rename(node, copy);
            (node, copy)
        } else {
            (copy, node)
        };
        *to = Head::Bind(built);
        self.keys.push((Expr::variable(built, span), Expr::variable(arriving, span)));
    }
}
