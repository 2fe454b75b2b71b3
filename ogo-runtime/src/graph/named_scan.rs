//! The scan for a label that is a name, and not a type.

use core::cell::Cell;
use core::marker::PhantomData;

use super::scan::{Goal, WithFields};
use super::{AllNames, AnyNode, Graph, Receiver, RootTypes, Roots};
use crate::context::Flow;
use crate::memory::{Ref, ShapeRef};
use crate::schema::{Fields, Form, Route, TypeGraph, Walk, Wanted, name_hash};

/// A label, and what its scans of one graph have learnt.
pub(crate) struct NamedScan<'q> {
    text: &'q str,
    hash: u64,
    /// The [`bits`] of the types that have the label or can lead to it.
    leads: Cell<Option<u64>>,
    /// The id of the last shape that was found to have it.
    shape: Cell<Option<u64>>,
}

impl<'q> NamedScan<'q> {
    pub(crate) fn new(text: &'q str, hash: u64) -> Self {
        Self { text, hash, leads: Cell::new(None), shape: Cell::new(None) }
    }

    /// Whether it is the name of an object's type or of its variant.
    #[inline]
    pub(crate) fn matches(&self, object: AnyNode<'_>) -> bool {
        let shape = object.shape();
        if self.shape.get() == Some(shape.id) {
            return true;
        }
        if shape.name == self.text {
            self.shape.set(Some(shape.id));
            return true;
        }
        !shape.variants.is_empty() && object.at().get().variant() == Some(self.text)
    }

    fn leads(&self, graph: &'static TypeGraph) -> u64 {
        let leads = self.leads.get().unwrap_or_else(|| {
            let route = Route::new(graph, Wanted::Called(self.hash));
            let forms = (0..graph.len()).map(|at| Form::Node(ShapeRef::new(graph.shape(at)), &[]));
            forms.filter(|form| route.enters(form)).fold(0, |leads, form| leads | bits(graph, &form))
        });
        self.leads.set(Some(leads));
        leads
    }
}

/// A bit for each type that a form names. Where types share one, a scan only enters more than it must.
const fn bits(graph: &TypeGraph, form: &Form) -> u64 {
    match *form {
        Form::Shared(inner) => bits(graph, inner),
        Form::Group([first, rest @ ..]) => bits(graph, first) | bits(graph, &Form::Group(rest)),
        Form::Node(shape, arguments) => match graph.position(shape.get()) {
            Some(at) => 1 << (at % 64) | bits(graph, &Form::Group(arguments)),
            None => u64::MAX,
        },
        _ => 0,
    }
}

struct Called<'s, 'q, R> {
    label: Option<&'s NamedScan<'q>>,
    /// The label's hash, and which of its bits count.
    hash: (u64, u64),
    leads: u64,
    passed: &'s Cell<u64>,
    visit: &'s mut dyn Receiver<'q>,
    roots: PhantomData<R>,
}

impl<'q, R> Called<'_, 'q, R> {
    #[inline(always)]
    fn offer(&mut self, node: AnyNode<'q>, has_label: bool) -> Flow {
        if has_label {
            return self.visit.take(node);
        }
        self.passed.set(self.passed.get() + 1);
        Ok(())
    }
}

impl<'q, R: RootTypes> Goal<'q> for Called<'_, 'q, R> {
    type Aim = WithFields<AllNames>;

    #[inline(always)]
    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        let has_label = const { name_hash(T::SHAPE.get().name) } & self.hash.1 == self.hash.0
            || node.get().variant().is_some_and(|variant| self.label.is_some_and(|label| label.text == variant));
        self.offer(AnyNode::new::<Sight, T>(node), has_label)
    }

    #[inline(always)]
    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow {
        self.offer(node, self.label.is_none_or(|label| label.matches(node)))
    }

    #[inline(always)]
    fn enters<Sight, F: Walk<Sight>>(&self) -> bool {
        self.leads & const { bits(R::GRAPH, F::FORM) } != 0
    }
}

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// Visits the objects with a label, or all, and counts in `passed` the others that it meets.
    pub(crate) fn scan_named(
        self,
        label: Option<&NamedScan<'q>>,
        passed: &Cell<u64>,
        visit: &mut dyn Receiver<'q>,
    ) -> Flow {
        let (hash, leads) = label.map_or(((0, 0), u64::MAX), |label| ((label.hash, u64::MAX), label.leads(R::GRAPH)));
        let goal = Called { label, hash, leads, passed, visit, roots: PhantomData::<R> };
        // Only this scan leaves out what the store has already.
        #[cfg(feature = "store")]
        if self.cx.boundary.get().is_some() {
            let mut goal = goal;
            return self.scan_erased(Wanted::Fields(&[]), &mut |node| goal.found_erased(node));
        }
        self.scan_for(goal)
    }
}
