//! `traverse!`. It shares with queries the borrowing of the root, the labels and the results.

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{Label, Plan, TypePath, VariableKind};
use ogo_plan::span::Span;
use ogo_plan::strategy::{self, KindRow, LinkRow, Strategy, Tables, Types};
use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::Expr;

use super::labels::without_variant;
use super::{Emitter, Invocation};
use crate::names::name_hash;

/// An expression that gives a `Result` of the targets, or of what the visitor stopped with.
pub fn traversal(mut invocation: Invocation) -> syn::Result<TokenStream> {
    let usage = "a traversal takes a strategy, a root, and at most a visitor";
    if !(1..=2).contains(&invocation.positional.len()) || !invocation.named.is_empty() || invocation.dynamic.is_some() {
        return Err(syn::Error::new(invocation.text.span, usage));
    }
    let visitor = invocation.positional.split_off(1).pop();
    let strategy = strategy::parse(&invocation.text.source).map_err(|mistake| invocation.text.error(&mistake))?;
    // A plan with a node in it makes the root a graph.
    let mut plan = Plan { pipeline: Vec::new(), columns: Vec::new(), variables: Vec::new(), arguments: Vec::new() };
    plan.fresh_variable(VariableKind::Node, Span::default());
    let span = proc_macro2::Span::mixed_site().located_at(invocation.text.span);
    let Some(visitor) = visitor else { return finished(&invocation, &plan, &strategy, Purpose::Gather) };
    let call = match invocation.positional[0].clone() {
        Expr::Reference(root) if root.mutability.is_some() => {
            invocation.positional[0] = syn::parse_quote_spanned!(span=> *__changed);
            let (facade, count) = (&invocation.facade, finished(&invocation, &plan, &strategy, Purpose::Count)?);
            let place = &root.expr;
            quote_spanned!(span=> {
                use #facade::__private::write::BorrowRoot as _;
                match (#place).__ogo_borrow_root() {
                    __changed => (#count).and_then(|__found| #facade::__private::traversal::change(__changed, __found, __visitor)),
                }
            })
        }
        _ => finished(&invocation, &plan, &strategy, Purpose::Visit)?,
    };
    Ok(quote_spanned!(span=> match &mut *(#visitor) { __visitor => #call }))
}

/// What a reading traversal is for.
#[derive(Clone, Copy)]
enum Purpose {
    Gather,
    /// It calls `__visitor`.
    Visit,
    /// It prepares for a traversal that changes its targets.
    Count,
}

fn finished(invocation: &Invocation, plan: &Plan, strategy: &Strategy, purpose: Purpose) -> syn::Result<TokenStream> {
    let mut emitter = Emitter::new(invocation, plan)?;
    emitter.arguments.may_be_store = false;
    emitter.has_visitor = matches!(purpose, Purpose::Visit);
    let body = emitter.traversal(strategy, purpose);
    emitter.finish(&body)
}

impl Emitter<'_> {
    fn traversal(&mut self, strategy: &Strategy, purpose: Purpose) -> TokenStream {
        self.see_everything(Span::default());
        let tables = self.tables(strategy);
        self.items.push(emit!(self =>
            struct __Strategy;
            impl __ogo::traversal::Strategy for __Strategy {
                const TABLES: &'static __ogo::traversal::Tables = &#tables;
            }
        ));
        let labels: Vec<_> = strategy.kinds.iter().map(|kind| self.label(&Label::Path(kind.clone()))).collect();
        let kinds = self.nested(labels.iter().map(|label| emit!(self => #label)));
        let walk = emit!(self => __graph.traverse::<__Strategy, _, _, _>(#kinds, __guide, __notes));
        match purpose {
            Purpose::Gather => self.gather(strategy, &walk),
            Purpose::Visit => emit!(self =>
                let __guide = __ogo::traversal::visiting(__exit, __graph, &*__visitor);
                let __notes = __visitor;
                let (__flow, __guide) = #walk;
                __guide.finish(__flow)
            ),
            Purpose::Count => emit!(self =>
                let mut __targets = 0_usize;
                let __guide = __ogo::traversal::open_targets(&__targets, |__targets, _| __ogo::Ok(*__targets += 1));
                let __notes = &mut __targets;
                #walk.0?;
                __ogo::Ok((__targets, __ogo::PhantomData::<__Strategy>, __ogo::traversal::Detach::detach(&#kinds)))
            ),
        }
    }

    fn gather(&mut self, strategy: &Strategy, walk: &TokenStream) -> TokenStream {
        let take = emit!(self => |__rows, __node| {
            __rows.__push(__ogo::term::Column::export(__ogo::term::Term::sure(__node), __exit)?);
            __ogo::Ok(())
        });
        let guide = match target_type(strategy).map(|path| self.label(&Label::Path(path))) {
            Some(label) => emit!(self => __ogo::traversal::typed_targets(#label, &__rows, #take)),
            None => emit!(self => __ogo::traversal::open_targets(&__rows, #take)),
        };
        emit!(self =>
            let mut __rows = __ogo::result::ResultSet::__new(&["target"]);
            let (__guide, __notes) = (#guide, &mut __rows);
            #walk.0?;
            __ogo::Ok(__rows)
        )
    }

    fn tables(&self, strategy: &Strategy) -> TokenStream {
        let Tables { kinds, links, successors, last_steps, picky_of_nodes, picky_of_links, trivial } =
            Tables::of(strategy);
        let kinds = kinds.iter().map(|KindRow { starts, ends, blocks, admits }| {
            emit!(self => __ogo::traversal::KindRow { starts: #starts, ends: #ends, blocks: #blocks, admits: #admits })
        });
        let links = links.iter().map(|link| self.link_row(link));
        let first_span = |is_it: fn(&strategy::Milestone) -> bool| {
            strategy
                .milestones
                .iter()
                .find(|milestone| is_it(milestone))
                .map_or(Span::default(), |milestone| milestone.span)
        };
        let no_source =
            self.no_path(first_span(|milestone| milestone.is_source), "the root is not where the strategy starts");
        let no_target =
            self.no_path(first_span(|milestone| milestone.is_target), "no steps lead from a source to this target");
        let no_way =
            strategy.steps.iter().map(|step| self.no_path(step.span, "no path in the types can take this step"));
        emit!(self => __ogo::traversal::Tables {
            kinds: &[#(#kinds),*],
            links: &[#(#links),*],
            successors: &[#(#successors),*],
            last_steps: #last_steps,
            picky_of_nodes: #picky_of_nodes,
            picky_of_links: #picky_of_links,
            trivial: #trivial,
            no_source: #no_source,
            no_way: &[#(#no_way),*],
            no_target: #no_target,
        })
    }

    fn link_row(&self, LinkRow { owners, field, held, blocks, admits }: &LinkRow) -> TokenStream {
        let (field, no_field) = match field {
            Some(name) => {
                let (hash, message) = (name_hash(&name.text), format!("no such type has a field `{}`", name.text));
                (emit!(self => __ogo::Some(#hash)), self.no_path(name.span, &message))
            }
            None => (emit!(self => __ogo::None), String::new()),
        };
        emit!(self => __ogo::traversal::LinkRow {
            owners: #owners, field: #field, held: #held, blocks: #blocks, admits: #admits, no_field: #no_field,
        })
    }

    fn no_path(&self, span: Span, message: &str) -> String {
        self.invocation.text.describe(&Diagnostic::new(ErrorKind::UndefinedVariable, span, message))
    }
}

/// The type of all the targets, if they have just one.
fn target_type(strategy: &Strategy) -> Option<TypePath> {
    let mut types = Vec::new();
    for target in strategy.milestones.iter().filter(|milestone| milestone.is_target) {
        let Types::Kinds(kinds) = &target.types else { return None };
        types.extend(kinds.iter().map(|&kind| without_variant(&strategy.kinds[kind])));
    }
    types.dedup();
    types.pop().filter(|_| types.is_empty())
}
