//! Gives values their slots, cuts segments into frames, and fixes every size and position.

mod frames;
mod slots;

use std::ops::Range;

use super::choose::Pool;
use super::ir::{Action, Ir};
use super::lower::StepBuffer;
use super::options::{Budget, Options};
use super::plan::Plan;
use super::segments::{Ending, Segment};
use super::usage::{Cost, Usage};
use crate::format::object::Header;
use crate::format::{InputLayout, Types};
use crate::isa::InstructionIndex;
use crate::machine::Status;
use crate::program::Program;

pub fn lay_out(
    program: &Program,
    (options, budget): (&Options, Budget),
    ir: Ir,
    mut buffer: StepBuffer,
    pool: Pool,
) -> Plan {
    let (mut segment_list, unrolled) = (segments(&ir), ir.body);
    drop((unrolled.operations, ir.catalog));
    let files = std::mem::take(&mut buffer.names).into_list(program);
    let mut usage = std::mem::take(&mut buffer.usage);
    count_visits(&mut usage, unrolled.visits);
    pool.payers.iter().for_each(|&(at, bytes)| usage[at.index()].cost.bytes += bytes);
    let cut = frames::cut(program.width, buffer, &mut usage, &mut segment_list);
    let frames::Cut { mut body, bytes, run_bytes, persistent_reads, persistent_writes } = cut;

    // The chunks of a request depend on the size of the rest, which then moves up to make room.
    let (interface, rest) = (program.interface(), bytes + pool.bytes.len() as u64);
    let types = Types::of_fields(program.width, &interface.inputs);
    let input = InputLayout::choose(types, options.request_bits, rest);
    let preamble = Header::preamble_bytes(&input, &files);
    for frame in &mut body.frames {
        frame.link.position += preamble;
        frame.next.iter_mut().for_each(|next| next.position += preamble);
    }

    let exits = Status::ALL.into_iter().zip(unrolled.exits);
    Plan {
        bytes: preamble + rest,
        run_bytes,
        budget,
        statuses: exits.filter_map(|(status, exit)| exit.and(Some(status))).collect(),
        persistent_reads,
        persistent_writes,
        width: program.width,
        input,
        output: program.output_layout(),
        tau: u64::from(unrolled.latest) + 1,
        files,
        pool: pool.bytes,
        usage,
        in_chain: None,
        lost_indices: Default::default(),
        wide_pointers: unrolled.wide_pointers,
        #[cfg(test)]
        claims: unrolled.claims,
        segment_list,
        first_exit: unrolled.first_exit,
        body,
    }
}

fn count_visits(
    usage: &mut [Usage],
    visits: impl IntoIterator<Item = (Range<InstructionIndex>, u32)>,
) {
    let mut changes = vec![0_i64; usage.len() + 1];
    for (instructions, times) in visits {
        changes[instructions.start.index()] += i64::from(times);
        changes[instructions.end.index()] -= i64::from(times);
    }
    let mut times = 0;
    for (usage, change) in usage.iter_mut().zip(changes) {
        times += change;
        usage.unrolled = times as u64;
    }
}

/// Without their costs.
fn segments(Ir { body, .. }: &Ir) -> Vec<Segment> {
    let mut segments = vec![None; body.segments.len()];
    for operation in &body.operations {
        let Action::Close { time, edge } = operation.action else { continue };
        let mut exits = Status::ALL.into_iter().zip(body.exits);
        let exit = exits.find(|&(_, exit)| exit == Some(operation.segment));
        let ending =
            Ending::of(edge, operation.at, exit.map_or(Status::Halted, |(status, _)| status));
        let halts = operation.segment < body.first_exit
            && match ending {
                Ending::Merge(next) => next >= body.first_exit,
                _ => ending == Ending::Exit(Status::Halted),
            };
        let opening = body.segments[operation.segment.index()];
        let (start, end) = (opening.time.into(), time.max(opening.time).into());
        let (ticks, cost) = (u64::from(time + 1 - opening.time.max(1)), Cost::default());
        segments[operation.segment.index()] =
            Some(Segment { start, end, ticks, halts, at: opening.at, cost, ending });
    }
    segments.into_iter().map(|segment| segment.expect("every segment is closed")).collect()
}
