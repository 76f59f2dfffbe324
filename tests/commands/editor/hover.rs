//! Meanings and costs.

use serde_json::{Value, json};

use super::client::Editor;

#[test]
fn an_instruction_shows_its_meaning_and_its_rows() {
    let mut editor = Editor::with(
        ".input a, v[10]\n.data w[4]\nLOAD v[a]\nadd a\nMUL a\nMUL #4\nXOR a\nSTORE w[a]\n\
         JMPZ end\nDIV #0\nend: HALT",
    );
    for (needle, expected) in [
        ("add", "ADD x  ; r = r + x"),
        ("add", "up to 31 rows at width 32"),
        ("MUL a", "up to 993 rows"),
        ("MUL #4", "no rows"),
        ("XOR", "no rows"),
        ("JMPZ", "up to 31 rows"),
        ("DIV", "toward zero"),
        ("LOAD", "a table of 320 rows"),
        ("STORE", "about 132 rows"),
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
