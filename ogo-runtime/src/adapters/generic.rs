//! Has rustc check that a field hands its owner's generic arguments on unchanged.

use core::marker::PhantomData;

use super::Probe;
use crate::schema::{Absent, Holds, Leads, No, NoParameters, NodeType, Parameters, Present, Truth, Yes};

/// A node with lifetime or type parameters.
pub trait Generic: NodeType {
    /// A list, `(first, (second, ()))`, of `&'a ()` for each lifetime and `PhantomData<T>` for each type.
    type Arguments;
    /// [`FieldShape::passes_parameters`](crate::schema::FieldShape::passes_parameters) for each field.
    const PASSES: &'static [bool];
}

/// Whether the nodes in a field of this type have the generic arguments of `Self`, or its first few.
#[doc(hidden)]
#[macro_export]
macro_rules! __passes {
    ($type:ty) => {{
        use $crate::adapters::{NoLead as _, PassesNot as _, ToLead as _};
        $crate::adapters::is_yes(&|| $crate::adapters::Probe::<$type>::NEW.lead::<Self>().passes())
    }};
}

/// Reads an answer from the type of a closure, since a constant cannot call trait methods.
pub const fn is_yes<Answer: Truth>(_question: &impl FnOnce() -> Answer) -> bool {
    Answer::HOLDS
}

/// A field of type `F` in `Owner`, whose first node is a `T`.
pub struct Passing<Owner, F, T>(PhantomData<(Owner, F, T)>);

/// Infers the first node of a field.
pub trait ToLead<F, T>: Sized {
    /// The field with that node.
    fn lead<Owner>(self) -> Passing<Owner, F, T> {
        Passing(PhantomData)
    }
}

impl<F: Leads<T>, T> ToLead<F, T> for Probe<F> {}

/// Is reached by auto-ref where [`ToLead`] does not apply.
pub trait NoLead: Sized {
    /// A field that passes nothing.
    fn lead<Owner>(self) -> Passing<Owner, (), ()> {
        Passing(PhantomData)
    }
}

impl<F> NoLead for &Probe<F> {}

/// A relationship struct with these generic arguments or the first few of them, or none.
pub trait EdgeWith<Arguments> {}

impl<Arguments> EdgeWith<Arguments> for Absent {}

impl<Arguments, Edge: Generic<Arguments: Begins<Arguments>>> EdgeWith<Arguments> for Present<Edge> {}

/// A list of generic arguments that is all of `Others`, or the first few of them.
pub trait Begins<Others> {}

impl<Others> Begins<Others> for () {}

impl<First, Rest: Begins<More>, More> Begins<(First, More)> for (First, Rest) {}

impl<List: Begins<Others>, Others> Begins<Parameters<Others>> for Parameters<List> {}

impl Begins<Self> for NoParameters {}

impl<Owner, F, T> Passing<Owner, F, T>
where
    Owner: Generic,
    F: Holds<T, Edge: EdgeWith<Owner::Arguments>>,
    T: Generic<Arguments: Begins<Owner::Arguments>>,
{
    /// It does.
    pub fn passes(self) -> Yes {
        Yes
    }
}

/// The answer where the bounds of [`Passing::passes`] do not hold.
pub trait PassesNot: Sized {
    /// It does not.
    fn passes(self) -> No {
        No
    }
}

impl<Owner, F, T> PassesNot for Passing<Owner, F, T> {}
