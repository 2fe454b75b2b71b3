//! A strategy as the macro writes it down, and what nodes and fields do to its tokens.

/// A set of steps of a strategy.
pub type Tokens = u128;

/// A set of the types and variants that a strategy names. Bit 0 stands for `*`.
pub type KindSet = u128;

/// A strategy, but for its types.
pub trait Strategy {
    /// What it says.
    const TABLES: &'static Tables;
}

/// See `ogo_plan::strategy::Tables`, whose fields these are.
#[allow(missing_docs, reason = "documented where they are computed")]
pub struct Tables {
    pub kinds: &'static [KindRow],
    pub links: &'static [LinkRow],
    pub successors: &'static [Tokens],
    pub last_steps: Tokens,
    pub picky_of_nodes: Tokens,
    pub picky_of_links: Tokens,
    pub trivial: KindSet,
    /// What the build says if the root is no source.
    pub no_source: &'static str,
    /// For each step, what the build says if no path in the types can take it.
    pub no_way: &'static [&'static str],
    /// What the build says if every step can be taken, and still no target is reached.
    pub no_target: &'static str,
}

/// What a node of one kind does to the tokens.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "documented where they are computed")]
pub struct KindRow {
    pub starts: Tokens,
    pub ends: Tokens,
    pub blocks: Tokens,
    pub admits: Tokens,
}

/// What a field does to the tokens.
#[allow(missing_docs, reason = "documented where they are computed")]
pub struct LinkRow {
    pub owners: KindSet,
    pub field: Option<u64>,
    pub held: KindSet,
    pub blocks: Tokens,
    pub admits: Tokens,
    /// What the build says if no such field exists.
    pub no_field: &'static str,
}

/// The kinds of a node: those that it may be of, and those that it surely is. They differ only at build time.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub(crate) may: KindSet,
    pub(crate) must: KindSet,
}

impl Known {
    pub(crate) const NOTHING: Self = Self { may: KindSet::MAX, must: 1 };

    #[inline(always)]
    pub(crate) const fn exactly(kinds: KindSet) -> Self {
        Self { may: kinds, must: kinds }
    }
}

/// What a node does to the tokens, all its kinds taken together.
#[derive(Clone, Copy)]
pub(crate) struct Effect {
    pub(crate) starts: Tokens,
    pub(crate) ends: Tokens,
    pub(crate) passes: Tokens,
}

impl Tables {
    #[inline(always)]
    pub(crate) const fn effect(&self, kinds: Known) -> Effect {
        let (mut all, mut rest) = (KindRow { starts: 0, ends: 0, blocks: 0, admits: 0 }, kinds.may);
        while (rest.trailing_zeros() as usize) < self.kinds.len() {
            let row = &self.kinds[rest.trailing_zeros() as usize];
            all.starts |= row.starts;
            all.ends |= row.ends;
            all.admits |= row.admits;
            all.blocks |= if kinds.must >> rest.trailing_zeros() & 1 != 0 { row.blocks } else { 0 };
            rest &= rest - 1;
        }
        Effect { starts: all.starts, ends: all.ends, passes: !all.blocks & (all.admits | !self.picky_of_nodes) }
    }

    /// The tokens that leave a node which `arriving` reach.
    #[inline(always)]
    pub(crate) const fn onward(&self, effect: Effect, arriving: Tokens) -> Tokens {
        let (mut onward, mut ended) = (arriving & effect.passes, arriving & effect.ends);
        while (ended.trailing_zeros() as usize) < self.successors.len() {
            onward |= self.successors[ended.trailing_zeros() as usize];
            ended &= ended - 1;
        }
        onward
    }

    /// The tokens that can cross a field.
    #[inline(always)]
    pub(crate) const fn crossing(&self, owner: Known, field: u64, held: Known) -> Tokens {
        let (mut links, mut blocked, mut admitted) = (self.links, 0, 0);
        while let [link, rest @ ..] = links {
            if !matches!(link.field, Some(name) if name != field) {
                blocked |= if link.owners & owner.must != 0 && link.held & held.must != 0 { link.blocks } else { 0 };
                admitted |= if link.owners & owner.may != 0 && link.held & held.may != 0 { link.admits } else { 0 };
            }
            links = rest;
        }
        !blocked & (admitted | !self.picky_of_links)
    }
}
