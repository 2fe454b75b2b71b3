//! The whole heap: a root that leads to every tracked object.

mod registry;

use core::fmt;
use core::marker::PhantomData;

use crate::context::{Flow, Outcome, Site};
use crate::graph::Open;
use crate::memory::Ref;
use crate::schema::{Absent, Data, Form, Leads, No, NodeVisitor, Queryable, Root, Walk, Yes};
use crate::value::Val;
use registry::Snapshot;
pub use registry::{Trackable, track, track_static};

/// The root of a query over all that is reachable from the objects given to [`track`] and [`track_static`].
///
/// It keeps nothing alive: each query sees the objects that are alive when it runs.
pub fn heap() -> &'static Heap {
    &Heap(PhantomData)
}

/// What [`heap`] gives. `Limit` says which tracked objects a query starts from.
///
/// A limit is applied before any object is borrowed or locked. It does not hide a node that is reachable from an
/// object that it admits.
pub struct Heap<Limit = Everything>(PhantomData<fn() -> Limit>);

impl<Limit> Heap<Limit> {
    /// Starts only from the tracked objects that are, or are containers of, nodes of type `T`, whatever its type
    /// arguments. `T` can be a tuple of types.
    pub fn only<T: Queryable + ?Sized>(&self) -> &'static Heap<Only<T, Limit>> {
        &Heap(PhantomData)
    }

    /// Leaves out the tracked objects that [`only`](Self::only) would keep.
    pub fn except<T: Queryable + ?Sized>(&self) -> &'static Heap<Except<T, Limit>> {
        &Heap(PhantomData)
    }
}

impl<Limit> fmt::Debug for Heap<Limit> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Heap")
    }
}

/// No limit.
pub struct Everything;

/// The limit of [`Heap::only`].
pub struct Only<T: ?Sized, Earlier>(PhantomData<(Earlier, T)>);

/// The limit of [`Heap::except`].
pub struct Except<T: ?Sized, Earlier>(PhantomData<(Earlier, T)>);

/// A limit on a [`Heap`].
pub trait Admits {
    /// Whether a query starts from a tracked object of this form.
    fn admits(form: &Form) -> bool;
}

impl Admits for Everything {
    fn admits(_: &Form) -> bool {
        true
    }
}

impl<T: Queryable + ?Sized, Earlier: Admits> Admits for Only<T, Earlier> {
    fn admits(form: &Form) -> bool {
        Earlier::admits(form) && have_a_shape_in_common(form, T::FORM)
    }
}

impl<T: Queryable + ?Sized, Earlier: Admits> Admits for Except<T, Earlier> {
    fn admits(form: &Form) -> bool {
        Earlier::admits(form) && !have_a_shape_in_common(form, T::FORM)
    }
}

fn have_a_shape_in_common(left: &Form, right: &Form) -> bool {
    any_shape(left, &|one| any_shape(right, &|other| one == other))
}

fn any_shape(form: &Form, test: &dyn Fn(u64) -> bool) -> bool {
    match *form {
        Form::Node(shape, _) => test(shape.get().id),
        Form::Shared(inner) => any_shape(inner, test),
        Form::Group(parts) => parts.iter().any(|part| any_shape(part, test)),
        _ => false,
    }
}

impl<Limit> Root for Heap<Limit> {}

impl<Limit> Data for Heap<Limit> {
    type Nodes = Yes;
    type Many = Yes;
    type Optional = Yes;
    type Indexed = No;
    type Key = Absent;
    type Edge = Absent;
}

impl<Limit> Leads<Open> for Heap<Limit> {}

impl<Limit: Admits, Sight> Walk<Sight> for Heap<Limit> {
    const FORM: &'static Form = &Form::Unknown;
    const MANY: bool = true;

    fn nodes<'q>(_: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        site.cx.stop_glancing()?;
        let snapshot = Snapshot::of(site);
        for entry in snapshot.get().entries().filter(|entry| Limit::admits(entry.form())) {
            entry.nodes(snapshot.beside(&()), site, &mut |node| visitor.object(node))?;
        }
        Ok(())
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}
