//! A graph as the files that `neo4j-admin database import` reads.
//!
//! A column has one type, so there is a file for each combination of labels and each type of relationship, and further
//! ones where those disagree about the type of a property.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use ogo_runtime::dynamic::store::Property;

use super::files::File;
use super::portable::{self, Misfits, scalar_type};
use super::{Element, Elements, ExportError};

/// The options that read the other files.
pub const ARGUMENTS: &str = "import.args";

pub fn files(elements: Elements<'_>, misfits: Misfits) -> Result<Vec<File>, ExportError> {
    let delimiter = array_delimiter(elements)?;
    let mut nodes = Tables::new("nodes", ":ID,:LABEL", delimiter, misfits);
    elements.nodes().try_for_each(|(number, node)| nodes.add(number.to_string(), node))?;
    let mut relationships = Tables::new("relationships", ":START_ID,:END_ID,:TYPE", delimiter, misfits);
    elements.relationships().try_for_each(|([start, end], link)| relationships.add(format!("{start},{end}"), link))?;

    let delimiter = if delimiter == ';' { ";".into() } else { format!("U+{:04X}", u32::from(delimiter)) };
    let mut arguments = format!("--array-delimiter={delimiter}\n--multiline-fields=true\n");
    let mut files = Vec::new();
    for tables in [nodes, relationships] {
        for (number, table) in (1..).zip(tables.by_names.values().flatten()) {
            let name = format!("{}-{number}.csv", tables.kind);
            arguments += &format!("--{}={name}\n", tables.kind);
            files.push(File { name, text: table.text(tables.fixed_header) });
        }
    }
    files.push(File { name: ARGUMENTS.into(), text: arguments });
    Ok(files)
}

/// Whether a folder with these files is an export.
pub fn is_export(names: &[String]) -> bool {
    let is_table = |name: &str| {
        let parts = name.strip_suffix(".csv").and_then(|stem| stem.split_once('-'));
        matches!(parts, Some(("nodes" | "relationships", number)) if number.parse::<usize>().is_ok())
    };
    names.iter().any(|name| name == ARGUMENTS) && names.iter().all(|name| name == ARGUMENTS || is_table(name))
}

/// An array has no escapes, so its delimiter must be in no label and no item.
fn array_delimiter(elements: Elements<'_>) -> Result<char, ExportError> {
    let mut used = BTreeSet::new();
    for element in elements.nodes().map(|(_, node)| node).chain(elements.relationships().map(|(_, link)| link)) {
        used.extend(element.names.iter().flat_map(|name| name.chars()));
        for (_, value) in &element.properties {
            let Property::List(items) = &**value else { continue };
            for item in items {
                if let Property::Text(text) = item {
                    used.extend(text.chars());
                }
            }
        }
    }
    let mut candidates = ";|~^!#$%&*=?@".chars().chain(('\u{e}'..='\u{1b}').chain('\u{1}'..='\u{8}'));
    let message = "labels and lists of text use every character that could separate the items of an array";
    candidates.find(|candidate| !used.contains(candidate)).ok_or_else(|| ExportError::unfit(message.into()))
}

struct Tables<'s> {
    kind: &'static str,
    fixed_header: &'static str,
    delimiter: char,
    misfits: Misfits,
    by_names: BTreeMap<Vec<Cow<'s, str>>, Vec<Table<'s>>>,
}

#[derive(Default)]
struct Table<'s> {
    /// The position and the type of each key's column.
    columns: BTreeMap<Cow<'s, str>, (usize, String)>,
    /// Each with its number of properties, since it lacks the columns that were added after it.
    lines: Vec<(String, usize)>,
}

impl<'s> Tables<'s> {
    fn new(kind: &'static str, fixed_header: &'static str, delimiter: char, misfits: Misfits) -> Self {
        Self { kind, fixed_header, delimiter, misfits, by_names: BTreeMap::new() }
    }

    fn add(&mut self, ids: String, mut element: Element<'s>) -> Result<(), ExportError> {
        check_names(&element)?;
        self.misfits.settle(&mut element, objection)?;
        let tables = self.by_names.entry(element.names.clone()).or_default();
        let place = tables.iter().position(|table| table.takes(&element)).unwrap_or_else(|| {
            tables.push(Table::default());
            tables.len() - 1
        });
        tables[place].add(ids, element, self.delimiter);
        Ok(())
    }
}

impl<'s> Table<'s> {
    fn takes(&self, element: &Element<'_>) -> bool {
        let fits = |key: &str, value| self.columns.get(key).is_none_or(|(_, of_type)| *of_type == column_type(value));
        element.properties.iter().all(|(key, value)| fits(key, value))
    }

    fn add(&mut self, ids: String, element: Element<'s>, delimiter: char) {
        let names: Vec<_> = element.names.iter().map(|name| protected(name)).collect();
        let names = names.join(&delimiter.to_string());
        let mut cells = vec![String::new(); self.columns.len()];
        for (key, value) in element.properties {
            let (position, _) = self.columns.entry(key).or_insert_with(|| (cells.len(), column_type(&value)));
            cells.resize(cells.len().max(*position + 1), String::new());
            cells[*position] = match &*value {
                Property::Text(_) | Property::List(_) => quoted(&cell(&value, delimiter)),
                _ => cell(&value, delimiter),
            };
        }
        let start = [ids, if names.is_empty() { names } else { quoted(&names) }];
        let width = cells.len();
        self.lines.push((start.into_iter().chain(cells).collect::<Vec<_>>().join(","), width));
    }

    fn text(&self, fixed_header: &str) -> String {
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_unstable_by_key(|(_, (position, _))| position);
        // The first line break of a file tells the import which kind it has, so it must not be one within a key.
        let has_return = self.columns.keys().any(|key| key.contains('\r'));
        let mut text = format!("{}{fixed_header}", if has_return { "\n" } else { "" });
        for (key, (_, of_type)) in columns {
            let heading = format!("{}:{of_type}", protected(key));
            text.push(',');
            text += &if key.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
                heading
            } else {
                quoted(&heading)
            };
        }
        for (line, width) in &self.lines {
            text.extend(["\n", line, &",".repeat(self.columns.len() - width)]);
        }
        text + "\n"
    }
}

fn check_names(element: &Element<'_>) -> Result<(), ExportError> {
    if element.names.iter().chain(element.properties.iter().map(|(key, _)| key)).any(|name| name.is_empty()) {
        return Err(ExportError::unfit(format!("a `{}` has an empty name, which CSV cannot hold", element.labels())));
    }
    Ok(())
}

fn objection(value: &Property) -> Option<&'static str> {
    match value {
        Property::List(items) if matches!(&**items, [Property::Text(only)] if only.is_empty()) => {
            Some("a list of one empty text")
        }
        other => portable::objection(other),
    }
}

fn column_type(value: &Property) -> String {
    match value {
        Property::List(items) => format!("{}[]", items.first().and_then(scalar_type).unwrap_or("string".into())),
        other => scalar_type(other).unwrap_or_default().into(),
    }
}

fn cell(value: &Property, delimiter: char) -> String {
    match value {
        Property::Text(text) => text.to_string(),
        Property::List(items) => {
            items.iter().map(|item| cell(item, delimiter)).collect::<Vec<_>>().join(&delimiter.to_string())
        }
        #[cfg(feature = "temporal")]
        Property::Temporal(temporal) => temporal.to_string(),
        other => other.to_literal(),
    }
}

/// The import drops the spaces and the backticks around a name, unless it is in further backticks.
fn protected(name: &str) -> Cow<'_, str> {
    if name.trim() == name && !name.starts_with('`') {
        name.into()
    } else {
        format!("`{}`", name.replace('`', "``")).into()
    }
}

/// Quotes also tell empty text from a missing value.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
