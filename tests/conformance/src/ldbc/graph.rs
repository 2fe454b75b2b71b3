//! Imports the graph that a manifest describes.

use std::path::{Path, PathBuf};

use ogo::Store;
use ogo::import::CsvImport;
use serde::Deserialize;

use crate::files;

/// The properties that get an index, under every label.
const INDEXED: [&str; 2] = ["id", "name"];

/// The graph that was last asked for. The cases only read it, so they share it.
#[derive(Default)]
pub struct LoadedGraph(Option<(PathBuf, Store)>);

#[derive(Deserialize)]
struct Manifest {
    delimiter: char,
    array_delimiter: char,
    id_type: String,
    nodes: Vec<NodeFile>,
    relationships: Vec<RelationshipFile>,
}

#[derive(Deserialize)]
struct NodeFile {
    file: PathBuf,
    labels: Vec<String>,
    #[serde(default)]
    labels_in_label_column: Vec<String>,
}

#[derive(Deserialize)]
struct RelationshipFile {
    file: PathBuf,
    r#type: Option<String>,
}

impl LoadedGraph {
    pub fn get(&mut self, directory: &Path) -> Result<&mut Store, String> {
        let store = match self.0.take() {
            Some((loaded, store)) if loaded == directory => store,
            _ => load(directory)?,
        };
        Ok(&mut self.0.insert((directory.to_owned(), store)).1)
    }
}

fn load(directory: &Path) -> Result<Store, String> {
    let manifest: Manifest = files::json(&directory.join("manifest.json"))?;
    let mut store = Store::new();
    let mut import = CsvImport::new().delimiter(manifest.delimiter).array_delimiter(manifest.array_delimiter);
    if manifest.id_type.eq_ignore_ascii_case("integer") {
        import = import.integer_ids();
    }
    for NodeFile { file, labels, labels_in_label_column } in &manifest.nodes {
        import = import.nodes(directory.join(file), &labels.iter().map(String::as_str).collect::<Vec<_>>());
        for label in labels.iter().chain(labels_in_label_column) {
            INDEXED.iter().for_each(|property| store.create_index(label, property));
        }
    }
    for RelationshipFile { file, r#type } in &manifest.relationships {
        import = import.relationships(directory.join(file), r#type.as_deref());
    }
    import.load(&mut store).map_err(|error| error.to_string())?;
    Ok(store)
}
