//! How generated code names fields, variants and the `ogo` crate.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The `u64` literal by which a field or variant is known. It equals `name_hash` in `ogo-runtime`.
pub fn name_hash(name: &str) -> Literal {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    Literal::u64_suffixed(name.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

/// The path of the `ogo` crate from the crate being built, under the name that its manifest gives it.
pub fn facade() -> TokenStream {
    static NAMES: Mutex<BTreeMap<OsString, Option<String>>> = Mutex::new(BTreeMap::new());
    let package = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let name = names.entry(package).or_insert_with_key(|package| name_in_package(Path::new(package)));
    match name.as_deref().and_then(|name| syn::parse_str::<syn::Ident>(&name.replace('-', "_")).ok()) {
        Some(name) => quote!(::#name),
        None => quote!(::ogo),
    }
}

/// The name that a package gives to `ogo`, in its own manifest or through that of its workspace.
fn name_in_package(package: &Path) -> Option<String> {
    let mut manifests =
        package.ancestors().filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next()?;
    let is_inherited =
        |name: &String| own.lines().any(|line| key_of(line).is_some_and(|key| key.split('.').next() == Some(name)));
    renamed_in(&own).or_else(|| manifests.find_map(|manifest| renamed_in(&manifest)).filter(is_inherited))
}

/// The dependency that says `package = "ogo"`. A TOML parser would double the time that ogo takes to build.
fn renamed_in(manifest: &str) -> Option<String> {
    let mut table = "";
    for line in manifest.lines().map(|line| line.split('#').next().unwrap_or(line).trim()) {
        if let Some(header) = line.strip_prefix('[') {
            table = header.trim_end_matches(']');
        } else if line.replace([' ', '\t'], "").replace('\'', "\"").contains("package=\"ogo\"")
            && table.contains("dependencies")
        {
            let name = match key_of(line)? {
                "package" => table.rsplit('.').next(),
                key => key.split('.').next(),
            };
            return name.map(|name| name.trim().trim_matches(['"', '\'']).to_owned());
        }
    }
    None
}

fn key_of(line: &str) -> Option<&str> {
    line.split_once('=').map(|(key, _)| key.trim())
}

#[cfg(test)]
mod tests {
    use super::renamed_in;

    #[test]
    fn a_new_name_is_found_however_it_is_written() {
        for manifest in [
            "[dependencies]\r\ngraphs = { version = '1', package = 'ogo' }\r\n",
            "[dev-dependencies.graphs]\nversion = \"1\"\npackage = \"ogo\" # renamed",
            "[workspace.dependencies]\ngraphs.package=\"ogo\"",
        ] {
            assert_eq!(renamed_in(manifest).as_deref(), Some("graphs"), "{manifest}");
        }
        assert_eq!(renamed_in("[dependencies]\nogo = \"1\"\n# old = { package = \"ogo\" }"), None);
    }
}
