//! A list property, read in place.

use alloc::vec::Vec;

use super::{Operand, Term, class};
use crate::containers::Collection;
use crate::context::{Context, Outcome, Site};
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

type ItemOf<'q, C> = Term<<<C as Collection>::Item as Read<'q>>::Core, <<C as Collection>::Item as Read<'q>>::Null>;

impl<'q, C: Collection<Item: Read<'q> + Sized> + ?Sized> Items<'q, C> {
    /// The list at `at`.
    #[inline(always)]
    pub fn new(at: Ref<'q, C>, site: Site<'q>) -> Self {
        Self { at, site }
    }

    /// The collection.
    #[inline(always)]
    pub(super) fn collection(&self) -> &'q C {
        self.at.get()
    }

    #[inline(always)]
    pub(super) fn read(&self, item: &'q C::Item) -> Outcome<ItemOf<'q, C>> {
        Read::read(self.at.beside(item), self.site).map(Term::new)
    }
}

impl<'q, C: Collection<Item: Read<'q> + Sized> + ?Sized> Operand<'q> for Items<'q, C> {
    type Class = class::List;

    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>> {
        let values = self.collection().items().map(|item| self.read(item)?.into_val(cx));
        Ok(Val::List(values.collect::<Outcome<Vec<_>>>()?.into()))
    }
}
