//! Enums with no fields, which are text.

use crate::context::{Flow, Outcome, Site};
use crate::memory::{Ref, View};
use crate::schema::{Form, No, NodeVisitor, Read, Walk};
use crate::value::{Text, Val};

/// A value that is known by a name.
pub trait Named {
    /// The name of its variant.
    fn name(&self) -> &'static str;
}

/// Views a [`Named`] as its name.
pub struct ByName;

holds_no_nodes!([T] View<T, ByName>, No);

impl<'q, T: Named + 'q> Read<'q> for View<T, ByName> {
    type Core = Text<'q>;
    type Null = No;

    #[inline(always)]
    fn read(at: Ref<'q, Self>, _: Site<'q>) -> Outcome<Option<Text<'q>>> {
        Ok(Some(Text::constant(at.get().1.name())))
    }
}

impl<T: Named, Sight> Walk<Sight> for View<T, ByName> {
    const FORM: &'static Form = &Form::Leaf;
    const MANY: bool = false;

    #[inline(always)]
    fn nodes<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
        Ok(())
    }

    #[inline]
    fn value<'q>(at: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Text(Text::constant(at.get().1.name())))
    }
}
