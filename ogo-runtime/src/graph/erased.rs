//! The accessors that are compiled for each type whose nodes are read without it. Keep them few and small.

use alloc::string::String;
use core::any::TypeId;
use core::mem::needs_drop;

use super::any_data::EraseNodes;
use super::{AnyData, AnyNode, NodeId, RelationshipId};
use crate::context::{Context, Flow, Halt, Site};
use crate::memory::{Erased, Ref};
use crate::schema::{
    FieldInfo, FieldVisitor, Fields, Full, NodeVisitor, Shape, Step, StepInto, Stepwise, Walk, is_among,
};
use crate::value::{Small, Text, Val};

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
    /// See [`AnyNode::small_field_or_text`].
    fn small<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, name: u64, text: &mut Option<&'q str>) -> Small;
    /// See [`AnyNode::ends`].
    fn ends<'q>(&'q self, way: Ref<'q, ()>, fields: &Following<'_, 'q>, to: &mut dyn Receiver<'q>) -> Flow;
}

type VisitField<'v, 'q> = &'v mut dyn FnMut(AnyData<'q>) -> Flow;

/// Takes objects. Unlike a `dyn FnMut(AnyNode)`, it is passed them in registers.
pub trait Receiver<'q> {
    /// An object, and the way to it.
    fn receive(&mut self, object: &'q (dyn ErasedNode + 'q), way: Ref<'q, ()>) -> Flow;
}

impl<'q, F: FnMut(AnyNode<'q>) -> Flow> Receiver<'q> for F {
    #[inline(always)]
    fn receive(&mut self, object: &'q (dyn ErasedNode + 'q), way: Ref<'q, ()>) -> Flow {
        self(AnyNode::from_erased(way.beside(object)))
    }
}

impl<'q> dyn Receiver<'q> + '_ {
    /// `node` is an object.
    #[inline(always)]
    pub(crate) fn take(&mut self, node: AnyNode<'q>) -> Flow {
        self.receive(node.at().get(), node.at().beside(&()))
    }
}

/// The fields that a hop follows.
#[derive(Clone, Copy)]
pub struct Following<'n, 'q> {
    cx: &'q Context,
    /// Nearly every hop has one name or two, which are tested without a loop.
    pair: [u64; 2],
    others: Option<&'n [u64]>,
}

impl<'n, 'q> Following<'n, 'q> {
    /// The fields whose names have these hashes, or all if there are none.
    #[inline(always)]
    pub fn new(cx: &'q Context, names: &'n [u64]) -> Self {
        match *names {
            [only] => Self { cx, pair: [only; 2], others: None },
            [first, second] => Self { cx, pair: [first, second], others: None },
            _ => Self { cx, pair: [0; 2], others: Some(names) },
        }
    }

    #[inline(always)]
    fn includes(&self, name: u64) -> bool {
        #[inline(never)]
        fn out_of_line(name: u64, names: &[u64]) -> bool {
            is_among(name, names)
        }
        self.pair[0] == name
            || self.pair[1] == name
            || self.others.is_some_and(|names| names.is_empty() || out_of_line(name, names))
    }
}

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

    #[inline]
    fn entered<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context) -> Ref<'q, ()> {
        let way = way.beside(self.get()).entered(cx).beside(&());
        // It may see nodes in its type arguments which the proof of a label could not.
        let sees_arguments = const { T::SHAPE.get().is_generic } && typeid::of::<Sight>() == typeid::of::<Full>();
        if sees_arguments && cx.inherits_blindly.get() { way.estranged() } else { way }
    }

    fn fields<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, names: &[u64], visit: VisitField<'_, 'q>) -> Flow {
        T::call_roll::<EraseNodes<'_, '_, 'q>>();
        self.get().fields(&mut EraseFields { way: self.entered(way, cx), names, visit })
    }

    fn small<'q>(&'q self, way: Ref<'q, ()>, cx: &'q Context, name: u64, text: &mut Option<&'q str>) -> Small {
        let mut reader = ReadSmall { way, cx, name, found: Small::Null, text };
        _ = self.get().fields(&mut reader);
        reader.found
    }

    fn ends<'q>(&'q self, way: Ref<'q, ()>, fields: &Following<'_, 'q>, to: &mut dyn Receiver<'q>) -> Flow {
        if const { !may_hold_nodes(T::SHAPE.get()) } {
            return Ok(());
        }
        T::call_roll::<VisitEnds<'_, 'q>>();
        let next = RelationshipId { owner: NodeId::of(way.beside(self.get())), field: 0, ordinal: 0 };
        self.get().fields(&mut VisitEnds { way: self.entered(way, fields.cx), fields, next, to })
    }
}

/// Whether a node of this shape can have a relationship.
pub(super) const fn may_hold_nodes(shape: &Shape) -> bool {
    let mut fields = shape.fields;
    while let [field, rest @ ..] = fields {
        if field.form.holds_nodes() {
            return true;
        }
        fields = rest;
    }
    shape.is_generic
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

/// Halts at the field with its name.
struct ReadSmall<'t, 'q> {
    way: Ref<'q, ()>,
    cx: &'q Context,
    name: u64,
    found: Small,
    text: &'t mut Option<&'q str>,
}

impl<'q> ReadSmall<'_, 'q> {
    /// An error is left for the full read, which meets it again.
    #[inline(always)]
    fn read<Sight, F: Walk<Sight>>(&mut self, field: &'static FieldInfo, value: &'q F) -> Flow {
        self.found = Small::Other;
        // Reading any other type would be work that the full read must repeat.
        if const { !F::FORM.holds_nodes() && !F::MANY && !needs_drop::<F>() && size_of::<F>() <= 16 } {
            match F::value(self.way.beside(value), Site { cx: self.cx, field })? {
                Val::Text(Text::Borrowed(text)) => *self.text = Some(text.get()),
                value => self.found = Small::taken_from(value),
            }
        } else if const { !F::FORM.holds_nodes() && size_of::<F>() == size_of::<String>() } {
            self.read_string(self.way.beside(value));
        }
        Err(Halt)
    }

    #[inline(always)]
    fn read_string<F>(&mut self, value: Ref<'q, F>) {
        let optional = value.relabel::<Option<String>>().map(|text| text.get().as_ref());
        match value.relabel::<String>().map(|text| Some(text.get())).or(optional) {
            Some(Some(text)) => *self.text = Some(text),
            Some(None) => self.found = Small::Null,
            None => {}
        }
    }
}

impl<'q> FieldVisitor<'q> for ReadSmall<'_, 'q> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if NAME == self.name { self.read::<Sight, F>(info, value) } else { Ok(()) }
    }
}

struct VisitEnds<'v, 'q> {
    way: Ref<'q, ()>,
    fields: &'v Following<'v, 'q>,
    next: RelationshipId,
    to: &'v mut dyn Receiver<'q>,
}

impl<'q> Stepwise<'q> for VisitEnds<'_, 'q> {
    type Into<Sight: 'static, T: Fields<Sight> + 'q> = StepInto<Self, Sight, T>;
}

impl<Sight: 'static, T: Fields<Sight>> Step for StepInto<VisitEnds<'_, '_>, Sight, T> {
    const ADDRESS: *const () = Erased::<T, Sight>::ends as *const ();
}

impl<'q> FieldVisitor<'q> for VisitEnds<'_, 'q> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { F::FORM.holds_nodes() } && self.fields.includes(NAME) {
            (self.next.field, self.next.ordinal) = (NAME, 0);
            F::nodes(self.way.beside(value), Site { cx: self.fields.cx, field: info }, self)
        } else {
            Ok(())
        }
    }
}

impl<'q> NodeVisitor<'q> for VisitEnds<'_, 'q> {
    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    #[inline(always)]
    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        self.to.take(AnyNode::from_erased(self.next.advance().identify(self.fields.cx, node.at())))
    }
}
