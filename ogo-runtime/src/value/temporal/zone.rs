//! Time zones.

use alloc::{string::String, vec::Vec};
use core::num::NonZero;
use std::sync::{LazyLock, OnceLock};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

use super::calendar::{DAYS_PER_CYCLE, Date};
use super::{Kind, SECOND};

/// An offset from UTC, and the region whose rules give it, if there is one. The default is UTC.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
// Packed, so that a point in time takes three words.
#[repr(C, packed(2))]
pub struct Zone {
    /// Seconds east of Greenwich.
    pub offset: i32,
    pub region: Option<Region>,
}

impl Zone {
    pub fn fixed(offset: i32) -> Self {
        Self { offset, region: None }
    }

    /// The zone as it is at an instant, in nanoseconds since 1970 in UTC.
    pub fn at_instant(self, instant: i128) -> Self {
        let Some(region) = self.region else { return self };
        let second = instant.div_euclid(SECOND.into()).clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Self { offset: region.rules().to_offset(stand_in(second)).seconds(), ..self }
    }

    /// The zone for a new point. A time has no date to go by, so it takes the offset that a region has `now`.
    pub fn for_kind(self, kind: Kind, now: impl FnOnce() -> i128) -> Self {
        if kind == Kind::Time && { self.region }.is_some() { self.at_instant(now()) } else { self }
    }

    /// The zone without the offset that some time has given its region.
    pub fn unsettled(self) -> Self {
        { self.region }.map_or(self, Region::zone)
    }

    /// The offset by which to read local time, counted in seconds from 1970.
    ///
    /// A time that the clocks skip has the offset from before the change. So has one that they repeat, unless the
    /// zone has the later offset already.
    pub fn offset_of_local(self, second: i64) -> i32 {
        let Some(region) = self.region else { return self.offset };
        match region.rules().to_ambiguous_timestamp(Offset::UTC.to_datetime(stand_in(second))).offset() {
            AmbiguousOffset::Fold { after, .. } if after.seconds() == { self.offset } => self.offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before.seconds(),
            AmbiguousOffset::Unambiguous { offset } => offset.seconds(),
        }
    }
}

/// A time in jiff's range at which every zone has the same offset as at `second`.
fn stand_in(second: i64) -> Timestamp {
    const EARLY: i64 = Date::of(-9000, 1, 1).0 * 86_400;
    const LATE: i64 = Date::of(9000, 1, 1).0 * 86_400;
    let second = if second > LATE { LATE + (second - LATE) % (DAYS_PER_CYCLE * 86_400) } else { second.max(EARLY) };
    Timestamp::from_second(second).unwrap_or_default()
}

/// A zone of the IANA database, by its place among their sorted names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region(NonZero<u16>);

/// The database is the bundled one, so that a query has the same answer on every machine.
static REGIONS: LazyLock<Vec<(String, OnceLock<TimeZone>)>> = LazyLock::new(|| {
    let database = TimeZoneDatabase::bundled();
    let mut names: Vec<_> = database.available().map(|name| String::from(name.as_str())).collect();
    names.sort_unstable_by(|a, b| folded(a).cmp(folded(b)));
    names.into_iter().map(|name| (name, OnceLock::new())).collect()
});

fn folded(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().map(|byte| byte.to_ascii_lowercase())
}

impl Region {
    /// The region with this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let position = REGIONS.binary_search_by(|(known, _)| folded(known).cmp(folded(name))).ok()?;
        NonZero::new(u16::try_from(position + 1).ok()?).map(Self)
    }

    fn entry(self) -> &'static (String, OnceLock<TimeZone>) {
        &REGIONS[usize::from(self.0.get() - 1)]
    }

    pub fn name(self) -> &'static str {
        &self.entry().0
    }

    pub fn rules(self) -> &'static TimeZone {
        let (name, rules) = self.entry();
        rules.get_or_init(|| TimeZoneDatabase::bundled().get(name).expect("the database has the zones that it lists"))
    }

    /// The zone, before a time has given it an offset.
    pub fn zone(self) -> Zone {
        Zone { offset: i32::MIN, region: Some(self) }
    }
}
