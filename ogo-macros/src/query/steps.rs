//! Pipelines: each step is written around the code of those after it.

use ogo_plan::plan::{Branch, Expr, LogicalOperator, Pipeline, Step, Variable};
use proc_macro2::TokenStream;

use super::Emitter;
use super::expression::CHUNK;

/// The code for the end of a pipeline, which grows towards its start.
pub struct Tail {
    /// What is done with one row.
    pub row: TokenStream,
    /// What must enclose all earlier steps, the outermost first.
    pub frames: Vec<Frame>,
}

/// Code around the earlier steps of a pipeline, for a step that keeps state from row to row.
pub struct Frame {
    pub before: TokenStream,
    /// The name by which a row can stop the earlier steps.
    pub stop: Option<proc_macro2::Ident>,
    /// Goes on once the earlier steps are done.
    pub after: TokenStream,
}

impl Emitter<'_> {
    /// The steps, with `sink` as what is done with each row that leaves them.
    pub(super) fn pipeline(&mut self, steps: &[Step], sink: TokenStream) -> TokenStream {
        let mut tail = Tail { row: sink, frames: Vec::new() };
        let mut steps = steps;
        while let Some((last, earlier)) = steps.split_last() {
            if let Some(test) = self.many_filters(&mut steps) {
                tail.row = self.only_if(&test, &tail.row);
                continue;
            }
            steps = earlier;
            tail = match last {
                Step::Aggregate(aggregation) => {
                    let (before, steady) = steps.split_at(steps.len() - aggregation.steady_steps.min(steps.len()));
                    steps = before;
                    self.aggregate(aggregation, &mut steps, steady, tail)
                }
                Step::Sort(sort) => self.sort(sort, tail),
                step => self.streaming(step, tail),
            };
        }
        self.close(tail)
    }

    /// Takes a long run of filters from the end of `steps`, and makes one test of them, which rustc checks in parts.
    fn many_filters(&mut self, steps: &mut &[Step]) -> Option<TokenStream> {
        let filters = steps
            .iter()
            .rev()
            .map_while(|step| if let Step::Filter(predicate) = step { Some(predicate) } else { None });
        let mut predicates: Vec<_> = filters.collect();
        if predicates.len() <= CHUNK {
            return None;
        }
        *steps = &steps[..steps.len() - predicates.len()];
        predicates.reverse();
        let all = self.logical(LogicalOperator::And, &predicates);
        Some(emit!(self => #all.holds()))
    }

    /// Adds a step that passes rows on as they come.
    pub(super) fn streaming(&mut self, step: &Step, tail: Tail) -> Tail {
        let special = if self.invocation.dynamic.is_some() {
            self.dynamic_step(step, tail)
        } else {
            self.writing_step(step, tail)
        };
        let tail = special.unwrap_or_else(|tail| self.typed_step(step, tail));
        self.pass_step(step);
        tail
    }

    fn typed_step(&mut self, step: &Step, Tail { row: next, mut frames }: Tail) -> Tail {
        let row = match step {
            Step::Scan { node, label } => self.scan(*node, label.as_ref(), &next),
            Step::Objects { node, objects } => self.objects(*node, *objects, &next),
            Step::Narrow { node, label } => self.narrow(*node, label.as_ref(), &next),
            Step::Expand(expand) => self.expand(expand, &next),
            Step::Walk(walk) => self.walk(walk, &next),
            Step::OffTrail { relationship, trail } => self.off_trail(*relationship, trail, &next),
            Step::OnCycle { node, hop } => self.on_cycle(*node, hop, &next),
            Step::PointedAt { node, names } => {
                let test = self.pointed_at(*node, names);
                self.only_if(&test, &next)
            }
            Step::Join(join) => self.join(join, &next),
            Step::Filter(predicate) => {
                let test = self.test(predicate);
                self.only_if(&test, &next)
            }
            Step::Let(variable, value) => {
                let (variable, value) = (self.variable(*variable), self.expression(value));
                emit!(self => let #variable = #value; #next)
            }
            Step::Unwind(variable, list) => {
                let (variable, list) = (self.variable(*variable), self.expression(list));
                emit!(self => __ogo::term::unwind(__cx, #list, |#variable| { #next }))
            }
            Step::Optional { body, outputs } => self.optional(body, outputs, &next),
            Step::Union { branches, outputs } => self.union(branches, outputs, &next),
            Step::Distinct(variables) => self.distinct(variables, &next, &mut frames),
            Step::Skip(count) => self.skip(count, &next, &mut frames),
            Step::Limit(count) => self.limit(count, &next, &mut frames),
            _ => self.reject(ogo_plan::span::Span::default(), "this step needs a store: pass it as `dyn store`"),
        };
        Tail { row, frames }
    }

    pub(super) fn close(&self, tail: Tail) -> TokenStream {
        tail.frames.into_iter().rfold(tail.row, |inner, Frame { before, stop, after }| match stop {
            Some(stop) => emit!(self => #before __ogo::context::until_stopped(|#stop| { #inner })?; #after),
            None => emit!(self => #before __ogo::rows::run(|| { #inner })?; #after),
        })
    }

    /// Drops the row unless the Rust condition `test` holds.
    pub(super) fn only_if(&self, test: &TokenStream, next: &TokenStream) -> TokenStream {
        emit!(self => if !(#test) { return __ogo::Ok(()); } #next)
    }

    /// A copy of a variable's term.
    pub(super) fn read(&self, variable: Variable) -> TokenStream {
        let variable = self.variable(variable);
        emit!(self => __ogo::Clone::clone(&#variable))
    }

    /// The tuple of some variables' terms, and the pattern that binds them again.
    pub(super) fn carry(&self, variables: &[Variable]) -> (TokenStream, TokenStream) {
        let names = variables.iter().map(|&variable| self.variable(variable)).map(|name| emit!(self => #name));
        (self.nested(variables.iter().map(|&variable| self.read(variable))), self.nested(names))
    }

    fn optional(&mut self, body: &Pipeline, outputs: &[Variable], next: &TokenStream) -> TokenStream {
        let (pipe, (_, pattern)) = (self.fresh("pipe"), self.carry(outputs));
        let found =
            self.nested(outputs.iter().map(|&output| self.read(output)).map(|term| emit!(self => #term.nullable())));
        let nulls = self.nested(outputs.iter().map(|_| emit!(self => __ogo::term::Term::NULL)));
        let is_one_hop = body
            .iter()
            .filter(|step| !matches!(step, Step::Filter(_) | Step::Narrow { .. }))
            .map(|step| matches!(step, Step::Expand(_)))
            .eq([true]);
        let join = if is_one_hop && !self.plan.writes() { emit!(self => lag) } else { emit!(self => pipe) };
        let body = self.pipeline(body, emit!(self => #pipe.send(#found)));
        emit!(self => __ogo::rows::#join(
            |#pipe| {
                __ogo::rows::run(|| { #body })?;
                #pipe.send_if_empty(#nulls)
            },
            |#pattern| { #next },
        ))
    }

    fn union(&mut self, branches: &[Branch], outputs: &[Variable], next: &TokenStream) -> TokenStream {
        let pipe = self.fresh("pipe");
        let rows = self.branches(branches, outputs.len(), &pipe);
        let outputs = outputs.iter().map(|&output| self.variable(output));
        emit!(self => __ogo::rows::pipe(|#pipe| { #rows }, |(#(#outputs,)*)| { #next }))
    }

    /// Sends the rows of all branches down `pipe`, each column with one type.
    fn branches(&mut self, branches: &[Branch], width: usize, pipe: &proc_macro2::Ident) -> TokenStream {
        if let [only] = branches {
            let values: Vec<_> = only.values.iter().map(|value| self.expression(value)).collect();
            return self.pipeline(&only.body, emit!(self => #pipe.send((#(#values,)*))));
        }
        let (either, half) = (self.fresh("pipe"), self.fresh("pipe"));
        let (left, right) = branches.split_at(branches.len() / 2);
        let (left, right) = (self.branches(left, width, &half), self.branches(right, width, &half));
        let columns = (0..width).map(syn::Index::from).map(|column| {
            self.merge(
                &emit!(self => __ogo::term::Either::pick(&__row, |__left| &__left.#column, |__right| &__right.#column)),
            )
        });
        emit!(self => __ogo::rows::pipe(
            |#either| {
                __ogo::rows::pipe(|#half| { #left }, |__row| #either.send(__ogo::term::Either::Left(__row)))?;
                __ogo::rows::pipe(|#half| { #right }, |__row| #either.send(__ogo::term::Either::Right(__row)))
            },
            |__row| #pipe.send((#(#columns,)*)),
        ))
    }

    fn distinct(&mut self, variables: &[Variable], next: &TokenStream, frames: &mut Vec<Frame>) -> TokenStream {
        let (seen, (key, _)) = (self.fresh("seen"), self.carry(variables));
        let before = emit!(self => let mut #seen = <__ogo::rows::Seen<_> as __ogo::Default>::default(););
        frames.push(Frame { before, stop: None, after: emit!(self => __ogo::Ok(())) });
        self.only_if(&emit!(self => #seen.insert(__cx, #key)?), next)
    }

    fn skip(&mut self, count: &Expr, next: &TokenStream, frames: &mut Vec<Frame>) -> TokenStream {
        let (left, count) = (self.fresh("skip"), self.row_count(count));
        frames.push(Frame {
            before: emit!(self => let mut #left = #count;),
            stop: None,
            after: emit!(self => __ogo::Ok(())),
        });
        emit!(self => if #left > 0 { #left -= 1; return __ogo::Ok(()); } #next)
    }

    fn limit(&mut self, count: &Expr, next: &TokenStream, frames: &mut Vec<Frame>) -> TokenStream {
        let (left, stop, count) = (self.fresh("limit"), self.fresh("stop"), self.row_count(count));
        let before = emit!(self => let mut #left = #count; if #left == 0 { return __ogo::Ok(()); });
        frames.push(Frame { before, stop: Some(stop.clone()), after: emit!(self => __ogo::Ok(())) });
        emit!(self =>
            __ogo::rows::run(|| { #next })?;
            #left -= 1;
            if #left == 0 { #stop.now() } else { __ogo::Ok(()) }
        )
    }

    /// The `usize` after `SKIP` or `LIMIT`.
    pub(super) fn row_count(&mut self, count: &Expr) -> TokenStream {
        let count = self
            .tested(|emitter| emitter.operand_like(count, "NUMBER", "a count of rows must be an integer, not `{A}`"));
        emit!(self => __ogo::term::functions::row_count(__cx, #count)?)
    }
}
