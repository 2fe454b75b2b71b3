# Every scenario but the last expects something wrong.
Feature: Mistaken

  Scenario Outline: <fault>
    Given any graph
    When executing query: <query>
    Then the result should be, <order>:
      | x        |
      | <first>  |
      | <second> |
    And no side effects

    Examples:
      | fault       | query                                 | order        | first  | second |
      | column      | UNWIND [1, 2] AS y RETURN y           | in any order | 1      | 2      |
      | value       | UNWIND [1, 2] AS x RETURN x           | in any order | 1      | 2.0    |
      | duplicate   | UNWIND [1, 2, 2] AS x RETURN x        | in any order | 1      | 2      |
      | row order   | UNWIND [1, 2] AS x RETURN x           | in order     | 2      | 1      |
      | list order  | UNWIND [[1, 2], []] AS x RETURN x     | in any order | [2, 1] | []     |
      | side effect | UNWIND [1, 2] AS x CREATE () RETURN x | in any order | 1      | 2      |
      | error       | UNWIND [1, 0] AS x RETURN 1 / x AS x  | in any order | 1      | 0      |
      | build       | MATCH (n) RETURN n.method() AS x      | in any order | 1      | 2      |
      | step        | UNWIND [1, 2] AS x RETURN x           | in a circle  | 1      | 2      |

  Scenario Outline: <fault>
    Given any graph
    When executing query: <query>
    Then a <class> should be raised at <phase>: <detail>

    Examples:
      | fault    | query        | class           | phase        | detail            |
      | no error | RETURN 1     | SyntaxError     | any time     | *                 |
      | class    | RETURN x     | TypeError       | compile time | UndefinedVariable |
      | detail   | RETURN x     | SyntaxError     | compile time | UnexpectedSyntax  |
      | early    | RETURN x     | SyntaxError     | runtime      | UndefinedVariable |
      | late     | RETURN 1 / 0 | ArithmeticError | compile time | DivisionByZero    |
      | kind     | RETURN 1 / 0 | TypeError       | runtime      | *                 |

  Scenario: right
    Given any graph
    When executing query: RETURN 1 / 0
    Then a ArithmeticError should be raised at runtime: DivisionByZero
