//! The rows that leave a query.

use ogo_plan::plan::{Column, ExprKind};
use proc_macro2::TokenStream;

use super::Emitter;

impl Emitter<'_> {
    /// A body that gives the `ResultSet`.
    pub(super) fn result_set(&mut self) -> TokenStream {
        let plan = self.plan;
        let names = plan.columns.iter().map(|column| &column.name);
        let cells: Vec<_> = plan.columns.iter().map(|column| self.cell(column)).collect();
        let row = if let [only] = &cells[..] { only.clone() } else { emit!(self => (#(#cells,)*)) };
        let rows = self.each_row(&emit!(self => __rows.__push(#row); __ogo::Ok(())));
        let run = self.committed(emit!(self => __ogo::rows::run(|| { #rows })?;));
        emit!(self =>
            let mut __rows = __ogo::result::ResultSet::__new(&[#(#names),*]);
            #run
            __ogo::Ok(__rows)
        )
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
        emit!(self => __ogo::term::Column::export(#term, __exit)?)
    }
}
