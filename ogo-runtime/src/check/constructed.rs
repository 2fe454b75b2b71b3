//! Finding the new value in what a constructor returns. Method lookup decides, so it sees through type aliases.

use alloc::boxed::Box;
use core::marker::PhantomData;

/// A `T` that may hold a `New`.
pub struct Returned<'r, New: ?Sized, T: ?Sized>(Option<&'r T>, PhantomData<&'r New>);

/// What a constructor of `New` returned.
#[inline(always)]
pub fn returned<New: ?Sized, T>(value: &T) -> Returned<'_, New, T> {
    Returned(Some(value), PhantomData)
}

/// Takes off one `Option`, `Result` or `Box`, if there is one.
pub trait Peel {
    /// A [`Returned`].
    type Out;
    /// What is inside.
    fn peel(self) -> Self::Out;
}

macro_rules! peels {
    ($([$($generics:tt)*] $wrapper:ty => $inside:expr;)*) => {$(
        impl<'r, New: ?Sized, $($generics)*> Peel for &&Returned<'r, New, $wrapper> {
            type Out = Returned<'r, New, T>;

            #[inline(always)]
            fn peel(self) -> Self::Out {
                Returned(self.0.and_then($inside), PhantomData)
            }
        }
    )*};
}

peels! {
    [T] Option<T> => Option::as_ref;
    [T, E] Result<T, E> => |result| result.as_ref().ok();
    [T: ?Sized] Box<T> => |boxed| Some(&**boxed);
}

impl<'r, New: ?Sized, T: ?Sized> Peel for &Returned<'r, New, T> {
    type Out = Returned<'r, New, T>;

    #[inline(always)]
    fn peel(self) -> Self::Out {
        Returned(self.0, PhantomData)
    }
}

/// Gives the new value, if that is what is left.
pub trait Constructed<'r, New: ?Sized> {
    /// The new value.
    fn constructed(self) -> Option<&'r New>;
}

impl<'r, New: ?Sized> Constructed<'r, New> for &&Returned<'r, New, New> {
    #[inline(always)]
    fn constructed(self) -> Option<&'r New> {
        self.0
    }
}

impl<'r, New: ?Sized, T: ?Sized> Constructed<'r, New> for &Returned<'r, New, T> {
    #[inline(always)]
    fn constructed(self) -> Option<&'r New> {
        None
    }
}
