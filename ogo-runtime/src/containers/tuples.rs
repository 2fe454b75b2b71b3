//! Tuples and `Result`, whose parts have types of their own.

use alloc::vec;

use super::Objects;
use super::property::{read_val, unless_null};
use crate::context::{Flow, Outcome, Site};
use crate::memory::Ref;
use crate::schema::{Absent, Data, Form, Holds, Leads, No, NodeVisitor, Position, Read, Root, Slot, Truth, Walk, Yes};
use crate::value::Val;

type Or<A, B> = <A as Truth>::Or<B>;
type And<A, B> = <A as Truth>::And<B>;
type Nodes<D> = <D as Data>::Nodes;
/// Whether every node in `D` has an index, which is so if it has none.
type AllIndexed<D> = Or<<Nodes<D> as Truth>::Not, <D as Data>::Indexed>;

/// Implemented by the answer to whether `First` holds nodes, if the first node in it or else in `Rest` is a `T`.
pub trait FirstLeads<T, First, Rest> {}

impl<T, First: Leads<T>, Rest> FirstLeads<T, First, Rest> for Yes {}

impl<T, First, Rest: Leads<T>> FirstLeads<T, First, Rest> for No {}

#[inline(always)]
fn each_in_part<'q, P: Holds<T>, T: 'q>(
    part: Ref<'q, P>,
    site: Site<'q>,
    visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, Absent, Absent>) -> Flow,
) -> Flow {
    // A property beside the nodes may be behind a lock, which there is no need to take.
    if const { !P::Nodes::HOLDS } {
        return Ok(());
    }
    P::each(part, site, &mut |node, slot| visit(node, Slot { index: slot.index, ..Slot::BARE }))
}

#[inline(always)]
fn nodes_in_part<'q, Sight, P: Walk<Sight>>(
    part: Ref<'q, P>,
    site: Site<'q>,
    visitor: &mut impl NodeVisitor<'q>,
) -> Flow {
    if const { P::FORM.holds_nodes() } { P::nodes(part, site, visitor) } else { Ok(()) }
}

#[inline(always)]
fn objects_in_part<'q, Sight, P: Objects<Sight>>(
    part: Ref<'q, P>,
    site: Site<'q>,
    visitor: &mut impl NodeVisitor<'q>,
) -> Flow {
    if const { Nodes::<P::Outline>::HOLDS } { P::objects(part, site, visitor) } else { Ok(()) }
}

#[inline(always)]
fn in_component<'q, V: NodeVisitor<'q>>(number: usize, visitor: &mut V, walk: impl FnOnce(&mut V) -> Flow) -> Flow {
    if const { V::WANTS_POSITIONS } {
        visitor.enter(Position::Component(number));
    }
    walk(visitor)?;
    if const { V::WANTS_POSITIONS } {
        visitor.leave();
    }
    Ok(())
}

/// The most nodes that a type can hold, counting no further than two.
const fn most_nodes<Sight, P: Walk<Sight>>() -> usize {
    if P::FORM.holds_nodes() { 1 + P::MANY as usize } else { 0 }
}

macro_rules! tuple {
    ($first:ident $($rest:ident)*; $($part:ident $number:tt)+) => {
        impl<$($part),+> Root for ($($part,)+) {}

        impl<$($part: Data),+> Data for ($($part,)+) {
            type Nodes = Or<$first::Nodes, Nodes<($($rest,)*)>>;
            type Many = Or<Or<$first::Many, <($($rest,)*) as Data>::Many>, And<$first::Nodes, Nodes<($($rest,)*)>>>;
            type Optional = And<$first::Optional, <($($rest,)*) as Data>::Optional>;
            type Indexed = And<AllIndexed<$first>, AllIndexed<($($rest,)*)>>;
            type Key = Absent;
            type Edge = Absent;
        }

        impl<T, $first: Data<Nodes: FirstLeads<T, $first, ($($rest,)*)>>, $($rest),*> Leads<T> for ($($part,)+) {}

        impl<T, $($part: Holds<T>),+> Holds<T> for ($($part,)+) {
            const OWNS: bool = $($part::OWNS)&&+;

            #[inline(always)]
            fn each<'q>(
                at: Ref<'q, Self>,
                site: Site<'q>,
                visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, Absent, Absent>) -> Flow,
            ) -> Flow
            where
                T: 'q,
            {
                $(each_in_part(at.beside(&at.get().$number), site, visit)?;)+
                Ok(())
            }
        }

        impl<'q, $($part: Read<'q>),+> Read<'q> for ($($part,)+) {
            type Core = Val<'q>;
            type Null = Yes;

            fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Val<'q>>> {
                Ok(Some(Val::List(vec![$(read_val(at.beside(&at.get().$number), site)?),+].into())))
            }
        }

        impl<Sight, $($part: Walk<Sight>),+> Walk<Sight> for ($($part,)+) {
            const FORM: &'static Form = &Form::Group(&[$($part::FORM),+]);
            const MANY: bool = 0 $(+ most_nodes::<Sight, $part>())+ > 1;

            #[inline(always)]
            fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
                $(in_component($number, visitor, |inner| nodes_in_part(at.beside(&at.get().$number), site, inner))?;)+
                Ok(())
            }

            fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
                Ok(Val::List(vec![$($part::value(at.beside(&at.get().$number), site)?),+].into()))
            }
        }

        impl<Sight, $($part: Objects<Sight>),+> Objects<Sight> for ($($part,)+) {
            type Outline = ($($part::Outline,)+);
            const OWNS: bool = $($part::OWNS)&&+;

            #[inline]
            fn objects<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
                $(in_component($number, visitor, |inner| objects_in_part(at.beside(&at.get().$number), site, inner))?;)+
                Ok(())
            }
        }
    };
}

/// Calls `tuple!` on each prefix of a list.
macro_rules! tuples {
    ([$($done:ident $done_number:tt)*]) => {};
    ([$($done:ident $done_number:tt)*] $next:ident $number:tt $($more:tt)*) => {
        tuple!($($done)* $next; $($done $done_number)* $next $number);
        tuples!([$($done $done_number)* $next $number] $($more)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

// A result stands for whichever side it has.

#[inline(always)]
fn side<'q, A, B>(at: Ref<'q, Result<A, B>>) -> Result<Ref<'q, A>, Ref<'q, B>> {
    at.get().as_ref().map(|ok| at.beside(ok)).map_err(|error| at.beside(error))
}

impl<A, B> Root for Result<A, B> {}

impl<A: Data, B: Data> Data for Result<A, B> {
    type Nodes = Or<A::Nodes, B::Nodes>;
    type Many = Or<A::Many, B::Many>;
    type Optional = Or<A::Optional, B::Optional>;
    type Indexed = <(A, B) as Data>::Indexed;
    type Key = Absent;
    type Edge = Absent;
}

impl<T, A: Data<Nodes: FirstLeads<T, A, B>>, B> Leads<T> for Result<A, B> {}

impl<T, A: Holds<T>, B: Holds<T>> Holds<T> for Result<A, B> {
    const OWNS: bool = A::OWNS && B::OWNS;

    #[inline(always)]
    fn each<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, Absent, Absent>) -> Flow,
    ) -> Flow
    where
        T: 'q,
    {
        match side(at) {
            Ok(ok) => each_in_part(ok, site, visit),
            Err(error) => each_in_part(error, site, visit),
        }
    }
}

impl<'q, A: Read<'q>, B: Read<'q>> Read<'q> for Result<A, B> {
    type Core = Val<'q>;
    type Null = Yes;

    fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Val<'q>>> {
        side(at).map_or_else(|error| read_val(error, site), |ok| read_val(ok, site)).map(unless_null)
    }
}

impl<Sight, A: Walk<Sight>, B: Walk<Sight>> Walk<Sight> for Result<A, B> {
    const FORM: &'static Form = &Form::Group(&[A::FORM, B::FORM]);
    const MANY: bool = most_nodes::<Sight, A>() > 1 || most_nodes::<Sight, B>() > 1;

    #[inline(always)]
    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        match side(at) {
            Ok(ok) => nodes_in_part(ok, site, visitor),
            Err(error) => nodes_in_part(error, site, visitor),
        }
    }

    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
        side(at).map_or_else(|error| B::value(error, site), |ok| A::value(ok, site))
    }
}

impl<Sight, A: Objects<Sight>, B: Objects<Sight>> Objects<Sight> for Result<A, B> {
    type Outline = Result<A::Outline, B::Outline>;

    #[inline]
    fn objects<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        match side(at) {
            Ok(ok) => objects_in_part(ok, site, visitor),
            Err(error) => objects_in_part(error, site, visitor),
        }
    }
}
