//! A traversal that changes its targets in place.
//!
//! It walks through [`crate::write`], which lends only what is owned and writable. A dry run first shows that this
//! finds all the targets that a reading traversal does, so that none is passed by in silence.

use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;

use super::road_map::RoadMap;
use super::tables::Known;
use super::{KindSet, Kinds, Next, Strategy, Tokens, Visitor};
use crate::error::{Error, ErrorKind};
use crate::graph::{Label, RootTypes, Source};
use crate::schema::{Full, Is, NodeType, Shape, Walk};
use crate::write::{Access, Declared, FieldVisitor, NodeVisitor, Object, Pointer, Slot};

/// The call of a [`Visitor`] for a target of type `T`, in a traversal over `&mut root`.
#[diagnostic::on_unimplemented(
    message = "the visitor `{Self}` names `{T}` among its `Nodes`, but does not implement `VisitMut<{T}>`"
)]
pub trait VisitMut<T>: Visitor {
    /// Called before anything below `target`. The traversal goes on through the fields that it then has.
    fn change(&mut self, target: &mut T) -> Next<Self::Output>;
}

/// The node types of a visitor `V`.
pub trait Changes<V: Visitor> {
    /// Makes the call for `target`, if there is one.
    fn change(visitor: &mut V, target: &mut dyn Any) -> Next<V::Output>;
}

macro_rules! changes {
    ($($node:ident)+) => {
        impl<V: Visitor $(+ VisitMut<$node>)+, $($node: Object),+> Changes<V> for ($($node,)+) {
            #[inline(always)]
            fn change(visitor: &mut V, target: &mut dyn Any) -> Next<V::Output> {
                $(if let Some(target) = target.downcast_mut::<$node>() {
                    return visitor.change(target);
                })+
                Next::Continue
            }
        }
    };
}

for_tuples!(changes: A B C D E F G H I J K L);

/// A list of labels, which can be parted from the borrow of the graph.
pub trait Detach {
    /// The same labels, with no proof.
    type Bare: BareKinds;

    /// Their type.
    fn detach(&self) -> PhantomData<Self::Bare> {
        PhantomData
    }
}

/// See [`Detach`].
pub trait BareKinds: Kinds<'static> {
    /// As [`Kinds::matching`].
    fn of(node: &dyn Any) -> KindSet;
}

impl Detach for () {
    type Bare = ();
}

impl BareKinds for () {
    #[inline(always)]
    fn of(_: &dyn Any) -> KindSet {
        0
    }
}

impl<T, Proof, Sight, Within, Rest: Detach> Detach for (Label<T, Proof, Sight, Within>, Rest)
where
    (Label<T, (), (), Within>, Rest::Bare): BareKinds,
{
    type Bare = (Label<T, (), (), Within>, Rest::Bare);
}

impl<T: NodeType + Is<Within> + 'static, Within: super::kinds::Extent, Rest: BareKinds> BareKinds
    for (Label<T, (), (), Within>, Rest)
{
    #[inline(always)]
    fn of(node: &dyn Any) -> KindSet {
        KindSet::from(node.downcast_ref::<T>().is_some_and(T::is)) | Rest::of(node) << 1
    }
}

/// Follows the strategy `S` from `root`, where a reading traversal has found this many `targets`.
pub fn change<S: Strategy, K: BareKinds, T: Slot + Walk<Full>, V: Visitor<Nodes: Changes<V>>>(
    root: &mut T,
    (targets, ..): (usize, PhantomData<S>, PhantomData<K>),
    visitor: &mut V,
) -> Result<Option<V::Output>, Error> {
    let mut changer = Changer::<T, S, K, V> { visitor: None, found: 0, output: None, plan: PhantomData };
    changer.walk(Access::Unique(&mut *root), Place::ROOT);
    if changer.found != targets {
        let problem = "is behind a shared pointer, a key, a read-only field, a type that is not `Writable`, \
                       or a container that queries cannot write";
        return Err(Error::new(ErrorKind::InvalidValue, format_args!("a target of the traversal {problem}")));
    }
    changer.visitor = Some(visitor);
    changer.walk(Access::Unique(root), Place::ROOT);
    Ok(changer.output)
}

struct Changer<'v, Root, S, K, V: Visitor> {
    /// `None` in the dry run.
    visitor: Option<&'v mut V>,
    found: usize,
    output: Option<V::Output>,
    plan: PhantomData<(Root, S, K)>,
}

/// The field that a node is in.
#[derive(Clone, Copy)]
struct Place {
    /// `None` for the root.
    owner: Option<KindSet>,
    field: u64,
    tokens: Tokens,
}

impl Place {
    const ROOT: Self = Self { owner: None, field: 0, tokens: 0 };
}

/// The nodes that are yet to be visited by the changer `C`.
struct Level<'a, 'c, C> {
    changer: &'c mut C,
    pending: Vec<(Access<'a, dyn Any>, Place, Resume<C>)>,
    place: Place,
    /// The node that is being visited, and its fields.
    owner: Option<(&'static Shape, &'static [Declared])>,
}

type Resume<C> = for<'a, 'c> fn(&mut Level<'a, 'c, C>, Access<'a, dyn Any>, Place);

impl<Root: Walk<Full> + 'static, S: Strategy, K: BareKinds, V: Visitor<Nodes: Changes<V>>> Changer<'_, Root, S, K, V> {
    const MAP: &'static RoadMap =
        &RoadMap::new(<(Source<'static, Root, Full>, ())>::GRAPH, Root::FORM, S::TABLES, K::LIST);

    fn walk<F: Slot>(&mut self, slot: Access<'_, F>, place: Place) {
        let mut level = Level { changer: self, pending: Vec::new(), place, owner: None };
        F::each(slot, &mut level);
        level.pending.reverse();
        while let Some((node, place, resume)) = level.pending.pop().filter(|_| level.changer.output.is_none()) {
            let siblings = level.pending.len();
            resume(&mut level, node, place);
            level.pending[siblings..].reverse();
        }
    }

    /// Changes `node` if it is a target, and gives the tokens that leave it.
    fn arrive<T: Object>(&mut self, node: &mut Access<'_, T>, place: Place) -> Tokens {
        let kinds = Known::exactly(K::of(node.get()) << 1 | 1);
        let effect = S::TABLES.effect(kinds);
        let tokens =
            place.owner.map(|owner| place.tokens & S::TABLES.crossing(Known::exactly(owner), place.field, kinds));
        let is_target =
            tokens.map_or(kinds.may & S::TABLES.trivial, |tokens| tokens & effect.ends & S::TABLES.last_steps) != 0;
        if let (true, Access::Unique(target)) = (is_target, node) {
            self.found += 1;
            match self.visitor.as_mut().map_or(Next::Continue, |visitor| V::Nodes::change(visitor, &mut **target)) {
                Next::Continue => {}
                Next::Skip => return 0,
                Next::Stop(output) => self.output = Some(output),
            }
        }
        tokens.map_or(effect.starts, |tokens| S::TABLES.onward(effect, tokens))
    }

    fn resume<'a, T: Object>(level: &mut Level<'a, '_, Self>, node: Access<'a, dyn Any>, place: Place) {
        let node = match node {
            Access::Unique(node) => node.downcast_mut::<T>().map(Access::Unique),
            Access::Shared(node, refusal) => node.downcast_ref().map(|node| Access::Shared(node, refusal)),
        };
        let Some(mut node) = node else { return };
        level.place = place;
        // A relationship struct is no node: its targets are in the field that it is in.
        if T::SHAPE.get().target.is_none() {
            let tokens = level.changer.arrive(&mut node, place);
            if tokens == 0 || level.changer.output.is_some() {
                return;
            }
            level.place = Place { owner: Some(K::of(node.get()) << 1 | 1), field: 0, tokens };
        }
        level.owner = Some((T::SHAPE.get(), T::FIELDS));
        <T as Object>::fields(node, level);
    }
}

impl<'a, Root: Walk<Full> + 'static, S: Strategy, K: BareKinds, V: Visitor<Nodes: Changes<V>>> FieldVisitor<'a>
    for Level<'a, '_, Changer<'_, Root, S, K, V>>
{
    fn field<F: Slot>(&mut self, position: usize, value: Access<'a, F>) {
        let Some((shape, declared)) = self.owner else { return };
        if shape.target.is_none() {
            self.place.field = shape.fields[position].hash;
        }
        // A key can be of a type that is elsewhere a node.
        if !declared[position].is_read_only && declared[position].keys_into.is_none() {
            F::each(value, self);
        }
    }
}

impl<'a, Root: Walk<Full> + 'static, S: Strategy, K: BareKinds, V: Visitor<Nodes: Changes<V>>> NodeVisitor<'a>
    for Level<'a, '_, Changer<'_, Root, S, K, V>>
{
    fn node<T: Object>(&mut self, node: Access<'a, T>) {
        let worth = const { Changer::<Root, S, K, V>::MAP.worth_bringing(T::SHAPE.get()) };
        if self.place.owner.is_none() || T::SHAPE.get().target.is_some() || self.place.tokens & worth != 0 {
            self.pending.push((node.map::<dyn Any>(|node| node, |node| node), self.place, Changer::resume::<T>));
        }
    }

    fn guarded<F: Slot>(&mut self, content: Access<'_, F>) {
        self.changer.walk(content, self.place);
    }

    fn shared(&mut self, _: usize, _: &dyn Fn() -> alloc::boxed::Box<dyn Pointer>) {}
}
