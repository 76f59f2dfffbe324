//! `--emit listing`: the source with what each line costs, and the totals.

use std::collections::BTreeMap;

use indicatif::HumanCount;

use super::costs::{self, LineCost};
use super::{byte_size, share, source_line};
use crate::analysis::{Budget, Plan, Timeline};
use crate::limits;
use crate::program::{Program, SourceLine};
use crate::text::printable;

const COLUMNS: usize = 6;
const HEADINGS: [&str; COLUMNS] = ["unrolled", "rows", "T", "bytes", "share", "line"];

type Figures = [String; COLUMNS];

/// Figures, which are aligned on the right, and the text after them.
#[derive(Default)]
struct Row(Figures, String);

pub fn listing(program: &Program, plan: &Plan) -> String {
    let timeline = Timeline::new(program, plan);
    let (costs, uses) = (costs::by_line(program, &timeline), macro_uses(program, &timeline));
    let mut rows = Vec::new();
    for (file, source) in (0..).zip(program.sources.files()) {
        let lines = (1..=source.line_count()).map(|line| SourceLine { file, line });
        let mut lines: Vec<_> = lines.collect();
        if file != 0 && !lines.iter().any(|it| costs.contains_key(it) || uses.contains_key(it)) {
            continue;
        }
        lines.pop_if(|last| source.line(last.line).is_empty());
        rows.push(Row(HEADINGS.map(str::to_owned), printable(&source.name()).into_owned()));
        for line in lines {
            let mut figures = match (costs.get(&line), uses.get(&line)) {
                (Some(cost), _) => cost_figures(cost, plan),
                (None, Some(&bytes)) => use_figures(bytes, plan),
                (None, None) => Figures::default(),
            };
            figures[COLUMNS - 1] = line.line.to_string();
            rows.push(Row(figures, source_line(program, line, limits::LISTING_LINE_CHARACTERS)));
        }
        rows.push(Row::default());
    }
    let mut total = LineCost { bytes: timeline.other_bytes, ..LineCost::default() };
    let mut figures = cost_figures(&total, plan);
    figures[0].clear();
    rows.push(Row(figures, "header, input commitments and checksums".to_owned()));
    costs.values().for_each(|cost| total.add(cost));
    rows.push(Row(cost_figures(&total, plan), "total".to_owned()));
    let note = match uses.is_empty() {
        true => "",
        false => "\nThe bytes in parentheses are counted on the lines of the macro.\n",
    };
    format!("{}{note}\n{}", table(&rows), summary(plan, &timeline))
}

/// For each line that uses a macro, the bytes of all that it expands to.
fn macro_uses(program: &Program, timeline: &Timeline) -> BTreeMap<SourceLine, u64> {
    let mut bytes = BTreeMap::new();
    for (&origin, usage) in program.origins.instructions.iter().zip(&timeline.instructions) {
        for used in program.origins.uses(origin).filter(|used| !used.is_include) {
            let (file, start) = (used.at.span.file, used.at.span.start);
            let line = SourceLine { file, line: program.sources[file].line_of(start) };
            *bytes.entry(line).or_default() += usage.cost.bytes;
        }
    }
    bytes
}

fn cost_figures(cost: &LineCost, plan: &Plan) -> Figures {
    let unless_zero = |count| if count == 0 { String::new() } else { number(count) };
    [
        number(cost.unrolled),
        unless_zero(cost.rows),
        unless_zero(cost.fast_forwards + cost.table_elements),
        number(cost.bytes),
        share(cost.bytes, plan.bytes),
        String::new(),
    ]
}

fn use_figures(bytes: u64, plan: &Plan) -> Figures {
    let [.., bytes, share, _] = cost_figures(&LineCost { bytes, ..LineCost::default() }, plan);
    ["", "", "", &format!("({bytes})"), &format!("({share})"), ""].map(str::to_owned)
}

fn table(rows: &[Row]) -> String {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row.0[column].len()).max().unwrap_or(0));
    let line = |Row(figures, text): &Row| {
        let cells = figures.iter().zip(widths).map(|(figure, width)| format!("{figure:>width$}  "));
        (cells.collect::<String>() + text).trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

fn summary(plan: &Plan, timeline: &Timeline) -> String {
    let (request, response) = costs::message_bytes(plan);
    let budget = match (plan.budget, plan.budget.limit()) {
        (Budget::Default { .. }, Some(limit)) => format!("{}, by default", number(limit)),
        (_, Some(limit)) => number(limit),
        (_, None) => "none needed".to_owned(),
    };
    let facts = [
        ("budget", budget),
        ("segments", number(plan.segments().into())),
        ("branches", number(timeline.branches.len() as u64)),
        ("τ", number(plan.tau)),
        ("object", size(plan.bytes)),
        ("request", size(request)),
        ("response", size(response)),
    ];
    facts.map(|(name, value)| format!("{name:10}{value}\n")).concat()
}

fn size(bytes: u64) -> String {
    match bytes {
        ..10_000 => format!("{} bytes", number(bytes)),
        _ => format!("{} bytes ({})", number(bytes), byte_size(bytes)),
    }
}

fn number(count: u64) -> String {
    HumanCount(count).to_string()
}
