//! From text to rows of fields that know where they stand.
//!
//! The `csv` crate accepts any input, so each row is compared with the text that it came from. That finds the quote
//! that is never closed, and would silently swallow the rows after it.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use super::Dialect;
use super::decode::{Decoded, decode};
use super::error::{ImportError, ImportErrorKind};
use super::source::Part;

/// Two bytes that UTF-8 never has. One stands for a delimiter outside ASCII, and one for what could not be decoded.
const WIDE_DELIMITER: u8 = 0xfe;
const UNDECODABLE: u8 = 0xff;

/// A file that is ready to be split.
pub struct Document<'p> {
    file: &'p Path,
    bytes: Vec<u8>,
    /// Where the rows start.
    start: usize,
    fault: Option<String>,
    pub delimiter: char,
    has_quotes: bool,
}

/// A row with at least one field that is not blank.
pub struct Record<'d> {
    document: &'d Document<'d>,
    text: String,
    fields: Vec<Field>,
}

struct Field {
    /// In the text of the record.
    content: Range<usize>,
    /// In the bytes of the document.
    offset: usize,
    is_quoted: bool,
}

impl<'p> Document<'p> {
    pub fn open(part: &'p Part, dialect: Dialect) -> Result<Self, ImportError> {
        let content = part.read()?;
        let Decoded { text, fault } = decode(&content);
        // DOS ends a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let text = with_plain_line_breaks(text);
        let (declared, start) = declared_delimiter(&text).unzip();
        let delimiter = declared.or(dialect.delimiter).unwrap_or(',');
        if matches!(delimiter, '\n' | '\r') || (delimiter == '"' && dialect.has_quotes) {
            let message = format!("{delimiter:?} cannot be the delimiter");
            return Err(ImportError::in_file(ImportErrorKind::InvalidDelimiter, &part.name, message));
        }
        let mut bytes = with_narrow_delimiter(text, delimiter);
        let start = start.map_or(0, |start| start + 1 - delimiter.len_utf8());
        bytes.extend(fault.is_some().then_some(UNDECODABLE));
        Ok(Self { file: &part.name, bytes, start, fault, delimiter, has_quotes: dialect.has_quotes })
    }

    /// Calls `each` with every row that is not blank.
    pub fn for_each(&self, mut each: impl FnMut(&Record<'_>) -> Result<(), ImportError>) -> Result<(), ImportError> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .quoting(self.has_quotes)
            .delimiter(narrow(self.delimiter))
            .from_reader(&self.bytes[self.start..]);
        let mut raw = csv::ByteRecord::new();
        let mut record = Record { document: self, text: String::new(), fields: Vec::new() };
        loop {
            let offset = self.start + reader.position().byte() as usize;
            match reader.read_byte_record(&mut raw) {
                Ok(true) => record.fill(&raw, offset)?,
                Ok(false) => return Ok(()),
                Err(error) => return Err(self.error(ImportErrorKind::InvalidRow, offset, 0, error.to_string())),
            }
            if !record.text.trim().is_empty() {
                each(&record)?;
            }
        }
    }

    pub fn error(&self, kind: ImportErrorKind, offset: usize, column: usize, message: String) -> ImportError {
        let ends_line = |at: usize| match self.bytes[at] {
            b'\r' => self.bytes.get(at + 1) != Some(&b'\n'),
            other => other == b'\n',
        };
        let line = 1 + (0..offset.min(self.bytes.len())).filter(|&at| ends_line(at)).count();
        ImportError::in_file(kind, self.file, message).at(line, column + 1)
    }
}

impl Record<'_> {
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    pub fn get(&self, column: usize) -> &str {
        &self.text[self.fields[column].content.clone()]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.get(column))
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        self.fields[column].is_quoted
    }

    /// An error in a field, which may be one that the row lacks.
    pub fn error(&self, kind: ImportErrorKind, column: usize, message: String) -> ImportError {
        let offset = self.fields.get(column).or(self.fields.last()).map_or(0, |field| field.offset);
        self.document.error(kind, offset, column, message)
    }

    /// Takes the fields of the row that starts at `offset`, or after the line breaks there.
    fn fill(&mut self, raw: &csv::ByteRecord, mut offset: usize) -> Result<(), ImportError> {
        let document = self.document;
        offset += document.bytes[offset..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        self.text.clear();
        self.fields.clear();
        for (column, field) in raw.iter().enumerate() {
            if let Some(fault) = document.fault.as_ref().filter(|_| field.ends_with(&[UNDECODABLE])) {
                return Err(document.error(ImportErrorKind::Undecodable, document.bytes.len(), column, fault.clone()));
            }
            let written = document.bytes.get(offset..).unwrap_or_default();
            let is_quoted = document.has_quotes && written.starts_with(b"\"");
            let length = if is_quoted { quoted_length(field, written) } else { Some(field.len()) };
            let Some(length) = length else {
                let message = "a field that starts with a quote must end with one, and have those inside it doubled; \
                               if the file quotes nothing, use `without_quotes`";
                return Err(document.error(ImportErrorKind::InvalidRow, offset, column, message.to_owned()));
            };
            let start = self.text.len();
            for chunk in field.utf8_chunks() {
                self.text.push_str(chunk.valid());
                self.text.extend(chunk.invalid().iter().map(|_| document.delimiter));
            }
            self.fields.push(Field { content: start..self.text.len(), offset, is_quoted });
            offset += length + 1;
        }
        Ok(())
    }
}

/// How many bytes `field` takes in quotes, if that is how `written` starts.
fn quoted_length(field: &[u8], written: &[u8]) -> Option<usize> {
    let doubled = field.iter().flat_map(|byte| std::iter::repeat_n(byte, if *byte == b'"' { 2 } else { 1 }));
    let mut expected = b"\"".iter().chain(doubled).chain(b"\"");
    expected.try_fold(0, |length, byte| (written.get(length) == Some(byte)).then_some(length + 1))
}

/// A file whose first line ends in CRLF or CR has the line breaks inside its values written that way too.
fn with_plain_line_breaks(text: &str) -> Cow<'_, str> {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => text.replace("\r\n", "\n").into(),
        Some([b'\r', ..]) => text.replace('\r', "\n").into(),
        _ => text.into(),
    }
}

/// The delimiter that a spreadsheet names in a first line such as `sep=;`, and the length of that line.
fn declared_delimiter(text: &str) -> Option<(char, usize)> {
    let mut rest = text.strip_prefix("sep=")?.chars();
    let delimiter = rest.next()?;
    (rest.next()? == '\n').then(|| (delimiter, text.len() - rest.as_str().len()))
}

fn narrow(delimiter: char) -> u8 {
    if delimiter.is_ascii() { delimiter as u8 } else { WIDE_DELIMITER }
}

fn with_narrow_delimiter(text: Cow<'_, str>, delimiter: char) -> Vec<u8> {
    if delimiter.is_ascii() {
        return text.into_owned().into_bytes();
    }
    text.split(delimiter).map(str::as_bytes).collect::<Vec<_>>().join(&WIDE_DELIMITER)
}
