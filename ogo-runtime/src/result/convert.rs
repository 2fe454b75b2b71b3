//! Values from Rust's types, which include every type that a row can have.

use alloc::{borrow::Cow, collections::BTreeMap, string::String, vec, vec::Vec};

use super::Value;
use crate::value::Number;

impl Value<'_> {
    #[inline]
    pub(super) fn number(number: impl Into<Number>) -> Self {
        match number.into() {
            Number::Integer(value) => Self::Integer(value),
            Number::Wide(value) => Self::WideInteger(value),
            Number::Huge(value) => Self::HugeInteger(value),
            Number::Float(value) => Self::Float(value),
        }
    }
}

macro_rules! values_from {
    ($($type:ty),* => |$value:pat_param| $result:expr) => {$(
        impl<'g> From<$type> for Value<'g> {
            #[inline]
            fn from($value: $type) -> Self {
                $result
            }
        }
    )*};
}

values_from!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64 => |value| Self::number(value));
values_from!(&i8, &i16, &i32, &i64, &i128, &isize, &f32, &f64, &bool, &char => |value| Self::from(*value));
values_from!(&u8, &u16, &u32, &u64, &u128, &usize => |value| Self::from(*value));
values_from!(&'g str, &'g String, String => |text| Self::Text(text.into()));
values_from!(Cow<'g, str> => |text| Self::Text(text));
values_from!(char => |letter| String::from(letter).into());
values_from!(bool => |truth| Self::Bool(truth));
#[cfg(feature = "temporal")]
values_from!(crate::value::Temporal => |temporal| Self::Temporal(temporal));
values_from!(() => |()| Self::Null);

impl<'g, T: Into<Value<'g>>> From<Option<T>> for Value<'g> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<'g, T: Into<Value<'g>>> FromIterator<T> for Value<'g> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<'g, T: Into<Value<'g>>> From<Vec<T>> for Value<'g> {
    fn from(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}

impl<'g, T: Into<Value<'g>>, const N: usize> From<[T; N]> for Value<'g> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl<'g, T: Clone + Into<Value<'g>>> From<&[T]> for Value<'g> {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

macro_rules! map_from {
    ($type:ty $(, $extra:ident)?) => {
        impl<'g, K: Into<Cow<'g, str>>, T: Into<Value<'g>> $(, $extra)?> From<$type> for Value<'g> {
            fn from(entries: $type) -> Self {
                Self::Map(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
            }
        }
    };
}

map_from!(BTreeMap<K, T>);
#[cfg(feature = "std")]
map_from!(std::collections::HashMap<K, T, S>, S);

macro_rules! lists_from_tuples {
    () => {};
    ($first:ident $First:ident $($name:ident $Type:ident)*) => {
        /// A tuple is a list.
        impl<'g, $First: Into<Value<'g>>, $($Type: Into<Value<'g>>),*> From<($First, $($Type,)*)> for Value<'g> {
            fn from(($first, $($name,)*): ($First, $($Type,)*)) -> Self {
                Self::List(vec![$first.into(), $($name.into()),*])
            }
        }

        lists_from_tuples!($($name $Type)*);
    };
}

lists_from_tuples!(
    a A b B c C d D e E f F g G h H i I j J k K l L m M n N o O p P
    q Q r R s S t T u U v V w W x X y Y z Z aa Aa ab Ab ac Ac ad Ad ae Ae af Af
);
