//! Steps that follow relationships, and those that bind node arguments.

use ogo_plan::plan::{
    Avoid, Clash, Direction, Expand, Head, Hop, Name, Objects, Part, Search, Shortest, Step, Variable, VariableKind,
    Visit, Walk,
};
use ogo_plan::span::Span;
use proc_macro2::{Literal, TokenStream};

use super::Emitter;
use super::checks::{Wording, literally};
use super::lookups::Sum;
use crate::names::name_hash;

/// Whether a hop is taken once or again and again.
#[derive(Clone, Copy, PartialEq)]
enum Taken {
    Once,
    Repeatedly,
}

impl Emitter<'_> {
    /// Binds a variable to a value that is not null.
    pub(super) fn bind(&self, variable: Variable, value: &TokenStream) -> TokenStream {
        let variable = self.variable(variable);
        emit!(self => let #variable = __ogo::term::Term::sure(#value);)
    }

    /// Binds `__node` to the node in a variable, or drops the row if that is null.
    pub(super) fn node_of(&self, variable: Variable) -> TokenStream {
        let term = self.read(variable);
        emit!(self => let __ogo::Some(__node) = __ogo::probe::node(__cx, #term)? else { return __ogo::Ok(()) };)
    }

    /// Notes that the query may look at any node.
    pub(super) fn see_everything(&mut self, span: Span) {
        self.arguments.sees_everything = true;
        if !self.has_graph() && !self.is_after_write() {
            self.reject(span, "this pattern needs a graph: pass its root after the query");
        }
    }

    /// Deals with `__end`, the node that a step has arrived at.
    fn arrive(&self, head: Head, next: &TokenStream) -> TokenStream {
        let bind = |variable| self.bind(variable, &emit!(self => __end));
        let (variable, bind) = match head {
            Head::Bind(variable) => return bind(variable).into_iter().chain(next.clone()).collect(),
            Head::Check(variable) => (variable, None),
            Head::Retype(variable) => (variable, Some(bind(variable))),
        };
        let bound = self.node_of(variable);
        let next = self.only_if(&emit!(self => __node.id() == __end.id()), &emit!(self => #bind #next));
        emit!(self => #bound #next)
    }

    pub(super) fn objects(&mut self, head: Head, objects: Objects, next: &TokenStream) -> TokenStream {
        let (source, name) = (self.source(objects.argument), self.fresh("objects"));
        let mut checks =
            self.require(&emit!(self => __nodes), objects.span, "this argument is `{A}`, which holds no node");
        if !objects.each {
            let help = Some("write `{[]2}` for each node in argument 2, and `{$2}` where it is one node");
            let wording = Wording { message: "this argument is `{A}`, which can hold several nodes".into(), help };
            checks.extend(self.require(&emit!(self => __one), objects.span, wording));
        }
        let each = objects.each;
        self.setup.push(match self.invocation.dynamic {
            Some(_) => emit!(self => let #name = __dyn.given(#source, #each);),
            None => emit!(self =>
                let (__nodes, __one, __type) = (&&&&&__ogo::probe::Probe(#source.as_field())).aim();
                #checks
                let #name = (&&__ogo::probe::Probe((#source, __type))).objects();
            ),
        });
        if let (true, Head::Check(variable)) = (objects.each, head) {
            let (among, bound) = (self.state(&emit!(self => graph::Among<'_>)), self.node_of(variable));
            let next = self.only_if(&emit!(self => #among.contains(#name, __node)?), next);
            return emit!(self => #bound #next);
        }
        let place = (!self.is_root(objects.argument)).then(|| {
            let locator = self.state(&emit!(self => graph::Locator<'_>));
            emit!(self => let __end = #locator.place(__root, #name, __end)?;)
        });
        let next = self.arrive(head, next);
        let is_there = self.unless_deleted();
        emit!(self => #name.each(|__end| { #is_there #place #next }))
    }

    /// Binds `__hop`, and `__start` to the node in `from` as the hop needs it.
    fn hop(&mut self, from: Variable, hop: &Hop, taken: Taken) -> TokenStream {
        if self.invocation.dynamic.is_some() {
            return self.hop_by_name(from, hop);
        }
        let node = self.node_of(from);
        if hop.names.is_empty() || hop.direction != Direction::Outgoing {
            self.see_everything(hop.span);
        }
        let choice = match (hop.direction, &hop.names[..]) {
            (Direction::Outgoing, []) => {
                emit!(self => let (__hop, __start, __open) = (__ogo::graph::OpenHop(&[]), __node.erase(), __ogo::schema::Yes);)
            }
            (Direction::Outgoing, names) => self.named_hop(names, taken),
            _ if self.is_after_write() => {
                emit!(self => let (__hop, __start, __open) = (__ogo::graph::OpenHop(&[]), __node.erase(), __ogo::schema::Yes);)
            }
            (direction, names) => {
                let (index, names) = (self.state(&emit!(self => graph::ReverseIndex<'_>)), self.names_type(names));
                let either = direction == Direction::Either;
                emit!(self => let (__hop, __start, __open) = (#index.hop::<#names, #either>(__graph)?, __node.erase(), __ogo::schema::Yes);)
            }
        };
        let checks = self.expect_fields(&hop.names, &emit!(self => __open));
        let in_store = self.has_store().then(|| emit!(self => let __hop = __store.hop(__hop);));
        let late = self.late_hop(hop);
        emit!(self => #node #choice #in_store #checks #late)
    }

    fn expect_fields(&mut self, names: &[Name], is_open: &TokenStream) -> TokenStream {
        let mut checks = TokenStream::new();
        for name in if self.has_graph() { names } else { &[] } {
            let (hash, complaint) = (name_hash(&name.text), self.unknown_name(name));
            checks.extend(emit!(self => __graph.expect_field::<#complaint, #hash, _>(#is_open);));
        }
        checks
    }

    pub(super) fn unknown_name(&mut self, name: &Name) -> TokenStream {
        let message = format!("no type in the graph has a field `{}`", name.text);
        self.complaint(name.span, message, "the graph is what the root and the node arguments lead to")
    }

    fn named_hop(&mut self, names: &[Name], taken: Taken) -> TokenStream {
        let fields: Vec<_> = names.iter().map(|_| self.fresh("field")).collect();
        let hashes = names.iter().map(|name| name_hash(&name.text));
        let selects = emit!(self => #(let #fields = (&&__ogo::probe::name::<#hashes, _>(__node)).select();)*);
        let first = &fields[0];
        let mut aim = emit!(self => let (__nodes, _, __type) = (&&&&&__ogo::probe::Probe(#first.1)).aim(););
        if let [name] = names {
            let text = literally(&name.text);
            aim.extend(self.require(&emit!(self => #first.0), name.span, format!("`{{A}}` has no field `{text}`")));
            let help =
                Some("read a property as `n.name`; to follow a field of type `K`, add the bound `K: ogo::Queryable`");
            let message = format!("the field `{text}` is `{{A}}`, which is not known to hold nodes");
            aim.extend(self.require(&emit!(self => __nodes), name.span, Wording { message, help }));
        }
        let all = fields.iter().map(|field| emit!(self => #field.1)).reduce(|a, b| emit!(self => (#a, #b)));
        let (hashes, repeats) = (self.hashes(names), taken == Taken::Repeatedly);
        // Under `*` the fields must be those of every node on the way, whichever variant the first is known to be.
        let again =
            repeats.then(|| emit!(self => let (__node, __type) = __ogo::probe::Repeated::repeated(__node); #selects));
        emit!(self =>
            #selects
            #aim
            #again
            let (__hop, __start, __open) =
                (&&&__ogo::probe::candidate::<#repeats, _, _, _>(__node, (#all, #hashes), __type)).choose();
        )
    }

    pub(super) fn expand(&mut self, expand: &Expand, next: &TokenStream) -> TokenStream {
        let (hop, next) = (self.hop(expand.from, &expand.hop, Taken::Once), self.arrive(expand.to, next));
        let Some(relationship) = expand.relationship else {
            return emit!(self => #hop __hop.ends(__cx, __start, |__end| { #next }));
        };
        let bind = self.bind(relationship, &emit!(self => __link));
        let visit = emit!(self => |__link, __end| { #bind #next });
        match self.sought(relationship) {
            Some(sought) => emit!(self => #hop (&&__ogo::probe::Probe((__hop, #sought))).sought(__cx, __start, #visit)),
            None => emit!(self => #hop __hop.links(__cx, __start, #visit)),
        }
    }

    /// The one key or index that the steps after a hop let through.
    fn sought(&mut self, relationship: Variable) -> Option<TokenStream> {
        if let Some(&key) = self.wanted_keys.get(&relationship) {
            return Some(self.again(|emitter| emitter.expression(key)));
        }
        let &Sum { base, offset } = self.wanted_indices.get(&relationship)?;
        let base = self.again(|emitter| emitter.expression(base));
        Some(emit!(self => __ogo::probe::Index(#base, #offset)))
    }

    pub(super) fn walk(&mut self, walk: &Walk, next: &TokenStream) -> TokenStream {
        let (hop, walker, next) =
            (self.hop(walk.from, &walk.hop, Taken::Repeatedly), self.walker(walk), self.arrive(walk.to, next));
        let goal = match walk.to {
            Head::Bind(_) => emit!(self => __ogo::None::<__ogo::graph::AnyNode<'_>>),
            Head::Check(end) | Head::Retype(end) => {
                let end = self.node_of(end);
                emit!(self => { #end __ogo::Some(__node) })
            }
        };
        let record = match (&walk.relationships, &walk.trail) {
            (Some(_), _) => emit!(self => __ogo::schema::Yes),
            (None, Some(trail)) => self.clash(&trail.needed),
            (None, None) => emit!(self => __ogo::schema::No),
        };
        let (outputs, counts) = (self.walk_outputs(walk), walk.depth.is_some());
        let visit = emit!(self => |__end, __depth, __trail| { #outputs #next });
        let search = match walk.search {
            Search::Trails => emit!(self => trails::<#counts, _>(__start, #record, #visit)),
            Search::Reach => emit!(self => reach(__start, #goal, |__end| { #next })),
            Search::Shortest(Shortest::One) => emit!(self => shortest(__start, #goal, #record, #visit)),
            Search::Shortest(Shortest::All) => emit!(self => all_shortest(__start, #goal, #record, #visit)),
        };
        emit!(self => #hop #walker.#search)
    }

    fn walker(&mut self, walk: &Walk) -> TokenStream {
        let mut tests: Vec<_> = walk.avoid.iter().map(|avoid| self.avoids(avoid)).collect();
        if let Some(condition) = &walk.condition {
            let (bind, test) =
                (self.bind(condition.relationship, &emit!(self => __link)), self.test(&condition.predicate));
            tests.push(emit!(self => ({ #bind #test })));
        }
        // The greatest number stands for no limit, and no walk is that long.
        let (min, max) =
            (Literal::u64_suffixed(walk.length.min), Literal::u64_suffixed(walk.length.max.unwrap_or(u64::MAX)));
        let filters = !tests.is_empty();
        emit!(self => __ogo::graph::Walker::<_, _, #min, #max, #filters>::new(__cx, __hop, |__link| __ogo::Ok(#(#tests &&)* true)))
    }

    fn walk_outputs(&self, walk: &Walk) -> TokenStream {
        let mut outputs = TokenStream::new();
        if let Some(list) = walk.relationships {
            let (list, reversed) = (self.variable(list), walk.reversed);
            outputs.extend(emit!(self => let #list = __ogo::term::relationships(__trail, #reversed);));
        }
        outputs.extend(walk.depth.map(|depth| self.bind(depth, &emit!(self => __depth as ::core::primitive::i64))));
        if let Some(trail) = &walk.trail {
            let trail = self.variable(trail.variable);
            outputs.extend(emit!(self => let #trail = __trail;));
        }
        outputs
    }

    /// The `Flag` of whether two parts of a pattern can match one relationship.
    fn clash(&mut self, clash: &Clash) -> TokenStream {
        match clash {
            Clash::OnCycle(names)
                if self.invocation.dynamic.is_none() && !self.is_after_write() && self.stays_in_graph() =>
            {
                let names = self.names_type(names);
                emit!(self => __graph.may_cycle::<#names>())
            }
            _ => emit!(self => __ogo::schema::Yes),
        }
    }

    /// Whether `__link` is not among the relationships that a match has used.
    fn avoids(&mut self, avoid: &Avoid) -> TokenStream {
        let (clash, used) = (self.clash(&avoid.clash), self.variable(avoid.variable));
        emit!(self => !(#clash.is_on() && #used.has_used(__link.id())))
    }

    pub(super) fn off_trail(&mut self, relationship: Variable, trail: &Avoid, next: &TokenStream) -> TokenStream {
        let (relationship, test) = (self.variable(relationship), self.avoids(trail));
        self.only_if(&emit!(self => #relationship.0.is_some_and(|__link| #test)), next)
    }

    pub(super) fn on_cycle(&mut self, node: Variable, hop: &Hop, next: &TokenStream) -> TokenStream {
        let (hop, cycles) = (self.hop(node, hop, Taken::Repeatedly), self.state(&emit!(self => graph::Cycles<_>)));
        let next = self.only_if(&emit!(self => #cycles.through(__cx, __hop, __start)?), next);
        emit!(self => #hop #next)
    }

    /// A Rust `bool`: whether a relationship points at the node.
    pub(super) fn pointed_at(&mut self, node: Variable, names: &[Name]) -> TokenStream {
        if self.invocation.dynamic.is_some() {
            return self.pointed_at_by_name(node, names);
        }
        self.see_everything(self.plan.variables[node.0].span);
        let (term, checks) = (self.read(node), self.expect_fields(names, &emit!(self => __ogo::schema::Yes)));
        let hashes = self.hashes(names);
        let in_store = self.has_store().then(|| emit!(self => __store.points_at(__node, #hashes)? ||));
        let (targets, names) = (self.state(&emit!(self => graph::Targets<_>)), self.names_type(names));
        emit!(self => ({
            #checks
            match __ogo::probe::node(__cx, #term)? {
                __ogo::Some(__node) => #in_store #targets.contain::<#names>(&__graph, __node)?,
                __ogo::None => false,
            }
        }))
    }

    /// Whether every node that the query can match comes from the roots, and not from a value or a method.
    fn stays_in_graph(&self) -> bool {
        let starts_at_value = |step: &Step| match step {
            Step::Expand(Expand { from, .. }) | Step::Walk(Walk { from, .. }) => {
                self.plan.variables[from.0].kind != VariableKind::Node
            }
            _ => false,
        };
        let mut leaves = self.plan.pipeline.iter().any(starts_at_value);
        self.plan.descendants(&mut |part| {
            leaves |= matches!(part, Part::Pipeline(steps) if steps.iter().any(starts_at_value))
        });
        !leaves && self.has_graph()
    }
}
