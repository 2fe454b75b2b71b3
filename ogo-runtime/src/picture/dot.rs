//! Graphviz's DOT.

use alloc::{format, string::String, vec::Vec};

use super::{Caption, Picture};

const OPENING: &str = r##"digraph {
  node [shape=box, style="rounded,filled", fillcolor="#f6f8fa", color="#57606a", fontname=Helvetica, fontsize=11]
  edge [color="#57606a", fontname=Helvetica, fontsize=10]
"##;
const MARKED: &str = r##", color="#cf222e", penwidth=2"##;
const MARKED_FILL: &str = r##", fillcolor="#ffebe9""##;

/// Graphviz reads no single string of 16 KiB.
const LONGEST_STRING: usize = 8192;

impl Picture {
    /// The picture as a `digraph`.
    pub fn to_dot(&self) -> String {
        let mut text = String::from(OPENING);
        for (number, caption) in self.boxes.iter().enumerate() {
            let fill = if caption.is_marked { MARKED_FILL } else { "" };
            text += &format!("  n{number} [{}{fill}]\n", attributes(caption));
        }
        for arrow in &self.arrows {
            text += &format!("  n{} -> n{} [{}]\n", arrow.from, arrow.to, attributes(&arrow.caption));
        }
        text + "}\n"
    }
}

fn attributes(caption: &Caption) -> String {
    let lines: Vec<_> = caption.lines.iter().map(|line| escaped(line)).collect();
    let is_long = lines.iter().map(|line| line.len() + 2).sum::<usize>() > LONGEST_STRING;
    let label = lines.join(if is_long { r#"\n" + ""# } else { r"\n" });
    format!("label=\"{label}\"{}", if caption.is_marked { MARKED } else { "" })
}

/// Graphviz resolves the entities of HTML even in a plain label.
fn escaped(line: &str) -> String {
    line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}
