//! A strategy as tables of bits. A walk carries a token for each step that it may be on, and these say what each node
//! and field does to the tokens.

use super::{Link, Strategy, Types};
use crate::syntax::ast::Name;

/// The tables. In a set of kinds, bit 0 stands for `*`, which every node is, and bit `k + 1` for kind `k`.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// A row for each bit of a set of kinds.
    pub kinds: Vec<KindRow>,
    /// A row for each field pattern.
    pub links: Vec<LinkRow>,
    /// For each step, those that can come next.
    pub successors: Vec<u128>,
    /// The steps that end at a target.
    pub last_steps: u128,
    /// The steps that pass only through nodes that admit them.
    pub picky_of_nodes: u128,
    /// The steps that pass only through fields that admit them.
    pub picky_of_links: u128,
    /// The kinds that are a source and a target at once.
    pub trivial: u128,
}

/// What a node of one kind does to the tokens.
#[derive(Clone, Copy, Debug, Default)]
pub struct KindRow {
    /// The steps that start at it, if it is the root.
    pub starts: u128,
    /// The steps that it ends.
    pub ends: u128,
    /// The steps that cannot pass through it.
    pub blocks: u128,
    /// The picky steps that can.
    pub admits: u128,
}

/// What a field does to the tokens.
#[derive(Clone, Debug)]
pub struct LinkRow {
    /// The kinds that have it.
    pub owners: u128,
    /// `None` for any field.
    pub field: Option<Name>,
    /// The kinds that are in it.
    pub held: u128,
    /// The steps that cannot pass through it.
    pub blocks: u128,
    /// The picky steps that can.
    pub admits: u128,
}

impl Types {
    fn bits(&self) -> impl Iterator<Item = usize> {
        let kinds = if let Self::Kinds(kinds) = self { &kinds[..] } else { &[] };
        kinds.iter().map(|kind| kind + 1).chain((*self == Self::Any).then_some(0))
    }

    fn set(&self) -> u128 {
        self.bits().map(|bit| 1 << bit).sum()
    }
}

impl Tables {
    /// The tables of `strategy`.
    pub fn of(strategy: &Strategy) -> Self {
        let mut tables = Self { kinds: vec![KindRow::default(); strategy.kinds.len() + 1], ..Self::default() };
        let steps_from = |milestone| {
            (0..).zip(&strategy.steps).filter(|(_, step)| step.from == milestone).map(|(at, _)| 1_u128 << at).sum()
        };
        for (at, step) in strategy.steps.iter().enumerate() {
            let (token, from, to) = (1 << at, &strategy.milestones[step.from], &strategy.milestones[step.to]);
            let constraints = &step.constraints;
            tables.successors.push(steps_from(step.to));
            tables.last_steps |= if to.is_target { token } else { 0 };
            tables.picky_of_nodes |= constraints.only_nodes.as_ref().map_or(0, |_| token);
            tables.picky_of_links |= constraints.only_links.as_ref().map_or(0, |_| token);
            tables.mark(from.is_source.then_some(&from.types), |row| row.starts |= token);
            tables.mark([&to.types], |row| row.ends |= token);
            tables.mark(&constraints.bypassed_nodes, |row| row.blocks |= token);
            tables.mark(constraints.only_nodes.iter().flatten(), |row| row.admits |= token);
            tables
                .links
                .extend(constraints.bypassed_links.iter().map(|link| LinkRow { blocks: token, ..LinkRow::of(link) }));
            tables.links.extend(
                constraints.only_links.iter().flatten().map(|link| LinkRow { admits: token, ..LinkRow::of(link) }),
            );
        }
        for milestone in strategy.milestones.iter().filter(|milestone| milestone.is_source && milestone.is_target) {
            tables.trivial |= milestone.types.set();
        }
        tables
    }

    fn mark<'t>(&mut self, types: impl IntoIterator<Item = &'t Types>, change: impl Fn(&mut KindRow)) {
        types.into_iter().flat_map(Types::bits).for_each(|bit| change(&mut self.kinds[bit]));
    }
}

impl LinkRow {
    fn of(link: &Link) -> Self {
        Self { owners: link.owner.set(), field: link.field.clone(), held: link.held.set(), blocks: 0, admits: 0 }
    }
}
