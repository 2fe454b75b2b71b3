use std::collections::BTreeMap;
use std::fs;

use ogo::export::{Export, Format};
use ogo::import::CsvImport;
use ogo::{Queryable, Store, cypher};

use crate::support::{AWKWARD, Folder, awkward_store, contents};

fn through_csv(export: &Export, name: &str) -> Store {
    let (folder, mut store) = (Folder::new(name), Store::new());
    export.save(Format::Csv, &folder.0).unwrap();
    CsvImport::from_export(&folder.0).unwrap().load(&mut store).unwrap();
    store
}

fn assert_reads_back(store: &Store, name: &str) {
    assert_eq!(contents(&through_csv(&Export::new(store).unwrap(), name)), contents(store));
}

#[test]
fn csv_keeps_awkward_text() {
    let store = awkward_store();
    assert_eq!(store.relationship_count(), AWKWARD.len());
    assert_reads_back(&store, "awkward");
}

#[test]
fn csv_keeps_types_and_what_is_empty_or_absent() {
    let mut store = Store::new();
    assert_reads_back(&store, "empty");
    cypher!(
        "CREATE (a:T {v: 1}), (b:T {w: true}), (:T {v: 1.0, w: false}), (:T {v: '1'}), (:T {v: ''}), (:T {v: []}),
                (:T {v: [1, 2]}), (:T {v: ['', '']}), (:T {v: [0.0 / 0.0, -1.0 / 0.0, -0.0, 1e300]}), (), (:T:U), (:U:T),
                (a)-[:R]->(b), (a)-[:R]->(b), (b)-[:R {v: -9223372036854775808}]->(b), (:Gone)",
        dyn &mut store
    );
    cypher!("MATCH (n:Gone) CREATE (:Late) DELETE n", dyn &mut store);
    assert_reads_back(&store, "types");
}

#[test]
fn csv_is_in_the_form_of_neo4j_admin() {
    let (folder, mut store) = (Folder::new("form"), Store::new());
    cypher!("CREATE (:P {name: 'Ann'})-[:KNOWS {since: 2001}]->(:P {age: 3, tags: ['a', 'b']})", dyn &mut store);
    Export::new(&store).unwrap().save(Format::Csv, &folder.0).unwrap();
    let read = |name| fs::read_to_string(folder.0.join(name)).unwrap();
    let nodes = ":ID,:LABEL,name:string,age:long,tags:string[]\n0,\"P\",\"Ann\",,\n1,\"P\",,3,\"a;b\"\n";
    assert_eq!(read("nodes-1.csv"), nodes);
    assert_eq!(read("relationships-1.csv"), ":START_ID,:END_ID,:TYPE,since:long\n0,1,\"KNOWS\",2001\n");
    assert!(read("import.args").ends_with("--nodes=nodes-1.csv\n--relationships=relationships-1.csv\n"));
}

#[test]
fn a_script_builds_the_same_graph() {
    let mut store = Store::new();
    assert_eq!(Export::new(&store).unwrap().to_cypher().unwrap(), "");
    macro_rules! assert_is_its_own_script {
        ($script:literal) => {
            cypher!($script, dyn &mut store);
            assert_eq!(Export::new(&store).unwrap().to_cypher().unwrap(), $script);
        };
    }
    assert_is_its_own_script!(
        r#"CREATE
  (n0:`a``b`:`c\u005C`:MATCH {`0`: 'it\'s "x"\n\\', `new\u000Aline`: [0.0 / 0.0, -1.0 / 0.0, 1e300]}),
  (n1 {least: -9223372036854775808, none: []}),
  (n0)-[:`]->() //` {ok: true}]->(n1);
"#
    );
}

#[derive(Queryable)]
struct Holder<T> {
    value: T,
}

fn assert_needs_fallback(value: impl Queryable, found: &str, text: &str) {
    let (export, folder) = (Export::new(&Holder { value }).unwrap(), Folder::new("refused"));
    for error in [export.to_cypher().unwrap_err(), export.save(Format::Csv, &folder.0).unwrap_err()] {
        assert!(error.to_string().contains(&format!("`value` of a `:Holder` is {found}")), "{error}");
    }
    assert!(folder.names().is_empty());
    let store = through_csv(&export.with_text_fallback(), "fallback");
    assert_eq!(cypher!("MATCH (n) RETURN n.value", dyn store).single(), text);
}

#[test]
fn what_a_database_cannot_hold_is_refused_or_written_as_text() {
    assert_needs_fallback(BTreeMap::from([("a".to_owned(), 1)]), "a map", "{a: 1}");
    assert_needs_fallback(vec![vec![1]], "a list that holds", "[[1]]");
    assert_needs_fallback(vec![Some(1), None], "a list that holds", "[1, null]");
    assert_needs_fallback(ogo::Value::from((1, "a")), "a list of several types", "[1, 'a']");
    assert_needs_fallback(u64::MAX, "an integer beyond 64 bits", "18446744073709551615");
}

#[test]
fn csv_refuses_a_list_that_would_read_back_empty() {
    let (export, folder) = (Export::new(&Holder { value: vec![""] }).unwrap(), Folder::new("one-empty"));
    assert!(export.save(Format::Csv, &folder.0).unwrap_err().to_string().contains("one empty text"));
    assert!(export.to_cypher().unwrap().contains("['']"));
}

#[cfg(feature = "eval")]
fn assert_script_builds(store: &Store) {
    let (script, mut built) = (Export::new(store).unwrap().to_cypher().unwrap(), Store::new());
    ogo::eval::Query::prepare(&script).unwrap().run(&mut built).unwrap();
    assert_eq!(contents(&built), contents(store));
}

#[cfg(feature = "eval")]
#[test]
fn a_script_keeps_awkward_text() {
    assert_script_builds(&awkward_store());
}

#[cfg(feature = "temporal")]
#[test]
fn temporal_values_keep_their_types() {
    let mut store = Store::new();
    cypher!(
        "CREATE ({a: date('-0044-03-15'), b: localtime('12:00'), c: time('12:00:01.5+02:00'),
                  d: localdatetime('2020-01-01T00:00'), e: datetime('2020-10-25T02:30+01:00[Europe/Paris]'),
                  f: [duration('P1Y2DT-0.5S'), duration('PT0S')]})",
        dyn &mut store
    );
    let script = Export::new(&store).unwrap().to_cypher().unwrap();
    assert!(script.contains("b: localtime('12:00'), c: time('12:00:01.500+02:00')"), "{script}");
    let read = through_csv(&Export::new(&store).unwrap(), "temporal");
    assert_eq!(Export::new(&read).unwrap().to_cypher().unwrap(), script);
    #[cfg(feature = "eval")]
    assert_script_builds(&store);
}
