//! Past a limit a source is refused; below it, it works. Tests run on small stacks, so recursion
//! that followed the input would show here.

use super::{assert_refused, loaded, result};
use crate::host::disk::Disk;
use crate::limits;
use crate::program::{Program, load};
use crate::syntax::Code;
use std::fs::{self, File};

const MANY: usize = 200_000;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

#[test]
fn nesting_is_limited() {
    for (open, close) in [("(", ")"), ("-", ""), ("~", ""), ("+", ""), ("1*(", ")")] {
        let nested = |depth| format!("LOAD #{}5{}\nHALT", open.repeat(depth), close.repeat(depth));
        assert_eq!(result(&nested(limits::EXPRESSION_NESTING)), 5);
        assert_refused(&loaded(&nested(limits::EXPRESSION_NESTING + 1)), Code::Limit, "nested");
        assert_refused(&loaded(&nested(MANY)), Code::Limit, "nested");
    }
}

#[test]
fn a_long_sum_is_no_nesting() {
    assert_eq!(result(&format!("LOAD #0{}\nHALT", " - -(1)".repeat(MANY))), MANY as u64);
}

#[test]
fn a_chain_of_constants_may_be_long() {
    let chain = lines(MANY, |n| format!(".const C{n} = C{} + 1", n + 1)) + "LOAD #C0\nHALT\n";
    assert_eq!(result(&format!("{chain}.const C{MANY} = 0")), MANY as u64);
    assert_refused(&loaded(&format!("{chain}.const C{MANY} = C0")), Code::CyclicConstant, "`C0`");
}

#[test]
fn a_macro_that_doubles_sixty_times_is_refused() {
    let doubling = lines(60, |n| format!(".macro m{}\nm{n}\nm{n}\n.endm", n + 1));
    let source = format!(".macro m0\n.endm\n{doubling}m60\nHALT");
    assert_refused(&loaded(&source), Code::Limit, "macros expand to more than");
}

#[test]
fn an_argument_that_doubles_sixty_times_is_evaluated_once_each_time() {
    let doubling = lines(60, |n| format!(".macro m{} x\nm{n} x + x\n.endm", n + 1));
    let source = format!(".width 64\n.macro m0 x\nLOAD #x\n.endm\n{doubling}m60 1\nHALT");
    assert_eq!(result(&source), 1 << 60);
}

#[test]
fn the_depth_of_macros_is_limited() {
    let nested = |depth: usize| {
        let macros = lines(depth - 1, |n| format!(".macro m{} x\nm{n} x\n.endm", n + 1));
        format!(".macro m0 x\nLOAD x\n.endm\n{macros}m{} #5\nHALT", depth - 1)
    };
    assert_eq!(result(&nested(limits::MACRO_DEPTH)), 5);
    assert_refused(&loaded(&nested(limits::MACRO_DEPTH + 1)), Code::Limit, "nested");
}

#[test]
fn instructions_are_limited() {
    let (inner, outer) = ("HALT\n".repeat(2000), "m\n".repeat(limits::INSTRUCTIONS / 2000));
    let source = format!(".macro m\n{inner}.endm\n{outer}HALT");
    assert_refused(&loaded(&source), Code::Limit, "instructions");
}

#[test]
fn tokens_are_limited() {
    let source = format!("LOAD #1{}\nHALT", "+1".repeat(limits::SOURCE_TOKENS as usize / 2));
    assert_refused(&loaded(&source), Code::Limit, "tokens");
}

#[test]
fn names_are_limited_and_other_tokens_may_be_long() {
    let labelled = |name: String| format!("{name}: LOAD #5\nHALT");
    assert_eq!(result(&labelled("n".repeat(limits::SOURCE_NAME_BYTES))), 5);
    assert_refused(&loaded(&labelled("ñn".repeat(MANY))), Code::Limit, "longer");
    let (zeros, spaces, comment) = ("0".repeat(MANY), " \u{a0}".repeat(MANY), "ñ".repeat(MANY));
    assert_eq!(result(&format!("LOAD #{zeros}5{spaces};{comment}{}HALT", "\n".repeat(MANY))), 5);
}

#[test]
fn fifty_thousand_branches_in_a_row() {
    let branches = lines(50_000, |n| format!("JMPN l{n}\nADD #1\nl{n}:"));
    assert_eq!(result(&format!("LOAD #0\n{branches}HALT")), 50_000);
}

#[test]
fn endless_errors_are_cut_short() {
    let faults: [fn(usize) -> String; 4] = [
        |_| ")".to_owned(),
        |n| format!("FROB{n} #1"),
        |n| format!("label{n}: JMPZ lable{n}"),
        |n| format!("LOAD {n}"),
    ];
    for fault in faults {
        let diagnostics = loaded(&(lines(20_000, fault) + "HALT")).diagnostics;
        assert_eq!(diagnostics.len(), limits::DIAGNOSTICS + 1);
        assert!(diagnostics[limits::DIAGNOSTICS].message.contains("the rest are left out"));
    }
}

#[test]
fn endless_warnings_are_no_error() {
    let loaded = loaded(&(lines(20_000, |n| format!("unused{n}: LOAD #1")) + "HALT"));
    assert!(loaded.program.is_some());
    assert_eq!(loaded.diagnostics.len(), limits::DIAGNOSTICS + 1);
    assert!(!loaded.diagnostics.iter().any(|diagnostic| diagnostic.is_error()));
}

#[test]
fn includes_are_limited_in_depth_number_and_size() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let with = |text: String| {
        fs::write(path("main.s"), text + "LOAD #1\nHALT").unwrap();
        load(&path("main.s"), &Disk)
    };
    for n in 0..limits::SOURCE_FILES {
        let next = if n < limits::INCLUDE_DEPTH { n + 1 } else { n };
        fs::write(path(&n.to_string()), format!(".include \"{next}\"")).unwrap();
    }
    assert!(with(".include \"1\"\n".to_owned()).program.is_some());
    assert_refused(&with(".include \"0\"\n".to_owned()), Code::Limit, "nested");
    let all =
        lines(limits::SOURCE_FILES, |n| format!(".include \"{}\"", limits::SOURCE_FILES - 1 - n));
    assert_refused(&with(all), Code::Limit, "files");

    File::create(path("huge")).unwrap().set_len(limits::SOURCE_BYTES + 1).unwrap();
    assert_refused(&with(".include \"huge\"\n".to_owned()), Code::Limit, "MiB");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_not_waited_for() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let source = format!(".include \"{}\"\nHALT", pipe.display());
    assert_refused(&loaded(&source), Code::UnreadableFile, "not a regular file");
}

#[test]
fn a_source_in_a_string_reads_no_file() {
    let error = Program::from_source(".include \"examples/gcd.s\"").unwrap_err().to_string();
    assert!(
        error.starts_with("error[E001]: cannot read `examples/gcd.s`: only a source"),
        "{error}"
    );
}
