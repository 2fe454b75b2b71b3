use std::io::{ErrorKind, Write, stderr};
use std::process::{Command, Stdio};

/// What Graphviz makes of a picture.
pub struct Drawn {
    pub boxes: usize,
    pub arrows: usize,
    pub lines: Vec<String>,
}

/// `None` if Graphviz is not installed.
pub fn draw(picture: &str) -> Option<Drawn> {
    let mut command = Command::new("dot");
    let mut dot = match command.arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            // Unlike `eprintln!`, this is shown for a test that passes.
            stderr().write_all(b"skipped a check with Graphviz: `dot` is not installed\n").unwrap();
            return None;
        }
        spawned => spawned.unwrap(),
    };
    dot.stdin.take().unwrap().write_all(picture.as_bytes()).unwrap();
    let output = dot.wait_with_output().unwrap();
    assert!(output.status.success(), "{}\n{picture}", String::from_utf8_lossy(&output.stderr));
    let svg = String::from_utf8(output.stdout).unwrap();
    let content = |element: &str| unescaped(element.split(['>', '<']).nth(1).unwrap());
    let lines = svg.split("<text ").skip(1).map(content).collect();
    Some(Drawn { boxes: svg.matches("class=\"node\"").count(), arrows: svg.matches("class=\"edge\"").count(), lines })
}

fn unescaped(xml: &str) -> String {
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&#45;", "-"), ("&#160;", " ")];
    entities.iter().fold(xml.to_owned(), |text, (entity, letter)| text.replace(entity, letter)).replace("&amp;", "&")
}
