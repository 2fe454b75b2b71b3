//! The code of one check: its query, with a sink that judges the rows.

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{ExprKind, Literal, Plan};
use ogo_plan::span::Span as TextSpan;
use ogo_plan::syntax::ast::{ClauseKind, Query};
use ogo_plan::{Demand, GraphKind, Options};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::witnesses::{self, Shown};
use crate::query::{Emitter, Invocation, Text};

/// What a check asks of its query.
#[derive(Clone, Copy, PartialEq)]
pub enum Expectation {
    /// One row, which is `true`.
    Holds,
    /// No row.
    Never,
}

/// A query that is planned for a check.
pub struct Check {
    expectation: Expectation,
    pub plan: Plan,
    /// What a violation shows of a row.
    shown: Vec<Shown>,
}

/// What a violation calls an invariant. An assertion has neither.
#[derive(Default)]
pub struct Title {
    pub owner: Option<String>,
    pub name: Option<String>,
}

impl Expectation {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Never => "never",
        }
    }
}

impl Check {
    pub fn plan(expectation: Expectation, text: &Text, graph: GraphKind) -> syn::Result<Self> {
        let query = ogo_plan::syntax::parse(&text.source).map_err(|mistake| text.error(&mistake))?;
        if let Some(span) = first_write(&query) {
            let mistake = Diagnostic::new(ErrorKind::Unsupported, span, "an invariant or an assertion cannot write");
            return Err(text.error(&mistake.with_help("a check only reads, so that leaving it out changes nothing")));
        }
        let (plan, shown) = match expectation {
            Expectation::Holds => {
                let mut plan = text.compile(&Options { graph, ..Options::default() })?;
                require_one_boolean(&plan, query.span).map_err(|mistake| text.error(&mistake))?;
                let shown = witnesses::name_compared_values(&mut plan, &text.source);
                (plan, shown)
            }
            Expectation::Never => {
                let options = Options { demand: Demand::Existence, graph, ..Options::default() };
                let mut plan = text.compile(&options)?;
                if plan.columns.is_empty() {
                    plan = witnesses::returning_variables(&text.source[..query.span.end as usize], &options)
                        .unwrap_or(plan);
                }
                let shown = witnesses::columns_and_their_nodes(&plan);
                (plan, shown)
            }
        };
        Ok(Self { expectation, plan, shown })
    }

    /// An expression of type `Result<(), Violation>`.
    pub fn emit(&self, invocation: &Invocation, title: &Title) -> syn::Result<TokenStream> {
        let mut emitter = Emitter::new(invocation, &self.plan)?;
        let (span, sink) = (emitter.span, self.sink(&mut emitter));
        let (rows, conclude) = (emitter.each_row(&sink), Ident::new(self.expectation.keyword(), span));
        let outcome = emitter.finish(&quote_spanned!(span=>
            use __ogo::check::Debugged as _;
            let mut __evidence = <__ogo::check::Evidence<'_> as __ogo::Default>::default();
            let __flow = __ogo::rows::run(|| { #rows });
            __evidence.#conclude(__flow, __exit, __graph)
        ))?;
        let (facade, query) = (&invocation.facade, &invocation.text.source);
        let [owner, name] = [&title.owner, &title.name].map(|text| match text {
            Some(text) => quote!(#facade::__private::Some(#text)),
            None => quote!(#facade::__private::None),
        });
        Ok(quote_spanned!(span=> #facade::__private::check::Claim::judge(
            &#facade::__private::check::Claim { owner: #owner, name: #name, query: #query },
            #outcome,
        )))
    }

    fn sink(&self, emitter: &mut Emitter<'_>) -> TokenStream {
        let span = emitter.span;
        let notes = self.shown.iter().map(|Shown { name, value }| {
            let term = emitter.expression(value);
            quote_spanned!(span=>
                let __shown = #term;
                __evidence.note(__cx, #name, (&&&&__ogo::probe::Probe(&__shown)).debugged(__exit), __shown)?;
            )
        });
        let notes: TokenStream = notes.collect();
        match (self.expectation, &self.plan.columns[..]) {
            (Expectation::Holds, [column]) => {
                let truth = emitter.truth(&column.value);
                quote_spanned!(span=> let __truth = #truth; if !__evidence.answer(__truth)? { #notes } __ogo::Ok(()))
            }
            _ => quote_spanned!(span=> #notes __evidence.witness()),
        }
    }
}

/// What the text alone tells. Where the column's type depends on Rust's, rustc checks it.
fn require_one_boolean(plan: &Plan, whole: TextSpan) -> Result<(), Diagnostic> {
    let (span, problem) = match &plan.columns[..] {
        [] => (whole, "returns nothing".to_owned()),
        [only] => match only.value.kind {
            ExprKind::Literal(Literal::Boolean(_) | Literal::Null) => return Ok(()),
            ExprKind::Literal(_) | ExprKind::List(_) | ExprKind::Map { .. } | ExprKind::Path { .. } => {
                (only.value.span, "returns something else".to_owned())
            }
            _ => return Ok(()),
        },
        columns @ [_, second, ..] => (second.value.span, format!("returns {} columns", columns.len())),
    };
    let message = format!("a query that must hold returns one boolean, and this one {problem}");
    let help = "return one condition, such as `count(n) = 0`; or use `never`, for a query that must find nothing";
    Err(Diagnostic::new(ErrorKind::Unsupported, span, message).with_help(help))
}

fn first_write(query: &Query) -> Option<TextSpan> {
    let parts = std::iter::once(&query.first).chain(query.unions.iter().map(|union| &union.query));
    parts.flat_map(|part| &part.clauses).find_map(|clause| match &clause.kind {
        ClauseKind::Create(_) | ClauseKind::Merge { .. } | ClauseKind::Set(_) | ClauseKind::Remove(_) => {
            Some(clause.span)
        }
        ClauseKind::Delete { .. } | ClauseKind::Foreach { .. } => Some(clause.span),
        ClauseKind::CallSubquery(call) => first_write(&call.query),
        _ => None,
    })
}
