//! Scans, hops and properties after a write.

use alloc::{rc::Rc, string::String, vec::Vec};
use core::marker::PhantomData;

use super::Journal;
use super::properties::Entries;
use crate::containers::Collection;
use crate::context::{Context, Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Graph, Handle, Hop, INDEX, Label, Link, Node, Relationship, Roots};
use crate::probe::Probe;
use crate::schema::{Fields, Is, Part, Read, Truth};
use crate::term::{AnyTerm, Items, Leaf, List, Operand, Peek, Term};
use crate::value::{Text, Val};
use crate::write::{Layout, Slot};

impl<'q> Journal<'q> {
    /// `MATCH (n)`
    pub fn scan_all(&self, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        (self.scan)(&mut |node| if self.is_deleted(node.id()) { Ok(()) } else { visit(node) })?;
        self.created().into_iter().try_for_each(visit)
    }

    /// `MATCH (n:Label)`
    pub fn scan<T: Fields<Sight> + Is<Within> + 'q, Proof, Sight: 'static, Within>(
        &self,
        graph: Graph<'q, impl Roots<'q>>,
        label: Label<T, Proof, Sight, Within>,
        mut visit: impl FnMut(Node<'q, T, Proof, Sight, Within>) -> Flow,
    ) -> Flow {
        graph.scan(label, |node| if self.is_deleted(node.id()) { Ok(()) } else { visit(node) })?;
        self.created().into_iter().filter_map(|node| label.narrow(node)).try_for_each(visit)
    }

    /// Whether a node argument is still in the graph.
    pub fn has(&self, node: impl Handle<'q>) -> bool {
        !self.is_deleted(node.id())
    }

    /// The hop with the types of `_typed`, along relationships that start at a node if `OUT` and end at it if `IN`.
    pub fn hop<const OUT: bool, const IN: bool, H>(
        &self,
        _typed: H,
        names: &'static [u64],
    ) -> LateHop<'_, 'q, H, OUT, IN> {
        LateHop { journal: self, names, typed: PhantomData }
    }

    /// The property `hash` of `base`. `before` reads it from the object.
    pub fn property<T: Revise<'q>, Null: Truth, BaseNull>(
        &self,
        base: &Term<impl Operand<'q>, BaseNull>,
        hash: u64,
        before: impl FnOnce() -> Outcome<Term<T, Null>>,
    ) -> Outcome<Term<T::Out, Null>> {
        let is_in_graph = |base: &&_| matches!(Operand::peek(*base), Peek::Node(_) | Peek::Relationship(..));
        let now = match base.0.as_ref().filter(is_in_graph) {
            Some(base) => self.revised(&base.clone().into_val(self.cx)?, hash)?,
            None => None,
        };
        match now {
            Some(value) => revise::<T, Null>(self.cx, value),
            None => before()?.0.map(|value| value.keep(self.cx)).transpose().map(Term::new),
        }
    }

    /// `None` if the object itself has the answer.
    fn revised(&self, base: &Val<'q>, hash: u64) -> Outcome<Option<Val<'q>>> {
        let node = match base {
            Val::Node(node) => *node,
            Val::Relationship(link) => {
                self.expect_linked(link)?;
                let details = link.details(self.cx)?;
                let is_hidden = || details.edge.is_some_and(|edge| edge.shape().has_field(hash));
                // One that went last has no index yet.
                if hash == INDEX && details.index.is_none() && self.is_added(link) && !is_hidden() {
                    return self.in_order([**link].into())?[0].property(self.cx, hash).map(Some);
                }
                return Ok(details.edge.and_then(|edge| self.pending(edge, hash)));
            }
            _ => return Ok(None),
        };
        self.expect_alive(node)?;
        let is_listed = |layout| !matches!(layout, Layout::Required | Layout::Optional);
        match self.field(node, hash).filter(|field| field.is_links()).and_then(|field| field.kind) {
            Some(kind) if kind.layout != Layout::Fixed => {
                let mut ends =
                    self.in_order(self.outgoing(node, &[hash])?)?.into_iter().map(|link| Val::Node(link.end));
                Ok(Some(if is_listed(kind.layout) { ends.collect() } else { ends.next_back().unwrap_or_default() }))
            }
            _ => Ok(self.pending(node, hash)),
        }
    }

    /// The properties that a node now has, but for those that are null.
    pub(super) fn properties(&self, node: AnyNode<'q>) -> Outcome<Entries<'q>> {
        let mut entries = Vec::new();
        node.fields(self.cx, &[], |field| {
            if !field.holds_nodes() {
                let value = self.pending(node, field.info.hash).map_or_else(|| field.value(self.cx), Ok)?;
                entries.push((Text::constant(field.info.name), value));
            }
            Ok(())
        })?;
        entries.retain(|(_, value)| !matches!(value, Val::Null));
        Ok(entries)
    }

    /// A node or a relationship as the map of the properties that it now has. Any other value is itself.
    pub fn exposed(&self, value: Val<'q>) -> Outcome<Val<'q>> {
        let mut entries = match value {
            Val::Node(node) => self.expect_alive(node).and_then(|()| self.properties(node))?,
            Val::Relationship(link) => {
                self.expect_linked(&link)?;
                let details = link.details(self.cx)?;
                let mut entries = details.edge.map_or(Ok(Vec::new()), |edge| self.properties(edge))?;
                entries.extend(details.index.map(|index| (Text::constant("index"), index.into())));
                entries.extend(
                    details.key.map(|key| key.value(self.cx)).transpose()?.map(|key| (Text::constant("key"), key)),
                );
                entries
            }
            other => return Ok(other),
        };
        entries.sort_by(|left, right| str::cmp(&left.0, &right.0));
        entries.dedup_by(|later, earlier| *later.0 == *earlier.0);
        Ok(Val::Map(Rc::new(entries)))
    }
}

/// [`Journal::exposed`] for a term whose type allows a node or a relationship. See [`crate::probe`].
pub trait Expose<'q> {
    /// The term.
    type Out;
    /// The term.
    fn expose(self, journal: &Journal<'q>) -> Outcome<Self::Out>;
}

macro_rules! exposes {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<'q, Null, $($generics)*> Expose<'q> for &&Probe<Term<$type, Null>> {
            type Out = AnyTerm<'q>;

            fn expose(self, journal: &Journal<'q>) -> Outcome<AnyTerm<'q>> {
                journal.exposed(self.0.clone().into_val(journal.cx)?).map(Term::dynamic)
            }
        }
    )*};
}

exposes! {
    [] Val<'q>;
    [] AnyNode<'q>;
    [] AnyRelationship<'q>;
    [T: Fields<Sight>, Proof, Sight: 'static, Within] Node<'q, T, Proof, Sight, Within>;
    [Start: Handle<'q>, End: Handle<'q>, Indexed, Key: Part, Edge: Part] Relationship<'q, Start, End, Indexed, Key, Edge>;
}

impl<'q, T: Clone, Null> Expose<'q> for &Probe<Term<T, Null>> {
    type Out = Term<T, Null>;

    fn expose(self, _: &Journal<'q>) -> Outcome<Self::Out> {
        Ok(self.0.clone())
    }
}

/// See [`Journal::hop`].
pub struct LateHop<'j, 'q, H, const OUT: bool, const IN: bool> {
    journal: &'j Journal<'q>,
    names: &'static [u64],
    typed: PhantomData<H>,
}

impl<H, const OUT: bool, const IN: bool> Clone for LateHop<'_, '_, H, OUT, IN> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H, const OUT: bool, const IN: bool> Copy for LateHop<'_, '_, H, OUT, IN> {}

impl<'q, H: Hop<'q, End: Revise<'q, Out = H::End>>, const OUT: bool, const IN: bool> Hop<'q>
    for LateHop<'_, 'q, H, OUT, IN>
{
    type Start = H::Start;
    type End = H::End;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;
    const UNDIRECTED: bool = OUT && IN;

    fn links(self, cx: &'q Context, from: H::Start, mut visit: impl FnMut(Self::Link, H::End) -> Flow) -> Flow {
        let mut arrive = |link, end| visit(link, revised::<H::End>(cx, Val::Node(end))?);
        let (journal, node) = (self.journal, from.erase());
        for link in if OUT { journal.in_order(journal.outgoing(node, self.names)?)? } else { Vec::new() } {
            arrive(link, link.end)?;
        }
        for link in if IN { journal.in_order(journal.incoming(node, self.names)?)? } else { Vec::new() } {
            // A loop was already followed forwards.
            if !OUT || link.id().owner != from.id() {
                arrive(link, link.start)?;
            }
        }
        Ok(())
    }
}

/// The type of a property, whose value may be in the journal and not in the object.
pub trait Revise<'q>: Sized {
    /// A type for both.
    type Out;

    /// The value in the object.
    fn keep(self, cx: &'q Context) -> Outcome<Self::Out>;
    /// The value in the journal, which is not null.
    fn revise(cx: &'q Context, value: &Val<'q>) -> Option<Self::Out>;
}

fn revised<'q, T: Revise<'q>>(cx: &'q Context, value: Val<'q>) -> Outcome<T::Out> {
    T::revise(cx, &value).ok_or_else(|| {
        cx.fail(
            ErrorKind::InvalidType,
            format_args!("a field is read while it holds {}, which its type cannot", value.description()),
        )
    })
}

fn revise<'q, T: Revise<'q>, Null: Truth>(cx: &'q Context, value: Val<'q>) -> Outcome<Term<T::Out, Null>> {
    match value {
        Val::Null if Null::HOLDS => Ok(Term::new(None)),
        value => revised::<T>(cx, value).map(|value| Term::new(Some(value))),
    }
}

macro_rules! revises {
    ($(|$value:pat_param| $revise:expr => $([$($generics:tt)*] $type:ty),+;)*) => {$($(
        impl<'q, $($generics)*> Revise<'q> for $type {
            type Out = Self;

            #[inline]
            fn keep(self, _: &'q Context) -> Outcome<Self> {
                Ok(self)
            }

            fn revise(_: &'q Context, $value: &Val<'q>) -> Option<Self> {
                $revise
            }
        }
    )+)*};
}

revises! {
    |value| Slot::from_val(value).ok() => [] i8, [] i16, [] i32, [] i64, [] i128, [] isize, [] f32, [] f64, [] bool;
    |value| Slot::from_val(value).ok() => [] u8, [] u16, [] u32, [] u64, [] u128, [] usize, [] char, [] String;
    |value| if let Val::Text(text) = value { Some(text.clone()) } else { None } => [] Text<'q>;
    |value| Some(value.clone()) => [] Val<'q>;
    |value| if let Val::Node(node) = value { Some(*node) } else { None } => [] AnyNode<'q>;
    // The field that is being read holds only nodes of this type, and `Journal::link` admits no others.
    |value| if let Val::Node(node) = value { node.relabel().filter(|at: &crate::memory::Ref<'q, T>| at.get().is()).map(Node::new) } else { None } =>
        [T: Is<Within>, Proof, Sight, Within] Node<'q, T, Proof, Sight, Within>;
    |_| None => [T: ?Sized, R] Leaf<'q, T, R>, [] crate::term::Nothing;
}

fn keep_items<'q, L: Operand<'q, Item: Revise<'q>>>(
    cx: &'q Context,
    list: &L,
) -> Outcome<List<<L::Item as Revise<'q>>::Out, L::ItemNull>> {
    let mut items = Vec::new();
    list.each(cx, |item| {
        items.push(Term::new(item.0.map(|item| item.keep(cx)).transpose()?));
        Ok(())
    })?;
    Ok(List(items.into()))
}

macro_rules! revises_lists {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<'q, $($generics)*> Revise<'q> for $type {
            type Out = List<<<Self as Operand<'q>>::Item as Revise<'q>>::Out, <Self as Operand<'q>>::ItemNull>;

            fn keep(self, cx: &'q Context) -> Outcome<Self::Out> {
                keep_items(cx, &self)
            }

            fn revise(cx: &'q Context, value: &Val<'q>) -> Option<Self::Out> {
                let Val::List(items) = value else { return None };
                let items = items.iter().map(|item| revise::<<Self as Operand<'q>>::Item, _>(cx, item.clone()).ok());
                Some(List(items.collect::<Option<Vec<_>>>()?.into()))
            }
        }
    )*};
}

revises_lists! {
    [T: Operand<'q> + Revise<'q>, Null: Truth] List<T, Null>;
    [C: Collection<Item: Read<'q, Core: Revise<'q>> + Sized> + ?Sized] Items<'q, C>;
}
