//! The notation for values in the kit's tables. It has a parser of its own, so that ogo's cannot hide a fault.

use std::collections::{BTreeMap, BTreeSet};

use crate::datum::{Datum, Element, Hop};

pub fn parse(text: &str) -> Result<Datum, String> {
    let mut rest = Rest(text);
    rest.value().filter(|_| rest.0.trim().is_empty()).ok_or_else(|| format!("`{text}` is not a value"))
}

/// What has not been read yet.
struct Rest<'t>(&'t str);

impl<'t> Rest<'t> {
    fn value(&mut self) -> Option<Datum> {
        self.0 = self.0.trim_start();
        match self.0.chars().next()? {
            '\'' => self.text().map(Datum::Text),
            '{' => self.map().map(Datum::Map),
            '(' => self.element("(", ")").map(Datum::Node),
            '<' => self.path(),
            '[' if self.0[1..].trim_start().starts_with(':') => self.element("[", "]").map(Datum::Relationship),
            '[' => self.sequence("[", "]", Self::value).map(Datum::List),
            _ => self.word_or_number(),
        }
    }

    fn word_or_number(&mut self) -> Option<Datum> {
        Some(match self.take_while(|c| c.is_alphanumeric() || matches!(c, '.' | '+' | '-'))? {
            "null" => Datum::Null,
            "true" => Datum::Bool(true),
            "false" => Datum::Bool(false),
            digits if digits.bytes().all(|byte| matches!(byte, b'-' | b'0'..=b'9')) => {
                Datum::Integer(digits.parse().ok()?)
            }
            number => Datum::float(number.parse().ok()?),
        })
    }

    /// Only a quote and a backslash are escaped here; Gherkin has dealt with line breaks.
    fn text(&mut self) -> Option<String> {
        let (mut text, mut letters) = (String::new(), self.0.strip_prefix('\'')?.chars());
        loop {
            match letters.next()? {
                '\'' => break,
                '\\' if letters.as_str().starts_with(['\'', '\\']) => text.extend(letters.next()),
                other => text.push(other),
            }
        }
        self.0 = letters.as_str();
        Some(text)
    }

    fn map(&mut self) -> Option<BTreeMap<String, Datum>> {
        let entry = |rest: &mut Self| {
            let key = rest.name()?;
            rest.take(":")?;
            Some((key, rest.value()?))
        };
        self.sequence("{", "}", entry).map(BTreeMap::from_iter)
    }

    fn element(&mut self, open: &str, close: &str) -> Option<Element> {
        self.take(open)?;
        let mut names = BTreeSet::new();
        while self.take(":").is_some() {
            names.insert(self.name()?);
        }
        let properties = if self.0.trim_start().starts_with('{') { self.map()? } else { BTreeMap::new() };
        self.take(close)?;
        Some(Element { names, properties })
    }

    fn path(&mut self) -> Option<Datum> {
        self.take("<")?;
        let (start, mut hops) = (self.element("(", ")")?, Vec::new());
        while self.take(">").is_none() {
            let is_forward = self.take("<").is_none();
            self.take("-")?;
            let relationship = self.element("[", "]")?;
            self.take(if is_forward { "->" } else { "-" })?;
            hops.push(Hop { relationship, is_forward, node: self.element("(", ")")? });
        }
        Some(Datum::Path(start, hops))
    }

    fn name(&mut self) -> Option<String> {
        if self.take("`").is_none() {
            return self.take_while(|c| c.is_alphanumeric() || c == '_').map(str::to_owned);
        }
        let (name, rest) = self.0.split_once('`')?;
        self.0 = rest;
        Some(if rest.starts_with('`') { format!("{name}`{}", self.name()?) } else { name.to_owned() })
    }

    fn sequence<T>(&mut self, open: &str, close: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.take(open)?;
        let mut items = Vec::new();
        while self.take(close).is_none() {
            if !items.is_empty() {
                self.take(",")?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    fn take(&mut self, token: &str) -> Option<()> {
        self.0 = self.0.trim_start().strip_prefix(token)?;
        Some(())
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Option<&'t str> {
        let text = self.0.trim_start();
        let (taken, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        self.0 = rest;
        Some(taken).filter(|taken| !taken.is_empty())
    }
}
