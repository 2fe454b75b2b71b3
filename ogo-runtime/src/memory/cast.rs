//! Seeing one value as another type.

use core::any::TypeId;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ptr;

use super::Ref;
use crate::graph::{AnyNode, NodeId};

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

/// A `T` on its way into a trait object. It has no destructor, so the object's table needs none for all that `T` owns.
#[repr(transparent)]
pub struct Erased<T, Sight>(PhantomData<fn() -> Sight>, ManuallyDrop<T>);

impl<T, Sight> Erased<T, Sight> {
    /// Views `value`.
    #[inline(always)]
    pub fn of(value: &T) -> &Self {
        // SAFETY: `Erased` is transparent over `T`.
        unsafe { &*(value as *const T as *const Self) }
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> &T {
        // SAFETY: as above.
        unsafe { &*(self as *const Self as *const T) }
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
            Some(address) if size_of_val(value) == 0 => {
                // SAFETY: every aligned, non-null address holds a zero-sized value, and one of this type exists.
                self.beside(unsafe { &*ptr::from_ref(value).with_addr(address) })
            }
            _ => self,
        }
    }
}

impl<'q, T> Ref<'q, [T]> {
    /// As [`Ref::relabel`], for each item. `None` too if they are zero-sized, and so not known by their addresses.
    #[inline(always)]
    pub(crate) fn relabel_items<U>(self) -> Option<Ref<'q, [U]>> {
        Block::new(self)?.items()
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

/// A slice whose items' type is erased: the nodes of an arena.
#[derive(Clone, Copy)]
pub struct Block<'q> {
    first: *const (),
    pub(crate) len: usize,
    pub(crate) stride: usize,
    pub(crate) item_type: TypeId,
    way: Ref<'q, ()>,
}

impl<'q> Block<'q> {
    /// `None` for zero-sized items, which a position does not identify.
    #[inline(always)]
    pub(crate) fn new<T>(items: Ref<'q, [T]>) -> Option<Self> {
        let (first, len) = (items.get().as_ptr().cast(), items.get().len());
        let block = Self { first, len, stride: size_of::<T>(), item_type: typeid::of::<T>(), way: items.beside(&()) };
        (size_of::<T>() != 0).then_some(block)
    }

    /// The address of the first item.
    #[inline(always)]
    pub(crate) fn address(&self) -> usize {
        self.first.addr()
    }

    /// Where a node is in it.
    #[inline(always)]
    pub(crate) fn position(&self, node: NodeId) -> Option<usize> {
        let position = node.address.wrapping_sub(self.address()) / self.stride;
        (position < self.len && node.node_type == self.item_type).then_some(position)
    }

    /// As [`Ref::relabel`].
    #[inline(always)]
    pub(crate) fn items<U>(self) -> Option<Ref<'q, [U]>> {
        // SAFETY: the pointer and the length were those of a `&'q [T]` whose `T` has this id.
        let items = || unsafe { core::slice::from_raw_parts(self.first.cast::<U>(), self.len) };
        (self.item_type == typeid::of::<U>()).then(|| self.way.beside(items()))
    }
}

impl<'q> AnyNode<'q> {
    /// As [`Ref::relabel`].
    #[inline]
    pub(crate) fn relabel<U>(self) -> Option<Ref<'q, U>> {
        // `ErasedNode` is sealed, and reports its own type, or as an `Erased` the type that it wraps.
        self.at().relabel_from(self.at().get().node_type())
    }
}
