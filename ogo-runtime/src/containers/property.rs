//! Types that hold no nodes and have no parts: numbers, text, and nothing at all.

use alloc::{borrow::Cow, ffi::CString, string::String};
use core::ffi::CStr;
use core::marker::{PhantomData, PhantomPinned};
use core::num::NonZero;
use core::sync::atomic::{self, Ordering};
use core::time::Duration;

use crate::context::{Outcome, Site};
use crate::memory::Ref;
use crate::schema::{No, Read, Yes};
use crate::term::Term;
use crate::value::{Text, Val};

/// Implements the accessor traits for a property, given how to read it.
macro_rules! property {
    ([$($generics:tt)*] $type:ty => $core:ty, $null:ty, |$at:pat_param| $read:expr) => {
        impl<$($generics)*> $crate::schema::Root for $type {}

        impl<$($generics)*> $crate::schema::Data for $type {
            type Nodes = $crate::schema::No;
            type Many = $crate::schema::No;
            type Optional = $crate::schema::Yes;
            type Indexed = $crate::schema::No;
            type Key = $crate::schema::Absent;
            type Edge = $crate::schema::Absent;
        }

        impl<$($generics)* Node> $crate::schema::Holds<Node> for $type {
            const OWNS: bool = true;

            #[inline(always)]
            fn each<'q>(
                _: $crate::memory::Ref<'q, Self>,
                _: $crate::context::Site<'q>,
                _: &mut impl FnMut(
                    $crate::memory::Ref<'q, Node>,
                    $crate::schema::Slot<'q, Self::Key, Self::Edge>,
                ) -> $crate::context::Flow,
            ) -> $crate::context::Flow
            where
                Node: 'q,
            {
                Ok(())
            }
        }

        impl<'q, $($generics)*> $crate::schema::Read<'q> for $type
        where
            Self: 'q,
        {
            type Core = $core;
            type Null = $null;

            #[inline(always)]
            fn read(
                $at: $crate::memory::Ref<'q, Self>,
                _: $crate::context::Site<'q>,
            ) -> $crate::context::Outcome<Option<$core>> {
                Ok($read)
            }
        }

        impl<$($generics)* Sight> $crate::schema::Walk<Sight> for $type {
            const FORM: &'static $crate::schema::Form = &$crate::schema::Form::Leaf;
            const MANY: bool = false;

            #[inline(always)]
            fn nodes<'q>(
                _: $crate::memory::Ref<'q, Self>,
                _: $crate::context::Site<'q>,
                _: &mut impl $crate::schema::NodeVisitor<'q>,
            ) -> $crate::context::Flow {
                Ok(())
            }

            #[inline]
            fn value<'q>(
                at: $crate::memory::Ref<'q, Self>,
                site: $crate::context::Site<'q>,
            ) -> $crate::context::Outcome<$crate::value::Val<'q>> {
                $crate::containers::property::read_val(at, site)
            }
        }

        impl<$($generics)* Sight> $crate::containers::Objects<Sight> for $type {
            type Outline = ();
            const OWNS: bool = true;

            #[inline(always)]
            fn objects<'q>(
                _: $crate::memory::Ref<'q, Self>,
                _: $crate::context::Site<'q>,
                _: &mut impl $crate::schema::NodeVisitor<'q>,
            ) -> $crate::context::Flow {
                Ok(())
            }
        }
    };
}

/// Reads a property and forgets its type.
#[inline]
pub(super) fn read_val<'q, P: Read<'q> + ?Sized>(at: Ref<'q, P>, site: Site<'q>) -> Outcome<Val<'q>> {
    Term::<_, P::Null>::new(P::read(at, site)?).into_val(site.cx)
}

/// A value of any type, as [`Read::read`] gives it.
#[inline]
pub(super) fn unless_null(value: Val<'_>) -> Option<Val<'_>> {
    Term::dynamic(value).0
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        property!([] $type => $type, No, |at| Some(*at.get()));
    )*};
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        scalars!($type);
        property!([] NonZero<$type> => $type, No, |at| Some(at.get().get()));
    )*};
}

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $type:ty),*;)*) => {$($(
        #[cfg(target_has_atomic = $width)]
        property!([] atomic::$atomic => $type, No, |at| Some(at.get().load(Ordering::Acquire)));
    )*)*};
}

scalars!(bool, char, f32, f64);
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
atomics! {
    "8": AtomicBool bool, AtomicI8 i8, AtomicU8 u8;
    "16": AtomicI16 i16, AtomicU16 u16;
    "32": AtomicI32 i32, AtomicU32 u32;
    "64": AtomicI64 i64, AtomicU64 u64;
    "ptr": AtomicIsize isize, AtomicUsize usize;
}

// Whole nanoseconds lose nothing, and order as durations do.
property!([] Duration => u128, No, |at| Some(at.get().as_nanos()));

property!([] str => Text<'q>, No, |at| Some(Text::Borrowed(at)));
property!([] String => Text<'q>, No, |at| Some(Text::Borrowed(at.map(String::as_str))));
objects_behind_pointers!([] str);

macro_rules! lossy_text {
    ($($type:ty),*) => {$(
        property!([] $type => Text<'q>, No, |at| Some(match at.get().to_string_lossy() {
            Cow::Borrowed(text) => Text::Borrowed(at.beside(text)),
            Cow::Owned(text) => text.into(),
        }));
    )*};
}

lossy_text!(CStr, CString);
#[cfg(feature = "std")]
lossy_text!(std::path::Path, std::path::PathBuf, std::ffi::OsStr, std::ffi::OsString);

property!([] () => Val<'q>, Yes, |_| None);
property!([] PhantomPinned => Val<'q>, Yes, |_| None);
property!([] core::convert::Infallible => Val<'q>, Yes, |_| None);
property!([T: ?Sized,] PhantomData<T> => Val<'q>, Yes, |_| None);
