//! Values as the suites see them: equal if they are written the same.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use ogo::result::{OwnedNode, OwnedRelationship};
use ogo::{OwnedValue, Value};
use serde::{Deserialize, Serialize};

/// Its order means nothing, and serves to compare bags.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Datum {
    Null,
    Bool(bool),
    Integer(i64),
    /// The bits. See [`Self::float`].
    Float(u64),
    /// Text or a temporal value, which the kit writes alike.
    Text(String),
    List(Vec<Datum>),
    Map(BTreeMap<String, Datum>),
    Node(Element),
    Relationship(Element),
    Path(Element, Vec<Hop>),
    /// Something that no suite can expect, as it displays.
    Other(String),
}

/// A node with its labels, or a relationship with its type.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Element {
    pub names: BTreeSet<String>,
    pub properties: BTreeMap<String, Datum>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Hop {
    pub relationship: Element,
    pub is_forward: bool,
    pub node: Element,
}

impl Datum {
    /// There is one NaN, and one zero.
    pub fn float(number: f64) -> Self {
        Self::Float(if number.is_nan() { f64::NAN } else { number + 0.0 }.to_bits())
    }

    /// Sorts the lists at every depth.
    pub fn forget_list_order(&mut self) {
        match self {
            Self::List(items) => {
                items.iter_mut().for_each(Self::forget_list_order);
                items.sort();
            }
            Self::Map(properties) | Self::Node(Element { properties, .. }) => {
                properties.values_mut().for_each(Self::forget_list_order);
            }
            Self::Relationship(element) => element.properties.values_mut().for_each(Self::forget_list_order),
            _ => {}
        }
    }

    /// `None` if it holds a part of a graph, which cannot be made up.
    pub fn to_argument(&self) -> Option<Value<'static>> {
        Some(match self {
            Self::Null => Value::Null,
            Self::Bool(truth) => Value::Bool(*truth),
            Self::Integer(number) => Value::Integer(*number),
            Self::Float(bits) => Value::Float(f64::from_bits(*bits)),
            Self::Text(text) => Value::Text(text.clone().into()),
            Self::List(items) => Value::List(items.iter().map(Self::to_argument).collect::<Option<_>>()?),
            Self::Map(entries) => {
                let entries = entries.iter().map(|(key, value)| Some((key.clone().into(), value.to_argument()?)));
                Value::Map(entries.collect::<Option<_>>()?)
            }
            Self::Node(_) | Self::Relationship(_) | Self::Path(..) | Self::Other(_) => return None,
        })
    }
}

impl From<OwnedValue> for Datum {
    fn from(value: OwnedValue) -> Self {
        match value {
            OwnedValue::Null => Self::Null,
            OwnedValue::Bool(truth) => Self::Bool(truth),
            OwnedValue::Integer(number) => Self::Integer(number),
            OwnedValue::Float(number) => Self::float(number),
            OwnedValue::Text(text) => Self::Text(text),
            OwnedValue::Temporal(temporal) => Self::Text(temporal.to_string()),
            OwnedValue::List(items) => Self::List(items.into_iter().map(Self::from).collect()),
            OwnedValue::Map(entries) => Self::Map(properties(entries)),
            OwnedValue::Node(node) => Self::Node(node.into()),
            OwnedValue::Relationship(relationship) => Self::Relationship(relationship.into()),
            OwnedValue::Path(path) => {
                let hops = path.steps.into_iter().map(|step| Hop {
                    relationship: step.relationship.into(),
                    is_forward: step.is_forward,
                    node: step.node.into(),
                });
                Self::Path(path.start.into(), hops.collect())
            }
            other => Self::Other(other.to_string()),
        }
    }
}

impl From<OwnedNode> for Element {
    fn from(node: OwnedNode) -> Self {
        Self { names: node.labels.into_iter().collect(), properties: properties(node.properties) }
    }
}

impl From<OwnedRelationship> for Element {
    fn from(relationship: OwnedRelationship) -> Self {
        Self { names: [relationship.name].into(), properties: properties(relationship.properties) }
    }
}

fn properties(entries: impl IntoIterator<Item = (String, OwnedValue)>) -> BTreeMap<String, Datum> {
    entries.into_iter().map(|(key, value)| (key, value.into())).collect()
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Float(bits) => f64::from_bits(*bits).fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(items) => items.fmt(f),
            Self::Map(entries) => entries.fmt(f),
            Self::Node(node) => write!(f, "({node:?})"),
            Self::Relationship(relationship) => write!(f, "[{relationship:?}]"),
            Self::Path(start, hops) => {
                write!(f, "<({start:?})")?;
                for Hop { relationship, is_forward, node } in hops {
                    let (before, after) = if *is_forward { ("-", "->") } else { ("<-", "-") };
                    write!(f, "{before}[{relationship:?}]{after}({node:?})")?;
                }
                f.write_str(">")
            }
            Self::Other(text) => f.write_str(text),
        }
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.iter().try_for_each(|name| write!(f, ":{name}"))?;
        if self.properties.is_empty() { Ok(()) } else { write!(f, " {:?}", self.properties) }
    }
}
