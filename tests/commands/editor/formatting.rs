//! The formatter, in the editor and as `vramasm --fmt`.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use serde_json::json;

use super::client::{Editor, list};
use crate::support::Folder;

const MESSY: &str = ".input größe ;🙂\r\n\r\nl:LOAD  größe\r\n        ADD #1\r\nHALT";
const TIDY: &str =
    ".input  größe           ;🙂\r\n\r\nl:      LOAD größe\r\n        ADD #1\r\n        HALT\r\n";

fn format(editor: &mut Editor) -> usize {
    let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
    let edits = editor.ask_about("formatting", "a.s", options).unwrap();
    editor.apply(&json!({"changes": {editor.uri("a.s"): edits}}));
    list(edits).len()
}

#[test]
fn the_editor_gets_an_edit_for_each_line_that_changes() {
    let mut editor = Editor::with(MESSY);
    assert_eq!(format(&mut editor), 3);
    assert_eq!(editor.text("a.s"), TIDY);
    assert_eq!(format(&mut editor), 0);
    editor.edit("a.s", "ADD #1", "  ADD (");
    assert_eq!(format(&mut editor), 0);
}

#[test]
fn the_command_rewrites_a_file_and_keeps_its_link_mark_and_mode() {
    let folder = Folder::new();
    folder.write("real.s", format!("\u{feff}{MESSY}"));
    fs::set_permissions(folder.path("real.s"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.s", folder.path("a.s")).unwrap();
    folder.run("vramasm --fmt --check a.s").exits(1).says("a.s: it is not formatted");
    folder.run("vramasm --fmt a.s").exits(0).prints("");
    folder.run("vramasm --fmt --check a.s").exits(0);
    assert_eq!(fs::read_to_string(folder.path("real.s")).unwrap(), format!("\u{feff}{TIDY}"));
    assert_eq!(fs::metadata(folder.path("real.s")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_command_is_a_filter_too() {
    let folder = Folder::new();
    folder.write("a.s", MESSY);
    for script in ["- < a.s", "a.s -o -", "a.s -o b.s && cat b.s"] {
        folder.run(&format!("vramasm --fmt {script}")).exits(0).prints(TIDY);
    }
    assert_eq!(fs::read_to_string(folder.path("a.s")).unwrap(), MESSY);
}

#[test]
fn the_command_leaves_alone_what_it_could_damage() {
    let folder = Folder::new();
    for (bytes, mode, cause) in [
        (&b"HALT ; caf\xe9"[..], 0o644, "it is not UTF-8 text"),
        (b"HALT\n * a list", 0o644, "line 2 does not parse"),
        (b"HALT", 0o444, "it is read-only"),
    ] {
        folder.write("a.s", bytes);
        fs::set_permissions(folder.path("a.s"), Permissions::from_mode(mode)).unwrap();
        folder.run("vramasm --fmt a.s").exits(1).says(cause);
        assert_eq!(fs::read(folder.path("a.s")).unwrap(), bytes);
    }
}

#[test]
fn many_changed_lines_take_one_edit() {
    let mut editor = Editor::with(&"NOT\n".repeat(10_001));
    let options = serde_json::json!({"options": {"tabSize": 8, "insertSpaces": true}});
    let edits = editor.ask_about("formatting", "a.s", options).unwrap();
    assert_eq!(edits.as_array().unwrap().len(), 1);
    assert_eq!(edits[0]["newText"], "        NOT\n".repeat(10_001));
    assert_eq!(edits[0]["range"]["end"]["line"], 10_001);
}
