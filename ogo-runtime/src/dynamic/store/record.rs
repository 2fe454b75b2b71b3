//! Reading a stored node or relationship.

use alloc::{borrow::Cow, boxed::Box, rc::Rc, vec::Vec};
use core::any::TypeId;

use super::{Entity, Lent, Property, Session, Side, Symbol};
use crate::context::{Context, Flow, Halt, Outcome};
use crate::error::ErrorKind;
use crate::graph::NodeId;
use crate::memory::Ref;
use crate::schema::name_hash;
use crate::value::{Text, Val};

/// A schema-less node or relationship inside a query.
#[derive(Clone, Copy)]
pub(crate) enum Record<'q> {
    /// In the query's store.
    Live(&'q Session<'q>, Entity),
    /// From an earlier query's result.
    Snapshot(&'q Snapshot),
}

/// A stored node or relationship as it was when a query returned it.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub(super) serial: u64,
    entity: Entity,
    pub(super) generation: Option<u32>,
    /// The labels of a node, or the one type of a relationship.
    pub(crate) names: Box<[Box<str>]>,
    /// Sorted by key.
    properties: Box<[(Box<str>, Property)]>,
}

impl Snapshot {
    /// Whether both were taken of one node or relationship.
    pub(crate) fn is_of_same(&self, other: &Self) -> bool {
        (self.serial, self.entity, self.generation) == (other.serial, other.entity, other.generation)
    }

    pub(crate) fn properties(at: Ref<'_, Self>) -> impl Iterator<Item = Val<'_>> {
        at.get().properties.iter().map(move |(_, value)| Property::lend(at.beside(value)))
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.properties.iter().map(|(key, _)| &**key)
    }
}

impl<'q> Record<'q> {
    #[inline]
    pub(crate) fn entity(self) -> Entity {
        match self {
            Self::Live(_, entity) => entity,
            Self::Snapshot(snapshot) => snapshot.entity,
        }
    }

    /// Its identity as a node. Those of one store have consecutive addresses, which keeps sets of them small.
    #[inline]
    pub(crate) fn node_id(self) -> NodeId {
        let serial = match self {
            Self::Live(session, _) => session.serial,
            Self::Snapshot(snapshot) => snapshot.serial,
        };
        let address = ((serial & 0x3fff_ffff) << 32 | u64::from(self.entity().number())) as usize;
        NodeId { address, node_type: TypeId::of::<Snapshot>() }
    }

    /// Whether a node has a label. `symbol` is what the query's store knows it as.
    #[inline]
    pub(crate) fn has_name(self, text: &str, symbol: Option<Symbol>) -> bool {
        match self {
            Self::Live(session, Entity::Node(node)) => {
                symbol.is_some_and(|label| session.storage().has_label(node, label))
            }
            _ => self.names().iter().any(|name| **name == *text),
        }
    }

    /// `labels(n)`
    pub(crate) fn labels(self, cx: &Context) -> Outcome<Vec<Text<'q>>> {
        self.require_undeleted(cx).map(|()| self.names())
    }

    /// The labels of a node, or the one type of a relationship.
    fn names(self) -> Vec<Text<'q>> {
        match self {
            Self::Live(session, Entity::Node(node)) => {
                session.storage().labels(node).iter().map(|&label| text(session, label)).collect()
            }
            Self::Live(_, Entity::Relationship(_)) => Vec::from([self.type_name()]),
            Self::Snapshot(snapshot) => snapshot.names.iter().map(|name| transient(name)).collect(),
        }
    }

    /// `type(r)`, which a deleted relationship still has.
    pub(crate) fn type_name(self) -> Text<'q> {
        match self {
            Self::Live(session, Entity::Relationship(key)) => text(session, session.storage().type_of(key)),
            _ => self.names().pop().unwrap_or(Text::constant("")),
        }
    }

    /// The property whose key has this hash.
    pub(crate) fn property(self, cx: &Context, hash: u64) -> Outcome<Val<'q>> {
        let symbol = if let Self::Live(session, _) = self { session.storage().symbol_by_hash(hash) } else { None };
        self.resolved_property(cx, hash, symbol)
    }

    /// As [`Self::property`]. `symbol` is what the query's store knows the key as.
    #[inline]
    pub(crate) fn resolved_property(self, cx: &Context, hash: u64, symbol: Option<Symbol>) -> Outcome<Val<'q>> {
        self.require_undeleted(cx)?;
        Ok(match self {
            Self::Live(session, entity) => symbol.map_or(Val::Null, |key| value(session, entity, key)),
            Self::Snapshot(snapshot) => snapshot_property(snapshot, hash),
        })
    }

    /// As [`Self::resolved_property`], for a number or text in a store that is only read.
    #[inline(always)]
    pub(crate) fn lent_property(self, symbol: Option<Symbol>) -> Option<Val<'q>> {
        let (Self::Live(session, entity), Some(key)) = (self, symbol) else { return None };
        match session.storage().lend(entity, key) {
            Lent::Integer(integer) | Lent::Other(&Property::Integer(integer)) => Some(integer.into()),
            Lent::Other(&Property::Float(float)) => Some(float.into()),
            Lent::Other(Property::Text(text)) => Some(Val::Text(Text::Borrowed(session.storage.beside(text)))),
            _ => None,
        }
    }

    /// All properties, sorted by key.
    pub(crate) fn properties(self, cx: &Context) -> Outcome<Vec<(Text<'q>, Val<'q>)>> {
        self.require_undeleted(cx)?;
        let mut entries: Vec<_> = match self {
            Self::Live(session, entity) => {
                let keys = session.storage().keys(entity).into_iter();
                keys.map(|key| (text(session, key), value(session, entity, key))).collect()
            }
            Self::Snapshot(old) => old.keys().map(transient).zip(Snapshot::properties(Ref::transient(old))).collect(),
        };
        entries.sort_unstable_by(|(a, _), (b, _)| str::cmp(a, b));
        Ok(entries)
    }

    /// A copy for a result. What the query has deleted is copied as it last was.
    pub(crate) fn snapshot(self) -> Rc<Snapshot> {
        let (session, entity) = match self {
            Self::Live(session, entity) => (session, entity),
            Self::Snapshot(snapshot) => return Rc::new(snapshot.clone()),
        };
        let storage = session.storage();
        let entry = |key| Some((Box::from(storage.name(key)), storage.property(entity, key)?.into_owned()));
        let mut properties: Box<[(Box<str>, _)]> = storage.keys(entity).into_iter().filter_map(entry).collect();
        properties.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
        let generation = if let Entity::Node(node) = entity { storage.generation(node) } else { None };
        let names = self.names().iter().map(|name| Box::from(&**name)).collect();
        Rc::new(Snapshot { serial: session.serial, entity, generation, names, properties })
    }

    #[inline]
    pub(super) fn require_undeleted(self, cx: &Context) -> Flow {
        match self {
            Self::Live(session, entity) if session.editor().is_some_and(|editor| editor.is_deleted(entity)) => {
                Err(self.deleted(cx))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn deleted(self, cx: &Context) -> Halt {
        cx.fail(ErrorKind::Deleted, format_args!("{} was deleted earlier in this query", self.description()))
    }

    /// As an error names it: "the node (:Person) with id 3".
    pub(super) fn description(self) -> alloc::string::String {
        let names: alloc::string::String = self.names().iter().flat_map(|name| [":", name]).collect();
        match self.entity() {
            Entity::Node(node) => alloc::format!("the node ({names}) with id {}", node.0),
            Entity::Relationship(key) => alloc::format!("the relationship [{names}] with id {}", key.0),
        }
    }
}

fn transient(text: &str) -> Text<'_> {
    Text::Borrowed(Ref::transient(text))
}

fn text<'q>(session: &Session<'q>, symbol: Symbol) -> Text<'q> {
    match session.storage().name(symbol) {
        Cow::Borrowed(name) => Text::Borrowed(session.storage.beside(name)),
        Cow::Owned(name) => name.into(),
    }
}

#[inline]
fn value<'q>(session: &'q Session<'q>, entity: Entity, key: Symbol) -> Val<'q> {
    match session.storage().property(entity, key) {
        None => nodes_in_field(session, entity, key),
        Some(Cow::Owned(Property::Integer(integer))) => integer.into(),
        Some(Cow::Owned(value)) => value.copy(),
        Some(Cow::Borrowed(value)) => Property::lend(session.storage.beside(value)),
    }
}

/// What `n.key` was on the object that a node is a copy of.
#[inline(never)]
fn nodes_in_field<'q>(session: &'q Session<'q>, entity: Entity, key: Symbol) -> Val<'q> {
    let (Entity::Node(node), storage) = (entity, session.storage()) else { return Val::Null };
    let Some(is_list) = storage.is_list_field(node, key) else { return Val::Null };
    let adjacent = storage.adjacent(node, Side::Outgoing, Some(key));
    let stored = adjacent.iter().filter(|end| storage.anchor(end.node).is_none());
    let mut ends = stored.map(|end| Val::Node(session.node(end.node)));
    if is_list { ends.collect() } else { ends.next().unwrap_or_default() }
}

fn snapshot_property(snapshot: &Snapshot, hash: u64) -> Val<'_> {
    let found = snapshot.properties.iter().find(|(key, _)| name_hash(key) == hash);
    found.map_or(Val::Null, |(_, value)| Property::lend(Ref::transient(value)))
}
