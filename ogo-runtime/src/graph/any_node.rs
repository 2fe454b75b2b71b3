//! Nodes and fields whose types are known only when the query runs.

use alloc::vec::Vec;
use core::any::TypeId;

use super::{AnyRelationship, Details, Handle, Node, NodeId, RelationshipDetails, RelationshipId};
use crate::context::{Context, Flow, Outcome, Site};
#[cfg(feature = "store")]
use crate::dynamic::store::Record;
use crate::memory::{Erased, Ref};
use crate::schema::{FieldInfo, FieldVisitor, Fields, NodeVisitor, Position, Shape, Walk, is_among, stepwise};
use crate::value::Val;

/// A node of any type, or of none.
#[derive(Clone, Copy)]
pub struct AnyNode<'q>(Place<'q>);

#[derive(Clone, Copy)]
enum Place<'q> {
    Object(Ref<'q, dyn ErasedNode + 'q>),
    #[cfg(feature = "store")]
    Stored(Record<'q>),
}

impl<'q> AnyNode<'q> {
    /// Erases the type of `node`.
    #[inline(always)]
    pub fn new<Sight: 'static, T: Fields<Sight>>(node: Ref<'q, T>) -> Self {
        Self::from_erased(node.beside(Erased::<T, Sight>::of(node.get())))
    }

    #[inline(always)]
    pub(crate) fn from_erased(node: Ref<'q, dyn ErasedNode + 'q>) -> Self {
        Self(Place::Object(node))
    }

    #[cfg(feature = "store")]
    #[inline(always)]
    pub(crate) fn stored(record: Record<'q>) -> Self {
        Self(Place::Stored(record))
    }

    /// `None` for an object.
    #[cfg(feature = "store")]
    #[inline(always)]
    pub(crate) fn record(self) -> Option<Record<'q>> {
        if let Place::Stored(record) = self.0 { Some(record) } else { None }
    }

    /// The object. To code that reads fields, a stored node is one that has none.
    #[inline(always)]
    pub(crate) fn at(self) -> Ref<'q, dyn ErasedNode + 'q> {
        match self.0 {
            Place::Object(object) => object,
            #[cfg(feature = "store")]
            Place::Stored(_) => Ref::transient(&super::fieldless::Fieldless),
        }
    }

    /// Its definition.
    #[inline]
    pub fn shape(self) -> &'static Shape {
        self.at().get().shape()
    }

    /// The name of an object's type, then that of its variant.
    pub fn labels(self) -> impl Iterator<Item = &'static str> {
        core::iter::once(self.shape().name).chain(self.at().get().variant())
    }

    /// Visits the fields whose names have these hashes, or all if there are none.
    #[inline]
    pub fn fields(self, cx: &'q Context, names: &[u64], mut visit: impl FnMut(AnyData<'q>) -> Flow) -> Flow {
        self.at().get().fields(self.at().beside(&()), cx, names, &mut visit)
    }

    /// `n.name`: a property, the node in a field, or a list of the nodes in a field that can hold several.
    pub fn property(self, cx: &'q Context, name: u64) -> Outcome<Val<'q>> {
        #[cfg(feature = "store")]
        if let Some(record) = self.record() {
            return record.property(cx, name);
        }
        let mut found = Val::Null;
        self.fields(cx, &[name], |field| {
            found = field.read(cx, self)?;
            Ok(())
        })?;
        Ok(found)
    }

    /// Visits the fields that are properties, but for those that are null.
    pub fn properties(self, cx: &'q Context, mut visit: impl FnMut(&'static str, Val<'q>) -> Flow) -> Flow {
        self.fields(cx, &[], |field| match field.holds_nodes() {
            true => Ok(()),
            false => match field.value(cx)? {
                Val::Null => Ok(()),
                value => visit(field.info.name, value),
            },
        })
    }

    /// Visits the nodes in the fields with these names, or in all.
    #[inline]
    pub fn neighbours(self, cx: &'q Context, names: &[u64], mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        self.fields(cx, names, |field| {
            field
                .nodes(cx, self.id(), None, &mut |node, _, _| if cx.admits(self, node)? { visit(node) } else { Ok(()) })
        })
    }

    /// Visits the nodes in the fields that a route enters, whether or not they are in the store.
    #[cfg(feature = "store")]
    pub(crate) fn along(
        self,
        cx: &'q Context,
        route: &crate::schema::Route,
        visit: &mut dyn FnMut(Self) -> Flow,
    ) -> Flow {
        self.fields(cx, &[], |field| match route.enters(field.at.get().form()) {
            true => field.nodes(cx, self.id(), None, &mut |node, _, _| visit(node)),
            false => Ok(()),
        })
    }

    /// Visits the outgoing relationships with these names, or all, with the positions that lead to each in its field.
    pub fn relationships(
        self,
        cx: &'q Context,
        names: &[u64],
        mut visit: impl FnMut(AnyRelationship<'q>, &[Position<'q>]) -> Flow,
    ) -> Flow {
        let mut positions = Positions::default();
        self.fields(cx, names, |data| {
            data.nodes(cx, self.id(), Some(&mut positions), &mut |end, ordinal, positions| {
                if !cx.admits(self, end)? {
                    return Ok(());
                }
                let details = Details::InField(RelationshipDetails::at(positions));
                visit(AnyRelationship { start: self, end, field: data.info, ordinal, details }, positions)
            })
        })
    }
}

impl<'q> Handle<'q> for AnyNode<'q> {
    const TYPED: bool = false;

    #[inline(always)]
    fn can_be(_: TypeId) -> bool {
        true
    }

    #[inline]
    fn is_zero_sized(self) -> bool {
        matches!(self.0, Place::Object(object) if size_of_val(object.get()) == 0)
    }

    #[inline]
    fn relabelled<U>(self) -> Option<Node<'q, U, (), ()>> {
        self.relabel().map(Node::new)
    }

    #[inline]
    fn by_way(self, way: Ref<'q, ()>) -> Self {
        match self.0 {
            Place::Object(object) => Self::from_erased(way.beside(object.get())),
            #[cfg(feature = "store")]
            Place::Stored(_) => self,
        }
    }

    #[inline]
    fn id(self) -> NodeId {
        match self.0 {
            Place::Object(object) => NodeId { address: object.address(), node_type: object.get().node_type() },
            #[cfg(feature = "store")]
            Place::Stored(record) => record.node_id(),
        }
    }

    #[inline]
    fn stride(self) -> usize {
        match self.0 {
            Place::Object(object) => size_of_val(object.get()).max(align_of_val(object.get())),
            #[cfg(feature = "store")]
            Place::Stored(_) => 1,
        }
    }

    #[inline(always)]
    fn erase(self) -> Self {
        self
    }
}

/// The accessors of a node, as a trait object.
pub trait ErasedNode: sealed::Sealed {
    /// Its definition.
    fn shape(&self) -> &'static Shape;
    /// Its type, with lifetimes ignored.
    fn node_type(&self) -> TypeId;
    /// Its second label.
    fn variant(&self) -> Option<&'static str>;
    /// See [`NodeType::arena_spans`](crate::schema::NodeType::arena_spans).
    fn arena_spans(&self, address: usize) -> bool;
    /// The way that the node's fields have, given its own.
    fn entered<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context) -> Ref<'q, ()>;
    /// See [`AnyNode::fields`].
    fn fields<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, names: &[u64], visit: VisitField<'_, 'q>) -> Flow;
}

type VisitField<'v, 'q> = &'v mut dyn FnMut(AnyData<'q>) -> Flow;

pub(super) mod sealed {
    pub trait Sealed {}
}

impl<T: Fields<Sight>, Sight> sealed::Sealed for Erased<T, Sight> {}

impl<T: Fields<Sight>, Sight> ErasedNode for Erased<T, Sight> {
    fn shape(&self) -> &'static Shape {
        T::SHAPE.get()
    }

    fn node_type(&self) -> TypeId {
        typeid::of::<T>()
    }

    fn variant(&self) -> Option<&'static str> {
        self.get().variant()
    }

    fn arena_spans(&self, address: usize) -> bool {
        self.get().arena_spans(address)
    }

    fn entered<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context) -> Ref<'q, ()> {
        way.beside(self.get()).entered(cx).beside(&())
    }

    fn fields<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, names: &[u64], visit: VisitField<'_, 'q>) -> Flow {
        T::call_roll::<EraseNodes<'_, '_, 'q>>();
        self.get().fields(&mut EraseFields { way: self.entered(way, cx), names, visit })
    }
}

struct EraseFields<'v, 'q> {
    way: Ref<'q, ()>,
    names: &'v [u64],
    visit: VisitField<'v, 'q>,
}

impl<'q> FieldVisitor<'q> for EraseFields<'_, 'q> {
    #[inline]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if is_among(NAME, self.names) {
            (self.visit)(AnyData::new::<Sight, F>(info, self.way.beside(value)))
        } else {
            Ok(())
        }
    }
}

/// A field, or a part of one, of any type.
#[derive(Clone, Copy)]
pub struct AnyData<'q> {
    /// The field.
    pub info: &'static FieldInfo,
    at: Ref<'q, dyn ErasedData + 'q>,
}

type VisitNode<'v, 'q> = &'v mut dyn FnMut(AnyNode<'q>, usize, &[Position<'q>]) -> Flow;

impl<'q> AnyData<'q> {
    /// Erases the type of `value`.
    #[inline(always)]
    pub fn new<Sight: 'static, F: Walk<Sight>>(info: &'static FieldInfo, value: Ref<'q, F>) -> Self {
        Self { info, at: value.beside(Erased::<F, Sight>::of(value.get())) }
    }

    /// Whether it is relationships and not a property.
    pub fn holds_nodes(self) -> bool {
        self.at.get().kind() != Kind::Property
    }

    /// The property.
    pub fn value(self, cx: &'q Context) -> Outcome<Val<'q>> {
        self.at.get().value(self.at.beside(&()), Site { cx, field: self.info })
    }

    /// See [`Walk::revealed`].
    pub(crate) fn revealed(self) -> Option<Val<'q>> {
        self.at.get().revealed(self.at.beside(&()))
    }

    /// The property, the node, or the list of nodes.
    pub(crate) fn read(self, cx: &'q Context, owner: AnyNode<'q>) -> Outcome<Val<'q>> {
        let kind = self.at.get().kind();
        if kind == Kind::Property {
            return self.value(cx);
        }
        let (mut only, mut all) = (Val::Null, Vec::new());
        self.nodes(cx, owner.id(), None, &mut |node, _, _| {
            match kind {
                _ if !cx.admits(owner, node)? => {}
                Kind::Nodes => all.push(Val::Node(node)),
                _ => only = Val::Node(node),
            }
            Ok(())
        })?;
        Ok(if kind == Kind::Nodes { Val::List(all.into()) } else { only })
    }

    #[inline]
    fn nodes(
        self,
        cx: &'q Context,
        owner: NodeId,
        positions: Option<&mut Positions<'q>>,
        visit: VisitNode<'_, 'q>,
    ) -> Flow {
        let next = RelationshipId { owner, field: self.info.hash, ordinal: 0 };
        let site = Site { cx, field: self.info };
        self.at.get().nodes(self.at.beside(&()), site, &mut EraseNodes { cx, next, positions, visit })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Property,
    Node,
    Nodes,
}

trait ErasedData {
    fn kind(&self) -> Kind;
    fn revealed<'q>(&'q self, way: Ref<'q, ()>) -> Option<Val<'q>>;
    #[cfg(feature = "store")]
    fn form(&self) -> &'static crate::schema::Form;
    fn value<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>) -> Outcome<Val<'q>>;
    fn nodes<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, visitor: &mut EraseNodes<'_, '_, 'q>) -> Flow;
}

impl<F: Walk<Sight>, Sight> ErasedData for Erased<F, Sight> {
    #[cfg(feature = "store")]
    fn form(&self) -> &'static crate::schema::Form {
        F::FORM
    }

    fn kind(&self) -> Kind {
        const {
            match (F::FORM.holds_nodes(), F::MANY) {
                (false, _) => Kind::Property,
                (true, false) => Kind::Node,
                (true, true) => Kind::Nodes,
            }
        }
    }

    fn revealed<'q>(&'q self, way: Ref<'q, ()>) -> Option<Val<'q>> {
        F::revealed(way.beside(self.get()))
    }

    fn value<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>) -> Outcome<Val<'q>> {
        if const { F::FORM.holds_nodes() } { Ok(Val::Null) } else { F::value(way.beside(self.get()), site) }
    }

    fn nodes<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, visitor: &mut EraseNodes<'_, '_, 'q>) -> Flow {
        if const { F::FORM.holds_nodes() } { F::nodes(way.beside(self.get()), site, visitor) } else { Ok(()) }
    }
}

/// A stack of positions that allocates only for containers within containers.
#[derive(Default)]
enum Positions<'q> {
    #[default]
    None,
    One([Position<'q>; 1]),
    Several(Vec<Position<'q>>),
}

struct EraseNodes<'p, 'v, 'q> {
    cx: &'q Context,
    next: RelationshipId,
    positions: Option<&'p mut Positions<'q>>,
    visit: VisitNode<'v, 'q>,
}

stepwise!([] EraseNodes<'_, '_, 'q>, node);

impl<'q> NodeVisitor<'q> for EraseNodes<'_, '_, 'q> {
    const WANTS_POSITIONS: bool = true;

    #[inline]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        let relationship = self.next.advance();
        let positions = match self.positions.as_deref() {
            None | Some(Positions::None) => &[][..],
            Some(Positions::One(one)) => one,
            Some(Positions::Several(several)) => several,
        };
        (self.visit)(AnyNode::from_erased(relationship.identify(self.cx, node.at())), relationship.ordinal, positions)
    }

    fn enter(&mut self, position: Position<'q>) {
        match self.positions.as_deref_mut() {
            None => {}
            Some(stack @ Positions::None) => *stack = Positions::One([position]),
            Some(Positions::Several(several)) => several.push(position),
            Some(stack) => {
                if let Positions::One([outer]) = *stack {
                    *stack = Positions::Several([outer, position].into());
                }
            }
        }
    }

    fn leave(&mut self) {
        match self.positions.as_deref_mut() {
            None => {}
            Some(Positions::Several(several)) => drop(several.pop()),
            Some(stack) => *stack = Positions::None,
        }
    }
}
