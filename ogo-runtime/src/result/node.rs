//! A node of any type, in a result.

use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::fmt;

use super::owned::Nodes;
use super::{OwnedNode, Value};
use crate::context::{Context, Flow, Outcome, Site, until_stopped};
#[cfg(feature = "store")]
use crate::dynamic::store::{Record, Snapshot};
use crate::error::{Error, ErrorKind};
use crate::graph::{AnyNode, ErasedNode, Handle, NodeId};
use crate::memory::{Exit, NodeRef, Ref, Scope};
use crate::schema::{FieldInfo, Fields, Full, NoParameters, NodeType, NodeVisitor, Walk, name_hash};

/// A live object of any type. Like a [`NodeRef`], it keeps held every borrow and lock on its way from the root.
///
/// A schema-less node of a store is instead a snapshot of it, taken when the query returned it.
///
/// Two are equal if they are the very same node.
#[derive(Clone)]
pub struct Node<'g>(Source<'g>);

#[derive(Clone)]
enum Source<'g> {
    Erased(NodeRef<'g, dyn ErasedNode + 'g>),
    Within(Rc<Within<'g>>),
    #[cfg(feature = "store")]
    Stored(Rc<Snapshot>),
}

/// A node that is found by walking a typed reference, whose guards cannot be handed to an erased one.
struct Within<'g> {
    holder: Rc<dyn Holder + 'g>,
    id: NodeId,
    label: &'static str,
    variant: Option<&'static str>,
}

impl<'g> Node<'g> {
    /// The name of its type, then that of its variant if it is an enum; or the labels of a stored node.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        let (of_type, stored): (_, &[Box<str>]) = match &self.0 {
            Source::Erased(node) => ([Some(node.shape().name), node.variant()], &[]),
            Source::Within(node) => ([Some(node.label), node.variant], &[]),
            #[cfg(feature = "store")]
            Source::Stored(node) => ([None; 2], &node.names),
        };
        let [name, variant] = of_type;
        name.into_iter().chain(variant.filter(|_| variant != name)).chain(stored.iter().map(|label| &**label))
    }

    /// What `n.name` is now: a property, the node or nodes in a field, or null.
    ///
    /// # Errors
    ///
    /// As a query would fail, such as on a cell that is mutably borrowed.
    pub fn property(&self, name: &str) -> Result<Value<'_>, Error> {
        self.read(|node, exit| node.property(exit.cx, name_hash(name))?.export(exit))
    }

    /// Its properties as they are now, in the order of its fields, without those that are null. Those of a
    /// stored node are sorted by key.
    ///
    /// # Errors
    ///
    /// As [`Self::property`].
    pub fn properties(&self) -> Result<Vec<(&str, Value<'_>)>, Error> {
        #[cfg(feature = "store")]
        if let Source::Stored(node) = &self.0 {
            let scope = Scope::default();
            let values = Snapshot::properties(scope.lasting(&**node)).map(|value| value.export(scope.exit()));
            return scope.context().conclude(node.keys().zip(values).map(|(key, value)| Ok((key, value?))).collect());
        }
        self.read(|node, exit| {
            let mut properties = Vec::new();
            node.properties(exit.cx, |name, value| value.export(exit).map(|value| properties.push((name, value))))?;
            Ok(properties)
        })
    }

    /// The object, if it is a `T`. A type with parameters is refused, since its lifetimes could not be checked.
    pub fn downcast_ref<T: NodeType<Parameters = NoParameters> + 'static>(&self) -> Option<&T> {
        self.read(|node, exit| Ok(node.relabel().and_then(|node| exit.plain(node)))).ok()?
    }

    pub(crate) fn id(&self) -> NodeId {
        match &self.0 {
            Source::Erased(node) => {
                NodeId { address: core::ptr::from_ref(&**node).addr(), node_type: node.node_type() }
            }
            Source::Within(node) => node.id,
            #[cfg(feature = "store")]
            Source::Stored(node) => Record::Snapshot(node).node_id(),
        }
    }

    /// Whether it is live, so that each of its fields is read apart.
    pub(super) fn is_object(&self) -> bool {
        matches!(self.0, Source::Erased(_) | Source::Within(_))
    }

    pub(super) fn export<'q>(node: AnyNode<'q>, exit: Exit<'q, 'g>) -> Outcome<Self> {
        #[cfg(feature = "store")]
        if let Some(record) = node.record() {
            return Ok(Self(Source::Stored(record.snapshot())));
        }
        exit.keep_erased(node.at()).map(|node| Self(Source::Erased(node)))
    }

    /// No shape tells that a value holds a node, so nothing that is proved of the roots holds of that node.
    pub(super) fn import<'q>(at: Ref<'q, Self>, cx: &'q Context) -> Outcome<AnyNode<'q>> {
        let at = at.foreign().estranged();
        let within = match &at.get().0 {
            Source::Erased(node) => return Ok(AnyNode::from_erased(at.beside::<dyn ErasedNode + 'q>(&**node))),
            Source::Within(within) => within,
            #[cfg(feature = "store")]
            Source::Stored(node) => return Ok(AnyNode::stored(Record::Snapshot(node))),
        };
        let mut found = None;
        until_stopped(|stop| {
            within.holder.nodes(at.beside(&()), cx, &mut |node| {
                found = Some(node).filter(|node| node.id() == within.id);
                if found.is_some() { stop.now() } else { Ok(()) }
            })
        })?;
        let gone = format_args!("this `{}` has left the cell that it was returned in", within.label);
        found.ok_or_else(|| cx.fail(ErrorKind::ShortBorrow, gone))
    }

    /// Reads the node in a run of its own.
    pub(crate) fn read<'s, T>(
        &'s self,
        read: impl for<'q> FnOnce(AnyNode<'q>, Exit<'q, 's>) -> Outcome<T>,
    ) -> Result<T, Error> {
        let scope = Scope::<'s, 's>::default();
        let cx = scope.context();
        cx.conclude(Self::import(scope.lasting(self), cx).and_then(|node| read(node, scope.exit())))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        #[cfg(feature = "store")]
        if let (Source::Stored(a), Source::Stored(b)) = (&self.0, &other.0) {
            return a.is_of_same(b);
        }
        self.id() == other.id()
    }
}

impl Eq for Node<'_> {}

impl core::hash::Hash for Node<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        OwnedNode::of(self, Nodes::WithProperties).fmt(f)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A node stays the live object. A field of parameter type becomes what it holds: a property, a node or a list.
/// One that cannot be read, being a busy cell, becomes opaque.
impl<'g, T: Walk<Full> + ?Sized + 'g> From<NodeRef<'g, T>> for Value<'g> {
    fn from(held: NodeRef<'g, T>) -> Self {
        let value = match NodeRef::plain(held.clone()) {
            Some(plain) => export_plain(plain),
            None => export_guarded(held),
        };
        value.unwrap_or(Self::Opaque(core::any::type_name::<T>()))
    }
}

fn export_plain<'g, T: Walk<Full> + ?Sized>(value: &'g T) -> Outcome<Value<'g>> {
    let scope = Scope::<'g, 'g>::default();
    export_with(scope.lasting(value), scope.exit(), |node| Node::export(node, scope.exit()))
}

fn export_guarded<'g, T: Walk<Full> + ?Sized + 'g>(held: NodeRef<'g, T>) -> Outcome<Value<'g>> {
    let holder = Rc::new(held);
    let scope = Scope::<'g, '_>::default();
    export_with(scope.transient::<T>(&holder), scope.exit(), |node| {
        let (label, variant) = (node.shape().name, node.at().get().variant());
        Ok(Node(Source::Within(Rc::new(Within { holder: holder.clone(), id: node.id(), label, variant }))))
    })
}

fn export_with<'q, 'g, T: Walk<Full> + ?Sized>(
    at: Ref<'q, T>,
    exit: Exit<'q, 'g>,
    keep: impl Fn(AnyNode<'q>) -> Outcome<Node<'g>>,
) -> Outcome<Value<'g>> {
    let site = Site { cx: exit.cx, field: RETURNED };
    if const { !T::FORM.holds_nodes() } {
        return T::value(at, site)?.export(exit);
    }
    let mut nodes = Vec::new();
    T::nodes(at, site, &mut EachNode(&mut |node| keep(node).map(|node| nodes.push(Value::Node(node)))))?;
    Ok(if T::MANY { Value::List(nodes) } else { nodes.pop().unwrap_or_default() })
}

const RETURNED: &FieldInfo = &FieldInfo::argument("value");

type Visit<'v, 'q> = &'v mut dyn FnMut(AnyNode<'q>) -> Flow;

/// A typed reference, with its type erased.
trait Holder {
    fn nodes<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, visit: Visit<'_, 'q>) -> Flow;
}

impl<T: Walk<Full> + ?Sized> Holder for NodeRef<'_, T> {
    fn nodes<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, visit: Visit<'_, 'q>) -> Flow {
        T::nodes(way.beside(&**self), Site { cx, field: RETURNED }, &mut EachNode(visit))
    }
}

struct EachNode<'v, 'q>(Visit<'v, 'q>);

impl<'q> NodeVisitor<'q> for EachNode<'_, 'q> {
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        (self.0)(node)
    }
}
