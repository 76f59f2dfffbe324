//! `--emit listing`: the source with what each line costs, and the totals.

use std::collections::BTreeMap;

use super::costs::{self, ImportedCosts, LineCost};
use super::{byte_size, grouped, place_of, share, source_line};
use crate::analysis::{Budget, InChain, Methods, Plan, Timeline};
use crate::isa::{InstructionIndex, SourceLine};
use crate::limits;
use crate::program::Program;
use crate::text::{printable, shortened};

const COLUMNS: usize = 6;
const HEADINGS: [&str; COLUMNS] = ["unrolled", "rows", "T", "bytes", "share", "line"];

/// Where the methods start in a line of source that is no longer.
const METHODS_COLUMN: usize = 30;

type Figures = [String; COLUMNS];

struct Table {
    widths: [usize; COLUMNS],
    text: String,
}

pub fn listing(program: &Program, plan: &Plan) -> String {
    let timeline = Timeline::of(plan);
    let (costs, uses) = (costs::by_line(program, &timeline), macro_uses(program, &timeline));
    let other = LineCost { bytes: timeline.other_bytes, ..LineCost::default() };
    let mut total = other;
    costs.values().for_each(|cost| total.add(cost));

    let (files, headings) = (program.sources.files(), HEADINGS.map(str::to_owned));
    let mut widest = vec![headings.clone(), cost_figures(&total, plan)];
    widest.extend(uses.values().max().map(|&bytes| use_figures(bytes, plan)));
    widest.extend(files.iter().map(|file| numbered(Figures::default(), file.line_count())));
    let mut table = Table::fitting(&widest);

    for (file, source) in (0..).zip(files) {
        let lines = SourceLine { file, line: 1 }..=SourceLine { file, line: u32::MAX };
        if file != 0 && costs.range(lines.clone()).count() + uses.range(lines).count() == 0 {
            continue;
        }
        table.add(&headings, &printable(&source.name()));
        let last = (1..=source.line_count()).rfind(|&line| !source.line(line).trim().is_empty());
        for line in (1..=last.unwrap_or(0)).map(|line| SourceLine { file, line }) {
            let figures = match (costs.get(&line), uses.get(&line)) {
                (Some(cost), _) => cost_figures(cost, plan),
                (None, Some(&bytes)) => use_figures(bytes, plan),
                (None, None) => Figures::default(),
            };
            let text = source_line(program, line, limits::LISTING_LINE_CHARACTERS);
            let methods = costs.get(&line).map(|cost| cost.methods).unwrap_or_default();
            table.add(&numbered(figures, line.line), &with_methods(text, methods));
        }
        table.text.push('\n');
    }
    let tables = plan.input.size().table_bytes();
    let parts = [
        (tables, "request tables"),
        (other.bytes - tables, "header, input commitments and checksums"),
    ];
    for (bytes, name) in parts.into_iter().filter(|&(bytes, _)| bytes > 0) {
        let mut figures = cost_figures(&LineCost { bytes, ..LineCost::default() }, plan);
        figures[0].clear();
        table.add(&figures, name);
    }
    table.add(&cost_figures(&total, plan), "total");
    if !uses.is_empty() {
        table.text += "\nThe bytes in parentheses are counted on the lines of the macro.\n";
    }
    table.add_imports(&costs::of_imports(program, &timeline), plan);
    table.text + &lost_indices(program, plan) + "\n" + &summary(plan, &timeline)
}

/// A paragraph, if any index that is made of constants needs a table.
fn lost_indices(program: &Program, plan: &Plan) -> String {
    let line = |at: InstructionIndex| (program.lines[at.index()], place_of(program, at));
    let lines =
        BTreeMap::from_iter(plan.lost_indices.iter().map(|(&at, &merge)| (line(at), merge)));
    let notes = lines.into_iter().map(|((_, at), merge)| {
        let merge = place_of(program, merge);
        format!("\nThe index at {at} stopped being known at {merge}, where ways merge.")
    });
    let notes = String::from_iter(notes);
    match plan.lost_indices.keys().any(|&at| program.origins.imported(at).is_none()) {
        _ if notes.is_empty() => notes,
        true => notes + "\nThe counter of a `.for` stays known.\n",
        false => notes + "\n",
    }
}

impl Table {
    fn fitting(rows: &[Figures]) -> Table {
        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        Table { widths: std::array::from_fn(width), text: String::new() }
    }

    /// A table of functions or layers for each imported file, and one of lines for each file that
    /// they were compiled from.
    fn add_imports(&mut self, costs: &ImportedCosts, plan: &Plan) {
        let shown = |name: &str| shortened(name, limits::LISTING_LINE_CHARACTERS);
        let mut previous = None;
        for &((file, part), ref cost) in &costs.parts {
            if previous.replace(file) != Some(file) {
                self.add_headings("", &shown(file));
            }
            let name = shown(part.unwrap_or("its arguments and results"));
            self.add(&cost_figures(cost, plan), &with_methods(name, cost.methods));
        }
        let lines = Vec::from_iter(costs.lines.iter().filter(|(_, cost)| cost.bytes > 0));
        let longest = lines.iter().map(|((_, line, _), _)| line.to_string().len()).max();
        self.widths[COLUMNS - 1] = self.widths[COLUMNS - 1].max(longest.unwrap_or(0));
        previous = None;
        for (&(file, line, part), cost) in lines {
            if previous.replace(file) != Some(file) {
                self.add_headings(HEADINGS[COLUMNS - 1], &shown(file));
            }
            let text = with_methods(shown(part.unwrap_or_default()), cost.methods);
            self.add(&numbered(cost_figures(cost, plan), line), &text);
        }
    }

    fn add_headings(&mut self, last: &str, title: &str) {
        let mut headings = HEADINGS.map(str::to_owned);
        headings[COLUMNS - 1] = last.to_owned();
        self.text.push('\n');
        self.add(&headings, title);
    }

    /// The figures are aligned on the right, and `text` follows them.
    fn add(&mut self, figures: &Figures, text: &str) {
        let cells = figures.iter().zip(self.widths).map(|(it, width)| format!("{it:>width$}  "));
        self.text.extend([(cells.collect::<String>() + text).trim_end(), "\n"]);
    }
}

/// The methods follow the text, so that the figures keep their columns.
fn with_methods(text: String, methods: Methods) -> String {
    match methods == Methods::default() {
        true => text,
        false => format!("{:METHODS_COLUMN$}  [{methods}]", text.trim_end()),
    }
}

fn numbered(mut figures: Figures, line: u32) -> Figures {
    figures[COLUMNS - 1] = line.to_string();
    figures
}

/// For each line that uses a macro, the bytes of all that it expands to.
fn macro_uses(program: &Program, timeline: &Timeline) -> BTreeMap<SourceLine, u64> {
    let mut bytes = BTreeMap::new();
    for (&origin, usage) in program.origins.instructions.iter().zip(timeline.instructions) {
        // The use of an import has figures of its own, and a translation is not listed.
        for used in
            program.origins.uses(program.origins.written(origin)).filter(|it| !it.is_include)
        {
            let (file, start) = (used.at.span.file, used.at.span.start);
            let line = SourceLine { file, line: program.sources[file].line_of(start) };
            *bytes.entry(line).or_default() += usage.cost.bytes;
        }
    }
    bytes
}

fn cost_figures(cost: &LineCost, plan: &Plan) -> Figures {
    let unless_zero = |count| if count == 0 { String::new() } else { grouped(count) };
    [
        grouped(cost.unrolled),
        unless_zero(cost.rows),
        unless_zero(cost.fast_forwards + cost.table_elements),
        grouped(cost.bytes),
        share(cost.bytes, plan.bytes),
        String::new(),
    ]
}

fn use_figures(bytes: u64, plan: &Plan) -> Figures {
    let [.., bytes, share, _] = cost_figures(&LineCost { bytes, ..LineCost::default() }, plan);
    ["", "", "", &format!("({bytes})"), &format!("({share})"), ""].map(str::to_owned)
}

fn summary(plan: &Plan, timeline: &Timeline) -> String {
    let (request, response) = costs::message_bytes(plan);
    let budget = match (plan.budget, plan.budget.limit()) {
        (Budget::Default { .. }, Some(limit)) => format!("{}, by default", grouped(limit)),
        (_, Some(limit)) => grouped(limit),
        (_, None) => "none needed".to_owned(),
    };
    let facts = [
        ("budget", budget),
        ("segments", grouped(plan.segments().into())),
        ("branches", grouped(timeline.branches.len() as u64)),
        ("τ", grouped(plan.tau)),
        ("object", size(plan.bytes)),
        ("request", size(request)),
        ("response", size(response)),
    ];
    let in_chain = plan.in_chain.map(|in_chain| {
        let there = match in_chain {
            InChain::Bytes(bytes) => format!("the object takes {}", size(bytes)),
            InChain::Refused => "the program is refused".to_owned(),
        };
        format!(
            "\nThis is outside a chain, where `.persist` is plain data.\nWith `--chain`, {there}.\n"
        )
    });
    facts.map(|(name, value)| format!("{name:10}{value}\n")).concat()
        + &in_chain.unwrap_or_default()
}

fn size(bytes: u64) -> String {
    match bytes {
        ..10_000 => format!("{} bytes", grouped(bytes)),
        _ => format!("{} bytes ({})", grouped(bytes), byte_size(bytes)),
    }
}
