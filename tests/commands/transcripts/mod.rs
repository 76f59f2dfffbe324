//! Runs the `console` blocks of the README and the docs.
//!
//! A page's blocks run in order, by `sh`, in a fresh folder that holds a copy of `examples/`.
//!
//! | In a block | Meaning |
//! |---|---|
//! | `$ command` | Runs. Only the working folder and `$?` carry over to the next. |
//! | `> more` | Continues the command, as after `\` or in a here-document. |
//! | any other line | Standard error, then standard output. `...` matches anything. |
//! | `$ vramrun --serve … &` | Runs on a free port, which stands in for the one shown. |
//! | `$ kill %1` | Stops the servers, as the end of the page does. |
//!
//! A command that fails must show an `error`, or be followed by `echo $?`.
//! `PAGE=protocol cargo test --test commands transcripts` runs one page.

mod page;
mod pattern;
mod session;

use std::{env, fs};

use crate::support::project_root;
use session::Session;

fn check(markdown: &str) -> Result<(), String> {
    let steps = page::steps(markdown)?;
    let mut session = Session::new();
    for (index, step) in steps.iter().enumerate() {
        let located = |fault: String| format!("{}: $ {}\n{fault}", step.line, step.command);
        let (output, code) = session.run(&step.command).map_err(located)?;
        let expected = step.expected.join("\n");
        if !pattern::matches(&expected, &output) {
            return Err(located(format!("-- expected:\n{expected}\n-- found:\n{output}")));
        }
        let shows_code = steps.get(index + 1).is_some_and(|next| next.command.contains("$?"));
        if code != 0 && !shows_code && !expected.contains("error") {
            return Err(located(format!(
                "exit code {code}, which the page does not show\n{output}"
            )));
        }
    }
    Ok(())
}

#[test]
fn every_page_shows_what_its_commands_print() {
    let docs = fs::read_dir(project_root().join("docs")).unwrap();
    let wanted = env::var("PAGE").unwrap_or_default();
    let pages: Vec<_> = (docs.map(|entry| entry.unwrap().path()))
        .chain([project_root().join("README.md")])
        .filter(|path| path.is_file() && path.extension().is_some_and(|it| it == "md"))
        .filter(|path| path.file_name().unwrap().to_string_lossy().contains(&wanted))
        .collect();
    assert!(!pages.is_empty(), "no page is named {wanted}");
    let fault = |path: &std::path::PathBuf| {
        let fault = check(&fs::read_to_string(path).unwrap()).err()?;
        Some(format!("{}:{fault}", path.display()))
    };
    let faults: Vec<_> = pages.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

#[test]
fn a_page_that_is_wrong_fails() {
    let check_block = |block: &str| check(&format!("```console\n{block}\n```\n"));
    assert_eq!(check_block("$ cd examples\n$ pwd\n.../examples\n$ false\n$ echo $?\n1"), Ok(()));
    assert_eq!(check_block("$ cat <<EOF\n> a\n>\n> b\n> EOF\na\n\nb"), Ok(()));
    for wrong in ["$ echo a\nb", "$ echo a", "$ true\na", "$ false\n...", "a\n$ true"] {
        assert!(check_block(wrong).is_err(), "{wrong}");
    }
}
