//! Errors say what is wrong, and where.

use ogo::Store;
use ogo::eval::{Error, ErrorKind, Options};

use crate::{run, tree};

fn failure(text: &str) -> Error {
    run(text, &tree(1, 3), &Options::new()).unwrap_err()
}

#[test]
fn a_mistake_is_shown_in_its_line() {
    let error = failure("MATCH (n)\nRETURN nope");
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::InvalidQuery, 2, 8));
    assert!(
        error
            .to_string()
            .starts_with(&format!("line 2, column 8: {}\n2 | RETURN nope\n  |        ^^^^", error.message()))
    );
}

#[test]
fn each_kind_has_a_position() {
    let failed = ErrorKind::Failed;
    for (text, kind, column, words) in [
        ("MATCH (n) RETURN n.height()", ErrorKind::InvalidQuery, 20, "Rust method"),
        ("MATCH (n:tree::Node) RETURN n", ErrorKind::InvalidQuery, 10, "not a Rust type"),
        ("RETURN 1 + $least", ErrorKind::MissingParameter, 12, "`$least`"),
        ("MATCH (n) SET n.key = 1", ErrorKind::ReadOnly, 15, "&mut Store"),
        ("MATCH (n) RETURN [1, abs(1 / (n.key - 2))]", failed(ogo::ErrorKind::DivisionByZero), 26, "zero"),
        ("MATCH (n) RETURN sum([n.key, n][1])", failed(ogo::ErrorKind::InvalidType), 22, "node"),
    ] {
        let error = failure(text);
        assert_eq!((error.kind(), error.column()), (kind, column), "{error}");
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn a_shared_store_is_not_written_to() {
    assert_eq!(run("CREATE ()", &Store::new(), &Options::new()).unwrap_err().kind(), ErrorKind::ReadOnly);
}
