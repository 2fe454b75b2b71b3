//! The graphs and the answers of a round, as files that another engine can be held against.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use ogo::export::{Export, Format};

use crate::Answer;
use crate::world::World;

pub struct Record(File);

impl Record {
    /// Each world goes to a folder of CSV files that is named by its number.
    pub fn new(folder: &Path, worlds: &[World]) -> Self {
        for (number, world) in worlds.iter().enumerate() {
            Export::new(world).unwrap().save(Format::Csv, folder.join(number.to_string())).unwrap();
        }
        Self(File::create(folder.join("cases.jsonl")).unwrap())
    }

    pub fn add(&mut self, seed: u64, world: usize, text: &str, rows: &Answer) {
        let line = serde_json::json!({ "seed": seed, "world": world, "text": text, "rows": rows }).to_string() + "\n";
        self.0.write_all(line.as_bytes()).unwrap();
    }
}
