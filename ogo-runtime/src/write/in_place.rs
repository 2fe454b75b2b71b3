//! `MATCH (n:Label) WHERE … SET n.field = …` in place, where each node's new value depends on that node alone.
//!
//! No two nodes are then borrowed at once, so no journal is needed. One pass finds that every value can be computed, and
//! a second stores them. If the first fails, the query runs in the ordinary way, which words the error.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::Any;
use core::marker::PhantomData;

use super::{Access, FieldVisitor, Kind, NodeVisitor, Object, Opens, Pointer, Schema, Slot};
use crate::context::{Halt, Outcome};
use crate::dynamic::Changes;
use crate::graph::{Exact, Node};
use crate::memory::Ref;
use crate::probe::Probe;
use crate::schema::{Blind, Field, No, Whole};
use crate::term::Term;
use crate::value::Val;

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

/// The field `NAME` of the label `T`.
pub struct Update<const NAME: u64, T>(PhantomData<T>);

/// Asks whether a field can be set in place.
#[inline(always)]
pub fn update<const NAME: u64, T>(_label: crate::schema::TypeOf<T>) -> Probe<Update<NAME, T>> {
    Probe(Update(PhantomData))
}

/// The variable for a node that is being updated.
#[inline(always)]
pub fn updated<T>(node: Ref<'_, T>) -> Term<Node<'_, T, Exact, Blind>, No> {
    Term::sure(Node::new(node))
}

/// Takes the new value of a field.
pub struct Setter<F>(Option<F>);

impl<F: Slot> Setter<F> {
    /// Halts if the field cannot hold the value.
    #[inline(always)]
    pub fn set(&mut self, value: Val<'_>) -> Outcome<()> {
        self.0 = F::from_val(&value).ok();
        // A number owns nothing, which the optimiser cannot see through the call that would drop it.
        if let Val::Number(_) = value {
            core::mem::forget(value);
        }
        if self.0.is_some() { Ok(()) } else { Err(Halt) }
    }
}

/// Sets a field in place if its type allows. See [`crate::probe`].
pub trait InPlace<T, F>: Sized {
    /// `compute` tells whether it succeeded. `None` if nothing was done.
    #[inline(always)]
    fn in_place<Root: Slot>(
        self,
        _root: &mut Root,
        _compute: impl FnMut(&T, &mut Setter<F>) -> bool,
    ) -> Option<Changes> {
        None
    }
}

impl<const NAME: u64, T> InPlace<T, ()> for &Probe<Update<NAME, T>> {}

impl<const NAME: u64, T: Object + Opens<NAME> + Field<NAME, Whole, F>, F: Plain> InPlace<T, F>
    for &&Probe<Update<NAME, T>>
{
    #[inline]
    fn in_place<Root: Slot>(
        self,
        root: &mut Root,
        mut compute: impl FnMut(&T, &mut Setter<F>) -> bool,
    ) -> Option<Changes> {
        let mut schema = Schema::default();
        let kind = Kind::of::<Root>(&mut schema);
        (T::VARIANTS == 1 && schema.owns_all(kind)).then_some(())?;
        let mut changes = Changes::default();
        scan(
            root,
            #[inline(always)]
            |node: &mut T| compute(node, &mut Setter(None)),
        )
        .then_some(())?;
        scan(
            root,
            #[inline(always)]
            |node: &mut T| {
                let mut setter = Setter(None);
                compute(node, &mut setter);
                if let (Some(value), Some(field)) = (setter.0, field::<NAME, T, F>(node)) {
                    let is_changed = *field != value;
                    changes.properties_removed += usize::from(is_changed && !field.is_null());
                    changes.properties_added += usize::from(is_changed && !value.is_null());
                    *field = value;
                }
                true
            },
        );
        Some(changes)
    }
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

/// Visits the `T`s that `root` owns, always in the same order, until `visit` gives false. Tells whether it never did.
#[inline(always)]
fn scan<Root: Slot, T: Object>(root: &mut Root, visit: impl FnMut(&mut T) -> bool) -> bool {
    const FUEL: u32 = 64;
    let mut scanner = Scanner { visit, goes_on: true, fuel: FUEL, parked: Vec::new(), label: PhantomData };
    Root::each(Access::Unique(root), &mut scanner);
    while let Some(node) = scanner.parked.pop() {
        node.resume(&mut scanner);
    }
    scanner.goes_on
}

/// Recurses while it has fuel, and then parks nodes on the heap.
struct Scanner<'a, T, Visit> {
    visit: Visit,
    goes_on: bool,
    fuel: u32,
    parked: Vec<&'a mut dyn Parked<'a, T, Visit>>,
    label: PhantomData<T>,
}

trait Parked<'a, T, Visit> {
    fn resume(&'a mut self, scanner: &mut Scanner<'a, T, Visit>);
}

impl<'a, U: Object, T: Object, Visit: FnMut(&mut T) -> bool> Parked<'a, T, Visit> for U {
    #[inline]
    fn resume(&'a mut self, scanner: &mut Scanner<'a, T, Visit>) {
        <U as Object>::fields(Access::Unique(self), scanner);
    }
}

impl<'a, T: Object, Visit: FnMut(&mut T) -> bool> FieldVisitor<'a> for Scanner<'a, T, Visit> {
    #[inline(always)]
    fn field<F: Slot>(&mut self, _: usize, value: Access<'a, F>) {
        F::each(value, self);
    }
}

impl<'a, T: Object, Visit: FnMut(&mut T) -> bool> NodeVisitor<'a> for Scanner<'a, T, Visit> {
    #[inline(always)]
    fn node<U: Object>(&mut self, node: Access<'a, U>) {
        let (true, Access::Unique(node)) = (self.goes_on, node) else { return };
        if let Some(node) = (node as &mut dyn Any).downcast_mut()
            && !(self.visit)(node)
        {
            self.goes_on = false;
        }
        if const { leads_on(U::SHAPE.get()) } {
            if self.fuel == 0 {
                return self.parked.push(node);
            }
            self.fuel -= 1;
            node.resume(self);
            self.fuel += 1;
        }
    }

    // `Schema::owns_all` has ruled out cells and shared pointers.
    fn guarded<F: Slot>(&mut self, _: Access<'_, F>) {
        self.goes_on = false;
    }

    fn shared(&mut self, _: usize, _: &dyn Fn() -> Box<dyn Pointer>) {
        self.goes_on = false;
    }
}

const fn leads_on(shape: &crate::schema::Shape) -> bool {
    let mut fields = shape.fields;
    while let [field, rest @ ..] = fields {
        if shape.is_generic || field.form.holds_nodes() {
            return true;
        }
        fields = rest;
    }
    false
}
