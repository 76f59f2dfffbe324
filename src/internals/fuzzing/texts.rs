//! Sources and input files.

use std::io;
use std::path::{Path, PathBuf};

use crate::analysis::{self, Options};
use crate::fixtures::assert_is_true;
use crate::host::client::LocalRun;
use crate::interface::{Field, Interface, Shape};
use crate::machine::{Status, Width};
use crate::program::{FileReader, Program, load};
use crate::report::diagnostics::{self, Form};
use crate::syntax::{Diagnostic, Sources};
use crate::values::{InputFormat, Notation, Schema, output_json};
use crate::{report, text};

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
pub fn source(data: &[u8]) {
    let loaded = load(Path::new("main.s"), &Copies(text::decode(data)));
    show(&loaded.diagnostics, &loaded.sources);
    if let Some(program) = &loaded.program {
        build_and_run(program, blake3::hash(data).as_bytes());
    }
}

fn show(diagnostics: &[Diagnostic], sources: &Sources) {
    for form in [Form::Human, Form::Short, Form::Json] {
        let shown = diagnostics::render(diagnostics, sources, form, false);
        assert!(shown.chars().all(|c| c == '\n' || !c.is_control()), "{shown:?}");
    }
}

fn build_and_run(program: &Program, noise: &[u8]) {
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
        let words = noise.iter().cycle().map(|&byte| i64::from(byte as i8) % range);
        let input: Vec<i64> = words.take(plan.input.words() as usize).collect();
        let (answer, _) = run.run(&input, None).expect("an object runs and verifies");
        assert_is_true(&answer, program, &input, plan.budget.limit());
    }
}

/// Each reader refuses a file or gives words that fit, and that survive being written as JSON.
pub fn values(data: &[u8]) {
    let field = |name: &str, shape| Field { name: name.to_owned(), shape, ty: None };
    let fields = vec![field("a", Shape::SCALAR), field("v", Shape::new([3]))];
    let assignments: Vec<String> = text::decode(data).lines().map(str::to_owned).collect();
    for width in [Width::W8, Width::W64] {
        let schema = Schema::inputs(width, &fields);
        let formats = [InputFormat::Json, InputFormat::Text, InputFormat::Npy, InputFormat::Raw];
        let outcomes = formats.map(|format| schema.read(format, data));
        for words in outcomes.into_iter().chain([schema.read_assignments(&assignments)]).flatten() {
            assert!(words.len() == schema.words() && words.iter().all(|&it| it <= width.mask()));
            let interface = Interface { width, inputs: Vec::new(), outputs: fields.clone() };
            let json = output_json(&interface, Status::Halted, &words, Notation::SignedDecimal);
            let json: serde_json::Value = serde_json::from_str(&json).expect("the output is JSON");
            let again = schema.read(InputFormat::Json, json["outputs"].to_string().as_bytes());
            assert_eq!(again, Ok(words));
        }
    }
}
