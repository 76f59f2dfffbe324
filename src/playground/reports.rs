//! What the page shows of a program before any run.

use std::path::Path;

use serde_json::{Value, json};

use super::page::{Outcome, Page};
use super::source::values_of;
use crate::analysis::{self, Options};
use crate::interface::Field;
use crate::program::{Loaded, Program};
use crate::report;
use crate::report::diagnostics::{self, Form};
use crate::syntax::{Diagnostic, Sources};
use crate::values::{InputFormat, Notation, Schema};

pub fn check(loaded: &Loaded) -> Outcome<Value> {
    let field = |field: &Field| {
        let ty = field.ty.map(|ty| ty.to_string());
        json!({ "name": field.name, "type": ty, "lengths": field.shape.lengths() })
    };
    let program = loaded.program.as_ref().map(|program| {
        let inputs: Value = program.interface().inputs.iter().map(field).collect();
        json!({ "inputs": inputs, "dot": report::dot(program) })
    });
    Ok(json!({ "diagnostics": records(&loaded.diagnostics, &loaded.sources)?, "program": program }))
}

/// A program whose object is too large for a tab still has a plan, which shows what makes it so.
pub fn plan(program: &Program) -> Outcome<Value> {
    let (diagnostics, plan) = match analysis::plan(program, &Options::default()) {
        Err(error) => (vec![diagnostics::plan_error(program, error)], Value::Null),
        Ok(plan) => {
            let reports = json!({
                "costs": serde_json::from_str::<Value>(&report::json(program, &plan))?,
                "listing": report::listing(program, &plan),
                "timeline": report::svg(program, &plan),
            });
            (diagnostics::plan_warnings(program, &plan), reports)
        }
    };
    Ok(json!({ "diagnostics": records(&diagnostics, &program.sources)?, "plan": plan }))
}

/// Reads `file` as `--input` does.
pub fn read_inputs(program: &Program, file: &str, page: &dyn Page) -> Outcome<Value> {
    let (width, inputs) = (program.width, program.interface().inputs);
    let format = InputFormat::of(Path::new(file)).ok_or("its format is unknown")?;
    let words = Schema::inputs(width, &inputs).read(format, &page.require(file)?)?;
    Ok(json!(values_of(width, &inputs, &words, Notation::SignedDecimal)))
}

fn records(all: &[Diagnostic], sources: &Sources) -> serde_json::Result<Vec<Value>> {
    diagnostics::render(all, sources, Form::Json, false).lines().map(serde_json::from_str).collect()
}
