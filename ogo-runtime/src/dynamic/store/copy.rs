//! Copies a graph into a store, with every value as it is.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::any::TypeId;

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};

use super::{Editor, Entity, NodeField, NodeKey, Property, ReadStore, Session};
use crate::context::{Context, Flow, Outcome, Site};
use crate::dynamic::DynamicGraph;
use crate::error::{Error, ErrorKind};
use crate::graph::{AnyNode, AnyRelationship, Graph, Handle, Hop, NodeId, Source};
use crate::memory::Scope;
use crate::result::{Node, OwnedValue, Value};
use crate::schema::{FieldInfo, Full, Walk};
use crate::value::{Text, Val};

const ROOT: &FieldInfo = &FieldInfo::argument("$1");

/// A copy that is to be made.
pub struct Copying<'a, 'g> {
    /// Where to.
    pub target: &'a dyn Editor,
    /// The values whose nodes are copied, or `None` for all nodes.
    pub only: Option<&'a [Value<'g>]>,
}

impl Copying<'_, '_> {
    /// Copies what `root` leads to.
    pub fn objects<T: Walk<Full> + ?Sized>(&self, root: &T) -> Result<(), Error> {
        let scope = Scope::default();
        let cx = scope.context();
        let graph = Graph::new(cx, (Source::<T, Full>::new(scope.root(root), Site { cx, field: ROOT }), ()));
        cx.conclude(self.graph(cx, &DynamicGraph::new(&graph, &[])))
    }

    /// Copies a store.
    pub fn store(&self, store: &impl ReadStore) -> Result<(), Error> {
        let scope = Scope::default();
        let (cx, store) = (scope.context(), scope.root(store));
        let session = Session::reading(store);
        let renamed = |symbol| self.target.intern(&session.storage().name(symbol));
        for NodeField { labels, key, is_list } in session.storage().node_fields() {
            let labels = labels.into_iter().map(renamed).collect();
            self.target.add_node_field(NodeField { labels, key: renamed(key), is_list });
        }
        let graph = Graph::new(cx, ());
        cx.conclude(self.graph(cx, &DynamicGraph::new(&graph, &[]).with_store(Some(&session))))
    }

    fn graph<'q>(&self, cx: &'q Context, graph: &DynamicGraph<'q>) -> Flow {
        let mut selection = self.only.map(Selection::of);
        let (mut nodes, mut keys) = (Vec::new(), HashMap::<NodeId, NodeKey, FixedState>::default());
        let mut described = HashSet::<_, FixedState>::default();
        graph.scan(None, |node| {
            if selection.as_mut().is_none_or(|selection| selection.take(node)) {
                let key = self.node(cx, node)?;
                if node.record().is_none() && described.insert((node.id().node_type, node.labels().last())) {
                    self.node_fields(cx, node)?;
                }
                keys.insert(node.id(), key);
                nodes.push((node, key));
            }
            Ok(())
        })?;
        if let Some(missing) = selection.and_then(|selection| selection.missing.into_values().next()) {
            let labels: String = missing.labels().flat_map(|label| [":", label]).collect();
            return Err(
                cx.fail(ErrorKind::InvalidValue, format_args!("the rows hold a node ({labels}) of another graph"))
            );
        }
        nodes.into_iter().try_for_each(|(node, start)| {
            graph.hop::<true, false>(&[]).links(cx, node, |link, end| {
                keys.get(&end.id()).map_or(Ok(()), |&end| self.relationship(cx, &link, [start, end]))
            })
        })
    }

    fn node<'q>(&self, cx: &'q Context, node: AnyNode<'q>) -> Outcome<NodeKey> {
        let labels = match node.record() {
            Some(record) => record.labels(cx)?,
            None => node.labels().map(Text::constant).collect(),
        };
        let key = self.target.create_node(&labels.iter().map(|label| self.target.intern(label)).collect::<Vec<_>>());
        let set = |name: &str, value| self.set(cx, Entity::Node(key), node.shape().name, name, &value);
        match node.record() {
            Some(record) => record.properties(cx)?.into_iter().try_for_each(|(name, value)| set(&name, value))?,
            None => node.properties(cx, set)?,
        }
        Ok(key)
    }

    fn node_fields<'q>(&self, cx: &'q Context, object: AnyNode<'q>) -> Flow {
        object.fields(cx, &[], |field| {
            if field.holds_nodes() {
                let labels = object.labels().map(|label| self.target.intern(label)).collect();
                let key = self.target.intern(field.info.name);
                self.target.add_node_field(NodeField { labels, key, is_list: field.holds_several() });
            }
            Ok(())
        })
    }

    fn relationship<'q>(&self, cx: &'q Context, link: &AnyRelationship<'q>, [start, end]: [NodeKey; 2]) -> Flow {
        let of_type = link.type_name();
        let key = self.target.create_relationship(start, self.target.intern(&of_type), end);
        let set = |name: &str, value| self.set(cx, Entity::Relationship(key), &of_type, name, &value);
        match link.record() {
            Some(record) => record.properties(cx)?.into_iter().try_for_each(|(name, value)| set(&name, value)),
            None => link.properties(cx, set),
        }
    }

    fn set(&self, cx: &Context, entity: Entity, owner: &str, key: &str, value: &Val<'_>) -> Flow {
        let property = exact(value).map_err(|part| {
            let found = part.description();
            cx.fail(ErrorKind::InvalidProperty, format_args!("`{owner}.{key}` holds {found}, which no property can"))
        })?;
        self.target.set_property(entity, self.target.intern(key), Some(property));
        Ok(())
    }
}

/// As [`Property::of`], but also for what no query may store.
fn exact<'v, 'q>(value: &'v Val<'q>) -> Result<Property, &'v Val<'q>> {
    Ok(match value {
        Val::Null => Property::Null,
        Val::Opaque(opaque) => Property::Opaque(opaque.type_name),
        Val::List(items) => Property::List(items.iter().map(exact).collect::<Result<_, _>>()?),
        Val::Map(entries) => {
            let entries = entries.iter().map(|(key, value)| Ok((Box::from(&**key), exact(value)?)));
            Property::Map(entries.collect::<Result<_, _>>()?)
        }
        other => Property::of(other)?,
    })
}

/// The nodes in some values.
#[derive(Default)]
struct Selection<'a, 'g> {
    missing: HashMap<NodeId, &'a Node<'g>, FixedState>,
    /// A zero-sized node has no identity outside its query, so it stands for all of its type.
    zero_sized: HashSet<TypeId, FixedState>,
}

impl<'a, 'g> Selection<'a, 'g> {
    fn of(values: &'a [Value<'g>]) -> Self {
        let (mut selection, mut pending) = (Self::default(), Vec::from_iter(values));
        while let Some(value) = pending.pop() {
            match value {
                Value::Node(node) => selection.add(node),
                Value::Relationship(link) => [link.start(), link.end()].into_iter().for_each(|end| selection.add(end)),
                Value::Path(path) => path.nodes().for_each(|node| selection.add(node)),
                Value::List(items) => pending.extend(items),
                Value::Map(entries) => pending.extend(entries.values()),
                _ => {}
            }
        }
        selection
    }

    fn add(&mut self, node: &'a Node<'g>) {
        if node.read(|node, _| Ok(node.is_zero_sized())) == Ok(true) {
            self.zero_sized.insert(node.id().node_type);
        } else {
            self.missing.insert(node.id(), node);
        }
    }

    fn take(&mut self, node: AnyNode<'_>) -> bool {
        self.missing.remove(&node.id()).is_some() || self.zero_sized.contains(&node.id().node_type)
    }
}

impl Property {
    /// The value as a result displays it.
    pub fn to_literal(&self) -> String {
        let scope = Scope::default();
        let value = self.copy().export(scope.exit()).map(OwnedValue::from);
        format!("{}", scope.context().conclude(value).unwrap_or_else(OwnedValue::Unreadable))
    }

    /// Its type, as an error names it: "an integer".
    pub fn description(&self) -> &'static str {
        self.copy().description()
    }
}
