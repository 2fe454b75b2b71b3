//! Ways to look inside steps and expressions without naming every kind.

use std::collections::BTreeSet;

use super::{
    Aggregate, Aggregation, Avoid, Branch, Column, Condition, Each, Expand, Expr, ExprKind, Head, Join, Key, MapSource,
    Merge, Pattern, PatternNode, PatternRelationship, Pipeline, Plan, Properties, Sort, SortKey, Step, Trail, Variable,
    Walk, Write, WriteKind,
};

/// Something that stands directly in a step or an expression.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// An expression.
    Expr(&'a Expr),
    /// A nested pipeline.
    Pipeline(&'a Pipeline),
    /// A mention of a variable.
    Variable(Role, &'a Variable),
}

/// A [`Part`] that can be changed.
#[derive(Debug)]
pub enum PartMut<'a> {
    /// An expression.
    Expr(&'a mut Expr),
    /// A nested pipeline.
    Pipeline(&'a mut Pipeline),
    /// A mention of a variable.
    Variable(Role, &'a mut Variable),
}

/// Why a variable is mentioned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its value is used.
    Read,
    /// Its value is used, and it may have a better type from here on.
    Retyped,
    /// It gets its value, which later steps can read.
    Bound,
    /// It is declared but is no part of the row: a trail, or the variable of a condition or of an expression.
    Local,
    /// It is bound in a nested pipeline, and later steps read it.
    Output,
    /// A sort or a barrier keeps it for later steps.
    Carried,
}

impl Role {
    /// Whether the variable's value is used.
    pub fn is_read(self) -> bool {
        matches!(self, Self::Read | Self::Retyped)
    }
}

/// A plan, or a piece of one.
pub trait Visit {
    /// Gives each direct part, in the order of evaluation.
    fn parts<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>));

    /// As [`Self::parts`].
    fn parts_mut<'a>(&'a mut self, visit: &mut dyn FnMut(PartMut<'a>));

    /// Gives each part at any depth, each before its own parts.
    fn descendants<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>)) {
        self.parts(&mut |part| {
            visit(part);
            match part {
                Part::Expr(expr) => expr.descendants(visit),
                Part::Pipeline(pipeline) => pipeline.descendants(visit),
                Part::Variable(..) => {}
            }
        });
    }

    /// Gives each mention of a variable, at any depth.
    fn mentions(&self, visit: &mut dyn FnMut(Role, Variable)) {
        self.descendants(&mut |part| {
            if let Part::Variable(role, &variable) = part {
                visit(role, variable);
            }
        });
    }

    /// The variables that it reads and does not itself declare, trails included.
    fn reads(&self) -> BTreeSet<Variable> {
        let (mut read, mut declared) = (BTreeSet::new(), BTreeSet::new());
        self.mentions(&mut |role, variable| match role {
            Role::Read | Role::Retyped => _ = read.insert(variable),
            Role::Bound | Role::Local => _ = declared.insert(variable),
            Role::Output | Role::Carried => {}
        });
        &read - &declared
    }

    /// The variables that it adds to the row, in order.
    fn binds(&self) -> Vec<Variable> {
        let mut bound = Vec::new();
        self.parts(&mut |part| {
            if let Part::Variable(Role::Bound | Role::Output, &variable) = part {
                bound.push(variable);
            }
        });
        bound
    }

    /// The variables that it may give a better type, leaving out what nested pipelines do.
    fn retypes(&self) -> Vec<Variable> {
        let mut retyped = Vec::new();
        self.parts(&mut |part| {
            if let Part::Variable(Role::Retyped, &variable) = part {
                retyped.push(variable);
            }
        });
        retyped
    }

    /// Replaces every mention of a variable, at any depth.
    fn rename(&mut self, from: Variable, to: Variable) {
        self.parts_mut(&mut |part| match part {
            PartMut::Expr(expr) => expr.rename(from, to),
            PartMut::Pipeline(pipeline) => pipeline.rename(from, to),
            PartMut::Variable(_, variable) if *variable == from => *variable = to,
            PartMut::Variable(..) => {}
        });
    }
}

impl Expr {
    /// Whether the test holds of this expression or of one inside it, those of subqueries included.
    pub fn contains(&self, test: impl Fn(&ExprKind) -> bool) -> bool {
        let mut found = test(&self.kind);
        self.descendants(&mut |part| found = found || matches!(part, Part::Expr(expr) if test(&expr.kind)));
        found
    }
}

/// Implements [`Visit`] with one body for both kinds of reference. In it, `$part` is [`Part`] or [`PartMut`], and
/// `$inline` gives the parts of a component as if they were this type's own.
macro_rules! visit {
    ($type:ty, |$this:ident, $visit:ident, $part:ident, $inline:ident| $body:expr) => {
        impl Visit for $type {
            fn parts<'a>(&'a self, $visit: &mut dyn FnMut(Part<'a>)) {
                #[allow(unused_imports, reason = "not every body needs both")]
                use {Part as $part, inline_parts as $inline};
                let $this = self;
                $body
            }

            fn parts_mut<'a>(&'a mut self, $visit: &mut dyn FnMut(PartMut<'a>)) {
                #[allow(unused_imports, reason = "not every body needs both")]
                use {PartMut as $part, inline_parts_mut as $inline};
                let $this = self;
                $body
            }
        }
    };
}

fn inline_parts<'a>(component: &'a (impl Visit + ?Sized), visit: &mut dyn FnMut(Part<'a>)) {
    component.parts(visit);
}

fn inline_parts_mut<'a>(component: &'a mut (impl Visit + ?Sized), visit: &mut dyn FnMut(PartMut<'a>)) {
    component.parts_mut(visit);
}

/// Runs the body on each item of a list or an option, through either kind of reference.
fn each<I: IntoIterator>(items: I, body: impl FnMut(I::Item)) {
    items.into_iter().for_each(body);
}

visit!([Step], |steps, visit, P, inline| each(steps, |step| inline(step, visit)));

visit!(Plan, |plan, visit, P, inline| {
    let Plan { pipeline, columns, .. } = plan;
    visit(P::Pipeline(pipeline));
    each(columns, |Column { value, .. }| visit(P::Expr(value)));
});

visit!(Step, |step, visit, P, inline| match step {
    Step::Match(pattern) => inline(pattern, visit),
    Step::Scan { node, .. } => visit(P::Variable(Role::Bound, node)),
    Step::Seek { node, value, .. } => {
        visit(P::Expr(value));
        visit(P::Variable(Role::Bound, node));
    }
    Step::Objects { node, .. } => inline(node, visit),
    Step::Narrow { node, .. } => visit(P::Variable(Role::Retyped, node)),
    Step::Expand(Expand { from, relationship, to, .. }) => {
        visit(P::Variable(Role::Read, from));
        each(relationship, |relationship| visit(P::Variable(Role::Bound, relationship)));
        inline(to, visit);
    }
    Step::Walk(walk) => inline(walk, visit),
    Step::OffTrail { relationship, trail: Avoid { variable, .. } } => {
        each([relationship, variable], |variable| visit(P::Variable(Role::Read, variable)));
    }
    Step::OnCycle { node, .. } | Step::PointedAt { node, .. } => visit(P::Variable(Role::Read, node)),
    Step::Join(Join { build, keys, outputs }) => {
        visit(P::Pipeline(build));
        each(keys, |(built, arriving)| each([built, arriving], |key| visit(P::Expr(key))));
        each(outputs, |output| visit(P::Variable(Role::Output, output)));
    }
    Step::Filter(value) | Step::Skip(value) | Step::Limit(value) => visit(P::Expr(value)),
    Step::Let(variable, value) | Step::Unwind(variable, value) => {
        visit(P::Expr(value));
        visit(P::Variable(Role::Bound, variable));
    }
    Step::Optional { body, outputs } => {
        visit(P::Pipeline(body));
        each(outputs, |output| visit(P::Variable(Role::Output, output)));
    }
    Step::Union { branches, outputs } => {
        each(branches, |branch| inline(branch, visit));
        each(outputs, |output| visit(P::Variable(Role::Bound, output)));
    }
    Step::Aggregate(aggregation) => inline(aggregation, visit),
    Step::Distinct(variables) => each(variables, |variable| visit(P::Variable(Role::Read, variable))),
    Step::Sort(Sort { keys, keep, outputs }) => {
        each(keep, |count| visit(P::Expr(count)));
        each(keys, |SortKey { value, .. }| visit(P::Expr(value)));
        each(outputs, |output| visit(P::Variable(Role::Carried, output)));
    }
    Step::Eager { outputs } => each(outputs, |output| visit(P::Variable(Role::Carried, output))),
    Step::Write(Write { kind, .. }) => inline(kind, visit),
    Step::Merge(Merge { found, created, outputs }) => {
        each([found, created], |branch| inline(branch, visit));
        each(outputs, |output| visit(P::Variable(Role::Bound, output)));
    }
    Step::Effect(body) => visit(P::Pipeline(body)),
});

visit!(Branch, |branch, visit, P, inline| {
    let Branch { body, values } = branch;
    visit(P::Pipeline(body));
    each(values, |value| visit(P::Expr(value)));
});

visit!(WriteKind, |write, visit, P, inline| match write {
    WriteKind::CreateNode { node, properties, .. } => {
        inline(properties, visit);
        visit(P::Variable(Role::Bound, node));
    }
    WriteKind::CreateRelationship { relationship, from, to, properties, .. } => {
        each([from, to], |end| visit(P::Variable(Role::Read, end)));
        inline(properties, visit);
        each(relationship, |relationship| visit(P::Variable(Role::Bound, relationship)));
    }
    WriteKind::SetProperty { target, key, value } => {
        visit(P::Expr(target));
        if let Key::Computed(key) = key {
            visit(P::Expr(key));
        }
        each(value, |value| visit(P::Expr(value)));
    }
    WriteKind::AddProperties { target, properties } | WriteKind::ReplaceProperties { target, properties } => {
        visit(P::Expr(target));
        inline(properties, visit);
    }
    WriteKind::AddLabels { target, .. } | WriteKind::RemoveLabels { target, .. } | WriteKind::Delete { target, .. } => {
        visit(P::Expr(target));
    }
});

visit!(Properties, |properties, visit, P, inline| match properties {
    Properties::Entries(entries) | Properties::Required(entries) => each(entries, |(_, value)| visit(P::Expr(value))),
    Properties::Of(value) => visit(P::Expr(value)),
});

visit!(Pattern, |pattern, visit, P, inline| {
    let Pattern { nodes, relationships, paths, predicates } = pattern;
    for PatternNode { variable, bound, .. } in nodes {
        visit(P::Variable(if *bound { Role::Retyped } else { Role::Bound }, variable));
    }
    for PatternRelationship { variable, left, right, condition, .. } in relationships {
        each([left, right], |node| visit(P::Variable(Role::Read, node)));
        each(condition, |condition| inline(condition, visit));
        visit(P::Variable(Role::Bound, variable));
    }
    for (variable, path) in paths {
        visit(P::Expr(path));
        visit(P::Variable(Role::Bound, variable));
    }
    each(predicates, |predicate| visit(P::Expr(predicate)));
});

visit!(Head, |head, visit, P, inline| match head {
    Head::Bind(node) => visit(P::Variable(Role::Bound, node)),
    Head::Check(node) => visit(P::Variable(Role::Read, node)),
    Head::Retype(node) => visit(P::Variable(Role::Retyped, node)),
});

visit!(Walk, |walk, visit, P, inline| {
    let Walk { from, condition, avoid, to, relationships, depth, trail, .. } = walk;
    visit(P::Variable(Role::Read, from));
    each(avoid, |Avoid { variable, .. }| visit(P::Variable(Role::Read, variable)));
    each(condition, |condition| inline(condition, visit));
    inline(to, visit);
    each([relationships, depth].into_iter().flatten(), |variable| visit(P::Variable(Role::Bound, variable)));
    each(trail, |Trail { variable, .. }| visit(P::Variable(Role::Local, variable)));
});

visit!(Condition, |condition, visit, P, inline| {
    let Condition { relationship, predicate } = condition;
    visit(P::Variable(Role::Local, relationship));
    visit(P::Expr(predicate));
});

visit!(Aggregation, |aggregation, visit, P, inline| {
    let Aggregation { keys, aggregates, .. } = aggregation;
    for (variable, key) in keys {
        visit(P::Expr(key));
        visit(P::Variable(Role::Bound, variable));
    }
    for (variable, Aggregate { arguments, .. }) in aggregates {
        each(arguments, |argument| visit(P::Expr(argument)));
        visit(P::Variable(Role::Bound, variable));
    }
});

visit!(Each, |over, visit, P, inline| {
    let Each { variable, list } = over;
    visit(P::Expr(list));
    visit(P::Variable(Role::Local, variable));
});

visit!(Expr, |expr, visit, P, inline| {
    let Expr { kind, .. } = expr;
    match kind {
        ExprKind::Literal(_) | ExprKind::Argument(_) => {}
        ExprKind::Variable(variable) => visit(P::Variable(Role::Read, variable)),
        ExprKind::List(operands)
        | ExprKind::Logical(_, operands)
        | ExprKind::Function(_, operands)
        | ExprKind::Coalesce(operands) => each(operands, |operand| visit(P::Expr(operand))),
        ExprKind::Map { source, entries } => {
            each(source, |MapSource { variable, .. }| visit(P::Variable(Role::Read, variable)));
            each(entries, |(_, value)| visit(P::Expr(value)));
        }
        ExprKind::Unary(_, operand)
        | ExprKind::IsNull(operand)
        | ExprKind::HasLabel(operand, _)
        | ExprKind::Property(operand, _)
        | ExprKind::Once(operand) => visit(P::Expr(operand)),
        ExprKind::Compare(_, left, right) | ExprKind::Predicate(_, left, right) | ExprKind::Index(left, right) => {
            each([left, right], |operand| visit(P::Expr(operand)));
        }
        ExprKind::Arithmetic(first, rest) => {
            visit(P::Expr(first));
            each(rest, |(_, operand)| visit(P::Expr(operand)));
        }
        ExprKind::Slice { base, from, to } => {
            visit(P::Expr(base));
            each([from, to].into_iter().flatten(), |bound| visit(P::Expr(bound)));
        }
        ExprKind::Method { receiver, arguments, .. } => {
            visit(P::Expr(receiver));
            each(arguments, |argument| visit(P::Expr(argument)));
        }
        ExprKind::Case { branches, otherwise } => {
            each(branches, |(when, then)| each([when, then], |operand| visit(P::Expr(operand))));
            visit(P::Expr(otherwise));
        }
        ExprKind::Let { variable, value, body } => {
            visit(P::Expr(value));
            visit(P::Variable(Role::Local, variable));
            visit(P::Expr(body));
        }
        ExprKind::Comprehension { over, predicate, projection } => {
            inline(over, visit);
            each(predicate, |predicate| visit(P::Expr(predicate)));
            visit(P::Expr(projection));
        }
        ExprKind::Quantified(_, over, predicate) => {
            inline(over, visit);
            visit(P::Expr(predicate));
        }
        ExprKind::Reduce { accumulator, initial, over, step } => {
            visit(P::Expr(initial));
            visit(P::Variable(Role::Local, accumulator));
            inline(over, visit);
            visit(P::Expr(step));
        }
        ExprKind::Path { start, segments } => {
            each([start].into_iter().chain(segments), |variable| visit(P::Variable(Role::Read, variable)));
        }
        ExprKind::Exists(pipeline) | ExprKind::Count(pipeline) => visit(P::Pipeline(pipeline)),
        ExprKind::Collect(pipeline, value) => {
            visit(P::Pipeline(pipeline));
            visit(P::Expr(value));
        }
    }
});
