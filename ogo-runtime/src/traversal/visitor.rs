//! What `traverse!` calls on its way.

use core::marker::PhantomData;

use super::Guide;
use crate::context::{Context, Flow, Halt, Outcome};
use crate::graph::{Graph, Handle, Label, Labelled, Lends, RootTypes};
use crate::memory::Exit;
use crate::schema::{NodeType, Whole};

/// Something that `traverse!` calls on its way. For each of its [`Nodes`](Self::Nodes) it implements [`Visit`], or to
/// change them, [`VisitMut`](super::VisitMut).
pub trait Visitor {
    /// The types that it is called for: a tuple of up to 12, such as `(Function, Name)` or `(Name,)`.
    type Nodes;
    /// What it can [stop](Next::Stop) with.
    type Output;
}

/// The calls of a [`Visitor`] for nodes of type `T`.
#[diagnostic::on_unimplemented(
    message = "the visitor `{Self}` names `{T}` among its `Nodes`, but does not implement `Visit<{T}>`",
    note = "to change nodes with `VisitMut`, write the root with `&mut`, as in `&mut self`"
)]
pub trait Visit<T>: Visitor {
    /// Called before anything below `node`.
    #[inline(always)]
    fn before(&mut self, node: &T) -> Next<Self::Output> {
        let _ = node;
        Next::Continue
    }

    /// Called after all that is below `node`, even if that was skipped.
    #[inline(always)]
    fn after(&mut self, node: &T) -> Next<Self::Output> {
        let _ = node;
        Next::Continue
    }
}

/// What a traversal does after a call of its visitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub enum Next<Output = ()> {
    /// It goes on.
    Continue,
    /// It leaves out what is below the node. After the node, this is the same as `Continue`.
    Skip,
    /// It ends, with this value.
    Stop(Output),
}

/// The node types of a visitor `V`, whose lifetimes `Proof` vouches for as it would for labels.
pub trait Calls<'q, V: Visitor, Proof> {
    /// Makes the call for `node`, if there is one.
    fn call<const AFTER: bool>(cx: &Context, visitor: &mut V, node: impl Handle<'q>) -> Outcome<Next<V::Output>>;
}

macro_rules! calls {
    ($($node:ident)+) => {
        impl<'q, V: Visitor $(+ Visit<$node>)+, Proof: $(Lends<$node> +)+, $($node: NodeType + 'q),+> Calls<'q, V, Proof>
            for ($($node,)+)
        {
            #[inline(always)]
            fn call<const AFTER: bool>(cx: &Context, visitor: &mut V, node: impl Handle<'q>) -> Outcome<Next<V::Output>> {
                $(if let Some(node) = Label::<$node, Proof, (), Whole>::PROVED.narrow(node) {
                    let node = node.lend(cx)?.get();
                    return Ok(if AFTER { visitor.after(node) } else { visitor.before(node) });
                })+
                Ok(Next::Continue)
            }
        }
    };
}

for_tuples!(calls: A B C D E F G H I J K L);

/// Leads a traversal by a [`Visitor`].
pub struct Visiting<'q, V: Visitor, Proof> {
    cx: &'q Context,
    output: Option<V::Output>,
    proof: PhantomData<Proof>,
}

/// Prepares `visitor` for a traversal of `graph`.
#[inline(always)]
pub fn visiting<'q, 'g, V: Visitor, R: RootTypes>(
    exit: Exit<'q, 'g>,
    _graph: Graph<'q, R>,
    _visitor: &V,
) -> Visiting<'q, V, Labelled<'g, R::Types>> {
    Visiting { cx: exit.cx, output: None, proof: PhantomData }
}

impl<V: Visitor, Proof> Visiting<'_, V, Proof> {
    /// What the visitor stopped with, given how the traversal ended.
    #[inline(always)]
    pub fn finish(self, flow: Flow) -> Outcome<Option<V::Output>> {
        if self.output.is_some() { Ok(self.output) } else { flow.map(|()| None) }
    }

    #[inline(always)]
    fn goes_below(&mut self, next: Next<V::Output>) -> Outcome<bool> {
        let Next::Stop(output) = next else { return Ok(matches!(next, Next::Continue)) };
        self.output = Some(output);
        Err(Halt)
    }
}

impl<'q, V: Visitor<Nodes: Calls<'q, V, Proof>>, Proof> Guide<'q, V> for Visiting<'q, V, Proof> {
    #[inline(always)]
    fn before(&mut self, visitor: &mut V, node: impl Handle<'q>) -> Outcome<bool> {
        let next = V::Nodes::call::<false>(self.cx, visitor, node)?;
        self.goes_below(next)
    }

    #[inline(always)]
    fn after(&mut self, visitor: &mut V, node: impl Handle<'q>) -> Flow {
        let next = V::Nodes::call::<true>(self.cx, visitor, node)?;
        self.goes_below(next).map(drop)
    }
}
