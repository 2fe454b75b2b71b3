//! The writes of a running query, and the graph as they leave it.

mod finish;
mod keys;
mod nodes;
mod order;
mod properties;
mod reads;
mod relationships;

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::cell::{OnceCell, RefCell};
use core::fmt;

use super::schema::FieldSpec;
use super::{Kind, Nursery, Schema, Set, Slot, Spot, Table, Target};
use crate::context::{Context, Flow, Halt, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Graph, Handle, NodeId, RelationshipId, Roots};
use crate::value::Val;
pub use nodes::Ticket;
pub use properties::Assigned;
pub use reads::Expose;

const NOT_WRITABLE: &str =
    "its type, or one on the way to it, does not derive `Writable`, or is a container that queries cannot write";

type Visit<'v, T> = &'v mut dyn FnMut(T) -> Flow;
type Scan<'q> = Box<dyn Fn(Visit<'_, AnyNode<'q>>) -> Flow + 'q>;

/// What a query has written so far.
pub struct Journal<'q> {
    cx: &'q Context,
    nursery: &'q Nursery,
    /// Visits the nodes that there were before the query.
    scan: Scan<'q>,
    /// The relationships that there were before the query, by their ends.
    incoming: OnceCell<Table<NodeId, Vec<AnyRelationship<'q>>>>,
    root: Kind,
    has_keys: bool,
    log: RefCell<Log<'q>>,
}

#[derive(Default)]
struct Log<'q> {
    schema: Schema,
    /// Relationship structs among them.
    created: Vec<AnyNode<'q>>,
    is_created: Set<NodeId>,
    /// Fields of created nodes that have no default, by their positions.
    lacking: Set<(NodeId, usize)>,
    deleted: Table<NodeId, AnyNode<'q>>,
    values: Table<Location, Pending<'q>>,
    added: Vec<Added<'q>>,
    /// Positions in `added`.
    added_from: Table<NodeId, Vec<usize>>,
    added_to: Table<NodeId, Vec<usize>>,
    /// Those that were added first included.
    removed: Table<RelationshipId, AnyRelationship<'q>>,
    /// The fields that have gained or lost a relationship.
    changed_fields: Table<(NodeId, u64), order::Places>,
    claims: Vec<(NodeId, Target)>,
}

/// Where a property is kept.
#[derive(PartialEq, Eq, Hash)]
enum Location {
    Field(NodeId, u64),
    /// In a cell that several fields may point at.
    Cell(usize),
}

/// A property that has been set.
struct Pending<'q> {
    node: AnyNode<'q>,
    field: FieldSpec,
    value: Val<'q>,
}

#[derive(Clone)]
struct Added<'q> {
    link: AnyRelationship<'q>,
    spot: Option<Spot>,
    edge: Option<AnyNode<'q>>,
}

impl<'q> Journal<'q> {
    /// The journal of a query whose root is `_root`.
    pub fn new<Root: Slot, R: Roots<'q> + 'q>(graph: Graph<'q, R>, nursery: &'q Nursery, _root: &Root) -> Self {
        let mut log = Log::default();
        let root = Kind::of::<Root>(&mut log.schema);
        let scan: Scan<'q> = Box::new(move |visit| graph.scan_all(visit));
        Self {
            cx: graph.cx,
            nursery,
            scan,
            incoming: OnceCell::new(),
            root,
            has_keys: const { R::GRAPH.has_keys() },
            log: log.into(),
        }
    }

    fn is_created(&self, node: NodeId) -> bool {
        self.log.borrow().is_created.contains(&node)
    }

    fn is_added(&self, link: &AnyRelationship<'q>) -> bool {
        usize::MAX - link.ordinal < self.log.borrow().added.len()
    }

    fn is_deleted(&self, node: NodeId) -> bool {
        self.log.borrow().deleted.contains_key(&node)
    }

    /// The fields of the node's variant, unless its type is not writable.
    fn fields(&self, node: AnyNode<'q>) -> Option<Vec<FieldSpec>> {
        let (log, variant) = (self.log.borrow(), node.at().get().variant());
        let fields = &log.schema.definition(node.id().node_type)?.fields;
        Some(fields.iter().filter(|field| field.declared.variant == variant).copied().collect())
    }

    fn field(&self, node: AnyNode<'q>, hash: u64) -> Option<FieldSpec> {
        let (log, variant) = (self.log.borrow(), node.at().get().variant());
        let fields = &log.schema.definition(node.id().node_type)?.fields;
        fields.iter().find(|field| field.hash == hash && field.declared.variant == variant).copied()
    }

    /// A field that the query may write.
    fn open_field(&self, node: AnyNode<'q>, name: &str) -> Outcome<(FieldSpec, Kind)> {
        let problem = match self.field(node, crate::schema::name_hash(name)) {
            Some(field) if field.declared.is_read_only => "is read-only",
            Some(field @ FieldSpec { kind: Some(kind), .. }) => return Ok((field, kind)),
            Some(_) => "has a type that queries cannot write",
            None if self.fields(node).is_some() => "does not exist",
            None => &*format!("cannot be written: {NOT_WRITABLE}"),
        };
        Err(self.fail_at(ErrorKind::NotWritable, node, name, format_args!("{problem}")))
    }

    fn expect_alive(&self, node: AnyNode<'q>) -> Flow {
        match self.is_deleted(node.id()) {
            true => Err(self.cx.fail(ErrorKind::Deleted, format_args!("{} has been deleted", self.show(node)))),
            false => Ok(()),
        }
    }

    /// `problem` continues a sentence that starts with the field and its node.
    #[cold]
    fn fail_at(&self, kind: ErrorKind, node: AnyNode<'q>, field: &str, problem: fmt::Arguments<'_>) -> Halt {
        self.cx.fail(kind, format_args!("the field `{field}` of {} {problem}", self.show(node)))
    }

    fn show(&self, node: AnyNode<'q>) -> String {
        show(self.cx, node, &|hash| self.pending(node, hash))
    }

    fn pending(&self, node: AnyNode<'q>, hash: u64) -> Option<Val<'q>> {
        self.log.borrow().values.get(&self.location(node, hash)).map(|pending| pending.value.clone())
    }

    fn location(&self, node: AnyNode<'q>, hash: u64) -> Location {
        self.shared_cell(node, hash).map_or(Location::Field(node.id(), hash), Location::Cell)
    }

    /// See [`Slot::shared_cell`].
    fn shared_cell(&self, node: AnyNode<'q>, hash: u64) -> Option<usize> {
        let schema = &self.log.borrow().schema;
        let definition = schema.has_shared_cells.then(|| schema.definition(node.id().node_type))??;
        (definition.shared_cell)(node, self.field(node, hash)?.position)
    }
}

/// A node with its first few simple properties, for an error.
pub(super) fn show<'q>(cx: &'q Context, node: AnyNode<'q>, pending: &dyn Fn(u64) -> Option<Val<'q>>) -> String {
    const MOST_SHOWN: usize = 3;
    let mut shown = Vec::new();
    // A property that cannot be read is left out: the caller is about to record an error of its own.
    let _ = node.fields(cx, &[], |field| {
        if shown.len() < MOST_SHOWN && !field.holds_nodes() {
            let value = pending(field.info.hash).map_or_else(|| field.value(cx), Ok)?;
            shown.extend(simple(&value).map(|value| format!("{}: {value}", field.info.name)));
        }
        Ok(())
    });
    let labels = Vec::from_iter(node.labels()).join("::");
    if shown.is_empty() { format!("(:{labels})") } else { format!("(:{labels} {{{}}})", shown.join(", ")) }
}

fn simple(value: &Val<'_>) -> Option<String> {
    match value {
        Val::Bool(truth) => Some(format!("{truth}")),
        Val::Number(number) => Some(format!("{number}")),
        Val::Text(text) => Some(format!("'{}'", String::from_iter(text.chars().take(40)))),
        _ => None,
    }
}

pub(super) use properties::misfit;
