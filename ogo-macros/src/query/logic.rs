//! `AND`, `OR` and `XOR`, of any number of operands.

use std::mem::discriminant;

use ogo_plan::plan::{Expr, ExprKind, Literal, LogicalOperator};
use proc_macro2::TokenStream;

use super::Emitter;
use super::expression::CHUNK;

/// From this many comparisons of one value with literals on, they become a loop over a table.
const WORTH_A_LOOP: usize = 8;

impl Emitter<'_> {
    pub(super) fn logical(&mut self, operator: LogicalOperator, operands: &[&Expr]) -> TokenStream {
        let mut parts = Vec::new();
        for run in operands.chunk_by(|a, b| operator != LogicalOperator::Xor && differ_in_literal(a, b)) {
            if run.len() >= WORTH_A_LOOP {
                parts.extend(self.comparisons(operator, run));
            } else {
                parts.extend(run.iter().map(|operand| self.truth(operand)));
            }
        }
        self.combine(operator, &parts)
    }

    fn combine(&self, operator: LogicalOperator, parts: &[TokenStream]) -> TokenStream {
        let mut chunks = parts.chunks(parts.len().div_ceil(CHUNK)).map(|chunk| match chunk {
            [only] => only.clone(),
            _ => {
                let chunk = self.combine(operator, chunk);
                emit!(self => __ogo::rows::run(|| __ogo::Ok(#chunk))?)
            }
        });
        let (first, decisive) = (chunks.next(), operator == LogicalOperator::Or);
        let steps = chunks.map(|next| match operator {
            LogicalOperator::Xor => emit!(self => let __so_far = __ogo::term::xor(__so_far, #next);),
            LogicalOperator::And | LogicalOperator::Or => emit!(self =>
                let __next = if __so_far.is(#decisive) { __ogo::None } else { __ogo::Some(#next) };
                let __so_far = __ogo::term::unless_decided::<#decisive, _, _>(__so_far, __next);
            ),
        });
        emit!(self => ({ let __so_far = #first; #(#steps)* __so_far }))
    }

    /// `x > 1 OR x > 2` as `any(literal IN [1, 2] WHERE x > literal)`.
    fn comparisons(&mut self, operator: LogicalOperator, run: &[&Expr]) -> Option<TokenStream> {
        let ExprKind::Compare(comparison, left, _) = &run.first()?.kind else { return None };
        let literals: Vec<_> = run.iter().filter_map(|operand| self.rust_literal(compared(operand)?.1)).collect();
        let quantifier = if operator == LogicalOperator::Or { emit!(self => Any) } else { emit!(self => All) };
        let value = self.tested(|emitter| emitter.expression(left));
        let test = self.comparison(*comparison, &emit!(self => __literal), Some(run[0].span));
        Some(emit!(self => ({
            let __compared = #value;
            let __literals = __ogo::term::Term::sure(__ogo::term::Literals(const { &[#(#literals),*] }));
            __ogo::term::quantified(__cx, __ogo::term::Quantifier::#quantifier, __literals, |__literal| {
                let __left = __ogo::Clone::clone(&__compared);
                __ogo::Ok(#test)
            })?
        })))
    }
}

/// The two sides of a comparison with a literal that is not null.
fn compared(operand: &Expr) -> Option<(&Expr, &Literal)> {
    let ExprKind::Compare(_, left, right) = &operand.kind else { return None };
    let ExprKind::Literal(literal) = &right.kind else { return None };
    (!matches!(literal, Literal::Null)).then_some((left, literal))
}

fn differ_in_literal(a: &Expr, b: &Expr) -> bool {
    let is_one_operator = matches!((&a.kind, &b.kind), (ExprKind::Compare(a, ..), ExprKind::Compare(b, ..)) if a == b);
    let is_alike = |((a, x), (b, y))| is_same_read(a, b) && discriminant::<Literal>(x) == discriminant(y);
    is_one_operator && compared(a).zip(compared(b)).is_some_and(is_alike)
}

fn is_same_read(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        (ExprKind::Variable(a), ExprKind::Variable(b)) => a == b,
        (ExprKind::Argument(a), ExprKind::Argument(b)) => a == b,
        (ExprKind::Property(a, x), ExprKind::Property(b, y)) => x.text == y.text && is_same_read(a, b),
        _ => false,
    }
}
