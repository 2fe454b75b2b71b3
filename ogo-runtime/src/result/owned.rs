//! Snapshots of values, which borrow nothing.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use super::{Node, Path, Relationship, Value};
use crate::error::Error;

/// A snapshot of a [`Value`] that is `Send + Sync + 'static`, and displays as the value did.
///
/// It keeps what nodes and relationships held, but not which they were.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum OwnedValue {
    /// `null`
    #[default]
    Null,
    /// `true`
    Bool(bool),
    /// An integer that fits `i64`.
    Integer(i64),
    /// An integer outside `i64`.
    WideInteger(i128),
    /// An integer above `i128`.
    HugeInteger(u128),
    /// `1.5`
    Float(f64),
    /// `'text'`
    Text(String),
    /// `[1, 2]`
    List(Vec<OwnedValue>),
    /// `{key: 1}`
    Map(BTreeMap<String, OwnedValue>),
    /// `(:Person {name: 'a'})`
    Node(OwnedNode),
    /// `[:members {index: 0}]`
    Relationship(OwnedRelationship),
    /// `<(:Team)-[:lead]->(:Person)>`
    Path(OwnedPath),
    /// A date, a time or a duration, which displays as text does: `'2015-07-21'`.
    #[cfg(feature = "temporal")]
    Temporal(crate::value::Temporal),
    /// An opaque field: the name of its type.
    Opaque(&'static str),
    /// A property that could not be read when the snapshot was taken, such as one in a mutably borrowed cell.
    Unreadable(Error),
}

/// A snapshot of a [`Node`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OwnedNode {
    /// The name of its type, then that of its variant.
    pub labels: Vec<String>,
    /// Its properties in the order of its fields, without those that are null.
    pub properties: Vec<(String, OwnedValue)>,
}

/// A snapshot of a [`Relationship`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OwnedRelationship {
    /// The name of its field.
    pub name: String,
    /// Its properties, without those that are null.
    pub properties: Vec<(String, OwnedValue)>,
}

/// A snapshot of a [`Path`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OwnedPath {
    /// The first node.
    pub start: OwnedNode,
    /// The steps from it.
    pub steps: Vec<OwnedStep>,
}

/// One relationship of an [`OwnedPath`], and the node after it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OwnedStep {
    /// The relationship.
    pub relationship: OwnedRelationship,
    /// Whether it points at `node`, and not back from it.
    pub is_forward: bool,
    /// The node.
    pub node: OwnedNode,
}

/// How much of a node a snapshot takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nodes {
    WithProperties,
    /// For a node inside a property, as a field of type `Value` can hold. It might be the very node that has the field.
    LabelsOnly,
}

impl From<&Value<'_>> for OwnedValue {
    fn from(value: &Value<'_>) -> Self {
        Self::of(value, Nodes::WithProperties)
    }
}

impl From<Value<'_>> for OwnedValue {
    fn from(value: Value<'_>) -> Self {
        value.into_owned()
    }
}

impl OwnedValue {
    pub(super) fn of(value: &Value<'_>, nodes: Nodes) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(truth) => Self::Bool(*truth),
            Value::Integer(number) => Self::Integer(*number),
            Value::WideInteger(number) => Self::WideInteger(*number),
            Value::HugeInteger(number) => Self::HugeInteger(*number),
            Value::Float(number) => Self::Float(*number),
            Value::Text(text) => Self::Text(String::from(&**text)),
            Value::List(items) => Self::List(items.iter().map(|item| Self::of(item, nodes)).collect()),
            Value::Map(entries) => {
                Self::Map(entries.iter().map(|(key, value)| (String::from(&**key), Self::of(value, nodes))).collect())
            }
            Value::Node(node) => Self::Node(OwnedNode::of(node, nodes)),
            Value::Relationship(relationship) => Self::Relationship(OwnedRelationship::of(relationship, nodes)),
            Value::Path(path) => Self::Path(OwnedPath::of(path, nodes)),
            #[cfg(feature = "temporal")]
            Value::Temporal(temporal) => Self::Temporal(temporal.clone()),
            Value::Opaque(type_name) => Self::Opaque(type_name),
        }
    }
}

impl OwnedNode {
    pub(super) fn of(node: &Node<'_>, nodes: Nodes) -> Self {
        let properties = match nodes {
            Nodes::WithProperties => properties_of(node).unwrap_or_else(|error| {
                // The node as a whole is in a cell that has since become busy.
                alloc::vec![(String::from("_"), OwnedValue::Unreadable(error))]
            }),
            Nodes::LabelsOnly => Vec::new(),
        };
        Self { labels: node.labels().map(String::from).collect(), properties }
    }
}

/// Reads each property apart, so that one busy cell hides no other.
fn properties_of(node: &Node<'_>) -> Result<Vec<(String, OwnedValue)>, Error> {
    if !node.is_object() {
        return Ok(node.properties()?.iter().map(|(key, value)| (String::from(*key), value.into())).collect());
    }
    node.read(|node, exit| {
        let mut properties = Vec::new();
        node.fields(exit.cx, &[], |field| {
            if !field.holds_nodes() {
                match exit.cx.conclude(field.value(exit.cx).and_then(|value| value.export(exit))) {
                    Ok(Value::Null) => {}
                    Ok(value) => properties.push((field.info.name.into(), OwnedValue::of(&value, Nodes::LabelsOnly))),
                    Err(error) => properties.push((field.info.name.into(), OwnedValue::Unreadable(error))),
                }
            }
            Ok(())
        })?;
        Ok(properties)
    })
}

impl OwnedRelationship {
    pub(super) fn of(relationship: &Relationship<'_>, nodes: Nodes) -> Self {
        let properties = relationship.properties();
        let properties = properties.map(|(name, value)| (String::from(name), OwnedValue::of(value, nodes)));
        Self { name: relationship.name().into(), properties: properties.collect() }
    }
}

impl OwnedPath {
    pub(super) fn of(path: &Path<'_>, nodes: Nodes) -> Self {
        let steps = path.relationships().iter().zip(path.nodes().skip(1)).map(|(relationship, node)| OwnedStep {
            relationship: OwnedRelationship::of(relationship, nodes),
            is_forward: relationship.end() == node,
            node: OwnedNode::of(node, nodes),
        });
        Self { start: OwnedNode::of(path.start(), nodes), steps: steps.collect() }
    }
}
