//! Opaque values in containers, such as an `Option<K>` or a `Vec<K>` in generic code.
//!
//! They are null, and lists, just as they are where `K` is known. A list is also one opaque value.

use super::list::list_val;
use super::{Leaf, Operand, Or, Peek, Term, class};
use crate::containers::{Collection, Wrapper};
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::Ref;
use crate::schema::{FieldInfo, No, Truth, Yes};
use crate::value::Val;

/// A collection, or wrappers around one.
pub trait HoldsList {
    /// The collection.
    type List: Collection + ?Sized;
    /// Whether there may be none.
    type Null: Truth;

    /// The collection.
    fn list<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Ref<'q, Self::List>>>;
}

impl<W: Wrapper<Inner: HoldsList>> HoldsList for W {
    type List = <W::Inner as HoldsList>::List;
    type Null = Or<W::Optional, <W::Inner as HoldsList>::Null>;

    #[inline(always)]
    fn list<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Ref<'q, Self::List>>> {
        W::open(at, site)?.map_or(Ok(None), |inner| HoldsList::list(inner, site))
    }
}

/// Wrappers, down to the first that can be empty. `Optional` is whether that is the outermost.
pub trait MayBeEmpty<Optional = <Self as Wrapper>::Optional>: Wrapper {
    /// What that one holds.
    type Content: ?Sized;

    /// What that one holds.
    fn content<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Ref<'q, Self::Content>>>;
}

impl<W: Wrapper> MayBeEmpty<Yes> for W {
    type Content = W::Inner;

    #[inline(always)]
    fn content<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Ref<'q, W::Inner>>> {
        W::open(at, site)
    }
}

impl<W: Wrapper<Inner: MayBeEmpty>> MayBeEmpty<No> for W {
    type Content = <W::Inner as MayBeEmpty>::Content;

    #[inline(always)]
    fn content<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Ref<'q, Self::Content>>> {
        W::open(at, site)?.map_or(Ok(None), |inner| <W::Inner as MayBeEmpty>::content(inner, site))
    }
}

/// A way to read an opaque `T`.
pub trait Reading<'q, T: ?Sized> {
    /// The operand.
    type Core: Operand<'q>;
    /// Whether it can be null.
    type Null: Truth;

    /// The operand.
    fn read(at: Ref<'q, T>, site: Site<'q>) -> Outcome<Option<Self::Core>>;
}

/// Reads a value as it is.
pub struct AsItIs;

/// Reads an empty wrapper as null, and else its content by `R`.
pub struct OrNull<R = AsItIs>(R);

/// Reads a collection as a list, and its items by `R`.
pub struct Each<R = AsItIs>(R);

impl<'q, T: ?Sized + 'q> Reading<'q, T> for AsItIs {
    type Core = Leaf<'q, T>;
    type Null = No;

    #[inline(always)]
    fn read(at: Ref<'q, T>, _: Site<'q>) -> Outcome<Option<Self::Core>> {
        Ok(Some(Leaf::new(at)))
    }
}

impl<'q, W: MayBeEmpty<Content: 'q>, R: Reading<'q, W::Content>> Reading<'q, W> for OrNull<R> {
    type Core = R::Core;
    type Null = Yes;

    #[inline(always)]
    fn read(at: Ref<'q, W>, site: Site<'q>) -> Outcome<Option<R::Core>> {
        W::content(at, site)?.map_or(Ok(None), |content| R::read(content, site))
    }
}

impl<'q, L: HoldsList<List: 'q> + ?Sized, R: Reading<'q, <L::List as Collection>::Item>> Reading<'q, L> for Each<R> {
    type Core = Leaf<'q, L::List, Self>;
    type Null = L::Null;

    #[inline(always)]
    fn read(at: Ref<'q, L>, site: Site<'q>) -> Outcome<Option<Self::Core>> {
        Ok(L::list(at, site)?.map(Leaf::new))
    }
}

const ITEM: &FieldInfo = &FieldInfo::argument("an item of a list");

impl<'q, C: Collection + ?Sized, R: Reading<'q, C::Item>> Operand<'q> for Leaf<'q, C, Each<R>> {
    type Class = class::Opaques;
    type Vague = No;
    type Item = R::Core;
    type ItemNull = R::Null;

    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>> {
        list_val(cx, &self)
    }

    #[inline(always)]
    fn peek(&self) -> Peek<'_> {
        Peek::List(super::items::length(self.0.get()))
    }

    #[inline(always)]
    fn each(&self, cx: &'q Context, mut visit: impl FnMut(Term<R::Core, R::Null>) -> Flow) -> Flow {
        let read = |item| R::read(self.0.beside(item), Site { cx, field: ITEM });
        self.0.get().items().try_for_each(|item| visit(Term::new(read(item)?)))
    }

    #[inline]
    fn item(&self, cx: &'q Context, position: usize) -> Outcome<Option<R::Core>> {
        let read = |item| R::read(self.0.beside(item), Site { cx, field: ITEM });
        self.0.get().items().nth(position).map_or(Ok(None), read)
    }
}
