//! The product of a strategy and the graph of types, cut down to what can still reach a target. It is worked out by
//! constant evaluation.

use super::kinds::{KindList, known, known_of};
use super::tables::{Effect, Known, Tables, Tokens};
use crate::schema::{CAPACITY, Form, Shape, TypeGraph};

pub(super) struct RoadMap {
    graph: &'static TypeGraph,
    tables: &'static Tables,
    list: Option<&'static KindList>,
    kinds: [Known; CAPACITY],
    effects: [Effect; CAPACITY],
    /// For each shape, the tokens that can arrive at it.
    possible: [Tokens; CAPACITY],
    /// For each shape, the tokens that can still lead to a target from it.
    useful: [Tokens; CAPACITY],
}

/// A set of shapes, by their positions in the graph.
#[derive(Clone, Copy)]
struct Held {
    positions: [u16; CAPACITY],
    len: usize,
    may_be_unknown: bool,
}

impl Held {
    const fn by(graph: &TypeGraph, form: &Form) -> Self {
        let mut held = Self { positions: [0; CAPACITY], len: 0, may_be_unknown: false };
        held.add(graph, form, true);
        held
    }

    const fn add(&mut self, graph: &TypeGraph, form: &Form, follows_keys: bool) {
        match *form {
            Form::Unknown => self.may_be_unknown = true,
            Form::Shared(inner) => self.add(graph, inner, follows_keys),
            Form::Group([first, rest @ ..]) => {
                self.add(graph, first, follows_keys);
                self.add(graph, &Form::Group(rest), follows_keys);
            }
            Form::Node(shape, _) => match (shape.get().target(), graph.position(shape.get())) {
                (Some(target), _) => self.add(graph, target, follows_keys),
                (None, Some(at)) => self.push(at),
                (None, None) => self.may_be_unknown = true,
            },
            // The form does not say which of the owner's fields is the arena.
            Form::Keys(&Form::Node(owner, _)) if follows_keys => {
                let mut fields = owner.get().fields;
                while let [field, rest @ ..] = fields {
                    self.add(graph, field.form, false);
                    fields = rest;
                }
            }
            Form::Parameter => {
                let mut at = 0;
                while at < graph.len() {
                    if graph.is_argument(at) {
                        self.push(at);
                    }
                    at += 1;
                }
                self.may_be_unknown |= graph.is_open();
            }
            Form::Leaf | Form::Group(_) | Form::Keys(_) => {}
        }
    }

    const fn push(&mut self, at: usize) {
        if self.len == CAPACITY {
            self.may_be_unknown = true;
        } else {
            self.positions[self.len] = at as u16;
            self.len += 1;
        }
    }

    const fn pop(&mut self) -> Option<usize> {
        if self.len == 0 {
            return None;
        }
        self.len -= 1;
        Some(self.positions[self.len] as usize)
    }
}

impl RoadMap {
    /// Fails the build if the strategy cannot reach a target from `root`.
    pub(super) const fn new(
        graph: &'static TypeGraph,
        root: &Form,
        tables: &'static Tables,
        list: Option<&'static KindList>,
    ) -> Self {
        let (kinds, effects) = ([Known::NOTHING; CAPACITY], [Effect { starts: 0, ends: 0, passes: 0 }; CAPACITY]);
        let mut map = Self { graph, tables, list, kinds, effects, possible: [0; CAPACITY], useful: [0; CAPACITY] };
        let mut at = 0;
        while at < graph.len() {
            map.kinds[at] = known(list, graph.shape(at));
            map.effects[at] = tables.effect(map.kinds[at]);
            at += 1;
        }
        while map.spread_backwards() {}
        if graph.is_open() {
            map.possible = [Tokens::MAX; CAPACITY];
            return map;
        }
        map.check_fields();
        let (started, is_trivial) = map.start(root);
        while map.spread_forwards() {}
        if !is_trivial {
            map.check_ways(started);
        }
        map
    }

    /// The tokens that are of use in a field of this form.
    const fn through(&self, owner: Known, field: u64, form: &Form) -> Tokens {
        let mut held = Held::by(self.graph, form);
        let mut tokens = if held.may_be_unknown { self.tables.crossing(owner, field, Known::NOTHING) } else { 0 };
        while let Some(at) = held.pop() {
            tokens |= self.useful[at] & self.tables.crossing(owner, field, self.kinds[at]);
        }
        tokens
    }

    const fn spread_backwards(&mut self) -> bool {
        let (mut at, mut changed) = (self.graph.len(), false);
        while at > 0 {
            at -= 1;
            let (mut fields, mut leaving, effect) = (self.graph.shape(at).fields, 0, self.effects[at]);
            while let [field, rest @ ..] = fields {
                if !matches!(field.form, Form::Leaf) {
                    leaving |= self.through(self.kinds[at], field.hash, field.form);
                }
                fields = rest;
            }
            let (mut useful, mut ended) = (leaving & effect.passes | effect.ends & self.tables.last_steps, effect.ends);
            while ended != 0 {
                let step = ended.trailing_zeros();
                useful |= if self.tables.successors[step as usize] & leaving != 0 { 1 << step } else { 0 };
                ended &= ended - 1;
            }
            changed |= useful != self.useful[at];
            self.useful[at] = useful;
        }
        changed
    }

    /// Sends out the tokens that start at the root. Gives them, and whether the root may be a target itself.
    const fn start(&mut self, root: &Form) -> (Tokens, bool) {
        let (mut roots, mut started, mut is_trivial) = (Held::by(self.graph, root), 0, false);
        while let Some(at) = roots.pop() {
            started |= self.effects[at].starts;
            is_trivial |= self.kinds[at].may & self.tables.trivial != 0;
            self.send(at, true);
        }
        assert!(started != 0 || is_trivial, "{}", self.tables.no_source);
        (started, is_trivial)
    }

    /// Sends on the tokens that can arrive at a shape, or those that start at it.
    const fn send(&mut self, from: usize, is_root: bool) -> bool {
        let (shape, mut changed) = (self.graph.shape(from), false);
        let (mut fields, mut kinds, mut effect) = (shape.fields, self.kinds[from], self.effects[from]);
        let has_named_variant = kinds.may != kinds.must && !shape.variants.is_empty();
        while let (true, [field, rest @ ..]) = (is_root || self.possible[from] != 0, fields) {
            if has_named_variant {
                kinds = known_of(self.list, shape, Some(field.variant));
                effect = self.tables.effect(kinds);
            }
            let tokens = if is_root { effect.starts } else { self.tables.onward(effect, self.possible[from]) };
            let mut held = Held::by(self.graph, field.form);
            while let (true, Some(at)) = (tokens != 0, held.pop()) {
                let arriving = tokens & self.tables.crossing(kinds, field.hash, self.kinds[at]);
                changed |= arriving & !self.possible[at] != 0;
                self.possible[at] |= arriving;
            }
            fields = rest;
        }
        changed
    }

    const fn spread_forwards(&mut self) -> bool {
        let (mut at, mut changed) = (0, false);
        while at < self.graph.len() {
            changed |= self.send(at, false);
            at += 1;
        }
        changed
    }

    const fn check_fields(&self) {
        let mut links = self.tables.links;
        while let [link, rest @ ..] = links {
            let (mut at, mut exists) = (0, link.field.is_none());
            while let (true, Some(name)) = (at < self.graph.len(), link.field) {
                exists |= link.owners & self.kinds[at].may != 0 && self.graph.shape(at).has_field(name);
                at += 1;
            }
            assert!(exists, "{}", link.no_field);
            links = rest;
        }
    }

    const fn check_ways(&self, mut started: Tokens) {
        let (mut at, mut ended) = (0, 0);
        while at < self.graph.len() {
            ended |= self.possible[at] & self.effects[at].ends;
            started |= self.tables.onward(self.effects[at], self.possible[at]);
            at += 1;
        }
        if ended & self.tables.last_steps == 0 {
            let stuck = (started & !ended).trailing_zeros() as usize;
            panic!(
                "{}",
                if stuck < self.tables.no_way.len() { self.tables.no_way[stuck] } else { self.tables.no_target }
            );
        }
    }

    /// The tokens worth carrying into a field of a node of this shape.
    pub(super) const fn worth_carrying(&self, owner: &Shape, field: u64, form: &Form) -> Tokens {
        let Some(at) = self.graph.position(owner) else { return Tokens::MAX };
        self.leaving(owner) & self.through(self.kinds[at], field, form)
    }

    /// The tokens that can leave a node of this shape.
    pub(super) const fn leaving(&self, shape: &Shape) -> Tokens {
        let Some(at) = self.graph.position(shape) else { return Tokens::MAX };
        self.tables.onward(self.effects[at], self.possible[at]) | self.effects[at].starts
    }

    /// The tokens worth bringing to a node of this shape.
    pub(super) const fn worth_bringing(&self, shape: &Shape) -> Tokens {
        match self.graph.position(shape) {
            Some(at) => self.possible[at] & self.useful[at],
            None => Tokens::MAX,
        }
    }
}

/// [`RoadMap::worth_bringing`] for a walk that has no types. Only this much of the map is in the running program.
pub(super) struct Signposts {
    ids: [u64; SIGNPOSTS],
    tokens: [Tokens; SIGNPOSTS],
    len: usize,
}

const SIGNPOSTS: usize = 128;

impl Signposts {
    pub(super) const fn of(map: &RoadMap) -> Self {
        let mut posts = Self { ids: [0; SIGNPOSTS], tokens: [0; SIGNPOSTS], len: 0 };
        while posts.len < SIGNPOSTS && posts.len < map.graph.len() {
            let shape = map.graph.shape(posts.len);
            (posts.ids[posts.len], posts.tokens[posts.len]) = (shape.id, map.worth_bringing(shape));
            posts.len += 1;
        }
        posts
    }

    pub(super) fn worth_bringing(&self, shape: &Shape) -> Tokens {
        self.ids[..self.len].iter().position(|&id| id == shape.id).map_or(Tokens::MAX, |at| self.tokens[at])
    }
}
