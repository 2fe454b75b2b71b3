//! What can be guessed of a type from the way it is written.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{GenericArgument, Lifetime, PathArguments, PathSegment, Type, TypePath};

use super::parameters::Parameters;

/// The containers of `std`, each with the number of its type arguments that it holds. The rest are hashers.
const CONTAINERS: [(&str, usize); 28] = [
    ("Arc", 1),
    ("BTreeMap", 2),
    ("BTreeSet", 1),
    ("BinaryHeap", 1),
    ("Box", 1),
    ("Cell", 1),
    ("Cow", 1),
    ("HashMap", 2),
    ("HashSet", 1),
    ("LinkedList", 1),
    ("ManuallyDrop", 1),
    ("Mutex", 1),
    ("NonNull", 1),
    ("NonZero", 1),
    ("OnceCell", 1),
    ("OnceLock", 1),
    ("Option", 1),
    ("PhantomData", 0),
    ("Pin", 1),
    ("Rc", 1),
    ("RefCell", 1),
    ("Result", 2),
    ("Reverse", 1),
    ("RwLock", 1),
    ("Vec", 1),
    ("VecDeque", 1),
    ("Weak", 1),
    ("Wrapping", 1),
];

const INTEGERS: [&str; 12] = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
const OTHER_PRIMITIVES: [&str; 6] = ["bool", "char", "f32", "f64", "str", "String"];

/// The type without the parentheses and invisible groups around it.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        other => other,
    }
}

pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match bare(ty) {
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|segment| segment.ident == name)
}

pub fn is_integer(ty: &Type) -> bool {
    INTEGERS.iter().any(|name| is_named(ty, name))
        || last_segment(ty).is_some_and(|segment| segment.ident.to_string().starts_with("NonZero"))
}

fn is_primitive(ty: &Type) -> bool {
    INTEGERS.iter().chain(&OTHER_PRIMITIVES).any(|name| is_named(ty, name)) && arguments(ty).next().is_none()
}

fn arguments(ty: &Type) -> impl Iterator<Item = &GenericArgument> {
    let angled = last_segment(ty).and_then(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(angled) => Some(&angled.args),
        _ => None,
    });
    angled.into_iter().flatten()
}

fn lifetime_arguments(ty: &Type) -> impl Iterator<Item = &Lifetime> {
    arguments(ty).filter_map(|argument| match argument {
        GenericArgument::Lifetime(lifetime) => Some(lifetime),
        _ => None,
    })
}

pub fn type_arguments(ty: &Type) -> impl Iterator<Item = &Type> {
    arguments(ty).filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

/// The types directly in `ty`, if it is written as a container of `std`.
pub fn contents(ty: &Type) -> Option<Vec<&Type>> {
    match bare(ty) {
        Type::Array(array) => Some(vec![&array.elem]),
        Type::Ptr(pointer) => Some(vec![&pointer.elem]),
        Type::Reference(reference) => Some(vec![&reference.elem]),
        Type::Slice(slice) => Some(vec![&slice.elem]),
        Type::Tuple(tuple) => Some(tuple.elems.iter().collect()),
        _ => {
            let &(_, count) = CONTAINERS.iter().find(|(name, _)| is_named(ty, name))?;
            let held = Vec::from_iter(type_arguments(ty).take(count));
            (held.len() == count).then_some(held)
        }
    }
}

/// What is left of `ty` without the containers of `std` and the primitives.
pub fn cores(ty: &Type) -> Vec<&Type> {
    match contents(ty) {
        Some(parts) => parts.into_iter().flat_map(cores).collect(),
        None if is_primitive(ty) => Vec::new(),
        None => vec![ty],
    }
}

pub fn has_trait_object(ty: &Type) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_type(&mut self, ty: &Type) {
            self.0 |= matches!(ty, Type::TraitObject(_));
            if !is_named(ty, "PhantomData") {
                visit::visit_type(self, ty);
            }
        }
    }
    let mut search = Search(false);
    search.visit_type(ty);
    search.0
}

impl Parameters {
    /// Whether `ty` is `K` or `K::Item`.
    fn is_abstract(&self, ty: &Type) -> bool {
        let Type::Path(TypePath { qself, path, .. }) = bare(ty) else { return false };
        match qself {
            Some(qself) => self.mentions_type(&qself.ty),
            None => path.segments.first().is_some_and(|first| self.types.contains(&first.ident)),
        }
    }

    /// Whether any node in `ty` would have to come from a type parameter.
    pub fn holds_only_parameters(&self, ty: &Type) -> bool {
        cores(ty).into_iter().all(|core| self.is_abstract(core))
    }

    /// Whether no generic type in `ty` is given an argument that could be a node, but for parameters.
    pub fn gives_only_parameters(&self, ty: &Type) -> bool {
        cores(ty).into_iter().flat_map(type_arguments).all(|argument| self.holds_only_parameters(argument))
    }

    /// Whether all the types in `ty` that could be nodes are written with exactly our lifetimes, and with parameters of ours.
    pub fn seems_passed_by(&self, ty: &Type) -> bool {
        self.seems_passed_by_all(vec![ty])
    }

    fn seems_passed_by_all(&self, types: Vec<&Type>) -> bool {
        let generic = Vec::from_iter(types.into_iter().flat_map(cores).filter(|core| arguments(core).next().is_some()));
        let has_parameters = |core| {
            lifetime_arguments(core).eq(&self.lifetimes)
                && (!self.lifetimes.is_empty() || type_arguments(core).any(|argument| self.is_type(argument)))
        };
        // It may be the container of another crate.
        let holds_such = |core| self.seems_passed_by_all(type_arguments(core).collect());
        !generic.is_empty()
            && generic
                .into_iter()
                .all(|core| has_parameters(core) || lifetime_arguments(core).next().is_none() && holds_such(core))
    }

    /// The types that must be walkable for `ty` to be: its parameters, and the containers that ask more of them.
    pub fn needed_by<'t>(&self, ty: &'t Type) -> Vec<&'t Type> {
        if self.is_abstract(ty) {
            return vec![ty];
        }
        if same(ty, &self.own_type) {
            return Vec::new();
        }
        let parts = contents(ty).unwrap_or_else(|| type_arguments(ty).collect());
        let mut needed = Vec::from_iter(parts.into_iter().flat_map(|part| self.needed_by(part)));
        if is_named(ty, "Cell") && !needed.is_empty() && self.holds_only_parameters(ty) {
            needed.push(ty);
        }
        needed
    }
}

/// Whether two things are written alike.
pub fn same(left: &impl ToTokens, right: &impl ToTokens) -> bool {
    left.to_token_stream().to_string() == right.to_token_stream().to_string()
}
