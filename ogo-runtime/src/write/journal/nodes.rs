//! Creating, deleting and returning nodes.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Assigned, Journal, NOT_WRITABLE};
use crate::context::{Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, Handle, Label, Node, NodeId};
use crate::memory::Ref;
use crate::schema::{Fields, No};
use crate::term::Term;
use crate::value::Val;
use crate::write::object::blank;
use crate::write::{Creates, Object, Slot};

/// Stands in a row for a created node, which is moved out as an `Out` once it is built.
pub struct Ticket<Out>(pub(in crate::write) Option<NodeId>, PhantomData<Out>);

impl<'q> Journal<'q> {
    /// `CREATE (:Label {…})`
    pub fn create_node<T: Object + Creates<Within> + Fields<Sight>, Proof, Sight: 'static, Within>(
        &self,
        _: Label<T, Proof, Sight, Within>,
        properties: Assigned<'_, 'q>,
    ) -> Outcome<Term<Node<'q, T, Proof, Sight, Within>, No>> {
        self.log.borrow_mut().schema.enter::<T>();
        let (node, lacking) = blank::<T>(T::VARIANT).ok_or_else(|| self.no_blank(T::SHAPE.get().name))?;
        let at = Ref::transient(self.nursery.node(node));
        // A node of no size has no address of its own. Its box is never asked for one either.
        let node = Node::new(at.renumber(usize::MAX / 2 / align_of::<T>() - self.log.borrow().created.len()));
        self.enrol(node.erase(), &lacking);
        self.assign(node.erase(), properties)?;
        Ok(Term::sure(node))
    }

    pub(super) fn enrol(&self, node: AnyNode<'q>, lacking: &[usize]) {
        let mut log = self.log.borrow_mut();
        log.created.push(node);
        log.is_created.insert(node.id());
        log.lacking.extend(lacking.iter().map(|&position| (node.id(), position)));
    }

    #[cold]
    pub(super) fn no_blank(&self, name: &str) -> crate::context::Halt {
        let problem = "it has a field with no `Default` that a query cannot give";
        self.cx.fail(ErrorKind::NotWritable, format_args!("a `{name}` cannot be created: {problem}"))
    }

    /// `DELETE target`
    pub fn delete(&self, target: &Val<'q>, detach: bool) -> Flow {
        match target {
            Val::Null => Ok(()),
            Val::Node(node) => self.delete_node(*node, detach),
            Val::Relationship(link) => self.unlink(**link),
            Val::Path(path) => {
                path.relationships.iter().try_for_each(|link| self.unlink(*link))?;
                path.nodes().try_for_each(|node| self.delete_node(node, detach))
            }
            other => Err(other.mismatch(self.cx, "`DELETE`", "a node, a relationship or a path")),
        }
    }

    fn delete_node(&self, node: AnyNode<'q>, detach: bool) -> Flow {
        if self.fields(node).is_none() {
            return Err(self
                .cx
                .fail(ErrorKind::NotWritable, format_args!("{} cannot be deleted: {NOT_WRITABLE}", self.show(node))));
        }
        if detach {
            self.links_of(node)?.into_iter().try_for_each(|link| self.unlink(link))?;
        }
        self.log.borrow_mut().deleted.insert(node.id(), node);
        Ok(())
    }

    /// The nodes that have been created and not deleted.
    pub(super) fn created(&self) -> Vec<AnyNode<'q>> {
        let log = self.log.borrow();
        let is_node = |node: &AnyNode<'q>| node.shape().target.is_none() && !log.deleted.contains_key(&node.id());
        log.created.iter().copied().filter(is_node).collect()
    }

    /// `RETURN node`, where the result is to own it.
    pub fn claim<T: Object + Fields<Sight>, Proof, Sight: 'static, Within, Null>(
        &self,
        node: Term<Node<'q, T, Proof, Sight, Within>, Null>,
    ) -> Outcome<Ticket<T>> {
        self.claim_pointer(node)
    }

    /// `RETURN node`, where other nodes point at it too.
    pub fn claim_pointer<Out: Slot, N: Handle<'q>, Null>(&self, node: Term<N, Null>) -> Outcome<Ticket<Out>> {
        let Some(node) = node.0.map(Handle::erase) else { return Ok(Ticket(None, PhantomData)) };
        self.expect_alive(node)?;
        let target = Out::register(&mut self.log.borrow_mut().schema).filter(|_| Out::IS_ITEM);
        let Some(target) = target.filter(|target| target.node == node.id().node_type) else {
            let (node, out) = (self.show(node), core::any::type_name::<Out>());
            return Err(self.cx.fail(ErrorKind::InvalidType, format_args!("{node} cannot be returned as a `{out}`")));
        };
        self.log.borrow_mut().claims.push((node.id(), target));
        Ok(Ticket(Some(node.id()), PhantomData))
    }
}
