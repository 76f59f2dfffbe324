//! What is offered where.

use std::fs;

use super::client::{Editor, each, list};

const DECLARATIONS: &str =
    ".const N = 2\n.input a\n.data v[N]\ntop:\n.macro twice p\nown: ADD p\n.endm\n";

/// The labels that are offered at the end of `typed`, and the text that the first would replace.
fn offers(editor: &mut Editor, typed: &str) -> (String, String) {
    editor.open("a.s", &format!("{DECLARATIONS}{typed}\nHALT\n"));
    let items = list(editor.ask("completion", "a.s", "\nHALT"));
    let replaced = items.first().map(|it| editor.marked("a.s", &it["textEdit"]["range"]));
    (each(&items, "label").join(" "), replaced.unwrap_or_default())
}

#[test]
fn an_operand_is_offered_the_names_that_can_stand_there() {
    let mut editor = Editor::new();
    for (typed, labels, replaced) in [
        ("LOAD ", "a v", ""),
        ("x: add 𝑥", "a v", "𝑥"),
        ("STORE ", "v", ""),
        ("JMPZ t", "top", "t"),
        ("ADD #1 + ", "N len", ""),
        ("LOAD v[", "N a v", ""),
        ("twice ", "N a v top", ""),
        (".maxcost ", "N len", ""),
        (".data k[", "N len", ""),
        (".data k[2] = {1, ; one\n", "N len", ""),
        (".data k[2][2] = {{1, 2},\n", "N len", ""),
        (".data k[2]: ", "u8 i8 u16 i16 u32 i32 u1 f32", ""),
        (".width 8\n.input b, c: u", "u8 i8 u1", "u"),
        (".data k[2]: u8 = f", "N len fill file", "f"),
        (".data k: u8, ", "", ""),
        (".data k[] = \"te", "", ""),
        ("LOAD #len(", "v", ""),
        (".if ", "N len", ""),
        (".for ", "", ""),
        (".for i, 0, ", "N len", ""),
        (".for i, 0, N\n.for j, i, ", "N i len", ""),
        (".for i, 0, N\n.endfor\n.for j, 0, N\nADD v[", "N a v j", ""),
        ("JLT ", "a v", ""),
        ("SEL a, ", "a v", ""),
        ("RANK ", "v", ""),
        ("STORE16 ", "v", ""),
        (".init ", "v", ""),
        (".init v[0] = {", "N len", ""),
        (".import f, \"f.wasm\"\nCALL ", "top f", ""),
        (".import f, \"f.wasm\"\nCALL f, ", "a v", ""),
        ("JLT v[a], ", "top", ""),
        (".macro NEG p\n.endm\nNEG ", "N a v top", ""),
        (".macro m q, a\nin: JMP ", "q a in top", ""),
        (".data k, ", "", ""),
        (".macro ", "", ""),
        ("HALT ", "", ""),
        ("LOAD a ", "", ""),
        ("LOAD a ; the ", "", ""),
    ] {
        let typed = format!(" {typed}");
        assert_eq!(offers(&mut editor, &typed), (labels.into(), replaced.into()), "{typed}");
    }
}

#[test]
fn a_statement_starts_with_an_instruction_a_macro_or_a_directive() {
    let mut editor = Editor::new();
    let (labels, _) = offers(&mut editor, "next: ");
    assert!(labels.starts_with("LOAD STORE ") && labels.contains(" twice .input "), "{labels}");
    assert!(offers(&mut editor, "st").0.starts_with("load store "));
    for typed in [".", ".inp", ".data"] {
        let (labels, replaced) = offers(&mut editor, typed);
        assert_eq!((&labels[..14], &*replaced), (".input .output", typed));
    }
}

#[test]
fn a_path_is_offered_the_files_that_suit_it() {
    let mut editor = Editor::new();
    fs::create_dir(editor.folder.path("lib")).unwrap();
    editor.folder.write("lib/math.inc", "");
    editor.folder.write("lib/notes.txt", "");
    assert!(offers(&mut editor, ".include \"").0.contains("lib/"));
    assert_eq!(offers(&mut editor, ".include \"lib/ma"), ("math.inc".into(), "ma".into()));
    assert_eq!(offers(&mut editor, ".data t[] = file(\"lib\\n"), ("notes.txt".into(), "n".into()));
}
