//! Rows as a table of text.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use super::Value;

/// Writes the table, and under it the number of rows. Values are literals, so none takes more than a line.
///
/// The widest columns are cut short until a line fits in `line_width`.
pub fn write(
    f: &mut Formatter<'_>,
    columns: &[&str],
    rows: &mut dyn Iterator<Item = Vec<Value<'_>>>,
    line_width: usize,
) -> fmt::Result {
    let header: Vec<Cell> = columns.iter().map(|name| Cell::heading(name)).collect();
    let rows: Vec<Vec<Cell>> = rows.map(|row| row.iter().map(Cell::value).collect()).collect();
    let mut widths: Vec<usize> = header.iter().map(Cell::width).collect();
    for (cell, column) in rows.iter().flat_map(|row| row.iter().zip(0..columns.len())) {
        widths[column] = widths[column].max(cell.width());
    }
    narrow(&mut widths, line_width.saturating_sub(3 * columns.len() + 1));
    if !columns.is_empty() {
        write_rule(f, &widths)?;
        write_row(f, &widths, &header)?;
        write_rule(f, &widths)?;
        rows.iter().try_for_each(|row| write_row(f, &widths, row))?;
        if !rows.is_empty() {
            write_rule(f, &widths)?;
        }
    }
    write!(f, "{} {}", rows.len(), if rows.len() == 1 { "row" } else { "rows" })
}

/// Lowers the greatest widths to one width, so that all add up to at most `room`. Each keeps a few columns.
fn narrow(widths: &mut [usize], room: usize) {
    let total = |most: usize| widths.iter().map(|width| most.min(*width)).sum::<usize>();
    if total(usize::MAX) > room {
        let most = (4..=room).rev().find(|&most| total(most) <= room).unwrap_or(4);
        widths.iter_mut().for_each(|width| *width = most.min(*width));
    }
}

fn write_rule(f: &mut Formatter<'_>, widths: &[usize]) -> fmt::Result {
    widths.iter().try_for_each(|width| write!(f, "+{}", "-".repeat(width + 2)))?;
    f.write_str("+\n")
}

fn write_row(f: &mut Formatter<'_>, widths: &[usize], cells: &[Cell]) -> fmt::Result {
    for (cell, width) in cells.iter().zip(widths) {
        let shortened = cell.shortened(*width);
        let cell = shortened.as_ref().unwrap_or(cell);
        // A width in a format string counts chars, and panics above 65,535.
        let (text, padding) = (&cell.text, " ".repeat(width - cell.width()));
        match cell.alignment {
            Alignment::Left => write!(f, "| {text}{padding} ")?,
            Alignment::Right => write!(f, "| {padding}{text} ")?,
        }
    }
    f.write_str("|\n")
}

struct Cell {
    text: String,
    alignment: Alignment,
}

#[derive(Clone, Copy)]
enum Alignment {
    Left,
    Right,
}

impl Cell {
    /// A column with no alias is named by its expression, which may run over several lines.
    fn heading(name: &str) -> Self {
        let lines: Vec<&str> = name.split(char::is_control).map(str::trim).filter(|line| !line.is_empty()).collect();
        Self { text: lines.join(" "), alignment: Alignment::Left }
    }

    fn value(value: &Value<'_>) -> Self {
        let alignment = if value.as_number().is_some() { Alignment::Right } else { Alignment::Left };
        Self { text: value.to_string(), alignment }
    }

    /// The start of the cell and an ellipsis, if the whole is wider than `width`.
    fn shortened(&self, width: usize) -> Option<Self> {
        let mut used = 0;
        let fits = |letter: &char| {
            used += terminal_width(*letter);
            used < width
        };
        let text = (self.width() > width).then(|| self.text.chars().take_while(fits).chain(['…']).collect())?;
        Some(Self { text, alignment: self.alignment })
    }

    fn width(&self) -> usize {
        self.text.chars().map(terminal_width).sum()
    }
}

/// The columns that a terminal gives a char, by the main blocks of combining marks, East Asian scripts and emoji.
fn terminal_width(letter: char) -> usize {
    match u32::from(letter) {
        0x300..=0x36f | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x200b..=0x200f | 0x20d0..=0x20ff => 0,
        0x3099..=0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff | 0xfe30..=0xfe6f => 2,
        0xff01..=0xff60 | 0xffe0..=0xffe6 | 0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f900..=0x1faff => 2,
        0x20000..=0x3fffd => 2,
        _ => 1,
    }
}
