//! Mermaid's flowcharts.

use alloc::{format, string::String, vec::Vec};

use super::{Caption, Picture};

const MARKED: &str = "stroke:#cf222e,stroke-width:2px";

impl Picture {
    /// The picture as a `flowchart`.
    pub fn to_mermaid(&self) -> String {
        let mut text = String::from("flowchart TD\n");
        for (number, caption) in self.boxes.iter().enumerate() {
            text += &format!("  n{number}(\"{}\")\n", label(caption));
            if caption.is_marked {
                text += &format!("  style n{number} fill:#ffebe9,color:#1f2328,{MARKED}\n");
            }
        }
        for (number, arrow) in self.arrows.iter().enumerate() {
            text += &format!("  n{} -->|\"{}\"| n{}\n", arrow.from, label(&arrow.caption), arrow.to);
            if arrow.caption.is_marked {
                text += &format!("  linkStyle {number} {MARKED}\n");
            }
        }
        text
    }
}

fn label(caption: &Caption) -> String {
    let label = caption.lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br>");
    // An empty string is a syntax error.
    if label.is_empty() { "#32;".into() } else { label }
}

/// A label is read as Markdown, HTML and mathematics, so all that is not known to be harmless becomes an entity.
fn escaped(line: &str) -> String {
    let mut text = String::new();
    for (at, letter) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + letter.len_utf8()..]);
        let is_between = |test: fn(char) -> bool| before.ends_with(test) && after.starts_with(test);
        let is_harmless = match letter {
            // Mermaid takes any line with `direction LR` in it for that statement.
            ' ' => !before.is_empty() && !before.ends_with("direction"),
            '_' => is_between(char::is_alphanumeric),
            '.' => is_between(char::is_numeric),
            '-' | '=' => !before.is_empty(),
            '\'' | ',' | '/' => true,
            _ => letter.is_alphanumeric(),
        };
        if is_harmless { text.push(letter) } else { text += &format!("#{};", u32::from(letter)) }
    }
    text
}
