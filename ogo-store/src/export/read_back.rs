//! The import of what was exported as CSV.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::csv::ARGUMENTS;
use crate::import::CsvImport;

impl CsvImport {
    /// The import of a folder that an export saved as CSV. Loaded into an empty store, it gives an equal graph.
    ///
    /// # Errors
    ///
    /// If the folder's `import.args` cannot be read, or has a line that no export writes.
    pub fn from_export(folder: impl AsRef<Path>) -> io::Result<Self> {
        let (folder, mut import) = (folder.as_ref(), Self::new().keep_quoted_empty());
        let path = folder.join(ARGUMENTS);
        let fail = |kind, problem: String| io::Error::new(kind, format!("{}: {problem}", path.display()));
        let text = fs::read_to_string(&path).map_err(|error| fail(error.kind(), error.to_string()))?;
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.is_empty()) {
            let unknown = || fail(ErrorKind::InvalidData, format!("line {number} is no option of an export: {line:?}"));
            import = match line.split_once('=') {
                Some(("--nodes", file)) => import.nodes(folder.join(file), &[]),
                Some(("--relationships", file)) => import.relationships(folder.join(file), None),
                Some(("--array-delimiter", written)) => import.array_delimiter(character(written).ok_or_else(unknown)?),
                Some(("--multiline-fields", "true")) => import,
                _ => return Err(unknown()),
            };
        }
        Ok(import)
    }
}

/// `;` or `U+007C`
fn character(written: &str) -> Option<char> {
    match written.strip_prefix("U+") {
        Some(digits) => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
        None => written.parse().ok(),
    }
}
