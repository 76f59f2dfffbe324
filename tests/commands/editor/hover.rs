//! Meanings and costs.

use serde_json::{Value, json};

use super::client::Editor;

#[test]
fn an_instruction_shows_its_meaning_and_its_rows() {
    let mut editor = Editor::with(
        ".input a, v[10]\n.data w[4]\nLOAD v[a]\nadd a\nMIN a\nMUL #4\nXOR a\nSTORE w[a]\n\
         JMPZ end\nJLT a, end\nDIV #0\nend: HALT",
    );
    for (needle, expected) in [
        ("add", "ADD x  ; r = r + x"),
        ("add", "up to 31 rows at width 32"),
        ("MIN a", "up to 64 rows"),
        ("JLT", "up to 32 rows"),
        ("JLT", "both ways"),
        ("MUL #4", "no rows"),
        ("XOR", "no rows"),
        ("JMPZ", "up to 31 rows"),
        ("DIV", "toward zero"),
        ("LOAD", "up to 10 elements"),
        ("STORE", "up to 4 elements"),
    ] {
        let text = editor.hover("a.s", needle);
        assert!(text.contains(expected), "{text}");
    }
    editor.edit("a.s", "XOR a", ".width 8\nXOR undeclared");
    assert!(editor.hover("a.s", "add").contains("up to 7 rows at width 8"));
}

#[test]
fn a_name_shows_its_declaration_and_its_comments() {
    let mut editor = Editor::with(
        "; Not this.\n\n; The *size*,\n.const N = 4 * 4 ; in\twords\u{1b}\n.data v[N]\n\
         .macro put to, at\nSTORE to[at]\n.endm\nLOAD #0x10\nput v, 1\nHALT",
    );
    let expected =
        "```vram\n; The *size*,\n; in words\\u{1b}\n.const N = 16\n```\n\nThe constant 0x10.";
    assert_eq!(editor.hover("a.s", "N]"), expected);
    assert!(editor.hover("a.s", "v, 1").contains(".data v[16]"));
    assert!(editor.hover("a.s", "put v").contains(".macro put to, at"));
    assert!(editor.hover("a.s", "at]").contains("A parameter of the macro `put`."));
    assert!(editor.hover("a.s", "0x10").contains("16 = 0x10 = 0b10000"));
    assert!(editor.hover("a.s", ".data").contains("scratch memory"));
    assert_eq!(editor.ask("hover", "a.s", "size"), Value::Null);
}

#[test]
fn an_editor_without_markdown_gets_plain_text() {
    let mut editor = Editor::start();
    editor.initialize(json!({}));
    editor.open("a.s", "end: HALT");
    let expected = json!({"kind": "plaintext", "value": "end:\n\nA label."});
    assert_eq!(editor.ask("hover", "a.s", "end")["contents"], expected);
}

#[test]
fn types_counters_and_functions_are_explained() {
    let mut editor = Editor::with(
        ".input m[2][3]: i4\n.data t[2] = fill(7), add: u8\n.for i, 0, len(m) ; rows\n\
         LOAD m[i][0]\nSTORE add\n.endfor\nHALT",
    );
    for (needle, expected) in [
        ("m[i]", ".input m[2][3]: i4\n"),
        ("i4", "Holds -8 to 7."),
        ("u8", "Holds 0 to 255."),
        ("i][0]", "; rows\n.for i, 0, len(m)\n```\n\nA counter."),
        ("fill", "every element"),
        ("len", "The length of an array"),
    ] {
        let text = editor.hover("a.s", needle);
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn a_line_shows_its_methods_and_a_loop_its_whole_body() {
    let mut editor = Editor::with(
        ".input v[4]\n.data n\n.for i, 0, 3\nLOAD v[i]\nJMPN skip\nLOAD n\nADD #1\nSTORE n\n\
         skip:\n.endfor\nXOR v[n]\nHALT",
    );
    assert!(editor.planned_cost("a.s", ".for").contains("unrolls to 15 instructions"));
    assert!(editor.hover("a.s", "JMPN").contains("- `branch`: Opens one of two ways."));
    let lost = "stopped being known at `a.s:10`";
    assert!(
        editor.hover("a.s", "XOR").contains(lost) && !editor.hover("a.s", "LOAD").contains(lost)
    );
}
