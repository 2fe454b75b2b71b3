use ogo::export::Export;
use ogo::{Store, cypher};

use crate::graphviz::draw;
use crate::support::{AWKWARD, awkward_store};

fn visible(text: &str) -> String {
    text.replace('\n', "\\n").replace('\r', "\\r").replace('\0', "\\u{0}")
}

#[test]
fn graphviz_shows_text_as_it_is() {
    let Some(drawn) = draw(&Export::new(&awkward_store()).unwrap().to_dot()) else { return };
    assert_eq!((drawn.boxes, drawn.arrows), (AWKWARD.len(), AWKWARD.len()));
    // Graphviz's own SVG writer passes on whatever looks like an entity.
    for text in AWKWARD.into_iter().filter(|text| !text.contains('&')) {
        let name = visible(text);
        for line in [format!(":{name}"), format!("{name} = {}", ogo::Value::from(text)), name] {
            assert!(drawn.lines.contains(&line), "{line} is not among {:#?}", drawn.lines);
        }
    }
}

#[test]
fn dot_escapes_entities() {
    assert!(Export::new(&awkward_store()).unwrap().to_dot().contains(":<b>bold</b> &amp;amp; &amp;#65;"));
}

#[test]
fn graphviz_takes_long_text_and_many_properties() {
    let mut store = Store::new();
    let entries = (0..100).map(|key| (format!("k{key}"), "é".repeat(20_000)));
    let properties = ogo::Value::from(entries.collect::<std::collections::BTreeMap<_, _>>());
    cypher!("CREATE (n) SET n = $properties", dyn &mut store);
    let Some(drawn) = draw(&Export::new(&store).unwrap().to_dot()) else { return };
    assert_eq!(drawn.lines.iter().filter(|line| line.ends_with("é…")).count(), 100);
}

#[test]
fn mermaid_has_a_line_for_each_element() {
    let mut store = Store::new();
    cypher!("CREATE (:A:B {first_name: 'x', size: 1.5})-[:R {at: -1}]->()", dyn &mut store);
    let expected = "flowchart TD\n  n0(\"#58;A#58;B<br>first_name = 'x'<br>size = 1.5\")\n  n1(\"#32;\")\n  \
                    n0 -->|\"R<br>at = -1\"| n1\n";
    assert_eq!(Export::new(&store).unwrap().to_mermaid(), expected);
}

#[test]
fn mermaid_keeps_markup_out_of_labels() {
    let chart = Export::new(&awkward_store()).unwrap().to_mermaid();
    assert_eq!(chart.lines().count(), 1 + 2 * AWKWARD.len());
    for line in chart.lines().skip(1) {
        let [_, label, _] = line.split('"').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let label = label.replace("<br>", "");
        assert!(!label.contains(['<', '>', '&', '`', '*', '$', '%', '\\', '|', ':']), "{label}");
        assert!(!label.contains("direction LR"), "{label}");
    }
}
