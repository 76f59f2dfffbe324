//! Sources as editors save them.

use super::{assert_refused, loaded, result};
use crate::host::disk::Disk;
use crate::program::load::load_text_with;
use crate::program::{Interpreter, Program, load_text};
use crate::syntax::Code;
use std::fs;
use std::path::Path;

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

#[test]
fn rich_text_is_named() {
    assert_refused(&loaded("{\\rtf1\\ansi\n\\f0 HALT\\\n}"), Code::UnreadableFile, "rich text");
}

#[test]
fn an_accent_may_be_apart_from_its_letter() {
    assert_eq!(result(".data \u{e9} = 'e\u{301}'\nLOAD e\u{301}\nHALT"), 0xE9);
    assert_eq!(result(".data \u{e9} = 1, e\u{301} = 2\nLOAD e\u{301}\nSUB \u{e9}\nHALT"), 1);
    assert_refused(&loaded(".data \u{e9}\nLOAD e\u{301}\nADD 1\nHALT"), Code::BareNumber, "`1`");
    for (declared, defined) in
        [("\u{e9}", "e\u{301}"), ("e\u{301}", "\u{e9}"), ("e\u{301}", "e\u{301}")]
    {
        let source = format!(".const {declared} = 1\nLOAD #{declared}\nHALT");
        let definitions = [format!("{defined}=7").parse().unwrap()];
        let program = load_text_with(Path::new("a.s"), source, &Disk, &definitions).program;
        assert_eq!(Interpreter::new(&program.unwrap(), &[]).run(None).outputs, [7]);
    }
    let text = loaded(".data s[] = \"e\u{301}\"\nLOAD #len(s)\nHALT");
    assert_eq!(text.diagnostics[0].code, Code::LooseAccents);
    assert_eq!(text.diagnostics[0].suggestions[0].replacement, "\"\u{e9}\"");
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_may_be_spelt_as_windows_and_macos_allow() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("donn\u{e9}es")).unwrap();
    for (name, text) in [
        ("donn\u{e9}es/t.csv", "5"),
        ("donn\u{e9}es/lib.s", ".data t = file(\"T.CSV\")"),
        ("one.s", ".data t = 1"),
        ("One.s", ".data t = 2"),
        ("back\\slash.s", ".data t = 3"),
        ("noted.s.txt", ""),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let including = |paths: &[&str]| {
        let lines = String::from_iter(paths.iter().map(|it| format!(".include \"{it}\"\n")));
        load_text(&folder.path().join("main.s"), lines + "LOAD t\nHALT", &Disk)
    };
    let all = ["donn\u{e9}es\\lib.s", ".\\DONN\u{c9}ES\\\\Lib.s", "donne\u{301}es/lib.s"];
    for (paths, value) in [(&all[..], 5), (&["one.s"], 1), (&["One.s"], 2), (&["back\\slash.s"], 3)]
    {
        let program = including(paths).program.unwrap();
        assert_eq!(Interpreter::new(&program, &[]).run(None).outputs, [value], "{paths:?}");
    }
    for (path, cause) in [
        ("ONE.s", "may mean `One.s` or `one.s`"),
        ("noted.s", "there is only `noted.s.txt`"),
        ("C:\\lib\\one.s", "a Windows machine"),
        ("absent\\one.s", "No such file"),
    ] {
        assert_refused(&including(&[path]), Code::UnreadableFile, cause);
    }
}
