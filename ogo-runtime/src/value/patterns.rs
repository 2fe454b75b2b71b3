//! `=~`

use alloc::{format, string::String};
use core::cell::RefCell;

use foldhash::fast::FixedState;
use hashbrown::HashMap;
use regex::Regex;

use super::Val;
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;

/// A query that takes its patterns from its rows keeps no more than this many, since one can take megabytes.
const MOST_KEPT: usize = 256;

/// The regular expressions that one `=~` has compiled during a run.
#[derive(Default)]
pub struct Patterns(RefCell<HashMap<String, Regex, FixedState>>);

impl Patterns {
    /// `text =~ pattern`: whether the whole text matches. It is null unless both are text.
    pub fn matches<'q>(&self, cx: &'q Context, text: Val<'q>, pattern: Val<'q>) -> Outcome<Val<'q>> {
        let (Val::Text(text), Val::Text(pattern)) = (&text, &pattern) else { return Ok(Val::Null) };
        let (pattern, mut compiled) = (&**pattern, self.0.borrow_mut());
        if let Some(regex) = compiled.get(pattern) {
            return Ok(regex.is_match(text).into());
        }
        let regex = anchored(pattern).map_err(|error| {
            cx.fail(ErrorKind::InvalidValue, format_args!("'{pattern}' is not a regular expression: {error}"))
        })?;
        if compiled.len() == MOST_KEPT {
            compiled.clear();
        }
        Ok(compiled.entry(pattern.into()).or_insert(regex).is_match(text).into())
    }
}

fn anchored(pattern: &str) -> Result<Regex, regex::Error> {
    // Checked alone, since a pattern such as `a)|(b` would be valid inside the group.
    Regex::new(pattern)?;
    // A pattern that ends in a comment needs a new line before the group can close.
    Regex::new(&format!(r"\A(?:{pattern})\z")).or_else(|_| Regex::new(&format!("\\A(?:{pattern}\n)\\z")))
}
