"""Which of the generated queries mean the same to LadybugDB, and how it spells them."""

import re

HOP = r"<?-\[([^\]]*)\]->?"

# What LadybugDB lacks.
LACKING = [
    r"CALL \{",
    r"size\(\[",
    r"\*[\d.]* \{",
    # It enumerates walks before it tests that they are trails, so those need a bound.
    r"\*(0\.\.)?\]",
    r"hortestPath",
]

REWRITES = [
    (r"\*\.\.", "*1.."),
    (r"\*(\d\.\.\d)", r"* TRAIL \1"),
    (r"\{index:", "{`index`:"),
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
    if any(re.search(pattern, text) for pattern in LACKING) or may_use_a_relationship_twice(text):
        return None
    # With no direction, it follows a loop twice.
    if has_loop and re.search(r"\)-\[[^\]]*\]-\(", text):
        return None
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, replacement, text)
    return with_sums_of_nothing(text)
