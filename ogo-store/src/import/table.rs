//! The rows of a source under their header.

use super::Dialect;
use super::error::{ImportError, ImportErrorKind, quoted};
use super::header::{Heading, Role};
use super::records::{Document, Record};
use super::source::CsvSource;

/// Reads the header into a layout with `start`, then calls `row` for each row, which has a field for every heading.
pub fn read_table<State, Layout>(
    source: &CsvSource,
    dialect: Dialect,
    state: &mut State,
    start: impl Fn(&mut State, &Record<'_>, Vec<Heading>) -> Result<Layout, ImportError>,
    row: impl Fn(&mut State, &Record<'_>, &Layout) -> Result<(), ImportError>,
) -> Result<(), ImportError> {
    let first = Document::open(&source.first, dialect)?;
    let mut table = None;
    first.for_each(|record| {
        let Some((shape, layout)) = &table else {
            check_delimiter(record, dialect, first.delimiter)?;
            let headings = headings(record)?;
            table = Some((Shape::of(record, &headings), start(state, record, headings)?));
            return Ok(());
        };
        shape.check(record)?;
        row(state, record, layout)
    })?;
    let Some((shape, layout)) = table else {
        return Err(first.error(ImportErrorKind::InvalidHeader, 0, 0, "the file has no header".to_owned()));
    };
    source.rest.iter().try_for_each(|part| {
        Document::open(part, dialect)?.for_each(|record| shape.check(record).and_then(|()| row(state, record, &layout)))
    })
}

/// Under the wrong delimiter a header is one long name, and every row would silently be one long value.
fn check_delimiter(header: &Record<'_>, dialect: Dialect, used: char) -> Result<(), ImportError> {
    let other = header.get(0).trim().chars().find(|&c| c != used && matches!(c, ',' | ';' | '|' | '\t'));
    let is_doubtful = header.len() == 1 && (dialect.delimiter.is_none() || Heading::parse(header.get(0)).is_err());
    match other.filter(|_| is_doubtful) {
        Some(other) => {
            let message = format!("the fields seem to be split by {other:?} and not {used:?}; set `delimiter`");
            Err(header.error(ImportErrorKind::InvalidDelimiter, 0, message))
        }
        None => Ok(()),
    }
}

/// Leaves out the blank headings at the end.
fn headings(header: &Record<'_>) -> Result<Vec<Heading>, ImportError> {
    let mut headings: Vec<Heading> = Vec::new();
    let mut properties = foldhash::HashSet::default();
    for (column, text) in header.iter().enumerate() {
        let invalid = |message| header.error(ImportErrorKind::InvalidHeader, column, message);
        let heading = Heading::parse(text).map_err(invalid)?;
        if let Some(name) = heading.property().filter(|&name| !properties.insert(name.to_owned())) {
            return Err(invalid(format!("two columns fill the property {}", quoted(name))));
        }
        headings.push(heading);
    }
    while headings.pop_if(|heading| matches!(heading.role, Role::Unused)).is_some() {}
    Ok(headings)
}

/// What every row of a table must look like.
struct Shape {
    header: Vec<String>,
    /// Whether no row of data could be taken for the header.
    is_annotated: bool,
}

impl Shape {
    fn of(header: &Record<'_>, headings: &[Heading]) -> Self {
        let header: Vec<_> = header.iter().take(headings.len()).map(|text| text.trim().to_owned()).collect();
        Self { is_annotated: header.iter().any(|text| text.contains(':')), header }
    }

    fn check(&self, row: &Record<'_>) -> Result<(), ImportError> {
        let invalid = |column, message| Err(row.error(ImportErrorKind::InvalidRow, column, message));
        let (found, expected) = (row.len(), self.header.len());
        let counts = || format!("the row has {found} fields, and the header {expected}");
        if found < expected {
            return invalid(found, counts());
        }
        let has_heading = |column: usize| self.header.get(column).is_some_and(|text| !text.is_empty());
        match (0..found).find(|&column| !has_heading(column) && !row.get(column).trim().is_empty()) {
            Some(column) if column >= expected => invalid(column, counts()),
            Some(column) => invalid(column, format!("{} has no heading above it", quoted(row.get(column)))),
            None if self.is_annotated && self.header.iter().zip(row.iter()).all(|(a, b)| a == unmarked(b)) => {
                invalid(0, "the header is repeated; give each file that has one to the import by itself".to_owned())
            }
            None => Ok(()),
        }
    }
}

/// Files that were joined end to end keep their byte-order marks.
fn unmarked(field: &str) -> &str {
    field.trim_start_matches('\u{feff}').trim()
}
