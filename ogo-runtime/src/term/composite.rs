//! Putting maps and paths together.

use alloc::{rc::Rc, vec::Vec};

use super::operand::expected;
use super::{List, Or, Term, list};
use crate::context::{Context, Outcome};
use crate::graph::{Link, Trail};
use crate::schema::{No, Truth};
use crate::value::{Path, Text, Val, functions, operators};

/// `{key: 1}`, after the properties of `base` if there is one.
pub fn map<'q>(
    cx: &'q Context,
    base: Option<Val<'q>>,
    entries: Vec<(&'static str, Val<'q>)>,
) -> Outcome<Term<Val<'q>, No>> {
    let mut all = match base.map(|base| functions::properties(cx, base)).transpose()? {
        Some(Val::Map(properties)) => Rc::unwrap_or_clone(properties),
        _ => Vec::new(),
    };
    all.extend(entries.into_iter().map(|(key, value)| (Text::constant(key), value)));
    Ok(Term::sure(operators::map(all)))
}

/// `value`, or null if `source` is.
#[inline]
pub fn unless_null<S, N: Truth, T, NT: Truth>(
    source: &Term<S, N>,
    value: impl FnOnce() -> Outcome<Term<T, NT>>,
) -> Outcome<Term<T, Or<N, NT>>> {
    Ok(Term::new(if source.0.is_some() { value()?.0 } else { None }))
}

/// A path from `start` along `segments`, each a relationship or a list of them. None of them is null.
pub fn path<'q>(cx: &'q Context, start: Val<'q>, segments: Vec<Val<'q>>) -> Outcome<Term<Val<'q>, No>> {
    let Val::Node(start) = start else { return Err(expected(cx, "a node", &start)) };
    let mut relationships = Vec::new();
    for segment in &segments {
        let links = if let Val::List(links) = segment { links } else { core::slice::from_ref(segment) };
        for link in links {
            let Val::Relationship(link) = link else { return Err(expected(cx, "a relationship", link)) };
            relationships.push(**link);
        }
    }
    Ok(Term::sure(Val::Path(Path { start, relationships }.into())))
}

/// The relationships of a trail as a list, from left to right in the pattern.
pub fn relationships<'q, L: Link<'q>>(trail: &Trail<L>, reversed: bool) -> Term<List<L, No>, No> {
    let mut links: Vec<_> = trail.links().iter().copied().map(Term::sure).collect();
    if reversed {
        links.reverse();
    }
    list(links)
}
