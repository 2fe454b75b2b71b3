//! A graph as boxes and arrows, for Graphviz and Mermaid.

mod dot;
mod mermaid;

use alloc::{format, string::String, vec::Vec};
use core::fmt::Display;

/// How many characters of a line are drawn. Graphviz cannot lay out a box of any width.
const MOST_LETTERS: usize = 240;

/// What is drawn.
#[derive(Clone, Default)]
pub struct Picture {
    /// The nodes.
    pub boxes: Vec<Caption>,
    /// The relationships.
    pub arrows: Vec<Arrow>,
}

/// A relationship between two positions in [`Picture::boxes`].
#[derive(Clone)]
pub struct Arrow {
    /// Where it starts.
    pub from: usize,
    /// Where it points.
    pub to: usize,
    /// What is written on it.
    pub caption: Caption,
}

/// What is written in a box or on an arrow. Every character of it is visible.
#[derive(Clone)]
pub struct Caption {
    /// The heading, then the properties.
    lines: Vec<String>,
    /// Whether it is drawn to stand out.
    pub is_marked: bool,
}

impl Caption {
    /// A caption of one line.
    pub fn new(heading: &str) -> Self {
        Self { lines: Vec::from([visible(heading)]), is_marked: false }
    }

    /// Adds a line.
    pub fn add_property(&mut self, key: &str, value: impl Display) {
        self.lines.push(visible(&format!("{key} = {value}")));
    }
}

fn visible(text: &str) -> String {
    let (mut line, mut letters) = (String::new(), text.chars());
    for letter in letters.by_ref().take(MOST_LETTERS) {
        if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}') {
            line.extend(letter.escape_default());
        } else {
            line.push(letter);
        }
    }
    line.extend(letters.next().map(|_| '…'));
    line
}
