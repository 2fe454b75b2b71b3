use std::error::Error;
use std::{fs, io};

use ogo::export::{Export, Format};
use ogo::import::CsvImport;
use ogo::{Store, cypher};

use crate::support::{Folder, awkward_store};

fn small() -> Export {
    let mut store = Store::new();
    cypher!("CREATE (:A)", dyn &mut store);
    Export::new(&store).unwrap()
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::new("replace");
    let path = folder.0.join("graph");
    small().save(Format::Dot, &path).unwrap();
    small().save(Format::Mermaid, &path).unwrap();

    let mut store = Store::new();
    cypher!("CREATE (:A), (:B {mixed: [1, 'a']})", dyn &mut store);
    Export::new(&store).unwrap().save(Format::Cypher, &path).unwrap_err();
    small().save(Format::Csv, &path).unwrap_err();
    assert_eq!(fs::read_to_string(path).unwrap(), small().to_mermaid());
    assert_eq!(folder.names(), ["graph"]);
}

#[test]
fn nothing_is_left_of_an_earlier_export() {
    let folder = Folder::new("again");
    Export::new(&awkward_store()).unwrap().save(Format::Csv, &folder.0).unwrap();
    small().save(Format::Csv, &folder.0).unwrap();
    assert_eq!(folder.names(), ["import.args", "nodes-1.csv"]);
}

#[test]
fn a_folder_with_other_files_is_left_alone() {
    let folder = Folder::new("occupied");
    small().save(Format::Csv, &folder.0).unwrap();
    fs::write(folder.0.join("notes.txt"), "mine").unwrap();
    assert!(small().save(Format::Csv, &folder.0).unwrap_err().to_string().contains("no part of an earlier export"));
    small().save(Format::Dot, &folder.0).unwrap_err();
    assert_eq!(folder.names(), ["import.args", "nodes-1.csv", "notes.txt"]);
}

#[test]
fn an_error_names_the_path_and_has_its_cause() {
    let folder = Folder::new("missing");
    let error = small().save(Format::Dot, folder.0.join("nowhere/graph.dot")).unwrap_err();
    assert!(error.to_string().contains("graph.dot"));
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::NotFound);
    assert_eq!(CsvImport::from_export(&folder.0).unwrap_err().kind(), io::ErrorKind::NotFound);
    fs::write(folder.0.join("import.args"), "--verbose\n").unwrap();
    assert!(CsvImport::from_export(&folder.0).unwrap_err().to_string().contains("line 1"));
}

#[cfg(unix)]
#[test]
fn a_link_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new("link");
    let (file, link) = (folder.0.join("file"), folder.0.join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&file, &link).unwrap();
    small().save(Format::Dot, &link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).unwrap(), small().to_dot());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}
