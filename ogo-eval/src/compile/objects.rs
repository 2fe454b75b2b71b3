//! The steps that only a program for objects has.

use std::collections::BTreeSet;

use ogo_plan::plan::{
    self, Clash, Direction, ExprKind, Head, Label, Length, Name, Part, Plan, Search, Variable, Visit,
};
use ogo_runtime::context::{Context, Flow, Outcome};
use ogo_runtime::graph::{AnyNode, AnyRelationship, Following, Hop, NodeSet};
use ogo_runtime::schema::{FieldInfo, name_hash};

use super::nodes::{scan, scanning};
use super::sieve::{Mesh, Sieve};
use super::steps::{Step, frugal, only_if, stateful};
use super::{Compiled, Compiler, STEPS_IN_A_DESCENT, take_next};
use crate::machine::{Next, Row};

pub fn hashes(names: &[Name]) -> Vec<u64> {
    names.iter().map(|name| name_hash(&name.text)).collect()
}

/// Passes on the row with an object in a variable, unless `mesh` drops it.
#[inline(always)]
fn offer<'q>(
    row: Row<'_, 'q>,
    mesh: &Option<Mesh<'_, 'q>>,
    variable: Variable,
    node: AnyNode<'q>,
    next: Next<'_, 'q>,
) -> Flow {
    if mesh.as_ref().is_some_and(|mesh| mesh.drops(&row, node)) {
        return row.meter.spend(1);
    }
    row.set_node(variable, node);
    next(row)
}

#[inline(always)]
fn mesh_of<'s, 'q>(sieve: &'s Option<Sieve>, row: Row<'_, 'q>) -> Option<Mesh<'s, 'q>> {
    sieve.as_ref()?.mesh(&row)
}

/// A walk that needs no trail where the data is owned.
pub struct TreeWalk {
    names: Vec<u64>,
    /// Its own fields, and those of the hops that it must not share a relationship with. None for any field.
    chain: Vec<u64>,
    length: Length,
    to: Variable,
    sieve: Option<Sieve>,
    depth: Option<Variable>,
    position: usize,
}

impl TreeWalk {
    #[inline]
    pub fn suits(&self, row: Row<'_, '_>, start: AnyNode<'_>) -> bool {
        row.owned_walks[self.position].borrow_mut().cover(start, &self.chain)
    }

    pub fn run<'q>(&self, row: Row<'_, 'q>, start: AnyNode<'q>, next: Next<'_, 'q>) -> Flow {
        let &Self { length: Length { min, max }, to, depth: depth_variable, .. } = self;
        let mesh = mesh_of(&self.sieve, row);
        let mut visit = visitor(
            #[inline(always)]
            move |end, depth| {
                if depth < min || mesh.as_ref().is_some_and(|mesh| mesh.drops(&row, end)) {
                    return row.meter.spend(1);
                }
                if let Some(variable) = depth_variable {
                    row.set_integer(variable, depth as i64);
                }
                offer(row, &None, to, end, next)
            },
        );
        visit(start, 0)?;
        start.descend(Following::new(row.cx, &self.names), max.unwrap_or(u64::MAX), visit)
    }
}

/// Gives a closure its signature, in a place where it can have an attribute.
fn visitor<'q, F: FnMut(AnyNode<'q>, u64) -> Flow>(visit: F) -> F {
    visit
}

/// Follows some fields, and counts each relationship as a step.
#[derive(Clone, Copy)]
struct Metered<'r, 'q>(Row<'r, 'q>, &'r [u64]);

impl<'q> Hop<'q> for Metered<'_, 'q> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;

    fn links(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        from.relationships(cx, self.1, |link, _| self.0.meter.spend(1).and_then(|()| visit(link, link.end)))
    }

    fn ends(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        from.neighbours(cx, self.1, |end| self.0.meter.spend(1).and_then(|()| visit(end)))
    }
}

/// The nodes that some fields point at.
fn targets<'q>(row: Row<'_, 'q>, names: &[u64]) -> Outcome<NodeSet<AnyNode<'q>>> {
    let mut targets = NodeSet::default();
    scan(row, None, |node| {
        row.meter.spend(1)?;
        Metered(row, names).ends(row.cx, node, |end| {
            targets.insert(end);
            Ok(())
        })
    })?;
    Ok(targets)
}

/// A hop that is one call to its node.
fn field_hop(from: Variable, names: Vec<u64>, to: Variable, sieve: Option<Sieve>) -> Compiled<Step> {
    stateful(move |first, earlier, next| {
        let (fields, sieve) = (Following::new(first.cx, &names), &sieve);
        first.through(earlier, &mut move |row| {
            row.meter.spend(1)?;
            let Some(start) = row.node(from)? else { return Ok(()) };
            start.ends(&fields, &mut |end| offer(row, &mesh_of(sieve, row), to, end, next))
        })
    })
}

/// A hop along one field, whose relationship is bound only to be told from others.
fn counted_hop(from: Variable, name: u64, link: Variable, to: Variable) -> Compiled<Step> {
    stateful(move |first, earlier, next| {
        let (names, mut known) = ([name], None);
        let fields = Following::new(first.cx, &names);
        first.through(earlier, &mut |row| {
            row.meter.spend(1)?;
            let (Some(start), mut ordinal) = (row.node(from)?, 0) else { return Ok(()) };
            start.ends(&fields, &mut |end| {
                // Only its name counts here, so the field of any type will do.
                if known.is_none() {
                    known = field_named(row.cx, start, name)?;
                }
                let Some(field) = known else { return Ok(()) };
                row.set_relationship(link, AnyRelationship::in_field(start, field, ordinal, end));
                ordinal += 1;
                offer(row, &None, to, end, next)
            })
        })
    })
}

#[cold]
fn field_named<'q>(cx: &'q Context, node: AnyNode<'q>, name: u64) -> Outcome<Option<&'static FieldInfo>> {
    let mut found = None;
    node.fields(cx, &[name], |field| {
        found = Some(field.info);
        Ok(())
    })?;
    Ok(found)
}

/// The variables of which a query may read more than the identity.
pub fn examined(plan: &Plan) -> BTreeSet<Variable> {
    let named = plan.variables.iter().enumerate().filter(|(_, info)| info.name.is_some());
    let mut examined: BTreeSet<_> = named.map(|(position, _)| Variable(position)).collect();
    plan.descendants(&mut |part| {
        let Part::Expr(expr) = part else { return };
        match &expr.kind {
            ExprKind::Property(base, _) => examined.extend(base.reads()),
            ExprKind::Path { segments, .. } => examined.extend(segments),
            _ => {}
        }
    });
    examined
}

impl Compiler {
    /// The step, if it binds objects in a way that has a faster form. `later` are the steps after it.
    pub(super) fn step_among_objects(&mut self, step: &plan::Step, later: &[plan::Step]) -> Option<Compiled<Step>> {
        match *step {
            _ if !self.is_for_objects => None,
            plan::Step::Scan { node, ref label } => {
                let sieve = self.sieve(node, step, later);
                Some(self.object_scan(node, label.as_ref(), sieve))
            }
            plan::Step::Expand(plan::Expand { from, ref hop, relationship: None, to: Head::Bind(to) }) => {
                let sieve = self.sieve(to, step, later);
                (hop.direction == Direction::Outgoing).then(|| field_hop(from, hashes(&hop.names), to, sieve))
            }
            plan::Step::Expand(plan::Expand { from, ref hop, relationship: Some(link), to: Head::Bind(to) }) => {
                let ([name], Direction::Outgoing) = (&hashes(&hop.names)[..], hop.direction) else { return None };
                (!self.examined.contains(&link)).then(|| counted_hop(from, *name, link, to))
            }
            plan::Step::Walk(ref walk @ plan::Walk { to: Head::Bind(to), .. }) => {
                let sieve = self.sieve(to, step, later);
                let on_trees = self.tree_walk(walk, to, sieve);
                Some(self.walk(walk, on_trees))
            }
            _ => None,
        }
    }

    fn object_scan(&mut self, variable: Variable, label: Option<&Label>, sieve: Option<Sieve>) -> Compiled<Step> {
        let label = self.optional_label(label)?;
        self.steps += STEPS_IN_A_DESCENT;
        frugal(move |row, next| {
            scanning(row, || match mesh_of(&sieve, row) {
                None => row.graph.scan_objects(label, &mut move |node| offer(row, &None, variable, node, next)),
                mesh => row.graph.scan_objects(label, &mut move |node| offer(row, &mesh, variable, node, next)),
            })
        })
    }

    fn tree_walk(&mut self, walk: &plan::Walk, to: Variable, sieve: Option<Sieve>) -> Option<TreeWalk> {
        let is_plain = walk.hop.direction == Direction::Outgoing
            && matches!(walk.search, Search::Trails | Search::Reach)
            && walk.condition.is_none()
            && walk.relationships.is_none();
        if !is_plain {
            return None;
        }
        let mut lists = vec![&walk.hop.names];
        for clash in walk.avoid.iter().map(|avoid| &avoid.clash).chain(walk.trail.iter().map(|trail| &trail.needed)) {
            let Clash::OnCycle(names) = clash else { return None };
            lists.push(names);
        }
        let is_any = lists.iter().any(|names| names.is_empty());
        let chain = lists.into_iter().filter(|_| !is_any).flat_map(|names| hashes(names)).collect();
        self.steps += STEPS_IN_A_DESCENT;
        Some(TreeWalk {
            names: hashes(&walk.hop.names),
            chain,
            length: walk.length,
            to,
            sieve,
            depth: walk.depth,
            position: take_next(&mut self.sizes.owned_walks),
        })
    }

    pub(super) fn on_cycle(&mut self, node: Variable, names: &[Name]) -> Compiled<Step> {
        let (names, position) = (hashes(names), take_next(&mut self.sizes.cycles));
        only_if(move |row| match row.node(node)? {
            Some(node) => row.cycles[position].borrow_mut().through(row.cx, Metered(row, &names), node),
            None => Ok(false),
        })
    }

    pub(super) fn pointed_at(&mut self, node: Variable, names: &[Name]) -> Compiled<Step> {
        let (names, position) = (hashes(names), take_next(&mut self.sizes.targets));
        self.steps += STEPS_IN_A_DESCENT;
        only_if(move |row| {
            let Some(node) = row.node(node)? else { return Ok(false) };
            let mut known = row.targets[position].borrow_mut();
            Ok(match &mut *known {
                Some(targets) => targets.contains(node),
                None => known.insert(targets(row, &names)?).contains(node),
            })
        })
    }
}
