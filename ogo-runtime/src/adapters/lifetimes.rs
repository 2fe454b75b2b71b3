//! Keeps a key from giving a node a lifetime that it does not have.
//!
//! The owner of a key is found by its type's id, which ignores lifetimes, and the node behind the key takes its type
//! from the owner as the key's holder names it. That is true if either type has no parameters. Otherwise rustc checks
//! that the holder names the owner with its own generic arguments, and the shapes show that every holder below an
//! owner has the arguments of that owner. This relies on the holder's type coming from the owner's, field by field. Where it
//! may not, as for an argument of the query, the way is *estranged*, and a key can lead only to the holder's own type.

use alloc::string::String;
use core::marker::PhantomData;

use super::{Generic, HasArena, Storage};
use crate::context::{Flow, Site};
use crate::error::ErrorKind;
use crate::memory::Ref;
use crate::schema::{Absent, Covariant, Form, No, NoParameters, NodeType, Parameters, Present, Shape, Yes};

/// When the type of the node behind a key is true.
#[derive(Clone, Copy)]
pub enum Assurance {
    /// Wherever the key is.
    Always,
    /// Unless the way is estranged; then as [`Self::InsideArena`].
    Inherited,
    /// If its holder is itself an item of the arena.
    InsideArena,
    /// It is not known to be.
    Never,
}

impl Assurance {
    pub(super) const fn and(self, other: Self) -> Self {
        if self as u8 >= other as u8 { self } else { other }
    }

    /// Fails unless this covers the keys at `at`.
    #[inline]
    pub(super) fn check<'q, Owner, const ARENA: u64, Holder, F>(self, at: Ref<'q, F>, site: Site<'q>) -> Flow
    where
        Owner: HasArena<ARENA, Arena: Storage> + 'q,
    {
        let is_owner = typeid::of::<Owner>() == typeid::of::<Holder>();
        if matches!(self, Self::Inherited) && (is_owner || !at.way().is_estranged()) {
            return Ok(());
        }
        let Some(owner) = at.way().enclosing::<Owner>() else { return Ok(()) };
        let is_item = typeid::of::<<Owner::Arena as Storage>::Item>() == typeid::of::<Holder>();
        if !matches!(self, Self::Never) && is_item && owner.get().arena().spans(at.address()) {
            return Ok(());
        }
        let problem = format_args!(
            "holds keys into `{}`, but ogo cannot prove that it has the lifetimes of that owner: give each type \
             between them the owner's generic parameters, bounded only by common traits of `std`, and start from \
             the owner; or follow the keys from a variable with no type",
            Owner::PATH
        );
        Err(site.fail(ErrorKind::NoOwner, problem))
    }
}

/// A node or a relationship struct, or none, that keys in `Holder` can lead to with its type.
pub trait Vouched<Owner, const ARENA: u64, Holder> {
    /// When that type is true.
    const ASSURANCE: Assurance;
}

impl<Owner, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder> for Absent {
    const ASSURANCE: Assurance = Assurance::Always;
}

impl<T: NodeType, Owner: NodeType, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder> for Present<T>
where
    (T::Parameters, Owner::Parameters): Vouched<Owner, ARENA, Holder>,
{
    const ASSURANCE: Assurance = <(T::Parameters, Owner::Parameters)>::ASSURANCE;
}

/// The `Parameters` of a type that has some.
pub trait SomeParameters {}

impl SomeParameters for Covariant {}

impl<List> SomeParameters for Parameters<List> {}

impl<Any, Owner, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder> for (NoParameters, Any) {
    const ASSURANCE: Assurance = Assurance::Always;
}

impl<Own: SomeParameters, Owner, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder> for (Own, NoParameters) {
    const ASSURANCE: Assurance = Assurance::Always;
}

impl<Own: SomeParameters, Owners: SomeParameters, Owner, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder>
    for (Own, Owners)
where
    Owner: Generic + HasArena<ARENA>,
    Holder: Generic<Arguments = Owner::Arguments>,
{
    const ASSURANCE: Assurance = if Descent::inherits(Owner::SHAPE.get(), Holder::SHAPE.get()) {
        Assurance::Inherited
    } else if Owner::PASSES[Owner::POSITION] {
        Assurance::InsideArena
    } else {
        Assurance::Never
    };
}

// Looking a key up in a map shows the holder's key and the owner's to the user's code as one type.
impl<Any, Owner, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder> for Lookup<Yes, Any> {
    const ASSURANCE: Assurance = Assurance::Always;
}

impl<Own, Owner, const ARENA: u64, Holder> Vouched<Owner, ARENA, Holder> for Lookup<No, Own>
where
    (Own, Own): Vouched<Owner, ARENA, Holder>,
{
    const ASSURANCE: Assurance = <(Own, Own)>::ASSURANCE;
}

/// Stands for finding a key in an arena that is `Positional` or not, of an owner with these `Parameters`.
pub struct Lookup<Positional, Parameters>(PhantomData<(Positional, Parameters)>);

/// Whether keys of this type are compared by `std` alone.
#[inline(always)]
pub(super) fn is_plain_key<K: ?Sized>() -> bool {
    let plain =
        [typeid::of::<usize>(), typeid::of::<u64>(), typeid::of::<u32>(), typeid::of::<String>(), typeid::of::<&str>()];
    plain.contains(&typeid::of::<K>())
}

const CAPACITY: usize = 512;

/// A search of the shapes below an owner, each with whether it has the owner's arguments there.
struct Descent {
    owner: u64,
    holder: u64,
    found: [(&'static Shape, bool); CAPACITY],
    len: usize,
}

impl Descent {
    /// Whether every `holder` whose nearest `owner` is above it has that owner's generic arguments.
    const fn inherits(owner: &'static Shape, holder: &Shape) -> bool {
        let mut descent = Self { owner: owner.id, holder: holder.id, found: [(owner, true); CAPACITY], len: 1 };
        let mut at = 0;
        while at < descent.len && owner.id != holder.id {
            let (shape, inherits) = descent.found[at];
            let mut fields = shape.fields;
            while let [field, rest @ ..] = fields {
                // A generic shape may have an unknown form for a field with a type. Otherwise it is a trait object,
                // beyond which no variable has a type but by a label.
                let is_hidden = shape.is_generic && matches!(field.form, Form::Unknown);
                if is_hidden || !descent.add(field.form, inherits && field.passes_parameters) {
                    return false;
                }
                fields = rest;
            }
            at += 1;
        }
        true
    }

    const fn add(&mut self, form: &Form, inherits: bool) -> bool {
        match *form {
            Form::Shared(inner) => self.add(inner, inherits),
            Form::Group([first, rest @ ..]) => self.add(first, inherits) && self.add(&Form::Group(rest), inherits),
            Form::Node(shape, _) if shape.get().id == self.owner => true,
            Form::Node(shape, _) if shape.get().id == self.holder && !inherits => false,
            Form::Node(shape, arguments) => {
                self.insert(shape.get(), inherits) && self.add(&Form::Group(arguments), false)
            }
            _ => true,
        }
    }

    const fn insert(&mut self, shape: &'static Shape, inherits: bool) -> bool {
        let mut at = 0;
        while at < self.len {
            if self.found[at].0.id == shape.id && self.found[at].1 == inherits {
                return true;
            }
            at += 1;
        }
        if at < CAPACITY {
            self.found[at] = (shape, inherits);
            self.len += 1;
        }
        at < CAPACITY
    }
}
