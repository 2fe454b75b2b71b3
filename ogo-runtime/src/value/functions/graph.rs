//! Functions of nodes, relationships, paths and maps.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::{null_or_mismatch, size};
use crate::context::{Context, Outcome};
#[cfg(feature = "store")]
use crate::dynamic::store::Record;
use crate::graph::{Handle, Link, NodeId};
use crate::value::{Text, Val, operators};

/// `id(x)`: a number that is not negative, and stays the same while the object stays where it is.
///
/// Ids differ between the nodes of one type, and between the relationships of one field. Any other two are equal only
/// if hashes of 63 bits collide. In a store, the id is the number that the store gave it.
pub fn id<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    #[cfg(feature = "store")]
    if let Some(record) = record(&x) {
        return Ok(record.entity().number().into());
    }
    let (family, member) = match &x {
        Val::Node(node) => {
            let NodeId { address, node_type } = node.id();
            (FixedState::default().hash_one(node_type), address)
        }
        Val::Relationship(relationship) => {
            let id = relationship.id();
            (FixedState::default().hash_one((id.owner.address, id.owner.node_type, id.field)), id.ordinal)
        }
        other => return null_or_mismatch(cx, other, "id()", "a node or a relationship"),
    };
    Ok(Val::from(family.wrapping_add(member as u64) as i64 & i64::MAX))
}

macro_rules! accessors {
    ($($name:ident $spelling:literal $takes:literal, $variant:ident($x:ident) => $result:expr;)*) => {$(
        #[doc = concat!("`", $spelling, "(x)`, of ", $takes, ".")]
        #[inline]
        pub fn $name<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
            let Val::$variant($x) = &x else { return null_or_mismatch(cx, &x, concat!($spelling, "()"), $takes) };
            Ok($result)
        }
    )*};
}

accessors! {
    type_of "type" "a relationship", Relationship(link) => Val::Text(link.type_name());
    start_node "startNode" "a relationship", Relationship(link) => Val::Node(link.start);
    end_node "endNode" "a relationship", Relationship(link) => Val::Node(link.end);
    nodes "nodes" "a path", Path(path) => path.nodes().map(Val::Node).collect();
    relationships "relationships" "a path", Path(path) => {
        path.relationships.iter().map(|&link| Val::Relationship(link.into())).collect()
    };
}

/// `labels(x)`, of a node.
pub fn labels<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    let Val::Node(node) = &x else { return null_or_mismatch(cx, &x, "labels()", "a node") };
    #[cfg(feature = "store")]
    if let Some(record) = node.record() {
        return Ok(record.labels(cx)?.into_iter().map(Val::Text).collect());
    }
    Ok(node.labels().map(|label| Val::Text(Text::constant(label))).collect())
}

/// `length(x)`: the relationships in a path, or the size of a list or text.
#[inline]
pub fn length<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match &x {
        Val::Path(path) => Ok(path.relationships.len().into()),
        Val::List(_) | Val::Text(_) => size(cx, x),
        other => null_or_mismatch(cx, other, "length()", "a path, a list or text"),
    }
}

const HAS_PROPERTIES: &str = "a node, a relationship or a map";

/// `keys(x)`. Those of an object come in the order of its fields, without the ones that are null; others are sorted.
pub fn keys<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match &x {
        Val::Map(entries) => Ok(entries.iter().map(|(key, _)| Val::Text(key.clone())).collect()),
        Val::Node(_) | Val::Relationship(_) => Ok(entries(cx, &x)?.into_iter().map(|(key, _)| key.into()).collect()),
        other => null_or_mismatch(cx, other, "keys()", HAS_PROPERTIES),
    }
}

/// `properties(x)`
pub fn properties<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match &x {
        Val::Map(_) => Ok(x),
        Val::Node(_) | Val::Relationship(_) => entries(cx, &x).map(operators::map),
        other => null_or_mismatch(cx, other, "properties()", HAS_PROPERTIES),
    }
}

fn entries<'q>(cx: &'q Context, owner: &Val<'q>) -> Outcome<Vec<(Text<'q>, Val<'q>)>> {
    #[cfg(feature = "store")]
    if let Some(record) = record(owner) {
        return record.properties(cx);
    }
    let mut entries = Vec::new();
    let add = |name, value| {
        entries.push((Text::constant(name), value));
        Ok(())
    };
    match owner {
        Val::Node(node) => node.properties(cx, add)?,
        Val::Relationship(relationship) => relationship.properties(cx, add)?,
        _ => {}
    }
    Ok(entries)
}

#[cfg(feature = "store")]
fn record<'q>(value: &Val<'q>) -> Option<Record<'q>> {
    match value {
        Val::Node(node) => node.record(),
        Val::Relationship(link) => link.record(),
        _ => None,
    }
}
