//! Totals of the fields of the objects that a scan finds. The scan hands each object to them, and makes no row.

use ogo_plan::plan::{self, AggregateFunction, Expr, ExprKind, Label, Variable};
use ogo_runtime::context::Flow;
use ogo_runtime::graph::AnyNode;
use ogo_runtime::schema::name_hash;
use ogo_runtime::value::Small;

use super::{Aggregate, State};
use crate::compile::nodes::scanning;
use crate::compile::steps::{Step, stateful};
use crate::compile::{Compiled, Compiler, STEPS_IN_A_DESCENT};
use crate::machine::Row;
use crate::meter::Account;

/// What an aggregate takes from each object.
#[derive(Clone, Copy)]
enum Input {
    Itself,
    Field(u64),
}

impl Input {
    fn of(aggregate: &plan::Aggregate, node: Variable) -> Option<Self> {
        let is_node = |expr: &Expr| matches!(expr.kind, ExprKind::Variable(variable) if variable == node);
        match &aggregate.arguments[..] {
            _ if aggregate.distinct => None,
            counted if aggregate.function == AggregateFunction::Count && counted.iter().all(is_node) => {
                Some(Self::Itself)
            }
            [Expr { kind: ExprKind::Property(base, name), .. }] if is_node(base) => {
                Some(Self::Field(name_hash(&name.text)))
            }
            _ => None,
        }
    }
}

struct Tally<'a, 'm, 'q> {
    aggregate: &'a Aggregate,
    input: Input,
    state: State<'q>,
    account: Account<'m, 'q>,
}

impl<'q> Tally<'_, '_, 'q> {
    #[inline(always)]
    fn add(&mut self, row: Row<'_, 'q>, variable: Variable, node: AnyNode<'q>) -> Flow {
        let small = match self.input {
            Input::Itself => Small::True,
            Input::Field(name) => node.small_field(row.cx, name),
        };
        self.aggregate.add_small(row, small, &mut self.state).unwrap_or_else(|| {
            row.set_node(variable, node);
            self.add_in_full(row)
        })
    }

    #[inline(never)]
    fn add_in_full(&mut self, row: Row<'_, 'q>) -> Flow {
        row.meter.passing_through(|| self.aggregate.add(row, &mut self.state, &mut self.account))
    }
}

impl Compiler {
    /// Whether `steps` start with a scan and an aggregation that [`Self::totals_of_scan`] can make one step of.
    pub(in crate::compile) fn is_totalled(&self, steps: &[plan::Step]) -> bool {
        let [plan::Step::Scan { node, .. }, plan::Step::Aggregate(totals), ..] = steps else { return false };
        let reads_fields = totals.aggregates.iter().all(|(_, aggregate)| Input::of(aggregate, *node).is_some());
        self.is_for_objects && totals.keys.is_empty() && totals.enough.is_none() && reads_fields
    }

    pub(in crate::compile) fn totals_of_scan(
        &mut self,
        variable: Variable,
        label: Option<&Label>,
        planned: &plan::Aggregation,
    ) -> Compiled<Step> {
        let (label, aggregation) = (self.optional_label(label)?, self.aggregation(planned, 0)?);
        let inputs =
            Vec::from_iter(planned.aggregates.iter().filter_map(|(_, aggregate)| Input::of(aggregate, variable)));
        self.steps += STEPS_IN_A_DESCENT;
        stateful(move |first, earlier, next| {
            let tally =
                |((aggregate, &input), state)| Tally { aggregate, input, state, account: first.meter.account() };
            let mut tallies =
                Vec::from_iter(aggregation.aggregates.iter().zip(&inputs).zip(aggregation.start()).map(tally));
            first.each(earlier, |row| {
                let tallies = &mut tallies[..];
                let mut add = move |node| {
                    row.meter.spend(1)?;
                    tallies.iter_mut().try_for_each(|tally| tally.add(row, variable, node))
                };
                scanning(row, || row.graph.scan_objects(label, &mut add))
            })?;
            let (states, _accounts): (Vec<_>, Vec<_>) =
                tallies.into_iter().map(|tally| (tally.state, tally.account)).unzip();
            aggregation.finish(first, &mut states.into_iter(), next)
        })
    }
}
