//! Dates, times and durations, and the other functions that need a feature.

#![cfg(all(feature = "temporal", feature = "regex"))]

use jiff::tz::Offset;
use jiff::{SignedDuration, Span, Timestamp, ToSpan, Zoned, civil};
use ogo::{ErrorKind, Queryable, Temporal, Value, cypher, try_cypher};

fn printed(rows: Vec<Vec<Value<'_>>>) -> String {
    let rows = rows.iter().map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "));
    rows.collect::<Vec<_>>().join("; ").replace('\'', "")
}

/// Asserts the rows of a query, as literals without quotes.
macro_rules! assert_rows {
    ($query:literal $(, $argument:expr)* => $expected:expr) => {
        assert_eq!(printed(cypher!($query $(, $argument)*).into_values()), $expected);
    };
}

/// What a query gives for each input `$1`: its rows, or the kind of its error.
macro_rules! assert_each {
    ($query:literal: $($input:expr => $expected:expr),+ $(,)?) => {
        for (input, expected) in [$((Value::from($input), $expected)),+] {
            let outcome = try_cypher!($query, input).map(|rows| printed(rows.into_values()));
            assert_eq!(outcome.unwrap_or_else(|error| format!("{:?}", error.kind())), expected, "{input}");
        }
    };
}

fn map<const N: usize>(entries: [(&'static str, i64); N]) -> Value<'static> {
    std::collections::BTreeMap::from(entries).into()
}

#[test]
fn dates_are_read_in_every_form() {
    assert_each!("RETURN date($1)":
        "2024-02-29" => "2024-02-29", "20240229" => "2024-02-29", "2024-2" => "2024-02-01", "2024" => "2024-01-01",
        "2020-W53-7" => "2021-01-03", "2020W01" => "2019-12-30", "2024-366" => "2024-12-31", "2024Q160" => "2024-02-29",
        "-44-03-15" => "-0044-03-15", "+123456-01-01" => "+123456-01-01", () => "null", 7 => "InvalidType",
    );
    for bad in ["2023-02-29", "2021-W53", "2023-366", "", "2024-", "20é4", "2024-01-01T10", "+1234567890", "2024011x"]
    {
        assert_eq!(try_cypher!("RETURN date($1)", bad).unwrap_err().kind(), ErrorKind::InvalidValue, "{bad}");
    }
}

#[test]
fn times_are_read_in_every_form() {
    assert_each!("RETURN time($1)":
        "07" => "07:00Z", "T0705-0330" => "07:05-03:30", "7:05:09,5+01" => "07:05:09.500+01:00",
        "070509.000001Z" => "07:05:09.000001Z", "24:00" => "InvalidValue", "07:05.5" => "InvalidValue",
        "07:05+19" => "InvalidValue", "070" => "InvalidValue", "07:" => "InvalidValue",
    );
    assert_each!("RETURN localtime($1)": "23:59:59" => "23:59:59", "10:00Z" => "InvalidValue");
}

#[test]
fn zones_follow_their_clock_changes() {
    assert_each!("RETURN datetime($1)":
        "2024-03-31T02:30[europe/paris]" => "2024-03-31T03:30+02:00[Europe/Paris]",
        "2024-10-27T02:30[Europe/Paris]" => "2024-10-27T02:30+02:00[Europe/Paris]",
        "2024-10-27T02:30+01:00[Europe/Paris]" => "2024-10-27T02:30+01:00[Europe/Paris]",
        "+500000-07-01T12[Europe/Paris]" => "+500000-07-01T12:00+02:00[Europe/Paris]",
        "2024-07-01T12:00+05:00[Europe/Paris]" => "InvalidValue",
        "2024-03-31T02:30+02:00[Europe/Paris]" => "InvalidValue",
        "2024-07-01T12:00[Europe/Atlantis]" => "InvalidValue",
    );
    assert_rows!("WITH datetime('2024-03-30T12:00[Europe/Paris]') AS noon
        RETURN (noon + duration('P1D')).hour, (noon + duration('PT24H')).hour,
            datetime({datetime: noon, timezone: 'Asia/Tokyo'}), duration.inSeconds(noon, date('2024-04-01'))"
        => "12 13 2024-03-30T20:00+09:00[Asia/Tokyo] PT35H");
}

#[test]
fn maps_give_components() {
    assert_each!("RETURN datetime($1)":
        map([("year", 2021), ("week", 1)]) => "2021-01-04T00:00Z",
        map([("year", 2021), ("quarter", 2), ("dayOfQuarter", 91), ("hour", 5)]) => "2021-06-30T05:00Z",
        map([("epochMillis", -1)]) => "1969-12-31T23:59:59.999Z",
        map([("epochSeconds", 60), ("nanosecond", 7)]) => "1970-01-01T00:01:00.000000007Z",
        map([("epochSeconds", i64::MAX)]) => "Overflow",
        map([("year", i64::MIN), ("quarter", 1)]) => "InvalidValue",
        map([("year", 2021), ("day", 3)]) => "InvalidValue",
        map([("year", 2021), ("month", 1), ("week", 3)]) => "InvalidValue",
        map([("year", 2021), ("minute", 3)]) => "InvalidValue",
        map([("year", 2021), ("fortnight", 3)]) => "InvalidValue",
        map([]) => "InvalidValue",
    );
    assert_rows!("WITH date('2024-01-31') AS day
        RETURN date({date: day, month: 2}), localdatetime({date: day, time: time('10:15+02'), second: 9})"
        => "2024-02-29 2024-01-31T10:15:09");
}

#[test]
fn components_are_properties() {
    assert_rows!("WITH datetime('2021-01-03T04:05:06.007-01:30') AS t, duration('P14M9DT-0.25S') AS d
        RETURN t.weekYear, t.week, t.dayOfWeek, t['millisecond'], t.offsetMinutes, t.timezone,
            d.years, d.monthsOfYear, d.daysOfWeek, d.seconds, d.millisecondsOfSecond"
        => "2020 53 7 7 -90 -01:30 1 2 2 -1 750");
    assert_eq!(try_cypher!("RETURN date().hour").unwrap_err().to_string(), "a date has no component `hour`");
}

#[test]
fn durations_are_read_and_scaled() {
    assert_each!("RETURN duration($1)":
        "P1Y14M2W" => "P2Y2M14D", "-P1DT-1.5H" => "P-1DT1H30M", "P0.5Y" => "P6M", "PT0,000000001S" => "PT0.000000001S",
        "P0001-02-03T04:05:06.5" => "P1Y2M3DT4H5M6.5S", "P" => "InvalidValue", "P1DT" => "InvalidValue",
        "P1D1Y" => "InvalidValue", "P9223372036854775807Y" => "Overflow", map([("hours", 49)]) => "PT49H",
    );
    assert_each!("RETURN duration('P1M1DT1S') / $1":
        2 => "P15DT17H14M33.5S", 0.25 => "P4M4DT4S", 0 => "DivisionByZero", f64::NAN => "InvalidValue", "a" => "InvalidType",
    );
    assert_rows!("RETURN 0.57 * duration('PT1S'), -duration('P1D') + duration('PT1H')" => "PT0.57S P-1DT1H");
}

#[test]
fn durations_move_and_separate_points() {
    assert_rows!("RETURN date('2023-01-31') + duration('P1MT47H'), localtime('01:00') - duration('P3DT2H'),
            duration.between(date('2020-02-29'), localdatetime('2021-03-01T06:00')),
            duration.inDays(localdatetime('2020-01-03T00:00'), localdatetime('2020-01-01T00:01')),
            duration.inMonths(date('2020-01-31'), null)"
        => "2023-03-01 23:00 P1Y1DT6H P-1D null");
    assert_each!("RETURN date('+999999999-12-31') + duration($1)": "P-1D" => "+999999999-12-30", "P1D" => "Overflow");
}

#[test]
fn truncation_goes_to_the_start_of_a_unit() {
    assert_each!("RETURN datetime.truncate($1, datetime('2021-01-02T03:04:05.678912345+01:00'), {nanosecond: 1})":
        "decade" => "2020-01-01T00:00:00.000000001+01:00", "weekYear" => "2019-12-30T00:00:00.000000001+01:00",
        "week" => "2020-12-28T00:00:00.000000001+01:00", "millisecond" => "2021-01-02T03:04:05.678000001+01:00",
        "age" => "InvalidValue",
    );
    assert_each!("RETURN date.truncate($1, date('-15-08-09'))": "decade" => "-0020-01-01", "hour" => "InvalidValue");
}

#[test]
fn only_points_of_one_type_compare() {
    assert_rows!("RETURN time('10:00+02') < time('09:00Z'), time('10:00+01') = time('09:00Z'),
            date('2020') < localdatetime('2021'), duration('P1D') < duration('P2D'), duration('PT60S') = duration('PT1M')"
        => "true false null null true");
    assert_rows!("UNWIND ['a', duration('P1M'), duration('P30D'), date('2020'), date('2020-001'), datetime('2021')] AS x
        RETURN DISTINCT x ORDER BY x" => "2021-01-01T00:00Z; 2020-01-01; P30D; P1M; a");
}

#[test]
fn the_clock_stands_still_during_a_query() {
    let before = Timestamp::now().as_millisecond();
    assert_rows!("UNWIND range(1, 500) AS i
        RETURN count(DISTINCT datetime()), timestamp() = datetime.statement().epochMillis, timestamp() >= $1,
            datetime.realtime('+02:00').offset, time({timezone: 'Asia/Tokyo'}).offset", before
        => "1 true true +02:00 +09:00");
}

#[derive(Queryable)]
struct Event {
    name: String,
    day: civil::Date,
    starts: Zoned,
    ended: Option<Timestamp>,
    takes: SignedDuration,
}

fn events() -> Vec<Event> {
    let event = |name: &str, day: civil::Date, ended| {
        let starts = day.at(9, 0, 0, 0).in_tz("America/Lima").unwrap();
        Event { name: name.into(), day, starts, ended, takes: SignedDuration::from_mins(90) }
    };
    vec![
        event("fair", civil::date(2024, 5, 1), None),
        event("ball", civil::date(1969, 2, 1), Some(Timestamp::UNIX_EPOCH)),
    ]
}

#[test]
fn jiff_types_are_properties_and_arguments() {
    let (events, since) = (events(), civil::date(2000, 1, 1));
    assert_rows!("MATCH (e:Event) WHERE e.day > $2 RETURN e.name, e.day.year, e.starts + e.takes, e.ended", events, since
        => "fair 2024 2024-05-01T10:30-05:00[America/Lima] null");
    assert_rows!("MATCH (e:Event) RETURN min(e.day), toString(max(e.ended))", events => "1969-02-01 1970-01-01T00:00Z");
    assert_rows!("MATCH (e:Event) RETURN sum(e.takes), sum(e.takes) / count(e)", events => "PT3H PT1H30M");
    let month = Temporal::from(1.month());
    assert_rows!("RETURN $1 + $2", since, month => "2000-02-01");
}

#[test]
#[cfg(feature = "store")]
fn a_store_keeps_temporal_values() {
    let mut store = ogo::Store::new();
    cypher!("CREATE (:Trip {name: 'Rome', on: date('2024-05-01'), legs: [duration('PT2H'), duration('PT30M')]})", dyn &mut store);
    let rows = cypher!(
        "MATCH (t:Trip {on: date('2024-122')}) WHERE t.name =~ 'R.*' UNWIND t.legs AS leg RETURN t.on.month, sum(leg)",
        dyn store
    );
    assert_eq!(printed(rows.into_values()), "5 PT2H30M");
}

#[test]
fn values_convert_to_and_from_jiff() {
    let zoned = events().remove(1).starts;
    assert_eq!(Zoned::try_from(Temporal::from(&zoned)).unwrap().to_string(), zoned.to_string());
    assert_eq!(Timestamp::try_from(Temporal::from(Timestamp::MIN)), Ok(Timestamp::MIN));
    assert_eq!(civil::DateTime::try_from(Temporal::from(civil::DateTime::MAX)), Ok(civil::DateTime::MAX));
    let time = (civil::time(1, 2, 3, 4), Offset::constant(-7));
    assert_eq!(Temporal::from(time).try_into(), Ok(time));
    let span = -1.year().months(2).days(3).hours(4).milliseconds(5);
    assert_eq!(Span::try_from(Temporal::from(span)).unwrap().fieldwise(), span);

    let rows = cypher!("RETURN date('+10000'), duration('P1DT-1H')").into_values();
    let [date, duration] = [0, 1].map(|column| rows[0][column].as_temporal().unwrap());
    assert_eq!(civil::Date::try_from(date).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(civil::Time::try_from(date).unwrap_err().kind(), ErrorKind::InvalidType);
    assert!(Span::try_from(duration).is_err() && SignedDuration::try_from(duration).is_err());
}

#[test]
fn the_calendar_agrees_with_jiff() {
    for day in civil::date(-801, 1, 1).series(173.days()).take(7000) {
        let (week, ordinal) = (day.iso_week_date(), day.day_of_year());
        let expected = format!("{} {} {} {ordinal} true", day.year(), week.year(), week.week());
        assert_rows!("WITH $1 AS d RETURN d.year, d.weekYear, d.week, d.ordinalDay, date(toString(d)) = d", day => expected);
    }
}

#[test]
fn a_pattern_matches_the_whole_text() {
    assert_each!("RETURN 'Ada' =~ $1":
        "A.a" => "true", "d" => "false", "A|Ada" => "true", "A|a" => "false", "(?i)ADA" => "true",
        "(?x) A da # a name" => "true", "A)|(b" => "InvalidValue", "[" => "InvalidValue", 1 => "null", () => "null",
    );
    let events = events();
    let names: Vec<bool> =
        cypher!("MATCH (e:Event) RETURN e.name =~ 'b.*' ORDER BY e.name", events).into_iter().collect();
    assert_eq!(names, [true, false]);
    assert_rows!("UNWIND range(1, 300) AS i WITH i WHERE '42' =~ toString(i) RETURN i" => "42");
}

#[test]
fn random_values_differ_in_each_row() {
    assert_rows!("UNWIND range(1, 1000) AS i WITH rand() AS r, randomUUID() AS id
        WHERE 0 <= r < 1 AND id =~ '[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}'
        RETURN count(DISTINCT r), count(DISTINCT id), 0.4 < avg(r) < 0.6" => "1000 1000 true");
}

#[test]
fn lists_convert_item_by_item() {
    assert_rows!("WITH ['1', 2.5, true, [], null] AS l
        RETURN toIntegerList(l), toFloatList(l), toBooleanList(l), toStringList(l), toIntegerList(null)"
        => "[1, 2, 1, null, null] [1.0, 2.5, null, null, null] [null, null, true, null, null] [1, 2.5, true, null, null] null");
}

#[test]
fn the_mean_of_durations_is_a_duration() {
    assert_rows!("UNWIND [duration('PT1H'), null, duration('PT2H')] AS d RETURN toString(avg(duration(d)))" => "PT1H30M");
    let error = ogo::try_cypher!("UNWIND [duration('PT1H')] AS d RETURN avg(d)").unwrap_err();
    assert!(error.to_string().contains("avg(duration("), "{error}");
}
