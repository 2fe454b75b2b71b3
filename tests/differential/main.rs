//! Compiled code, the evaluator, and the evaluator without rewrites agree on random queries about random graphs.
//!
//! `OGO_SEEDS=100000` makes the round longer, and `OGO_BLESS=1` writes `compiled.rs` again. `OGO_RECORD=FOLDER`
//! keeps the graphs and the answers, for `tests/ladybug/differential`.

#![cfg(feature = "eval")]

mod generator;
mod record;
mod world;

use ogo::Value;
use ogo::eval::{ErrorKind, Graph, Options, Query};
use record::Record;
use world::{Item, World};

type Answer = Vec<Vec<String>>;
type Compiled = (&'static str, fn(&World) -> Answer);

const COMPILED_SEEDS: u64 = 40;

macro_rules! compiled {
    ($($text:tt,)*) => {
        const COMPILED: &[Compiled] = &[$(($text, |world| literals(ogo::cypher!($text, world).into_values()))),*];
    };
}

include!("compiled.rs");

fn literals<'g>(rows: impl IntoIterator<Item = Vec<Value<'g>>>) -> Answer {
    rows.into_iter().map(|row| row.iter().map(Value::to_string).collect()).collect()
}

/// `None` if it takes too long, as all trails of a dense graph do.
fn answer<'g, Kind>(query: &Query, graph: impl Graph<'g, Kind>) -> Option<Answer> {
    match query.run_with(graph, &Options::new().max_steps(50_000)) {
        Ok(rows) => Some(literals(rows)),
        Err(error) if error.kind() == ErrorKind::StepLimit => None,
        Err(error) => panic!("{query:?} failed: {error}"),
    }
}

#[test]
fn rewrites_and_the_kind_of_graph_change_no_answer() {
    let seeds = std::env::var("OGO_SEEDS").map_or(500, |seeds| seeds.parse().unwrap());
    let worlds = Vec::from_iter((0..40).map(World::generate));
    let stores = Vec::from_iter(worlds.iter().enumerate().map(|(at, world)| world.to_store(at % 2 == 0)));
    let mut record = std::env::var_os("OGO_RECORD").map(|folder| Record::new(folder.as_ref(), &worlds));
    let mut with_rows = 0;
    for seed in 0..seeds {
        let text = generator::query(seed);
        let (rewritten, plain) = (Query::prepare(&text).unwrap(), Query::__prepare_without_rewrites(&text).unwrap());
        for at in (0..4).map(|round| (seed as usize + 11 * round) % worlds.len()) {
            let Some(expected) = answer(&plain, &worlds[at]) else { continue };
            for found in [answer(&rewritten, &worlds[at]), answer(&rewritten, &stores[at])].into_iter().flatten() {
                assert_eq!(found, expected, "seed {seed}: {text}\n{}\n{:?}", rewritten.explain(), worlds[at]);
            }
            if let Some(record) = &mut record {
                record.add(seed, at, &text, &expected);
            }
            with_rows += u64::from(!expected.is_empty());
        }
    }
    assert!(with_rows > seeds, "only {with_rows} comparisons had any rows");
}

#[test]
fn compiled_code_agrees_with_the_evaluator() {
    let (worlds, mut compared) = (Vec::from_iter((0..25).map(World::generate)), 0);
    for (text, compiled) in COMPILED {
        let query = Query::__prepare_without_rewrites(text).unwrap();
        for world in &worlds {
            let Some(expected) = answer(&query, world) else { continue };
            assert_eq!(compiled(world), expected, "{text}\n{world:?}");
            compared += 1;
        }
    }
    assert!(compared > 20 * COMPILED_SEEDS);
}

#[test]
fn the_compiled_queries_are_those_of_the_generator() {
    let lines: String = (0..COMPILED_SEEDS).map(|seed| format!("    {:?},\n", generator::query(seed))).collect();
    let expected = format!("// Generated; see `main.rs`.\n\ncompiled! {{\n{lines}}}\n");
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/differential/compiled.rs");
    if std::env::var_os("OGO_BLESS").is_some() {
        std::fs::write(file, &expected).unwrap();
    }
    assert_eq!(std::fs::read_to_string(file).unwrap(), expected);
}
