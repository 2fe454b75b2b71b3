//! Fields whose types are known only when the query runs.

use alloc::vec::Vec;

use super::{AnyNode, Handle, NodeId, RelationshipId};
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::{Erased, Ref};
use crate::schema::{FieldInfo, Fields, NodeVisitor, Position, Walk, stepwise};
use crate::value::Val;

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

    /// Whether it reads as a list of nodes.
    #[cfg(feature = "store")]
    pub(crate) fn holds_several(self) -> bool {
        self.at.get().kind() == Kind::Nodes
    }

    /// The property.
    pub fn value(self, cx: &'q Context) -> Outcome<Val<'q>> {
        let mut value = Val::Null;
        self.at.get().value_into(self.at.beside(&()), Site { cx, field: self.info }, &mut value)?;
        Ok(value)
    }

    /// See [`Walk::revealed`].
    pub(crate) fn revealed(self) -> Option<Val<'q>> {
        self.at.get().revealed(self.at.beside(&()))
    }

    /// As [`Self::read`], in place of a null.
    #[inline(always)]
    pub(super) fn read_into(&self, cx: &'q Context, owner: AnyNode<'q>, place: &mut Val<'q>) -> Flow {
        if !self.at.get().value_into(self.at.beside(&()), Site { cx, field: self.info }, place)? {
            *place = self.read(cx, owner)?;
        }
        Ok(())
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

    /// What it holds.
    #[cfg(feature = "store")]
    pub(super) fn form(self) -> &'static crate::schema::Form {
        self.at.get().form()
    }

    #[inline]
    pub(super) fn nodes(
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
    /// Puts the property in place of a null. Gives false if it holds nodes instead.
    fn value_into<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, place: &mut Val<'q>) -> Outcome<bool>;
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

    fn value_into<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, place: &mut Val<'q>) -> Outcome<bool> {
        if const { F::FORM.holds_nodes() } {
            return Ok(false);
        }
        F::value(way.beside(self.get()), site).map(|value| value.overwrite(place)).map(|()| true)
    }

    fn nodes<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, visitor: &mut EraseNodes<'_, '_, 'q>) -> Flow {
        if const { F::FORM.holds_nodes() } { F::nodes(way.beside(self.get()), site, visitor) } else { Ok(()) }
    }
}

/// A stack of positions that allocates only for containers within containers.
#[derive(Default)]
pub(super) enum Positions<'q> {
    #[default]
    None,
    One([Position<'q>; 1]),
    Several(Vec<Position<'q>>),
}

pub(super) struct EraseNodes<'p, 'v, 'q> {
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
