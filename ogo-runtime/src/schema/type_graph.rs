//! The graph of the types that a root can reach, searched by constant evaluation while the user's crate builds.

use super::{FieldShape, Form, Shape};

/// With more types than this, a query treats them as unknown: it is slower, and right.
pub(crate) const CAPACITY: usize = 512;
const BUCKETS: usize = CAPACITY * 2;

/// The shapes that can be reached from a form.
pub struct TypeGraph {
    shapes: [Option<&'static Shape>; CAPACITY],
    len: usize,
    /// An open-addressed table of positions in `shapes`, plus one.
    buckets: [u16; BUCKETS],
    shared: [bool; CAPACITY],
    argument: [bool; CAPACITY],
    /// Every cycle of several types has a member that is marked here.
    pub(super) reentered: [bool; CAPACITY],
    /// The shape has a field that holds nodes of the same shape.
    pub(super) holds_itself: [bool; CAPACITY],
    shares_parameter: bool,
    has_keys: bool,
    is_open: bool,
}

/// How a form was met.
#[derive(Clone, Copy)]
struct Approach {
    /// How many shapes have been or are being explored.
    explored: usize,
    shared: bool,
    argument: bool,
}

impl TypeGraph {
    /// Explores from `root`.
    pub const fn of(root: &Form) -> Self {
        let mut graph = Self {
            shapes: [None; CAPACITY],
            len: 0,
            buckets: [0; BUCKETS],
            shared: [false; CAPACITY],
            argument: [false; CAPACITY],
            reentered: [false; CAPACITY],
            holds_itself: [false; CAPACITY],
            shares_parameter: false,
            has_keys: false,
            is_open: false,
        };
        let mut approach = Approach { explored: 0, shared: false, argument: false };
        graph.add(root, approach);
        while approach.explored < graph.len {
            let mut fields = graph.fields(approach.explored);
            approach.explored += 1;
            while let [field, rest @ ..] = fields {
                graph.add(field.form, approach);
                fields = rest;
            }
        }
        // The arena of such a key is not in the graph, so only following the key can tell what is wrong.
        graph.is_open |= graph.has_keys && graph.any_field(&[], Test::OwnerMissing);
        graph
    }

    const fn add(&mut self, form: &Form, approach: Approach) {
        match *form {
            Form::Leaf => {}
            Form::Parameter => self.shares_parameter |= approach.shared,
            Form::Unknown => self.is_open = true,
            Form::Keys(_) => self.has_keys = true,
            Form::Shared(inner) => self.add(inner, Approach { shared: true, ..approach }),
            Form::Group(parts) => self.add_all(parts, approach),
            Form::Node(shape, arguments) => {
                let Some(at) = self.insert(shape.get()) else { return self.is_open = true };
                self.shared[at] |= approach.shared;
                self.argument[at] |= approach.argument;
                if at + 1 == approach.explored && !approach.argument {
                    self.holds_itself[at] = true;
                } else if at < approach.explored {
                    self.reentered[at] = true;
                }
                self.add_all(arguments, Approach { shared: false, argument: true, ..approach });
            }
        }
    }

    const fn add_all(&mut self, mut forms: &[&Form], approach: Approach) {
        while let [form, rest @ ..] = forms {
            self.add(form, approach);
            forms = rest;
        }
    }

    const fn insert(&mut self, shape: &'static Shape) -> Option<usize> {
        let bucket = self.bucket(shape.id);
        if self.buckets[bucket] == 0 {
            if self.len == CAPACITY {
                return None;
            }
            self.shapes[self.len] = Some(shape);
            self.len += 1;
            self.buckets[bucket] = self.len as u16;
        }
        Some(self.buckets[bucket] as usize - 1)
    }

    const fn bucket(&self, id: u64) -> usize {
        let mut bucket = (id % BUCKETS as u64) as usize;
        while self.buckets[bucket] != 0 && self.shape(self.buckets[bucket] as usize - 1).id != id {
            bucket = (bucket + 1) % BUCKETS;
        }
        bucket
    }

    pub(crate) const fn position(&self, shape: &Shape) -> Option<usize> {
        (self.buckets[self.bucket(shape.id)] as usize).checked_sub(1)
    }

    pub(crate) const fn shape(&self, at: usize) -> &'static Shape {
        self.shapes[at].expect("a position below the length")
    }

    pub(super) const fn fields(&self, at: usize) -> &'static [FieldShape] {
        self.shape(at).fields
    }

    pub(crate) const fn len(&self) -> usize {
        self.len
    }

    /// Whether the shape at this position is a type argument somewhere.
    pub(crate) const fn is_argument(&self, at: usize) -> bool {
        self.argument[at]
    }

    /// Whether a walk that also follows keys may find this shape below itself.
    pub(crate) const fn may_come_again(&self, shape: &Shape) -> bool {
        match self.position(shape) {
            Some(at) => self.reentered[at] || self.holds_itself[at] || self.has_keys,
            None => true,
        }
    }

    /// Whether such a walk may meet some node twice.
    pub(crate) const fn shares_anything(&self) -> bool {
        let mut at = 0;
        while at < self.len && !self.may_meet_twice(self.shape(at)) {
            at += 1;
        }
        at < self.len || self.has_keys || self.is_open
    }

    /// Whether there may be types that the graph does not list.
    pub const fn is_open(&self) -> bool {
        self.is_open
    }

    /// Whether a field of a listed type holds arena keys.
    pub const fn has_keys(&self) -> bool {
        self.has_keys
    }

    /// Whether a node of this shape may be in the graph.
    pub const fn may_have_shape(&self, shape: &Shape) -> bool {
        self.is_open || self.position(shape).is_some()
    }

    /// Whether some type may have a field with this name.
    pub const fn may_have_field(&self, name: u64) -> bool {
        self.is_open || self.any_field(&[name], Test::Exists)
    }

    /// Whether fields with these names (none for any name) may form a cycle or lead to one node twice.
    pub const fn may_share_through(&self, names: &[u64]) -> bool {
        self.is_open || self.any_field(names, Test::Shares)
    }

    /// Whether these names are those of one field of one type, and of no other.
    pub const fn is_one_field(&self, names: &[u64]) -> bool {
        let (mut at, mut count) = (0, 0);
        while at < self.len {
            let mut fields = self.fields(at);
            while let [field, rest @ ..] = fields {
                if is_among(field.hash, names) && field.form.holds_nodes() {
                    count += 1 + self.shape(at).is_generic as usize;
                }
                fields = rest;
            }
            at += 1;
        }
        count == 1 && !self.is_open
    }

    /// Whether a scan may meet a node of this shape more than once.
    pub const fn may_meet_twice(&self, shape: &Shape) -> bool {
        match self.position(shape) {
            Some(at) => self.shared[at] || (self.argument[at] && self.shares_parameter),
            None => true,
        }
    }

    const fn any_field(&self, names: &[u64], test: Test) -> bool {
        let mut at = 0;
        while at < self.len {
            let mut fields = self.fields(at);
            while let [field, rest @ ..] = fields {
                if is_among(field.hash, names) && self.passes(field.form, test) {
                    return true;
                }
                fields = rest;
            }
            at += 1;
        }
        false
    }

    const fn passes(&self, form: &Form, test: Test) -> bool {
        match (*form, test) {
            (_, Test::Exists) | (Form::Keys(_) | Form::Parameter, Test::Shares) => true,
            (Form::Shared(inner), Test::Shares) => inner.holds_nodes() || self.passes(inner, test),
            // A relationship struct is a shape, but only a part of the hop that goes through it.
            (Form::Node(shape, _), Test::Shares) => match shape.get().target() {
                Some(target) => self.passes(target, test),
                None => false,
            },
            (Form::Keys(&Form::Node(owner, _)), Test::OwnerMissing) => self.position(owner.get()).is_none(),
            (Form::Shared(inner), _) => self.passes(inner, test),
            (Form::Group(mut parts), _) => {
                while let [part, rest @ ..] = parts {
                    if self.passes(part, test) {
                        return true;
                    }
                    parts = rest;
                }
                false
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy)]
enum Test {
    Exists,
    Shares,
    OwnerMissing,
}

/// Whether `name` is one of `names`, where no names stand for all.
#[inline]
pub const fn is_among(name: u64, names: &[u64]) -> bool {
    let mut rest = names;
    while let [first, others @ ..] = rest {
        if *first == name {
            return true;
        }
        rest = others;
    }
    names.is_empty()
}
