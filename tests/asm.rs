//! Runs each source in `asm-tests/` through the built commands, and compares what happens with the
//! annotations in its comments. `asm-tests/README.md` lists them.

#[path = "asm/annotations.rs"]
mod annotations;
#[path = "asm/diagnostics.rs"]
mod diagnostics;
#[path = "asm/runs.rs"]
mod runs;

use annotations::Expectations;
use libtest_mimic::{Arguments, Failed, Trial};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const VRAMASM: &str = env!("CARGO_BIN_EXE_vramasm");
const VRAMRUN: &str = env!("CARGO_BIN_EXE_vramrun");

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("asm-tests");
    let trials = sources(&root).into_iter().map(|source| {
        let name = source.strip_prefix(&root).unwrap().display().to_string();
        Trial::test(name, move || test(&source))
    });
    let own = Trial::test("a faulty annotation fails its test", annotations::refuses_faults);
    libtest_mimic::run(&Arguments::from_args(), trials.chain([own]).collect()).exit_code()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let within = |path: PathBuf| match path.is_dir() {
        true => sources(&path),
        false => Vec::from_iter((path.extension() == Some("s".as_ref())).then_some(path)),
    };
    paths.into_iter().flat_map(within).collect()
}

fn test(source: &Path) -> Result<(), Failed> {
    let text = fs::read_to_string(source)?;
    let expected = Expectations::parse(&text)?;
    let reported = diagnostics::check(source, &expected)?;
    if !expected.fixable {
        return runs::check(source, &expected);
    }
    let folder = tempfile::tempdir()?;
    let fixed = folder.path().join("fixed.s");
    fs::write(&fixed, diagnostics::apply_suggestions(&text, &reported)?)?;
    runs::check(&fixed, &expected)
}

struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

/// Runs a command in the source's folder, so that messages show short names.
fn command(program: &str, source: &Path, arguments: &[&str]) -> Result<Outcome, Failed> {
    let mut command = Command::new(program);
    command.current_dir(source.parent().unwrap()).arg(source.file_name().unwrap());
    let output = command.args(arguments).output()?;
    let (stdout, stderr) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
    Ok(Outcome { code: output.status.code(), stdout, stderr })
}

fn ensure(holds: bool, otherwise: impl FnOnce() -> String) -> Result<(), Failed> {
    if holds { Ok(()) } else { Err(otherwise().into()) }
}
