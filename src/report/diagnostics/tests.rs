use super::{Form, plan_error, render};
use crate::analysis::PlanError;
use crate::host::disk::Disk;
use crate::isa::InstructionIndex;
use crate::limits;
use crate::program::{Program, load_text};
use serde_json::{Value, json};
use std::path::Path;

fn shown(name: &str, text: &str, form: Form, colour: bool) -> String {
    let loaded = load_text(Path::new(name), text.to_owned(), &Disk);
    render(&loaded.diagnostics, &loaded.sources, form, colour)
}

#[test]
fn the_human_form_numbers_lines_as_the_file_does() {
    let text = format!(".input x\n{}.data x\nHALT", "\n".repeat(99));
    let expected = "\
error[E011]: `x` is declared twice
     ╭─[ a.s:101:7 ]
     │
 101 │ .data x
     │       ┬
     │       ╰── declared again here
     │
     ├─[ a.s:1:8 ]
     │
   1 │ .input x
     │        ┬
     │        ╰── the input is first declared here
     │
     │ Help: rename one of them, or remove one
─────╯
";
    assert_eq!(shown("a.s", &text, Form::Human, false), expected);

    let coloured = shown("a.s", &text, Form::Human, true);
    let mut pieces = coloured.split('\x1b');
    let first = pieces.next().unwrap().to_owned();
    assert_ne!(first, coloured);
    assert_eq!(pieces.fold(first, |all, piece| all + piece.split_once('m').unwrap().1), expected);
}

#[test]
fn the_short_and_json_forms_are_one_line_each() {
    let text = "é: LOAD 5\nJMP é";
    let short =
        "a.s:1:9: error[E012]: `5` is a number, not a cell; for the number itself, write `#5`\n";
    assert_eq!(shown("a.s", text, Form::Short, true), short);
    let record: Value = serde_json::from_str(&shown("a.s", text, Form::Json, true)).unwrap();
    let suggestion = json!({
        "message": "for the number itself, write `#5`",
        "file": "a.s", "line": 1, "column": 9, "end_line": 1, "end_column": 9,
        "replacement": "#", "machine_applicable": true,
    });
    assert_eq!(record["suggestions"], json!([suggestion]));
    assert_eq!((&record["column"], &record["end_column"]), (&json!(9), &json!(10)));
}

#[test]
fn nothing_in_a_source_or_its_name_steers_the_terminal() {
    let hostile = "\x1b[2J\x07\0\u{9b}\u{85}\u{202e}\u{2028}\x0b\x7f";
    let text = format!("LOAD 5 ; {hostile}\n\x1b\n.include \"b{hostile}\"\nx DAT \"{hostile}\"");
    for form in [Form::Human, Form::Short, Form::Json] {
        let shown = shown(hostile, &text, form, false);
        assert_eq!(shown.matches("E0").count(), 4, "{shown}");
        assert!(!shown.contains(|c: char| hostile.contains(c) && !c.is_ascii_graphic()), "{shown}");
    }
}

#[test]
fn a_long_line_is_cut_around_the_place() {
    let values = "1, ".repeat(50_000);
    let text = format!(".data v[200000] = {{{values}oops, {values}}}\nHALT");
    let shown = shown("a.s", &text, Form::Human, false);
    assert!(shown.contains("[ a.s:1:150020 ]") && shown.len() < 1000, "{shown}");
    let column = |of: &str| {
        shown.lines().skip(1).find_map(|line| Some(line.split_once(of)?.0.chars().count()))
    };
    assert_eq!(column("oops"), column("──┬─"), "{shown}");
}

#[test]
fn only_so_many_are_drawn() {
    let text = "LOAD 5\n".repeat(limits::DIAGNOSTICS_DRAWN + 7) + "HALT";
    let drawn = shown("a.s", &text, Form::Human, false);
    assert_eq!(drawn.matches("error[E012]").count(), limits::DIAGNOSTICS_DRAWN);
    assert!(drawn.lines().last().unwrap().contains("7 more diagnostics not shown"));
    assert_eq!(
        shown("a.s", &text, Form::Short, false).lines().count(),
        limits::DIAGNOSTICS_DRAWN + 7
    );
}

#[test]
fn a_refused_plan_says_what_to_change() {
    let program = Program::from_source("LOAD #1\nspin: JMP spin").unwrap();
    let (at, budget) = (InstructionIndex(1), Some(500));
    let work = crate::analysis::WorkDone { has_branched: true, ..Default::default() };
    let cases = [
        (
            PlanError::TooLarge { limit: 1 << 20, bytes: Some(3 << 20), budget, at },
            "E026",
            "--max-size",
        ),
        (PlanError::TooMuchWork { budget, at, work }, "E027", "lower the budget of 500"),
        (PlanError::TooMuchWork { budget: None, at, work }, "E027", "fewer laps"),
        (PlanError::OpenLoopInChain { at }, "E028", ".maxcost"),
    ];
    for (error, code, remedy) in cases {
        let line = render(&[plan_error(&program, error)], &program.sources, Form::Short, false);
        assert!(
            line.starts_with(&format!("<source>:2:7: error[{code}]")) && line.contains(remedy),
            "{line}"
        );
    }
}

#[test]
fn each_example_in_the_manual_draws_its_code() {
    let rows = include_str!("../../../docs/diagnostics.md").lines();
    let cells =
        rows.filter(|row| row.starts_with("| E0")).map(|row| row.split('|').collect::<Vec<_>>());
    let examples: Vec<_> = cells.filter(|cells| cells[3].contains('`')).collect();
    assert!(!examples.is_empty());
    for cells in examples {
        let text = format!("{}\nHALT", cells[3].trim().trim_matches('`'));
        let shown = shown("a.s", &text, Form::Short, false);
        assert!(shown.lines().count() == 1 && shown.contains(cells[1].trim()), "{text}: {shown}");
    }
}
