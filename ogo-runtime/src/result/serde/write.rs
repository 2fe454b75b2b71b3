//! `Serialize`.

use serde::ser::{Error, Serialize, SerializeMap, Serializer};

use crate::result::owned::Nodes;
use crate::result::set::cells;
use crate::result::{Node, OwnedNode, OwnedPath, OwnedRelationship, OwnedStep, OwnedValue};
use crate::result::{Path, Relationship, ResultSet, Value};

/// A sequence of rows, each a map from the names of the columns.
impl<'g, Row: Clone + Into<Value<'g>>> Serialize for ResultSet<Row> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let columns = self.columns();
        serializer.collect_seq(self.iter().map(|row| NamedRow(columns, cells(row.clone().into(), columns.len()))))
    }
}

/// The names of the columns and a row's values, which serialise as a map.
pub struct NamedRow<'a, Cells>(pub &'a [&'a str], pub Cells);

impl<'g, Cells: core::ops::Deref<Target = [Value<'g>]>> Serialize for NamedRow<'_, Cells> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1.iter()))
    }
}

impl Serialize for OwnedValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(truth) => truth.serialize(serializer),
            Self::Integer(number) => number.serialize(serializer),
            // More formats have `u64` than `i128`.
            Self::WideInteger(number) => match u64::try_from(*number) {
                Ok(number) => number.serialize(serializer),
                Err(_) => number.serialize(serializer),
            },
            Self::HugeInteger(number) => number.serialize(serializer),
            Self::Float(number) => number.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Map(entries) => entries.serialize(serializer),
            Self::Node(node) => node.serialize(serializer),
            Self::Relationship(relationship) => relationship.serialize(serializer),
            Self::Path(path) => path.serialize(serializer),
            #[cfg(feature = "temporal")]
            Self::Temporal(temporal) => temporal.serialize(serializer),
            Self::Opaque(type_name) => serializer.collect_map([("opaque", type_name)]),
            Self::Unreadable(error) => Err(S::Error::custom(error)),
        }
    }
}

#[cfg(feature = "temporal")]
impl Serialize for crate::value::Temporal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

struct Properties<'a>(&'a [(alloc::string::String, OwnedValue)]);

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

macro_rules! serialized_as_maps {
    ($($type:ty => |$it:ident| { $($key:literal: $value:expr),* })*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let ($it, mut map) = (self, serializer.serialize_map(Some([$($key),*].len()))?);
                $(map.serialize_entry($key, &$value)?;)*
                map.end()
            }
        }
    )*};
}

serialized_as_maps! {
    OwnedNode => |node| { "labels": node.labels, "properties": Properties(&node.properties) }
    OwnedRelationship => |link| { "type": link.name, "properties": Properties(&link.properties) }
    OwnedPath => |path| { "start": path.start, "steps": path.steps }
    OwnedStep => |step| { "relationship": step.relationship, "forward": step.is_forward, "node": step.node }
}

macro_rules! serialized_as_owned {
    ($($type:ident: $owned:ident),*) => {$(
        impl Serialize for $type<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $owned::of(self, Nodes::WithProperties).serialize(serializer)
            }
        }
    )*};
}

serialized_as_owned!(Value: OwnedValue, Node: OwnedNode, Relationship: OwnedRelationship, Path: OwnedPath);
