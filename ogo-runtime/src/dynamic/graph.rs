//! The graph of one run of a `dyn` query, and its labels.

use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};

#[cfg(feature = "store")]
use super::store::{Places, Session, Symbol};
use crate::context::{Context, Flow, Outcome};
use crate::graph::{AnyNode, Graph, Handle, Link, Locator, NamedScan, Receiver, ReverseIndex, Roots};
#[cfg(feature = "store")]
use crate::schema::Wanted;
use crate::schema::name_hash;
use crate::term::{Operand, Term};
use crate::value::Val;

/// The position of a label, type or key among the names that a [`DynamicGraph`] was made with.
pub type NameId = usize;

/// A name, in each form that it is looked for in.
pub(super) struct Name<'q> {
    pub text: &'q str,
    pub hash: u64,
    label: NamedScan<'q>,
    /// `None` if the store has never seen it.
    #[cfg(feature = "store")]
    pub symbol: Option<Symbol>,
}

pub(super) type Visit<'v, 'q> = &'v mut dyn FnMut(AnyNode<'q>) -> Flow;

/// A [`Graph`] without the types of its roots.
trait ObjectGraph<'q> {
    fn scan(&self, label: Option<&NamedScan<'q>>, passed: &Cell<u64>, visit: &mut dyn Receiver<'q>) -> Flow;
    fn place(&self, locator: &mut Locator<'q>, node: AnyNode<'q>) -> Outcome<AnyNode<'q>>;
}

impl<'q, R: Roots<'q>> ObjectGraph<'q> for Graph<'q, R> {
    fn scan(&self, label: Option<&NamedScan<'q>>, passed: &Cell<u64>, visit: &mut dyn Receiver<'q>) -> Flow {
        self.scan_named(label, passed, visit)
    }

    fn place(&self, locator: &mut Locator<'q>, node: AnyNode<'q>) -> Outcome<AnyNode<'q>> {
        locator.place_any(*self, node)
    }
}

/// The nodes of a store, if there is one, and the objects that the root and the node arguments lead to.
pub struct DynamicGraph<'q> {
    pub(super) cx: &'q Context,
    pub(super) names: Vec<Name<'q>>,
    #[cfg(feature = "store")]
    pub(super) store: Option<&'q Session<'q>>,
    #[cfg(feature = "store")]
    pub(super) places: Places<'q>,
    objects: Option<&'q dyn ObjectGraph<'q>>,
    incoming: OnceCell<ReverseIndex<'q>>,
    passed: Cell<u64>,
}

impl<'q> DynamicGraph<'q> {
    /// `names` are all that the query mentions.
    #[inline]
    pub fn new<R: Roots<'q>>(objects: &'q Graph<'q, R>, names: &[&'q str]) -> Self {
        Self::erased(objects.cx, if const { R::FORM.holds_nodes() } { Some(objects) } else { None }, names)
    }

    fn erased(cx: &'q Context, objects: Option<&'q dyn ObjectGraph<'q>>, names: &[&'q str]) -> Self {
        let name = |&text| Name {
            text,
            hash: name_hash(text),
            label: NamedScan::new(text, name_hash(text)),
            #[cfg(feature = "store")]
            symbol: None,
        };
        Self {
            cx,
            names: names.iter().map(name).collect(),
            #[cfg(feature = "store")]
            store: None,
            #[cfg(feature = "store")]
            places: Places::default(),
            objects,
            incoming: OnceCell::new(),
            passed: Cell::new(0),
        }
    }

    /// Adds the nodes of a store, and resolves the names in it.
    #[cfg(feature = "store")]
    pub fn with_store(mut self, store: Option<&'q Session<'q>>) -> Self {
        for name in &mut self.names {
            name.symbol = store.and_then(|store| store.resolve(name.text));
        }
        store.inspect(|store| store.enter(self.cx));
        Self { store, ..self }
    }

    /// `MATCH (n:Label)`, or `MATCH (n)`.
    #[inline]
    pub fn scan(&self, label: Option<NameId>, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        #[cfg(feature = "store")]
        if let (Some(store), Some(label)) = (self.store, self.stored_label(label)) {
            store.scan(label, &mut visit)?;
        }
        self.scan_objects(label, &mut visit)
    }

    /// What a store knows a label or the lack of one as, unless no node of it can match.
    #[cfg(feature = "store")]
    #[inline]
    pub(super) fn stored_label(&self, label: Option<NameId>) -> Option<Option<Symbol>> {
        label.map_or(Some(None), |label| self.names[label].symbol.map(Some))
    }

    /// An object from an earlier result, with the way to it by which its arena keys resolve.
    pub fn place(&self, locator: &mut Locator<'q>, node: AnyNode<'q>) -> Outcome<AnyNode<'q>> {
        self.objects.map_or(Ok(node), |objects| objects.place(locator, node))
    }

    /// How many objects its scans have met and not visited since the last call.
    #[inline]
    pub fn passed_over(&self) -> u64 {
        self.passed.take()
    }

    /// As [`Self::scan`], without the schema-less nodes.
    pub fn scan_objects(&self, label: Option<NameId>, visit: &mut dyn Receiver<'q>) -> Flow {
        #[cfg(feature = "store")]
        if let Some(store) = self.store {
            let wanted = label.map_or(Wanted::Fields(&[]), |label| Wanted::Called(self.names[label].hash));
            let mut test = |node| match label.is_none_or(|label| self.has_label(node, label)) {
                true => visit.take(node),
                false => {
                    self.passed.set(self.passed.get() + 1);
                    Ok(())
                }
            };
            store.members(self.cx, wanted).map_or(Ok(()), |members| members.each(&mut test))?;
        }
        let label = label.map(|label| &self.names[label].label);
        self.objects.map_or(Ok(()), |objects| objects.scan(label, &self.passed, visit))
    }

    /// Whether any of its nodes may be live objects.
    pub(super) fn has_objects(&self) -> bool {
        #[cfg(feature = "store")]
        if self.cx.boundary.get().is_some() {
            return true;
        }
        self.objects.is_some()
    }

    /// The relationships between objects by their ends, which are gathered when they are first needed.
    pub(super) fn incoming(&self) -> Outcome<&ReverseIndex<'q>> {
        if let Some(index) = self.incoming.get() {
            return Ok(index);
        }
        let mut index = ReverseIndex::default();
        self.scan_objects(None, &mut |node| index.add(self.cx, node, &[]))?;
        Ok(self.incoming.get_or_init(|| index))
    }

    /// Whether a node has a label. Those of an object are the names of its type and its variant.
    #[inline]
    pub fn has_label(&self, node: impl Handle<'q>, label: NameId) -> bool {
        let (node, label) = (node.erase(), &self.names[label]);
        #[cfg(feature = "store")]
        if let Some(record) = node.record() {
            return record.has_name(label.text, label.symbol);
        }
        label.label.matches(node)
    }

    /// `x:Label` as an expression. Of a relationship, it tests the type.
    #[inline]
    pub fn test_label<T: Operand<'q>, N>(&self, operand: Term<T, N>, label: NameId) -> Outcome<Term<bool, N>> {
        let Some(operand) = operand.0 else { return Ok(Term::new(None)) };
        self.is_labelled(&operand.into_val(self.cx)?, label).map(|holds| Term::new(Some(holds)))
    }

    fn is_labelled(&self, value: &Val<'q>, label: NameId) -> Outcome<bool> {
        match value {
            Val::Node(node) => Ok(self.has_label(*node, label)),
            Val::Relationship(link) => Ok(*link.erase().type_name() == *self.names[label].text),
            other => Err(other.mismatch(self.cx, "a test of a label", "a node or a relationship")),
        }
    }
}

/// Visits rows or nodes that have been gathered.
#[inline]
pub fn each<Row>(rows: Vec<Row>, visit: impl FnMut(Row) -> Flow) -> Flow {
    rows.into_iter().try_for_each(visit)
}
