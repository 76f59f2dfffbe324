//! Calls a module's exports from a generated source. The translation is pasted after it, so that
//! the source can also show the module's memory and globals.

use std::fmt::Write;
use std::path::Path;

use wasmparser::ValType;
use wast::Wat;
use wast::parser::{self, ParseBuffer};

use super::super::WebAssembly;
use super::super::module::Module;
use crate::analysis::{self, Options, Plan, PlanError};
use crate::host::client::LocalRun;
use crate::import::{
    Argument, ArgumentKind, Call, Import, ImportError, Importer, Job, Translation,
};
use crate::interface::Dimensions;
use crate::isa::Region;
use crate::machine::{Status, Width};
use crate::program::{Interpreter, NoFiles, Program, load_text};
use crate::report::diagnostics::{Form, render};

/// More than any test needs, so that a fault cannot hang one.
const ENDLESS: u64 = 1 << 28;

pub fn assemble(text: &str) -> Vec<u8> {
    parser::parse::<Wat>(&ParseBuffer::new(text).unwrap()).unwrap().encode().unwrap()
}

#[derive(Clone, Debug)]
pub struct Invocation {
    pub export: String,
    pub arguments: Vec<u64>,
}

/// A module, with a macro for each of its exports.
pub struct Imported<'a> {
    pub module: Module<'a>,
    pub translation: Translation,
}

impl<'a> Imported<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Imported<'a>, ImportError> {
        let module = Module::read(bytes)?;
        let cell = Argument { kind: ArgumentKind::Writable, shape: Dimensions::SCALAR, ty: None };
        let (mut imports, mut calls) = (Vec::new(), Vec::new());
        for &(name, function) in &module.exports {
            let ty = module.type_of(function);
            let results = if ty.results().len() > 1 { ty.results().len() } else { 0 };
            let arguments = vec![cell.clone(); ty.params().len() + results];
            calls.push(Call { import: imports.len(), arguments });
            imports.push(Import { name: name.to_owned(), selector: None });
        }
        let job = Job { bytes, width: Width::W64, imports: &imports, calls: &calls };
        Ok(Imported { translation: WebAssembly.translate(&job)?, module })
    }

    fn position(&self, export: &str) -> usize {
        self.module.exports.iter().position(|it| it.0 == export).unwrap()
    }

    pub fn results(&self, export: &str) -> &[ValType] {
        self.module.type_of(self.module.exports[self.position(export)].1).results()
    }
}

/// A source that is being written. Its first output counts the calls that have returned.
pub struct Script<'a> {
    imported: &'a Imported<'a>,
    pub text: String,
    pub input: Vec<u64>,
    outputs: usize,
}

impl<'a> Script<'a> {
    pub fn new(imported: &'a Imported<'a>) -> Script<'a> {
        Script { imported, text: String::new(), input: Vec::new(), outputs: 1 }
    }

    pub fn line(&mut self, line: &str) {
        writeln!(self.text, "{line}").unwrap();
    }

    /// The operand for a new input, which is to be `word`.
    pub fn input(&mut self, word: u64) -> String {
        self.input.push(word);
        format!("test_input[{}]", self.input.len() - 1)
    }

    fn output(&mut self) -> String {
        self.outputs += 1;
        format!("test_output[{}]", self.outputs - 1)
    }

    /// Makes an output of `operand`.
    pub fn show(&mut self, operand: &str) {
        let output = self.output();
        self.line(&format!("LOAD {operand}\nSTORE {output}"));
    }

    /// With its arguments as inputs, so that nothing folds. Gives where its results start.
    pub fn call(&mut self, invocation: &Invocation) -> usize {
        let operands = invocation.arguments.iter().map(|&word| self.input(word)).collect();
        self.call_with(&invocation.export, operands)
    }

    pub fn call_with_constants(&mut self, invocation: &Invocation) {
        let operands = invocation.arguments.iter().map(|word| format!("#{word}")).collect();
        self.call_with(&invocation.export, operands);
    }

    fn call_with(&mut self, export: &str, mut operands: Vec<String>) -> usize {
        let (first, count) = (self.outputs, self.imported.results(export).len());
        let mut results = Vec::from_iter((0..count).map(|_| self.output()));
        if count > 1 {
            operands.append(&mut results);
        }
        let name = Translation::macro_name(self.imported.position(export));
        self.line(&format!("{name} {}", operands.join(", ")));
        results.iter().for_each(|result| self.line(&format!("STORE {result}")));
        self.line("LOAD test_output[0]\nADD #1\nSTORE test_output[0]");
        first
    }

    pub fn assemble(&self) -> Assembled<'a> {
        let (inputs, outputs) = (self.input.len().max(1), self.outputs);
        let translation = &self.imported.translation;
        let source = format!(
            "JMP test_start\n{}\n.width 64\n.input test_input[{inputs}]\n\
             .output test_output[{outputs}]\ntest_start:\n{}HALT\n",
            translation.text, self.text
        );
        let loaded = load_text(Path::new("test.s"), source, &NoFiles);
        let program = loaded.program.unwrap_or_else(|| {
            panic!("{}", render(&loaded.diagnostics, &loaded.sources, Form::Human, false))
        });
        Assembled { program, translation }
    }
}

pub struct Assembled<'a> {
    pub program: Program,
    translation: &'a Translation,
}

pub struct Plain {
    pub status: Status,
    /// Even after a trap.
    pub outputs: Vec<u64>,
    pub cost: u64,
    pub reached_import: bool,
}

impl Assembled<'_> {
    pub fn interpret(&self, input: &[u64]) -> Plain {
        let mut interpreter = Interpreter::new(&self.program, at_least_one(input));
        let run = interpreter.run(Some(ENDLESS));
        let span = self.program.origins.instructions[run.at.index()].span;
        let offset = (span.start as usize).saturating_sub("JMP test_start\n".len());
        let provenance = self.translation.provenances.at(offset);
        Plain {
            status: run.status,
            outputs: interpreter.words(Region::Output),
            cost: run.cost,
            reached_import: provenance.is_some_and(|it| it.remedy.is_some()),
        }
    }

    /// `None` if it takes more than `work`, or a hundred bytes for each unit of that.
    pub fn plan(&self, budget: u64, work: u64) -> Option<Plan> {
        let options = Options {
            max_cost: Some(budget),
            max_work: work,
            max_bytes: 100 * work,
            request_bits: Some(1),
            ..Options::default()
        };
        match analysis::plan(&self.program, &options) {
            Ok(plan) => Some(plan),
            Err(PlanError::TooLarge { .. } | PlanError::TooMuchWork { .. }) => None,
            Err(error) => panic!("{error:?}"),
        }
    }

    pub fn garble(&self, budget: u64, work: u64) -> Option<Garbled> {
        let plan = self.plan(budget, work)?;
        Some(Garbled(LocalRun::build(&self.program, &plan, &|_| {}).unwrap()))
    }
}

pub struct Garbled(LocalRun);

impl Garbled {
    /// The verified status and outputs.
    pub fn run(&self, input: &[u64]) -> (Status, Vec<u64>) {
        let input = Vec::from_iter(at_least_one(input).iter().map(|word| word.cast_signed()));
        let (answer, _) = self.0.run(&input, None).unwrap();
        (answer.status, answer.outputs.iter().map(|word| word.cast_unsigned()).collect())
    }
}

/// An array cannot be empty.
fn at_least_one(input: &[u64]) -> &[u64] {
    if input.is_empty() { &[0] } else { input }
}
