//! What a shape has in place of a type parameter, which a `static` cannot name.

use core::fmt;
use core::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::context::{Flow, Outcome, Site};
use crate::memory::Ref;
use crate::schema::{Form, NodeVisitor, Root, Walk};
use crate::value::Val;

/// Any type argument. It meets the commonest bounds; the derive keeps a list of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Placeholder;

impl fmt::Display for Placeholder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("_")
    }
}

impl BuildHasher for Placeholder {
    type Hasher = <FixedState as BuildHasher>::Hasher;

    fn build_hasher(&self) -> Self::Hasher {
        FixedState::default().build_hasher()
    }
}

impl Root for Placeholder {}

impl<Sight> Walk<Sight> for Placeholder {
    const FORM: &'static Form = &Form::Parameter;
    const MANY: bool = false;

    fn nodes<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
        Ok(())
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}
