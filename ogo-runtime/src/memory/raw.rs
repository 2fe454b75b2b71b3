//! What the attributes of the derive take on trust: raw pointers, foreign types, and the results of functions.

use alloc::rc::Rc;
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr;

use super::{Ref, StableGuard};
use crate::adapters::{Place, Pointee, Pointer, Pointers};
use crate::context::{Flow, Site};

/// A field marked `#[ogo(unsafe(deref))]`. No safe code can make one.
#[repr(transparent)]
pub struct Trusted<F>(F);

impl<F> Trusted<F> {
    /// Takes the author's promise.
    ///
    /// # Safety
    ///
    /// Every pointer in `field` is null, or can be turned into a shared reference for as long as the node that has the
    /// field is borrowed.
    #[inline(always)]
    pub unsafe fn of(field: &F) -> &Self {
        // SAFETY: `Trusted` is transparent over `F`.
        unsafe { &*ptr::from_ref(field).cast() }
    }
}

impl<F: Pointers> Trusted<F> {
    /// Visits what the pointers that are not null point to.
    #[inline(always)]
    pub(crate) fn pointees<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        mut visit: impl FnMut(Ref<'q, Pointee<F>>, Place<'q, F::Key>) -> Flow,
    ) -> Flow {
        F::leaves(at.map(|trusted| &trusted.0), site, &mut |pointer, place| match pointer.get().non_null() {
            // SAFETY: the promise of `Self::of`. The way of the pointer keeps the node that has it borrowed.
            Some(target) => visit(pointer.beside(unsafe { target.as_ref() }), place),
            None => Ok(()),
        })
    }
}

/// The wrapper that has the accessor traits of a foreign type.
///
/// # Safety
///
/// `Self` is `#[repr(transparent)]` over `Foreign`, and asks nothing more of its value.
#[diagnostic::on_unimplemented(
    message = "the definition that `with` names does not describe `{Foreign}`",
    note = "the field's type must be the one in its `#[ogo(remote = …)]`"
)]
pub unsafe trait Wraps<Foreign>: Sized {
    /// Wraps `foreign`.
    #[inline(always)]
    fn of(foreign: &Foreign) -> &Self {
        // SAFETY: as the implementer promises.
        unsafe { &*ptr::from_ref(foreign).cast() }
    }
}

/// What a function made of a field. `Field` tells it from what other fields at the same address gave.
pub(crate) struct Computed<R, Field>(Rc<R>, PhantomData<fn(Field)>);

impl<R, Field> Computed<R, Field> {
    pub(crate) fn new(result: R) -> Self {
        Self(Rc::new(result), PhantomData)
    }
}

impl<R, Field> Deref for Computed<R, Field> {
    type Target = R;

    #[inline(always)]
    fn deref(&self) -> &R {
        &self.0
    }
}

// SAFETY: the result is on the heap and is never changed. It was made from the field alone, by a function that takes a
// borrow of any length.
unsafe impl<R, Field> StableGuard for Computed<R, Field> {}
