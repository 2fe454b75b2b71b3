//! Fields that are read through a function, or through the definition of a foreign type.

use core::marker::PhantomData;
use core::mem::needs_drop;

use super::Probe;
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::{Computed, Ref, View};
use crate::schema::{Form, Full, NodeVisitor, Walk};
use crate::value::Val;

/// Views the field at position `AT` of `Owner` as what its function makes of it. `Typing` is how it is read by name.
pub struct Converted<Owner, const AT: usize, Typing>(PhantomData<(Owner, Typing)>);

/// A node whose field at position `AT`, of type `F`, is read through a function. The type of its result has no name.
pub trait Converts<const AT: usize, F> {
    /// What the result holds.
    const OUTLINE: Outline;

    /// Hands `user` the call of the function.
    fn convert<'q, User: UseResult<'q>>(field: &'q F, user: User) -> User::Output
    where
        Self: 'q;
}

/// The constants of [`Walk`].
pub struct Outline {
    form: &'static Form,
    many: bool,
}

/// The [`Outline`] of the result of a function. One that cannot be walked is reported by [`UseResult::take`] alone.
#[doc(hidden)]
#[macro_export]
macro_rules! __outline {
    ($field:ty, $($function:tt)*) => {{
        use $crate::adapters::NoOutline as _;
        $crate::adapters::Outline::of(&|| {
            let result = ::core::option::Option::None::<&$field>.map(|field| $($function)*(field));
            $crate::adapters::Probe::of(result).walkable()
        })
    }};
}

impl Outline {
    /// Those of the type that `question` would answer with.
    pub const fn of<R: Walk<Full>>(_question: &impl FnOnce() -> Probe<R>) -> Self {
        Self { form: R::FORM, many: R::MANY }
    }
}

impl<R: Walk<Full>> Probe<R> {
    /// The type itself.
    pub fn walkable(self) -> Self {
        self
    }
}

/// The answer where the bound of [`Probe::walkable`] does not hold.
pub trait NoOutline: Sized {
    /// A type that holds nothing.
    fn walkable(self) -> Probe<()> {
        Probe::NEW
    }
}

impl<R> NoOutline for Probe<R> {}

/// Something to do with a result of any type.
pub trait UseResult<'q> {
    /// What comes of it.
    type Output;

    /// Does it with what `call` gives.
    fn take<R: Walk<Full> + 'q>(self, call: impl FnOnce() -> R) -> Self::Output;
}

/// The result for the field at `at`. It is made once a query, so that the nodes in it keep their identities. Its
/// lifetimes may be as short as the query, whatever those of the roots are.
fn held<'q, F, R: 'q>(at: Ref<'q, F>, cx: &'q Context, call: impl FnOnce() -> R) -> Ref<'q, R> {
    cx.held::<_, Computed<R, F>>(at).unwrap_or_else(|| cx.hold(at, Computed::<R, F>::new(call()))).foreign()
}

struct VisitNodes<'q, 'v, F, V>(Ref<'q, F>, Site<'q>, &'v mut V);

impl<'q, F, V: NodeVisitor<'q>> UseResult<'q> for VisitNodes<'q, '_, F, V> {
    type Output = Flow;

    #[inline]
    fn take<R: Walk<Full> + 'q>(self, call: impl FnOnce() -> R) -> Flow {
        let Self(at, site, visitor) = self;
        if const { R::FORM.holds_nodes() } { R::nodes(held(at, site.cx, call), site, visitor) } else { Ok(()) }
    }
}

struct ReadValue<'q, F>(Ref<'q, F>, Site<'q>);

impl<'q, F> UseResult<'q> for ReadValue<'q, F> {
    type Output = Outcome<Val<'q>>;

    #[inline]
    fn take<R: Walk<Full> + 'q>(self, call: impl FnOnce() -> R) -> Self::Output {
        let Self(at, site) = self;
        if const { needs_drop::<R>() || !matches!(R::FORM, Form::Leaf) } {
            return R::value(held(at, site.cx, call), site);
        }
        let result = call();
        copied(&result, site).map_or_else(|| R::value(held(at, site.cx, || result), site), Ok)
    }
}

/// The value of `result`, if it borrows nothing.
#[inline]
fn copied<'q, R: Walk<Full>>(result: &R, site: Site<'_>) -> Option<Val<'q>> {
    let cx = Context::default();
    match R::value(Ref::transient(result), Site { cx: &cx, ..site }) {
        Ok(Val::Null) => Some(Val::Null),
        Ok(Val::Bool(truth)) => Some(Val::Bool(truth)),
        Ok(Val::Number(number)) => Some(Val::Number(number)),
        _ => None,
    }
}

impl<F, Owner: Converts<AT, F>, const AT: usize, Typing, Sight> Walk<Sight> for View<F, Converted<Owner, AT, Typing>> {
    const FORM: &'static Form = Owner::OUTLINE.form;
    const MANY: bool = Owner::OUTLINE.many;

    #[inline]
    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        site.cx.stop_glancing()?;
        Owner::convert(&at.get().1, VisitNodes(at, site, visitor))
    }

    #[inline]
    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
        site.cx.stop_glancing()?;
        Owner::convert(&at.get().1, ReadValue(at, site))
    }
}

/// A type marked `#[ogo(remote = …)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not describe a foreign type",
    note = "`with` names a function, or a type that has `#[derive(ogo::Queryable)]` and `#[ogo(remote = …)]`"
)]
pub trait Mirror: Sized {
    /// The foreign type with the accessor traits.
    type Wrapper;

    /// Takes a definition apart and builds it again, so that rustc counts it as used.
    fn rebuild(definition: Option<Self>) -> Option<Self>;
}
