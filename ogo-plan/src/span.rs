//! Positions in the text of a query.

/// A range of bytes in the text of a query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    /// The bytes from `start` up to, but not including, `end`.
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both this one and `other`.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The text under the span, which is empty if the span does not belong to `source`.
    pub fn text(self, source: &str) -> &str {
        source.get(self.start as usize..self.end as usize).unwrap_or("")
    }

    /// The line and column at which the span starts.
    pub fn location(self, source: &str) -> Location {
        let offset = source.floor_char_boundary(self.start as usize);
        let before = &source[..offset];
        let lone_returns = before.match_indices('\r').filter(|(at, _)| !source[at + 1..].starts_with('\n'));
        Location {
            line: 1 + before.matches('\n').count() + lone_returns.count(),
            column: 1 + source[line_start(source, offset)..offset].chars().count(),
        }
    }
}

/// A place in the text of a query, as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The line, from 1. A line ends with LF, CRLF or CR.
    pub line: usize,
    /// The column, from 1, counted in characters.
    pub column: usize,
}

/// Where the line that holds `offset` starts, leaving out a byte-order mark.
pub(crate) fn line_start(source: &str, offset: usize) -> usize {
    let mut before = &source[..offset];
    if source[offset..].starts_with('\n') {
        before = before.strip_suffix('\r').unwrap_or(before);
    }
    match before.rfind(['\n', '\r']) {
        Some(line_break) => line_break + 1,
        None => before.len() - before.strip_prefix('\u{feff}').unwrap_or(before).len(),
    }
}
