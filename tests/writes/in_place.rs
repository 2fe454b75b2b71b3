//! A `SET` that needs no journal does what one through the journal does.

use ogo::{ErrorKind, Queryable, Writable, cypher, try_cypher};

#[derive(Queryable, Writable, Clone, Debug, PartialEq)]
struct Folder {
    files: Vec<File>,
}

#[derive(Queryable, Writable, Clone, Debug, PartialEq)]
struct File {
    size: u8,
    name: String,
    note: Option<i64>,
    inside: Option<Box<Folder>>,
    older: Option<Box<File>>,
}

fn file(size: u8, inside: Option<Folder>, older: Option<File>) -> File {
    let note = size.is_multiple_of(3).then_some(size.into());
    File { size, name: format!("f{size}"), note, inside: inside.map(Box::new), older: older.map(Box::new) }
}

/// Deeper than a scan recurses.
fn folders() -> Folder {
    (0..100).fold(Folder { files: Vec::new() }, |inner, size| Folder {
        files: vec![file(size, None, Some(file(size + 1, None, None))), file(size + 2, Some(inner), None)],
    })
}

/// The second query is the first with a `WITH`, which sends it through the journal.
macro_rules! agree {
    ($($in_place:literal, $journalled:literal;)*) => {$({
        let (mut one, mut other) = (folders(), folders());
        let (first, second) = (cypher!($in_place, &mut one), cypher!($journalled, &mut other));
        assert!(one == other && one != folders(), "{}", $in_place);
        assert_eq!((first.changes(), first.into_vec()), (second.changes(), second.into_vec()), "{}", $in_place);
    })*};
}

#[test]
fn the_journal_agrees() {
    agree! {
        "MATCH (f:File) WHERE f.size % 2 = 0 SET f.note = f.size * 2, f.size = 4 RETURN count(f)",
        "MATCH (f:File) WHERE f.size % 2 = 0 WITH f SKIP 0 SET f.note = f.size * 2, f.size = 4 RETURN count(f)";
        "MATCH (f:File) WHERE f.name ENDS WITH '1' OR f.size IN [2, 3] SET f.name = f.name + '!', f.note = null",
        "MATCH (f:File) WHERE f.name ENDS WITH '1' OR f.size IN [2, 3] WITH f SKIP 0 SET f.name = f.name + '!', f.note = null";
        "MATCH (f:File) SET f.note = CASE WHEN f.older IS NULL THEN f.note ELSE 7 END RETURN count(*)",
        "MATCH (f:File) WITH f SKIP 0 SET f.note = CASE WHEN f.older IS NULL THEN f.note ELSE 7 END RETURN count(*)";
    }
}

#[test]
fn a_later_item_sees_an_earlier_one() {
    let mut root = file(1, None, None);
    cypher!("MATCH (f:File) SET f.size = 5, f.note = f.size + 1", &mut root);
    assert_eq!((root.size, root.note), (5, Some(6)));
}

#[test]
fn one_value_that_does_not_fit_changes_nothing() {
    let mut root = folders();
    let error = try_cypher!("MATCH (f:File) SET f.note = 1, f.size = f.size + 155", &mut root).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Overflow);
    assert!(root == folders());
}

#[test]
fn nan_over_nan_is_no_change() {
    #[derive(Queryable, Writable)]
    struct Gauge {
        level: Option<f64>,
    }
    let mut gauges = [Some(f64::NAN), Some(1.0)].map(|level| Gauge { level });
    let written = cypher!("MATCH (g:Gauge) SET g.level = 0.0 / 0.0", &mut gauges);
    assert_eq!((written.changes().properties_added, written.changes().properties_removed), (1, 1));
}
