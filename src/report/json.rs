//! `--emit json`: times, sizes and branches, for scripts.

use serde::Serialize;

use super::costs::{self, LineCost};
use crate::analysis::{Branch, InChain, Plan, Timeline};
use crate::isa::SourceLine;
use crate::program::Program;

#[derive(Serialize)]
struct Placed<'a, T> {
    file: &'a str,
    line: u32,
    #[serde(flatten)]
    facts: T,
}

/// An imported function or layer, or its share of a line that it was compiled from.
#[derive(Serialize)]
struct Part<'a> {
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    name: Option<&'a str>,
    #[serde(flatten)]
    cost: LineCost,
}

#[derive(Serialize)]
struct Times {
    split: u64,
    merge: Option<u64>,
}

pub fn json(program: &Program, plan: &Plan) -> String {
    let timeline = Timeline::of(plan);
    let (request_bytes, response_bytes) = costs::message_bytes(plan);
    let statuses: Vec<_> = plan.statuses.iter().map(|status| status.name()).collect();
    let branch = |&Branch { at, split, merge, .. }: &Branch| {
        placed(program, program.lines[at.index()], Times { split, merge })
    };
    let line = |(line, cost): (SourceLine, LineCost)| placed(program, line, cost);
    let fields = [
        ("width", compact(plan.width.bits())),
        ("budget", compact(plan.budget.limit())),
        ("statuses", compact(statuses)),
        ("tau", compact(plan.tau)),
        ("segments", compact(plan.segments())),
        ("bytes", compact(plan.bytes)),
        ("other_bytes", compact(timeline.other_bytes)),
        ("request_bytes", compact(request_bytes)),
        ("response_bytes", compact(response_bytes)),
        ("branches", one_to_a_line(timeline.branches.iter().map(branch))),
        ("lines", one_to_a_line(costs::by_line(program, &timeline).into_iter().map(line))),
    ];
    let imported = costs::of_imports(program, &timeline);
    let part = |&((file, name), cost)| Part { file, line: None, name, cost };
    let compiled = |(&(file, line, name), &cost)| Part { file, line: Some(line), name, cost };
    let of_imports = [
        ("functions", one_to_a_line(imported.parts.iter().map(part))),
        ("compiled_lines", one_to_a_line(imported.lines.iter().map(compiled))),
    ];
    let of_imports = of_imports.into_iter().filter(|_| !program.imported.is_empty());
    let mut text = "{".to_owned();
    let in_chain = plan.in_chain.map(|in_chain| match in_chain {
        InChain::Bytes(bytes) => ("bytes_in_chain", compact(bytes)),
        InChain::Refused => ("bytes_in_chain", compact(())),
    });
    for (name, value) in fields.into_iter().chain(in_chain).chain(of_imports) {
        text.extend(["\n  \"", name, "\": ", &value, ","]);
    }
    text.pop();
    text + "\n}\n"
}

fn placed<T>(program: &Program, SourceLine { file, line }: SourceLine, facts: T) -> Placed<'_, T> {
    Placed { file: &program.files[file as usize], line, facts }
}

fn compact(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("numbers and strings are valid JSON")
}

fn one_to_a_line(items: impl Iterator<Item = impl Serialize>) -> String {
    let mut text = "[".to_owned();
    for item in items {
        text.extend(["\n    ", &compact(item), ","]);
    }
    if text.pop() == Some(',') { text + "\n  ]" } else { "[]".to_owned() }
}
