//! The four relations of Cypher. Equality and comparison can be null; equivalence and order are total.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::{Opaque, Path, Val};
use crate::context::{Context, Flow, Halt, Outcome};
use crate::error::ErrorKind;
use crate::graph::{Handle, Link};

/// `a = b`; `None` for null.
#[inline]
pub fn equals(cx: &Context, a: &Val<'_>, b: &Val<'_>) -> Outcome<Option<bool>> {
    match (a, b) {
        (Val::Number(a), Val::Number(b)) => Ok(Some(a.compare(*b) == Some(Ordering::Equal))),
        (Val::Text(a), Val::Text(b)) => Ok(Some(**a == **b)),
        (Val::Null, _) | (_, Val::Null) => Ok(None),
        _ => others_equal(cx, a, b),
    }
}

fn others_equal(cx: &Context, a: &Val<'_>, b: &Val<'_>) -> Outcome<Option<bool>> {
    match (a, b) {
        (Val::Opaque(opaque), _) | (_, Val::Opaque(opaque)) => Err(incomparable(cx, *opaque)),
        (Val::List(a), Val::List(b)) if a.len() == b.len() => all_equal(cx, a.iter().zip(b.iter())),
        (Val::Map(a), Val::Map(b)) if a.iter().map(|(key, _)| &**key).eq(b.iter().map(|(key, _)| &**key)) => {
            all_equal(cx, a.iter().zip(b.iter()).map(|(a, b)| (&a.1, &b.1)))
        }
        (Val::List(_) | Val::Map(_), _) => Ok(Some(false)),
        _ => Ok(Some(equivalent(a, b))),
    }
}

fn all_equal<'v, 'a: 'v, 'b: 'v>(
    cx: &Context,
    pairs: impl Iterator<Item = (&'v Val<'a>, &'v Val<'b>)>,
) -> Outcome<Option<bool>> {
    let mut verdict = Some(true);
    for (a, b) in pairs {
        match equals(cx, a, b)? {
            Some(true) => {}
            Some(false) => return Ok(Some(false)),
            None => verdict = None,
        }
    }
    Ok(verdict)
}

/// What `<`, `<=`, `>` and `>=` go by. They are null for `None`, and false for `Some(None)`, which NaN gives.
#[inline]
pub fn compare(cx: &Context, a: &Val<'_>, b: &Val<'_>) -> Outcome<Option<Option<Ordering>>> {
    match (a, b) {
        (Val::Number(a), Val::Number(b)) => Ok(Some(a.compare(*b))),
        (Val::Text(a), Val::Text(b)) => Ok(Some(Some(str::cmp(a, b)))),
        (Val::Bool(a), Val::Bool(b)) => Ok(Some(Some(a.cmp(b)))),
        #[cfg(feature = "temporal")]
        (Val::Temporal(a), Val::Temporal(b)) => Ok(a.compare(b).map(Some)),
        (Val::List(a), Val::List(b)) => compare_lists(cx, a, b),
        (Val::Null, _) | (_, Val::Null) => Ok(None),
        (Val::Opaque(opaque), _) | (_, Val::Opaque(opaque)) => Err(incomparable(cx, *opaque)),
        _ => Ok(None),
    }
}

fn compare_lists(cx: &Context, a: &[Val<'_>], b: &[Val<'_>]) -> Outcome<Option<Option<Ordering>>> {
    for (a, b) in a.iter().zip(b) {
        match compare(cx, a, b)? {
            Some(Some(Ordering::Equal)) => {}
            decided => return Ok(decided),
        }
    }
    Ok(Some(Some(a.len().cmp(&b.len()))))
}

/// The order of `ORDER BY`: maps, nodes, relationships, lists, paths, temporals, text, booleans, numbers, null.
///
/// It cannot tell opaque values apart, so check operands with [`require_comparable`].
#[inline]
pub fn order(a: &Val<'_>, b: &Val<'_>) -> Ordering {
    match (a, b) {
        (Val::Number(a), Val::Number(b)) => a.order(*b),
        (Val::Text(a), Val::Text(b)) => str::cmp(a, b),
        _ => order_others(a, b),
    }
}

fn order_others(a: &Val<'_>, b: &Val<'_>) -> Ordering {
    match (a, b) {
        (Val::Bool(a), Val::Bool(b)) => a.cmp(b),
        (Val::Node(a), Val::Node(b)) => a.id().cmp(&b.id()),
        (Val::Relationship(a), Val::Relationship(b)) => a.id().cmp(&b.id()),
        (Val::List(a), Val::List(b)) => lexically(a, b, order),
        (Val::Map(a), Val::Map(b)) => (a.len().cmp(&b.len()))
            .then_with(|| lexically(a, b, |a, b| str::cmp(&a.0, &b.0)))
            .then_with(|| lexically(a, b, |a, b| order(&a.1, &b.1))),
        (Val::Path(a), Val::Path(b)) => order_paths(a, b),
        #[cfg(feature = "temporal")]
        (Val::Temporal(a), Val::Temporal(b)) => a.cmp(b),
        _ => rank(a).cmp(&rank(b)),
    }
}

fn order_paths(a: &Path<'_>, b: &Path<'_>) -> Ordering {
    let by_steps = || lexically(&a.relationships, &b.relationships, |a, b| a.id().cmp(&b.id()));
    a.start.id().cmp(&b.start.id()).then_with(by_steps)
}

fn lexically<A, B>(a: &[A], b: &[B], order: impl Fn(&A, &B) -> Ordering) -> Ordering {
    a.iter().zip(b).map(|(a, b)| order(a, b)).find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
}

fn rank(value: &Val<'_>) -> u8 {
    match value {
        Val::Map(_) => 0,
        Val::Node(_) => 1,
        Val::Relationship(_) => 2,
        Val::List(_) => 3,
        Val::Path(_) => 4,
        Val::Opaque(_) => 5,
        #[cfg(feature = "temporal")]
        Val::Temporal(_) => 6,
        Val::Text(_) => 7,
        Val::Bool(_) => 8,
        Val::Number(_) => 9,
        Val::Null => 10,
    }
}

/// Whether `DISTINCT` and grouping take them as one: as equality, but null is null and NaN is NaN.
#[inline]
pub fn equivalent(a: &Val<'_>, b: &Val<'_>) -> bool {
    match (a, b) {
        (Val::Text(a), Val::Text(b)) => **a == **b,
        _ => order(a, b).is_eq(),
    }
}

/// Hashes equivalent values alike, and as their typed forms hash.
pub fn hash(value: &Val<'_>, state: &mut impl Hasher) {
    match value {
        Val::Bool(truth) => state.write_u8(u8::from(*truth)),
        Val::Number(number) => number.hash_into(state),
        Val::Text(text) => str::hash(text, state),
        Val::Node(node) => node.id().hash(state),
        Val::Relationship(relationship) => relationship.id().hash(state),
        Val::List(items) => {
            state.write_usize(items.len());
            items.iter().for_each(|item| hash(item, state));
        }
        Val::Map(entries) => {
            state.write_usize(entries.len());
            for (key, value) in entries.iter() {
                str::hash(key, state);
                hash(value, state);
            }
        }
        Val::Path(path) => {
            path.start.id().hash(state);
            path.relationships.iter().for_each(|relationship| relationship.id().hash(state));
        }
        #[cfg(feature = "temporal")]
        Val::Temporal(temporal) => temporal.hash(state),
        Val::Null | Val::Opaque(_) => state.write_u8(rank(value)),
    }
}

/// Fails if the value is or holds an opaque value, which [`order`] and [`equivalent`] could not tell from another.
pub fn require_comparable(cx: &Context, value: &Val<'_>) -> Flow {
    match value {
        Val::Opaque(opaque) => Err(incomparable(cx, *opaque)),
        Val::List(items) => items.iter().try_for_each(|item| require_comparable(cx, item)),
        Val::Map(entries) => entries.iter().try_for_each(|(_, value)| require_comparable(cx, value)),
        _ => Ok(()),
    }
}

#[cold]
fn incomparable(cx: &Context, Opaque { type_name }: Opaque) -> Halt {
    let advice = "give the variable that it is read from a label, and compare the field directly";
    cx.fail(
        ErrorKind::InvalidType,
        format_args!("cannot compare an opaque `{type_name}` where the query does not know its type; {advice}"),
    )
}
