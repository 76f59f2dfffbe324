//! Text as people save it, and text that is safe to show.

use std::borrow::Cow;
use std::fmt::Display;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::limits;

/// How much of a file is enough to guess its code page.
const SAMPLE_BYTES: usize = 64 << 10;

/// Decodes a source or a text input: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
/// or a legacy code page. Line ends stay as they are.
pub fn decode(bytes: &[u8]) -> String {
    let text = utf32(bytes).or_else(|| utf16(bytes)).unwrap_or_else(|| eight_bit(bytes));
    // Control-Z ends a file from DOS.
    text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned()
}

/// Text in a narrower encoding has no four bytes in a row that are all a code point.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let read = |number: fn([u8; 4]) -> u32| {
        units.iter().map(|&unit| char::from_u32(number(unit))).collect::<Option<String>>()
    };
    read(u32::from_le_bytes).or_else(|| read(u32::from_be_bytes))
}

/// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
fn utf16(bytes: &[u8]) -> Option<String> {
    let zeros = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let dominates = |many: usize, few: usize| many > 2 * few && many > bytes.len() / 16;
    let encoding = match bytes {
        [0xff, 0xfe, ..] => UTF_16LE,
        [0xfe, 0xff, ..] => UTF_16BE,
        _ if dominates(odd, even) => UTF_16LE,
        _ if dominates(even, odd) => UTF_16BE,
        _ => return None,
    };
    Some(encoding.decode_without_bom_handling(bytes).0.into_owned())
}

fn eight_bit(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    if !is_touched_utf8(bytes) {
        return code_page(bytes).decode_without_bom_handling(bytes).0.into_owned();
    }
    let decoded = |stretch| match str::from_utf8(stretch) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(stretch).0,
    };
    stretches(bytes).map(decoded).collect()
}

/// The stretches of ASCII, and those between them.
fn stretches(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii())
}

/// Whether this is UTF-8 into which a legacy editor has put some bytes: most of it is valid, or
/// something outside a comment is, which must keep its meaning.
fn is_touched_utf8(bytes: &[u8]) -> bool {
    let validity = |bytes| {
        stretches(bytes).filter(|part| !part.is_ascii()).map(|part| str::from_utf8(part).is_ok())
    };
    let lines = bytes.split(|byte| b"\r\n".contains(byte));
    let mut statements = lines.filter_map(|line| line.split(|&byte| byte == b';').next());
    statements.any(|statement| validity(statement).any(|is_valid| is_valid))
        || 2 * validity(bytes).filter(|&is_valid| is_valid).count() > validity(bytes).count()
}

/// A guess. A wrong one garbles comments, or makes a name invalid; numbers stay as they are.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    if is_japanese(bytes) {
        return SHIFT_JIS;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let sample =
        &bytes[bytes.iter().take_while(|byte| byte.is_ascii()).count().saturating_sub(2)..];
    detector.feed(&sample[..sample.len().min(SAMPLE_BYTES)], sample.len() <= SAMPLE_BYTES);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // The detector expects prose, and may take a no-break space for a letter, or half of one.
    let has_space = stretches(bytes).any(|part| part.iter().all(|&byte| byte == 0xa0));
    let keeps_space = guess.decode_without_bom_handling(b"\xa0").0 == "\u{a0}";
    if has_space && !keeps_space { WINDOWS_1252 } else { guess }
}

/// The detector takes a line or two of Shift JIS for Cyrillic. Two kana in a row settle it: in other
/// code pages their bytes are stray punctuation.
fn is_japanese(bytes: &[u8]) -> bool {
    let text = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    let is_kana = |c| ('\u{3041}'..='\u{30f6}').contains(&c);
    text.is_some_and(|text| {
        text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_kana(a) && is_kana(b))
    })
}

/// Why `text` cannot be read, if it is what TextEdit and WordPad save unless told otherwise.
pub fn rich_text(text: &str) -> Option<&'static str> {
    text.starts_with("{\\rtf").then_some("it is rich text (RTF); save it as plain text")
}

/// Whether two names differ only in how Unicode composes their accents, if at all.
pub fn is_same_name(one: &str, other: &str) -> bool {
    one.nfc().eq(other.nfc())
}

/// The same for names that differ only in letter case, or in how Unicode composes them.
pub fn folded(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_uppercase();
    }
    name.nfkd().flat_map(char::to_lowercase).flat_map(char::to_uppercase).nfc().collect()
}

/// Whether `c` would steer a terminal, reorder the text around it, or break an XML file.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
            | '\u{fffe}' | '\u{ffff}')
}

/// `text` with the characters that are not safe to show written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    Cow::Owned(shown)
}

/// `text` made printable, and cut down to `characters` with an ellipsis.
pub fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", printable(&text[..end])),
        None => printable(text).into_owned(),
    }
}

/// A user's text as a message quotes it.
pub fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, limits::QUOTED_CHARACTERS))
}

/// "1 word", "2 words".
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == N::from(1) { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = ".input größe ; 大きさ 🙂\r\nLOAD größe\r\n";

    #[test]
    fn every_unicode_encoding_is_read_with_and_without_its_mark() {
        for text in [SOURCE.to_owned(), format!("\u{feff}{SOURCE}")] {
            let scalars = || text.chars().map(u32::from);
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                scalars().flat_map(u32::to_le_bytes).collect(),
                scalars().flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode(&bytes), SOURCE);
            }
        }
        assert_eq!(decode(b"7\0"), "7");
        assert_eq!(decode(b""), "");
    }

    #[test]
    fn stray_bytes_leave_valid_names_alone() {
        let bytes = ["LOAD größe ; ".as_bytes(), b"caf\xe9\n", b"; \xe0 \xe9 \xe8"].concat();
        assert_eq!(decode(&bytes), "LOAD größe ; café\n; à é è");
    }

    #[test]
    fn a_legacy_code_page_is_read() {
        assert_eq!(decode(b"LOAD\xa0gr\xf6\xdfe\x1a"), "LOAD\u{a0}größe");
        for (encoding, text) in [
            (WINDOWS_1252, "LOAD\u{a0}\u{a0}a\nSTORE\u{a0}b ; \u{2019}"),
            (WINDOWS_1252, ".output résultat\nSTORE résultat"),
            (encoding_rs::WINDOWS_1251, ".input число ; первое значение\nLOAD число"),
            (encoding_rs::WINDOWS_1250, ".input długość ; największy wspólny dzielnik"),
            (SHIFT_JIS, ".input 入力 ; 最大公約数を求める\nLOAD 入力"),
        ] {
            assert_eq!(decode(&encoding.encode(text).0), text);
        }
    }

    #[test]
    fn controls_are_shown_as_escapes() {
        assert_eq!(printable("a\u{1b}[2J\u{202e}é\n"), "a\\u{1b}[2J\\u{202e}é\\n");
        assert_eq!(shortened("äöü", 2), "äö…");
    }
}
