//! What code that reads objects sees of a stored node.

use core::any::TypeId;

use super::erased::sealed::Sealed;
use super::{AnyData, ErasedNode, Following, Receiver};
use crate::context::{Context, Flow};
use crate::memory::Ref;
use crate::schema::Shape;
use crate::value::Small;

/// An object with no fields, of a type that no label names.
pub(super) struct Fieldless;

impl Sealed for Fieldless {}

impl ErasedNode for Fieldless {
    fn shape(&self) -> &'static Shape {
        &Shape { name: "", id: 0, fields: &[], variants: &[], has_arena: false, is_generic: false, target: None }
    }

    fn node_type(&self) -> TypeId {
        typeid::of::<Self>()
    }

    fn variant(&self) -> Option<&'static str> {
        None
    }

    fn arena_spans(&self, _: usize) -> bool {
        false
    }

    fn entered<'q>(&'q self, way: Ref<'q, ()>, _: &'q Context) -> Ref<'q, ()> {
        way
    }

    fn fields<'q>(&'q self, _: Ref<'q, ()>, _: &'q Context, _: &[u64], _: &mut dyn FnMut(AnyData<'q>) -> Flow) -> Flow {
        Ok(())
    }

    fn small<'q>(&'q self, _: Ref<'q, ()>, _: &'q Context, _: u64, _: &mut Option<&'q str>) -> Small {
        Small::Null
    }

    fn ends<'q>(&'q self, _: Ref<'q, ()>, _: &Following<'_, 'q>, _: &mut dyn Receiver<'q>) -> Flow {
        Ok(())
    }
}
