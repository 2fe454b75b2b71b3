//! How an argument enters a query.

use core::marker::PhantomData;

use super::{Found, Probe};
use crate::containers::Dynamic;
use crate::context::Site;
use crate::graph::{Source, TypedObjects};
use crate::memory::{Ref, Scope, View};
use crate::schema::{Blind, Fields, Full, Holds, No, Read, Walk};

/// Makes a [`Source`] of an argument, seeing as far into it as the caller's bounds allow.
pub trait AsRoot {
    /// The source.
    type Out;
    /// The source.
    fn root(self) -> Self::Out;
}

/// As [`AsRoot`], for a query that must see everything: it is never [`Blind`].
pub trait AsWholeRoot {
    /// The source.
    type Out;
    /// The source.
    fn whole_root(self) -> Self::Out;
}

type Given<'q, T> = Probe<(Ref<'q, T>, Site<'q>)>;

macro_rules! roots {
    ($trait:ident, $method:ident) => {
        impl<'q, T: Walk<Full> + ?Sized> $trait for &&&Given<'q, T> {
            type Out = Source<'q, T, Full>;

            #[inline(always)]
            fn $method(self) -> Self::Out {
                Source::new(self.0.0, self.0.1)
            }
        }

        impl<'q, T: ?Sized> $trait for &&Given<'q, T>
        where
            View<T, Dynamic>: Walk<Full>,
        {
            type Out = Source<'q, View<T, Dynamic>, Full>;

            #[inline(always)]
            fn $method(self) -> Self::Out {
                Source::new(self.0.0.map(View::of), self.0.1)
            }
        }
    };
}

roots!(AsRoot, root);
roots!(AsWholeRoot, whole_root);

/// The last resort of [`AsRoot`] and [`AsWholeRoot`]. Its bounds are on the methods, so that rustc explains them.
pub trait Unrooted<'q, T: ?Sized> {
    /// The source.
    fn root(self) -> Source<'q, T, Blind>
    where
        T: Walk<Blind>;
    /// The source.
    fn whole_root(self) -> Source<'q, T, Full>
    where
        T: Walk<Full>;
}

impl<'q, T: ?Sized> Unrooted<'q, T> for &Given<'q, T> {
    #[inline(always)]
    fn root(self) -> Source<'q, T, Blind> {
        Source::new(self.0.0, self.0.1)
    }

    #[inline(always)]
    fn whole_root(self) -> Source<'q, T, Full> {
        Source::new(self.0.0, self.0.1)
    }
}

/// Gives the nodes of a source their type, if they have one.
pub trait TypeObjects {
    /// Some [`Objects`](crate::graph::Objects).
    type Out;
    /// The nodes.
    fn objects(self) -> Self::Out;
}

impl<'q, T: Holds<U> + ?Sized, Sight, U: Fields<Sight>> TypeObjects
    for &&Probe<(Source<'q, T, Sight>, PhantomData<U>)>
{
    type Out = TypedObjects<Source<'q, T, Sight>, U>;

    #[inline(always)]
    fn objects(self) -> Self::Out {
        TypedObjects(self.0.0, PhantomData)
    }
}

impl<'q, T: ?Sized, Sight, U> TypeObjects for &Probe<(Source<'q, T, Sight>, PhantomData<U>)> {
    type Out = Source<'q, T, Sight>;

    #[inline(always)]
    fn objects(self) -> Self::Out {
        self.0.0
    }
}

/// Brings in an argument that may end up in the result. A property is copied there, so it need not outlive the query.
pub trait Enter {
    /// The reference.
    type Out;
    /// The reference.
    fn enter(self) -> Self::Out;
}

impl<'q, 'a, T: Read<'q> + ?Sized> Enter for &&&Probe<(&'q Scope<'_, 'a>, &'a T)> {
    type Out = Ref<'q, T>;

    #[inline(always)]
    fn enter(self) -> Ref<'q, T> {
        self.0.0.transient(self.0.1)
    }
}

impl<'q, 'g, T: ?Sized> Enter for &&Probe<(&'q Scope<'g, '_>, &&'g T)> {
    type Out = Ref<'q, T>;

    #[inline(always)]
    fn enter(self) -> Ref<'q, T> {
        self.0.0.lasting(*self.0.1)
    }
}

impl<'q, 'g, T: ?Sized> Enter for &Probe<(&'q Scope<'g, '_>, &'g T)> {
    type Out = Ref<'q, T>;

    #[inline(always)]
    fn enter(self) -> Ref<'q, T> {
        self.0.0.lasting(self.0.1)
    }
}

/// Stands for the owner of a value that is no field of a node.
#[derive(Clone, Copy)]
pub struct Loose;

/// An argument as the value of an expression.
#[inline(always)]
pub fn argument<'q, T: ?Sized>(at: Ref<'q, T>, site: Site<'q>) -> Found<'q, T, Loose, No> {
    Found::new(Some(Loose), Some(at), site)
}
