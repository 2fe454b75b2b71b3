//! `=~`

use alloc::{format, string::String};
use core::cell::RefCell;

use foldhash::fast::FixedState;
use hashbrown::HashMap;
use regex::{Regex, RegexBuilder};

use super::Val;
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;

/// A query that takes its patterns from its rows keeps no more than this many, since one can take megabytes.
const MOST_KEPT: usize = 256;

/// The regular expressions that one `=~` has compiled during a run.
#[derive(Default)]
pub struct Patterns {
    compiled: RefCell<HashMap<String, Regex, FixedState>>,
    most_bytes: Option<usize>,
}

impl Patterns {
    /// Refuses a pattern that compiles to more bytes than this, in place of the usual limit.
    pub fn of_at_most(most_bytes: Option<usize>) -> Self {
        Self { most_bytes, ..Self::default() }
    }

    /// Whether a pattern is ready.
    pub fn has_compiled(&self, pattern: &str) -> bool {
        self.compiled.borrow().contains_key(pattern)
    }

    /// `text =~ pattern`: whether the whole text matches. It is null unless both are text.
    pub fn matches<'q>(&self, cx: &'q Context, text: Val<'q>, pattern: Val<'q>) -> Outcome<Val<'q>> {
        let (Val::Text(text), Val::Text(pattern)) = (&text, &pattern) else {
            return super::operators::null_unless_opaque(cx, [&text, &pattern], "`=~`");
        };
        let (pattern, mut compiled) = (&**pattern, self.compiled.borrow_mut());
        if let Some(regex) = compiled.get(pattern) {
            return Ok(regex.is_match(text).into());
        }
        let regex = anchored(pattern, self.most_bytes).map_err(|error| {
            cx.fail(ErrorKind::InvalidValue, format_args!("'{pattern}' is not a regular expression: {error}"))
        })?;
        if compiled.len() == MOST_KEPT {
            compiled.clear();
        }
        Ok(compiled.entry(pattern.into()).or_insert(regex).is_match(text).into())
    }
}

fn anchored(pattern: &str, most_bytes: Option<usize>) -> Result<Regex, regex::Error> {
    let build = |pattern: &str| match most_bytes {
        Some(bytes) => RegexBuilder::new(pattern).size_limit(bytes).dfa_size_limit(bytes).build(),
        None => Regex::new(pattern),
    };
    // Checked alone, since a pattern such as `a)|(b` would be valid inside the group.
    build(pattern)?;
    // A pattern that ends in a comment needs a new line before the group can close.
    build(&format!(r"\A(?:{pattern})\z")).or_else(|_| build(&format!("\\A(?:{pattern}\n)\\z")))
}
