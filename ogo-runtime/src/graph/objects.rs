//! Nodes that are passed as arguments.

use alloc::vec::Vec;
use core::marker::PhantomData;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::roots::first_of;
use super::scan::{Aim, Erasing};
use super::{AnyNode, Exact, Graph, Handle, Node, NodeId, NodeSet, RelationshipId, RootTypes, Roots, Source};
use crate::context::{Context, Flow, Outcome};
use crate::error::ErrorKind;
use crate::memory::Ref;
use crate::probe::Proves;
use crate::schema::{Eyes, Fields, Holds, NodeVisitor, Walk, Wanted};

/// The nodes that an argument is or holds.
pub trait Objects<'q>: Copy {
    /// Their type.
    type Node: Handle<'q>;
    /// Whether one of them may come twice.
    const MAY_REPEAT: bool;
    /// Whether they lead to arena keys, so that it matters what encloses them.
    const HAVE_KEYS: bool;

    /// Whether their types are not all known, so that they may have keys too.
    const MAY_BE_ANY: bool = false;

    /// Whether their type has generic arguments, which the caller may have widened.
    const MAY_BE_WIDENED: bool = false;

    /// Visits them.
    fn all(self, visit: impl FnMut(Self::Node) -> Flow) -> Flow;

    /// Visits each once.
    #[inline(always)]
    fn each(self, mut visit: impl FnMut(Self::Node) -> Flow) -> Flow {
        if const { !Self::MAY_REPEAT } {
            return self.all(visit);
        }
        let mut seen = NodeSet::default();
        self.all(|node| if seen.insert(node) { visit(node) } else { Ok(()) })
    }
}

/// The nodes of an argument that holds only `U`s.
pub struct TypedObjects<S, U>(pub(crate) S, pub(crate) PhantomData<fn() -> U>);

impl<S: Copy, U> Clone for TypedObjects<S, U> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Copy, U> Copy for TypedObjects<S, U> {}

impl<'q, T: Holds<U> + Walk<Sight> + ?Sized, Sight: Eyes + 'static, U: Fields<Sight, Parameters: Proves> + 'q>
    Objects<'q> for TypedObjects<Source<'q, T, Sight>, U>
{
    type Node = Node<'q, U, Exact, Sight>;
    const MAY_REPEAT: bool = T::MANY && !T::OWNS;
    const MAY_BE_WIDENED: bool = !U::Parameters::ARE_NONE;
    const HAVE_KEYS: bool = <(Source<'q, T, Sight>, ())>::GRAPH.has_keys();

    #[inline(always)]
    fn all(self, mut visit: impl FnMut(Self::Node) -> Flow) -> Flow {
        let Source { at, site, .. } = self.0;
        let mut next = first_of(site.field);
        T::each(at, site, &mut |node, _| visit(Node::new(next.advance().identify(site.cx, node))))
    }
}

impl<'q, T: Walk<Sight> + ?Sized, Sight: Eyes> Objects<'q> for Source<'q, T, Sight> {
    type Node = AnyNode<'q>;
    const MAY_REPEAT: bool = T::MANY;
    const HAVE_KEYS: bool = <(Self, ())>::GRAPH.has_keys();
    const MAY_BE_ANY: bool = <(Self, ())>::GRAPH.is_open();

    fn all(self, visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        self.nodes(&mut Erase { cx: self.site.cx, next: first_of(self.site.field), visit })
    }
}

struct Erase<'q, F> {
    cx: &'q Context,
    next: RelationshipId,
    visit: F,
}

impl<'q, F: FnMut(AnyNode<'q>) -> Flow> NodeVisitor<'q> for Erase<'q, F> {
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        (self.visit)(AnyNode::from_erased(self.next.advance().identify(self.cx, node.at())))
    }
}

/// Tells whether a node is among the [`Objects`] of an argument.
#[derive(Default)]
pub struct Among<'q>(Option<NodeSet<AnyNode<'q>>>);

impl<'q> Among<'q> {
    /// Reads the argument on the first call only.
    #[inline]
    pub fn contains(&mut self, objects: impl Objects<'q>, node: impl Handle<'q>) -> Outcome<bool> {
        let set = match &mut self.0 {
            Some(set) => set,
            None => {
                let mut set = NodeSet::default();
                objects.all(|object| {
                    set.insert_id(object.id(), object.stride());
                    Ok(())
                })?;
                self.0.insert(set)
            }
        };
        Ok(set.contains_id(node.id(), node.stride()))
    }
}

struct ArenaOwners;

impl Aim for ArenaOwners {
    const WANTED: Wanted = Wanted::ArenaOwners;
}

/// Finds where in the root a node argument lies, so that its keys resolve in the arena that encloses it.
#[derive(Default)]
pub struct Locator<'q> {
    /// Listed when a second node is to be placed.
    owners: Option<Vec<AnyNode<'q>>>,
    has_placed: bool,
    /// The way to every node of the root, for arguments that are not directly in an arena.
    ways: Option<HashMap<NodeId, Ref<'q, ()>, FixedState>>,
}

impl<'q> Locator<'q> {
    /// `node`, one of `O`, with the way to it from `root` if it has one and needs it.
    #[inline(always)]
    pub fn place<O: Objects<'q>, R: Roots<'q>>(&mut self, root: Graph<'q, R>, _: O, node: O::Node) -> Outcome<O::Node> {
        if node.is_zero_sized() {
            let message = format_args!("a zero-sized node has no identity of its own, so it cannot be an argument");
            return Err(root.cx.fail(ErrorKind::InvalidValue, message));
        }
        if const { O::HAVE_KEYS || O::MAY_BE_ANY && R::GRAPH.has_keys() } {
            Ok(self
                .way_to(root, node)?
                .map_or(node, |way| node.by_way(if O::MAY_BE_WIDENED { way.estranged() } else { way })))
        } else {
            Ok(node)
        }
    }

    /// As [`Self::place`], for a node that came as a value.
    pub(crate) fn place_any<R: Roots<'q>>(&mut self, root: Graph<'q, R>, node: AnyNode<'q>) -> Outcome<AnyNode<'q>> {
        let way = if const { R::GRAPH.has_keys() } { self.way_to(root, node)? } else { None };
        Ok(way.map_or(node, |way| node.by_way(way)))
    }

    #[inline(always)]
    fn way_to(&mut self, root: Graph<'q, impl Roots<'q>>, node: impl Handle<'q>) -> Outcome<Option<Ref<'q, ()>>> {
        // The way to an arena has no guard for a cell inside one of its items, which the node may be in.
        let (is_plain, node) = (node.erase().at().way().is_plain(), node.id());
        if !is_plain {
            return self.way_among_all(root, node);
        }
        // A scan meets an owner before those inside it, so the last that spans the node is the nearest.
        let (lists, mut nearest) = (core::mem::replace(&mut self.has_placed, true), None);
        let mut consider = |owner: AnyNode<'q>| {
            if owner.at().get().arena_spans(node.address) {
                nearest = Some(owner.at());
            }
        };
        match &self.owners {
            Some(owners) => owners.iter().copied().for_each(consider),
            None => {
                let mut owners = lists.then(Vec::new);
                let add = |owner| {
                    consider(owner);
                    owners.iter_mut().for_each(|owners| owners.push(owner));
                    Ok(())
                };
                root.scan_for(Erasing(add, PhantomData::<ArenaOwners>))?;
                self.owners = owners;
            }
        }
        match nearest {
            Some(owner) => Ok(Some(owner.get().entered(owner.beside(&()), root.cx))),
            None => self.way_among_all(root, node),
        }
    }

    #[inline(never)]
    fn way_among_all(&mut self, root: Graph<'q, impl Roots<'q>>, node: NodeId) -> Outcome<Option<Ref<'q, ()>>> {
        if self.ways.is_none() {
            let ways = self.ways.insert(HashMap::default());
            root.scan_all(|node| {
                ways.insert(node.id(), node.at().beside(&()));
                Ok(())
            })?;
        }
        Ok(self.ways.as_ref().and_then(|ways| ways.get(&node).copied()))
    }
}
