//! How values leave a query, and how they enter another as arguments or fields.

use alloc::{boxed::Box, rc::Rc};

use super::{Node, Path, Relationship, Value};
use crate::containers::{Dynamic, Objects};
use crate::context::{Context, Flow, Outcome, Site};
use crate::error::ErrorKind;
use crate::memory::{Exit, Ref};
use crate::schema::{Absent, Data, Form, Holds, No, NodeVisitor, Read, Root, Slot, Walk, Yes};
use crate::value::{Opaque, Text, Val};

/// How deep lists and maps may nest, so that comparing, printing and dropping them cannot overflow the stack.
const DEEPEST: usize = 256;

fn descend(cx: &Context, depth: usize) -> Outcome<usize> {
    if depth == DEEPEST {
        return Err(cx.fail(ErrorKind::InvalidValue, format_args!("lists and maps are nested over {DEEPEST} deep")));
    }
    Ok(depth + 1)
}

impl<'q> Val<'q> {
    /// The value for a result.
    #[inline]
    pub fn export<'g>(&self, exit: Exit<'q, 'g>) -> Outcome<Value<'g>> {
        export(self, exit, 0)
    }
}

fn export<'q, 'g>(value: &Val<'q>, exit: Exit<'q, 'g>, depth: usize) -> Outcome<Value<'g>> {
    let inner = |value| export(value, exit, descend(exit.cx, depth)?);
    Ok(match value {
        Val::Null => Value::Null,
        Val::Bool(truth) => Value::Bool(*truth),
        Val::Number(number) => Value::number(*number),
        Val::Text(text) => Value::Text(text.export(exit)),
        Val::List(items) => Value::List(items.iter().map(inner).collect::<Outcome<_>>()?),
        Val::Map(entries) => {
            let entries = entries.iter().map(|(key, value)| Ok((key.export(exit), inner(value)?)));
            Value::Map(entries.collect::<Outcome<_>>()?)
        }
        Val::Node(node) => Value::Node(Node::export(*node, exit)?),
        Val::Relationship(link) => Value::Relationship(Box::new(Relationship::export(link, exit)?)),
        Val::Path(path) => Value::Path(Box::new(Path::export(path, exit)?)),
        #[cfg(feature = "temporal")]
        Val::Temporal(temporal) => Value::Temporal(temporal.clone()),
        Val::Opaque(opaque) => Value::Opaque(opaque.type_name),
    })
}

impl Value<'_> {
    /// The value for a query.
    #[doc(hidden)]
    #[inline]
    pub fn import<'q>(at: Ref<'q, Self>, cx: &'q Context) -> Outcome<Val<'q>> {
        import(at, cx, 0)
    }
}

fn import<'q>(at: Ref<'q, Value<'_>>, cx: &'q Context, depth: usize) -> Outcome<Val<'q>> {
    let inner = |value| import(at.beside(value), cx, descend(cx, depth)?);
    let text = |text: &'q str| Text::Borrowed(at.beside(text));
    Ok(match at.get() {
        Value::Null => Val::Null,
        Value::Bool(truth) => Val::Bool(*truth),
        Value::Integer(number) => Val::from(*number),
        Value::WideInteger(number) => Val::from(*number),
        Value::HugeInteger(number) => Val::from(*number),
        Value::Float(number) => Val::from(*number),
        Value::Text(content) => Val::Text(text(content)),
        Value::List(items) => items.iter().map(inner).collect::<Outcome<_>>()?,
        Value::Map(entries) => {
            let entries = entries.iter().map(|(key, value)| Ok((text(key), inner(value)?)));
            Val::Map(Rc::new(entries.collect::<Outcome<_>>()?))
        }
        Value::Node(node) => Val::Node(Node::import(at.beside(node), cx)?),
        Value::Relationship(link) => Val::Relationship(Rc::new(Relationship::import(at.beside(&**link), cx)?)),
        Value::Path(path) => Val::Path(Rc::new(Path::import(at.beside(&**path), cx)?)),
        #[cfg(feature = "temporal")]
        Value::Temporal(temporal) => Val::Temporal(temporal.clone()),
        Value::Opaque(type_name) => Val::Opaque(Opaque { type_name }),
    })
}

impl Root for Value<'_> {}

impl Data for Value<'_> {
    type Nodes = No;
    type Many = No;
    type Optional = Yes;
    type Indexed = No;
    type Key = Absent;
    type Edge = Absent;
}

impl<T> Holds<T> for Value<'_> {
    const OWNS: bool = true;

    #[inline(always)]
    fn each<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl FnMut(Ref<'q, T>, Slot<'q, Absent, Absent>) -> Flow) -> Flow
    where
        T: 'q,
    {
        Ok(())
    }
}

impl<'q, 'g: 'q> Read<'q> for Value<'g> {
    type Core = Val<'q>;
    type Null = Yes;

    #[inline]
    fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Val<'q>>> {
        if at.get().is_null() { Ok(None) } else { Self::import(at, site.cx).map(Some) }
    }
}

impl<Sight> Walk<Sight> for Value<'_> {
    const FORM: &'static Form = &Form::Leaf;
    const MANY: bool = false;

    #[inline(always)]
    fn nodes<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
        Ok(())
    }

    #[inline]
    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
        Self::import(at, site.cx)
    }
}

/// As an argument that stands for nodes, a value gives the object that it is, or those in its list.
impl<Sight> Objects<Sight> for Value<'_> {
    type Outline = Dynamic;

    fn objects<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        let values = if let Self::List(items) = at.get() { items } else { core::slice::from_ref(at.get()) };
        values.iter().try_for_each(|value| match value {
            Self::Node(node) if node.is_object() => visitor.object(Node::import(at.beside(node), site.cx)?),
            _ => Ok(()),
        })
    }
}
