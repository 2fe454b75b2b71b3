//! Snapshots, exports, pictures and serde.

#[cfg(feature = "store")]
mod databases;
#[cfg(feature = "store")]
mod files;
mod graphviz;
#[cfg(feature = "store")]
mod pictures;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "store")]
mod snapshots;
#[cfg(feature = "store")]
mod support;
mod violations;
