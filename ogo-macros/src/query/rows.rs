//! The rows that leave a query.

use ogo_plan::plan::{Column, ExprKind, Step};
use proc_macro2::TokenStream;

use super::Emitter;

impl Emitter<'_> {
    /// A body that gives the `ResultSet`.
    pub(super) fn result_set(&mut self) -> TokenStream {
        let plan = self.plan;
        let names = plan.columns.iter().map(|column| &column.name);
        let cells: Vec<_> = plan.columns.iter().map(|column| self.cell(column)).collect();
        let row = if let [only] = &cells[..] { only.clone() } else { emit!(self => (#(#cells,)*)) };
        let empty = emit!(self => __ogo::result::ResultSet::__new(&[#(#names),*]));
        // A set that is made last has nothing to be dropped for if the query unwinds, so the optimiser can remove it.
        let rows = if cells.is_empty() && plan.writes() {
            let rows = self.each_row(&emit!(self => __ogo::Ok(())));
            emit!(self => let mut __rows: __ogo::result::ResultSet<()> = #empty; __ogo::rows::run(|| { #rows })?;)
        } else if gives_one_row(&plan.pipeline) {
            let rows = self.each_row(&emit!(self => __only = __ogo::Some(#row); __ogo::Ok(())));
            emit!(self =>
                let mut __only = __ogo::None;
                __ogo::rows::run(|| { #rows })?;
                let mut __rows = #empty;
                if let __ogo::Some(__row) = __only { __rows.__push(__row); }
            )
        } else {
            let rows = self.each_row(&emit!(self => __rows.__push(#row); __ogo::Ok(())));
            emit!(self => let mut __rows = #empty; __ogo::rows::run(|| { #rows })?;)
        };
        let run = self.committed(rows);
        emit!(self => #run __ogo::Ok(__rows))
    }

    /// The query's pipeline, ending in `sink`.
    pub fn each_row(&mut self, sink: &TokenStream) -> TokenStream {
        self.pipeline(&self.plan.pipeline, sink.clone())
    }

    fn cell(&mut self, column: &Column) -> TokenStream {
        let term = match &column.value.kind {
            ExprKind::Method { receiver, name, arguments } if self.invocation.dynamic.is_none() => {
                self.method_column(receiver, name, arguments)
            }
            _ => self.expression(&column.value),
        };
        // With `?`, a type that waits on that of an integer literal would fall back to `!`.
        emit!(self => ({
            let __ogo::Ok(__cell) = __ogo::term::Column::export(#term, __exit) else {
                return ::core::result::Result::Err(__ogo::context::Halt);
            };
            __cell
        }))
    }
}

fn gives_one_row(steps: &[Step]) -> bool {
    let last = steps.iter().rfind(|step| !matches!(step, Step::Let(..) | Step::Filter(_)));
    matches!(last, Some(Step::Aggregate(aggregation)) if aggregation.keys.is_empty())
}
