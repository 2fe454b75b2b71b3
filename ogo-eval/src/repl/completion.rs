//! What Tab offers.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use ogo_plan::plan::{AggregateFunction, Function};
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::schema::Names;
use super::{Explore, commands};

const KEYWORDS: &str = "AND AS BY CALL CASE CONTAINS CREATE DELETE DESC DETACH DISTINCT ELSE END ENDS EXISTS FOREACH IN \
                        IS LIMIT MATCH MERGE NOT NULL OPTIONAL OR ORDER REMOVE RETURN SET SKIP STARTS THEN UNION UNWIND \
                        WHEN WHERE WITH XOR allShortestPaths coalesce reduce shortestPath";

pub struct Completion<'a, 'g> {
    graph: &'a dyn Explore<'g>,
    names: OnceCell<Names>,
}

impl<'a, 'g> Completion<'a, 'g> {
    pub fn of(graph: &'a dyn Explore<'g>) -> Self {
        Self { graph, names: OnceCell::new() }
    }

    pub fn forget_names(&mut self) {
        self.names.take();
    }

    /// None while the graph cannot be read.
    fn names(&self) -> &Names {
        self.names.get_or_init(|| Names::of(self.graph).unwrap_or_default())
    }

    /// What can follow `before`.
    fn words(&self, before: &str) -> BTreeSet<&str> {
        let names: &[_] = match (before.chars().next_back(), innermost_bracket(before)) {
            _ if before.trim_start() == ":" => return commands::NAMES.iter().map(|name| &name[1..]).collect(),
            (Some('.'), _) => &[&self.names().keys, &self.names().types],
            (Some(':' | '|'), Some('[')) => &[&self.names().types],
            (Some(':' | '|' | '&' | '!'), None | Some('(')) => &[&self.names().labels],
            (_, Some('{')) if before.trim_end().ends_with(['{', ',']) => &[&self.names().keys],
            _ => {
                let functions = Function::all().map(Function::name).filter(|name| !name.contains('.'));
                let aggregates = AggregateFunction::ALL.map(AggregateFunction::name);
                return functions.chain(aggregates).chain(KEYWORDS.split_whitespace()).collect();
            }
        };
        names.iter().copied().flatten().map(String::as_str).collect()
    }
}

fn innermost_bracket(text: &str) -> Option<char> {
    let mut open = Vec::new();
    for letter in text.chars() {
        match letter {
            '(' | '[' | '{' => open.push(letter),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

fn is_in_a_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn quoted(name: &str) -> String {
    let is_plain = name.chars().all(is_in_a_name) && !name.starts_with(char::is_numeric);
    if is_plain { name.into() } else { format!("`{}`", name.replace('`', "``")) }
}

impl Completer for Completion<'_, '_> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..cursor].trim_end_matches(is_in_a_name);
        let start = line[before.len()..cursor].to_lowercase();
        let fits = |word: &&str| word.to_lowercase().starts_with(&start) && !word.contains(char::is_control);
        Ok((before.len(), self.words(before).into_iter().filter(fits).map(quoted).collect()))
    }
}

impl Hinter for Completion<'_, '_> {
    type Hint = String;
}

impl Highlighter for Completion<'_, '_> {}

impl Validator for Completion<'_, '_> {}

impl Helper for Completion<'_, '_> {}
