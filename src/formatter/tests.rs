use std::fs;
use std::path::{Path, PathBuf};

use super::*;
use crate::host::disk::Disk;
use crate::program::load_text;
use crate::syntax::{Token, tokens};

#[track_caller]
fn assert_formats(text: &str, expected: &str) {
    assert_eq!(format(text).as_deref(), Ok(expected));
    assert_eq!(format(expected).as_deref(), Ok(expected));
}

#[test]
fn labels_mnemonics_and_comments_get_their_columns() {
    assert_formats(
        "; Title  \n  .input a,b\n.DATA\tt ;scratch\n \n   ; alone\nLOAD   a // one\n   \
         loop :JMPZ\u{a0}done\ncopy a ,#1 +  2 ; two\n                ; goes on\n done:\nHALT",
        "\
; Title
.input  a, b
.DATA   t               ;scratch

        ; alone
        LOAD a              // one
loop:   JMPZ done
        copy a, #1 +  2     ; two
                            ; goes on
done:
        HALT
",
    );
}

#[test]
fn a_long_label_moves_all_mnemonics_and_a_very_long_one_only_its_own() {
    assert_formats("next_lap: ADD a\nHALT\n", "next_lap:   ADD a\n            HALT\n");
    let long = "a_label_that_goes_on_and_on";
    assert_formats(&format!("{long}:ADD a\nHALT\n"), &format!("{long}: ADD a\n        HALT\n"));
}

#[test]
fn a_list_keeps_its_own_alignment() {
    assert_formats(
        ".data t[4] =\n  {\n   1,   2,\n\n 100,200,\n    }\nHALT\n",
        ".data   t[4] =\n{\n          1,   2,\n\n        100, 200,\n}\n        HALT\n",
    );
}

#[test]
fn blocks_are_indented_and_types_texts_and_rows_are_kept() {
    assert_formats(
        ".input m[2][2]: u8,x:i4\n.data s[] = \"a ,;b\",k[2][2] = {\n{1,2},\n{';',4}\n}\n\
         .for i,0,2\n.if N>1\nJLT m[i][x],out\n.else\nout:\n.endif\n.endfor\n",
        "\
.input  m[2][2]: u8, x:i4
.data   s[] = \"a ,;b\", k[2][2] = {
        {1, 2},
        {';', 4}
}
.for i, 0, 2
  .if N>1
        JLT m[i][x], out
  .else
out:
  .endif
.endfor
",
    );
}

#[test]
fn line_ends_stay_as_they_are() {
    assert_formats("HALT\r\nHALT\rHALT", "        HALT\r\n        HALT\r        HALT\r\n");
    assert_formats(";\r  \n;\n", ";\r \n;\n");
    assert_formats("", "");
}

#[test]
fn text_that_does_not_parse_is_left_alone() {
    assert_eq!(format("HALT\n# A heading\n"), Err(Unparsed { line: 2 }));
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_source = |path: &PathBuf| path.extension().is_some_and(|it| it == "s" || it == "inc");
    let inside = |path: PathBuf| if path.is_dir() { sources(&path) } else { vec![path] };
    paths.flat_map(inside).filter(is_source).collect()
}

/// Every token, comments and line ends too.
fn spellings(text: &str) -> Vec<&str> {
    let mut all: Vec<_> = tokens(text, 0, 0).collect();
    all.pop_if(|(token, _)| *token == Token::EndOfLine);
    all.iter().map(|(_, span)| text[span.range()].trim_end_matches([' ', '\t'])).collect()
}

/// The program and its warnings. Which error a source gets may depend on its indentation.
fn meaning(path: &Path, text: &str) -> String {
    let loaded = load_text(path, text.to_owned(), &Disk);
    let codes: Vec<_> = loaded.diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
    format!(
        "{:?}",
        loaded.program.map(|it| (codes, it.width, it.instructions, it.lines, it.variables))
    )
}

/// With random blanks before each token.
fn scrambled(text: &str, random: &mut fastrand::Rng) -> String {
    let blanks = [" ", "\t", "     ", "\u{a0}", " \t "];
    let mut scrambled = String::new();
    let mut previous = Token::EndOfLine;
    for (token, span) in tokens(text, 0, 0) {
        if previous != Token::Comment && (previous != Token::EndOfLine || random.bool()) {
            scrambled += random.choice(blanks).unwrap();
        }
        scrambled += &text[span.range()];
        previous = token;
    }
    scrambled
}

#[test]
fn no_source_of_the_project_changes_its_meaning_or_loses_a_comment() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut random = fastrand::Rng::with_seed(3);
    let (mut changed, mut refused) = (0, 0);
    for path in ["asm-tests", "examples"].iter().flat_map(|folder| sources(&root.join(folder))) {
        let text = crate::text::decode(&fs::read(&path).unwrap());
        if format(&text).is_err() {
            assert!(load_text(&path, text, &Disk).program.is_none(), "{}", path.display());
            refused += 1;
            continue;
        }
        let expected = meaning(&path, &text);
        for messy in [text.clone(), scrambled(&text, &mut random)] {
            let formatted = format(&messy).unwrap();
            assert_eq!(spellings(&formatted), spellings(&text), "{}", path.display());
            assert!(meaning(&path, &formatted) == expected, "{}", path.display());
            assert_eq!(format(&formatted).as_ref(), Ok(&formatted), "{}", path.display());
            changed += usize::from(formatted != messy);
        }
    }
    assert!(changed > 100 && refused > 10, "{changed} changed, {refused} refused");
}
