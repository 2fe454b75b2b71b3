//! Relationships and paths in a result.

use alloc::vec::Vec;
use core::fmt;

use super::owned::Nodes;
use super::{Node, OwnedPath, OwnedRelationship, Value};
use crate::context::{Context, Outcome};
use crate::graph::AnyRelationship;
use crate::memory::{Exit, Ref};
use crate::schema::FieldInfo;
use crate::value;

/// A relationship between live objects, with the properties that it had when the query returned it.
///
/// Two are equal if they are the same position in the same field of the same object.
#[derive(Clone)]
pub struct Relationship<'g> {
    start: Node<'g>,
    end: Node<'g>,
    field: &'static FieldInfo,
    ordinal: usize,
    properties: Vec<(&'static str, Value<'g>)>,
}

impl<'g> Relationship<'g> {
    /// The name of its field, which Cypher calls its type.
    pub fn name(&self) -> &'static str {
        self.field.name
    }

    /// The node that has the field.
    pub fn start(&self) -> &Node<'g> {
        &self.start
    }

    /// The node in the field.
    pub fn end(&self) -> &Node<'g> {
        &self.end
    }

    /// Its `index`, its `key` and the fields of its relationship struct, without those that are null.
    pub fn properties(&self) -> &[(&'static str, Value<'g>)] {
        &self.properties
    }

    /// One of [`Self::properties`].
    pub fn property(&self, name: &str) -> Option<&Value<'g>> {
        self.properties.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    pub(super) fn export<'q>(link: &AnyRelationship<'q>, exit: Exit<'q, 'g>) -> Outcome<Self> {
        let mut properties = Vec::new();
        link.properties(exit.cx, |name, value| value.export(exit).map(|value| properties.push((name, value))))?;
        let (start, end) = (Node::export(link.start, exit)?, Node::export(link.end, exit)?);
        Ok(Self { start, end, field: link.field, ordinal: link.ordinal, properties })
    }

    pub(super) fn import<'q>(at: Ref<'q, Self>, cx: &'q Context) -> Outcome<AnyRelationship<'q>> {
        let Self { start, end, field, ordinal, .. } = at.get();
        let (start, end) = (Node::import(at.beside(start), cx)?, Node::import(at.beside(end), cx)?);
        Ok(AnyRelationship { start, end, field, ordinal: *ordinal, details: None })
    }
}

impl PartialEq for Relationship<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start && self.field.hash == other.field.hash && self.ordinal == other.ordinal
    }
}

impl Eq for Relationship<'_> {}

/// A node, and the relationships that lead on from it. Each may point either way.
#[derive(Clone, PartialEq, Eq)]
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
