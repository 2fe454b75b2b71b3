//! The words that mean something to the grammar. None is reserved: where a word stands decides what it is.

/// The words that start a clause.
pub(super) const CLAUSES: &[&str] = &[
    "MATCH", "OPTIONAL", "UNWIND", "WITH", "RETURN", "CREATE", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "FOREACH",
    "CALL",
];

/// The other words that can follow an expression.
#[rustfmt::skip]
pub(super) const CONNECTIVES: &[&str] = &[
    "WHERE", "AS", "AND", "OR", "XOR", "IN", "IS", "STARTS", "ENDS", "CONTAINS", "WHEN", "THEN", "ELSE", "END", "ORDER",
    "ASC", "ASCENDING", "DESC", "DESCENDING", "SKIP", "OFFSET", "LIMIT", "UNION", "ON", "YIELD",
];

/// The words that are never a variable at the start of an expression.
pub(super) const OPERANDS: &[&str] = &["NULL", "TRUE", "FALSE", "NOT", "CASE"];

/// The floats that are written as words.
pub(super) const FLOATS: &[&str] = &["INF", "INFINITY", "NAN"];

/// Whether `word`, in any case, is one of `keywords`.
pub(super) fn is_among(word: &str, keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Whether `word` can end the expression before it.
pub(super) fn follows_expression(word: &str) -> bool {
    is_among(word, CLAUSES) || is_among(word, CONNECTIVES)
}

/// The keyword that `word` misses by one letter, or by two that are swapped.
pub(super) fn resembling(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_uppercase();
    let mut keywords = CLAUSES.iter().chain(CONNECTIVES).copied();
    keywords.find(|keyword| keyword.len() > 3 && is_one_slip(word.as_bytes(), keyword.as_bytes()))
}

fn is_one_slip(typed: &[u8], meant: &[u8]) -> bool {
    match (typed, meant) {
        ([a, typed @ ..], [b, meant @ ..]) if a == b => is_one_slip(typed, meant),
        ([a, b, typed @ ..], [c, d, meant @ ..]) if a == d && b == c && typed == meant => true,
        ([], []) => false,
        _ => typed.get(1..) == Some(meant) || meant.get(1..) == Some(typed) || typed.get(1..) == meant.get(1..),
    }
}
