//! Writing that replaces what was there whole or not at all: beside the target, and then by renaming.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

pub struct File {
    pub name: String,
    pub text: String,
}

pub fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    let old = existing(path)?;
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file"));
    }
    let target = if old.is_some() { path.canonicalize()? } else { path.into() };
    let staging = Staging::beside(&target)?;
    let new = staging.0.join("new");
    write(&new, text, old.map(|old| old.permissions()))?;
    fs::rename(new, target)
}

/// Replaces a folder only if it is empty or `is_replaceable` accepts the names in it.
pub fn replace_folder(path: &Path, files: &[File], is_replaceable: fn(&[String]) -> bool) -> io::Result<()> {
    let old = existing(path)?;
    if old.is_some() {
        check_replaceable(path, is_replaceable)?;
    }
    let target = if old.is_some() { path.canonicalize()? } else { path.into() };
    let staging = Staging::beside(&target)?;
    let (new, aside) = (staging.0.join("new"), staging.0.join("old"));
    fs::create_dir(&new)?;
    if let Some(old) = &old {
        fs::set_permissions(&new, old.permissions())?;
    }
    files.iter().try_for_each(|file| write(&new.join(&file.name), &file.text, None))?;
    if old.is_none() {
        return fs::rename(new, target);
    }
    fs::rename(&target, &aside)?;
    let Err(error) = fs::rename(new, &target) else { return Ok(()) };
    if fs::rename(&aside, &target).is_err() {
        std::mem::forget(staging);
        return Err(io::Error::new(error.kind(), format!("{error}; the earlier export is in {}", aside.display())));
    }
    Err(error)
}

fn existing(path: &Path) -> io::Result<Option<fs::Metadata>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

fn check_replaceable(folder: &Path, is_replaceable: fn(&[String]) -> bool) -> io::Result<()> {
    let entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    let names: Vec<_> = entries.iter().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    if names.is_empty() || (is_replaceable(&names) && entries.iter().all(|entry| entry.path().is_file())) {
        return Ok(());
    }
    Err(io::Error::new(ErrorKind::DirectoryNotEmpty, "the folder holds files that are no part of an earlier export"))
}

fn write(path: &Path, text: &str, permissions: Option<fs::Permissions>) -> io::Result<()> {
    let mut file = fs::File::create_new(path)?;
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    file.write_all(text.as_bytes())?;
    file.sync_all()
}

/// A new folder on the target's file system, which is removed with all that is left in it.
struct Staging(PathBuf);

impl Staging {
    fn beside(target: &Path) -> io::Result<Self> {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let parent = target.parent().ok_or_else(|| io::Error::new(ErrorKind::InvalidInput, "it names no file"))?;
        loop {
            let path = parent.join(format!(".ogo-export-{}-{}", process::id(), NEXT.fetch_add(1, Ordering::Relaxed)));
            match fs::create_dir(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                outcome => return outcome.map(|()| Self(path)),
            }
        }
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}
