//! Fills the arena from `cargo metadata`. Nothing here knows about queries.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::support::Failure;
use crate::{Crate, Workspace};

/// The crates that a build on this platform needs, tests included.
pub fn load(manifest: Option<&Path>) -> Result<Workspace, Failure> {
    let manifest = manifest.map(locate).transpose()?;
    // After a build all the crates are on the disk, so the network is the last resort.
    let json = run_cargo(manifest.as_deref(), &["--offline"]).or_else(|_| run_cargo(manifest.as_deref(), &[]))?;
    let workspace = serde_json::from_slice(&json).ok().as_ref().and_then(parse);
    workspace.ok_or_else(|| Failure::Input("`cargo metadata` did not print a dependency graph".to_owned()))
}

fn locate(path: &Path) -> Result<PathBuf, Failure> {
    let manifest = if path.is_dir() { path.join("Cargo.toml") } else { path.to_owned() };
    match manifest.metadata() {
        Ok(_) => Ok(manifest),
        Err(error) => Err(Failure::Input(format!("cannot read the manifest `{}`: {error}", manifest.display()))),
    }
}

fn run_cargo(manifest: Option<&Path>, options: &[&str]) -> Result<Vec<u8>, Failure> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    // Without the filter, cargo wants the crates of every other platform too, which no build has downloaded.
    cargo.args(["metadata", "--format-version=1", "--filter-platform=host-tuple"]).args(options);
    if let Some(manifest) = manifest {
        cargo.arg("--manifest-path").arg(manifest);
    }
    let output = cargo.output().map_err(|error| Failure::Input(format!("cannot run cargo: {error}")))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    Err(Failure::Input(format!("`cargo metadata` failed:\n{}", String::from_utf8_lossy(&output.stderr).trim_end())))
}

/// Turns cargo's package ids into positions in the arena.
fn parse(metadata: &Value) -> Option<Workspace> {
    let nodes = metadata["resolve"]["nodes"].as_array()?;
    let packages: HashMap<_, _> = metadata["packages"].as_array()?.iter().map(|p| (p["id"].as_str(), p)).collect();
    let positions: HashMap<_, _> = nodes.iter().enumerate().map(|(at, node)| (node["id"].as_str(), at)).collect();
    let keys =
        |ids: &Value| ids.as_array()?.iter().map(|id| positions.get(&id.as_str()).copied()).collect::<Option<_>>();
    let read_crate = |node: &Value| {
        let package = packages.get(&node["id"].as_str())?;
        Some(Crate {
            name: package["name"].as_str()?.to_owned(),
            version: package["version"].as_str()?.to_owned(),
            needs: keys(&node["dependencies"])?,
        })
    };
    let crates = nodes.iter().map(read_crate).collect::<Option<_>>()?;
    Some(Workspace { crates, members: keys(&metadata["workspace_members"])? })
}
