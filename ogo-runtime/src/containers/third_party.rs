//! The way for other crates to add containers.

/// Lets queries read a container of your own, which implements [`Collection`](super::Collection) or
/// [`Mapping`](super::Mapping).
///
/// | call | the container |
/// | --- | --- |
/// | `container!(impl[T] Ring<T>: sequence of T)` | has items, and its relationships have an `index` |
/// | `container!(impl[T] Bag<T>: set of T)` | has items, in no order that matters |
/// | `container!(impl[K, V] Table<K, V>: map of K => V)` | has values, and its relationships have a `key` |
///
/// The brackets hold the generic parameters with their bounds and no trailing comma; leave them out if there are none.
/// Like those of `std`, the container is then a property if its items are, and relationships if they hold nodes.
#[macro_export]
macro_rules! container {
    (impl[$($($generics:tt)+)?] $type:ty: sequence of $item:ty) => {
        $crate::__collection!([$($($generics)+,)?] $type => $item, indexed: Yes);
        $crate::__layer!([$($($generics)+,)?] $type => $item, indexed: Yes);
    };
    (impl[$($($generics:tt)+)?] $type:ty: set of $item:ty) => {
        $crate::__collection!([$($($generics)+,)?] $type => $item, indexed: No);
        $crate::__layer!([$($($generics)+,)?] $type => $item, indexed: No);
    };
    (impl[$($($generics:tt)+)?] $type:ty: map of $key:ty => $value:ty) => {
        $crate::__mapping!([$($($generics)+,)?] $type => $key, $value);
        $crate::__layer!([$($($generics)+,)?] $type => $key, $value);
    };
    (impl[$($generics:tt)*] $($rest:tt)*) => {
        ::core::compile_error!("expected `Type: sequence of Item`, `Type: set of Item` or `Type: map of Key => Value`");
    };
    (impl $($rest:tt)+) => {
        $crate::container!(impl[] $($rest)+);
    };
}
