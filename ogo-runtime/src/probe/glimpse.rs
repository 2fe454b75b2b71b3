//! A property of an open node that is only compared, and so need not be made a [`Val`].

use crate::context::{Context, Flow, Outcome};
use crate::graph::AnyNode;
use crate::schema::Yes;
use crate::term::{AnyTerm, Operand, Peek, Term, class};
use crate::value::{Small, Text, Val};

/// What one look at a property has shown. Unlike a [`Val`] it needs no drop, and so stays in registers.
#[derive(Clone, Copy)]
pub struct Glimpse<'q> {
    small: Small,
    text: Option<&'q str>,
    /// Where to read it again if it is anything else.
    source: (AnyNode<'q>, u64),
}

impl<'q> Glimpse<'q> {
    #[inline(always)]
    pub(super) fn of(cx: &'q Context, node: AnyNode<'q>, name: u64) -> Outcome<Term<Self, Yes>> {
        let (mut small, mut text) = (node.small_field(cx, name), None);
        if let Small::Other = small {
            match read(cx, node.copied(), name)? {
                Reading::Null => small = Small::Null,
                Reading::Text(read) => text = Some(read),
                Reading::Other => {}
            }
        }
        Ok(Term::new(if let Small::Null = small { None } else { Some(Self { small, text, source: (node, name) }) }))
    }
}

enum Reading<'q> {
    Null,
    Text(&'q str),
    Other,
}

#[inline(never)]
fn read<'q>(cx: &'q Context, node: AnyNode<'q>, name: u64) -> Outcome<Reading<'q>> {
    let mut value = Val::Null;
    node.property_into(cx, name, &mut value)?;
    Ok(match value {
        Val::Null => Reading::Null,
        Val::Text(Text::Borrowed(text)) => Reading::Text(text.get()),
        _ => Reading::Other,
    })
}

impl<'q> Operand<'q> for Glimpse<'q> {
    type Class = class::Dynamic;
    type Vague = Yes;
    type Item = Val<'q>;
    type ItemNull = Yes;

    #[inline(always)]
    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>> {
        self.source.0.copied().any_property(cx, self.source.1)
    }

    #[inline(always)]
    fn peek(&self) -> Peek<'_> {
        match (self.small.number(), self.small) {
            (Some(number), _) => Peek::Number(number),
            (_, Small::False) => Peek::Bool(false),
            (_, Small::True) => Peek::Bool(true),
            _ => self.text.map_or(Peek::Other, Peek::Text),
        }
    }

    fn each(&self, cx: &'q Context, visit: impl FnMut(AnyTerm<'q>) -> Flow) -> Flow {
        self.into_val(cx)?.each(cx, visit)
    }
}
