//! What a write did.

/// The net effect of a query that writes: how the graph after it differs from the graph before.
///
/// What a query both makes and undoes does not count, nor does setting a property to the value that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Changes {
    /// Nodes that were created.
    pub nodes_added: usize,
    /// Nodes that were deleted.
    pub nodes_removed: usize,
    /// Relationships that were created.
    pub relationships_added: usize,
    /// Relationships that were deleted.
    pub relationships_removed: usize,
    /// Properties that have a new value, those of new nodes and relationships included.
    pub properties_added: usize,
    /// Properties that lost their value: to another value, to null, or with their node or relationship.
    pub properties_removed: usize,
    /// Labels that no node had, and some node now has.
    pub labels_added: usize,
    /// Labels that some node had, and no node now has.
    pub labels_removed: usize,
}

impl Changes {
    /// Whether the graph is as it was, as far as these counts tell.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
