//! What a store offers to a query.

use alloc::{borrow::Cow, sync::Arc, vec::Vec};

use super::{Anchor, Capture, Captured, Property};
use crate::dynamic::Changes;
use crate::graph::NodeId;

/// An interned label, type or key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// The number of a node in its store. That of a deleted node is given out again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeKey(pub u32);

/// The number of a relationship in its store. That of a deleted relationship is given out again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RelationshipKey(pub u32);

/// What can have properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    /// A node.
    Node(NodeKey),
    /// A relationship.
    Relationship(RelationshipKey),
}

impl Entity {
    /// Its number among those of its kind.
    #[inline]
    pub fn number(self) -> u32 {
        match self {
            Self::Node(NodeKey(number)) | Self::Relationship(RelationshipKey(number)) => number,
        }
    }
}

/// Which relationships of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Those that start at it.
    Outgoing,
    /// Those that end at it.
    Incoming,
}

impl Side {
    /// Both sides, or else just one.
    #[inline]
    pub(crate) fn both_or_one(both: bool, is_incoming: bool) -> &'static [Self] {
        match (both, is_incoming) {
            (true, _) => &[Self::Outgoing, Self::Incoming],
            (false, false) => &[Self::Outgoing],
            (false, true) => &[Self::Incoming],
        }
    }
}

/// A relationship, seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Adjacent {
    /// The relationship.
    pub relationship: RelationshipKey,
    /// Its other end.
    pub node: NodeKey,
}

/// Some of the 64 numbers from `64 * word` on.
#[derive(Clone, Copy, Debug)]
pub struct Batch {
    /// Which 64.
    pub word: u32,
    /// A bit for each.
    pub bits: u64,
}

impl Iterator for Batch {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let bit = (self.bits != 0).then(|| self.bits.trailing_zeros())?;
        self.bits &= self.bits - 1;
        Some(self.word * 64 + bit)
    }
}

/// A field of the objects that a snapshot was taken of. It became relationships, and can still be read as `n.key`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeField {
    /// The labels of the nodes that have it.
    pub labels: Vec<Symbol>,
    /// Its name.
    pub key: Symbol,
    /// Whether it reads as a list of nodes, and not as one or null.
    pub is_list: bool,
}

/// A property in a form that a call gives in registers.
#[derive(Clone, Copy)]
pub enum Lent<'s> {
    /// `1`
    Integer(i64),
    /// Any value.
    Other(&'s Property),
    /// Ask [`Storage::property`].
    Nothing,
}

/// Reads a store. A store at rest lends what it is asked for; one that is being written gives copies.
///
/// What the running query has deleted is found by no search, but keeps its labels, type and properties.
pub trait Storage {
    /// Tells this store from all others.
    fn serial(&self) -> u64;
    /// The symbol for a name that the store has seen.
    fn symbol(&self, name: &str) -> Option<Symbol>;
    /// The symbol for the name with this [`name_hash`](crate::schema::name_hash).
    fn symbol_by_hash(&self, hash: u64) -> Option<Symbol>;
    /// The name that a symbol stands for.
    fn name(&self, symbol: Symbol) -> Cow<'_, str>;
    /// How many nodes had this key before, or `None` if no node has it now.
    fn generation(&self, node: NodeKey) -> Option<u32>;
    /// The first batch, from `word` on, of the nodes with a label or of all nodes.
    fn nodes(&self, label: Option<Symbol>, word: u32) -> Option<Batch>;
    /// The nodes whose property may have this [`Property::fingerprint`], if an index knows them.
    fn candidates(&self, label: Option<Symbol>, key: Symbol, fingerprint: u32) -> Option<Vec<NodeKey>>;
    /// The labels of a node.
    fn labels(&self, node: NodeKey) -> Cow<'_, [Symbol]>;
    /// Whether a search for a label would find a node.
    fn has_label(&self, node: NodeKey, label: Symbol) -> bool;
    /// The type of a relationship.
    fn type_of(&self, relationship: RelationshipKey) -> Symbol;
    /// The relationships on one side of a node, of one type or of all.
    fn adjacent(&self, node: NodeKey, side: Side, of_type: Option<Symbol>) -> Cow<'_, [Adjacent]>;
    /// A property.
    fn property(&self, entity: Entity, key: Symbol) -> Option<Cow<'_, Property>>;
    /// A property, if it is there and the store is at rest.
    fn lend(&self, _entity: Entity, _key: Symbol) -> Lent<'_> {
        Lent::Nothing
    }
    /// [`NodeField::is_list`], if the node has such a field.
    fn is_list_field(&self, node: NodeKey, key: Symbol) -> Option<bool>;
    /// Every such field.
    fn node_fields(&self) -> Vec<NodeField>;
    /// The keys of all properties.
    fn keys(&self, entity: Entity) -> Vec<Symbol>;
    /// The captured object that a key stands for, unless it is that of a schema-less node.
    fn anchor(&self, node: NodeKey) -> Option<Anchor>;
    /// The key that stands for a captured object, if it has been given one.
    fn key_of(&self, object: NodeId) -> Option<NodeKey>;
}

/// Writes a store. All is undone unless [`Self::commit`] succeeds.
pub trait Editor: Storage {
    /// The symbol for any name.
    fn intern(&self, name: &str) -> Symbol;
    /// Whether this transaction has deleted it.
    fn is_deleted(&self, entity: Entity) -> bool;
    /// Adds a node.
    fn create_node(&self, labels: &[Symbol]) -> NodeKey;
    /// Adds a relationship between nodes that are not deleted.
    fn create_relationship(&self, start: NodeKey, of_type: Symbol, end: NodeKey) -> RelationshipKey;
    /// Sets or removes a property of something that is not deleted.
    fn set_property(&self, entity: Entity, key: Symbol, value: Option<Property>);
    /// Notes a field. It is never undone.
    fn add_node_field(&self, field: NodeField);
    /// Gives a label to a node that is not deleted, or takes it away.
    fn set_label(&self, node: NodeKey, label: Symbol, has: bool);
    /// Deletes a node. Its relationships must be deleted too before the end.
    fn delete_node(&self, node: NodeKey);
    /// Deletes a relationship, given with its ends in either order.
    fn delete_relationship(&self, relationship: RelationshipKey, ends: [NodeKey; 2]);
    /// What the store has captured, unless that is nothing.
    fn captured(&self) -> Option<Arc<dyn Captured>>;
    /// Gives a key to a captured object that has none.
    fn add_anchor(&self, anchor: Anchor) -> NodeKey;
    /// Drops captures once the query has let go of them. It is called after [`Self::commit`].
    fn release(&self, captures: Vec<Capture>);
    /// Makes [`Storage::candidates`] answer until the transaction ends.
    fn index_for_now(&self, label: Option<Symbol>, key: Symbol);
    /// Keeps the changes.
    ///
    /// # Errors
    ///
    /// A deleted node that still has relationships.
    fn commit(&self) -> Result<Changes, NodeKey>;
}
