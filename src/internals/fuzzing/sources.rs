//! Sources.

use std::io;
use std::iter::repeat_n;
use std::path::{Path, PathBuf};

use crate::analysis::{self, Options};
use crate::fixtures::assert_is_true;
use crate::host::client::LocalRun;
use crate::program::{FileReader, NoFiles, Program, load, load_bytes};
use crate::report::diagnostics::{self, Form};
use crate::syntax::{Diagnostic, Sources};
use crate::{formatter, report, text};

/// `main.s` is the source, and every other name one more copy of it.
struct Copies(String);

impl FileReader for Copies {
    fn read(&self, _: &Path) -> io::Result<String> {
        Ok(self.0.clone())
    }

    fn identity(&self, path: &Path) -> PathBuf {
        if path == "main.s" { "main.s" } else { "copy.s" }.into()
    }
}

/// A source gives diagnostics that can be shown, or an object that agrees with the interpreter.
/// Formatting it twice is formatting it once.
pub fn source(data: &[u8]) {
    let text = text::decode(data);
    if let Ok(formatted) = formatter::format(&text) {
        assert_eq!(formatter::format(&formatted).as_ref(), Ok(&formatted));
    }
    let loaded = load(Path::new("main.s"), &Copies(text));
    show(&loaded.diagnostics, &loaded.sources);
    if let Some(program) = &loaded.program {
        build_and_run(program, blake3::hash(data).as_bytes());
    }
}

/// The same for a TensorFlow Lite model that is run with no source.
pub fn model(data: &[u8]) {
    let loaded = load_bytes(Path::new("model.tflite"), data.to_vec(), None, &NoFiles, &[]);
    show(&loaded.diagnostics, &loaded.sources);
    if let Some(program) = &loaded.program {
        build_and_run(program, blake3::hash(data).as_bytes());
    }
}

pub(super) fn show(diagnostics: &[Diagnostic], sources: &Sources) {
    for form in [Form::Human, Form::Short, Form::Json] {
        let shown = diagnostics::render(diagnostics, sources, form, false);
        assert!(shown.chars().all(|c| c == '\n' || !c.is_control()), "{shown:?}");
    }
}

pub(super) fn build_and_run(program: &Program, noise: &[u8]) {
    let options = Options { max_bytes: 512 << 10, max_work: 5_000, ..Options::default() };
    let plan = match analysis::plan(program, &options) {
        Ok(plan) => plan,
        Err(error) => return show(&[diagnostics::plan_error(program, error)], &program.sources),
    };
    show(&diagnostics::plan_warnings(program, &plan), &program.sources);
    report::listing(program, &plan);
    report::svg(program, &plan);
    report::dot(program);
    let json = report::json(program, &plan);
    serde_json::from_str::<serde_json::Value>(&json).expect("the report is JSON");

    let run = LocalRun::build(program, &plan, &|_| {}).expect("a plan can be garbled");
    // Small words end loops and hit arrays. Large ones do neither.
    for range in [3, 128] {
        let types = &plan.input.types;
        let types = types.runs().flat_map(|run| repeat_n(run.ty(types.width), run.words as usize));
        let words = noise.iter().cycle().map(|&byte| i64::from(byte as i8) % range);
        let input = Vec::from_iter(types.zip(words).map(|(ty, word)| ty.value(word as u64) as i64));
        let (answer, _) = run.run(&input, None).expect("an object runs and verifies");
        assert_is_true(&answer, program, &input, plan.budget.limit());
    }
}
