//! Paths as editors spell them.

use std::fs;

use super::client::Editor;

const MAIN: &str = ".include \"lib/n.s\"\nLOAD #N\nADD 1\nHALT";

fn project(editor: &Editor, folder: &str) {
    fs::create_dir_all(editor.folder.path(&format!("{folder}/lib"))).unwrap();
    editor.folder.write(&format!("{folder}/lib/n.s"), ".const N = 1");
}

#[test]
fn any_spelling_is_read_and_answered_in_kind() {
    let mut editor = Editor::new();
    let root = editor.uri("").replace("file://", "");
    for (scheme, folder, spelling) in [
        ("file://", "lab[1]", "lab[1]"),
        ("file://", "lab[1]", "lab%5b1%5D"),
        ("file://", "my work é{^|}", "my work é{^|}"),
        ("file://", "c# 100%?", "c# 100%?"),
        ("file://", "a\\b", "a\\b"),
        ("file://", "a+b:c", "a%2Bb%3Ac"),
        ("file:", "short", "short"),
        ("FILE://localhost", "host", "host"),
    ] {
        project(&editor, folder);
        let start = format!("{scheme}{root}{spelling}");
        let main = format!("{start}/a.s");
        editor.open(&main, MAIN);
        assert_eq!(editor.faults(&main), ["E012 1"], "{main}");
        assert_eq!(editor.ask("definition", &main, "N")["uri"], format!("{start}/lib/n.s"));
        editor.close(&main);
    }
}

#[test]
fn a_folder_that_the_editor_reached_by_a_link_keeps_that_name() {
    let mut editor = Editor::new();
    project(&editor, "real");
    std::os::unix::fs::symlink("real", editor.folder.path("link")).unwrap();
    editor.open("link/a.s", MAIN);
    assert_eq!(editor.ask("definition", "link/a.s", "N")["uri"], editor.uri("link/lib/n.s"));
}

#[test]
fn what_the_editor_never_spelt_is_escaped_and_an_open_file_keeps_its_own() {
    let mut editor = Editor::new();
    fs::create_dir(editor.folder.path("é #1")).unwrap();
    editor.folder.write("é #1/é[100%].s", ".const N = 1");
    let main = "%c3%a9%20%231/a.s";
    editor.open(main, ".include \"é[100%].s\"\nLOAD #N\nHALT");
    let escaped = editor.uri("%c3%a9%20%231/%C3%A9%5B100%25%5D.s");
    assert_eq!(editor.ask("definition", main, "N")["uri"], escaped);
    let library = "%c3%a9%20%231/é[100%25]%2Es";
    editor.open(library, "\n.const N = 2");
    let definition = editor.ask("definition", main, "N");
    assert_eq!(editor.describe(&definition), format!("{library}:2 N"));
}

#[test]
fn a_document_may_be_closed_under_another_spelling() {
    let mut editor = Editor::new();
    editor.open("a[1].s", "LOAD 1\nHALT");
    assert_eq!(editor.faults("a[1].s"), ["E012 1"]);
    editor.close("a%5B1%5D.s");
    assert_eq!(editor.faults("a[1].s"), [""; 0]);
}
