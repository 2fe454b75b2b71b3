//! Sequences, sets and maps.

use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::string::{String, ToString};
use alloc::{boxed::Box, rc::Rc, vec::Vec};

use crate::value::{Text, Val};
use crate::write::slot::edit_whole;
use crate::write::{Access, Edit, Layout, Load, Misfit, NodeVisitor, Refusal, Schema, Slot, Spot, Target};

fn items_from<T: Slot, C: FromIterator<T>>(value: &Val<'_>) -> Result<C, Misfit> {
    let Val::List(items) = value else { return Err(Misfit::of(value)) };
    items.iter().map(T::from_val).collect()
}

/// The items of [`Slot`] that every sequence has.
macro_rules! sequence {
    ($layout:ident) => {
        const NODES: bool = T::NODES;
        const LAYOUT: Layout = Layout::$layout.of_items::<T>();
        const IS_ITEM: bool = false;

        fn register(schema: &mut Schema) -> Option<Target> {
            T::register(schema)
        }

        #[inline(always)]
        fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
            match this {
                _ if !T::NODES => {}
                Access::Unique(items) => {
                    for item in items.iter_mut() {
                        T::each(Access::Unique(item), visitor);
                        if visitor.is_done() {
                            break;
                        }
                    }
                }
                Access::Shared(items, why) => items.iter().for_each(|item| T::each(Access::Shared(item, why), visitor)),
            }
        }

        fn to_val<'q>(&self) -> Val<'q> {
            self.iter().map(T::to_val).collect()
        }
    };
}

/// Where the first load goes, if all are within `len`.
fn first_index(loads: &[Load], len: usize) -> Result<usize, Refusal> {
    let last = loads.last().and_then(|load| load.0.index()).filter(|&last| last < len);
    last.and_then(|_| loads[0].0.index()).ok_or(Refusal::Changed)
}

macro_rules! growing_sequences {
    ($($sequence:ident, |$items:ident, $from:ident| $tail:expr;)*) => {$(
        impl<T: Slot> Slot for $sequence<T> {
            sequence!(Sequence);

            fn edit(this: Access<'_, Self>, edit: Edit<'_>, _: bool) -> Result<(), Refusal> {
                let $items = this.unique()?;
                match edit {
                    Edit::Take(loads) => {
                        let $from = first_index(loads, $items.len())?;
                        let mut loads = loads.iter_mut().peekable();
                        for (index, item) in ($from..).zip($tail) {
                            match loads.next_if(|load| load.0 == Spot::At(index)) {
                                Some(load) => load.1 = Some(item.release()),
                                None => $items.extend([item]),
                            }
                        }
                    }
                    Edit::Put(loads) => {
                        let $from = first_index(loads, $items.len() + loads.len())?;
                        let mut tail = $tail.into_iter();
                        for (spot, carrier) in loads {
                            let gap = spot.index().unwrap_or_default().saturating_sub($items.len());
                            $items.extend(tail.by_ref().take(gap).chain(carrier.take().and_then(T::adopt)));
                        }
                        $items.extend(tail);
                    }
                    Edit::Measure(len) => *len = $items.len(),
                    swap => edit_whole($items, swap)?,
                }
                Ok(())
            }

            fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
                items_from(value)
            }

            fn filler(_: u8) -> Option<Self> {
                Some(Self::new())
            }
        }
    )*};
}

growing_sequences! {
    Vec, |items, from| items.split_off(from);
    VecDeque, |items, from| items.split_off(from);
    LinkedList, |items, from| items.split_off(from);
}

impl<T: Slot> Slot for Box<[T]> {
    sequence!(Fixed);

    fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
        items_from(value)
    }
}

impl<T: Slot, const N: usize> Slot for [T; N] {
    sequence!(Fixed);

    fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
        items_from::<T, Vec<T>>(value)?.try_into().map_err(|_| Misfit::Range)
    }
}

macro_rules! sets {
    ([$($generics:tt)*] $set:ty) => {
        // Changing a node could change its place in the set, so queries do not get to the nodes of one.
        impl<$($generics)*> Slot for $set {
            const LAYOUT: Layout = Layout::Sequence.of_items::<T>();
            const IS_ITEM: bool = false;

            fn register(schema: &mut Schema) -> Option<Target> {
                schema.hides_nodes |= T::NODES;
                None
            }

            fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
                items_from(value)
            }

            fn to_val<'q>(&self) -> Val<'q> {
                self.iter().map(T::to_val).collect()
            }
        }
    };
}

sets!([T: Slot + Ord] BTreeSet<T>);
#[cfg(feature = "std")]
sets!([T: Slot + Eq + core::hash::Hash, S: core::hash::BuildHasher + Default + 'static] std::collections::HashSet<T, S>);

/// The key that a map property prints as `text`.
fn key_from<K: Slot>(text: &Text<'_>) -> Result<K, Misfit> {
    K::from_val(&text.clone().into()).or_else(|misfit| K::from_val(&text.parse::<i128>().map_err(|_| misfit)?.into()))
}

fn key_text<'q>(key: &impl Slot) -> Text<'q> {
    match key.to_val() {
        Val::Text(text) => text,
        Val::Number(number) => number.to_string().into(),
        other => String::from(other.description()).into(),
    }
}

fn keys_of<K: Slot>(loads: &[Load]) -> Result<Vec<K>, Refusal> {
    let key = |spot: &Spot| K::from_val(&spot.to_val()).ok().filter(|_| spot.index().is_none());
    loads.iter().map(|load| key(&load.0).ok_or(Refusal::Key)).collect()
}

/// `None` unless the key can be made again from its value.
fn spot_of<K: Slot + PartialEq>(key: &K) -> Option<Spot> {
    let value = key.to_val();
    Spot::under(&value).filter(|_| K::from_val(&value).is_ok_and(|copy| copy == *key))
}

macro_rules! maps {
    ([$($generics:tt)*] $map:ty) => {
        impl<T: Slot, $($generics)*> Slot for $map {
            const NODES: bool = T::NODES;
            const LAYOUT: Layout = Layout::Map.of_items::<T>();
            const IS_ITEM: bool = false;

            fn register(schema: &mut Schema) -> Option<Target> {
                T::register(schema)
            }

            #[inline]
            fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
                let mut visit = |key: &K, item| {
                    visitor.key(&|| spot_of(key));
                    T::each(item, visitor);
                };
                match this {
                    _ if !T::NODES => {}
                    Access::Unique(map) => map.iter_mut().for_each(|(key, item)| visit(key, Access::Unique(item))),
                    Access::Shared(map, why) => map.iter().for_each(|(key, item)| visit(key, Access::Shared(item, why))),
                }
            }

            fn edit(this: Access<'_, Self>, edit: Edit<'_>, _: bool) -> Result<(), Refusal> {
                let map = this.unique()?;
                let (Edit::Take(loads) | Edit::Put(loads)) = edit else { return edit_whole(map, edit) };
                for (key, (_, carrier)) in keys_of::<K>(loads)?.into_iter().zip(loads) {
                    *carrier = match carrier.take().and_then(T::adopt) {
                        Some(item) => map.insert(key, item),
                        None => map.remove(&key),
                    }
                    .map(T::release);
                }
                Ok(())
            }

            fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
                let Val::Map(entries) = value else { return Err(Misfit::of(value)) };
                let map = entries.iter().map(|(key, value)| Ok((key_from::<K>(key)?, T::from_val(value)?)));
                // Two texts can be one key, as `1` and `01` are.
                map.collect::<Result<Self, _>>().and_then(|map| (map.len() == entries.len()).then_some(map).ok_or(Misfit::Range))
            }

            fn to_val<'q>(&self) -> Val<'q> {
                let mut entries: Vec<_> = self.iter().map(|(key, value)| (key_text(key), value.to_val())).collect();
                entries.sort_by(|left, right| left.0.cmp(&*right.0));
                Val::Map(Rc::new(entries))
            }

            fn spot(key: &Val<'_>) -> Option<Spot> {
                Spot::under(&K::from_val(key).ok()?.to_val())
            }
        }
    };
}

maps!([K: Slot + Ord] BTreeMap<K, T>);
#[cfg(feature = "std")]
maps!([K: Slot + Eq + core::hash::Hash, S: core::hash::BuildHasher + Default + 'static] std::collections::HashMap<K, T, S>);
