#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

extern crate alloc;

mod assertions;
mod containers;
mod derive;
#[cfg(feature = "eval")]
pub mod eval;
#[cfg(feature = "store")]
pub mod export;
mod queries;
#[cfg(feature = "store")]
mod store;
mod traversals;
mod writes;

pub use assertions::{Invariant, Violation, ogo_invariant};
pub use containers::{Collection, DynQueryable, Mapping, container};
pub use derive::Queryable;
#[cfg(feature = "store")]
pub use store::{Capturable, LocalStore, Store, import};
pub use traversals::{Next, Visit, VisitMut, Visitor};
pub use writes::Writable;

#[cfg(feature = "repl")]
pub use ogo_eval::repl;
pub use ogo_runtime::dynamic::Changes;
pub use ogo_runtime::error::{Error, ErrorKind};
#[cfg(feature = "std")]
pub use ogo_runtime::heap::{Heap, Trackable, heap, track, track_static};
pub use ogo_runtime::memory::NodeRef;
pub use ogo_runtime::result::{OwnedValue, ResultSet, Value};
pub use ogo_runtime::schema::Queryable;
#[cfg(feature = "temporal")]
pub use ogo_runtime::value::Temporal;
pub use ogo_runtime::write::Writable;

/// The types inside a [`Value`] or an [`OwnedValue`], and the iterator of a [`ResultSet`].
pub mod result {
    pub use ogo_runtime::result::{IntoIter, Node, Path, Relationship};
    pub use ogo_runtime::result::{OwnedNode, OwnedPath, OwnedRelationship, OwnedStep};
}

/// What generated code uses. It is no part of the public interface, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;
    pub use core::clone::Clone;
    pub use core::default::Default;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::Ok;

    pub use ogo_macros::{assertion, query};
    pub use ogo_runtime::*;
}

/// Runs the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
