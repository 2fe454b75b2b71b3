//! Relationships: a field of a node, and a position in it.

use core::marker::PhantomData;

use super::{AnyData, AnyNode, Handle, NodeId};
use crate::context::{Context, Flow, Outcome, until_stopped};
#[cfg(feature = "store")]
use crate::dynamic::store::Record;
use crate::memory::Ref;
use crate::schema::{FieldInfo, Part, Position, Slot, name_hash};
use crate::value::{Text, Val};

/// What makes a relationship one relationship.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RelationshipId {
    /// The node that has the field.
    pub owner: NodeId,
    /// The hash of the field's name.
    pub field: u64,
    /// How many relationships of the field come before it.
    pub ordinal: usize,
}

impl RelationshipId {
    /// Moves on to the field's next relationship, and gives the present one.
    #[inline(always)]
    pub(crate) fn advance(&mut self) -> Self {
        let present = *self;
        self.ordinal += 1;
        present
    }

    /// The node at the end. One that is zero-sized takes its identity from this relationship.
    #[inline(always)]
    pub(crate) fn identify<'q, T: ?Sized>(self, cx: &Context, end: Ref<'q, T>) -> Ref<'q, T> {
        if size_of_val(end.get()) == 0 { end.renumber(cx.number_zero_sized(self)) } else { end }
    }
}

/// A [`Relationship`] or an [`AnyRelationship`].
pub trait Link<'q>: Copy {
    /// Its identity.
    fn id(&self) -> RelationshipId;
    /// The name of its field, unless it is stored and so has none.
    fn name(&self) -> Option<&'static str>;
    /// The relationship without its types.
    fn erase(&self) -> AnyRelationship<'q>;
}

/// A relationship between typed nodes. `Indexed`, `Key` and `Edge` are those of its field's [`Data`](crate::schema::Data).
pub struct Relationship<'q, Start, End, Indexed, Key: Part, Edge: Part> {
    /// The node that has the field.
    pub start: Start,
    /// The node in the field.
    pub end: End,
    pub(crate) field: &'static FieldInfo,
    pub(crate) ordinal: usize,
    pub(crate) slot: Slot<'q, Key, Edge>,
    pub(crate) indexed: PhantomData<fn() -> Indexed>,
}

impl<Start: Copy, End: Copy, Indexed, Key: Part, Edge: Part> Clone
    for Relationship<'_, Start, End, Indexed, Key, Edge>
{
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<Start: Copy, End: Copy, Indexed, Key: Part, Edge: Part> Copy for Relationship<'_, Start, End, Indexed, Key, Edge> {}

impl<'q, Start: Handle<'q>, End: Handle<'q>, Indexed, Key: Part, Edge: Part> Link<'q>
    for Relationship<'q, Start, End, Indexed, Key, Edge>
{
    #[inline(always)]
    fn id(&self) -> RelationshipId {
        RelationshipId { owner: self.start.id(), field: self.field.hash, ordinal: self.ordinal }
    }

    #[inline(always)]
    fn name(&self) -> Option<&'static str> {
        Some(self.field.name)
    }

    #[inline]
    fn erase(&self) -> AnyRelationship<'q> {
        let (start, end) = (self.start.erase(), self.end.erase());
        AnyRelationship { start, end, field: self.field, ordinal: self.ordinal, details: Details::Unknown }
    }
}

/// A relationship between nodes of any types.
#[derive(Clone, Copy)]
pub struct AnyRelationship<'q> {
    /// The node that has the field.
    pub start: AnyNode<'q>,
    /// The node in the field.
    pub end: AnyNode<'q>,
    pub(crate) field: &'static FieldInfo,
    pub(crate) ordinal: usize,
    pub(crate) details: Details<'q>,
}

/// Where the properties of a relationship are.
#[derive(Clone, Copy)]
pub(crate) enum Details<'q> {
    /// To be looked up again: it came from a typed relationship, whose key need not be walkable.
    Unknown,
    InField(RelationshipDetails<'q>),
    #[cfg(feature = "store")]
    Stored(Record<'q>),
}

/// Where the properties of a relationship between objects are.
#[derive(Clone, Copy, Default)]
pub(crate) struct RelationshipDetails<'q> {
    pub index: Option<usize>,
    pub key: Option<AnyData<'q>>,
    pub edge: Option<AnyNode<'q>>,
}

impl<'q> RelationshipDetails<'q> {
    pub(super) fn at(positions: &[Position<'q>]) -> Self {
        positions.iter().fold(Self::default(), |outer, position| match *position {
            Position::Index(index) => Self { index: Some(index), ..outer },
            Position::Key(key) => Self { key: Some(key), ..outer },
            Position::Edge(edge) => Self { edge: Some(edge), ..outer },
            Position::Component(_) => outer,
        })
    }
}

/// The hash of `index`, a property of relationships in a sequence.
pub const INDEX: u64 = name_hash("index");
/// The hash of `key`, a property of relationships in a map.
pub const KEY: u64 = name_hash("key");

impl<'q> AnyRelationship<'q> {
    /// The one that `ordinal` others come before in a field. Its properties are slow to read.
    #[inline(always)]
    pub fn in_field(start: AnyNode<'q>, field: &'static FieldInfo, ordinal: usize, end: AnyNode<'q>) -> Self {
        Self { start, end, field, ordinal, details: Details::Unknown }
    }

    #[cfg(feature = "store")]
    #[inline]
    pub(crate) fn stored(start: AnyNode<'q>, record: Record<'q>, end: AnyNode<'q>) -> Self {
        let (field, ordinal) = (const { &FieldInfo::argument("") }, record.entity().number() as usize);
        Self { start, end, field, ordinal, details: Details::Stored(record) }
    }

    /// `None` for a field of an object.
    #[cfg(feature = "store")]
    #[inline]
    pub(crate) fn record(&self) -> Option<Record<'q>> {
        if let Details::Stored(record) = self.details { Some(record) } else { None }
    }

    /// `type(r)`
    pub fn type_name(&self) -> Text<'q> {
        #[cfg(feature = "store")]
        if let Some(record) = self.record() {
            return record.type_name();
        }
        Text::constant(self.field.name)
    }

    /// `r.name`. A field of the relationship struct hides an `index` or a `key`.
    pub fn property(&self, cx: &'q Context, name: u64) -> Outcome<Val<'q>> {
        #[cfg(feature = "store")]
        if let Some(record) = self.record() {
            return record.property(cx, name);
        }
        let details = self.details(cx)?;
        match (details.edge, name, details.index, details.key) {
            (Some(edge), ..) if edge.shape().has_field(name) => edge.property(cx, name),
            (_, INDEX, Some(index), _) => Ok(Val::from(index)),
            (_, KEY, _, Some(key)) => key.value(cx),
            _ => Ok(Val::Null),
        }
    }

    /// Visits the properties of a relationship between objects, but for those that are null.
    pub fn properties(&self, cx: &'q Context, mut visit: impl FnMut(&'static str, Val<'q>) -> Flow) -> Flow {
        let details = self.details(cx)?;
        let (this, edge) = (Self { details: Details::InField(details), ..*self }, details.edge);
        for (name, hash) in [("index", INDEX), ("key", KEY)] {
            if !edge.is_some_and(|edge| edge.shape().has_field(hash)) {
                match this.property(cx, hash)? {
                    Val::Null => {}
                    value => visit(name, value)?,
                }
            }
        }
        edge.map_or(Ok(()), |edge| edge.properties(cx, visit))
    }

    pub(crate) fn details(&self, cx: &'q Context) -> Outcome<RelationshipDetails<'q>> {
        let mut found = self.details;
        if let Details::Unknown = found {
            until_stopped(|stop| {
                self.start.relationships(cx, &[self.field.hash], |candidate, _| {
                    found = candidate.details;
                    if candidate.ordinal == self.ordinal { stop.now() } else { Ok(()) }
                })
            })?;
        }
        Ok(if let Details::InField(details) = found { details } else { RelationshipDetails::default() })
    }
}

impl<'q> Link<'q> for AnyRelationship<'q> {
    #[inline]
    fn id(&self) -> RelationshipId {
        RelationshipId { owner: self.start.id(), field: self.field.hash, ordinal: self.ordinal }
    }

    #[inline]
    fn name(&self) -> Option<&'static str> {
        match self.details {
            #[cfg(feature = "store")]
            Details::Stored(_) => None,
            _ => Some(self.field.name),
        }
    }

    #[inline(always)]
    fn erase(&self) -> Self {
        *self
    }
}
