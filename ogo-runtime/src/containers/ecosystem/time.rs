//! Dates, times and durations, as Cypher's temporal values.

use jiff::{SignedDuration, Span, Timestamp, Zoned, civil};

use crate::schema::No;
use crate::value::{Temporal, Val};

macro_rules! temporals {
    ($($type:ty),*) => {$(
        property!([] $type => Val<'q>, No, |at| Some(Val::Temporal((*at.get()).into())));
    )*};
}

temporals!(civil::Date, civil::Time, civil::DateTime, Timestamp, SignedDuration, Span);
property!([] Zoned => Val<'q>, No, |at| Some(Val::Temporal(at.get().into())));
property!([] Temporal => Val<'q>, No, |at| Some(Val::Temporal(at.get().clone())));
