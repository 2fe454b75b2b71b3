//! The way for other crates to add containers.

/// Use this macro through the crate `ogo`.
#[macro_export]
macro_rules! container {
    (impl[$($($generics:tt)+)?] $type:ty: sequence of $item:ty) => {
        $crate::__collection!([$($($generics)+,)?] $type => $item, indexed: Yes, by: User);
        $crate::__layer!([$($($generics)+,)?] $type => $item, indexed: Yes);
    };
    (impl[$($($generics:tt)+)?] $type:ty: set of $item:ty) => {
        $crate::__collection!([$($($generics)+,)?] $type => $item, indexed: No, by: User);
        $crate::__layer!([$($($generics)+,)?] $type => $item, indexed: No);
    };
    (impl[$($($generics:tt)+)?] $type:ty: map of $key:ty => $value:ty) => {
        $crate::__mapping!([$($($generics)+,)?] $type => $key, $value, by: User);
        $crate::__layer!([$($($generics)+,)?] $type => $key, $value);
    };
    (impl[$($generics:tt)*] $($rest:tt)*) => {
        ::core::compile_error!("expected `Type: sequence of Item`, `Type: set of Item` or `Type: map of Key => Value`");
    };
    (impl $($rest:tt)+) => {
        $crate::container!(impl[] $($rest)+);
    };
}
