//! The functions that a query can call.

use std::ops::RangeInclusive;

/// A function of one row's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Function {
    name: &'static str,
    fewest: usize,
    most: usize,
}

impl Function {
    /// Every function but `coalesce` and `exists`, which are expressions of their own.
    pub fn all() -> impl Iterator<Item = Self> {
        let group = |&(names, fewest, most): &(&'static str, _, _)| {
            names.split_whitespace().map(move |name| Self { name, fewest, most })
        };
        BY_ARITY.iter().flat_map(group)
    }

    /// The function with this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|function| function.name.eq_ignore_ascii_case(name))
    }

    /// Its name, as the manual spells it.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// How many arguments it takes.
    pub fn arity(self) -> RangeInclusive<usize> {
        self.fewest..=self.most
    }

    /// What it needs beyond the core of the runtime.
    pub fn feature(self) -> Option<Feature> {
        match self.name.split('.').next() {
            Some("rand" | "randomUUID") => Some(Feature::Random),
            Some("timestamp") => Some(Feature::Clock),
            Some("date" | "localtime" | "time" | "localdatetime" | "datetime" | "duration") => Some(Feature::Temporal),
            _ => None,
        }
    }

    /// Whether two calls with the same arguments can differ within one query. `timestamp()`, `date()` and the like
    /// cannot: they give the time at which the query started.
    pub fn is_volatile(self) -> bool {
        self.feature() == Some(Feature::Random) || self.name.ends_with(".realtime")
    }
}

/// What a [`Function`] needs beyond the core of the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// Dates, times and durations.
    Temporal,
    /// A source of random numbers.
    Random,
    /// The system's clock.
    Clock,
}

const BY_ARITY: &[(&str, usize, usize)] = &[
    ("e pi rand randomUUID timestamp", 0, 0),
    (
        "abs ceil floor round sign sqrt exp log log10 sin cos tan cot asin acos atan degrees radians haversin isNaN",
        1,
        1,
    ),
    ("toBoolean toInteger toFloat toString toBooleanOrNull toIntegerOrNull toFloatOrNull toStringOrNull", 1, 1),
    ("toLower toUpper trim lTrim rTrim size isEmpty reverse head last tail", 1, 1),
    ("id labels type keys properties startNode endNode length nodes relationships", 1, 1),
    ("atan2 left right split nullIf", 2, 2),
    ("substring range", 2, 3),
    ("replace", 3, 3),
    ("toBooleanList toIntegerList toFloatList toStringList", 1, 1),
    ("date localtime time localdatetime datetime", 0, 1),
    ("date.transaction localtime.transaction time.transaction localdatetime.transaction datetime.transaction", 0, 1),
    ("date.statement localtime.statement time.statement localdatetime.statement datetime.statement", 0, 1),
    ("date.realtime localtime.realtime time.realtime localdatetime.realtime datetime.realtime", 0, 1),
    ("date.truncate localtime.truncate time.truncate localdatetime.truncate datetime.truncate", 2, 3),
    ("duration datetime.fromepochmillis", 1, 1),
    ("duration.between duration.inMonths duration.inDays duration.inSeconds datetime.fromepoch", 2, 2),
];

/// A function of a group of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateFunction {
    /// `count`
    Count,
    /// `sum`
    Sum,
    /// `min`
    Min,
    /// `max`
    Max,
    /// `avg`
    Avg,
    /// `collect`
    Collect,
    /// `stDev`
    StDev,
    /// `stDevP`
    StDevP,
    /// `percentileCont`
    PercentileCont,
    /// `percentileDisc`
    PercentileDisc,
}

impl AggregateFunction {
    /// Every aggregate.
    pub const ALL: [Self; 10] = [
        Self::Count,
        Self::Sum,
        Self::Min,
        Self::Max,
        Self::Avg,
        Self::Collect,
        Self::StDev,
        Self::StDevP,
        Self::PercentileCont,
        Self::PercentileDisc,
    ];

    /// The aggregate with this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|function| function.name().eq_ignore_ascii_case(name))
    }

    /// Its name, as the manual spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Sum => "sum",
            Self::Min => "min",
            Self::Max => "max",
            Self::Avg => "avg",
            Self::Collect => "collect",
            Self::StDev => "stDev",
            Self::StDevP => "stDevP",
            Self::PercentileCont => "percentileCont",
            Self::PercentileDisc => "percentileDisc",
        }
    }
}
