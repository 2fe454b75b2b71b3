use std::path::PathBuf;
use std::{env, fs, process};

use ogo::import::{CsvImport, CsvSource};
use ogo::{Store, cypher};

pub const AWKWARD: [&str; 16] = [
    "say \"hi\"",
    "it's",
    "back\\slash\\",
    "\\N \\l \\u0041",
    "two\nlines",
    "cr\r\nlf\r",
    "a,b;c|d",
    "`ticked`",
    "`) DELETE n //",
    "<b>bold</b> &amp; &#65;",
    " padded ",
    "a:int",
    "x:ID(y){z}",
    "**md** $$x$$ %% #35; direction LR",
    "\"] n9 [label=\"",
    "é 漢 🦀 \0",
];

/// For each awkward text, a node and a relationship that have it as label, type, key, value and item.
pub fn awkward_store() -> Store {
    let quoted = |text: &str| format!("\"{}\"", text.replace('"', "\"\""));
    let mut store = Store::new();
    for text in AWKWARD {
        let ticked = format!("`{}`", text.replace('`', "``"));
        let (key, name, value) = (quoted(&format!("{ticked}:string")), quoted(&ticked), quoted(text));
        let list = quoted(&format!("{text}\u{7f}{text}"));
        let nodes = format!("\n:ID,:LABEL,{key},list:string[]\n1,{name},{value},{list}\n");
        let links = format!("\n:START_ID,:END_ID,:TYPE,{key}\n1,1,{name},{value}\n");
        let import = CsvImport::new().array_delimiter('\u{7f}').nodes(CsvSource::in_memory("nodes", nodes), &[]);
        import.relationships(CsvSource::in_memory("links", links), None).load(&mut store).unwrap();
    }
    store
}

/// Every node and relationship, as sorted literals.
pub fn contents(store: &Store) -> Vec<String> {
    let rows = cypher!("MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN n, r, m", dyn store);
    let mut lines: Vec<_> = rows.iter().map(|(n, r, m)| format!("{n} {r} {m}")).collect();
    lines.sort();
    lines
}

/// An empty folder that is removed afterwards.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new(name: &str) -> Self {
        let path = env::temp_dir().join(format!("ogo-export-test-{}-{name}", process::id()));
        fs::create_dir(&path).unwrap();
        Self(path)
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}
