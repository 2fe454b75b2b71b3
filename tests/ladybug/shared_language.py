"""Which of the generated queries mean the same to LadybugDB, and how it spells them."""

import re

HOP = r"<?-\[([^\]]*)\]->?"

# What LadybugDB lacks, or answers otherwise than openCypher says.
LEFT_OUT = [
    # It lists walks before it tests that they are trails, so those need a bound.
    r"\*(0\.\.)?( \{index: 0\})?\]",
    # It drops the row of nulls where an `OPTIONAL MATCH` starts afresh and its `WHERE` lets nothing through.
    r"OPTIONAL MATCH (p\d+ = )?\(n\d+:Item[^)]*\)\S* WHERE",
    # It gives a length to a path that is null.
    r"OPTIONAL MATCH (p\d+) =.*length\(\1\)",
    # Beside an aggregate, it drops the rows for which a subquery counts nothing.
    r"(RETURN(?! count\(\*\) AS v)|WITH n\d+,) (?=.*(size\(\[|COUNT \{))(?=.*(count|sum|min|max|collect)\()",
    # It may keep other rows, or more, than such a limit says.
    r"WITH n\d+ ORDER BY",
]

REWRITES = [
    (r"\*\.\.", "*1.."),
    (r"(all)?[Ss]hortestPaths?\((\S+)\*(\S+)\)", lambda it: f"{it[2]}* {'ALL ' if it[1] else ''}SHORTEST {it[3]}"),
    (r"\*(\d\.\.\d) \{index: 0\}", r"*\1 (r, _ | WHERE r.`index` = 0)"),
    (r"\*(\d\.\.\d)", r"* TRAIL \1"),
    (r"\{index:", "{`index`:"),
    (r"size\(\[(\(n\d+\)<?-\[[^\]]*\]->?\(\)) \| 1\]\)", r"COUNT { MATCH \1 }"),
    (r"CALL \{ WITH n\d+ (.*?) RETURN count\(\*\) AS (v\d+) \}", r"WITH *, COUNT { \1 } AS \2"),
    # Its `IN` is false, and not null, where a null in the list might have matched.
    (r"(n\d+\.size) IN \[1, null\]", r"(\1 = 1 OR CAST(null AS BOOLEAN))"),
    # Null is the greatest value.
    (r"ORDER BY b DESC", "ORDER BY b IS NULL DESC, b DESC"),
]


def may_use_a_relationship_twice(text):
    """Two hops of one pattern may match the same relationship in LadybugDB, unless their types differ."""
    for pattern in re.finditer(rf"(?:{HOP}\([^)]*\))+", text):
        types = [name for hop in re.findall(HOP, pattern[0]) for name in re.findall("likes|next", hop)]
        if len(types) > len(set(types)):
            return True
    return False


def with_sums_of_nothing(text):
    """In LadybugDB the sum of no values is null."""
    start = text.rfind("sum(")
    if start < 0:
        return text
    end = next(end for end in range(start + 4, len(text) + 1) if text.count("(", start, end) == text.count(")", start, end))
    return f"{with_sums_of_nothing(text[:start])}coalesce({text[start:end]}, 0){text[end:]}"


def adapt(text, has_loop):
    """The query for LadybugDB, or `None`."""
    if any(re.search(pattern, text) for pattern in LEFT_OUT) or may_use_a_relationship_twice(text):
        return None
    # With no direction, it follows a loop twice.
    if has_loop and re.search(r"\)-\[[^\]]*\]-\(", text):
        return None
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, replacement, text)
    return with_sums_of_nothing(text)
