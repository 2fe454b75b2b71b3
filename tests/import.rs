//! The import of CSV files into a store.

#![cfg(feature = "store")]

use ogo::import::{CsvImport, CsvSource, ImportError, ImportErrorKind as Kind};
use ogo::{Store, cypher};

const PEOPLE: &str = "\
id:ID(Person),name,age:int,tags:string[],:LABEL
1,Zoë 😀,41,a;b,Admin;Author
2,\"Bo, \"\"B\"\"\nJr. \",,,
";
const KNOWS: &str = "\
:START_ID(Person),:END_ID(Person),since:long,:TYPE
1,2,2001,
2,1,,LIKES
";

fn file(content: impl Into<Vec<u8>>) -> CsvSource {
    CsvSource::in_memory("test.csv", content)
}

/// Every node and relationship, as sorted lines.
fn contents(store: &Store) -> Vec<String> {
    let found = cypher!("MATCH (n) RETURN n AS x UNION ALL MATCH p = ()-->() RETURN p AS x", dyn store);
    let mut lines: Vec<_> = found.iter().map(ToString::to_string).collect();
    lines.sort();
    lines
}

fn loaded(import: CsvImport) -> Vec<String> {
    let mut store = Store::new();
    import.load(&mut store).unwrap();
    contents(&store)
}

fn nodes(content: &str) -> CsvImport {
    CsvImport::new().nodes(file(content), &[])
}

fn both(import: CsvImport, save: impl Fn(&str) -> Vec<u8>) -> CsvImport {
    import.integer_ids().relationships(file(save(KNOWS)), "KNOWS").nodes(file(save(PEOPLE)), &["Person"])
}

fn clean() -> CsvImport {
    both(CsvImport::new(), |text| text.into())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The error, once it has been seen to leave a store alone.
fn failure(import: CsvImport) -> ImportError {
    let mut store = Store::new();
    store.create_index("Person", "id");
    clean().load(&mut store).unwrap();
    let before = contents(&store);
    let error = import.load(&mut store).unwrap_err();
    assert_eq!(contents(&store), before);
    assert_eq!((store.node_count(), store.relationship_count()), (2, 2));
    error
}

#[track_caller]
fn assert_fails(import: CsvImport, kind: Kind, line: usize, column: usize) {
    let error = failure(import);
    assert_eq!((error.kind(), error.line(), error.column()), (kind, Some(line), Some(column)), "{error}");
}

#[test]
fn loads_nodes_and_relationships() {
    let mut store = Store::new();
    let changes = clean().load(&mut store).unwrap();
    assert_eq!((changes.nodes_added, changes.relationships_added, changes.properties_added), (2, 2, 7));
    let row = cypher!(
        "MATCH (a:Person:Admin:Author {id: 1})-[k:KNOWS]->(b:Person)-[:LIKES]->(a)
         RETURN [a.name, a.age, a.tags, k.since, b.name = 'Bo, \"B\"\nJr. ', keys(b)]",
        dyn store
    );
    assert_eq!(row.into_values()[0][0].to_string(), "['Zoë 😀', 41, ['a', 'b'], 2001, true, ['id', 'name']]");
}

#[test]
fn other_ways_to_save_a_file_give_the_same_graph() {
    let ways: [fn(&str) -> Vec<u8>; 12] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| format!("{text}\u{1a}").into(),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| format!("\n\n{}\n \t\n,,,\n", text.replace("\n2", "\n\n2")).into(),
        |text| text.replace("ID", "id").replace(":int", " : INT ").replace("LABEL", "Label").into(),
        |text| text.replace(",,", ",\"\",").replace("\n1,", "\n\"1\",").replace("name", "\"name\"").into(),
    ];
    for (number, save) in ways.into_iter().enumerate() {
        assert_eq!(loaded(both(CsvImport::new(), save)), loaded(clean()), "way {number}");
    }
}

#[test]
fn any_character_can_be_a_delimiter() {
    for delimiter in ['|', '\t', ' ', '§', '😀'] {
        let text = format!("a{delimiter}b:int[]\n\"x{delimiter}é\"{delimiter}1¦2\n");
        let expected = loaded(nodes(&format!("a,b:int[]\nx{delimiter}é,1;2")));
        assert_eq!(loaded(nodes(&text).delimiter(delimiter).array_delimiter('¦')), expected);
        assert_eq!(loaded(nodes(&format!("sep={delimiter}\n{text}")).array_delimiter('¦')), expected);
    }
    assert_fails(nodes("name;age\nAnn;3"), Kind::InvalidDelimiter, 1, 1);
    assert_eq!(failure(nodes("a").delimiter('\n')).kind(), Kind::InvalidDelimiter);
}

#[test]
fn reads_each_type() {
    let text = "a:byte,b:short,c:long,d:float,e:double[],f:boolean,g:char,h:IGNORE,i:j:string,,\n\
                -128, +7 ,9223372036854775807,1e3,0.5; -2,TRUE,é,x, y ,,,";
    let expected =
        "({a: -128, b: 7, c: 9223372036854775807, d: 1000.0, e: [0.5, -2.0], f: true, g: 'é', `i:j`: ' y '})";
    assert_eq!(loaded(nodes(text)), [expected]);
}

#[cfg(feature = "temporal")]
#[test]
fn reads_temporal_types() {
    let mut store = Store::new();
    let text = "a:date,b:localtime,c:time,d:localdatetime,e:DateTime,f:duration[]\n\
                2020-02-29,10:15,10:15+01:00,2020-02-29T10:15,2020-02-29T10:15Z,P1D;PT2H";
    nodes(text).load(&mut store).unwrap();
    let found =
        cypher!("MATCH (n) RETURN [n.a.day, n.b.hour, n.c.offset, n.d.year, n.e.minute, n.f[1].hours]", dyn store);
    assert_eq!(found.into_values()[0][0].to_string(), "[29, 10, '+01:00', 2020, 15, 2]");
    assert_fails(nodes("a:date\n2021-02-29"), Kind::InvalidValue, 2, 1);
}

#[test]
fn quotes_can_keep_what_is_empty_or_mean_nothing() {
    let text = "a,b,c:int[],d:int,e\n\"\",,\"\",\"\",x";
    assert_eq!(loaded(nodes(text)), ["({e: 'x'})"]);
    assert_eq!(loaded(nodes(text).keep_quoted_empty()), ["({a: '', c: [], e: 'x'})"]);
    assert_eq!(loaded(nodes("a,b\n\"x\" y,\"").without_quotes()), loaded(nodes("a,b\n\"\"\"x\"\" y\",\"\"\"\"")));
}

#[test]
fn id_spaces_keep_ids_apart() {
    let import = nodes("id:ID(A){label:A}\n7")
        .nodes(file("id:ID(B){id-type:long}\n7"), &["B"])
        .nodes(file(":ID\n7"), &["C"])
        .relationships(file(":START_ID(A),:END_ID(B),:TYPE\n7,07,T"), None);
    assert_eq!(loaded(import), ["(:A {id: '7'})", "(:B {id: 7})", "(:C)", "<(:A {id: '7'})-[:T]->(:B {id: 7})>"]);
}

#[test]
fn a_header_can_have_a_file_of_its_own() {
    let source = |last| file("n:int").followed_by(file("1\n")).followed_by(CsvSource::in_memory("last.csv", last));
    assert_eq!(loaded(CsvImport::new().nodes(source("2"), &[])), ["({n: 1})", "({n: 2})"]);
    let error = failure(CsvImport::new().nodes(source("2\nx"), &[]));
    assert!(error.to_string().starts_with("last.csv:2:1: in the column \"n\": \"x\" is not an integer"), "{error}");
}

#[test]
fn reads_files_from_disk() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("import.csv");
    std::fs::write(&path, "n:int\n1\n").unwrap();
    assert_eq!(loaded(CsvImport::new().nodes(&path, &["N"])), ["(:N {n: 1})"]);
    let error = failure(clean().nodes("no such file.csv", &[]));
    assert_eq!((error.kind(), error.file().to_str(), error.line()), (Kind::Unreadable, Some("no such file.csv"), None));
}

#[test]
fn a_bad_value_is_an_error() {
    let cases = [
        ("int", "1.0"),
        ("int", "2147483648"),
        ("byte", "128"),
        ("long", "9223372036854775808"),
        ("double", "1 000"),
        ("double", "1e999"),
        ("boolean", "yes"),
        ("char", "ab"),
        ("int[]", "1;;2"),
        ("ID", ""),
    ];
    for (of_type, value) in cases {
        assert_fails(nodes(&format!("a,b:{of_type}\r\n\r\n\"x\r\ny\",{value}\r\n")), Kind::InvalidValue, 4, 2);
    }
    assert_fails(nodes(":ID\nx").integer_ids(), Kind::InvalidValue, 2, 1);
    assert_fails(nodes(":ID\na").relationships(file(":START_ID,:END_ID,:TYPE\na,a,"), None), Kind::InvalidValue, 2, 3);
}

#[test]
fn a_duplicate_id_or_a_missing_end_is_an_error() {
    assert_fails(clean().nodes(file("a,:ID(Person)\nx,3\ny,02"), &[]), Kind::DuplicateId, 3, 2);
    assert_fails(clean().relationships(file(":START_ID(Person),:END_ID(Person)\n1,3"), "T"), Kind::MissingNode, 2, 2);
    assert_fails(clean().relationships(file(":START_ID(Person),:END_ID(Pet)\n1,1"), "T"), Kind::MissingNode, 1, 2);
}

#[test]
fn an_undecodable_byte_is_an_error() {
    let import = |bytes: &[u8]| CsvImport::new().nodes(file(bytes), &[]);
    assert_fails(import(b"a,b,c\n1,2,3\n4,\"x\ncaf\xe9\",6\n"), Kind::Undecodable, 4, 2);
    assert_fails(import(b"a,b\n1,2\n\xff"), Kind::Undecodable, 3, 1);
    let text = utf16("\u{feff}a,b\n1,", u16::to_le_bytes);
    assert_fails(import(&[&text[..], &[0x00, 0xd8, b'x', 0]].concat()), Kind::Undecodable, 2, 2);
    assert_fails(import(&[&text[..], b"x"].concat()), Kind::Undecodable, 2, 2);
}

#[test]
fn a_malformed_row_is_an_error() {
    assert_fails(nodes("a,b\n1"), Kind::InvalidRow, 2, 2);
    assert_fails(nodes("a,b\n1,2,3"), Kind::InvalidRow, 2, 3);
    assert_fails(nodes("a,,b\n1,2,3"), Kind::InvalidRow, 2, 2);
    assert_fails(nodes("a,b\n1,\"2\n3,4\n"), Kind::InvalidRow, 2, 2);
    assert_fails(nodes("a,b\n\"1\"x,2"), Kind::InvalidRow, 2, 1);
    assert_fails(nodes(":ID,b\n1,2\n:ID,b\n3,4"), Kind::InvalidRow, 3, 1);
}

#[test]
fn a_malformed_header_is_an_error() {
    for heading in ["b:text", "b:point", ":int", "a:int", ":ID", ":TYPE", "b:int(A)", "b:int{x:1}", "b:int[", "b:"] {
        assert_fails(nodes(&format!("a:ID,{heading}\n")), Kind::InvalidHeader, 1, 2);
    }
    assert_fails(nodes("\n"), Kind::InvalidHeader, 1, 1);
    let relationships = |header| nodes(":ID").relationships(file(header), None);
    assert_fails(relationships(":START_ID,:END_ID"), Kind::InvalidHeader, 1, 1);
    assert_fails(relationships(":START_ID,:TYPE"), Kind::InvalidHeader, 1, 1);
    assert_fails(relationships(":START_ID,:END_ID,:END_ID"), Kind::InvalidHeader, 1, 3);
    assert_fails(relationships(":START_ID,:END_ID,:LABEL"), Kind::InvalidHeader, 1, 3);
}

#[test]
fn damaged_files_never_panic() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..5_000 {
        let mut bytes = PEOPLE.as_bytes().to_vec();
        for _ in 0..random.usize(1..5) {
            let at = random.usize(..bytes.len());
            bytes[at] = *random.choice(b"\",\r\n:;()[]{}`\0\xff\xfe\xef ").unwrap();
        }
        let mut store = Store::new();
        let outcome = CsvImport::new().nodes(file(bytes), &[]).load(&mut store);
        assert_eq!(store.node_count(), outcome.map_or(0, |changes| changes.nodes_added));
    }
}
