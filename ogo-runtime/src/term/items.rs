//! A list property, read in place.

use super::list::convert_items;
use super::{Operand, Or, Peek, Term, class};
use crate::containers::{Collection, collection::as_list};
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::Ref;
use crate::schema::Read;
use crate::value::Val;

/// The items of a collection, which are not copied until something needs them all.
pub struct Items<'q, C: ?Sized> {
    at: Ref<'q, C>,
    site: Site<'q>,
}

impl<C: ?Sized> Clone for Items<'_, C> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { at: self.at, site: self.site }
    }
}

impl<'q, C: ?Sized> Items<'q, C> {
    #[inline(always)]
    pub(super) fn collection(&self) -> &'q C {
        self.at.get()
    }
}

#[inline(always)]
pub(super) fn length(collection: &(impl Collection + ?Sized)) -> usize {
    let items = collection.items();
    match items.size_hint() {
        (fewest, Some(most)) if fewest == most => most,
        _ => items.count(),
    }
}

type ItemOf<'q, C> = Term<<<C as Collection>::Item as Read<'q>>::Core, <<C as Collection>::Item as Read<'q>>::Null>;

impl<'q, C: Collection<Item: Read<'q> + Sized> + ?Sized> Items<'q, C> {
    /// The list at `at`.
    #[inline(always)]
    pub fn new(at: Ref<'q, C>, site: Site<'q>) -> Self {
        Self { at, site }
    }

    #[inline(always)]
    fn read(&self, item: &'q C::Item) -> Outcome<ItemOf<'q, C>> {
        Read::read(self.at.beside(item), self.site).map(Term::new)
    }
}

impl<'q, C: Collection<Item: Read<'q> + Sized> + ?Sized> Operand<'q> for Items<'q, C> {
    type Class = class::List;
    type Vague = Or<Self::ItemNull, <Self::Item as Operand<'q>>::Vague>;
    type Item = <C::Item as Read<'q>>::Core;
    type ItemNull = <C::Item as Read<'q>>::Null;

    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>> {
        convert_items(cx, &self, |item| item.into_val(cx)).map(as_list::<C>)
    }

    #[inline(always)]
    fn peek(&self) -> Peek<'_> {
        Peek::List(length(self.collection()))
    }

    #[inline(always)]
    fn each(&self, _: &'q Context, mut visit: impl FnMut(ItemOf<'q, C>) -> Flow) -> Flow {
        self.collection().items().try_for_each(|item| visit(self.read(item)?))
    }

    #[inline]
    fn item(&self, _: &'q Context, position: usize) -> Outcome<Option<Self::Item>> {
        self.collection().items().nth(position).map_or(Ok(None), |item| Ok(self.read(item)?.0))
    }
}
