//! Descriptions of types that constant evaluation can read.

use core::fmt;

use crate::memory::ShapeRef;

/// The number by which a field or variant is known to the type system. The macros compute the same function.
pub const fn name_hash(name: &str) -> u64 {
    let (bytes, mut hash, mut at) = (name.as_bytes(), 0xcbf2_9ce4_8422_2325_u64, 0);
    while at < bytes.len() {
        hash = (hash ^ bytes[at] as u64).wrapping_mul(0x0100_0000_01b3);
        at += 1;
    }
    hash
}

/// The definition of a node or relationship type, shared by all its instantiations.
pub struct Shape {
    /// Its label.
    pub name: &'static str,
    /// Tells it from other definitions: a hash of where it stands and what it says.
    pub id: u64,
    /// The [`name_hash`] of each of its variants' labels.
    pub variants: &'static [u64],
    /// Its fields, those of all variants included.
    pub fields: &'static [FieldShape],
    /// Whether one of them is an arena.
    pub has_arena: bool,
    /// Whether it has type parameters.
    pub is_generic: bool,
    /// For a relationship struct, the position in `fields` of its target.
    pub target: Option<usize>,
}

impl Shape {
    pub(crate) const fn has_field(&self, name: u64) -> bool {
        let mut fields = self.fields;
        while let [field, rest @ ..] = fields {
            if field.hash == name {
                return true;
            }
            fields = rest;
        }
        false
    }

    /// Whether a node of this shape can have the label with this hash.
    pub(crate) const fn may_be_called(&self, label: u64) -> bool {
        name_hash(self.name) == label || (!self.variants.is_empty() && super::is_among(label, self.variants))
    }

    /// Whether the nodes in a field may come from a type argument, and so not be of this definition's making.
    pub(crate) const fn holds_argument(&self, name: u64) -> bool {
        let mut fields = self.fields;
        while let (true, [field, rest @ ..]) = (self.is_generic, fields) {
            if field.hash == name && field.form.has_parameter() {
                return true;
            }
            fields = rest;
        }
        false
    }

    pub(crate) const fn target(&self) -> Option<&'static Form> {
        match self.target {
            Some(at) => Some(self.fields[at].form),
            None => None,
        }
    }
}

/// A field of a [`Shape`].
pub struct FieldShape {
    /// The [`name_hash`] of its name.
    pub hash: u64,
    /// The [`name_hash`] of the Rust name of its variant, which in a struct is empty.
    pub variant: u64,
    /// Its type, with [`Form::Parameter`] for the shape's type parameters.
    pub form: &'static Form,
    /// Whether rustc has checked that every node directly in the field has exactly the generic arguments of the
    /// field's owner, or the first few of them, lifetimes included.
    pub passes_parameters: bool,
}

/// What a type holds, down to the nearest nodes. A container that owns its items has their form.
#[derive(Clone, Copy)]
pub enum Form {
    /// No node.
    Leaf,
    /// One of the arguments of the enclosing shape.
    Parameter,
    /// Any node: a trait object hides its type.
    Unknown,
    /// A node or a relationship struct, with the forms of its type arguments.
    Node(ShapeRef, &'static [&'static Form]),
    /// Something that can also be reached in another way.
    Shared(&'static Form),
    /// Keys into an arena of this owner.
    Keys(&'static Form),
    /// Several things.
    Group(&'static [&'static Form]),
}

impl Form {
    const fn has_parameter(&self) -> bool {
        match *self {
            // A generic shape has an unknown form for a field whose type needs a bound on a parameter.
            Self::Parameter | Self::Unknown => true,
            Self::Shared(inner) => inner.has_parameter(),
            Self::Group([first, rest @ ..]) => first.has_parameter() || Self::Group(rest).has_parameter(),
            _ => false,
        }
    }

    /// Whether a field of this form is relationships and not a property.
    pub const fn holds_nodes(&self) -> bool {
        match *self {
            Self::Leaf | Self::Parameter => false,
            Self::Unknown | Self::Node(..) | Self::Keys(_) => true,
            Self::Shared(inner) => inner.holds_nodes(),
            Self::Group(mut parts) => {
                while let [part, rest @ ..] = parts {
                    if part.holds_nodes() {
                        return true;
                    }
                    parts = rest;
                }
                false
            }
        }
    }
}

/// A field, as errors and relationships name it.
pub struct FieldInfo {
    /// The type that has it; empty for an argument of the query.
    pub owner: &'static str,
    /// Its name in queries.
    pub name: &'static str,
    /// The [`name_hash`] of `name`.
    pub hash: u64,
    /// Whether queries wait for the locks in it.
    pub waits: bool,
}

impl FieldInfo {
    /// Stands for the argument of a query that is written `name`.
    pub const fn argument(name: &'static str) -> Self {
        Self { owner: "", name, hash: name_hash(name), waits: false }
    }
}

impl fmt::Display for FieldInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.owner {
            "" => write!(f, "the argument `{}`", self.name),
            owner => write!(f, "the field `{}` of `{owner}`", self.name),
        }
    }
}
