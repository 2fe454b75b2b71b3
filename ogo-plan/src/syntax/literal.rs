//! The values of number and string tokens.

use std::str::Chars;

use super::ast::Literal;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::span::Span;

/// The value of a number. It takes the sign because `i64::MIN` has no positive counterpart.
pub(super) fn number(text: &str, negative: bool, span: Span) -> Result<Literal, Diagnostic> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits.strip_prefix('_').unwrap_or(digits)),
        Some(("0o", digits)) => (8, digits.strip_prefix('_').unwrap_or(digits)),
        _ => (10, text),
    };
    let sign = if negative { "-" } else { "" };
    if are_digits(digits, radix) {
        return match i64::from_str_radix(&format!("{sign}{}", digits.replace('_', "")), radix) {
            Ok(value) => Ok(Literal::Integer(value)),
            Err(_) => Err(Diagnostic::new(ErrorKind::IntegerOverflow, span, "this integer does not fit in 64 bits")
                .with_help(format!("integers range from {} to {}", i64::MIN, i64::MAX))),
        };
    }
    let digits = text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text);
    let well_formed = digits.contains(['.', 'e', 'E'])
        && digits.split(['.', 'e', 'E', '+', '-']).all(|part| part.is_empty() || are_digits(part, 10));
    match format!("{sign}{}", digits.replace('_', "")).parse::<f64>() {
        Ok(value) if well_formed && value.is_finite() => Ok(Literal::Float(value)),
        Ok(_) if well_formed => {
            Err(Diagnostic::new(ErrorKind::FloatingPointOverflow, span, "this number is too large for a 64-bit float"))
        }
        _ => Err(Diagnostic::new(ErrorKind::InvalidNumberLiteral, span, format!("`{text}` is not a number"))
            .with_help("numbers look like `12`, `1_000`, `1.5e3`, `0xff` or `0o17`")),
    }
}

/// Whether `text` is digits, with single underscores between them.
fn are_digits(text: &str, radix: u32) -> bool {
    text.split('_').all(|run| !run.is_empty() && run.chars().all(|c| c.is_digit(radix)))
}

/// What stands between the quotes or backticks of the token at `span`, with its escapes resolved.
pub(super) fn unquote(source: &str, span: Span) -> Result<String, Diagnostic> {
    let mut characters = span.text(source).chars();
    let quote = characters.next();
    characters.next_back();
    let offset = |rest: &Chars| span.end - 1 - rest.as_str().len() as u32;
    let mut value = String::new();
    while let Some(character) = characters.next() {
        if character != '\\' {
            value.push(character);
            if Some(character) == quote {
                characters.next();
            }
            continue;
        }
        let start = offset(&characters) - 1;
        let letter = characters.next().unwrap_or_default();
        let escape = Span::new(start, offset(&characters));
        value.push(match letter {
            '\\' | '\'' | '"' | '`' => letter,
            't' => '\t',
            'b' => '\u{8}',
            'n' => '\n',
            'r' => '\r',
            'f' => '\u{c}',
            'u' | 'U' => code_point(&mut characters, letter).ok_or_else(|| {
                Diagnostic::new(ErrorKind::InvalidUnicodeLiteral, escape, "this escape names no character")
                    .with_help("`\\u` takes four hexadecimal digits, as in `\\u00e9`, and `\\U` takes six")
            })?,
            _ => {
                let message = format!("unknown escape `\\{}`", letter.escape_debug());
                return Err(Diagnostic::new(ErrorKind::UnexpectedSyntax, escape, message)
                    .with_help("write `\\\\` for a backslash"));
            }
        });
    }
    Ok(value)
}

/// The character named by the digits after `\u` or `\U`. Two `\u` escapes may form a surrogate pair.
fn code_point(characters: &mut Chars, letter: char) -> Option<char> {
    let first = hexadecimal(characters, if letter == 'u' { 4 } else { 6 })?;
    if letter == 'U' || !(0xd800..0xdc00).contains(&first) {
        return char::from_u32(first);
    }
    *characters = characters.as_str().strip_prefix("\\u")?.chars();
    char::decode_utf16([first as u16, hexadecimal(characters, 4)? as u16]).next()?.ok()
}

fn hexadecimal(characters: &mut Chars, length: usize) -> Option<u32> {
    (0..length).try_fold(0, |value, _| Some(value * 16 + characters.next()?.to_digit(16)?))
}
