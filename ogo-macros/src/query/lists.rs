//! Expressions over lists, maps, paths and subqueries.

use std::mem::discriminant;

use ogo_plan::plan::{Each, Expr, ExprKind, Literal, MapSource, Name, Pipeline, Quantifier, Step, Variable};
use proc_macro2::TokenStream;

use super::Emitter;
use super::expression::{CHUNK, is_constant};

/// Lists that are written deeper than this have `Value` for their items, since rustc limits the depth of a type.
const MAX_TYPED_DEPTH: usize = 8;

/// How many lists are written one directly inside another, counted no further than `limit`.
fn depth(expr: &Expr, limit: usize) -> usize {
    match &expr.kind {
        ExprKind::List(items) if limit > 0 => 1 + items.iter().map(|item| depth(item, limit - 1)).max().unwrap_or(0),
        _ => 0,
    }
}

impl Emitter<'_> {
    pub(super) fn list(&mut self, items: &[Expr]) -> TokenStream {
        if items.is_empty() {
            return emit!(self => __ogo::term::Term::sure(<__ogo::term::Empty as __ogo::Default>::default()));
        }
        if let Some(literals) = self.literals(items) {
            return emit!(self => __ogo::term::Term::sure(__ogo::term::Literals(const { &[#(#literals),*] })));
        }
        if items.iter().any(|item| depth(item, MAX_TYPED_DEPTH) == MAX_TYPED_DEPTH) {
            let values: Vec<_> = items.iter().map(|item| self.dynamic(item)).collect();
            return emit!(self => __ogo::term::list(__ogo::term::vec([#(__ogo::term::Term::dynamic(#values)),*])));
        }
        let items = self.items(items);
        emit!(self => __ogo::term::list(#items))
    }

    /// The items as Rust literals, if they are all literals of one type.
    fn literals(&self, items: &[Expr]) -> Option<Vec<TokenStream>> {
        let ExprKind::Literal(first) = &items.first()?.kind else { return None };
        let literal = |item: &Expr| match &item.kind {
            ExprKind::Literal(literal) if discriminant(literal) == discriminant(first) => self.rust_literal(literal),
            _ => None,
        };
        items.iter().map(literal).collect()
    }

    /// A `Vec` of terms of one type. Halving keeps the code shallow.
    fn items(&mut self, items: &[Expr]) -> TokenStream {
        if let [only] = items {
            let only = self.expression(only);
            return emit!(self => __ogo::term::vec([#only]));
        }
        if items.len() > CHUNK && items.iter().all(|item| matches!(item.kind, ExprKind::Literal(_))) {
            let values: Vec<_> = items.iter().map(|item| self.constant(item)).collect();
            return emit!(self => __ogo::term::constants(const { &[#(#values),*] }));
        }
        let (first, rest) = items.split_at(items.len() / 2);
        let (first, rest, merged) = (self.items(first), self.items(rest), self.merge(&emit!(self => __either)));
        emit!(self => __ogo::rows::run(|| __ogo::term::append(#first, #rest, |__either| __ogo::Ok(#merged)))?)
    }

    fn constant(&self, item: &Expr) -> TokenStream {
        use ogo_plan::plan::Literal;
        let ExprKind::Literal(literal) = &item.kind else { return TokenStream::new() };
        let value = self.rust_literal(literal);
        let variant = match literal {
            Literal::Null => emit!(self => Null),
            Literal::Boolean(_) => emit!(self => Bool(#value)),
            Literal::Integer(_) => emit!(self => Integer(#value)),
            Literal::Float(_) => emit!(self => Float(#value)),
            Literal::String(_) => emit!(self => Text(#value)),
        };
        emit!(self => __ogo::term::Constant::#variant)
    }

    pub(super) fn map(&mut self, source: Option<MapSource>, entries: &[(Name, Expr)]) -> TokenStream {
        let keys = entries.iter().map(|(key, _)| &key.text);
        let values: Vec<_> = entries.iter().map(|(_, value)| self.dynamic(value)).collect();
        let base = match source {
            Some(MapSource { variable, all_properties: true }) => {
                let source = self.exposed(self.read(variable));
                emit!(self => __ogo::Some(#source.into_val(__cx)?))
            }
            _ => emit!(self => __ogo::None),
        };
        let map = emit!(self => __ogo::term::map(__cx, #base, __ogo::term::vec([#((#keys, #values)),*]))?);
        source.iter().fold(map, |map, source| self.unless_null(source.variable, &map))
    }

    fn unless_null(&self, variable: Variable, value: &TokenStream) -> TokenStream {
        let variable = self.variable(variable);
        emit!(self => __ogo::term::unless_null(&#variable, || __ogo::Ok(#value))?)
    }

    pub(super) fn path(&mut self, start: Variable, segments: &[Variable]) -> TokenStream {
        let (first, rest) = (self.read(start), segments.iter().map(|&segment| self.read(segment)));
        let path = emit!(self => __ogo::term::path(__cx, #first.into_val(__cx)?, __ogo::term::vec([#(#rest.into_val(__cx)?),*]))?);
        // The parts of a path are null together, but for a start that was bound earlier.
        segments.iter().take(1).chain([&start]).fold(path, |path, &part| self.unless_null(part, &path))
    }

    pub(super) fn index(&mut self, base: &Expr, index: &Expr) -> TokenStream {
        let base = match &base.kind {
            ExprKind::Property(owner, name) if self.reads_typed_fields() => self.subscripted_property(owner, name),
            _ => self.expression(base),
        };
        if let ExprKind::Literal(Literal::Integer(at @ 0..4)) = index.kind {
            return self.load(&emit!(self => (&&__ogo::probe::subscript::<#at, _>(#base)).component(__cx)?));
        }
        let index = self.tested(|emitter| emitter.expression(index));
        emit!(self => __ogo::term::index(__cx, #base, #index)?)
    }

    pub(super) fn slice(&mut self, base: &Expr, from: Option<&Expr>, to: Option<&Expr>) -> TokenStream {
        let base = self.operand_like(base, "LIST", "only a list can be sliced, not `{A}`");
        let [from, to] = [(from, 0), (to, i64::MAX)].map(|(bound, otherwise)| match bound {
            Some(bound) => self.operand_like(bound, "NUMBER", "a position in a list is an integer, not `{A}`"),
            None => emit!(self => __ogo::term::Term::sure(#otherwise)),
        });
        emit!(self => __ogo::term::slice(__cx, #base, #from, #to)?)
    }

    pub(super) fn is_in(&mut self, item: &Expr, list: &Expr) -> TokenStream {
        let check = (!is_constant(item) || !is_constant(list)).then(|| {
            let message = "`{A}` can never equal the items of this list, which are `{B}`";
            self.require(&emit!(self => __left.kind().equates(__right.item_kind())), item.span.to(list.span), message)
        });
        let is_in = self.membership(list).unwrap_or_else(|| emit!(self => __ogo::term::is_in));
        let (item, list) = (self.expression(item), self.list_operand(list));
        emit!(self => ({ let (__left, __right) = (#item, #list); #check #is_in(__cx, __left, __right)? }))
    }

    fn list_operand(&mut self, list: &Expr) -> TokenStream {
        self.operand_like(list, "LIST", "`IN` takes a list, not `{A}`")
    }

    pub(super) fn comprehension(&mut self, over: &Each, predicate: Option<&Expr>, projection: &Expr) -> TokenStream {
        let (item, list, value) =
            (self.variable(over.variable), self.list_operand(&over.list), self.expression(projection));
        let test = predicate.map_or(emit!(self => true), |predicate| self.test(predicate));
        emit!(self => __ogo::term::comprehension(__cx, #list, |#item| {
            __ogo::Ok(if #test { __ogo::Some(#value) } else { __ogo::None })
        })?)
    }

    pub(super) fn quantified(&mut self, quantifier: Quantifier, over: &Each, predicate: &Expr) -> TokenStream {
        let quantifier = match quantifier {
            Quantifier::All => emit!(self => All),
            Quantifier::Any => emit!(self => Any),
            Quantifier::None => emit!(self => None),
            Quantifier::Single => emit!(self => Single),
        };
        let (item, list) = (self.variable(over.variable), self.tested(|emitter| emitter.list_operand(&over.list)));
        let truth = self.truth(predicate);
        emit!(self => __ogo::term::quantified(__cx, __ogo::term::Quantifier::#quantifier, #list, |#item| __ogo::Ok(#truth))?)
    }

    pub(super) fn reduce(&mut self, accumulator: Variable, initial: &Expr, over: &Each, step: &Expr) -> TokenStream {
        let (accumulator, item) = (self.variable(accumulator), self.variable(over.variable));
        let (initial, list, step) = (self.dynamic(initial), self.list_operand(&over.list), self.dynamic(step));
        emit!(self => __ogo::term::reduce(__cx, #initial, #list, |#accumulator, #item| __ogo::Ok(#step))?)
    }

    pub(super) fn exists(&mut self, steps: &Pipeline) -> TokenStream {
        if let [Step::PointedAt { node, names }] = &steps[..] {
            let test = self.pointed_at(*node, names);
            return emit!(self => __ogo::term::Term::sure(#test));
        }
        let stop = self.fresh("stop");
        let rows = self.tested(|emitter| emitter.pipeline(steps, emit!(emitter => #stop.now())));
        emit!(self => __ogo::term::Term::sure(__ogo::context::until_stopped(|#stop| { #rows })?))
    }

    pub(super) fn count(&mut self, steps: &Pipeline) -> TokenStream {
        let count = self.fresh("count");
        let rows = self.tested(|emitter| emitter.pipeline(steps, emit!(emitter => #count.add_if(true); __ogo::Ok(()))));
        emit!(self => ({
            let mut #count = __ogo::rows::Count(0);
            __ogo::rows::run(|| { #rows })?;
            #count.finish(__cx)?
        }))
    }

    pub(super) fn collect(&mut self, steps: &Pipeline, value: &Expr) -> TokenStream {
        let (items, value) = (self.fresh("items"), self.expression(value));
        let rows = self.pipeline(steps, emit!(self => #items.push(#value); __ogo::Ok(())));
        emit!(self => ({
            let mut #items = __ogo::Vec::new();
            __ogo::rows::run(|| { #rows })?;
            __ogo::term::list(#items)
        }))
    }
}
