//! Sources as editors save them.

use super::{assert_refused, loaded, result};
use crate::program::{Interpreter, Program};
use crate::syntax::Code;

const SOURCE: &str = ".data größe[2] = {\n 3, ; é\n 4 }\n\n LOAD größe[1] // ü\n HALT\n";

#[test]
fn line_ends_and_blanks_make_no_difference() {
    let line_ends = ["\r\n", "\r", "\r\r\n", " \n\x0C\n"].map(|end| SOURCE.replace('\n', end));
    let blanks = ["\t", "\u{a0}", "\u{3000}", "\u{200b} "].map(|blank| SOURCE.replace(' ', blank));
    let ends = [SOURCE.trim_end().to_owned(), format!("\u{feff}{SOURCE}\x1A\r\n")];
    for text in line_ends.iter().chain(&blanks).chain(&ends) {
        assert_eq!(result(text), 4, "{text:?}");
    }
}

#[test]
fn a_file_may_be_in_utf16_or_a_code_page() {
    let utf16 = "\u{feff}".encode_utf16().chain(SOURCE.encode_utf16()).flat_map(u16::to_le_bytes);
    let latin1 = SOURCE.chars().map(|character| character as u8);
    for bytes in [utf16.collect::<Vec<_>>(), latin1.collect()] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        let program = Program::from_file(&file).unwrap();
        assert_eq!(Interpreter::new(&program, &[]).run(None).outputs, [4]);
    }
}

#[test]
fn places_count_every_kind_of_line_end_once_and_columns_in_characters() {
    let loaded = loaded(&format!("\r\n\r\n\r\nLOAD #1\r{}ü: ADD 5\nHALT", "\u{a0}".repeat(3000)));
    let start = loaded.diagnostics[0].span.unwrap().start;
    let position = loaded.sources[0].position(start);
    assert_eq!((position.line, position.column), (5, 3008));
}

#[test]
fn an_unclosed_quote_ends_with_its_line() {
    assert_refused(&loaded(".include \"lib.s\nHALT ; \""), Code::Syntax, "never closed");
}

#[test]
fn a_binary_file_is_one_error_and_a_stray_control_in_a_comment_is_none() {
    let mut random = fastrand::Rng::with_seed(7);
    let noise: Vec<_> = (0..100_000).map(|_| random.u8(..)).collect();
    assert_refused(&loaded(&crate::text::decode(&noise)), Code::UnreadableFile, "not a text file");
    assert_eq!(result(&format!("; \u{1b}[1mbold\u{1b}[0m\0\n{SOURCE}")), 4);
}
