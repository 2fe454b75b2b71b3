//! Choices that depend on the user's types, which a macro cannot see.
//!
//! Each trait here is implemented for a [`Probe`] behind several numbers of references, under different bounds.
//! Generated code calls it with the most references, and method lookup peels them off until an implementation applies.

mod argument;
mod component;
mod count;
mod glimpse;
mod hop;
mod label;
mod load;
mod lookup;
mod merge;
mod method;
mod property;

pub use argument::*;
pub use component::*;
pub use count::*;
pub use hop::*;
pub use label::*;
pub use load::*;
pub use lookup::*;
pub use merge::*;
pub use method::*;
pub use property::*;

/// What a choice is made about.
#[derive(Clone, Copy)]
pub struct Probe<T>(pub T);

/// The traits that generated code calls as methods. None has a name, so none can hide one of the user's.
pub mod methods {
    pub use super::{
        AimAt as _, AsRoot as _, AsWholeRoot as _, Choose as _, Classify as _, Component as _, CountNodes as _,
        Drain as _, Enter as _, ExpectPositions as _, Flatten as _, Inherit as _, Lend as _, Load as _, Locate as _,
        Merge as _, Narrow as _, Otherwise as _, Pick as _, Raw as _, Select as _, Sighted as _, Sought as _,
        TypeObjects as _, Unlabelled as _, Unrooted as _,
    };
    pub use crate::graph::{Flag as _, Handle as _, Hop as _, Link as _, Objects as _};
    pub use crate::schema::Reborrow as _;
}
