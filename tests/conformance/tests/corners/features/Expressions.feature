Feature: Expressions

  Scenario Outline: A value
    Given any graph
    When executing query: <query> AS x
    Then the result should be, in any order:
      | x       |
      | <value> |

    Examples: Literals
      | query                                                                   | value                                           |
      | RETURN [9223372036854775807, -9223372036854775808, -0]                  | [9223372036854775807, -9223372036854775808, 0]  |
      | RETURN [-0x8000000000000000, 0xaB, -0x0, -0o17, 0o0]                    | [-9223372036854775808, 171, 0, -15, 0]          |
      | RETURN -0o1000000000000000000000                                        | -9223372036854775808                            |
      | RETURN [.5, -.5e1, 2E-2, 1e308, 4.9e-324, 1.0e+2]                       | [0.5, -5.0, 0.02, 1e308, 4.9e-324, 100.0]       |
      | RETURN ['\\\\', '\\'', "\\"", '\\u00e9', "it's"]                        | ['\\\\', '\'', '"', 'é', 'it\'s']               |
      | RETURN [[[[[[[[[[[[1, null]], 'a']]]]]]]]]]                             | [[[[[[[[[[[[1, null]], 'a']]]]]]]]]]            |
      | RETURN [{}, [], [null], {a: [{b: null}]}]                               | [{}, [], [null], {a: [{b: null}]}]              |
      | RETURN {null: 1, NULL: 2, `a b`: 3, true: 4, match: 5}                  | {null: 1, NULL: 2, `a b`: 3, true: 4, match: 5} |
      | WITH {`a.b`: 1, null: 2, NULL: 3} AS m RETURN [m.`a.b`, m.null, m.NULL] | [1, 2, 3]                                       |

    Examples: Logic and precedence
      | query                                                        | value                   |
      | RETURN [null XOR true, true XOR true XOR true, null OR true] | [null, true, true]      |
      | RETURN [true XOR false AND false, NOT false >= false]        | [true, false]           |
      | RETURN [true OR false = false, NOT null IS NULL]             | [true, false]           |
      | RETURN [false = true IN [true, false], false = true IS NULL] | [false, true]           |
      | RETURN [-2 ^ 2, 2 ^ 3 ^ 2, 7 % 4 * 2, 8 / 2 ^ 2, -3 + 1]     | [4.0, 64.0, 6, 2.0, -2] |
      | RETURN [[1], [2, 3]] + [4, [5, 6]][1] + 7                    | [[1], [2, 3], 5, 6, 7]  |
      | RETURN [[1] + 2 IN [3] + 4, [1] + (2 IN [3]) + 4]            | [false, [1, false, 4]]  |
      | RETURN [1] + [[2], [3], [4]][1..2]                           | [1, [3]]                |
      | UNWIND [true, null] AS a UNWIND [false, null] AS b RETURN collect((a < b IS NULL) = (a < (b IS NULL))) | [true, true]            |
      | UNWIND [true, null] AS a UNWIND [[], [null], [true]] AS b RETURN collect(a OR a IN b) | [true, true, true]      |

    Examples: Comparison
      | query                                                                | value                                 |
      | RETURN [1 < 'a', 1 = 'a', 1 <> 'a', true > 0, [] < 1, {} < {}]       | [null, false, true, null, null, null] |
      | RETURN [[1, 0] > [1], [1, null] >= [1], [1, 2] < [1, null], [1, 2] >= [3, null]] | [true, true, null, false]             |
      | RETURN [[1] = [1, null], [null] = [1], ['a'] = [1], [[1], [2]] = [[1], [null]]] | [false, null, false, null]            |
      | RETURN [{a: null} = {a: null}, {a: null} = {}, {a: 1, b: null} = {a: 2, b: 1}] | [null, false, false]                  |
      | WITH 0.0 / 0.0 AS n RETURN [n = n, n <> n, n < 1, n >= 1.0, n > 'a'] | [false, true, false, false, null]     |
      | RETURN [[1] IN [[1, null]], [1, 2] IN [[null, 2]], 3 IN [1, null], null IN [], [] IN [[]]] | [false, null, null, false, true]      |
      | RETURN [1 IN ['1', 2], [1] IN [1, 2], [null] IN [null], 1.0 IN [1]]  | [false, false, null, true]            |
      | WITH 1 AS a, 'b' AS b RETURN [a = b, a < b, a IN [b], a <> b]        | [false, null, false, true]            |
      | WITH [1, 2] AS a, 'b' AS b RETURN [a = b, a >= b, b IN a]            | [false, null, false]                  |
      | UNWIND [1, 2] AS a UNWIND ['1', 'b'] AS b RETURN collect(a = b)      | [false, false, false, false]          |
      | WITH 1 AS a RETURN [a STARTS WITH 'a', 'a' CONTAINS a, null ENDS WITH ''] | [null, null, null]                    |
      | WITH 1 AS a RETURN CASE a WHEN '1' THEN 'text' WHEN true THEN 'truth' ELSE 'none' END | 'none'                                |

    Examples: Lists, maps and quantifiers
      | query                                                             | value                                |
      | RETURN [size([] + [null]), size([[], []] + [[]]), size(null)]     | [1, 3, null]                         |
      | RETURN [null[0], [1][null], {a: 1}[null], null['a'], null.a]      | [null, null, null, null, null]       |
      | RETURN [range(0, -1), range(3, 1, -2), range(0, 0, -5)]           | [[], [3, 1], [0]]                    |
      | RETURN [all(i IN [null] WHERE i = 1), none(i IN [1, null] WHERE i = 1), single(i IN [1, 1, null] WHERE i = 1)] | [null, false, false]                 |
      | RETURN [any(i IN [] WHERE i.a = 1), all(i IN [] WHERE size(i) = 1), single(i IN [null] WHERE i IS NULL)] | [false, true, true]                  |
      | RETURN any(l IN [[1], [2, 3]] WHERE none(i IN l WHERE i % 2 = 0)) | true                                 |
      | RETURN [keys(null), properties(null), labels(null), type(null), nodes(null), relationships(null)] | [null, null, null, null, null, null] |
      | RETURN [toBoolean(true), toBoolean('FALSE'), toBoolean(' x'), toInteger('2.9'), toInteger(true)] | [true, false, null, 2, 1]            |
      | RETURN [i IN [1, 2.5, true, 'a'] \| toString(i)]                  | ['1', '2.5', 'true', 'a']            |

    Examples: Aggregates
      | query                                                        | value                                               |
      | UNWIND [1, 2.5, null, 0.5] AS i RETURN [min(i), max(i)]      | [0.5, 2.5]                                          |
      | UNWIND [[2], [2, 1], [1]] AS i RETURN [min(i), max(i)]       | [[1], [2, 1]]                                       |
      | UNWIND [3, 'a', null, [1], 0.5] AS i RETURN [min(i), max(i)] | [[1], 3]                                            |
      | UNWIND [null, null] AS i RETURN [collect(DISTINCT i), count(DISTINCT i), sum(i), avg(i)] | [[], 0, 0, null]                                    |
      | UNWIND [1.0, 2.0, 4.0] AS i RETURN [percentileDisc(i, 0.5), percentileCont(i, 0.75)] | [2.0, 3.0]                                          |
      | UNWIND [[1], [1], [1.0], {a: [1]}, {a: [1]}] AS i RETURN count(DISTINCT i) | 2                                                   |
      | UNWIND [1.5, 'a', null, false, [], {a: 1}, 0.0 / 0.0] AS i WITH i ORDER BY i RETURN collect(i) | [{a: 1}, [], 'a', false, 1.5, NaN]                  |
      | UNWIND [[null, 1], [1], ['a', 1], [], [1, null], [1, 'a']] AS i WITH i ORDER BY i RETURN collect(i) | [[], ['a', 1], [1], [1, 'a'], [1, null], [null, 1]] |

    Examples: Temporal values
      | query                                                              | value                                                                    |
      | RETURN date({year: 1817, week: 1})                                 | '1816-12-30'                                                             |
      | RETURN date({date: date('1816-12-31'), week: 2})                   | '1817-01-07'                                                             |
      | RETURN date({date: date('1816-12-31'), year: 1817, week: 2})       | '1817-01-07'                                                             |
      | RETURN datetime({date: date('1816-12-30'), week: 2, dayOfWeek: 3}) | '1817-01-08T00:00Z'                                                      |
      | RETURN localdatetime({year: 1990, quarter: 3, dayOfQuarter: 45, hour: 1, millisecond: 2, second: 0, minute: 0}) | '1990-08-14T01:00:00.002'                                                |
      | RETURN localdatetime({year: 1990, ordinalDay: 32})                 | '1990-02-01T00:00'                                                       |
      | RETURN localdatetime({year: 1990})                                 | '1990-01-01T00:00'                                                       |
      | RETURN [time('0910-0130'), time('09Z'), time('091011.5-00:00'), time('09+18:00'), time('0910-02')] | ['09:10-01:30', '09:00Z', '09:10:11.500Z', '09:00+18:00', '09:10-02:00'] |
      | RETURN [localdatetime('2016-W02-2T091011.5'), localdatetime('2016032T09'), localdatetime('2016T0910')] | ['2016-01-12T09:10:11.500', '2016-02-01T09:00', '2016-01-01T09:10']      |
      | RETURN [localdatetime('2016W02T0910'), localdatetime('2016-032T09:10'), localdatetime('201602T09')] | ['2016-01-11T09:10', '2016-02-01T09:10', '2016-02-01T09:00']             |
      | RETURN localdatetime({date: date('1990-02-03'), day: 9, hour: 4, minute: 5, second: 6}) | '1990-02-09T04:05:06'                                                    |
      | RETURN localdatetime({date: datetime('1990-02-03T01:00+01:00'), time: time('04:05:06.7+03:00'), second: 9}) | '1990-02-03T04:05:09.700'                                                |
      | WITH date('1990-10-11') AS d RETURN [d.quarter, d.week, d.weekYear, d.ordinalDay, d.weekDay, d.dayOfQuarter] | [4, 41, 1990, 284, 4, 11]                                                |
      | WITH time('04:05:06.000000007+01:00') AS t RETURN [toString(t), time(toString(t)) = t] | ['04:05:06.000000007+01:00', true]                                       |
      | WITH localtime('04:05') AS a, localtime('04:05:00.1') AS b RETURN [a < b, a >= b, a = b] | [true, false, false]                                                     |
      | RETURN duration({years: 1, days: 1.5}) + duration({months: -1, seconds: 70, nanoseconds: 1}) | 'P11M1DT12H1M10.000000001S'                                              |
      | RETURN duration({months: 1, seconds: 1}) - duration({days: 2, seconds: 1, nanoseconds: 5}) | 'P1M-2DT-0.000000005S'                                                   |
      | RETURN localtime.truncate('day', datetime('1990-02-03T04:05+01:00'), {nanosecond: 2}) | '00:00:00.000000002'                                                     |
      | RETURN localtime.truncate('millisecond', time('04:05:06.123456+01:00'), {nanosecond: 2}) | '04:05:06.123000002'                                                     |
      | RETURN localtime.truncate('microsecond', localdatetime('1990-02-03T04:05:06.123456789'), {}) | '04:05:06.123456'                                                        |

  Scenario Outline: A mistake
    Given any graph
    When executing query: <query>
    Then a <class> should be raised at <phase>: <detail>

    Examples:
      | query                                  | class            | phase        | detail                  |
      | RETURN -9223372036854775809            | SyntaxError      | compile time | IntegerOverflow         |
      | RETURN 0x1g                            | SyntaxError      | compile time | InvalidNumberLiteral    |
      | RETURN 12#3                            | SyntaxError      | compile time | UnexpectedSyntax        |
      | RETURN {1a: 1}                         | SyntaxError      | compile time | UnexpectedSyntax        |
      | RETURN {a#b: 1}                        | SyntaxError      | compile time | UnexpectedSyntax        |
      | RETURN {a: b}                          | SyntaxError      | compile time | UndefinedVariable       |
      | RETURN {[]}                            | SyntaxError      | compile time | UnexpectedSyntax        |
      | RETURN {, }                            | SyntaxError      | compile time | UnexpectedSyntax        |
      | RETURN 4 — 1                           | SyntaxError      | compile time | InvalidUnicodeCharacter |
      | RETURN [] XOR true                     | SyntaxError      | compile time | InvalidArgumentType     |
      | RETURN null XOR 1.5                    | SyntaxError      | compile time | InvalidArgumentType     |
      | RETURN {a: 1} XOR null                 | SyntaxError      | compile time | InvalidArgumentType     |
      | RETURN properties('a')                 | SyntaxError      | compile time | InvalidArgumentType     |
      | RETURN properties([true])              | SyntaxError      | compile time | InvalidArgumentType     |
      | RETURN any(i IN ['a'] WHERE i % 2 = 0) | SyntaxError      | compile time | InvalidArgumentType     |
      | WITH true AS l, 0 AS i RETURN l[i]     | TypeError        | any time     | InvalidArgumentType     |
      | WITH 1.5 AS l, 0 AS i RETURN l[i]      | TypeError        | any time     | InvalidArgumentType     |
      | WITH 'a' AS l, 0 AS i RETURN l[i]      | TypeError        | any time     | InvalidArgumentType     |
      | WITH [1] AS l, 'a' AS i RETURN l[i]    | TypeError        | any time     | InvalidArgumentType     |
      | WITH [1] AS l, 1.5 AS i RETURN l[i]    | TypeError        | any time     | InvalidArgumentType     |
      | WITH [1] AS l, true AS i RETURN l[i]   | TypeError        | any time     | InvalidArgumentType     |
      | WITH [1] AS l, [0] AS i RETURN l[i]    | TypeError        | any time     | InvalidArgumentType     |
      | WITH [1] AS l, {a: 0} AS i RETURN l[i] | TypeError        | any time     | InvalidArgumentType     |
      | WITH [1] AS l RETURN l.a               | TypeError        | compile time | InvalidArgumentType     |
      | RETURN 1 LIMIT 1.5                     | SyntaxError      | compile time | InvalidArgumentType     |
      | RETURN $absent                         | ParameterMissing | compile time | MissingParameter        |
      | CALL some.procedure()                  | ProcedureError   | compile time | ProcedureNotFound       |

  Scenario: Parameters that Rust cannot name
    Given any graph
    And parameters are:
      | 1    | 'one' |
      | a b  | [2]   |
      | type | 3.5   |
      | self | null  |
    When executing query: RETURN [$1, $`a b`, $type, $self, $1] AS x
    Then the result should be, in order:
      | x                              |
      | ['one', [2], 3.5, null, 'one'] |

  Scenario Outline: Forty levels
    Given any graph
    When executing query: RETURN <value> AS x
    Then the result should be, in order:
      | x       |
      | <value> |

    Examples:
      | value |
      | [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]] |
      | {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {a: {}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}} |
      | [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: [{a: 1}]}]}]}]}]}]}]}]}]}]}]}]}]}]}]}]}]}]}]}] |

  Scenario: A parameter named zero
    Given any graph
    And parameters are:
      | 0 | 2 |
      | 1 | 5 |
    When executing query: RETURN $0 * $1 + $0 AS x, '$0' AS text
    Then the result should be, in any order:
      | x  | text |
      | 12 | '$0' |
