//! The new values of one node, on their way into its fields.

use alloc::string::String;
use core::any::Any;
use core::mem::ManuallyDrop;

use crate::context::{Context, Flow, Halt};
use crate::dynamic::Changes;
use crate::probe::Probe;
use crate::schema::{Field, TypeOf, Whole};
use crate::term::{Operand, Peek, Term};
use crate::value::Val;
use crate::write::{Access, FieldVisitor, Object, Opens, Slot};

/// A property that is made and dropped without any code of the user's.
pub trait Plain: Slot + PartialEq {
    /// Whether it is null.
    #[inline(always)]
    fn is_null(&self) -> bool {
        false
    }
}

macro_rules! plain {
    ($($type:ty)*) => {$(
        impl Plain for $type {}

        impl Plain for Option<$type> {
            #[inline(always)]
            fn is_null(&self) -> bool {
                self.is_none()
            }
        }
    )*};
}

plain!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char String);

/// Takes the new value of the field `NAME`, of type `F`.
pub struct Setter<const NAME: u64, F>(Option<F>);

impl<const NAME: u64, F> Default for Setter<NAME, F> {
    #[inline(always)]
    fn default() -> Self {
        Self(None)
    }
}

impl<const NAME: u64, F: Slot> Setter<NAME, F> {
    /// Halts if the field cannot hold the value.
    #[inline(always)]
    pub fn set<'q, N>(&mut self, cx: &'q Context, value: Term<impl Operand<'q>, N>) -> Flow {
        // These own nothing, which the optimiser could not see through the call that would drop them.
        let fit = |value| F::from_val(&ManuallyDrop::new(value)).ok();
        self.0 = match value.0.as_ref().map(Operand::peek) {
            None => fit(Val::Null),
            Some(Peek::Number(number)) => fit(Val::Number(number)),
            Some(Peek::Bool(truth)) => fit(Val::Bool(truth)),
            Some(_) => F::from_val(&value.into_val(cx)?).ok(),
        };
        if self.0.is_some() { Ok(()) } else { Err(Halt) }
    }
}

/// Asks for the [`Setter`] of a field of the label `T`.
#[inline(always)]
pub fn settable<const NAME: u64, T>(_label: TypeOf<T>) -> Probe<Setter<NAME, T>> {
    Probe(Setter(None))
}

/// Finds the type `F` of a field that can be set in place, and gives `()` for any other. See [`crate::probe`].
pub trait Settable<const NAME: u64, F>: Sized {
    /// An empty setter.
    #[inline(always)]
    fn setter(self) -> Setter<NAME, F> {
        Setter(None)
    }
}

impl<const NAME: u64, T: Opens<NAME> + Field<NAME, Whole, F>, F: Plain> Settable<NAME, F> for &&Probe<Setter<NAME, T>> {}

impl<const NAME: u64, T> Settable<NAME, ()> for &Probe<Setter<NAME, T>> {}

/// How many properties got another value. For most types, one count is all that is left of it.
#[derive(Default)]
pub struct Tally {
    changed: usize,
    from_null: usize,
    to_null: usize,
}

impl From<Tally> for Changes {
    fn from(Tally { changed, from_null, to_null }: Tally) -> Self {
        Self { properties_added: changed - to_null, properties_removed: changed - from_null, ..Self::default() }
    }
}

/// A list of setters for a `T`: `(first, (second, ()))`.
pub trait Setters<T>: Default {
    /// A value for each.
    type Values;

    /// The values, if each has one.
    fn values(self) -> Option<Self::Values>;
    /// Moves the values into `node`, and gives those that it had.
    fn exchange(node: &mut T, values: Self::Values, tally: &mut Tally) -> Self::Values;
}

impl<T> Setters<T> for () {
    type Values = ();

    #[inline(always)]
    fn values(self) -> Option<()> {
        Some(())
    }

    #[inline(always)]
    fn exchange(_: &mut T, (): (), _: &mut Tally) {}
}

impl<T: Object, const NAME: u64, F: Plain, Rest: Setters<T>> Setters<T> for (Setter<NAME, F>, Rest) {
    type Values = (F, Rest::Values);

    #[inline(always)]
    fn values(self) -> Option<Self::Values> {
        Some((self.0.0?, self.1.values()?))
    }

    #[inline(always)]
    fn exchange(node: &mut T, (mut value, rest): Self::Values, tally: &mut Tally) -> Self::Values {
        if let Some(field) = field::<NAME, T, F>(node) {
            let is_changed = *field != value && !(is_nan(field) && is_nan(&value));
            tally.changed += usize::from(is_changed);
            tally.from_null += usize::from(is_changed && field.is_null());
            tally.to_null += usize::from(is_changed && value.is_null());
            core::mem::swap(field, &mut value);
        }
        (value, Rest::exchange(node, rest, tally))
    }
}

#[inline(always)]
#[expect(clippy::eq_op, reason = "it is generic, and only NaN differs from itself")]
fn is_nan(value: &impl Plain) -> bool {
    value != value
}

#[inline(always)]
fn field<const NAME: u64, T: Object, F: Slot>(node: &mut T) -> Option<&mut F> {
    struct Finder<'a, F>(usize, Option<&'a mut F>);

    impl<'a, F: Slot> FieldVisitor<'a> for Finder<'a, F> {
        #[inline(always)]
        fn field<Other: Slot>(&mut self, position: usize, value: Access<'a, Other>) {
            if let (true, Access::Unique(value)) = (position == self.0, value) {
                self.1 = (value as &mut dyn Any).downcast_mut();
            }
        }
    }

    let position = const {
        let mut position = 0;
        while position < T::FIELDS.len() && crate::schema::name_hash(T::FIELDS[position].name) != NAME {
            position += 1;
        }
        position
    };
    let mut finder = Finder(position, None);
    <T as Object>::fields(Access::Unique(node), &mut finder);
    finder.1
}
