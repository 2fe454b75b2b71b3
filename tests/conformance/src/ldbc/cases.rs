//! From the files of queries and of expected answers to cases.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;
use serde_json::Value as Json;

use super::Read;
use crate::case::{Case, Content};
use crate::datum::Datum;
use crate::engine::Query;
use crate::files;

#[derive(Deserialize)]
struct Expected {
    columns: Vec<String>,
    ordered: bool,
    #[serde(default)]
    unordered_columns: Vec<String>,
    #[serde(default)]
    sorted_by: Vec<SortKey>,
    cases: Vec<Example>,
}

/// Its direction shows in the expected rows.
#[derive(Deserialize)]
struct SortKey {
    column: String,
}

#[derive(Deserialize)]
struct Example {
    params: BTreeMap<String, Json>,
    rows: Vec<Vec<Json>>,
}

/// Every case under `directory`. A query whose files cannot be read is one case that fails.
pub fn read(directory: &Path) -> Result<Vec<Case>, String> {
    let queries = files::under(&directory.join("queries"), "cypher")?;
    let answers = files::under(&directory.join("expected"), "json")?;
    let titles: BTreeSet<_> = queries.iter().chain(&answers).filter_map(|path| path.file_stem()?.to_str()).collect();
    let mut titles = Vec::from_iter(titles);
    titles.sort_by_key(|title| (title.trim_end_matches(|c: char| c.is_ascii_digit()), title.len()));
    let cases = |title: &str| {
        cases(directory, title).unwrap_or_else(|why| vec![Case { name: title.into(), content: Content::Unusable(why) }])
    };
    Ok(titles.into_iter().flat_map(cases).collect())
}

fn cases(directory: &Path, title: &str) -> Result<Vec<Case>, String> {
    let text = files::text(&directory.join(format!("queries/{title}.cypher")))?;
    let answers = directory.join(format!("expected/{title}.json"));
    if !answers.exists() {
        return Ok(vec![Case { name: title.into(), content: Content::Unanswered(Query::without_parameters(&text)) }]);
    }
    let expected: Expected = files::json(&answers)?;
    let unordered_lists = expected.positions(&expected.unordered_columns)?;
    let ordered_by = match expected.ordered {
        true => expected.positions(&expected.columns)?,
        false => expected.positions(expected.sorted_by.iter().map(|key| &key.column))?,
    };
    let case = |(number, example): (usize, &Example)| {
        let parameters = example.params.iter().map(|(name, value)| (name.clone(), datum(value))).collect();
        let read = Read {
            query: Query { text: text.clone(), parameters },
            title: title.to_owned(),
            graph: directory.join("graph"),
            columns: expected.columns.clone(),
            rows: example.rows.iter().map(|row| row.iter().map(datum).collect()).collect(),
            ordered_by: ordered_by.clone(),
            unordered_lists: unordered_lists.clone(),
        };
        Case { name: format!("{title} (case {number})"), content: Content::Read(read) }
    };
    Ok((1..).zip(&expected.cases).map(case).collect())
}

impl Expected {
    fn positions<'n>(&self, names: impl IntoIterator<Item = &'n String>) -> Result<Vec<usize>, String> {
        let position = |name| self.columns.iter().position(|column| column == name).ok_or(format!("no column {name}"));
        names.into_iter().map(position).collect()
    }
}

fn datum(json: &Json) -> Datum {
    match json {
        Json::Null => Datum::Null,
        Json::Bool(truth) => Datum::Bool(*truth),
        Json::Number(number) => {
            number.as_i64().map_or_else(|| Datum::float(number.as_f64().unwrap_or(f64::NAN)), Datum::Integer)
        }
        Json::String(text) => Datum::Text(text.clone()),
        Json::Array(items) => Datum::List(items.iter().map(datum).collect()),
        Json::Object(entries) => Datum::Map(entries.iter().map(|(key, value)| (key.clone(), datum(value))).collect()),
    }
}
