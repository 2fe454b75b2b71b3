//! The plans that queries get.
//!
//! Each file in `cases/` holds paragraphs of a `# title`, a query, a line `---` and the printed plan or the errors. A
//! title that starts with `Existence:` sets that demand, and one that says `in a store` sets that kind of graph. In a
//! file named after a rule, the rule must change every plan but those whose title starts with `Not`. Set
//! `UPDATE_PLANS=1` to rewrite the plans, then read the diff.

mod scope;
mod size;

use std::path::{Path, PathBuf};
use std::{env, fs};

use ogo_plan::{Demand, GraphKind, Options, Rule, compile};

struct Case {
    title: String,
    query: String,
    plan: String,
}

impl Case {
    fn parse(paragraph: &str) -> Self {
        let (title, rest) = paragraph.strip_prefix("# ").and_then(|text| text.split_once('\n')).expect(paragraph);
        let (query, plan) = rest.split_once("\n---\n").unwrap_or((rest, ""));
        Self { title: title.into(), query: query.into(), plan: plan.into() }
    }

    fn options(&self, without: &[Rule]) -> Options {
        let demand = if self.title.starts_with("Existence:") { Demand::Existence } else { Demand::Rows };
        let graph = if self.title.contains("in a store") { GraphKind::Store } else { GraphKind::Objects };
        Options { demand, without: without.to_vec(), graph, ..Options::default() }
    }

    fn planned(&self, without: &[Rule]) -> String {
        match compile(&self.query, &self.options(without)) {
            Ok(plan) => plan.to_string(),
            Err(errors) => errors.iter().map(|error| error.render(&self.query)).collect::<Vec<_>>().join("\n"),
        }
    }
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/planning/cases")
}

fn files() -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path())
}

fn cases(file: &Path) -> Vec<Case> {
    fs::read_to_string(file).unwrap().replace("\r\n", "\n").trim().split("\n\n").map(Case::parse).collect()
}

#[test]
fn plans_are_as_recorded() {
    for file in files() {
        if env::var_os("UPDATE_PLANS").is_some() {
            let paragraph = |case: &Case| format!("# {}\n{}\n---\n{}\n", case.title, case.query, case.planned(&[]));
            fs::write(&file, cases(&file).iter().map(paragraph).collect::<Vec<_>>().join("\n")).unwrap();
        }
        for case in cases(&file) {
            let planned = case.planned(&[]);
            assert!(planned == case.plan, "{}: {}\n{}\n---\n{planned}", file.display(), case.title, case.query);
        }
    }
}

#[test]
fn each_rule_fires_only_where_it_may() {
    for rule in Rule::ALL {
        assert_eq!(Rule::named(rule.name()), Some(rule));
        let cases = cases(&folder().join(format!("{}.txt", rule.name())));
        let fires = |case: &Case| case.planned(&[]) != case.planned(&[rule]);
        for case in &cases {
            assert_eq!(fires(case), !case.title.starts_with("Not"), "{}: {}", rule.name(), case.title);
        }
        assert!(cases.iter().any(fires) && !cases.iter().all(fires), "{} needs cases of both kinds", rule.name());
    }
}

#[test]
fn every_variable_is_in_scope_whichever_rules_run() {
    let one_left_out = Rule::ALL.map(|rule| vec![rule]);
    for case in files().flat_map(|file| cases(&file)) {
        for without in one_left_out.iter().chain([&Vec::new(), &Rule::ALL.to_vec()]) {
            if let Ok(plan) = compile(&case.query, &case.options(without)) {
                assert_eq!(scope::strays(&plan), [], "without {without:?}: {}\n{plan}", case.query);
            }
        }
    }
}
