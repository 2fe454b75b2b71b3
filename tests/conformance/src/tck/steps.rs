//! What the steps of a scenario mean.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::effects::Effects;
use super::errors::ExpectedError;
use super::notation;
use crate::datum::Datum;
use crate::engine::Query;
use crate::files;
use crate::rows::Row;

/// A step as the file has it, without its keyword.
pub struct Written {
    pub text: String,
    pub docstring: Option<String>,
    pub table: Vec<Vec<String>>,
}

/// A scenario starts on an empty graph, and each expectation is about the latest [`Self::Execute`].
#[derive(Serialize, Deserialize)]
pub enum Step {
    Prepare(Query),
    Execute(Query),
    ExpectEmpty,
    ExpectTable(Table),
    ExpectError(ExpectedError),
    ExpectEffects(Effects),
}

#[derive(Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    pub is_ordered: bool,
    pub ignores_list_order: bool,
}

impl Step {
    pub fn query(&self) -> Option<&Query> {
        if let Self::Prepare(query) | Self::Execute(query) = self { Some(query) } else { None }
    }
}

pub fn interpret(written: &[Written], graphs: &Path) -> Result<Vec<Step>, String> {
    let (mut steps, mut parameters) = (Vec::new(), BTreeMap::new());
    for step in written {
        let (phrase, inline) = step.text.split_once(':').unwrap_or((&step.text, ""));
        let text = step.docstring.as_deref().unwrap_or(inline.trim());
        let query = || Query { text: text.to_owned(), parameters: parameters.clone() };
        match phrase {
            "an empty graph" | "any graph" => {}
            "having executed" | "after having executed" => steps.push(Step::Prepare(query())),
            "parameters are" | "parameter values are" => parameters.extend(named_values(&step.table)?),
            "executing query" | "executing control query" => steps.push(Step::Execute(query())),
            _ if phrase.starts_with("there exists a procedure") => return Err("procedures are not supported".into()),
            _ => match phrase.strip_prefix("the ").and_then(|rest| rest.strip_suffix(" graph")) {
                Some(name) => steps.extend(named_graph(&graphs.join(name), name)?),
                None => steps.push(expectation(phrase, inline.trim(), &step.table)?),
            },
        }
    }
    if steps.iter().all(|step| step.query().is_some()) {
        return Err("the scenario expects nothing".to_owned());
    }
    Ok(steps)
}

fn expectation(phrase: &str, detail: &str, table: &[Vec<String>]) -> Result<Step, String> {
    let unknown = || format!("the step `{phrase}` is not known");
    match phrase {
        "no side effects" => Ok(Step::ExpectEffects(Effects::default())),
        "the side effects should be" => Effects::from_counts(named_values(table)?).map(Step::ExpectEffects),
        "the result should be empty" => Ok(Step::ExpectEmpty),
        _ => {
            let Some(manner) = phrase.strip_prefix("the result should be") else {
                return ExpectedError::parse(phrase, detail).map(Step::ExpectError).ok_or_else(unknown);
            };
            let order = manner.strip_suffix(" (ignoring element order for lists)");
            let is_ordered = match order.unwrap_or(manner) {
                ", in order" => true,
                ", in any order" | "" => false,
                _ => return Err(unknown()),
            };
            let (columns, rows) = table.split_first().ok_or("the expected result has no table")?;
            let rows = rows.iter().map(|row| row.iter().map(|cell| notation::parse(cell)).collect());
            let (columns, rows) = (columns.clone(), rows.collect::<Result<_, _>>()?);
            Ok(Step::ExpectTable(Table { columns, rows, is_ordered, ignores_list_order: order.is_some() }))
        }
    }
}

fn named_values(table: &[Vec<String>]) -> Result<Vec<(String, Datum)>, String> {
    let entry = |row: &Vec<String>| match &row[..] {
        [name, value] => Ok((name.clone(), notation::parse(value)?)),
        _ => Err(format!("expected a name and a value, found {row:?}")),
    };
    table.iter().map(entry).collect()
}

fn named_graph(directory: &Path, name: &str) -> Result<Vec<Step>, String> {
    #[derive(Deserialize)]
    struct Description {
        scripts: Vec<String>,
    }

    let mut steps = Vec::new();
    for script in files::json::<Description>(&directory.join(format!("{name}.json")))?.scripts {
        let text = files::text(&directory.join(format!("{}.cypher", script.trim_end_matches(".cypher"))))?;
        steps.extend(statements(&text).map(Query::without_parameters).map(Step::Prepare));
    }
    Ok(steps)
}

/// Splits a script at the semicolons outside quotes.
fn statements(script: &str) -> impl Iterator<Item = &str> {
    let (mut quote, mut is_escaped) = (None, false);
    let ends_statement = move |next: char| {
        match (quote, next) {
            _ if std::mem::take(&mut is_escaped) => {}
            (None, '\'' | '"' | '`') => quote = Some(next),
            (Some('\'' | '"'), '\\') => is_escaped = true,
            (Some(open), _) if open == next => quote = None,
            _ => {}
        }
        quote.is_none() && next == ';'
    };
    script.split(ends_statement).map(str::trim).filter(|statement| !statement.is_empty())
}
