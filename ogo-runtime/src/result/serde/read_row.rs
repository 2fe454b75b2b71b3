//! A row as the input of `Deserialize`.

use serde::de::{Deserializer, Visitor};

use super::read_value::{Mismatch, Read, ValueReader, entries, visit_items};
use crate::result::OwnedValue;

#[derive(Clone, Copy)]
pub struct RowReader<'de> {
    pub columns: &'de [&'de str],
    pub cells: &'de [OwnedValue],
}

impl<'de> RowReader<'de> {
    /// The only cell, if it passes `test`.
    fn only(self, test: impl FnOnce(&OwnedValue) -> bool) -> Option<ValueReader<'de>> {
        if let [only] = self.cells { test(only).then_some(ValueReader(only)) } else { None }
    }
}

/// What only a single column can be.
macro_rules! from_the_only_cell {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            match self.only(|_| true) {
                Some(only) => only.$method(visitor),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for RowReader<'de> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_map(entries(self.columns.iter().copied().zip(self.cells)))
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, fields: &[&str], visitor: V) -> Read<V::Value> {
        let has_entries =
            |cell: &OwnedValue| matches!(cell, OwnedValue::Map(_) | OwnedValue::Node(_) | OwnedValue::Relationship(_));
        match self.only(has_entries).filter(|_| !self.columns.iter().any(|column| fields.contains(column))) {
            Some(only) => only.deserialize_any(visitor),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.only(|cell| matches!(cell, OwnedValue::List(_))) {
            Some(only) => only.deserialize_any(visitor),
            None => visit_items(self.cells, visitor),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<V::Value> {
        if length == self.cells.len() { visit_items(self.cells, visitor) } else { self.deserialize_seq(visitor) }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, length: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if matches!(self.cells, [OwnedValue::Null]) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if matches!(self.cells, [] | [OwnedValue::Null]) { visitor.visit_unit() } else { self.deserialize_any(visitor) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match self.only(|_| true) {
            Some(only) => only.deserialize_enum(name, variants, visitor),
            None => self.deserialize_any(visitor),
        }
    }

    from_the_only_cell! {
        deserialize_bool deserialize_char deserialize_str deserialize_string deserialize_bytes deserialize_byte_buf
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128 deserialize_f32
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128 deserialize_f64
    }

    serde::forward_to_deserialize_any! { unit_struct map identifier ignored_any }
}
