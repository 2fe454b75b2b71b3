//! The prompt through a pipe. Each test starts this program again, to be the one that opens it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::{env, fs, thread};

use crate::{clique, tree};

const GRAPH_VARIABLE: &str = "OGO_TEST_PROMPT";

/// Opens the prompt if this is the program that a test has started.
fn start(graph: &str) -> Child {
    if let Ok(graph) = env::var(GRAPH_VARIABLE) {
        if graph == "store" { ogo::repl(&mut clique(2)) } else { ogo::repl(&tree(1, 3)) }.unwrap();
        println!("back in the program");
        std::process::exit(0);
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([thread::current().name().unwrap(), "--exact", "--nocapture"]).env(GRAPH_VARIABLE, graph);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Standard output, without the padding of tables, and standard error.
fn finish(mut child: Child, input: &str) -> (String, String) {
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success() && out.ends_with("back in the program\n"), "{out}{errors}");
    (out.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "), errors)
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("no {part} in\n{text}")).1);
}

#[test]
fn statements_end_at_semicolons_and_errors_end_nothing() {
    let input = "// a comment; it's no statement\nMATCH (n\n:Node)\n\nRETURN sum(n.key); RETURN nope;;\n\
                 RETURN 'a;\\'b' /* ; */ AS `;`; MATCH (n) SET n.key = 0;\n:nonsense\nRETURN 'last'";
    let (out, errors) = finish(start("tree"), input);
    assert_in_order(&out, &["| 6 |", "| ; |", "a;", "| 'last' |"]);
    assert_in_order(&errors, &["ran in", "error: line 1, column 8", "&mut Store", "`:nonsense` is no command"]);
    assert_eq!(errors.matches("error:").count(), 3, "{errors}");
}

#[test]
fn commands() {
    let (out, _) = finish(start("tree"), ":help\n:explain MATCH (n:Node)\nRETURN n\n:schema\n:quit\nRETURN 'after';");
    let schema = ["| ['Node'] | 3 | ['key'] |", "| ['Node'] | 'left' | ['Node'] | 1 | [] |"];
    assert_in_order(&out, &[":export FILE", "Scan (n:Node)\nReturn n", schema[0], schema[1]]);
    assert!(!out.contains("after"));
}

#[test]
fn a_store_is_written_and_exported() {
    let child = start("store");
    let file = env::temp_dir().join(format!("ogo-prompt-{}.dot", child.id()));
    let export = format!(":export {}", file.display());
    let input = format!("CREATE (:New);\n{export}\n{export} MATCH (n:N)\nRETURN n;\n:export graph.png\n");
    let (out, errors) = finish(child, &input);
    assert_in_order(&out, &["nodes: +1 -0", "nodes: 3, relationships: 2", "nodes: 2, relationships: 2"]);
    assert!(fs::read_to_string(&file).unwrap().starts_with("digraph") && errors.contains("ends in .dot"));
    fs::remove_file(file).unwrap();
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_the_query_and_not_the_program() {
    let mut child = start("tree");
    let input = "RETURN 1; UNWIND range(1, 9000000000000) AS i RETURN count(*);\n";
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    thread::sleep(std::time::Duration::from_secs(1));
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let (out, errors) = finish(child, "RETURN 'alive';");
    assert!(errors.contains("cancelled") && out.contains("| 'alive' |"), "{out}{errors}");
}
