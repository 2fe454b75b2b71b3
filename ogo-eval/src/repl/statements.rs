//! Cutting lines into statements.

use std::mem;

/// What the text so far ends inside of, where a semicolon ends nothing.
#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Code,
    Quotes(char),
    Comment,
}

/// The statement that is being typed.
#[derive(Default)]
pub struct Statements {
    text: String,
    within: Within,
    /// Whether it has anything but space and comments.
    has_content: bool,
}

impl Statements {
    pub fn is_under_way(&self) -> bool {
        self.has_content || self.within != Within::Code
    }

    /// The statements that a line completes.
    pub fn add(&mut self, line: &str) -> Vec<String> {
        line.lines().flat_map(|line| self.add_line(line)).collect()
    }

    fn add_line(&mut self, line: &str) -> Vec<String> {
        let word = line.split_whitespace().next().unwrap_or_default().trim_end_matches(';');
        // Within a query, a line that starts with a colon may also go on with a label.
        let is_command = super::commands::NAMES.contains(&word) && self.within == Within::Code;
        let mut complete = if is_command { self.finish() } else { Vec::new() };
        let mut letters = line.chars().peekable();
        while let Some(letter) = letters.next() {
            self.text.push(letter);
            match (self.within, letter, letters.peek()) {
                (Within::Code, ';', _) => complete.extend(self.finish()),
                (Within::Code, '/', Some('/')) => self.text.extend(&mut letters),
                (Within::Code, '/', Some('*')) | (Within::Comment, '*', Some('/')) => {
                    self.within = if letter == '/' { Within::Comment } else { Within::Code };
                    self.text.extend(letters.next());
                }
                (Within::Code, '\'' | '"' | '`', _) => (self.within, self.has_content) = (Within::Quotes(letter), true),
                (Within::Code, ..) => self.has_content |= !letter.is_whitespace(),
                (Within::Quotes('\'' | '"'), '\\', _) => self.text.extend(letters.next()),
                (Within::Quotes(quote), ..) if quote == letter => self.within = Within::Code,
                _ => {}
            }
        }
        self.text.push('\n');
        if self.ends_with_its_line() || !self.is_under_way() {
            complete.extend(self.finish());
        }
        complete
    }

    /// A command needs no semicolon, unless it has a query.
    fn ends_with_its_line(&self) -> bool {
        let mut words = self.text.split_whitespace();
        match words.next() {
            Some(":explain") => false,
            Some(":export") => words.nth(1).is_none(),
            Some(word) => word.starts_with(':'),
            None => false,
        }
    }

    /// Ends the statement, and gives it if there is one.
    pub fn finish(&mut self) -> Vec<String> {
        let statement = mem::take(self);
        Vec::from_iter(statement.is_under_way().then(|| statement.text.trim().to_owned()))
    }
}
