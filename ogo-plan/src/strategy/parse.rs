//! The text of a strategy.

use nom::Parser;
use nom::bytes::complete::take_while1;

use super::{Constraints, Link, MOST_KINDS, MOST_STEPS, Milestone, Step, Strategy, Types};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::span::Span;
use crate::syntax::ast::{Generics, Name, PathSegment, TypePath};

type Parsed<T> = Result<T, Diagnostic>;

const KEYWORDS: [&str; 6] = ["from", "via", "to", "bypassing", "only-through", "only"];

/// Reads `from A via B to C`, or a graph such as `{source: A -> B  B -> target: C}`.
///
/// # Errors
///
/// The first mistake in the text.
pub fn parse(source: &str) -> Parsed<Strategy> {
    if u32::try_from(source.len()).is_err() {
        return Err(Diagnostic::new(ErrorKind::TooComplex, Span::default(), "the strategy is too long"));
    }
    let mut reader =
        Reader { source, rest: source.trim_start_matches('\u{feff}'), end: 0, strategy: Strategy::default() };
    if reader.eat("from") {
        reader.line()?;
    } else if reader.eat("{") {
        reader.graph()?;
    } else {
        return Err(reader.expected("`from`, or `{` to start a graph"));
    }
    reader.skip_space();
    if reader.rest.is_empty() { Ok(reader.strategy) } else { Err(reader.expected("the end of the strategy")) }
}

struct Reader<'s> {
    source: &'s str,
    rest: &'s str,
    /// Where the last thing that was read ends.
    end: u32,
    strategy: Strategy,
}

impl<'s> Reader<'s> {
    // from A bypassing X via B via -> B,field,* to C
    fn line(&mut self) -> Parsed<()> {
        let mut last = self.milestone(false)?;
        self.strategy.milestones[last].is_source = true;
        // The milestones that the field just named can start at: it may lead straight to the next one.
        let mut owners: Option<(Vec<usize>, Link)> = None;
        loop {
            let constraints = self.constraints()?;
            let is_target = self.eat("to");
            if !is_target && !self.eat("via") {
                return Err(self.expected("`via`, `bypassing`, `only-through` or `to`"));
            }
            let start = self.offset();
            let link = if !is_target && self.eat("->") { Some(self.link()?) } else { None };
            let next =
                if link.is_some() { self.add_milestone(Types::Any, self.since(start)) } else { self.milestone(false)? };
            let span = self.strategy.milestones[last].span.to(self.since(start));
            self.add_step(Step { from: last, to: next, constraints, span })?;
            if let Some((owners, link)) = owners.take() {
                self.add_link_steps(&owners, &link, next, span)?;
            }
            if let Some(link) = link {
                let held = self.add_milestone(Types::Any, self.since(start));
                self.add_link_steps(&[last, next], &link, held, span)?;
                (owners, last) = (Some((vec![last, next], link)), held);
            } else if is_target {
                self.strategy.milestones[next].is_target = true;
                return Ok(());
            } else {
                last = next;
            }
        }
    }

    fn add_link_steps(&mut self, owners: &[usize], link: &Link, to: usize, span: Span) -> Parsed<()> {
        let constraints =
            Constraints { only_nodes: Some(vec![]), only_links: Some(vec![link.clone()]), ..Constraints::default() };
        owners.iter().try_for_each(|&from| self.add_step(Step { from, to, constraints: constraints.clone(), span }))
    }

    // {source: A -> B bypassing X   B -> target: C}
    fn graph(&mut self) -> Parsed<()> {
        while !self.eat("}") {
            let start = self.offset();
            let mut from = self.marked_milestone()?;
            self.expect("->")?;
            loop {
                let (to, constraints) = (self.marked_milestone()?, self.constraints()?);
                self.add_step(Step { from, to, constraints, span: self.since(start) })?;
                if !self.eat("->") {
                    break;
                }
                from = to;
            }
            let _ = self.eat(",") || self.eat(";");
        }
        let lacks = |mark: fn(&Milestone) -> bool| !self.strategy.milestones.iter().any(mark);
        let missing =
            [(lacks(|milestone| milestone.is_source), "source"), (lacks(|milestone| milestone.is_target), "target")];
        match missing.into_iter().find(|(is_missing, _)| *is_missing) {
            Some((_, mark)) => {
                Err(Diagnostic::new(ErrorKind::UnexpectedSyntax, self.since(0), format!("the strategy has no {mark}"))
                    .with_help(format!("put `{mark}:` before a type")))
            }
            None => Ok(()),
        }
    }

    // source: A
    fn marked_milestone(&mut self) -> Parsed<usize> {
        let (mut is_source, mut is_target) = (false, false);
        loop {
            match (self.eat_mark("source"), self.eat_mark("target")) {
                (false, false) => break,
                (source, target) => (is_source, is_target) = (is_source || source, is_target || target),
            }
        }
        let position = self.milestone(true)?;
        let milestone = &mut self.strategy.milestones[position];
        milestone.is_source |= is_source;
        milestone.is_target |= is_target;
        Ok(position)
    }

    /// In a graph, the same types are the same milestone.
    fn milestone(&mut self, is_in_graph: bool) -> Parsed<usize> {
        let (start, types) = (self.offset(), self.types()?);
        let known = self.strategy.milestones.iter().position(|milestone| is_in_graph && milestone.types == types);
        Ok(known.unwrap_or_else(|| self.add_milestone(types, self.since(start))))
    }

    fn add_milestone(&mut self, types: Types, span: Span) -> usize {
        self.strategy.milestones.push(Milestone { types, is_source: false, is_target: false, span });
        self.strategy.milestones.len() - 1
    }

    fn add_step(&mut self, step: Step) -> Parsed<()> {
        if self.strategy.steps.len() == MOST_STEPS {
            return Err(Diagnostic::new(
                ErrorKind::TooComplex,
                step.span,
                format!("a strategy has at most {MOST_STEPS} steps"),
            ));
        }
        self.strategy.steps.push(step);
        Ok(())
    }

    // bypassing {A, -> *,field,*} only-through B
    fn constraints(&mut self) -> Parsed<Constraints> {
        let mut constraints = Constraints::default();
        loop {
            if self.eat("bypassing") {
                let (nodes, links) = self.elements()?;
                constraints.bypassed_nodes.extend(nodes);
                constraints.bypassed_links.extend(links);
            } else if self.eat("only-through") {
                let (nodes, links) = self.elements()?;
                nodes.into_iter().for_each(|types| constraints.only_nodes.get_or_insert_default().push(types));
                links.into_iter().for_each(|link| constraints.only_links.get_or_insert_default().push(link));
            } else {
                return Ok(constraints);
            }
        }
    }

    fn elements(&mut self) -> Parsed<(Vec<Types>, Vec<Link>)> {
        let (mut nodes, mut links, is_set) = (Vec::new(), Vec::new(), self.eat("{"));
        loop {
            if self.eat("->") {
                links.push(self.link()?);
            } else {
                nodes.push(self.types()?);
            }
            if !is_set || self.closes_set()? {
                return Ok((nodes, links));
            }
        }
    }

    fn closes_set(&mut self) -> Parsed<bool> {
        match (self.eat(","), self.eat("}")) {
            (false, false) => Err(self.expected("`,` or `}`")),
            (_, is_closed) => Ok(is_closed),
        }
    }

    // Owner,field,Held
    fn link(&mut self) -> Parsed<Link> {
        let owner = self.types()?;
        self.expect(",")?;
        let field =
            if self.eat("*") { None } else { Some(self.word().ok_or_else(|| self.expected("a field or `*`"))?) };
        self.expect(",")?;
        Ok(Link { owner, field, held: self.types()? })
    }

    // A   {A, B}   *
    fn types(&mut self) -> Parsed<Types> {
        if self.eat("*") {
            return Ok(Types::Any);
        }
        let (is_set, mut kinds) = (self.eat("{"), vec![self.kind()?]);
        while is_set && !self.closes_set()? {
            kinds.push(self.kind()?);
        }
        kinds.sort_unstable();
        kinds.dedup();
        Ok(Types::Kinds(kinds))
    }

    // syntax::Expr<T>::Add
    fn kind(&mut self) -> Parsed<usize> {
        let (start, global) = (self.offset(), self.eat("::"));
        if self.peek_word().is_some_and(|word| KEYWORDS.contains(&word)) {
            return Err(self.expected("a type"));
        }
        let mut segments = vec![self.segment()?];
        while self.eat("::") {
            segments.push(self.segment()?);
        }
        let path = TypePath { global, segments, span: self.since(start) };
        let kinds = &mut self.strategy.kinds;
        match kinds.iter().position(|kind| *kind == path) {
            Some(known) => Ok(known),
            None if kinds.len() == MOST_KINDS => Err(Diagnostic::new(
                ErrorKind::TooComplex,
                path.span,
                format!("a strategy names at most {MOST_KINDS} types"),
            )),
            None => {
                kinds.push(path);
                Ok(kinds.len() - 1)
            }
        }
    }

    fn segment(&mut self) -> Parsed<PathSegment> {
        let name = self.word().ok_or_else(|| self.expected("a type"))?;
        if !self.eat("<") {
            return Ok(PathSegment { name, generics: None });
        }
        let (start, mut depth) = (self.end, 1);
        let closes = |letter| {
            depth += i32::from(letter == '<') - i32::from(letter == '>');
            depth == 0
        };
        let length = self.rest.find(closes).ok_or_else(|| self.expected("generic arguments that end with `>`"))?;
        let text = self.advance(length).to_owned();
        let generics = Some(Generics { text, span: self.since(start) });
        self.expect(">")?;
        Ok(PathSegment { name, generics })
    }

    fn peek_word(&mut self) -> Option<&'s str> {
        self.skip_space();
        let word: nom::IResult<_, _, ()> = take_while1(unicode_ident::is_xid_continue).parse(self.rest);
        word.ok().map(|(_, word)| word)
    }

    fn word(&mut self) -> Option<Name> {
        let (length, start) = (self.peek_word()?.len(), self.offset());
        Some(Name { text: self.advance(length).to_owned(), span: self.since(start) })
    }

    /// Reads `source:`, but not the start of `source::Type`.
    fn eat_mark(&mut self, mark: &str) -> bool {
        self.skip_space();
        let after = self.rest.strip_prefix(mark).map(str::trim_start);
        after.is_some_and(|after| after.starts_with(':') && !after.starts_with("::")) && self.eat(mark) && self.eat(":")
    }

    fn eat(&mut self, text: &str) -> bool {
        self.skip_space();
        let runs_on =
            |after: &str| text.ends_with(char::is_alphabetic) && after.starts_with(unicode_ident::is_xid_continue);
        let is_there = self.rest.strip_prefix(text).is_some_and(|after| !runs_on(after));
        if is_there {
            self.advance(text.len());
        }
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn advance(&mut self, length: usize) -> &'s str {
        let (read, rest) = self.rest.split_at(length);
        (self.rest, self.end) = (rest, (self.source.len() - rest.len()) as u32);
        read
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with("//") {
            self.rest = self.rest.trim_start_matches(|letter| letter != '\n').trim_start();
        }
    }

    fn offset(&mut self) -> u32 {
        self.skip_space();
        (self.source.len() - self.rest.len()) as u32
    }

    fn since(&self, start: u32) -> Span {
        Span::new(start, self.end)
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let first_letter = |rest: &'s str| &rest[..rest.ceil_char_boundary(1)];
        let (start, found) = (self.offset(), self.peek_word().unwrap_or_else(|| first_letter(self.rest)));
        let described = if found.is_empty() { "the end of the strategy".to_owned() } else { format!("`{found}`") };
        let span = Span::new(start, start + found.len() as u32);
        Diagnostic::new(ErrorKind::UnexpectedSyntax, span, format!("expected {what}, found {described}"))
    }
}
