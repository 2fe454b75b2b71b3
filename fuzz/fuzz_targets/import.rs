//! Any bytes are imported, or give an error and leave the store empty.
//!
//! The first byte chooses the options. A form feed parts the file of nodes from that of relationships.

#![no_main]

use ogo_store::Store;
use ogo_store::import::{CsvImport, CsvSource};

const OPTIONS: [fn(CsvImport) -> CsvImport; 5] = [
    CsvImport::integer_ids,
    CsvImport::keep_quoted_empty,
    CsvImport::without_quotes,
    |import| import.delimiter('§'),
    |import| import.array_delimiter(' '),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, files)) = bytes.split_first() else { return };
    let chosen = OPTIONS.iter().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1);
    let mut import = chosen.fold(CsvImport::new(), |import, (_, option)| option(import));
    let mut files = files.splitn(2, |&byte| byte == b'\x0c').map(|file| CsvSource::in_memory("file", file));
    if let Some(nodes) = files.next() {
        import = import.nodes(nodes, &[]);
    }
    if let Some(relationships) = files.next() {
        import = import.relationships(relationships, "R");
    }

    let mut store = Store::new();
    let expected = match import.load(&mut store) {
        Ok(changes) => (changes.nodes_added, changes.relationships_added),
        Err(error) => {
            assert!(!error.to_string().is_empty());
            (0, 0)
        }
    };
    assert_eq!((store.node_count(), store.relationship_count()), expected);
});
