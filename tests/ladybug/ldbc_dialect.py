"""Rewrites a query for Neo4j as far as LadybugDB's dialect needs. Each rule stands for something that it lacks."""

import re

OPERAND = r"\$?[\w.]+"
# LadybugDB's own bound on the length of a walk.
LONGEST = 30


def shortest_path(found):
    every, left, types, most, right = found.groups()
    return f"{left}-[{types}* {'ALL ' if every else ''}SHORTEST 1..{most or LONGEST}]-{right}"


def struct(found):
    return "ELSE {" + ", ".join(f"item{at}: {item}" for at, item in enumerate(found[1].split(","))) + "}"


def counted_in_place(found):
    """Counts the rows that a list was collected from, since a list cannot be filtered by a pattern."""
    row, items, between, before, item, pattern = found.groups()
    test = re.sub(rf"\({item}\)", f"({row})", pattern)
    counts = f"count({row}) AS {items}, sum(CASE WHEN EXISTS {{ MATCH {test} }} THEN 1 ELSE 0 END) AS passing"
    return f"{counts}{between}{items}{before}passing"


def weighted_path(found):
    """A row for each step of a path, since there is no list or pattern comprehension, and no `reduce`."""
    path, ids, body, total = found.groups()
    step = f"WITH {ids}, startId, endId"
    text = (
        f"WITH properties(nodes({path}), 'id') AS {ids} UNWIND range(1, size({ids}) - 1) AS at "
        f"WITH {ids}, {ids}[at] AS startId, {ids}[at + 1] AS endId, 0.0 AS weight "
    )
    for pattern, test, weight in re.findall(r"v in \[\s*(\(.*?)\s+WHERE\s+(.*?)\s*\| ([\d.]+)\]", body, re.S):
        test, first = re.sub(r"(start|end)Node\(\w+\)\.id", r"\1Id", test), re.search(r"\w+", pattern)[0]
        text += f"OPTIONAL MATCH {pattern} WHERE {test} {step}, weight, count({first}.id) AS matches "
        text += f"{step}, weight + {weight} * matches AS weight "
    return f"{text}RETURN {ids}, sum(weight) AS {total}"


RULES = [
    (r"/\*.*?\*/|//[^\n]*", ""),
    (r"\btoInteger\(floor\(([^\n]*)\)/([\d.]+)\)", r"to_int64(floor(floor(\1) / \2))"),
    (r"\btoInteger\(", "to_int64("),
    (r"\btoFloat\(", "to_double("),
    (r"\bhead\((collect\(.*?\}\))\)", r"list_extract(\1, 1)"),
    (r"datetime\(\{epochMillis: (.*?)\}\)", r"epoch_ms(\1)"),
    (r"(\w+)\.(month|day)\b", r"date_part('\2', \1)"),
    (rf"({OPERAND}) ([<>]=?) ({OPERAND}) ([<>]=?) ({OPERAND})", r"(\1 \2 \3 AND \3 \4 \5)"),
    (r"(?:(all)S|s)hortestPaths?\((\([^()]*\))-\[(:\w+)\*(?:\d\.\.(\d*))?\]-(\([^()]*\))\)", shortest_path),
    # A walk may use a relationship twice unless it is a trail.
    (r"\*(\d\.\.\d)\]", r"* TRAIL \1]"),
    (r"CASE ([\w.]+)\s+WHEN null", r"CASE WHEN \1 IS NULL"),
    # Nodes of several tables cannot be compared with the items of a list.
    (r"(\w+) IN \[(\w+), (\w+)\]", r"(\1 = \2 OR \1 = \3)"),
    (r"collect\((\w+)\) AS (\w+)(.*NOT )(\w+) IN \2", r"collect(\1.id) AS \2\3\4.id IN \2"),
    # The items of a list must have one type.
    (r"ELSE \[(.*?)\]", struct),
    (r"(ORDER BY(?:(?!LIMIT|SKIP).)*?)(\s+WITH\b)", r"\1 SKIP 0\2"),
    (r"collect\((\w+)\) AS (\w+)(.*?)size\(\2\)(.*?)size\(\[(\w+) IN \2 WHERE ([^\n]*)\]\)", counted_in_place),
    (r"WITH collect\((\w+)\).*?\| \w+\.id \] as (\w+),(.*)RETURN.*? as (\w+)", weighted_path),
]


def adapt(text, tables):
    """`tables` are those that hold the nodes with each label."""
    for pattern, replacement in RULES:
        text = re.sub(pattern, replacement, text, flags=re.S)
    return re.sub(r"(\(\w*):(\w+)", lambda found: found[1] + "".join(f":{it}" for it in tables[found[2]]), text)
