//! The lines of a circuit's file, and the words of a line. A file may have hundreds of megabytes, so
//! nothing is copied.

use crate::import::{Blame, ImportError};
use crate::text::quoted;

/// A line that has a word, from its first word that is not taken yet.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: u32,
    rest: &'a [u8],
}

/// Lines end in LF or CRLF. A `#` starts a comment.
pub fn lines(bytes: &[u8]) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let mut next_number = 1;
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            let end = rest.iter().position(|byte| matches!(byte, b'\n' | b'#'));
            let (text, mut after) = rest.split_at(end.unwrap_or(rest.len()));
            if after.starts_with(b"#") {
                let end = after.iter().position(|&byte| byte == b'\n');
                after = &after[end.unwrap_or(after.len())..];
            }
            rest = after.get(1..).unwrap_or_default();
            let line = Line { number: next_number, rest: text.trim_ascii() };
            next_number += 1;
            if !line.rest.is_empty() {
                return Some(line);
            }
        }
        None
    })
}

impl<'a> Line<'a> {
    pub fn error(&self, message: impl Into<String>) -> ImportError {
        ImportError::new(Blame::Line(self.number), message)
    }

    pub fn has_only_numbers(&self) -> bool {
        self.rest.iter().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    }

    pub fn take_last_word(&mut self) -> &'a [u8] {
        let start = self.rest.iter().rposition(u8::is_ascii_whitespace).map_or(0, |at| at + 1);
        let (before, word) = self.rest.split_at(start);
        self.rest = before.trim_ascii_end();
        word
    }

    /// Puts all its words into `numbers`, in the place of what that held.
    #[inline]
    pub fn read_numbers(&self, numbers: &mut Vec<u64>) -> Result<(), ImportError> {
        numbers.clear();
        for word in self.rest.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
            let number = word.iter().try_fold(0_u64, |number, byte| {
                let digit = byte.is_ascii_digit().then(|| byte - b'0')?;
                number.checked_mul(10)?.checked_add(digit.into())
            });
            numbers.push(number.ok_or_else(|| self.not_a_number(word))?);
        }
        Ok(())
    }

    #[cold]
    fn not_a_number(&self, word: &[u8]) -> ImportError {
        self.error(format!("expected a count or a wire's number, found {}", shown(word)))
            .help("those are decimal numbers below 2^64, with spaces between them")
    }
}

pub fn shown(word: &[u8]) -> String {
    quoted(&String::from_utf8_lossy(word))
}
