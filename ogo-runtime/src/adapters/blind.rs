//! Keeps a walk that cannot see into type parameters from passing over nodes in silence.

use core::marker::PhantomData;

use super::opaque::opaque_value;
use super::{Probe, Unproved};
use crate::context::{Flow, Outcome, Site};
use crate::error::ErrorKind;
use crate::memory::Ref;
use crate::memory::View;
use crate::schema::{Blind, FieldInfo, FieldVisitor, Form, NodeType, NodeVisitor, Walk};
use crate::value::Val;

impl<T: Walk<Blind>> Probe<T> {
    /// Shows the field at position `AT` of `Owner` to a blind walk. `PLAIN` says that its type is written with no
    /// generic argument that could be a node, which decides where the shape cannot.
    #[inline(always)]
    pub fn visit<'q, const NAME: u64, Owner: NodeType + 'q, const AT: usize, const PLAIN: bool>(
        visitor: &mut impl FieldVisitor<'q>,
        info: &'static FieldInfo,
        value: &'q T,
    ) -> Flow {
        let is_in_sight = const {
            match Unseen::<Owner, AT>::FORM {
                Form::Unknown => PLAIN,
                form => !has_nodes_as_arguments(form, true),
            }
        };
        if is_in_sight {
            visitor.field::<NAME, Blind, T>(info, value)
        } else {
            <Self as Unproved<T>>::visit::<NAME, Owner, AT, PLAIN>(visitor, info, value)
        }
    }
}

/// Whether a generic node in `form` is given nodes for a parameter, which it would show as opaque.
const fn has_nodes_as_arguments(form: &Form, through_keys: bool) -> bool {
    match *form {
        Form::Node(_, arguments) => Form::Group(arguments).holds_nodes(),
        Form::Shared(inner) => has_nodes_as_arguments(inner, through_keys),
        Form::Group([first, rest @ ..]) => {
            has_nodes_as_arguments(first, through_keys) || has_nodes_as_arguments(&Form::Group(rest), through_keys)
        }
        Form::Keys(&Form::Node(owner, _)) if through_keys => {
            let mut fields = owner.get().fields;
            while let [field, rest @ ..] = fields {
                if has_nodes_as_arguments(field.form, false) {
                    return true;
                }
                fields = rest;
            }
            false
        }
        _ => false,
    }
}

/// Views the field at position `AT` of `Owner` as opaque if it is a property. A walk that enters it for nodes fails.
pub(super) struct Unseen<Owner, const AT: usize>(PhantomData<Owner>);

impl<Owner: NodeType, const AT: usize> Unseen<Owner, AT> {
    const FORM: &'static Form = Owner::SHAPE.get().fields[AT].form;
}

impl<T, Owner: NodeType, const AT: usize> Walk<Blind> for View<T, Unseen<Owner, AT>> {
    const FORM: &'static Form = Unseen::<Owner, AT>::FORM;
    const MANY: bool = true;

    fn nodes<'q>(_: Ref<'q, Self>, site: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
        if const { !Unseen::<Owner, AT>::FORM.holds_nodes() } {
            return Ok(());
        }
        let problem = format_args!(
            "holds nodes that this query cannot see, since it cannot read a type parameter of `{}`: give each \
             parameter the bound `ogo::Queryable`, as in `K: ogo::Queryable`, or follow the field by name",
            site.field.owner
        );
        Err(site.fail(ErrorKind::InvalidType, problem))
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(opaque_value::<T>())
    }

    fn revealed<'q>(at: Ref<'q, Self>) -> Option<Val<'q>> {
        crate::check::reveal(at.beside(&at.get().1))
    }
}
