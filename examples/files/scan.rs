//! Fills the structs from the file system. Nothing here knows about queries.

use std::ffi::OsStr;
use std::fs::{self, DirEntry};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{File, Folder};

/// Reads all that is under `root`. What cannot be read below it is left out, with a warning.
///
/// It keeps its own stack, so no depth of folders overflows the thread's.
pub fn read_tree(root: &Path, warnings: &mut impl Write) -> io::Result<Folder> {
    let mut current = Listing::read(root, root, warnings)?;
    let mut ancestors = Vec::new();
    loop {
        if let Some(path) = current.unread.pop() {
            match Listing::read(root, &path, warnings) {
                Ok(child) => ancestors.push(std::mem::replace(&mut current, child)),
                Err(error) => warn(warnings, &path, &error),
            }
        } else if let Some(mut parent) = ancestors.pop() {
            parent.folder.folders.push(current.folder);
            current = parent;
        } else {
            return Ok(current.folder);
        }
    }
}

/// A folder that has its files, and waits for its subfolders.
struct Listing {
    folder: Folder,
    unread: Vec<PathBuf>,
}

impl Listing {
    fn read(root: &Path, path: &Path, warnings: &mut impl Write) -> io::Result<Self> {
        let relative = path.strip_prefix(root).unwrap_or(path).as_os_str();
        let name = if relative.is_empty() { ".".to_owned() } else { text(relative) };
        let folder = Folder { path: name, files: Vec::new(), folders: Vec::new() };
        let mut listing = Self { folder, unread: Vec::new() };
        for entry in fs::read_dir(path)? {
            match entry {
                Ok(entry) => listing.add(&entry).unwrap_or_else(|error| warn(warnings, &entry.path(), &error)),
                Err(error) => warn(warnings, path, &error),
            }
        }
        Ok(listing)
    }

    fn add(&mut self, entry: &DirEntry) -> io::Result<()> {
        // A symbolic link is neither a folder nor a file here, so a loop of links is never entered.
        let metadata = entry.metadata()?;
        if metadata.is_dir() {
            self.unread.push(entry.path());
        } else if metadata.is_file() {
            let name = entry.file_name();
            let extension = Path::new(&name).extension().filter(|extension| !extension.is_empty()).map(text);
            self.folder.files.push(File { name: text(&name), extension, bytes: metadata.len() });
        }
        Ok(())
    }
}

/// Spells a byte that is not UTF-8 as `<FF>`. A lossy conversion would make different names equal.
fn text(name: &OsStr) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("<{byte:02X}>")));
    }
    text
}

fn warn(warnings: &mut impl Write, path: &Path, error: &io::Error) {
    // A warning that nobody reads is no reason to stop.
    let _ = writeln!(warnings, "warning: skipped {path:?}: {error}");
}
