//! A plan's costs by source line, as the listing and the JSON give them.

use std::collections::BTreeMap;

use crate::analysis::{Cost, Methods, Plan, Timeline, Usage};
use crate::isa::{InstructionIndex, SourceLine};
use crate::program::{Imported, Program};

#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct LineCost {
    pub unrolled: u64,
    /// The rows of the line's circuits and gadgets.
    pub rows: u64,
    /// T circuits.
    pub fast_forwards: u64,
    /// The elements in the tables of the line's indexed loads.
    pub table_elements: u64,
    pub bytes: u64,
    pub methods: Methods,
}

impl LineCost {
    fn of(usage: &Usage) -> LineCost {
        let Cost { rows, fast_forwards, table_entries: table_elements, bytes, .. } = usage.cost;
        let Usage { unrolled, methods, .. } = *usage;
        LineCost { unrolled, rows, fast_forwards, table_elements, bytes, methods }
    }

    pub fn add(&mut self, other: &LineCost) {
        self.unrolled += other.unrolled;
        self.rows += other.rows;
        self.fast_forwards += other.fast_forwards;
        self.table_elements += other.table_elements;
        self.bytes += other.bytes;
        self.methods |= other.methods;
    }
}

/// For each line that holds an instruction. In a macro, that is the sum over its uses.
pub fn by_line(program: &Program, timeline: &Timeline) -> BTreeMap<SourceLine, LineCost> {
    let mut costs = BTreeMap::<SourceLine, LineCost>::new();
    for (&line, usage) in program.lines.iter().zip(timeline.instructions) {
        costs.entry(line).or_default().add(&LineCost::of(usage));
    }
    costs
}

/// The imported code that the plan reaches, which [`by_line`] counts on the user's lines.
#[derive(Default)]
pub struct ImportedCosts<'a> {
    /// By the name of the imported file and of the function or layer, in the translation's order.
    pub parts: Vec<((&'a str, Option<&'a str>), LineCost)>,
    /// By the file and the line that it was compiled from, and by its function.
    pub lines: BTreeMap<(&'a str, u32, Option<&'a str>), LineCost>,
}

pub fn of_imports<'a>(program: &'a Program, timeline: &Timeline) -> ImportedCosts<'a> {
    let (mut costs, mut parts) = (ImportedCosts::default(), BTreeMap::new());
    let all = (0..).map(InstructionIndex).zip(timeline.instructions);
    for (at, usage) in all.filter(|(_, usage)| usage.unrolled > 0 || usage.cost.bytes > 0) {
        let Some(Imported { file, part, line, .. }) = program.origins.imported(at) else {
            continue;
        };
        let cost = LineCost::of(usage);
        let position = *parts.entry((file, part)).or_insert_with(|| {
            costs.parts.push(((file, part), LineCost::default()));
            costs.parts.len() - 1
        });
        costs.parts[position].1.add(&cost);
        if let Some((file, line)) = line {
            costs.lines.entry((file, line, part)).or_default().add(&cost);
        }
    }
    // The calls of several files may alternate.
    costs.parts.sort_by_key(|&((file, _), _)| file);
    costs
}

/// The sizes of a request, and of the response of a run that halts.
pub fn message_bytes(plan: &Plan) -> (u64, u64) {
    let request = plan.input.request_bytes();
    (request as u64, plan.output.size().response_bytes() as u64)
}
