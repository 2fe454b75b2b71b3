//! The ids by which relationships find their ends.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use foldhash::HashMap;
use ogo_runtime::dynamic::store::{NodeKey, Property};

use super::error::quoted;
use super::header::IdType;
use super::values::integer;

/// The nodes of one id space.
pub struct IdSpace {
    name: String,
    nodes: Nodes,
}

enum Nodes {
    ByText(HashMap<Box<str>, NodeKey>),
    ByInteger(HashMap<i64, NodeKey>),
}

/// Why an id cannot be used.
pub enum IdFault {
    Invalid(String),
    Duplicate(String),
    Missing(String),
}

impl IdSpace {
    pub fn new(name: &str, id_type: IdType) -> Self {
        let nodes = match id_type {
            IdType::Text => Nodes::ByText(HashMap::default()),
            IdType::Integer => Nodes::ByInteger(HashMap::default()),
        };
        Self { name: name.to_owned(), nodes }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn id_type(&self) -> IdType {
        match self.nodes {
            Nodes::ByText(_) => IdType::Text,
            Nodes::ByInteger(_) => IdType::Integer,
        }
    }

    /// Gives an id to a node.
    pub fn add(&mut self, id: &str, node: NodeKey) -> Result<(), IdFault> {
        let is_new = match &mut self.nodes {
            Nodes::ByText(nodes) => add_new(nodes, text_id(id)?.into(), node),
            Nodes::ByInteger(nodes) => add_new(nodes, integer_id(id)?, node),
        };
        if is_new { Ok(()) } else { Err(IdFault::Duplicate(format!("an earlier node has {}", self.describe(id)))) }
    }

    pub fn find(&self, id: &str) -> Result<NodeKey, IdFault> {
        let node = match &self.nodes {
            Nodes::ByText(nodes) => nodes.get(text_id(id)?),
            Nodes::ByInteger(nodes) => nodes.get(&integer_id(id)?),
        };
        node.copied().ok_or_else(|| IdFault::Missing(format!("no node has {}", self.describe(id))))
    }

    pub fn property(&self, id: &str) -> Result<Property, IdFault> {
        match self.nodes {
            Nodes::ByText(_) => Ok(Property::Text(id.into())),
            Nodes::ByInteger(_) => integer_id(id).map(Property::Integer),
        }
    }

    fn describe(&self, id: &str) -> String {
        match self.name.as_str() {
            "" => format!("the id {}", quoted(id)),
            name => format!("the id {} in the id space {}", quoted(id), quoted(name)),
        }
    }
}

fn add_new<Id: Hash + Eq>(nodes: &mut HashMap<Id, NodeKey>, id: Id, node: NodeKey) -> bool {
    let Entry::Vacant(place) = nodes.entry(id) else { return false };
    place.insert(node);
    true
}

fn text_id(id: &str) -> Result<&str, IdFault> {
    if id.is_empty() { Err(IdFault::Invalid("the id is empty".to_owned())) } else { Ok(id) }
}

fn integer_id(id: &str) -> Result<i64, IdFault> {
    integer(text_id(id.trim())?, i64::BITS).map_err(IdFault::Invalid)
}
