//! A value as the input of `Deserialize`.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

use serde::de::value::{MapAccessDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, Unexpected, Visitor};

use crate::result::OwnedValue;

/// Why a value is not the type that was asked for.
#[derive(Debug)]
pub struct Mismatch(pub String);

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl de::StdError for Mismatch {}

impl Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(message.to_string())
    }
}

pub type Read<T> = Result<T, Mismatch>;

#[derive(Clone, Copy)]
pub struct ValueReader<'de>(pub &'de OwnedValue);

impl<'de> Deserializer<'de> for ValueReader<'de> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let pair = |(key, value): &'de (String, OwnedValue)| (key.as_str(), value);
        match self.0 {
            OwnedValue::Null => visitor.visit_unit(),
            OwnedValue::Bool(truth) => visitor.visit_bool(*truth),
            OwnedValue::Integer(number) => visitor.visit_i64(*number),
            OwnedValue::WideInteger(number) => match u64::try_from(*number) {
                Ok(number) => visitor.visit_u64(number),
                Err(_) => visitor.visit_i128(*number),
            },
            OwnedValue::HugeInteger(number) => visitor.visit_u128(*number),
            OwnedValue::Float(number) => visitor.visit_f64(*number),
            OwnedValue::Text(text) => visitor.visit_borrowed_str(text),
            OwnedValue::List(items) => visit_items(items, visitor),
            OwnedValue::Map(map) => visitor.visit_map(entries(map.iter().map(|(key, value)| (key.as_str(), value)))),
            OwnedValue::Node(node) => visitor.visit_map(entries(node.properties.iter().map(pair))),
            OwnedValue::Relationship(link) => visitor.visit_map(entries(link.properties.iter().map(pair))),
            #[cfg(feature = "temporal")]
            OwnedValue::Temporal(temporal) => visitor.visit_string(temporal.to_string()),
            OwnedValue::Path(_) => Err(Error::invalid_type(Unexpected::Other("a path"), &visitor)),
            OwnedValue::Opaque(_) => Err(Error::invalid_type(Unexpected::Other("an opaque value"), &visitor)),
            OwnedValue::Unreadable(error) => Err(Error::custom(error)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if matches!(self.0, OwnedValue::Null) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        match self.0 {
            OwnedValue::Text(variant) => visitor.visit_enum(variant.as_str().into_deserializer()),
            OwnedValue::Map(map) if map.len() == 1 => {
                let only = map.iter().map(|(key, value)| (key.as_str(), value));
                visitor.visit_enum(MapAccessDeserializer::new(entries(only)))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    /// What is not asked for need not be readable.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf
        unit unit_struct seq tuple tuple_struct map struct identifier
    }
}

impl<'de> IntoDeserializer<'de, Mismatch> for ValueReader<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

pub fn visit_items<'de, V: Visitor<'de>>(items: &'de [OwnedValue], visitor: V) -> Read<V::Value> {
    SeqDeserializer::new(items.iter().map(ValueReader)).deserialize_any(visitor)
}

pub fn entries<'de>(rest: impl Iterator<Item = (&'de str, &'de OwnedValue)>) -> impl MapAccess<'de, Error = Mismatch> {
    Entries { rest, current: None }
}

/// Adds the key to the error about its value.
struct Entries<'de, I> {
    rest: I,
    current: Option<(&'de str, &'de OwnedValue)>,
}

impl<'de, I: Iterator<Item = (&'de str, &'de OwnedValue)>> MapAccess<'de> for Entries<'de, I> {
    type Error = Mismatch;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Read<Option<K::Value>> {
        self.current = self.rest.next();
        self.current.map(|(key, _)| seed.deserialize(KeyReader(key))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Read<V::Value> {
        let (key, value) =
            self.current.take().ok_or_else(|| Mismatch::custom("a value was asked for before its key"))?;
        seed.deserialize(ValueReader(value)).map_err(|Mismatch(problem)| Mismatch(format!("`{key}`: {problem}")))
    }
}

/// The key of a map, which is text even where the Rust map has numbers or booleans.
struct KeyReader<'de>(&'de str);

macro_rules! parsed_keys {
    ($($deserialize:ident $visit:ident)*) => {$(
        fn $deserialize<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            match self.0.parse() {
                Ok(key) => visitor.$visit(key),
                Err(_) => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for KeyReader<'de> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_borrowed_str(self.0)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum(self.0.into_deserializer())
    }

    parsed_keys! {
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32 deserialize_i64 visit_i64
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32 deserialize_u64 visit_u64
        deserialize_i128 visit_i128 deserialize_u128 visit_u128 deserialize_bool visit_bool
    }

    serde::forward_to_deserialize_any! {
        f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
