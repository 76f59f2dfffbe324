//! Characters and texts in quotes, and their escapes.

use std::ops::Range;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub const ESCAPES: &str = r#"the escapes are \n, \r, \t, \0, \\, \', \" and \x41"#;

/// The byte for the escape whose backslash stands before `rest`, and the bytes that it takes of it.
fn escape(rest: &str) -> Option<(u8, usize)> {
    let byte = match *rest.as_bytes().first()? {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'0' => 0,
        itself @ (b'\\' | b'\'' | b'"') => itself,
        b'x' => {
            let digits = rest.get(1..3).filter(|it| it.bytes().all(|c| c.is_ascii_hexdigit()))?;
            return Some((u8::from_str_radix(digits, 16).ok()?, 3));
        }
        _ => return None,
    };
    Some((byte, 1))
}

/// The code of the character whose opening quote stands before `rest`, and the bytes up to and
/// with its closing quote.
pub(super) fn character(rest: &str) -> Option<(u32, usize)> {
    let (code, length) = match rest.chars().next()? {
        '\'' | '\r' | '\n' => return None,
        '\\' => escape(&rest[1..]).map(|(byte, length)| (byte.into(), length + 1))?,
        plain => {
            // Its accents may follow it as characters of their own.
            let accents = rest[plain.len_utf8()..].chars().take_while(|&it| is_combining_mark(it));
            let length = plain.len_utf8() + accents.map(char::len_utf8).sum::<usize>();
            let mut composed = rest[..length].nfc();
            match length == plain.len_utf8() {
                true => (plain.into(), length),
                false => (composed.next().filter(|_| composed.next().is_none())?.into(), length),
            }
        }
    };
    rest[length..].starts_with('\'').then_some((code, length + 1))
}

/// The bytes of `rest` up to and with the quote that closes a text. The error is those up to the
/// end of the line.
pub(super) fn text_length(rest: &str) -> Result<usize, usize> {
    let (mut is_escaped, mut last_quote, mut line_length) = (false, None, rest.len());
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'"' if !is_escaped => return Ok(at + 1),
            b'"' => last_quote = Some(at + 1),
            b'\r' | b'\n' => {
                line_length = at;
                break;
            }
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    // A path has no escapes, and may end in a backslash.
    last_quote.ok_or(line_length)
}

/// What stands between the quotes of a text, as it is written.
pub fn unquoted(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// The bytes that a text in quotes stands for. The error is the place in it of a bad escape.
pub fn text_bytes(text: &str) -> Result<Vec<u8>, Range<usize>> {
    let (mut bytes, mut rest) = (Vec::new(), unquoted(text));
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let Some((byte, length)) = escape(escaped) else {
            let after = text.len() - 1 - escaped.len();
            return Err(after - 1..after + escaped.chars().next().map_or(0, char::len_utf8));
        };
        bytes.extend(plain.bytes().chain([byte]));
        rest = &escaped[length..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}
