//! Labels: finding and testing for the nodes of one type.

use core::marker::PhantomData;

use super::scan::{Aim, Goal, Plan};
use super::{AnyNode, Graph, Handle, Lends, Node, RootTypes, Roots};
use crate::context::Flow;
use crate::memory::Ref;
use crate::schema::{Fields, Is, No, NodeType, Wanted, Yes};

/// The label whose nodes are `Node<T, Proof, Sight, Within>`.
pub struct Label<T, Proof, Sight, Within>(PhantomData<fn() -> Node<'static, (), (T, Proof), Sight, Within>>);

impl<T, Proof, Sight, Within> Clone for Label<T, Proof, Sight, Within> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, Proof, Sight, Within> Copy for Label<T, Proof, Sight, Within> {}

impl<T, Proof, Sight, Within> Label<T, Proof, Sight, Within> {
    /// `Proof` must hold of every node in the graph whose type differs from `T` in lifetimes at most.
    pub(crate) const PROVED: Self = Self(PhantomData);
}

impl<T: Is<Within>, Proof, Sight, Within> Label<T, Proof, Sight, Within> {
    /// The node with this label's type, if it has the label.
    #[inline(always)]
    pub fn narrow<'q>(self, node: impl Handle<'q>) -> Option<Node<'q, T, Proof, Sight, Within>> {
        node.relabelled::<T>().filter(|node| node.at().get().is()).map(|node| Node::new(node.at()))
    }
}

/// Implemented by whether a label sees further than the roots do. One that does would read its nodes through
/// implementations that their true types may lack, so its lifetimes must be proved whatever the query does with it.
pub trait Outsees<T, Proof> {}

impl<T, Proof> Outsees<T, Proof> for No {}

impl<T, Proof: Lends<T>> Outsees<T, Proof> for Yes {}

pub(super) struct OfType<T>(PhantomData<T>);

impl<T: NodeType> Aim for OfType<T> {
    const WANTED: Wanted = Wanted::Shape(T::SHAPE.get());
}

struct Labelling<T, Proof, Sight, Within, F>(Label<T, Proof, Sight, Within>, F);

impl<'q, T: NodeType + Is<Within> + 'q, Proof, Sight, Within, F> Goal<'q> for Labelling<T, Proof, Sight, Within, F>
where
    F: FnMut(Node<'q, T, Proof, Sight, Within>) -> Flow,
{
    type Aim = OfType<T>;

    #[inline(always)]
    fn found<Own: 'static, U: Fields<Own>>(&mut self, node: Ref<'q, U>) -> Flow {
        if let Some(node) = self.0.narrow(Node::<U, (), Own>::new(node)) { self.1(node) } else { Ok(()) }
    }

    #[inline(always)]
    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow {
        if let Some(node) = self.0.narrow(node) { self.1(node) } else { Ok(()) }
    }

    #[cfg(feature = "store")]
    #[inline(always)]
    fn take_blocks(&mut self, members: &mut crate::dynamic::store::Members<'_, 'q>) -> Flow {
        members.take_direct::<T>(|node| if node.get().is() { self.1(Node::new(node)) } else { Ok(()) })
    }
}

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// `MATCH (n:Label)`
    #[inline(always)]
    pub fn scan<T: NodeType + Is<Within> + 'q, Proof, Sight, Within>(
        self,
        label: Label<T, Proof, Sight, Within>,
        visit: impl FnMut(Node<'q, T, Proof, Sight, Within>) -> Flow,
    ) -> Flow {
        self.scan_for(Labelling(label, visit))
    }
}

/// Whether every way from the roots `R` to a node of `T`'s shape hands its generic arguments on unchanged.
pub(crate) const fn inherits_parameters<R: RootTypes, T: NodeType>() -> bool {
    Plan::<R, OfType<T>>::ROUTE.passes_parameters(R::FORM)
}
