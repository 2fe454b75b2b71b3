//! Writes to live objects.
//!
//! A query holds shared references, so it changes nothing while it runs: it keeps its writes in a [`Journal`], through
//! which its later clauses read. Once those references are gone, [`commit`] finds the same nodes from `&mut root` by
//! their addresses, and makes each change as an exchange that can be made again to undo it.

mod access;
mod checks;
mod commit;
mod edits;
mod guard;
mod in_place;
mod journal;
mod nursery;
mod object;
mod owned;
mod schema;
mod slot;
mod slots;
mod walk;

pub use alloc::boxed::Box;

pub use access::*;
pub use checks::*;
pub use commit::{Built, commit};
pub use edits::Edits;
pub use guard::*;
pub use in_place::*;
pub use journal::{Assigned, Expose, Journal, Ticket};
pub use nursery::Nursery;
pub use object::*;
pub use owned::OwnedColumn;
pub use schema::{Kind, Schema};
pub use slot::*;

/// The traits that generated code calls as methods.
pub mod methods {
    pub use super::{
        BorrowRoot as _, Expose as _, Guarded as _, InPlace as _, Settable as _, Storable as _, Unguarded as _,
    };
    pub use super::{IsExact as _, IsLinks as _, IsObject as _, IsOpen as _};
}

type Table<K, V> = hashbrown::HashMap<K, V, foldhash::fast::FixedState>;
type Set<K> = hashbrown::HashSet<K, foldhash::fast::FixedState>;
