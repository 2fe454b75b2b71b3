//! How an argument enters a query.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Found, Probe};
use crate::containers::Dynamic;
use crate::context::Site;
use crate::graph::{Source, TypedObjects};
use crate::memory::{Ref, Scope, View};
use crate::schema::{Blind, Data, Fields, Full, Holds, No, Read, TypeOf, Walk};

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

/// A choice that reads the nodes of a `T` without their types.
macro_rules! untyped_root {
    ($trait:ident, $method:ident, [$($refs:tt)+] $($bound:path)?) => {
        impl<'q, T: ?Sized $(+ $bound)?> $trait for $($refs)+ Given<'q, T>
        where
            View<T, Dynamic>: Walk<Full>,
        {
            type Out = Source<'q, View<T, Dynamic>, Full>;

            #[inline]
            fn $method(self) -> Self::Out {
                Source::new(self.0.0.map(View::of), self.0.1)
            }
        }
    };
}

macro_rules! roots {
    ($trait:ident, $method:ident) => {
        // Values from an earlier result, which as a field would be a property.
        untyped_root!($trait, $method, [&&&&] Data<Nodes = No>);

        impl<'q, T: Walk<Full> + ?Sized> $trait for &&&Given<'q, T> {
            type Out = Source<'q, T, Full>;

            #[inline]
            fn $method(self) -> Self::Out {
                Source::new(self.0.0, self.0.1)
            }
        }

        untyped_root!($trait, $method, [&&]);
    };
}

roots!(AsRoot, root);
roots!(AsWholeRoot, whole_root);

impl<'q, T: Walk<Blind> + ?Sized> AsRoot for &Given<'q, T> {
    type Out = Source<'q, T, Blind>;

    #[inline]
    fn root(self) -> Self::Out {
        Source::new(self.0.0, self.0.1)
    }
}

/// The last resort of [`AsRoot`] and [`AsWholeRoot`]. Its bounds are on the methods, so that rustc explains them, and
/// its result has no type, so that rustc says nothing more.
pub trait Unrooted<T: ?Sized>: Sized {
    /// Cannot be called.
    fn root<Unknown>(self) -> Unknown
    where
        T: Walk<Blind>,
    {
        unreachable!("a type that meets the bound is a root")
    }

    /// Cannot be called.
    fn whole_root<Unknown>(self) -> Unknown
    where
        T: Walk<Full>,
    {
        unreachable!("a type that meets the bound is a root")
    }
}

impl<T: ?Sized> Unrooted<T> for Given<'_, T> {}

/// An argument that was computed in the call, with room for its items in case it is an iterator.
pub struct Computed<T, Item>(T, Vec<Item>);

impl<T, Item> Computed<T, Item> {
    /// Wraps the argument.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(value, Vec::new())
    }
}

/// Drains an argument if it is an iterator, since a query may read it many times.
pub trait Drain<T, Item> {
    /// What the query reads.
    type Out;
    /// A function that gives it.
    fn drain(self) -> fn(&mut Computed<T, Item>) -> &Self::Out;
}

impl<T: Iterator> Drain<T, T::Item> for &&Probe<PhantomData<Computed<T, T::Item>>> {
    type Out = Vec<T::Item>;

    #[inline]
    fn drain(self) -> fn(&mut Computed<T, T::Item>) -> &Vec<T::Item> {
        |computed| {
            computed.1.extend(&mut computed.0);
            &computed.1
        }
    }
}

impl<T> Drain<T, ()> for &Probe<PhantomData<Computed<T, ()>>> {
    type Out = T;

    #[inline]
    fn drain(self) -> fn(&mut Computed<T, ()>) -> &T {
        |computed| &computed.0
    }
}

/// Gives the nodes of a source their type, if they have one.
pub trait TypeObjects {
    /// Some [`Objects`](crate::graph::Objects).
    type Out;
    /// The nodes.
    fn objects(self) -> Self::Out;
}

impl<'q, T: Holds<U> + ?Sized, Sight, U: Fields<Sight>> TypeObjects for &&Probe<(Source<'q, T, Sight>, TypeOf<U>)> {
    type Out = TypedObjects<Source<'q, T, Sight>, U>;

    #[inline]
    fn objects(self) -> Self::Out {
        TypedObjects(self.0.0, PhantomData)
    }
}

impl<'q, T: ?Sized, Sight, U> TypeObjects for &Probe<(Source<'q, T, Sight>, TypeOf<U>)> {
    type Out = Source<'q, T, Sight>;

    #[inline]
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

    #[inline]
    fn enter(self) -> Ref<'q, T> {
        self.0.0.transient(self.0.1)
    }
}

impl<'q, 'g, T: ?Sized> Enter for &&Probe<(&'q Scope<'g, '_>, &&'g T)> {
    type Out = Ref<'q, T>;

    #[inline]
    fn enter(self) -> Ref<'q, T> {
        self.0.0.lasting(*self.0.1)
    }
}

impl<'q, 'g, T: ?Sized> Enter for &Probe<(&'q Scope<'g, '_>, &'g T)> {
    type Out = Ref<'q, T>;

    #[inline]
    fn enter(self) -> Ref<'q, T> {
        self.0.0.lasting(self.0.1)
    }
}

/// Stands for the owner of a value that is no field of a node.
#[derive(Clone, Copy)]
pub struct Loose;

/// An argument as the value of an expression.
#[inline]
pub fn argument<'q, T: ?Sized>(at: Ref<'q, T>, site: Site<'q>) -> Found<'q, T, Loose, No> {
    Found::new(Some(Loose), Some(at), site)
}
