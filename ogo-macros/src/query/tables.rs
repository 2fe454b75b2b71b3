//! Steps that keep rows: aggregation, sorting and joins.

use ogo_plan::plan::{Aggregate, AggregateFunction, Aggregation, Expr, ExprKind, Join, Sort, Step};
use proc_macro2::{Ident, Literal, TokenStream};

use super::Emitter;
use super::steps::{Frame, Tail};

impl Emitter<'_> {
    /// `steady` are the steps before the aggregation that do not change its keys, and `earlier` those before them.
    pub(super) fn aggregate(
        &mut self,
        aggregation: &Aggregation,
        earlier: &mut &[Step],
        steady: &[Step],
        Tail { row: next, frames: later }: Tail,
    ) -> Tail {
        let states: Vec<_> = aggregation.aggregates.iter().map(|_| self.fresh("total")).collect();
        let starts: Vec<_> = aggregation.aggregates.iter().map(|(_, aggregate)| self.start(aggregate)).collect();
        let mut results = TokenStream::new();
        for ((variable, aggregate), state) in aggregation.aggregates.iter().zip(&states) {
            let (variable, finish) = (self.variable(*variable), Ident::new(finisher(aggregate), self.span));
            results.extend(emit!(self => let #variable = #state.0.#finish(__cx)?;));
        }
        if aggregation.keys.is_empty() {
            let before = emit!(self => #(let mut #states = #starts;)*);
            let stop = aggregation.enough.map(|_| self.fresh("stop"));
            let row = self.add_to_only_group(aggregation, &states, stop.as_ref(), steady.is_empty().then_some(earlier));
            let after = self.close(Tail { row: emit!(self => #results #next), frames: later });
            let frames = vec![Frame { before, stop, after }];
            return self.streaming_all(steady, Tail { row, frames });
        }
        let is_one_group_per_row = self.each_row_is_a_group(aggregation, earlier, steady);
        let (groups, group) = (self.fresh("groups"), self.fresh("group"));
        let keys: Vec<_> = aggregation.keys.iter().map(|(_, key)| self.expression(key)).collect();
        let variables: Vec<_> = aggregation.keys.iter().map(|(variable, _)| *variable).collect();
        let (key, (_, pattern), adds) = (self.nested(keys), self.carry(&variables), self.adds(aggregation, &states));
        if is_one_group_per_row {
            let row = emit!(self => if #group.is_none() { #group = __ogo::Some(#key); } #adds __ogo::Ok(()));
            let rows = self.streaming_all(steady, Tail { row, frames: Vec::new() });
            let rows = self.close(rows);
            let row = emit!(self =>
                let mut #group = __ogo::None;
                #(let mut #states = #starts;)*
                __ogo::rows::run(|| { #rows })?;
                let __ogo::Some(#pattern) = #group else { return __ogo::Ok(()) };
                #results
                #next
            );
            return Tail { row, frames: later };
        }
        let row = emit!(self =>
            let __position = match #group {
                __ogo::Some(__position) => __position,
                __ogo::None => *#group.insert(#groups.find(__cx, #key, || (#(#starts,)*))?),
            };
            let (#(#states,)*) = #groups.state(__position);
            #adds
            __ogo::Ok(())
        );
        let before = emit!(self => let mut #groups = <__ogo::rows::Groups<_, _> as __ogo::Default>::default(););
        let each_group = emit!(self => #groups.finish(|(#pattern, (#(#states,)*))| { #results #next }));
        let after = self.close(Tail { row: each_group, frames: later });
        let Tail { row, frames } =
            self.streaming_all(steady, Tail { row, frames: vec![Frame { before, stop: None, after }] });
        Tail { row: emit!(self => let mut #group = __ogo::None::<::core::primitive::usize>; #row), frames }
    }

    /// Whether the rows before the steady steps are different nodes, each of which is a key. Then no table is needed.
    fn each_row_is_a_group(&self, aggregation: &Aggregation, earlier: &[Step], steady: &[Step]) -> bool {
        let [Step::Scan { node, .. }, rest @ ..] = earlier else { return false };
        let is_key = |(_, key): &(_, Expr)| matches!(key.kind, ExprKind::Variable(variable) if variable == *node);
        aggregation.keys.iter().any(is_key)
            && rest.iter().all(|step| matches!(step, Step::Filter(_) | Step::Let(..) | Step::Narrow { .. }))
            && !steady.iter().any(|step| matches!(step, Step::Distinct(_)))
            && !self.plan.writes()
    }

    fn streaming_all(&mut self, steps: &[Step], tail: Tail) -> Tail {
        steps.iter().rfold(tail, |tail, step| self.streaming(step, tail))
    }

    fn add_to_only_group(
        &mut self,
        aggregation: &Aggregation,
        states: &[Ident],
        stop: Option<&Ident>,
        earlier: Option<&mut &[Step]>,
    ) -> TokenStream {
        if let (Some(enough), Some(stop), [count]) = (aggregation.enough, stop, states) {
            let (adds, enough) =
                (self.adds(aggregation, states), Literal::i64_suffixed(enough.try_into().unwrap_or(i64::MAX)));
            return emit!(self => #adds if #count.0.0 >= #enough { #stop.now() } else { __ogo::Ok(()) });
        }
        // A filter before a plain count becomes an addition, which no pattern in the data can make the CPU mispredict.
        if let ([(_, count)], [state], Some(earlier)) = (&aggregation.aggregates[..], states, earlier)
            && let Some((Step::Filter(predicate), rest)) = earlier.split_last()
            && let Some(counts) = self.counts_cheaply(count)
        {
            *earlier = rest;
            let test = self.test(predicate);
            return emit!(self => let __holds = #test; #state.0.add_if(__holds & #counts); __ogo::Ok(()));
        }
        let adds = self.adds(aggregation, states);
        emit!(self => #adds __ogo::Ok(()))
    }

    /// Whether a row counts, if `aggregate` is a count that evaluates nothing.
    fn counts_cheaply(&self, aggregate: &Aggregate) -> Option<TokenStream> {
        match (aggregate.function, aggregate.distinct, aggregate.arguments.first().map(|argument| &argument.kind)) {
            (AggregateFunction::Count, false, None) => Some(emit!(self => true)),
            (AggregateFunction::Count, false, Some(&ExprKind::Variable(variable))) => {
                let variable = self.variable(variable);
                Some(emit!(self => #variable.0.is_some()))
            }
            _ => None,
        }
    }

    /// The state of an aggregate, and the values that it has seen if it is `DISTINCT`.
    fn start(&self, aggregate: &Aggregate) -> TokenStream {
        let state = match aggregate.function {
            AggregateFunction::Count => emit!(self => Count),
            AggregateFunction::Sum => emit!(self => Sum<_>),
            AggregateFunction::Avg => emit!(self => Avg<_>),
            AggregateFunction::Min => emit!(self => Extreme<_, false>),
            AggregateFunction::Max => emit!(self => Extreme<_, true>),
            AggregateFunction::Collect => emit!(self => Collect<_>),
            AggregateFunction::StDev => emit!(self => Deviation<true>),
            AggregateFunction::StDevP => emit!(self => Deviation<false>),
            AggregateFunction::PercentileCont | AggregateFunction::PercentileDisc => emit!(self => Percentile<_>),
        };
        let seen = aggregate.distinct.then(|| emit!(self => __ogo::rows::Seen<_>));
        emit!(self => <(__ogo::rows::#state, #seen) as __ogo::Default>::default())
    }

    fn adds(&mut self, aggregation: &Aggregation, states: &[Ident]) -> TokenStream {
        aggregation.aggregates.iter().zip(states).map(|((_, aggregate), state)| self.add(aggregate, state)).collect()
    }

    fn add(&mut self, aggregate: &Aggregate, state: &Ident) -> TokenStream {
        use AggregateFunction::{Collect, Count, Max, Min};
        let Some((value, others)) = aggregate.arguments.split_first() else {
            return emit!(self => #state.0.add_if(true););
        };
        let value = match aggregate.function {
            Count => self.tested(|emitter| emitter.expression(value)),
            Min | Max | Collect => self.expression(value),
            function => self.operand_like(value, "NUMBER", format!("`{}` takes numbers, not `{{A}}`", function.name())),
        };
        let others: Vec<_> = others.iter().map(|other| self.expression(other)).collect();
        let add = emit!(self => #state.0.add(__cx, __value, #(#others),*)?;);
        if aggregate.distinct {
            emit!(self => let __value = #value; if #state.1.insert(__cx, (__ogo::Clone::clone(&__value), ()))? { #add })
        } else {
            emit!(self => let __value = #value; #add)
        }
    }

    pub(super) fn sort(&mut self, sort: &Sort, Tail { row: next, frames: later }: Tail) -> Tail {
        let (sorter, (row, pattern)) = (self.fresh("sorter"), self.carry(&sort.outputs));
        let counts: Vec<_> = sort.keep.iter().map(|count| self.row_count(count)).collect();
        let keep = match &counts[..] {
            [] => emit!(self => ::core::primitive::usize::MAX),
            [first, rest @ ..] => emit!(self => #first #(.saturating_add(#rest))*),
        };
        let mut keys = Vec::new();
        for key in &sort.keys {
            let (value, descending) = (self.tested(|emitter| emitter.expression(&key.value)), key.descending);
            keys.push(emit!(self => __ogo::rows::By::<_, _, #descending>(#value)));
        }
        let key = self.nested(keys);
        let before = emit!(self => let mut #sorter = __ogo::rows::Sorter::new(#keep););
        let after = self.close(Tail { row: emit!(self => #sorter.finish(__cx, |#pattern| { #next })), frames: later });
        Tail {
            row: emit!(self => #sorter.push(__cx, #key, || #row)),
            frames: vec![Frame { before, stop: None, after }],
        }
    }

    pub(super) fn join(&mut self, join: &Join, next: &TokenStream) -> TokenStream {
        let (state, table, (row, pattern)) =
            (self.state(&emit!(self => rows::Once<_>)), self.fresh("table"), self.carry(&join.outputs));
        let (mut own_keys, mut probe_keys) = (Vec::new(), Vec::new());
        for (own, probe) in &join.keys {
            // The two sides are evaluated far apart, so the class of one is carried to the other for the check.
            let kind = self.fresh("kind");
            self.setup.push(emit!(self => let #kind = __ogo::term::Kind::PENDING;));
            let check = self.require(
                &emit!(self => #kind.equates(__key.kind())),
                own.span.to(probe.span),
                "`{A}` can never equal `{B}`",
            );
            let (own, probe) = self.tested(|emitter| (emitter.expression(own), emitter.expression(probe)));
            own_keys.push(emit!(self => { let __key = #own; #kind.is(__key.kind()); __key }));
            probe_keys.push(emit!(self => { let __key = #probe; #check __key }));
        }
        let (own_key, probe_key) = (self.nested(own_keys), self.nested(probe_keys));
        let build = self.pipeline(&join.build, emit!(self => #table.insert(__cx, #own_key, #row)));
        emit!(self => #state
            .get(|| __ogo::rows::Table::build(|#table| { #build }))?
            .matches(__cx, || __ogo::Ok(#probe_key), |#pattern| { #next })
        )
    }
}

fn finisher(aggregate: &Aggregate) -> &'static str {
    let is_duration = |kind: &ExprKind| matches!(kind, ExprKind::Function(it, _) if it.name().starts_with("duration"));
    match aggregate.function {
        AggregateFunction::Avg if aggregate.arguments.iter().any(|value| is_duration(&value.kind)) => "finish_any",
        AggregateFunction::PercentileCont => "continuous",
        AggregateFunction::PercentileDisc => "discrete",
        _ => "finish",
    }
}
