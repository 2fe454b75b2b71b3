//! The net effect of a query, with nothing in it that borrows from the objects.

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

use super::schema::FieldSpec;
use super::{Kind, Schema, Set, Spot, Table, Target};
use crate::dynamic::Changes;
use crate::graph::{NodeId, RelationshipId};
use crate::value::Val;

/// What a [`Journal`](super::Journal) leaves for [`commit`](super::commit) to do.
#[derive(Default)]
pub struct Edits {
    pub(super) schema: Schema,
    pub(super) root: Option<Kind>,
    /// In the order of the nursery.
    pub(super) created: Vec<NodeId>,
    pub(super) deleted: Set<NodeId>,
    pub(super) values: Vec<(NodeId, FieldSpec, Box<dyn Any>)>,
    pub(super) relinks: Vec<Relink>,
    pub(super) rekeys: Vec<Rekey>,
    pub(super) anchors: Vec<Anchor>,
    /// Where the nodes that the keys of `rekeys` and `anchors` lead to will be.
    pub(super) berths: Table<NodeId, Vec<Berth>>,
    /// See [`Context::number_zero_sized`](crate::context::Context::number_zero_sized).
    pub(super) zero_sized: Table<RelationshipId, usize>,
    /// The created nodes that the result holds, and how.
    pub(super) claims: Vec<(NodeId, Target)>,
    pub(super) changes: Changes,
}

/// The relationships that a field of nodes loses and gains.
pub(super) struct Relink {
    pub holder: NodeId,
    pub field: FieldSpec,
    pub kind: Kind,
    pub removed: Vec<Spot>,
    /// With no spot, an item goes at the end of a sequence.
    pub added: Vec<(Option<Spot>, NodeId)>,
}

/// The nodes that a field of keys is to lead to.
pub(super) struct Rekey {
    pub holder: NodeId,
    pub field: FieldSpec,
    pub kind: Kind,
    pub targets: Vec<NodeId>,
}

/// A subtree that moves, and whose keys must still lead into the same arenas.
pub(super) struct Anchor {
    pub top: NodeId,
    pub inside: Set<NodeId>,
    /// The field that has each key, and its item.
    pub keys: Vec<(&'static str, NodeId)>,
}

/// A place in an arena.
pub(super) struct Berth {
    pub owner: NodeId,
    /// The Rust name of the field.
    pub arena: &'static str,
    pub spot: Spot,
}

impl Edits {
    /// The nodes that must be found.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let relinked = self.relinks.iter().flat_map(|it| it.added.iter().map(|added| added.1).chain([it.holder]));
        let rekeyed =
            self.rekeys.iter().map(|it| it.holder).chain(self.berths.values().flatten().map(|berth| berth.owner));
        self.values.iter().map(|value| value.0).chain(relinked).chain(rekeyed).chain(self.deleted.iter().copied())
    }
}

/// The indexes of new items in a sequence that keeps `kept` others. Those that have none take the last that are free.
pub(super) fn final_indexes(wanted: &[Option<usize>], kept: usize) -> Option<Vec<usize>> {
    let (len, mut taken) = (kept + wanted.len(), Set::default());
    wanted.iter().flatten().all(|&index| index < len && taken.insert(index)).then_some(())?;
    let mut free = (0..len).rev().filter(|index| !taken.contains(index));
    let mut indexes: Vec<_> = wanted.iter().rev().map(|index| index.or_else(|| free.next())).collect::<Option<_>>()?;
    indexes.reverse();
    Some(indexes)
}

/// Counts the setting of a property.
#[inline(always)]
pub(super) fn count_change(changes: &mut Changes, old: &Val<'_>, new: &Val<'_>) {
    let is_changed = match (old, new) {
        (Val::Number(old), Val::Number(new)) => old.order(*new).is_ne(),
        _ => !is_same(old, new),
    };
    changes.properties_removed += usize::from(is_changed && !matches!(old, Val::Null));
    changes.properties_added += usize::from(is_changed && !matches!(new, Val::Null));
}

/// Whether a property stays as it is.
fn is_same(old: &Val<'_>, new: &Val<'_>) -> bool {
    match (old, new) {
        (Val::Null, Val::Null) => true,
        (Val::Bool(old), Val::Bool(new)) => old == new,
        (Val::Number(old), Val::Number(new)) => old.order(*new).is_eq(),
        (Val::Text(old), Val::Text(new)) => **old == **new,
        (Val::List(old), Val::List(new)) => {
            old.len() == new.len() && old.iter().zip(&**new).all(|(a, b)| is_same(a, b))
        }
        (Val::Map(old), Val::Map(new)) => {
            old.len() == new.len() && old.iter().zip(&**new).all(|(a, b)| *a.0 == *b.0 && is_same(&a.1, &b.1))
        }
        _ => false,
    }
}
