//! Seeing one value as another type.

use core::any::TypeId;
use core::marker::PhantomData;
use core::ptr;

use super::Ref;
use crate::graph::AnyNode;

/// A `T` that implements the accessor traits in the way that `How` stands for: as opaque, as arena keys, and so on.
#[repr(transparent)]
pub struct View<T: ?Sized, How>(PhantomData<fn() -> How>, pub T);

impl<T: ?Sized, How> View<T, How> {
    /// Views `value`.
    #[inline(always)]
    pub fn of(value: &T) -> &Self {
        // SAFETY: `View` is transparent over `T`.
        unsafe { &*(ptr::from_ref(value) as *const Self) }
    }
}

impl<'q, T: ?Sized> Ref<'q, T> {
    /// The same value as a `U`, if the two types differ in nothing but lifetimes.
    ///
    /// The lifetimes in `U` may be untrue. A caller either restores `T` before anything reads the value, or marks the
    /// node [`Labelled`](crate::graph::Labelled), which keeps it from the user's code until they are proved.
    #[inline(always)]
    pub(crate) fn relabel<U>(self) -> Option<Ref<'q, U>> {
        self.relabel_from(typeid::of::<T>())
    }

    #[inline(always)]
    fn relabel_from<U>(self, actual: TypeId) -> Option<Ref<'q, U>> {
        // SAFETY: equal ids mean one layout and one set of valid values.
        (actual == typeid::of::<U>()).then(|| self.beside(unsafe { &*ptr::from_ref(self.get()).cast::<U>() }))
    }

    /// Moves a zero-sized value to the `number`th address that suits it, which gives it an identity.
    #[inline]
    pub(crate) fn renumber(self, number: usize) -> Self {
        let value = self.get();
        let address = number.checked_mul(align_of_val(value)).filter(|&address| address != 0);
        match address {
            // SAFETY: every aligned, non-null address holds a zero-sized value, and one of this type exists.
            Some(address) if size_of_val(value) == 0 => {
                self.beside(unsafe { &*ptr::from_ref(value).with_addr(address) })
            }
            _ => self,
        }
    }
}

/// A [`Ref`] of any sized type, put aside without a table of its accessors.
pub(crate) struct Parcel<'q> {
    value: *const (),
    value_type: TypeId,
    way: Ref<'q, ()>,
}

impl<'q> Parcel<'q> {
    pub(crate) fn new<T>(at: Ref<'q, T>) -> Self {
        Self { value: ptr::from_ref(at.get()).cast(), value_type: typeid::of::<T>(), way: at.beside(&()) }
    }

    /// As [`Ref::relabel`].
    pub(crate) fn open<U>(self) -> Option<Ref<'q, U>> {
        // SAFETY: the pointer was a `&'q` to a value with this id.
        (self.value_type == typeid::of::<U>()).then(|| self.way.beside(unsafe { &*self.value.cast::<U>() }))
    }
}

impl<'q> AnyNode<'q> {
    /// As [`Ref::relabel`].
    #[inline]
    pub(crate) fn relabel<U>(self) -> Option<Ref<'q, U>> {
        // `ErasedNode` is sealed, and its one implementation is a `View` that reports the type that it wraps.
        self.at().relabel_from(self.at().get().node_type())
    }
}
