//! Structs marked `#[ogo(relationship)]`, which a hop passes through to their targets.

use crate::context::{Context, Flow, Site};
use crate::graph::AnyNode;
use crate::memory::Ref;
use crate::schema::{
    Field, FieldInfo, FieldVisitor, Fields, Form, Holds, NodeVisitor, Position, Present, Slot, Walk, Whole,
};

/// [`Holds::each`] for a relationship whose target is the field `TARGET`, of type `F`.
#[inline(always)]
pub fn each_target<'q, const TARGET: u64, Edge: Field<TARGET, Whole, F>, F: Holds<T> + 'q, T: 'q>(
    at: Ref<'q, Edge>,
    site: Site<'q>,
    visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, F::Key, Present<Edge>>) -> Flow,
) -> Flow {
    let Some(target) = at.field::<TARGET, Whole, F>() else { return Ok(()) };
    F::each(target, Site { field: Edge::INFO, ..site }, &mut |node, slot| {
        visit(node, Slot { index: slot.index, key: slot.key, edge: Some(at) })
    })
}

/// [`Holds::positions`] for such a relationship.
#[inline(always)]
pub fn target_positions<'q, const TARGET: u64, Edge: Field<TARGET, Whole, F>, F: Holds<T> + 'q, T>(
    at: Ref<'q, Edge>,
    site: Site<'q>,
    visit: &mut impl FnMut(usize) -> bool,
) -> Flow {
    let Some(target) = at.try_map(Edge::get) else { return Ok(()) };
    F::positions(target, Site { field: Edge::INFO, ..site }, visit)
}

/// [`Walk::nodes`] for a relationship.
#[inline(always)]
pub fn walk_target<'q, Sight: 'static, Edge: Fields<Sight>>(
    at: Ref<'q, Edge>,
    site: Site<'q>,
    visitor: &mut impl NodeVisitor<'q>,
) -> Flow {
    Through { edge: at, cx: site.cx, visitor }.walk::<Sight>()
}

struct Through<'q, 'v, Edge, V> {
    edge: Ref<'q, Edge>,
    cx: &'q Context,
    visitor: &'v mut V,
}

impl<'q, Edge, V: NodeVisitor<'q>> Through<'q, '_, Edge, V> {
    #[inline(always)]
    fn walk<Sight: 'static>(mut self) -> Flow
    where
        Edge: Fields<Sight>,
    {
        if const { V::WANTS_POSITIONS } {
            self.visitor.enter(Position::Edge(AnyNode::new::<Sight, Edge>(self.edge)));
        }
        self.edge.get().fields(&mut self)?;
        if const { V::WANTS_POSITIONS } {
            self.visitor.leave();
        }
        Ok(())
    }
}

impl<'q, Edge: crate::schema::NodeType, V: NodeVisitor<'q>> FieldVisitor<'q> for Through<'q, '_, Edge, V> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        let is_target = const {
            let shape = Edge::SHAPE.get();
            let is_target = matches!(shape.target, Some(at) if shape.fields[at].hash == NAME);
            assert!(
                is_target || !Surely::Node.is(F::FORM),
                "a type argument puts nodes in a property of a relationship, where no query would find them"
            );
            is_target
        };
        match is_target {
            true => F::nodes(self.edge.beside(value), Site { cx: self.cx, field: info }, self.visitor),
            false => Ok(()),
        }
    }
}

/// What a form is known to be, whatever its parameters and unknown parts are.
#[derive(Clone, Copy)]
pub enum Surely {
    /// It holds no nodes.
    Leaf,
    /// It holds some.
    Node,
}

impl Surely {
    /// Whether `form` is.
    pub const fn is(self, form: &Form) -> bool {
        match (*form, self) {
            (Form::Shared(inner), _) => self.is(inner),
            (Form::Group([first, rest @ ..]), Self::Leaf) => self.is(first) && self.is(&Form::Group(rest)),
            (Form::Group([first, rest @ ..]), Self::Node) => self.is(first) || self.is(&Form::Group(rest)),
            (Form::Leaf | Form::Group([]), Self::Leaf) | (Form::Node(..) | Form::Keys(_), Self::Node) => true,
            _ => false,
        }
    }
}
