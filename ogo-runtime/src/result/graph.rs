//! Relationships and paths in a result.

#[cfg(feature = "store")]
use alloc::rc::Rc;
use alloc::{borrow::Cow, vec::Vec};
use core::fmt;
use core::hash::{Hash, Hasher};

use super::owned::Nodes;
use super::{Node, OwnedPath, OwnedRelationship, Value};
use crate::context::{Context, Outcome};
#[cfg(feature = "store")]
use crate::dynamic::store::{Record, Snapshot};
use crate::graph::{AnyRelationship, Details};
use crate::memory::{Exit, Ref};
use crate::schema::FieldInfo;
use crate::value;

/// A relationship, with the properties that it had when the query returned it.
///
/// Two are equal if they are the same position in the same field of the same object, or the same in a store.
#[derive(Clone)]
pub struct Relationship<'g> {
    start: Node<'g>,
    end: Node<'g>,
    origin: Origin,
    properties: Vec<(Cow<'g, str>, Value<'g>)>,
}

#[derive(Clone)]
enum Origin {
    /// A field, and how many of its relationships come before this one.
    Field(&'static FieldInfo, usize),
    #[cfg(feature = "store")]
    Stored(Rc<Snapshot>),
}

impl<'g> Relationship<'g> {
    /// Its type, which between objects is the name of its field.
    pub fn name(&self) -> &str {
        match &self.origin {
            Origin::Field(field, _) => field.name,
            #[cfg(feature = "store")]
            Origin::Stored(stored) => &stored.names[0],
        }
    }

    /// The node that it points from, which has the field.
    pub fn start(&self) -> &Node<'g> {
        &self.start
    }

    /// The node that it points at, which is in the field.
    pub fn end(&self) -> &Node<'g> {
        &self.end
    }

    /// Its `index`, its `key` and the fields of its relationship struct, without those that are null; or the
    /// properties of a stored relationship, sorted by key.
    pub fn properties(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'g>)> {
        self.properties.iter().map(|(key, value)| (&**key, value))
    }

    /// One of [`Self::properties`].
    pub fn property(&self, name: &str) -> Option<&Value<'g>> {
        self.properties().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    pub(super) fn export<'q>(link: &AnyRelationship<'q>, exit: Exit<'q, 'g>) -> Outcome<Self> {
        let (start, end) = (Node::export(link.start, exit)?, Node::export(link.end, exit)?);
        let mut properties = Vec::new();
        #[cfg(feature = "store")]
        if let Some(stored) = link.record().map(Record::snapshot) {
            for (key, value) in stored.keys().zip(Snapshot::properties(Ref::transient(&stored))) {
                properties.push((Cow::Owned(key.into()), value.export(exit)?));
            }
            return Ok(Self { start, end, origin: Origin::Stored(stored), properties });
        }
        link.properties(exit.cx, |name, value| value.export(exit).map(|value| properties.push((name.into(), value))))?;
        Ok(Self { start, end, origin: Origin::Field(link.field, link.ordinal), properties })
    }

    pub(super) fn import<'q>(at: Ref<'q, Self>, cx: &'q Context) -> Outcome<AnyRelationship<'q>> {
        let Self { start, end, origin, .. } = at.get();
        let (start, end) = (Node::import(at.beside(start), cx)?, Node::import(at.beside(end), cx)?);
        Ok(match *origin {
            Origin::Field(field, ordinal) => AnyRelationship { start, end, field, ordinal, details: Details::Unknown },
            #[cfg(feature = "store")]
            Origin::Stored(ref stored) => AnyRelationship::stored(start, Record::Snapshot(stored), end),
        })
    }
}

impl PartialEq for Relationship<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start
            && match (&self.origin, &other.origin) {
                (Origin::Field(a, m), Origin::Field(b, n)) => a.hash == b.hash && m == n,
                #[cfg(feature = "store")]
                (Origin::Stored(a), Origin::Stored(b)) => a.is_of_same(b) && self.end == other.end,
                #[cfg(feature = "store")]
                _ => false,
            }
    }
}

impl Eq for Relationship<'_> {}

impl Hash for Relationship<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.start.hash(state);
        self.end.hash(state);
    }
}

/// A node, and the relationships that lead on from it. Each may point either way.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Path<'g> {
    start: Node<'g>,
    relationships: Vec<Relationship<'g>>,
}

impl<'g> Path<'g> {
    /// The first node.
    pub fn start(&self) -> &Node<'g> {
        &self.start
    }

    /// The nodes in order, which are one more than the relationships.
    pub fn nodes(&self) -> impl Iterator<Item = &Node<'g>> {
        let rest = self.relationships.iter().scan(&self.start, |node, step| {
            *node = if step.start == **node { &step.end } else { &step.start };
            Some(*node)
        });
        core::iter::once(&self.start).chain(rest)
    }

    /// The relationships in order.
    pub fn relationships(&self) -> &[Relationship<'g>] {
        &self.relationships
    }

    pub(super) fn export<'q>(path: &value::Path<'q>, exit: Exit<'q, 'g>) -> Outcome<Self> {
        let relationships = path.relationships.iter().map(|step| Relationship::export(step, exit));
        Ok(Self { start: Node::export(path.start, exit)?, relationships: relationships.collect::<Outcome<_>>()? })
    }

    pub(super) fn import<'q>(at: Ref<'q, Self>, cx: &'q Context) -> Outcome<value::Path<'q>> {
        let start = Node::import(at.beside(&at.get().start), cx)?;
        let relationships = at.get().relationships.iter().map(|step| Relationship::import(at.beside(step), cx));
        Ok(value::Path { start, relationships: relationships.collect::<Outcome<_>>()? })
    }
}

macro_rules! shown_as {
    ($($type:ident: $owned:ident),*) => {$(
        impl fmt::Display for $type<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                $owned::of(self, Nodes::WithProperties).fmt(f)
            }
        }

        impl fmt::Debug for $type<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

shown_as!(Relationship: OwnedRelationship, Path: OwnedPath);
