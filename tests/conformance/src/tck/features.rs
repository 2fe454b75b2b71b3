//! From feature files to scenarios, one for each row of an outline.

use std::path::Path;

use gherkin::{Background, Feature, GherkinEnv, Scenario};

use super::steps::{Written, interpret};
use crate::case::{Case, Content};
use crate::files;

/// Every scenario under `directory`. A file that cannot be read is one case that fails.
pub fn read(directory: &Path) -> Result<Vec<Case>, String> {
    let (features, graphs) = (directory.join("features"), directory.join("graphs"));
    let mut cases = Vec::new();
    for path in files::under(&features, "feature")? {
        let file = path.strip_prefix(&features).unwrap_or(&path).with_extension("").display().to_string();
        match parse(&path) {
            Ok(feature) => cases.extend(scenarios(&feature).into_iter().map(|(name, steps)| Case {
                name: format!("{file} {name}"),
                content: interpret(&steps, &graphs).map_or_else(Content::Unusable, Content::Scenario),
            })),
            Err(why) => cases.push(Case { name: file, content: Content::Unusable(why) }),
        }
    }
    Ok(cases)
}

fn parse(path: &Path) -> Result<Feature, String> {
    let text = files::text(path)?;
    let mut is_in_docstring = false;
    let lines = text.lines().map(|line| {
        is_in_docstring ^= line.trim_start().starts_with("\"\"\"");
        let is_table_row = !is_in_docstring && line.trim_start().starts_with('|');
        (if is_table_row { with_backslashes_escaped(line) } else { line.to_owned() }) + "\n"
    });
    Feature::parse(lines.collect::<String>(), GherkinEnv::default()).map_err(files::at(path))
}

/// In a cell, Gherkin keeps a backslash that escapes nothing, as in `'\''`. The crate rejects it.
fn with_backslashes_escaped(row: &str) -> String {
    let (mut escaped, mut rest) = (String::new(), row.chars().peekable());
    while let Some(next) = rest.next() {
        escaped.push(next);
        if next == '\\' {
            escaped.push(rest.next_if(|after| matches!(after, 'n' | '|' | '\\')).unwrap_or('\\'));
        }
    }
    escaped
}

/// The name and the steps of each.
fn scenarios(feature: &Feature) -> Vec<(String, Vec<Written>)> {
    let own = feature.scenarios.iter().flat_map(|scenario| expand(scenario, &[&feature.background]));
    let in_rules = feature.rules.iter().flat_map(|rule| {
        rule.scenarios.iter().flat_map(|scenario| expand(scenario, &[&feature.background, &rule.background]))
    });
    own.chain(in_rules).collect()
}

fn expand(scenario: &Scenario, backgrounds: &[&Option<Background>]) -> Vec<(String, Vec<Written>)> {
    let instance = |name: &str, example: &[(&String, &String)]| {
        let fill = |text: &str| {
            example.iter().fold(text.to_owned(), |text, (key, value)| text.replace(&format!("<{key}>"), value))
        };
        let shared = backgrounds.iter().copied().flatten().flat_map(|background| &background.steps);
        let steps = shared.map(|step| written(step, &str::to_owned));
        (fill(name), steps.chain(scenario.steps.iter().map(|step| written(step, &fill))).collect())
    };
    if scenario.examples.is_empty() {
        return vec![instance(&scenario.name, &[])];
    }
    let tables = scenario.examples.iter().filter_map(|examples| examples.table.as_ref()?.rows.split_first());
    let examples = tables.flat_map(|(keys, rows)| rows.iter().map(move |row| keys.iter().zip(row).collect::<Vec<_>>()));
    (1..).zip(examples).map(|(row, example)| instance(&format!("{} (row {row})", scenario.name), &example)).collect()
}

fn written(step: &gherkin::Step, fill: &dyn Fn(&str) -> String) -> Written {
    let rows = step.table.iter().flat_map(|table| &table.rows);
    Written {
        text: fill(step.value.trim()),
        docstring: step.docstring.as_deref().map(|text| fill(text.trim())),
        table: rows.map(|row| row.iter().map(|cell| fill(cell)).collect()).collect(),
    }
}
