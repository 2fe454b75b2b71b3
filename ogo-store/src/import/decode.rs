//! From the bytes of a file to text.

use std::borrow::Cow;

/// As much of a file as is text.
pub struct Decoded<'b> {
    pub text: Cow<'b, str>,
    /// Why the text ends before the file does.
    pub fault: Option<String>,
}

/// Reads UTF-8 or UTF-16. Without a byte-order mark, UTF-16 shows by the zero byte in its first character.
pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => Decoded {
            text: Cow::Borrowed(""),
            fault: Some("the file is UTF-32, or not text; save it as UTF-8".to_owned()),
        },
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Decoded<'_> {
    let first = bytes.utf8_chunks().next();
    let (text, invalid) = first.map_or(("", None), |chunk| (chunk.valid(), chunk.invalid().first()));
    let fault = invalid.map(|byte| format!("the byte {byte:#04x} is not valid UTF-8; save the file as UTF-8"));
    Decoded { text: Cow::Borrowed(text), fault }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded<'static> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    let decoded = char::decode_utf16(pairs.iter().copied().map(unit)).try_for_each(|next| next.map(|c| text.push(c)));
    let fault = match decoded {
        Err(error) => Some(format!("the unit {:#06x} is not valid UTF-16", error.unpaired_surrogate())),
        Ok(()) => (!odd.is_empty()).then(|| "the file ends in the middle of a UTF-16 character".to_owned()),
    };
    Decoded { text: Cow::Owned(text), fault }
}
