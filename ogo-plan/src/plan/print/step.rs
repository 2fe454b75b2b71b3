//! The line of each step.

use super::{Printer, list, prefixed};
use crate::plan::{Aggregate, Aggregation, Avoid, Branch, Clash, Direction, Expand, Head, Hop, Join, Length, Name};
use crate::plan::{Objects, Pattern, Search, Shortest, Sort, Step, Variable, Walk};

impl<'a> Printer<'a> {
    pub(super) fn step(&mut self, step: &'a Step) {
        let text = match step {
            Step::Optional { body, outputs } => return self.block(&format!("Optional{}", self.giving(outputs)), body),
            Step::Join(join) => return self.join(join),
            Step::Union { branches, outputs } => return self.union(branches, outputs),
            Step::Merge(merge) => return self.merge(merge),
            Step::Effect(body) => return self.block("Effect", body),
            Step::Write(write) => self.write(&write.kind),
            Step::Eager { outputs } => format!("Eager{}", self.giving(outputs)),
            Step::Seek { node, label, property, value } => {
                let label = label.as_ref().map(|label| self.label(label)).unwrap_or_default();
                format!("Seek ({}{label} {{{property}: {}}})", self.variable(*node), self.expr(value))
            }
            Step::Match(pattern) => self.pattern(pattern),
            Step::Scan { node, label } | Step::Narrow { node, label } => {
                let verb = if matches!(step, Step::Scan { .. }) { "Scan" } else { "Narrow" };
                let label = label.as_ref().map(|label| self.label(label)).unwrap_or_default();
                format!("{verb} ({}{label})", self.variable(*node))
            }
            Step::Objects { node, objects: Objects { argument, each, .. } } => {
                let sigil = if *each { "[]" } else { "$" };
                format!("Objects ({} {{{sigil}{}}})", self.head(*node), self.argument(*argument))
            }
            Step::Expand(Expand { from, hop, relationship, to }) => {
                format!("Expand ({}){}({})", self.variable(*from), self.hop(hop, *relationship, None), self.head(*to))
            }
            Step::Walk(walk) => self.walk(walk),
            Step::OffTrail { relationship, trail } => {
                format!("OffTrail {} avoiding {}", self.variable(*relationship), self.avoid(trail))
            }
            Step::OnCycle { node, hop } => format!("OnCycle ({}) of [{}]", self.variable(*node), names(&hop.names)),
            Step::PointedAt { node, names: by } => format!("PointedAt ({}) by [{}]", self.variable(*node), names(by)),
            Step::Filter(predicate) => format!("Filter {}", self.expr(predicate)),
            Step::Let(variable, value) => format!("Let {} = {}", self.variable(*variable), self.expr(value)),
            Step::Unwind(variable, values) => format!("Unwind {} IN {}", self.variable(*variable), self.expr(values)),
            Step::Aggregate(aggregation) => self.aggregation(aggregation),
            Step::Distinct(variables) => format!("Distinct {}", self.variables(variables)),
            Step::Sort(sort) => self.sort(sort),
            Step::Skip(count) => format!("Skip {}", self.expr(count)),
            Step::Limit(count) => format!("Limit {}", self.expr(count)),
        };
        self.line(&text);
    }

    fn pattern(&mut self, pattern: &'a Pattern) -> String {
        let nodes = list(&pattern.nodes, |node| {
            let labels: String = node.labels.iter().map(|label| self.label(label)).collect();
            format!("({}{labels})", self.variable(node.variable))
        });
        let relationships = list(&pattern.relationships, |it| {
            let hop = self.hop(&it.hop, Some(it.variable), it.length);
            format!("({}){hop}({})", self.variable(it.left), self.variable(it.right))
        });
        let predicates = list(&pattern.predicates, |predicate| self.expr(predicate));
        format!("Match {nodes}{}{}", prefixed(", ", relationships), prefixed(" WHERE ", predicates))
    }

    fn walk(&mut self, walk: &'a Walk) -> String {
        let search = match walk.search {
            Search::Trails => "Trails",
            Search::Reach => "Reach",
            Search::Shortest(Shortest::One) => "Shortest",
            Search::Shortest(Shortest::All) => "AllShortest",
        };
        let hop = self.hop(&walk.hop, walk.relationships, Some(walk.length));
        let condition = walk.condition.as_ref();
        let condition =
            condition.map(|it| format!("{} has {}", self.variable(it.relationship), self.expr(&it.predicate)));
        let trail = walk.trail.as_ref().map(|trail| self.variable(trail.variable) + &clash(&trail.needed));
        [
            format!("{search} ({}){hop}({})", self.variable(walk.from), self.head(walk.to)),
            prefixed(", reversing ", walk.relationships.filter(|_| walk.reversed).map(|list| self.variable(list))),
            prefixed(", where each ", condition),
            prefixed(", avoiding ", list(&walk.avoid, |avoid| self.avoid(avoid))),
            prefixed(", depth ", walk.depth.map(|depth| self.variable(depth))),
            prefixed(", trail ", trail),
        ]
        .concat()
    }

    fn hop(&self, hop: &Hop, variable: Option<Variable>, length: Option<Length>) -> String {
        let (left, right) = match hop.direction {
            Direction::Outgoing => ("", ">"),
            Direction::Incoming => ("<", ""),
            Direction::Either => ("", ""),
        };
        let variable = variable.map(|variable| self.variable(variable)).unwrap_or_default();
        let length = length.map(|it| format!("*{}..{}", it.min, it.max.map(|max| max.to_string()).unwrap_or_default()));
        format!("{left}-[{variable}{}{}]-{right}", names(&hop.names), length.unwrap_or_default())
    }

    fn head(&self, head: Head) -> String {
        match head {
            Head::Bind(node) => self.variable(node),
            Head::Check(node) => format!("= {}", self.variable(node)),
            Head::Retype(node) => format!("= {} retyped", self.variable(node)),
        }
    }

    fn avoid(&self, avoid: &Avoid) -> String {
        self.variable(avoid.variable) + &clash(&avoid.clash)
    }

    fn join(&mut self, Join { build, keys, outputs }: &'a Join) {
        let keys = list(keys, |(built, arriving)| format!("{} = {}", self.operand(built), self.operand(arriving)));
        self.block(&format!("Join{}{}", prefixed(" on ", keys), self.giving(outputs)), build);
    }

    fn union(&mut self, branches: &'a [Branch], outputs: &[Variable]) {
        self.line(&format!("Union{}", self.giving(outputs)));
        self.indented(|printer| branches.iter().for_each(|branch| printer.branch("Branch", branch)));
    }

    pub(super) fn branch(&mut self, heading: &str, Branch { body, values }: &'a Branch) {
        let values = self.exprs(values);
        self.block(&format!("{heading}{}", prefixed(" giving ", values)), body);
    }

    pub(super) fn giving(&self, outputs: &[Variable]) -> String {
        prefixed(" giving ", self.variables(outputs))
    }

    fn aggregation(&mut self, Aggregation { keys, aggregates, enough, steady_steps }: &'a Aggregation) -> String {
        let aggregates = list(aggregates, |(name, it)| format!("{} = {}", self.variable(*name), self.aggregate(it)));
        let keys = list(keys, |(name, key)| format!("{} = {}", self.variable(*name), self.operand(key)));
        let steady = match steady_steps {
            0 => String::new(),
            1 => ", steady over 1 step".to_owned(),
            _ => format!(", steady over {steady_steps} steps"),
        };
        let enough = prefixed(", stopping at ", enough.map(|count| count.to_string()));
        format!("Aggregate{}{}{enough}{steady}", prefixed(" ", aggregates), prefixed(" by ", keys))
    }

    fn aggregate(&mut self, Aggregate { function, distinct, arguments }: &'a Aggregate) -> String {
        let arguments = if arguments.is_empty() { "*".to_owned() } else { self.exprs(arguments) };
        format!("{}({}{arguments})", function.name(), if *distinct { "DISTINCT " } else { "" })
    }

    fn sort(&mut self, Sort { keys, keep, outputs }: &'a Sort) -> String {
        let keys = list(keys, |key| self.expr(&key.value) + if key.descending { " DESC" } else { "" });
        let keep = keep.iter().map(|count| self.operand(count)).collect::<Vec<_>>().join(" + ");
        format!("Sort by {keys}{}{}", self.giving(outputs), prefixed(", keeping ", keep))
    }
}

fn names(names: &[Name]) -> String {
    prefixed(":", names.iter().map(Name::to_string).collect::<Vec<_>>().join("|"))
}

fn clash(clash: &Clash) -> String {
    match clash {
        Clash::Always => String::new(),
        Clash::OnCycle(fields) => format!(" if [{}] can cycle", names(fields)),
    }
}
