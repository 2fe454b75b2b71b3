//! The traits that `#[derive(Queryable)]` implements for a node or a relationship struct.

use core::marker::PhantomData;

use super::{FieldInfo, Stepwise, Truth, Walk};
use crate::context::{Context, Flow};
use crate::memory::{Ref, ShapeRef};

/// A type with a label.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a node type",
    label = "used as a label",
    note = "a label names a struct, or an enum with fields, that has `#[derive(ogo::Queryable)]`"
)]
pub trait NodeType: Sized {
    /// Its definition.
    const SHAPE: ShapeRef;
    /// [`Shape::has_arena`](super::Shape::has_arena), which can be read here without the shapes of its neighbours.
    const HAS_ARENA: bool = false;
    /// [`NoParameters`], [`Covariant`] or [`Parameters`].
    type Parameters;

    /// Its second label.
    #[inline]
    fn variant(&self) -> Option<&'static str> {
        None
    }

    /// Whether `address` is in the one block of memory that holds the items of one of its arenas.
    #[inline]
    fn arena_spans(&self, _address: usize) -> bool {
        false
    }
}

/// A value that stands for the type `T`. Unlike `PhantomData<T>`, it does not send the drop checker through all the types
/// that a `T` owns, which is slow, and fails where they are many.
pub type TypeOf<T> = PhantomData<*const T>;

/// The type has no lifetime or type parameters, so its id tells all.
pub struct NoParameters;

/// The type has only lifetimes, and implements [`Shortens`].
pub struct Covariant;

/// The type's parameters: a tuple of `&'a ()` for each lifetime and `PhantomData<T>` for each type.
pub struct Parameters<List>(PhantomData<List>);

/// Implemented with every lifetime set to `'g` by a type that is covariant in them all, which the derive proves.
pub trait Shortens<'g> {}

/// A node whose fields can all be walked.
pub trait Fields<Sight>: NodeType {
    /// Visits the fields in the order of their declaration.
    fn fields<'q>(&'q self, visitor: &mut impl FieldVisitor<'q>) -> Flow;

    /// Names the instances of the walk `W` for the types in the fields. See [`Stepwise`].
    #[inline(always)]
    fn call_roll<'q, W: Stepwise<'q>>()
    where
        Self: 'q,
    {
    }
}

/// Is shown the fields of a node.
pub trait FieldVisitor<'q> {
    /// The field whose name has the hash `NAME`.
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow;
}

/// The node has a field of type `F` whose name has the hash `NAME`. `F` is a parameter because it may be private.
///
/// `Within` is [`Whole`], or a [`Variant`] that the node is known to be.
pub trait Field<const NAME: u64, Within, F>: NodeType {
    /// The field.
    const INFO: &'static FieldInfo;
    /// Whether some variants lack it.
    type Lacking: Truth;

    /// Its value.
    fn get(&self) -> Option<&F>;
}

/// Stands for the type of a field that differs between variants. Such a field is read by name, as on an open node.
pub enum Varies {}

/// A struct, or any variant of an enum.
pub struct Whole;

/// The variant whose name has the hash `NAME`.
pub struct Variant<const NAME: u64>;

/// The node can be known to be `Within`.
pub trait Is<Within> {
    /// Whether it is.
    fn is(&self) -> bool;
}

impl<T> Is<Whole> for T {
    #[inline(always)]
    fn is(&self) -> bool {
        true
    }
}

impl<'q, T: NodeType> Ref<'q, T> {
    /// A field, unless the node's variant lacks it.
    #[inline(always)]
    pub(crate) fn field<const NAME: u64, Within, F>(self) -> Option<Ref<'q, F>>
    where
        T: Field<NAME, Within, F>,
    {
        let field = self.try_map(T::get)?;
        Some(if const { T::SHAPE.get().holds_argument(NAME) } { field.estranged() } else { field })
    }

    /// The node, ready for its relationships to be followed: the keys below an arena's owner resolve in it.
    #[inline(always)]
    pub(crate) fn entered(self, cx: &'q Context) -> Self {
        if const { T::HAS_ARENA } { cx.enclose(self) } else { self }
    }
}
