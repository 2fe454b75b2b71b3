//! A graph as files for other programs.

mod csv;
mod cypher;
mod elements;
mod error;
mod files;
mod portable;
mod read_back;

use std::path::Path;

use ogo_runtime::error::Error;
use ogo_runtime::picture::{Arrow, Caption, Picture};

use crate::{Source, Store};
use elements::{Element, Elements};
pub use error::ExportError;
use portable::Misfits;

/// A snapshot of a graph, ready to be written in any [`Format`].
#[derive(Clone, Debug)]
pub struct Export {
    store: Store,
    misfits: Misfits,
}

/// What an [`Export`] can be saved as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A folder of CSV files for `neo4j-admin database import`, with that command's options in `import.args`.
    Csv,
    /// One Cypher statement that creates the graph.
    Cypher,
    /// A picture for Graphviz.
    Dot,
    /// A picture for Mermaid.
    Mermaid,
}

impl Export {
    /// Takes a snapshot of a root or a store.
    ///
    /// # Errors
    ///
    /// As [`Store::snapshot`].
    pub fn new(root: &(impl Source + ?Sized)) -> Result<Self, Error> {
        Ok(Self { store: Store::snapshot(root)?, misfits: Misfits::Refuse })
    }

    /// Has CSV and Cypher write a property that they cannot hold, such as a map, as the text of its literal.
    /// Otherwise such a property is an error.
    #[must_use]
    pub fn with_text_fallback(self) -> Self {
        Self { misfits: Misfits::AsText, ..self }
    }

    /// The graph in Graphviz's DOT.
    pub fn to_dot(&self) -> String {
        self.picture().to_dot()
    }

    /// The graph as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        self.picture().to_mermaid()
    }

    /// One Cypher statement that creates the graph, or nothing if it is empty.
    ///
    /// # Errors
    ///
    /// If a graph database could not hold one of the properties.
    pub fn to_cypher(&self) -> Result<String, ExportError> {
        cypher::script(Elements::of(&self.store), self.misfits)
    }

    /// Writes a file, or for [`Format::Csv`] a folder. What was at `path` is replaced only once all is written.
    ///
    /// # Errors
    ///
    /// If the format cannot hold the graph, writing fails, or the folder holds anything but an earlier export.
    pub fn save(&self, format: Format, path: impl AsRef<Path>) -> Result<(), ExportError> {
        let path = path.as_ref();
        let written = match format {
            Format::Csv => {
                files::replace_folder(path, &csv::files(Elements::of(&self.store), self.misfits)?, csv::is_export)
            }
            Format::Cypher => files::replace_file(path, &self.to_cypher()?),
            Format::Dot => files::replace_file(path, &self.to_dot()),
            Format::Mermaid => files::replace_file(path, &self.to_mermaid()),
        };
        written.map_err(|cause| ExportError::io(path, cause))
    }

    fn picture(&self) -> Picture {
        let elements = Elements::of(&self.store);
        let boxes = elements.nodes().map(|(_, node)| caption(&node.labels(), &node));
        let arrows = elements.relationships().map(|([from, to], link)| {
            let caption = caption(&link.names.concat(), &link);
            Arrow { from, to, caption }
        });
        Picture { boxes: boxes.collect(), arrows: arrows.collect() }
    }
}

fn caption(heading: &str, element: &Element<'_>) -> Caption {
    let mut caption = Caption::new(heading);
    element.properties.iter().for_each(|(key, value)| caption.add_property(key, value.to_literal()));
    caption
}
