//! `CREATE`, `SET`, `REMOVE` and `DELETE` on a store.

use alloc::vec::Vec;

use super::{Editor, Entity, Literal, NodeKey, Places, Property, Record, Session, Side, Symbol};
use crate::context::{Context, Flow, Halt, Outcome};
use crate::dynamic::{Changes, DynamicGraph, NameId};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship};
use crate::schema::{No, name_hash};
use crate::term::{Operand, Term};
use crate::value::{Val, functions};

/// Makes the changes of one run. A target that is null is left alone.
pub struct Writer<'q> {
    cx: &'q Context,
    store: &'q Session<'q>,
    editor: &'q (dyn Editor + 'q),
    /// By [`NameId`].
    symbols: Vec<Symbol>,
    places: Places<'q>,
}

/// Several properties.
#[derive(Clone, Copy)]
pub enum Assigned<'a, 'q> {
    /// Values that are written out in the query.
    Literals(&'a [(NameId, Literal<'a>)]),
    /// A null stands for no property.
    Values(&'a [(NameId, Val<'q>)]),
    /// For `MERGE`, where a null is an error.
    Required(&'a [(NameId, Val<'q>)]),
    /// Those of a map, a node or a relationship.
    Of(&'a Val<'q>),
}

/// The name of a property.
#[derive(Clone, Copy)]
pub enum Key<'a, 'q> {
    /// `n.key`
    Named(NameId),
    /// `n[key]`
    Computed(&'a Val<'q>),
}

/// A term of any type. Calls that take it are not generic, which keeps a long `CREATE` quick to compile.
pub trait End<'q> {
    /// Its value.
    fn value(&self, cx: &'q Context) -> Outcome<Val<'q>>;
}

impl<'q, T: Operand<'q>, Null> End<'q> for Term<T, Null> {
    fn value(&self, cx: &'q Context) -> Outcome<Val<'q>> {
        self.clone().into_val(cx)
    }
}

type Entries = Vec<(Symbol, Option<Property>)>;

impl<'q> DynamicGraph<'q> {
    /// What writes the graph's store. It is an error if there is none that may be written.
    pub fn writer(&self) -> Outcome<Writer<'q>> {
        let Some((store, editor)) = self.store.and_then(|store| Some((store, store.editor()?))) else {
            return Err(self.cx.fail(ErrorKind::InvalidValue, format_args!("this graph can only be read")));
        };
        let symbol = |name: &crate::dynamic::graph::Name<'_>| name.symbol.unwrap_or_else(|| editor.intern(name.text));
        Ok(Writer {
            cx: self.cx,
            store,
            editor,
            symbols: self.names.iter().map(symbol).collect(),
            places: Places::default(),
        })
    }
}

impl<'q> Writer<'q> {
    /// `CREATE (:labels {properties})`
    pub fn create_node(&self, labels: &[NameId], properties: Assigned<'_, 'q>) -> Outcome<Term<AnyNode<'q>, No>> {
        let entries = self.entries(properties)?;
        let node = self.editor.create_node(&labels.iter().map(|&label| self.symbols[label]).collect::<Vec<_>>());
        self.assign(Entity::Node(node), entries);
        Ok(Term::sure(self.store.node(node)))
    }

    /// `CREATE (from)-[:of_type {properties}]->(to)`
    pub fn create_relationship(
        &self,
        from: &dyn End<'q>,
        of_type: NameId,
        to: &dyn End<'q>,
        properties: Assigned<'_, 'q>,
    ) -> Outcome<Term<AnyRelationship<'q>, No>> {
        let ((start, from), (end, to), entries) = (self.end(from)?, self.end(to)?, self.entries(properties)?);
        self.require_no_field(start, self.symbols[of_type])?;
        let relationship = self.editor.create_relationship(from, self.symbols[of_type], to);
        self.assign(Entity::Relationship(relationship), entries);
        Ok(Term::sure(self.store.relationship(start, relationship, end)))
    }

    /// `SET target.key = value`. A null removes the property.
    pub fn set_property(&self, target: &Val<'q>, key: Key<'_, 'q>, value: &Val<'q>) -> Flow {
        let Some(entity) = self.owner(target)? else { return Ok(()) };
        let key = match key {
            Key::Named(key) => self.symbols[key],
            Key::Computed(Val::Text(key)) => self.editor.intern(key),
            Key::Computed(other) => return Err(other.mismatch(self.cx, "the key of a property", "text")),
        };
        self.editor.set_property(entity, key, self.storable(key, value)?);
        Ok(())
    }

    /// `SET target += properties`
    pub fn add_properties(&self, target: &Val<'q>, properties: Assigned<'_, 'q>) -> Flow {
        if let Some(entity) = self.owner(target)? {
            self.assign(entity, self.entries(properties)?);
        }
        Ok(())
    }

    /// `SET target = properties`
    pub fn replace_properties(&self, target: &Val<'q>, properties: Assigned<'_, 'q>) -> Flow {
        if let Some(entity) = self.owner(target)? {
            let entries = self.entries(properties)?;
            self.assign(entity, self.editor.keys(entity).into_iter().map(|key| (key, None)).collect());
            self.assign(entity, entries);
        }
        Ok(())
    }

    /// `SET target:labels` if the node is to have them, else `REMOVE target:labels`.
    pub fn set_labels(&self, target: &Val<'q>, labels: &[NameId], has: bool) -> Flow {
        let node = match target {
            Val::Null => return Ok(()),
            Val::Node(node) => self.undeleted_node(*node)?,
            other => return Err(other.mismatch(self.cx, "a change of labels", "a node")),
        };
        labels.iter().for_each(|&label| self.editor.set_label(node, self.symbols[label], has));
        Ok(())
    }

    /// `DELETE target`, or `DETACH DELETE target`.
    pub fn delete(&self, target: &Val<'q>, detach: bool) -> Flow {
        match target {
            Val::Null => Ok(()),
            Val::Node(node) => self.delete_node(*node, detach),
            Val::Relationship(link) => self.delete_relationship(link),
            Val::Path(path) => {
                path.relationships.iter().try_for_each(|link| self.delete_relationship(link))?;
                path.nodes().try_for_each(|node| self.delete_node(node, detach))
            }
            other => Err(other.mismatch(self.cx, "`DELETE`", "a node, a relationship or a path")),
        }
    }

    /// Ends the query, and keeps what it wrote.
    pub fn commit(&self) -> Outcome<Changes> {
        let (mut deleted, mut released) = (Vec::new(), Vec::new());
        if let Some(boundary) = self.cx.boundary.get() {
            deleted = boundary.deleted();
            released = boundary.conclude(self.cx)?;
        }
        let is_connected = |node| self.sides(node).next().is_some();
        if let Some((_, shape)) = deleted.iter().find(|(id, _)| self.editor.key_of(*id).is_some_and(is_connected)) {
            return Err(self.still_connected(&alloc::format!("a captured `{}`", shape.name)));
        }
        let mut changes = (self.editor.commit())
            .map_err(|node| self.still_connected(&Record::Live(self.store, Entity::Node(node)).description()))?;
        changes.nodes_removed += deleted.len();
        self.editor.release(released);
        Ok(changes)
    }

    #[cold]
    fn still_connected(&self, node: &str) -> Halt {
        let advice = "delete them too, or use `DETACH DELETE`";
        self.cx.fail(ErrorKind::StillConnected, format_args!("cannot delete {node}: it has relationships; {advice}"))
    }

    /// The relationships on both sides of a node.
    fn sides(&self, node: NodeKey) -> impl Iterator<Item = super::Adjacent> {
        [Side::Outgoing, Side::Incoming]
            .into_iter()
            .flat_map(move |side| self.editor.adjacent(node, side, None).into_owned())
    }

    fn delete_node(&self, node: AnyNode<'q>, detach: bool) -> Flow {
        if let Some(key) = self.store.key_of(node).filter(|_| detach) {
            self.sides(key).for_each(|entry| self.editor.delete_relationship(entry.relationship, [key, entry.node]));
        }
        match self.cx.boundary.get() {
            Some(boundary) if self.is_captured(node)? => boundary.delete(node),
            _ => self.editor.delete_node(self.node(node)?),
        }
        Ok(())
    }

    fn delete_relationship(&self, link: &AnyRelationship<'q>) -> Flow {
        let (relationship, ends) = self.relationship(link)?;
        self.editor.delete_relationship(relationship, ends);
        Ok(())
    }

    fn is_captured(&self, node: AnyNode<'q>) -> Outcome<bool> {
        Ok(node.record().is_none() && self.cx.has_captured(node)?)
    }

    fn relationship(&self, link: &AnyRelationship<'q>) -> Outcome<(super::RelationshipKey, [NodeKey; 2])> {
        if link.record().is_none() && self.is_captured(link.start)? {
            return Err(self.unchanged(link.start));
        }
        self.store.find_relationship(link).ok_or_else(|| self.foreign("relationship"))
    }

    /// A relationship with the name of a field of its start would be taken for that field.
    fn require_no_field(&self, start: AnyNode<'q>, of_type: Symbol) -> Flow {
        let is_field = start.record().is_none() && start.shape().has_field(name_hash(&self.editor.name(of_type)));
        if is_field { Err(self.unchanged(start)) } else { Ok(()) }
    }

    #[cold]
    fn unchanged(&self, object: AnyNode<'q>) -> Halt {
        let name = object.shape().name;
        let problem = format_args!("a store cannot change the fields or the labels of a captured `{name}`");
        self.cx.fail(ErrorKind::InvalidValue, problem)
    }

    /// The key that stands for an object at the end of relationships.
    fn anchor(&self, object: AnyNode<'q>) -> Outcome<NodeKey> {
        self.cx.require_undeleted(object)?;
        if let Some(key) = self.store.key_of(object) {
            return Ok(key);
        }
        let anchor = self.store.captured(self.cx).map_or(Ok(None), |all| self.places.anchor(self.cx, all, object))?;
        match anchor {
            Some(anchor) => Ok(self.editor.add_anchor(anchor)),
            None if self.is_captured(object)? => {
                let (name, why) = (object.shape().name, "that may move or be dropped behind a cell or a lock");
                let problem = format_args!("cannot connect a `{name}` {why}, or has no size; capture its own pointer");
                Err(self.cx.fail(ErrorKind::InvalidValue, problem))
            }
            None => Err(self.foreign("node")),
        }
    }

    fn node(&self, node: AnyNode<'q>) -> Outcome<NodeKey> {
        if self.is_captured(node)? {
            return Err(self.unchanged(node));
        }
        node.record().and_then(|record| self.store.find_node(record)).ok_or_else(|| self.foreign("node"))
    }

    fn undeleted_node(&self, node: AnyNode<'q>) -> Outcome<NodeKey> {
        let node = self.node(node)?;
        Record::Live(self.store, Entity::Node(node)).require_undeleted(self.cx).map(|()| node)
    }

    fn end(&self, end: &dyn End<'q>) -> Outcome<(AnyNode<'q>, NodeKey)> {
        match end.value(self.cx)? {
            Val::Node(object) if object.record().is_none() => Ok((object, self.anchor(object)?)),
            Val::Node(node) => self.undeleted_node(node).map(|key| (self.store.node(key), key)),
            other => Err(other.mismatch(self.cx, "a new relationship", "a node at each end")),
        }
    }

    /// What has the properties that are written.
    fn owner(&self, target: &Val<'q>) -> Outcome<Option<Entity>> {
        let entity = match target {
            Val::Null => return Ok(None),
            Val::Node(node) => Entity::Node(self.node(*node)?),
            Val::Relationship(link) => Entity::Relationship(self.relationship(link)?.0),
            other => return Err(other.mismatch(self.cx, "a change of properties", "a node or a relationship")),
        };
        Record::Live(self.store, entity).require_undeleted(self.cx).map(|()| Some(entity))
    }

    #[cold]
    fn foreign(&self, what: &str) -> Halt {
        self.cx.fail(ErrorKind::InvalidValue, format_args!("cannot write to a {what} that is not in this store"))
    }

    fn assign(&self, entity: Entity, entries: Entries) {
        entries.into_iter().for_each(|(key, value)| self.editor.set_property(entity, key, value));
    }

    fn entries(&self, properties: Assigned<'_, 'q>) -> Outcome<Entries> {
        let entry = |key, value: &Val<'q>| Ok((key, self.storable(key, value)?));
        match properties {
            Assigned::Literals(entries) => {
                Ok(entries.iter().map(|&(key, literal)| (self.symbols[key], Some(literal.into()))).collect())
            }
            Assigned::Values(entries) => entries.iter().map(|(key, value)| entry(self.symbols[*key], value)).collect(),
            Assigned::Required(entries) => match entries.iter().find(|(_, value)| matches!(value, Val::Null)) {
                Some(&(key, _)) => {
                    let key = self.editor.name(self.symbols[key]);
                    Err(self.cx.fail(ErrorKind::NullInMerge, format_args!("cannot merge with null for `{key}`")))
                }
                None => self.entries(Assigned::Values(entries)),
            },
            Assigned::Of(Val::Map(entries)) => {
                entries.iter().map(|(key, value)| entry(self.editor.intern(key), value)).collect()
            }
            Assigned::Of(owner @ (Val::Node(_) | Val::Relationship(_))) => {
                self.entries(Assigned::Of(&functions::properties(self.cx, owner.clone())?))
            }
            Assigned::Of(other) => {
                Err(other.mismatch(self.cx, "a change of properties", "a map, a node or a relationship"))
            }
        }
    }

    /// `None` for null.
    fn storable(&self, key: Symbol, value: &Val<'q>) -> Outcome<Option<Property>> {
        if let Val::Null = value {
            return Ok(None);
        }
        Property::of(value).map(Some).map_err(|culprit| {
            let (key, what) = (self.editor.name(key), culprit.description());
            let within = if let Val::List(_) = value { "a list that holds " } else { "" };
            self.cx.fail(ErrorKind::InvalidProperty, format_args!("the property `{key}` cannot be {within}{what}"))
        })
    }
}
