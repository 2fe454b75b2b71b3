//! The behaviour of ogo, as its users see it. One binary keeps the build short.

#[cfg(feature = "std")]
mod adapters;
#[cfg(feature = "std")]
mod arenas;
#[cfg(feature = "std")]
mod cells;
#[cfg(feature = "std")]
mod containers;
#[cfg(feature = "std")]
mod derive;
#[cfg(feature = "full")]
mod ecosystem;
#[cfg(feature = "std")]
mod enums;
#[cfg(feature = "std")]
mod heap;
mod lookups;
