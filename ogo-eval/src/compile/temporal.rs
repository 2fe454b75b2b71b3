//! The functions that give dates, times and durations.

use ogo_plan::plan::{Expr, Function};
use ogo_plan::span::Span;
use ogo_runtime::context::{Context, Outcome};
use ogo_runtime::value::Val;
use ogo_runtime::value::temporal::{self, Clock, Kind, Measure};

use super::expression::{Expression, computed};
use super::{Compiled, Compiler, unsupported};

#[derive(Clone, Copy)]
enum Call {
    Now(Kind, Clock),
    Point(Kind),
    Truncate(Kind),
    FromEpoch,
    FromEpochMillis,
    Duration,
    Between(Measure),
}

impl Call {
    fn of(function: Function, arguments: usize) -> Option<Self> {
        let (family, member) = function.name().split_once('.').unwrap_or((function.name(), ""));
        Some(match (point_kind(family), member) {
            (Some(kind), "") if arguments == 1 => Self::Point(kind),
            (Some(kind), "" | "statement" | "transaction") => Self::Now(kind, Clock::Statement),
            (Some(kind), "realtime") => Self::Now(kind, Clock::Realtime),
            (Some(kind), "truncate") => Self::Truncate(kind),
            (Some(_), "fromepoch") => Self::FromEpoch,
            (Some(_), "fromepochmillis") => Self::FromEpochMillis,
            (None, "") => Self::Duration,
            (None, "between") => Self::Between(Measure::Between),
            (None, "inMonths") => Self::Between(Measure::InMonths),
            (None, "inDays") => Self::Between(Measure::InDays),
            (None, "inSeconds") => Self::Between(Measure::InSeconds),
            _ => return None,
        })
    }

    /// The planner has checked how many arguments there are.
    fn apply<'q>(self, cx: &'q Context, [first, second, third]: [Option<Val<'q>>; 3]) -> Outcome<Val<'q>> {
        let given = Option::unwrap_or_default;
        match self {
            Self::Now(kind, clock) => temporal::now(cx, kind, clock, first),
            Self::Point(kind) => temporal::point(cx, kind, given(first)),
            Self::Truncate(kind) => temporal::truncate(cx, kind, given(first), given(second), third),
            Self::FromEpoch => temporal::from_epoch(cx, given(first), given(second)),
            Self::FromEpochMillis => temporal::from_epoch_millis(cx, given(first)),
            Self::Duration => temporal::duration(cx, given(first)),
            Self::Between(measure) => temporal::between(cx, measure, given(first), given(second)),
        }
    }
}

fn point_kind(family: &str) -> Option<Kind> {
    Some(match family {
        "date" => Kind::Date,
        "localtime" => Kind::LocalTime,
        "time" => Kind::Time,
        "localdatetime" => Kind::LocalDateTime,
        "datetime" => Kind::DateTime,
        _ => return None,
    })
}

impl Compiler {
    pub(super) fn temporal(&mut self, function: Function, arguments: &[Expr], span: Span) -> Compiled<Expression> {
        let call = Call::of(function, arguments.len())
            .ok_or_else(|| unsupported(span, format!("`{}` is not supported at run time", function.name())))?;
        let arguments = self.expressions(arguments)?;
        computed(span, move |row| {
            let argument = |position: usize| arguments.get(position).map(|argument| argument.read(row)).transpose();
            call.apply(row.cx, [argument(0)?, argument(1)?, argument(2)?])
        })
    }
}
