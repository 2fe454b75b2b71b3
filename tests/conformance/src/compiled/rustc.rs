//! Builds generated programs. Cargo builds the libraries once; rustc is then called directly, so that each program has
//! its own time limit and its own errors.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use serde::Deserialize;
use serde_json::Value as Json;

use super::cache::Cache;
use super::process::{End, Process};
use super::source::Source;
use crate::files::at;

/// The programs are built as this one was.
const IS_RELEASE: bool = !cfg!(debug_assertions);
const PATIENCE: Duration = Duration::from_secs(900);
const LIBRARIES: [&str; 2] = ["ogo", "ogo_conformance"];

pub struct Rustc {
    arguments: Vec<OsString>,
    cache: Cache,
}

pub enum BuildError<'c> {
    /// The first error in each query, by its text. There is at least one.
    InQueries(BTreeMap<&'c str, String>),
    Elsewhere(String),
}

#[derive(Deserialize)]
struct Artifact {
    target: Target,
    filenames: Vec<PathBuf>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
}

impl Rustc {
    pub fn prepare(work: &Path) -> Result<Self, String> {
        let level = if IS_RELEASE { "-Copt-level=3" } else { "-Copt-level=0" };
        let fixed = ["--edition=2024", "--error-format=json", "--cap-lints=allow", "-Cstrip=symbols", level];
        let (mut arguments, mut versions) = (Vec::from(fixed.map(OsString::from)), Vec::new());
        let libraries = libraries()?;
        let folders: BTreeSet<_> = libraries.iter().filter_map(|(_, file)| file.parent()).collect();
        arguments.extend(folders.into_iter().map(|folder| joined("-Ldependency=", folder)));
        for (name, file) in libraries.iter().filter(|(name, _)| LIBRARIES.contains(&name.as_str())) {
            arguments.push(joined(&format!("--extern={name}="), file));
            versions.push(fs::metadata(file).and_then(|metadata| metadata.modified()).map_err(at(file))?);
        }
        let cache = Cache::open(work, &digest((&arguments, versions))).map_err(at(work))?;
        let rustc = Self { arguments, cache };
        // A fault that every batch has would be blamed on each case in turn.
        match rustc.build(&Source::of(&[])) {
            Err(BuildError::Elsewhere(why)) => Err(format!("a program with no queries does not build: {why}")),
            _ => Ok(rustc),
        }
    }

    /// The path of the program.
    pub fn build<'c>(&self, source: &Source<'c>) -> Result<PathBuf, BuildError<'c>> {
        let stem = self.cache.directory().join(format!("batch_{}", digest(&source.code)));
        let (file, program) = (stem.with_extension("rs"), stem.with_extension(env::consts::EXE_EXTENSION));
        if program.exists() {
            return Ok(program);
        }
        // Another thread or run may be building the same program.
        let scratch = stem.with_extension(digest((std::process::id(), thread::current().id())));
        let (scratch_file, output) = (scratch.join("batch.rs"), scratch.join("batch"));
        let broken = |error: std::io::Error| BuildError::Elsewhere(error.to_string());
        fs::create_dir_all(&scratch).and_then(|()| fs::write(&scratch_file, &source.code)).map_err(broken)?;
        let built = self.compile(source, &scratch_file, &output);
        let built = built.and_then(|()| fs::rename(&output, &program).map_err(broken));
        fs::rename(&scratch_file, &file).and_then(|()| fs::remove_dir_all(&scratch)).map_err(broken)?;
        built.map(|()| program)
    }

    fn compile<'c>(&self, source: &Source<'c>, file: &Path, output: &Path) -> Result<(), BuildError<'c>> {
        let mut command = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        command.args(&self.arguments).arg(file).arg("-o").arg(output);
        let mut process = Process::start(&mut command).map_err(|error| BuildError::Elsewhere(error.to_string()))?;
        loop {
            match process.receive(PATIENCE) {
                Ok(_) => {}
                Err(End::Exited { succeeded: true, .. }) => return Ok(()),
                Err(End::Exited { status, .. }) => return Err(attribute(process.errors(), &status, source, file)),
                Err(End::TimedOut) => return Err(BuildError::Elsewhere(format!("rustc took over {PATIENCE:?}"))),
            }
        }
    }
}

/// The name and the file of each library that this package needs, and its own.
fn libraries() -> Result<Vec<(String, PathBuf)>, String> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["build", "--quiet", "--lib", "--message-format=json-render-diagnostics", "--manifest-path", manifest]);
    let output = cargo.args(IS_RELEASE.then_some("--release")).stderr(Stdio::inherit()).output();
    let output = output.ok().filter(|output| output.status.success()).ok_or("cargo cannot build the libraries")?;
    let lines = String::from_utf8_lossy(&output.stdout);
    let artifacts = lines.lines().filter_map(|line| serde_json::from_str::<Artifact>(line).ok());
    let is_library = |file: &PathBuf| {
        file.extension().is_some_and(|extension| extension == "rlib" || extension == env::consts::DLL_EXTENSION)
    };
    Ok(artifacts.filter_map(|it| Some((it.target.name, it.filenames.into_iter().find(is_library)?))).collect())
}

fn attribute<'c>(stderr: &[String], status: &str, source: &Source<'c>, file: &Path) -> BuildError<'c> {
    let (mut in_queries, mut other) = (BTreeMap::new(), format!("rustc failed ({status})"));
    for line in stderr {
        let diagnostic: Json = serde_json::from_str(line).unwrap_or_default();
        let message = diagnostic["message"].as_str().unwrap_or(line);
        match first_line_in(&diagnostic, file).and_then(|line| source.query_on_line(line)) {
            Some(query) if diagnostic["level"] == "error" => {
                in_queries.entry(query).or_insert_with(|| message.to_owned());
            }
            _ => other += &format!("\n{}", diagnostic["rendered"].as_str().unwrap_or(line).trim_end()),
        }
    }
    if in_queries.is_empty() { BuildError::Elsewhere(other) } else { BuildError::InQueries(in_queries) }
}

/// The first line of `file` that a diagnostic points at: itself, through the macros that it came from, or in a note.
fn first_line_in(part: &Json, file: &Path) -> Option<usize> {
    if let Some(parts) = part.as_array() {
        let (primary, others): (Vec<_>, _) = parts.iter().partition(|part| part["is_primary"] == true);
        return primary.into_iter().chain(others).find_map(|part| first_line_in(part, file));
    }
    if part["file_name"].as_str().is_some_and(|name| Path::new(name) == file) {
        return usize::try_from(part["line_start"].as_u64()?).ok();
    }
    ["spans", "expansion", "span", "children"].into_iter().find_map(|key| first_line_in(part.get(key)?, file))
}

fn joined(prefix: &str, path: &Path) -> OsString {
    [prefix.as_ref(), path.as_os_str()].into_iter().collect()
}

fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
