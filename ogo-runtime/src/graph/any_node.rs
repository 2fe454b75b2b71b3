//! Nodes whose types are known only when the query runs.

use core::any::TypeId;

use super::any_data::Positions;
use super::{
    AnyData, AnyRelationship, Details, ErasedNode, Following, Handle, Node, NodeId, Receiver, RelationshipDetails,
};
use crate::containers::AsNode;
use crate::context::{Context, Flow, Outcome};
#[cfg(feature = "store")]
use crate::dynamic::store::Record;
use crate::memory::{Erased, Ref};
use crate::schema::{Fields, Position, Shape};
use crate::value::{Small, Val};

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

    /// The node behind a trait object.
    #[inline(always)]
    pub(crate) fn behind<P: AsNode + ?Sized>(pointer: Ref<'q, P>) -> Self {
        Self::from_erased(pointer.beside(pointer.get().__node()))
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

    /// A copy for a call on a slow path. Passing the node itself would keep it in memory on the fast path too.
    #[inline(always)]
    pub(crate) fn copied(self) -> Self {
        match self.0 {
            Place::Object(object) => Self::from_erased(object.beside(object.get())),
            #[cfg(feature = "store")]
            Place::Stored(record) => Self::stored(record),
        }
    }

    /// Its definition.
    #[inline]
    pub fn shape(self) -> &'static Shape {
        self.at().get().shape()
    }

    /// The name of an object's type, then that of its variant.
    pub fn labels(self) -> impl Iterator<Item = &'static str> {
        let name = self.shape().name;
        core::iter::once(name).chain(self.at().get().variant().filter(|&variant| variant != name))
    }

    /// Visits the fields whose names have these hashes, or all if there are none.
    #[inline]
    pub fn fields(self, cx: &'q Context, names: &[u64], mut visit: impl FnMut(AnyData<'q>) -> Flow) -> Flow {
        self.at().get().fields(self.at().beside(&()), cx, names, &mut visit)
    }

    /// `n.name`: a property, the node in a field, or a list of the nodes in a field that can hold several.
    #[inline(always)]
    pub fn property(self, cx: &'q Context, name: u64) -> Outcome<Val<'q>> {
        self.small_field(cx, name).or_else(|| self.copied().any_property(cx, name))
    }

    /// A field of an object, if one call can read it.
    #[inline(always)]
    pub fn small_field(self, cx: &'q Context, name: u64) -> Small {
        self.small_field_or_text(cx, name, &mut None)
    }

    /// As [`Self::small_field`]. If that has no answer, it may put text that needs no guard in `text`.
    #[inline(always)]
    pub fn small_field_or_text(self, cx: &'q Context, name: u64, text: &mut Option<&'q str>) -> Small {
        match self.0 {
            Place::Object(object) => object.get().small(object.beside(&()), cx, name, text),
            #[cfg(feature = "store")]
            Place::Stored(_) => Small::Other,
        }
    }

    /// [`Self::property`], with no attempt at [`Self::small_field`].
    #[inline(never)]
    pub(crate) fn any_property(self, cx: &'q Context, name: u64) -> Outcome<Val<'q>> {
        let mut value = Val::Null;
        self.property_into(cx, name, &mut value).map(|()| value)
    }

    /// As [`Self::property`], in place of a null. It is slower for a number, and faster for text.
    #[inline(always)]
    pub fn property_into(self, cx: &'q Context, name: u64, place: &mut Val<'q>) -> Flow {
        #[cfg(feature = "store")]
        if let Some(record) = self.record() {
            return record.property(cx, name).map(|value| *place = value);
        }
        self.fields(cx, &[name], |field| field.read_into(cx, self, place))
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
        let mut admitted = |node| if cx.admits(self, node)? { visit(node) } else { Ok(()) };
        self.ends(&Following::new(cx, names), &mut admitted)
    }

    /// Visits the nodes in some fields of an object, whether or not they are in the store.
    #[inline(always)]
    pub fn ends(self, fields: &Following<'_, 'q>, to: &mut dyn Receiver<'q>) -> Flow {
        match self.0 {
            Place::Object(object) => object.get().ends(object.beside(&()), fields, to),
            #[cfg(feature = "store")]
            Place::Stored(_) => Ok(()),
        }
    }

    /// Visits the nodes in the fields that a route enters, whether or not they are in the store.
    #[cfg(feature = "store")]
    pub(crate) fn along(
        self,
        cx: &'q Context,
        route: &crate::schema::Route,
        visit: &mut dyn FnMut(Self) -> Flow,
    ) -> Flow {
        self.fields(cx, &[], |field| match route.enters(field.form()) {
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
    type Siblings = super::Alone<Self>;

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
