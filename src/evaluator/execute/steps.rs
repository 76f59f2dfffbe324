//! What each step of a frame does to a run.

use super::frames::Window;
use super::gates::{EvaluatingGates, HeldLabels};
use super::outside::Outside;
use super::{
    CheckedInput, ExecuteError, MALFORMED, Object, Outcome, PersistentMemory, Stats, WrittenWord,
};
use crate::crypto::field;
use crate::crypto::gates::{self, Kernels};
use crate::crypto::label::{Label, xor, xor_into};
use crate::crypto::lock::SegmentKey;
use crate::crypto::proof::{ProofHasher, RequestDigest};
use crate::format::object::{Elements, KEY_BYTES, Link, Lookup, Operand, Slot, Step, memory};
use crate::format::{Reader, Version};
use crate::isa::SourceLine;
use crate::machine::{Status, Width};
use crate::perform::{Cores, Neurons, Performer, Slots, is_neuron};

/// How a frame ends: with the next one, or with the run.
pub type Onward = Option<Link>;

pub struct Executor<'a, 'm> {
    pub width: Width,
    pub stats: Stats,
    object: &'a Object,
    request: RequestDigest,
    kernels: Box<dyn Kernels>,
    cores: Cores,
    slots: Slots<HeldLabels>,
    outside: Outside<'a, 'm>,
    /// The key of the segment that the run is in.
    key: SegmentKey,
    entries: Window,
    mark: Option<SourceLine>,
    exit: Option<(Status, ProofHasher)>,
    outputs: Vec<u8>,
    /// The labels of the output bits that are not packed yet.
    unpacked: Vec<Label>,
    writes: Vec<WrittenWord>,
}

impl<'a, 'm> Executor<'a, 'm> {
    pub fn new(
        checked: &'a CheckedInput<'a>,
        memory: Option<&'m mut dyn PersistentMemory>,
        cores: Cores,
    ) -> Result<Executor<'a, 'm>, ExecuteError> {
        let CheckedInput { object, ref input, request } = *checked;
        let header = &object.header;
        let start_key = SegmentKey::from_bytes(input.request.head.start_key);
        let key = match header.version {
            Version::V1 | Version::V2 => start_key,
            Version::V3 => start_key.of_entry_segment(&header.gate_key),
        };
        Ok(Executor {
            width: header.width,
            stats: Stats { segments_opened: 1, bytes_read: input.bytes_read, rows_evaluated: 0 },
            object,
            request,
            kernels: gates::kernels(header.width, &header.gate_key),
            cores,
            slots: Slots::default(),
            outside: Outside::new(object, input, memory)?,
            key,
            entries: Window::default(),
            mark: None,
            exit: None,
            outputs: Vec::new(),
            unpacked: Vec::new(),
            writes: Vec::new(),
        })
    }

    /// The key that decrypts the next frame. The entry segment is not encrypted.
    pub fn encryption(&self) -> Option<&SegmentKey> {
        (self.stats.segments_opened > 1).then_some(&self.key)
    }

    /// For a step whose `rows` lie at `position`.
    #[inline]
    pub fn performer<'s>(
        &'s mut self,
        rows: &'s [Label],
        position: u64,
    ) -> Performer<'s, EvaluatingGates<'s>, Outside<'a, 'm>> {
        let side = EvaluatingGates::new(self.width, &mut *self.kernels, rows, position);
        self.stats.rows_evaluated += rows.len() as u64;
        Performer { side, slots: &mut self.slots, surroundings: &mut self.outside }
    }

    /// For work that has no rows.
    #[inline]
    fn words(&mut self) -> Performer<'_, EvaluatingGates<'_>, Outside<'a, 'm>> {
        self.performer(&[], 0)
    }

    /// Performs the steps of `frame`.
    pub fn perform(&mut self, frame: Link, steps: &[u8]) -> Result<Onward, ExecuteError> {
        let (mut reader, mut neurons) = (Reader::new(steps), Neurons::default());
        loop {
            let step = Step::read(&mut reader, self.width, |link| link)?;
            let position = frame.position + (steps.len() - reader.rest().len()) as u64;
            let payload = reader.bytes(step.payload_bytes(self.width))?;
            if neurons.hold_up(&step) {
                let help = (self.cores, &self.object.header.gate_key);
                neurons.perform(&mut self.words(), &(), help)?;
            }
            if is_neuron(&step) {
                let rows: &[Label] = payload.as_chunks().0;
                self.stats.rows_evaluated += rows.len() as u64;
                neurons.push(step, rows, position);
            } else if let Some(onward) = self.step(&step, frame, position, payload)? {
                return Ok(onward);
            }
        }
    }

    /// `payload` lies at `position` in `frame`. Returns `None` unless the step ends the frame.
    #[inline]
    pub fn step(
        &mut self,
        step: &Step,
        frame: Link,
        position: u64,
        payload: &[u8],
    ) -> Result<Option<Onward>, ExecuteError> {
        self.outside.meter.go_on()?;
        let rows = payload.as_chunks().0;
        match *step {
            Step::Compute(result, ref computation) => {
                let mut performer = self.performer(rows, position);
                performer.compute(result, computation)?;
                performer.side.rows_fitted().then_some(()).ok_or(MALFORMED)?;
            }
            Step::Move { result, source, packing, free } => {
                let mut chunks = self.words().chunks(source, packing)?;
                match free {
                    true => self.key.apply_free_offsets(
                        position,
                        &mut chunks.labels.0[..packing.chunks.into()],
                    ),
                    false => self.add_offsets(&mut chunks, rows),
                }
                self.words().deliver(result, chunks, packing)?;
            }
            Step::Load { result, hot, selector, constants, shape } => {
                self.words().load([result, hot], (selector, constants), shape)?;
            }
            Step::Lookup(result, ref lookup) => self.look_up(frame, result, lookup)?,
            Step::Mark(line) => self.mark = Some(line),
            Step::Exit(status) => {
                let (id, status_key) = (self.object.header.id, key(payload, 0));
                self.exit = Some((status, ProofHasher::new(id, &self.request, status, status_key)));
            }
            Step::Output { source, .. } => self.pack_output(source, rows)?,
            Step::Persist { address, source } => {
                let HeldLabels { labels, plain } = self.fast_forward(source, rows)?;
                self.outside.meter.charge(memory::WRITTEN_WORD_BYTES)?;
                let labels = labels.word(self.width).to_vec();
                self.writes.push(WrittenWord { address, value: plain & self.width.mask(), labels });
            }
            Step::Continue(next) => return Ok(Some(Some(next))),
            Step::Branch { condition, bit, arms } => {
                let HeldLabels { labels, plain } = self.words().bits(condition, 1 << bit)?;
                let sealed = key(payload, plain as usize);
                self.enter(&self.key.seal(frame.position, plain == 1, labels.label(0), sealed));
                return Ok(Some(Some(arms[plain as usize])));
            }
            Step::Goto(target) => {
                self.enter(key(payload, 0));
                return Ok(Some(Some(target)));
            }
            Step::End => return Ok(Some(None)),
        }
        Ok(None)
    }

    fn enter(&mut self, key: &[u8; KEY_BYTES]) {
        self.key = SegmentKey::from_bytes(key);
        self.stats.segments_opened += 1;
    }

    #[inline]
    fn add_offsets(&mut self, wires: &mut HeldLabels, offsets: &[Label]) {
        xor_into(&mut wires.labels.0, offsets);
        self.stats.rows_evaluated += offsets.len() as u64;
    }

    /// The T circuit of a whole word.
    pub fn fast_forward(
        &mut self,
        source: Operand,
        offsets: &[Label],
    ) -> Result<HeldLabels, ExecuteError> {
        let mut word = self.words().word(source)?;
        self.add_offsets(&mut word, offsets);
        Ok(word)
    }

    /// Adds a word to the response, and `labels` to its proof.
    pub fn output(&mut self, word: u64, labels: &[Label]) -> Result<(), ExecuteError> {
        let size = self.object.header.output;
        (self.outputs.len() < size.bytes()).then_some(()).ok_or(MALFORMED)?;
        self.outside.meter.charge(memory::output_bytes(self.width))?;
        self.outputs.extend(&word.to_le_bytes()[..size.width.bytes()]);
        self.exit.as_mut().ok_or(MALFORMED)?.1.add_output(labels);
        Ok(())
    }

    /// `offset` is empty until the group's last word.
    fn pack_output(&mut self, source: Operand, offset: &[Label]) -> Result<(), ExecuteError> {
        (self.unpacked.len() < field::PACKED_BITS as usize).then_some(()).ok_or(MALFORMED)?;
        let HeldLabels { labels, plain } = self.words().word(source)?;
        self.unpacked.extend(labels.word(self.object.header.output.width));
        let Some(offset) = offset.first() else { return self.output(plain, &[]) };
        let packed = xor(&field::pack(&self.unpacked), offset);
        self.unpacked.clear();
        self.stats.rows_evaluated += 1;
        self.output(plain, &[packed])
    }

    /// Opens the one entry that the index chooses of the table after `frame`.
    fn look_up(&mut self, frame: Link, result: Slot, lookup: &Lookup) -> Result<(), ExecuteError> {
        let (entries, Lookup { packing, selector, .. }) = (lookup.entries(), *lookup);
        let HeldLabels { labels, plain: code } = self.words().bits(lookup.index, entries.mask)?;
        let (number, bytes) =
            (entries.element(code).ok_or(MALFORMED)?, lookup.entry_bytes() as u32);
        let position =
            frame.position + u64::from(frame.bytes) + u64::from(number) * u64::from(bytes);
        let key = self.key.entry_key(position, &labels.0[..entries.bits() as usize]);
        let mut window = std::mem::take(&mut self.entries);
        let mut entry =
            Reader::new(window.open(self.object, Link { position, bytes }, Some(&key))?);
        self.stats.bytes_read += u64::from(bytes);
        let mut chunks = match lookup.elements {
            Elements::Listed { number_bytes } => {
                let source = Operand::read_fixed(&mut entry, self.width, number_bytes)?;
                self.words().chunks(source, packing)?
            }
            Elements::Paged { hot, constants } => {
                self.words().page((hot, code), (selector, constants), packing)?
            }
        };
        self.add_offsets(&mut chunks, entry.rest().as_chunks().0);
        self.entries = window;
        self.words().deliver(result, chunks, packing)
    }

    pub fn finish(self) -> Result<Outcome, ExecuteError> {
        let Executor { object, outside, mark, exit, outputs, writes, mut stats, .. } = self;
        let (header, (status, proof)) = (&object.header, exit.ok_or(MALFORMED)?);
        let halted = status == Status::Halted;
        if outputs.len() != if halted { header.output.bytes() } else { 0 } {
            return Err(MALFORMED.into());
        }
        stats.bytes_read += outside.bytes_read;
        let trap_line = mark.filter(|line| !halted && (line.file as usize) < header.files.len());
        Ok(Outcome { status, outputs, proof: proof.finish(), writes, trap_line, stats })
    }
}

/// One of the keys that make up `payload`.
fn key(payload: &[u8], number: usize) -> &[u8; KEY_BYTES] {
    &payload.as_chunks().0[number]
}
