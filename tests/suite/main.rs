//! The behaviour of ogo, as its users see it. One binary keeps the build short.

#[cfg(feature = "std")]
mod cells;
#[cfg(feature = "std")]
mod containers;
#[cfg(feature = "full")]
mod ecosystem;
#[cfg(feature = "std")]
mod heap;
