//! Text to tokens.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while1};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{not, opt, peek};
use nom::sequence::{pair, tuple};
use nom::{IResult, Parser};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::span::Span;

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// The index of the last token of what this one starts: the closing bracket of an opening one, or else itself.
    /// Lookahead steps over brackets with it, so that no rule has to backtrack.
    pub last: usize,
    /// The index of the innermost bracket that is open here.
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A name or keyword.
    Word,
    /// A name in backticks.
    QuotedName,
    String,
    /// Anything that starts like a number. It is checked where the grammar wants one.
    Number,
    /// `..`, or one ASCII character: only the grammar can tell `a<-1` from `(a)<--(b)`, or `>=` from `Node<K>=`.
    Symbol,
    End,
}

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// The tokens of `source`, of which the last is [`TokenKind::End`].
pub(super) fn tokenize(source: &str) -> Result<Vec<Token>, Diagnostic> {
    let Ok(length) = u32::try_from(source.len()) else {
        return Err(Diagnostic::new(ErrorKind::TooComplex, Span::default(), "the query is longer than 4 GiB"));
    };
    let offset = |rest: &str| length - rest.len() as u32;
    let mut tokens: Vec<Token> = Vec::new();
    let mut open = Vec::new();
    let mut input = source.strip_prefix('\u{feff}').unwrap_or(source);
    loop {
        while let Ok((rest, ())) = blank(input) {
            input = rest;
        }
        let index = tokens.len();
        if input.is_empty() {
            for unclosed in open {
                let token: &mut Token = &mut tokens[unclosed];
                token.last = index;
            }
            let end = tokens.last().map_or(0, |token| token.span.end);
            tokens.push(Token { kind: TokenKind::End, span: Span::new(end, end), last: index, parent: None });
            return Ok(tokens);
        }
        let Ok((rest, kind)) = token(input) else { return Err(stray(source, offset(input))) };
        tokens.push(Token {
            kind,
            span: Span::new(offset(input), offset(rest)),
            last: index,
            parent: open.last().copied(),
        });
        if input.starts_with(['(', '[', '{']) {
            open.push(index);
        } else if input.starts_with([')', ']', '}'])
            && let Some(opening) = open.pop()
        {
            tokens[opening].last = index;
        }
        input = rest;
    }
}

/// Whether `text` is a name that needs no backticks.
pub(super) fn is_word(text: &str) -> bool {
    matches!(word(text), Ok(("", ())))
}

/// `// a comment`, `/* another */`, or white space.
fn blank(input: &str) -> Lexed<'_, ()> {
    let space = take_while1(|c: char| c.is_whitespace() || matches!(c, '\u{1c}'..='\u{1f}'));
    let line_comment = pair(tag("//"), take_till(|c| c == '\n' || c == '\r'));
    let block_comment = tuple((tag("/*"), take_until("*/"), tag("*/")));
    alt((space.map(drop), line_comment.map(drop), block_comment.map(drop))).parse(input)
}

fn token(input: &str) -> Lexed<'_, TokenKind> {
    alt((word.map(|()| TokenKind::Word), number.map(|()| TokenKind::Number), quoted, symbol)).parse(input)
}

/// `name`, `größe`
fn word(input: &str) -> Lexed<'_, ()> {
    pair(satisfy(|c| c == '_' || is_xid_start(c)), take_while(is_xid_continue)).map(drop).parse(input)
}

/// `12`, `.5`, `1.5e-3`, `0xff`, and also `12ab`.
fn number(input: &str) -> Lexed<'_, ()> {
    let (mut rest, point) = opt(char('.')).parse(input)?;
    (rest, ()) = digits(rest)?;
    if point.is_none()
        && let Some(Ok((after, ()))) = rest.strip_prefix('.').map(digits)
    {
        rest = after;
    }
    let text = &input[..input.len() - rest.len()];
    if text.ends_with(['e', 'E']) && !text.contains(['x', 'X']) {
        (rest, _) = opt(pair(one_of("+-"), digits)).parse(rest)?;
    }
    Ok((rest, ()))
}

/// A digit, and any letters and digits that touch it.
fn digits(input: &str) -> Lexed<'_, ()> {
    pair(peek(satisfy(|c| c.is_ascii_digit())), take_while(is_xid_continue)).map(drop).parse(input)
}

/// `'it''s'`, `"a\"b"`, or a name in backticks.
fn quoted(input: &str) -> Lexed<'_, TokenKind> {
    let (body, quote) = one_of("'\"`").parse(input)?;
    let mut characters = body.chars();
    while let Some(character) = characters.next() {
        if character == '\\' || (character == quote && characters.as_str().starts_with(quote)) {
            characters.next();
        } else if character == quote {
            return Ok((characters.as_str(), if quote == '`' { TokenKind::QuotedName } else { TokenKind::String }));
        }
    }
    Err(nom::Err::Failure(()))
}

/// `(`, `..`, or the `&'static` of a label's generic argument, whose quote opens no string.
fn symbol(input: &str) -> Lexed<'_, TokenKind> {
    let single = pair(not(tag("/*")), satisfy(|c| c.is_ascii_punctuation()));
    alt((tag("..").map(drop), tag("&'static").map(drop), single.map(drop))).map(|()| TokenKind::Symbol).parse(input)
}

/// Says why no token starts at `start`.
fn stray(source: &str, start: u32) -> Diagnostic {
    let (before, rest) = source.split_at(start as usize);
    let character = rest.chars().next().unwrap_or_default();
    let span = Span::new(start, start + character.len_utf8() as u32);
    let unclosed = |what: &str, closer: &str| {
        Diagnostic::new(ErrorKind::UnexpectedSyntax, span, format!("this {what} is never closed"))
            .with_help(format!("end it with {closer}"))
    };
    let help = match character {
        '\'' if before.ends_with(['<', '&']) => {
            return unclosed("string", "").with_help("end it with `'`; if it is a lifetime, leave it out of the label");
        }
        '\'' => return unclosed("string", "`'`"),
        '"' => return unclosed("string", "`\"`"),
        '`' => return unclosed("name", "a backtick"),
        '/' => return unclosed("comment", "`*/`"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => "write a plain `-`",
        '\u{2018}'..='\u{201f}' => "write a plain `'` or `\"`",
        _ => "outside a string, it can only be part of a name in backticks",
    };
    let kind = if character.is_ascii() { ErrorKind::UnexpectedSyntax } else { ErrorKind::InvalidUnicodeCharacter };
    let message = format!("unexpected character `{}` (U+{:04X})", character.escape_debug(), u32::from(character));
    Diagnostic::new(kind, span, message).with_help(help)
}
