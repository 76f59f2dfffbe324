//! A plan's costs by source line, as the listing and the JSON give them.

use std::collections::BTreeMap;

use crate::analysis::{Cost, Methods, Plan, Timeline, Usage};
use crate::isa::SourceLine;
use crate::program::Program;

#[derive(Clone, Copy, Default, serde::Serialize)]
pub struct LineCost {
    pub unrolled: u64,
    /// Of its circuits and gadgets.
    pub rows: u64,
    /// T circuits.
    pub fast_forwards: u64,
    /// Of the tables of its indexed loads.
    pub table_elements: u64,
    pub bytes: u64,
    pub methods: Methods,
}

impl LineCost {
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
        let Cost { rows, fast_forwards, table_entries: table_elements, bytes, .. } = usage.cost;
        let Usage { unrolled, methods, .. } = *usage;
        let cost = LineCost { unrolled, rows, fast_forwards, table_elements, bytes, methods };
        costs.entry(line).or_default().add(&cost);
    }
    costs
}

/// The sizes of a request, and of the response of a run that halts.
pub fn message_bytes(plan: &Plan) -> (u64, u64) {
    let request = plan.input.request_bytes();
    (request as u64, plan.output.size().response_bytes() as u64)
}
