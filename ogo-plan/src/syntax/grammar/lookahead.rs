//! Choices between rules that start alike.
//!
//! Positions are counted from the next token. A scan steps over brackets without entering them, so nesting does not
//! multiply the work.

use super::Parser;
use crate::syntax::keyword;
use crate::syntax::lexer::TokenKind;

impl Parser<'_> {
    /// The place after the token at `ahead`, or after its closing bracket if it opens one.
    pub(super) fn after(&self, ahead: usize) -> usize {
        (self.token(ahead).last + 1 - self.position).max(ahead + 1)
    }

    fn is_closer(&self, ahead: usize) -> bool {
        self.token(ahead).kind == TokenKind::End || self.is_any(ahead, &[")", "]", "}"])
    }

    /// Whether a token can start an operand, but cannot follow one.
    pub(super) fn is_operand(&self, ahead: usize) -> bool {
        match self.token(ahead).kind {
            TokenKind::Word => !keyword::follows_expression(self.text(ahead)),
            TokenKind::Symbol => self.is_any(ahead, &["$", "("]),
            TokenKind::End => false,
            _ => true,
        }
    }

    /// Whether the next word is a keyword where an operand is missing, as in `WHERE RETURN n`, and not a variable, as
    /// in `RETURN end`.
    pub(super) fn at_misplaced_keyword(&self) -> bool {
        keyword::follows_expression(self.text(0)) && self.is_operand(1) && !self.is(1, "(")
    }

    /// Whether the next word is the `ALL` of `RETURN ALL x`, and not a variable or that of `all(x IN xs WHERE x)`.
    pub(super) fn at_all_rows(&self) -> bool {
        let star = self.is(1, "*") && !self.is_operand(2);
        self.at("ALL") && (star || self.is_operand(1)) && !(self.is(1, "(") && self.is(3, "IN"))
    }

    /// Whether `(` starts what could be a node.
    fn is_node(&self, ahead: usize) -> bool {
        let named = self.is_name(ahead + 1) && !self.is_any(ahead + 1, keyword::OPERANDS);
        let continues = |next: usize| {
            self.is_any(next, &[")", ":", "{", "WHERE"])
                || (self.is(next, "IS") && !self.is_any(next + 1, &["NULL", "NOT"]))
        };
        let parameter = named && self.is(ahead + 2, "$");
        self.is(ahead, "(") && (continues(ahead + 1) || (named && continues(ahead + 2)) || parameter)
    }

    /// The place after the relationship at `ahead`, unless it is arithmetic such as `--1` or `-[1][0]`.
    pub(super) fn after_relationship(&self, ahead: usize) -> Option<usize> {
        let mut next = ahead + usize::from(self.is(ahead, "<"));
        if !self.is(next, "-") {
            return None;
        }
        next += 1;
        let mut certain = false;
        if self.is(next, "[") {
            certain = self.is_any(next + 1, &[":", "*"]);
            next = self.after(next);
        }
        if !self.is(next, "-") {
            return certain.then_some(next);
        }
        if self.is(next + 1, ">") {
            return Some(next + 2);
        }
        (certain || self.is_node(next + 1)).then_some(next + 1)
    }

    /// Whether `(` starts `(a)-->(b)` and not `(a) - 1`.
    pub(super) fn is_pattern(&self, ahead: usize) -> bool {
        self.is_node(ahead) && self.after_relationship(self.after(ahead)).is_some()
    }

    /// After `[`: whether this is `[p = (a)-->(b) | p]` and not `[(a)-->(b), true]`.
    pub(super) fn at_pattern_comprehension(&self) -> bool {
        let mut node = if self.is_name(0) && self.is(1, "=") { 2 } else { 0 };
        if !self.is_pattern(node) {
            return false;
        }
        while let Some(next) = self.after_relationship(self.after(node)) {
            node = next;
        }
        self.is_any(self.after(node), &["WHERE", "|"])
    }

    /// After `[`: whether this is `[x IN xs | x]` and not `[x IN xs, true]`.
    pub(super) fn at_list_comprehension(&self) -> bool {
        if !self.is_name(0) || !self.is(1, "IN") || self.is_any(0, keyword::OPERANDS) {
            return false;
        }
        let mut next = 2;
        // The commas of `WHEN 1, 2 THEN` separate no items.
        let mut in_when = false;
        while !self.is_closer(next) && !self.is(next, "WHERE") && !self.is_bar(next) {
            if self.is(next, ",") && !in_when {
                return false;
            }
            in_when = self.is(next, "WHEN") || (in_when && !self.is(next, "THEN"));
            // The word in `n.when` is no keyword.
            next = self.after(next + usize::from(self.is(next, ".")));
        }
        true
    }

    /// Whether there is a `|` that is no half of `||`.
    fn is_bar(&self, ahead: usize) -> bool {
        let start = self.token(ahead).span.start as usize;
        self.is(ahead, "|") && !self.is(ahead, "||") && !self.source[..start].ends_with('|')
    }

    /// Whether `|` joins two labels. In `[x IN xs WHERE x:A|B | x]` the first does, as it leaves one for the
    /// comprehension.
    pub(super) fn at_label_bar(&self) -> bool {
        if !self.is_bar(0) {
            return false;
        }
        if self.awaiting_bar.is_none() || self.awaiting_bar != self.token(0).parent {
            return true;
        }
        if self.is_name(1) && self.is_any(2, &[":", ".", "(", "[", "{", "IS"]) && !self.is(2, "::") {
            return false;
        }
        let mut next = 1;
        while !self.is_closer(next) && !self.is_bar(next) {
            next = self.after(next);
        }
        self.is_bar(next)
    }

    /// The place of the `>` that closes the `<` at `ahead`, if only what could be Rust types stands between them.
    pub(super) fn closing_angle(&self, ahead: usize) -> Option<usize> {
        let mut open = 0_usize;
        let mut next = ahead;
        loop {
            if self.is_any(next, &["::", "->"]) {
                next += 1;
            } else if self.is(next, "<") {
                open += 1;
            } else if self.is(next, ">") {
                open -= 1;
                if open == 0 {
                    return Some(next);
                }
            } else if self.is_closer(next) || self.is_any(next, &[":", ".", "$", "|", ";"]) {
                return None;
            }
            next = self.after(next);
        }
    }
}
