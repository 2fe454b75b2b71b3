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
}

const BY_ARITY: &[(&str, usize, usize)] = &[
    ("e pi", 0, 0),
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
