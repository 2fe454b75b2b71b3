//! Maps.

use alloc::{format, string::String, vec::Vec};

use super::property::read_val;
use crate::context::{Flow, Outcome, Site};
use crate::error::ErrorKind;
use crate::graph::AnyData;
use crate::memory::{Ref, View};
use crate::schema::{Blind, Data, Form, Full, Holds, NodeVisitor, Part, Position, Present, Read, Slot, Walk};
use crate::value::{Number, Opaque, Text, Val};

/// A container of values under keys. Implement it and call [`container!`](crate::container) to let queries read a map
/// of your own.
///
/// An implementation that breaks the rules below gives wrong answers, but never undefined behaviour.
pub trait Mapping {
    /// What `r.key` gives. It must be a property, and so hold no nodes.
    type Key;
    /// What it holds.
    type Value;

    /// Whether a value can also be reached in another way, as in a persistent map whose clones share their values.
    /// Queries then remember which values they have met.
    const SHARES: bool = false;

    /// The entries, in the same order each time.
    fn entries(&self) -> impl Iterator<Item = (&Self::Key, &Self::Value)>;
}

/// How a walk with this sight shows keys of type `K`.
pub trait SeesKeys<K> {
    /// Whether it can read them.
    const READS: bool;

    /// The key, without its type.
    fn key<'q>(key: Ref<'q, K>, site: Site<'q>) -> AnyData<'q>;
}

impl<K: Walk<Full>> SeesKeys<K> for Full {
    const READS: bool = {
        assert!(
            !K::FORM.holds_nodes(),
            "the keys of a map hold nodes, which no query would find: make the key type a property with \
             `#[ogo(transparent)]`, or mark the field `#[ogo(with = …)]`, `#[ogo(opaque)]` or `#[ogo(skip)]`"
        );
        true
    };

    #[inline(always)]
    fn key<'q>(key: Ref<'q, K>, site: Site<'q>) -> AnyData<'q> {
        AnyData::new::<Full, K>(site.field, key)
    }
}

impl<K> SeesKeys<K> for Blind {
    const READS: bool = false;

    #[inline(always)]
    fn key<'q>(key: Ref<'q, K>, site: Site<'q>) -> AnyData<'q> {
        AnyData::new::<Blind, _>(site.field, key.map(View::<K, UnseenKey>::of))
    }
}

/// Views a key as opaque.
struct UnseenKey;

impl<K> Walk<Blind> for View<K, UnseenKey> {
    const FORM: &'static Form = &Form::Leaf;
    const MANY: bool = false;

    fn nodes<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
        Ok(())
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(opaque::<K>())
    }

    fn revealed<'q>(at: Ref<'q, Self>) -> Option<Val<'q>> {
        crate::check::reveal(at.beside(&at.get().1))
    }
}

fn opaque<'q, T: ?Sized>() -> Val<'q> {
    Val::Opaque(Opaque { type_name: core::any::type_name::<T>() })
}

/// The `key` of the relationships in a map: its own, unless its values have one.
pub type KeyOf<M> = <<<M as Mapping>::Value as Data>::Key as Part>::Or<Present<<M as Mapping>::Key>>;

/// [`Holds::each`] for a map.
#[inline(always)]
pub fn each<'q, M: Mapping<Value: Holds<T>> + ?Sized, T: 'q>(
    at: Ref<'q, M>,
    site: Site<'q>,
    visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, KeyOf<M>, <M::Value as Data>::Edge>) -> Flow,
) -> Flow {
    for (key, value) in at.get().entries() {
        <M::Value>::each(at.beside(value), site, &mut |node, slot| {
            let key = <M::Value as Data>::Key::or::<Present<M::Key>>(slot.key, Some(at.beside(key)));
            visit(node, Slot { index: slot.index, key, edge: slot.edge })
        })?;
    }
    Ok(())
}

/// [`Walk::FORM`] for a map, given the form of its values. It fails the build if the keys hold nodes.
pub const fn form<Sight: SeesKeys<M::Key>, M: Mapping + ?Sized>(values: &'static Form) -> &'static Form {
    let _ = Sight::READS;
    values
}

/// Calls `walk` on each value, and tells `visitor` its key.
#[inline(always)]
pub fn walk<'q, Sight: SeesKeys<M::Key>, M: Mapping + ?Sized, V: NodeVisitor<'q>>(
    at: Ref<'q, M>,
    site: Site<'q>,
    visitor: &mut V,
    walk: impl Fn(Ref<'q, M::Value>, Site<'q>, &mut V) -> Flow,
) -> Flow {
    let _ = Sight::READS;
    for (key, value) in at.get().entries() {
        if const { V::WANTS_POSITIONS } {
            visitor.enter(Position::Key(Sight::key(at.beside(key), site)));
        }
        walk(at.beside(value), site, visitor)?;
        if const { V::WANTS_POSITIONS } {
            visitor.leave();
        }
    }
    Ok(())
}

/// [`Walk::nodes`] for a map.
#[inline(always)]
pub fn nodes<'q, Sight: SeesKeys<M::Key>, M: Mapping<Value: Walk<Sight>> + ?Sized>(
    at: Ref<'q, M>,
    site: Site<'q>,
    visitor: &mut impl NodeVisitor<'q>,
) -> Flow {
    walk::<Sight, M, _>(
        at,
        site,
        visitor,
        #[inline(always)]
        |value, site, visitor| Walk::<Sight>::nodes(value, site, visitor),
    )
}

/// [`Walk::value`] for a map.
pub fn value<'q, Sight: SeesKeys<M::Key>, M: Mapping<Value: Walk<Sight>> + ?Sized>(
    at: Ref<'q, M>,
    site: Site<'q>,
) -> Outcome<Val<'q>> {
    if !Sight::READS {
        return Ok(opaque::<M>());
    }
    let mut entries = at.get().entries().map(|(key, value)| {
        Ok((Sight::key(at.beside(key), site).value(site.cx)?, Walk::value(at.beside(value), site)?))
    });
    collect(&mut entries, site)
}

/// [`Read::read`] for a map.
pub fn read<'q, M: Mapping<Key: Read<'q>, Value: Read<'q>> + ?Sized>(
    at: Ref<'q, M>,
    site: Site<'q>,
) -> Outcome<Option<Val<'q>>> {
    let entry = |(key, value)| Ok((read_val(at.beside(key), site)?, read_val(at.beside(value), site)?));
    collect(&mut at.get().entries().map(entry), site).map(Some)
}

fn collect<'q>(entries: &mut dyn Iterator<Item = Outcome<(Val<'q>, Val<'q>)>>, site: Site<'q>) -> Outcome<Val<'q>> {
    let named = entries.map(|entry| entry.and_then(|(key, value)| Ok((key_text(&key, site)?, value))));
    let mut map = named.collect::<Outcome<Vec<_>>>()?;
    map.sort_unstable_by(|(left, _), (right, _)| str::cmp(left, right));
    match map.windows(2).find(|pair| *pair[0].0 == *pair[1].0) {
        Some(pair) => {
            Err(site.fail(ErrorKind::InvalidValue, format_args!("has two keys that print as `{}`", &*pair[0].0)))
        }
        None => Ok(Val::Map(map.into())),
    }
}

fn key_text<'q>(key: &Val<'q>, site: Site<'q>) -> Outcome<Text<'q>> {
    let printed = match key {
        Val::Text(text) => return Ok(text.clone()),
        Val::Null => "null".into(),
        Val::Bool(truth) => format!("{truth}"),
        Val::Number(Number::Integer(number)) => format!("{number}"),
        Val::Number(Number::Wide(number)) => format!("{number}"),
        Val::Number(Number::Huge(number)) => format!("{number}"),
        Val::Number(Number::Float(number)) => format!("{number:?}"),
        Val::List(items) => {
            let item_text = |item: &Val<'q>| match item {
                Val::Text(text) => Ok(format!("'{}'", text.escape_debug())),
                _ => Ok(String::from(&*key_text(item, site)?)),
            };
            format!("[{}]", items.iter().map(item_text).collect::<Outcome<Vec<_>>>()?.join(", "))
        }
        _ => return Err(site.fail(ErrorKind::InvalidType, format_args!("has keys that cannot be printed as text"))),
    };
    Ok(printed.into())
}

/// Implements the accessor traits for a [`Mapping`]. The generics end with a comma.
#[doc(hidden)]
#[macro_export]
macro_rules! __mapping {
    ([$($generics:tt)*] $type:ty => $key:ty, $value:ty, by: $author:ident) => {
        const _: () = {
            use $crate::containers::mapping::{self as __mapping, SeesKeys as __SeesKeys};
            use $crate::containers::{Mapping as __Mapping, Objects as __Objects};
            use $crate::context::{Flow as __Flow, Outcome as __Outcome, Site as __Site};
            use $crate::memory::{Author as __Author, Ref as __Ref};
            use $crate::schema::{self as __schema, Data as __Data, Walk as __Walk};

            impl<$($generics)*> __schema::Root for $type {}

            impl<$($generics)*> __Data for $type where $value: __Data {
                type Nodes = <$value as __Data>::Nodes;
                type Many = <$value as __Data>::Nodes;
                type Optional = __schema::Yes;
                type Indexed = <$value as __Data>::Indexed;
                type Key = __mapping::KeyOf<Self>;
                type Edge = <$value as __Data>::Edge;
                const HAS_GAPS: bool = true;
            }

            impl<$($generics)* __Node> __schema::Leads<__Node> for $type where $value: __schema::Leads<__Node> {}

            impl<$($generics)* __Node> __schema::Holds<__Node> for $type where $value: __schema::Holds<__Node> {
                const OWNS: bool = <$value as __schema::Holds<__Node>>::OWNS && !<Self as __Mapping>::SHARES;

                #[inline(always)]
                fn each<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visit: &mut impl FnMut(__Ref<'__q, __Node>, __schema::Slot<'__q, Self::Key, Self::Edge>) -> __Flow,
                ) -> __Flow
                where
                    __Node: '__q,
                {
                    __Author::$author.may_run(site.cx)?;
                    __mapping::each::<Self, __Node>(at, site, visit)
                }
            }

            impl<'__q, $($generics)*> __schema::Read<'__q> for $type
            where
                $key: __schema::Read<'__q>,
                $value: __schema::Read<'__q>,
                Self: '__q,
            {
                type Core = $crate::value::Val<'__q>;
                type Null = __schema::Yes;

                #[inline]
                fn read(at: __Ref<'__q, Self>, site: __Site<'__q>) -> __Outcome<::core::option::Option<Self::Core>> {
                    __Author::$author.may_run(site.cx)?;
                    __mapping::read(at, site)
                }
            }

            impl<$($generics)* __Sight> __Walk<__Sight> for $type
            where
                $value: __Walk<__Sight>,
                __Sight: __SeesKeys<$key>,
            {
                const FORM: &'static __schema::Form = match <Self as __Mapping>::SHARES {
                    true => &__schema::Form::Shared(<$value as __Walk<__Sight>>::FORM),
                    false => __mapping::form::<__Sight, Self>(<$value as __Walk<__Sight>>::FORM),
                };
                const MANY: bool = true;

                #[inline(always)]
                fn nodes<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visitor: &mut impl __schema::NodeVisitor<'__q>,
                ) -> __Flow {
                    __Author::$author.may_run(site.cx)?;
                    __mapping::nodes::<__Sight, Self>(at, site, visitor)
                }

                fn value<'__q>(at: __Ref<'__q, Self>, site: __Site<'__q>) -> __Outcome<$crate::value::Val<'__q>> {
                    __Author::$author.may_run(site.cx)?;
                    __mapping::value::<__Sight, Self>(at, site)
                }
            }

            impl<$($generics)* __Sight> __Objects<__Sight> for $type
            where
                $value: __Objects<__Sight>,
                __Sight: __SeesKeys<$key>,
            {
                type Outline = [<$value as __Objects<__Sight>>::Outline; 2];
                const OWNS: bool = <$value as __Objects<__Sight>>::OWNS && !<Self as __Mapping>::SHARES;

                #[inline]
                fn objects<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visitor: &mut impl __schema::NodeVisitor<'__q>,
                ) -> __Flow {
                    __Author::$author.may_run(site.cx)?;
                    __mapping::walk::<__Sight, Self, _>(at, site, visitor, __Objects::<__Sight>::objects)
                }
            }
        };
    };
}

/// Defines a [`Mapping`] from `K` to `V` whose method `iter` runs none of the user's code.
macro_rules! mapping {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::containers::Mapping for $type {
            type Key = K;
            type Value = V;

            #[inline(always)]
            fn entries(&self) -> impl Iterator<Item = (&K, &V)> {
                self.iter()
            }
        }

        __mapping!([$($generics)*,] $type => K, V, by: Known);
    };
}
