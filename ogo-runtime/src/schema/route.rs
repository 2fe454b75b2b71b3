//! Which fields a scan must enter, worked out by constant evaluation.

use super::{CAPACITY, Form, Shape, TypeGraph, is_among};

/// The nodes that a scan looks for.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// Those of one shape.
    Shape(&'static Shape),
    /// Those that have one of these fields; with no names, every node.
    Fields(&'static [u64]),
    /// Those whose type, or one of its variants, has the name with this hash.
    Called(u64),
    /// Those that own an arena.
    ArenaOwners,
}

impl Wanted {
    /// Whether nodes of this shape are wanted.
    #[inline]
    pub const fn includes(self, shape: &Shape) -> bool {
        match self {
            Self::Shape(wanted) => wanted.id == shape.id,
            Self::Called(label) => shape.may_be_called(label),
            Self::ArenaOwners => shape.has_arena,
            Self::Fields(names) => {
                let mut fields = shape.fields;
                while let [field, rest @ ..] = fields {
                    if is_among(field.hash, names) {
                        return true;
                    }
                    fields = rest;
                }
                names.is_empty()
            }
        }
    }
}

/// Which types of a [`TypeGraph`] can lead to what is [`Wanted`].
pub struct Route {
    graph: &'static TypeGraph,
    wanted: Wanted,
    /// The shape has a field that can lead there, whatever its arguments are.
    onward: [bool; CAPACITY],
    /// How many copies of the code for one node are in that for the shape, with all that is inlined into it.
    copies: [u16; CAPACITY],
}

/// A shape with more copies than this gets a function of its own. Inlining alone makes one copy for each way through the
/// types, and those can be exponentially many.
const MOST_COPIES: u16 = 32;

/// The same where the types are many, and so the time to build counts for more.
const MOST_COPIES_IF_LARGE: u16 = 3;

impl Route {
    /// Works backwards from the wanted shapes.
    pub const fn new(graph: &'static TypeGraph, wanted: Wanted) -> Self {
        let mut route = Self { graph, wanted, onward: [false; CAPACITY], copies: [0; CAPACITY] };
        let mut changed = true;
        while changed {
            changed = false;
            // Shapes are listed outwards from the root, so going backwards settles most graphs in one round.
            let mut at = graph.len();
            while at > 0 {
                at -= 1;
                let mut fields = graph.fields(at);
                while let (false, [field, rest @ ..]) = (route.onward[at], fields) {
                    route.onward[at] = route.enters(field.form);
                    changed |= route.onward[at];
                    fields = rest;
                }
            }
        }
        // What is inlined is listed after what it is inlined into. A shape's own children make no copy.
        let mut at = graph.len();
        while at > 0 {
            at -= 1;
            let (mut fields, mut copies) = (graph.fields(at), 1_u16);
            while let (true, [field, rest @ ..]) = (route.onward[at], fields) {
                copies = copies.saturating_add(route.copies_in(field.form));
                fields = rest;
            }
            route.copies[at] = copies;
        }
        route
    }

    const fn copies_in(&self, form: &Form) -> u16 {
        match *form {
            Form::Shared(inner) => self.copies_in(inner),
            Form::Group([first, rest @ ..]) => self.copies_in(first).saturating_add(self.copies_in(&Form::Group(rest))),
            Form::Node(shape, arguments) if self.enters(form) => match self.graph.position(shape.get()) {
                Some(at) if !self.is_called(at) => {
                    self.copies[at].saturating_add(self.copies_in(&Form::Group(arguments)))
                }
                _ => 1,
            },
            _ => 0,
        }
    }

    const fn is_called(&self, at: usize) -> bool {
        self.graph.reentered[at]
            || self.copies[at] > if self.graph.is_large() { MOST_COPIES_IF_LARGE } else { MOST_COPIES }
    }

    /// Whether a field of this form can lead to a wanted node.
    pub const fn enters(&self, form: &Form) -> bool {
        match *form {
            Form::Leaf | Form::Parameter | Form::Keys(_) => false,
            Form::Unknown => true,
            Form::Shared(inner) => self.enters(inner),
            Form::Group(parts) => self.enters_any(parts),
            Form::Node(shape, arguments) => match self.graph.position(shape.get()) {
                Some(at) => self.onward[at] || self.wanted.includes(shape.get()) || self.enters_any(arguments),
                None => true,
            },
        }
    }

    const fn enters_any(&self, mut forms: &[&Form]) -> bool {
        while let [form, rest @ ..] = forms {
            if self.enters(form) {
                return true;
            }
            forms = rest;
        }
        false
    }

    /// Whether every wanted node that is reached from `root` has the generic arguments of the nodes in `root` itself.
    pub const fn passes_parameters(&self, root: &Form) -> bool {
        let mut at = 0;
        while at < self.graph.len() {
            let mut fields = self.graph.fields(at);
            while let [field, rest @ ..] = fields {
                if self.enters(field.form) && !field.passes_parameters {
                    return false;
                }
                fields = rest;
            }
            at += 1;
        }
        !self.graph.is_open() && !self.enters_argument(root)
    }

    const fn enters_argument(&self, form: &Form) -> bool {
        match *form {
            Form::Node(_, arguments) => self.enters_any(arguments),
            Form::Shared(inner) => self.enters_argument(inner),
            Form::Group([first, rest @ ..]) => self.enters_argument(first) || self.enters_argument(&Form::Group(rest)),
            _ => false,
        }
    }

    /// Whether a wanted node may lie below one of this shape.
    pub(crate) const fn goes_below(&self, shape: &Shape) -> bool {
        match self.graph.position(shape) {
            Some(at) => self.onward[at] || shape.is_generic,
            None => true,
        }
    }

    /// How a scan must deal with nodes of this shape.
    pub const fn descent(&self, shape: &Shape) -> Descent {
        match self.graph.position(shape) {
            Some(at) if !self.onward[at] && !shape.is_generic => Descent::Flat,
            Some(at) if !self.is_called(at) && self.graph.holds_itself[at] => Descent::Loop,
            Some(at) if !self.is_called(at) => Descent::Flat,
            _ => Descent::Recursion,
        }
    }

    /// Whether a scan ever takes [`Descent::Recursion`].
    pub const fn recurses(&self) -> bool {
        let mut at = 0;
        while at < self.graph.len() && !matches!(self.descent(self.graph.shape(at)), Descent::Recursion) {
            at += 1;
        }
        at < self.graph.len()
    }
}

/// How a scan goes below a node.
#[derive(Clone, Copy)]
pub enum Descent {
    /// Its type does not come again, so plain nested loops do.
    Flat,
    /// Its type comes again only as its own children, which one loop can take in turn.
    Loop,
    /// Its type may come again by way of others, or has much below it, so the scan recurses and watches its depth.
    Recursion,
}
