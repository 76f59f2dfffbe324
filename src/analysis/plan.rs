//! Cuts segments into frames, and fixes every size and position of an object.

use std::ops::Range;
use std::path::Path;

use super::Budget;
use super::cell::{Packed, Source};
use super::log::{Action, Edge, Entry, Log, SegmentId, ValueId};
use super::schedule::{self, Schedule};
use crate::format::object::{Header, Link, Operand, Step, USUAL_FRAME_BYTES, table_row_bytes};
use crate::format::{CHECKSUM_BYTES, InputLayout, Types};
use crate::isa::SourceLine;
use crate::machine::{Status, Width};
use crate::program::Program;

/// Every size and position of an object, fixed before any garbling.
pub struct Plan {
    /// The object's exact size.
    pub bytes: u64,
    /// The most memory that the values of a run take, or 0 if that is not known.
    pub run_bytes: u64,
    pub budget: Budget,
    /// The statuses that have an exit. Without `Halted`, no run can halt within the budget.
    pub statuses: Vec<Status>,
    /// The chain's addresses of the persistent words whose starting labels are needed, ascending.
    pub persistent_reads: Vec<u32>,
    /// The chain's addresses of the persistent words that every exit relabels, ascending.
    pub persistent_writes: Vec<u32>,
    pub width: Width,
    pub input: InputLayout,
    pub output_words: u32,
    /// The VRAM time of the exits.
    pub tau: u64,
    /// The base names of the source files.
    pub files: Vec<String>,
    pub(super) log: Log,
    pub(super) schedule: Schedule,
    lines: Vec<SourceLine>,
    frames: Vec<Frame>,
    /// For each segment, its first frame.
    first_frames: Vec<u32>,
}

pub struct Frame {
    pub link: Link,
    pub segment: SegmentId,
    /// A range of the schedule's order.
    steps: Range<u32>,
    /// The segment's next frame.
    next: Option<Link>,
}

pub struct PlannedStep {
    pub step: Step<SegmentId>,
    /// The value that it writes, if it writes one.
    pub value: ValueId,
}

impl Plan {
    pub(super) fn new(
        program: &Program,
        log: Log,
        budget: Budget,
        request_bits: Option<u8>,
    ) -> Plan {
        let base_name = |file: &String| {
            Path::new(file).file_name().unwrap_or_default().to_string_lossy().into_owned()
        };
        let (interface, exits) = (program.interface(), Status::ALL.into_iter().zip(log.exits));
        let mut plan = Plan {
            bytes: 0,
            run_bytes: 0,
            budget,
            statuses: exits.filter_map(|(status, exit)| exit.and(Some(status))).collect(),
            persistent_reads: Vec::new(),
            persistent_writes: Vec::new(),
            width: program.width,
            input: InputLayout {
                types: Types::of_fields(program.width, &interface.inputs),
                chunk_bits: 1,
            },
            output_words: interface.output_words(),
            tau: u64::from(log.latest) + 1,
            files: program.files.iter().map(base_name).collect(),
            schedule: Schedule::of(&log),
            log,
            lines: program.lines.clone(),
            frames: Vec::new(),
            first_frames: Vec::new(),
        };
        plan.cut_frames();
        plan.add_preamble(request_bits);
        plan.list_persistent_words();
        plan
    }

    pub fn segments(&self) -> u32 {
        self.log.segments.len() as u32
    }

    pub fn slots(&self) -> u32 {
        self.schedule.slot_count
    }

    /// In the order in which the object holds them.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The first frame of `segment`.
    pub fn link(&self, segment: SegmentId) -> Link {
        self.frames[self.first_frames[segment as usize] as usize].link
    }

    pub fn steps(&self, frame: &Frame) -> impl Iterator<Item = PlannedStep> {
        let numbers = &self.schedule.order[frame.steps.start as usize..frame.steps.end as usize];
        let last = frame.next.map(|next| PlannedStep { step: Step::Continue(next), value: 0 });
        numbers.iter().map(|&number| self.step(number)).chain(last)
    }

    /// The elements that the indexed load of `value` chooses from.
    pub fn table(&self, value: ValueId) -> impl Iterator<Item = Operand> {
        let sources = match self.log.entries[value as usize].action {
            Action::Lookup { first, elements, .. } => {
                &self.log.tables[first as usize..][..elements as usize]
            }
            _ => &[],
        };
        sources.iter().map(|&source| self.operand(source))
    }

    #[inline]
    fn operand(&self, source: Packed) -> Operand {
        match source.unpack() {
            Source::Value(value) => Operand::Slot(self.schedule.slots[value as usize]),
            Source::Input(word) => Operand::Input(word),
            Source::Persistent(address) => Operand::Persistent(address),
            Source::Constant(number) => Operand::Constant(self.log.constants[number as usize]),
        }
    }

    /// The step for the live entry `number`.
    #[inline]
    pub(super) fn step(&self, number: ValueId) -> PlannedStep {
        let Entry { at, action, .. } = self.log.entries[number as usize];
        let value = schedule::result(number, action).unwrap_or(number);
        let (result, operand) = (self.schedule.slots[value as usize], |it| self.operand(it));
        let exit = |status: Status| {
            self.log.exits[usize::from(status.code())]
                .expect("each trap that is logged has an exit")
        };
        let step = match action {
            Action::Circuit { circuit, rows } => {
                Step::Circuit { result, circuit: circuit.map(operand), rows }
            }
            Action::Merged => unreachable!("the name of a merged value is not scheduled"),
            Action::FastForward { source, .. } => {
                Step::FastForward { result, source: operand(source) }
            }
            Action::Lookup { index, elements, .. } => {
                Step::Lookup { result, index: operand(index), elements }
            }
            Action::Mark => Step::Mark(self.lines[at.index()]),
            Action::Exit(status) => Step::Exit(status),
            Action::Output { source, ends_group } => {
                Step::PackOutput { source: operand(source), ends_group }
            }
            Action::Persist { address, source } => {
                Step::Persist { address, source: operand(source) }
            }
            Action::Close { edge, .. } => match edge {
                Edge::Branch { condition, not_taken } => {
                    Step::Branch { condition: operand(condition), arms: [not_taken, not_taken + 1] }
                }
                Edge::Check { condition, trap, passed } => {
                    Step::Branch { condition: operand(condition), arms: [passed, exit(trap)] }
                }
                Edge::Merge(segment) => Step::Goto(segment),
                Edge::Trap(status) => Step::Goto(exit(status)),
                Edge::End => Step::End,
            },
        };
        PlannedStep { step, value }
    }

    fn cut_frames(&mut self) {
        let width = self.width;
        let mut position = 0;
        let (mut first_step, mut bytes) = (0, CHECKSUM_BYTES as u32);
        for (end, &number) in (1..).zip(&self.schedule.order) {
            let Entry { segment, action, .. } = self.log.entries[number as usize];
            bytes += self.step(number).step.bytes(width) as u32;
            let (continues, table_rows) = match action {
                Action::Close { .. } => (false, 0),
                Action::Lookup { elements, .. } => (true, u64::from(elements)),
                _ if bytes >= USUAL_FRAME_BYTES => (true, 0),
                _ => continue,
            };
            if continues {
                bytes += Step::<Link>::Continue(Link::default()).bytes(width) as u32;
            }
            let link = Link { position, bytes };
            match self.frames.last_mut() {
                Some(last) if last.segment == segment => last.next = Some(link),
                _ => self.first_frames.push(self.frames.len() as u32),
            }
            self.frames.push(Frame { link, segment, steps: first_step..end, next: None });
            position += u64::from(bytes) + table_rows * table_row_bytes(width) as u64;
            (first_step, bytes) = (end, CHECKSUM_BYTES as u32);
        }
        self.bytes = position;
    }

    /// The chunks of a request depend on the size of the frames, which then move up to make room.
    fn add_preamble(&mut self, request_bits: Option<u8>) {
        self.input = InputLayout::choose(self.input.types, request_bits, self.bytes);
        let preamble = Header::preamble_bytes(&self.input, &self.files);
        for frame in &mut self.frames {
            frame.link.position += preamble;
            frame.next.iter_mut().for_each(|next| next.position += preamble);
        }
        self.bytes += preamble;
    }

    fn list_persistent_words(&mut self) {
        let mut first_exit = None;
        for &number in &self.schedule.order {
            let Entry { segment, action, .. } = self.log.entries[number as usize];
            self.log.sources(action, |source| {
                if let Source::Persistent(address) = source {
                    self.persistent_reads.push(address);
                }
            });
            // Every exit writes the same words.
            if let Action::Persist { address, .. } = action
                && *first_exit.get_or_insert(segment) == segment
            {
                self.persistent_writes.push(address);
            }
        }
        self.persistent_writes.sort_unstable();
        self.persistent_reads.sort_unstable();
        self.persistent_reads.dedup();
    }
}
