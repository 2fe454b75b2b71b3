//! The classes of operands, and what each pair of them allows.

use alloc::{string::String, vec::Vec};

use super::FromVal;
use crate::result::{self, Value};
use crate::schema::{No, Truth, Yes};
use crate::value;

/// A class of operands.
pub trait Class: Pair<Integer> + Pair<Boolean> + Pair<Text> + Pair<List> {
    /// The type of a computed value of this class.
    type Computed<'q>: FromVal<'q>;
    /// Whether converting it to a number or a truth value can give null.
    type Unparsed: Truth;
    /// The type that stands for it in a build error.
    type Shown;
    /// Whether it is [`List`] or [`Opaques`].
    type IsList: Truth;
    /// Whether [`Operand::peek`](super::Operand::peek) always tells all about it.
    const PEEKS: bool;
}

macro_rules! classes {
    ($($(#[$doc:meta])* $class:ident: $computed:ty, $unparsed:ty, $is_list:ty, $peeks:literal, $shown:ty;)*) => {$(
        $(#[$doc])*
        pub struct $class;

        impl Class for $class {
            type Computed<'q> = $computed;
            type Unparsed = $unparsed;
            type Shown = $shown;
            type IsList = $is_list;
            const PEEKS: bool = $peeks;
        }
    )*};
}

classes! {
    /// Any Rust integer.
    Integer: i64, No, No, true, i64;
    /// `f32` and `f64`.
    Float: f64, No, No, true, f64;
    /// `bool`
    Boolean: bool, No, No, true, bool;
    /// Text and `char`.
    Text: value::Text<'q>, Yes, No, true, String;
    /// A list with one type of item.
    List: value::Val<'q>, No, Yes, false, Vec<Value<'static>>;
    /// A node, typed or open.
    Node: value::Val<'q>, No, No, true, result::Node<'static>;
    /// A relationship, typed or open.
    Relationship: value::Val<'q>, No, No, true, result::Relationship<'static>;
    /// A value that only its own `PartialEq` and `PartialOrd` understand.
    Opaque: value::Val<'q>, No, No, false, Opaque;
    /// A list of opaque values, which as a whole is compared as one.
    Opaques: value::Val<'q>, No, Yes, false, Vec<Opaque>;
    /// A value whose type is known only when the query runs.
    Dynamic: value::Val<'q>, Yes, No, false, Value<'static>;
}

/// How an operand of this class on the left goes with one of class `Right`.
pub trait Pair<Right> {
    /// What the pair allows.
    type Rules: Rules;
}

/// The rules for operands of classes `A` and `B`.
pub type RulesOf<A, B> = <A as Pair<B>>::Rules;

/// What a pair of classes allows.
pub trait Rules {
    /// Whether they can ever be equal.
    type Equates: Truth;
    /// Whether `<` can ever hold.
    type Orders: Truth;
    /// Whether `+` applies.
    type Adds: Truth;
    /// Whether the other arithmetic operators apply.
    type Computes: Truth;
    /// The class of their sum.
    type Sum: Class;
    /// The class of the result of other arithmetic.
    type Result: Class;
    /// The class of a value that may be either.
    type Either: Class;
    /// [`Cypher`] or [`Rust`]: whose comparison applies.
    type Judge;
}

/// Operands compare as Cypher says.
pub struct Cypher;

/// Operands compare by their own `PartialEq` and `PartialOrd`. With `Swapped`, the right one's are used.
pub struct Rust<Swapped>(Swapped);

macro_rules! rules {
    ($($name:ident: $equates:ty, $orders:ty, $adds:ty, $computes:ty, $sum:ty, $result:ty, $either:ty, $judge:ty;)*) => {$(
        #[doc(hidden)]
        pub struct $name;

        impl Rules for $name {
            type Equates = $equates;
            type Orders = $orders;
            type Adds = $adds;
            type Computes = $computes;
            type Sum = $sum;
            type Result = $result;
            type Either = $either;
            type Judge = $judge;
        }
    )*};
}

rules! {
    //      =    <    +    *    sum      result   either   judge
    Ints:   Yes, Yes, Yes, Yes, Integer, Integer, Integer, Cypher;
    Reals:  Yes, Yes, Yes, Yes, Float,   Float,   Float,   Cypher;
    Nums:   Yes, Yes, Yes, Yes, Float,   Float,   Dynamic, Cypher;
    Bools:  Yes, Yes, No,  No,  Dynamic, Dynamic, Boolean, Cypher;
    Texts:  Yes, Yes, Yes, No,  Text,    Dynamic, Text,    Cypher;
    Print:  No,  No,  Yes, No,  Text,    Dynamic, Dynamic, Cypher;
    Lists:  Yes, Yes, Yes, No,  Dynamic, Dynamic, Dynamic, Cypher;
    Append: No,  No,  Yes, No,  Dynamic, Dynamic, Dynamic, Cypher;
    Same:   Yes, No,  No,  No,  Dynamic, Dynamic, Dynamic, Cypher;
    Own:    Yes, Yes, No,  No,  Dynamic, Dynamic, Dynamic, Rust<No>;
    Theirs: Yes, Yes, No,  No,  Dynamic, Dynamic, Dynamic, Rust<Yes>;
    Any:    Yes, Yes, Yes, Yes, Dynamic, Dynamic, Dynamic, Cypher;
    Never:  No,  No,  No,  No,  Dynamic, Dynamic, Dynamic, Cypher;
}

macro_rules! pairs {
    ($columns:tt $($left:ident: $($rules:ident)*;)*) => { $(pairs!(@row $left $columns $($rules)*);)* };
    (@row $left:ident [$($right:ident)*] $($rules:ident)*) => { $(impl Pair<$right> for $left { type Rules = $rules; })* };
}

pairs! {
                 [Integer Float  Boolean Text   List   Node   Relationship Opaque Opaques Dynamic]
    Integer:      Ints    Nums   Never   Print  Append Never  Never        Theirs Theirs  Any;
    Float:        Nums    Reals  Never   Print  Append Never  Never        Theirs Theirs  Any;
    Boolean:      Never   Never  Bools   Print  Append Never  Never        Theirs Theirs  Any;
    Text:         Print   Print  Print   Texts  Append Never  Never        Theirs Theirs  Any;
    List:         Append  Append Append  Append Lists  Append Append       Theirs Theirs  Any;
    Node:         Never   Never  Never   Never  Append Same   Never        Never  Never   Any;
    Relationship: Never   Never  Never   Never  Append Never  Same         Never  Never   Any;
    Opaque:       Own     Own    Own     Own    Own    Never  Never        Own    Own     Any;
    Opaques:      Own     Own    Own     Own    Own    Never  Never        Own    Own     Any;
    Dynamic:      Any     Any    Any     Any    Any    Any    Any          Any    Any     Any;
}
