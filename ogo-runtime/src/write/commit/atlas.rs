//! Where the nodes that a write touches are, kept up to date as they move.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::any::{Any, TypeId};
use core::fmt;

use crate::error::{Error, ErrorKind};
use crate::graph::NodeId;
use crate::write::schema::FieldSpec;
use crate::write::walk::{Entry, FieldId, Manner};
use crate::write::{Carrier, Edits, ErasedObject, Kind, Layout, Nursery, Pointer, Refusal, Schema, Spot, Table};

pub(super) const ROOT: Entry = 0;

#[derive(Default)]
pub(super) struct Atlas {
    schema: Schema,
    root: Option<Kind>,
    pub places: Vec<Place>,
    pub entries: Table<NodeId, Entry>,
    /// The entries in a field that are touched or on the way to one that is, in the order of their spots.
    pub children: Table<FieldId, Vec<(Spot, Entry)>>,
    /// What is in no field, but for the root.
    pub tops: Table<Entry, Top>,
    /// The entries, each after those that it owns.
    pub order: Vec<Entry>,
}

pub(super) struct Place {
    pub holder: Option<FieldId>,
    pub spot: Spot,
    pub what: What,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum What {
    Root,
    Node {
        node_type: TypeId,
        is_created: bool,
    },
    /// What a shared pointer points at. A created one with no cell can be written only until its pointer is copied.
    Region {
        waits: bool,
        is_created: bool,
        has_cell: bool,
    },
}

pub(super) enum Top {
    Node(Box<dyn ErasedObject>),
    Region(Box<dyn Pointer>),
}

impl Top {
    pub fn into_node(self) -> Option<Box<dyn ErasedObject>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

// A vector goes on dropping its items after one of them panics, and a table does not.
impl Drop for Atlas {
    fn drop(&mut self) {
        drop(Vec::from_iter(self.tops.drain()));
    }
}

impl Atlas {
    pub fn new(edits: &mut Edits, nursery: Nursery) -> Self {
        let mut atlas = Self::default();
        (atlas.schema, atlas.root) = (core::mem::take(&mut edits.schema), edits.root);
        atlas.add(None, Spot::At(0), What::Root);
        for (&id, node) in edits.created.iter().zip(nursery.into_nodes()) {
            let entry = atlas.add(None, Spot::At(0), What::Node { node_type: id.node_type, is_created: true });
            atlas.entries.insert(id, entry);
            atlas.tops.insert(entry, Top::Node(node));
        }
        atlas
    }

    pub fn add(&mut self, holder: Option<FieldId>, spot: Spot, what: What) -> Entry {
        self.places.push(Place { holder, spot, what });
        self.places.len() - 1
    }

    /// Of a node that the survey was asked to find.
    pub fn entry(&self, node: NodeId) -> Entry {
        self.entries[&node]
    }

    pub fn child(&self, field: FieldId, spot: &Spot) -> Option<Entry> {
        let children = self.children.get(&field)?;
        children.binary_search_by(|child| child.0.cmp(spot)).ok().map(|found| children[found].1)
    }

    pub fn is_created(&self, entry: Entry) -> bool {
        matches!(self.places[entry].what, What::Node { is_created: true, .. } | What::Region { is_created: true, .. })
    }

    pub fn is_region(&self, entry: Entry) -> bool {
        matches!(self.places[entry].what, What::Region { .. })
    }

    /// The region of a node that is directly behind a shared pointer.
    pub fn region_of(&self, entry: Entry) -> Option<Entry> {
        self.places[entry].holder.map(|holder| holder.0).filter(|&holder| self.is_region(holder))
    }

    /// One more pointer to a region.
    pub fn pointer(&self, region: Entry) -> Option<Carrier> {
        let Top::Region(pointer) = self.tops.get(&region)? else { return None };
        Some(Carrier::Pointer(pointer.duplicate() as Box<dyn Any>))
    }

    pub fn node_type(&self, entry: Entry) -> Option<TypeId> {
        if let What::Node { node_type, .. } = self.places[entry].what { Some(node_type) } else { None }
    }

    pub fn spec(&self, (entry, position): FieldId) -> Option<&FieldSpec> {
        self.schema.definition(self.node_type(entry)?)?.fields.get(position)
    }

    pub fn kind(&self, field: FieldId) -> Option<Kind> {
        if field.0 == ROOT { self.root } else { self.spec(field)?.kind }
    }

    pub fn manner(&self, field: FieldId) -> Manner {
        let waits = matches!(self.places[field.0].what, What::Region { waits: true, .. })
            || self.spec(field).is_some_and(|spec| spec.declared.waits);
        Manner { by_key: self.kind(field).is_some_and(|kind| kind.layout == Layout::Map), waits }
    }

    pub fn type_name(&self, node_type: TypeId) -> &'static str {
        self.schema.definition(node_type).map_or("node", |definition| definition.shape.name)
    }

    /// "the `Node` at root.left"
    pub fn show(&self, entry: Entry) -> String {
        const MOST_STEPS: usize = 12;
        let name = match self.places[entry].what {
            What::Node { node_type, is_created: true } => return format!("a created `{}`", self.type_name(node_type)),
            What::Node { node_type, .. } => self.type_name(node_type),
            What::Root => return "the root".into(),
            What::Region { .. } => return "a shared node".into(),
        };
        let (mut way, mut at) = (String::new(), entry);
        for _ in 0..MOST_STEPS {
            let Some(holder) = self.places[at].holder else { break };
            let field = self.spec(holder).map_or(String::new(), |spec| format!(".{}", spec.declared.name));
            let is_listed =
                self.kind(holder).is_some_and(|kind| !matches!(kind.layout, Layout::Required | Layout::Optional));
            let spot = match &self.places[at].spot {
                _ if !is_listed => String::new(),
                Spot::At(index) => format!("[{index}]"),
                Spot::Integer(key) => format!("[{key}]"),
                Spot::Text(key) => format!("[{key:?}]"),
                Spot::Bool(key) => format!("[{key}]"),
            };
            (way, at) = (format!("{field}{spot}{way}"), holder.0);
        }
        format!("the `{name}` at {}{way}", if at == ROOT { "root" } else { "…" })
    }

    /// `problem` continues a sentence that starts with the field and its node.
    #[cold]
    pub fn error(&self, kind: ErrorKind, field: FieldId, problem: fmt::Arguments<'_>) -> Error {
        let holder = self.show(field.0);
        match self.spec(field) {
            Some(spec) => Error::new(kind, format_args!("the field `{}` of {holder} {problem}", spec.declared.name)),
            None => Error::new(kind, format_args!("{holder} {problem}")),
        }
    }

    #[cold]
    pub fn refusal(&self, field: FieldId, refusal: Refusal) -> Error {
        let (kind, problem) = match refusal {
            Refusal::Shared => (ErrorKind::NotWritable, "it is behind a shared pointer, with no cell or lock"),
            Refusal::Busy => (ErrorKind::Busy, "a cell around it is borrowed, or a lock is held"),
            Refusal::Poisoned => (ErrorKind::Poisoned, "a lock around it is poisoned"),
            Refusal::Key => (ErrorKind::NotWritable, "it has a key that a query cannot name"),
            Refusal::Changed => (ErrorKind::Busy, "it was changed while the query ran"),
        };
        self.error(kind, field, format_args!("cannot be written: {problem}"))
    }
}
