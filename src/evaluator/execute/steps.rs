//! What each step of a frame does to a run.

use super::frames::Window;
use super::gates::{EvaluatingGates, HeldLabels};
use super::meter::{Meter, WORD_BYTES};
use super::words::Words;
use super::{
    CheckedInput, ExecuteError, MALFORMED, Object, Outcome, PersistentMemory, Stats, WrittenWord,
};
use crate::circuit::{KnownBits, Word};
use crate::crypto::field;
use crate::crypto::gates::{self, Kernels};
use crate::crypto::label::{LABEL_BYTES, Label, word_label_bytes, xor, xor_into};
use crate::crypto::lock::SegmentKey;
use crate::crypto::proof::{ProofHasher, RequestDigest};
use crate::format::Reader;
use crate::format::object::{KEY_BYTES, Link, Operand, Step, table_row_bytes};
use crate::isa::SourceLine;
use crate::machine::Status;

pub struct Executor<'a, 'm> {
    object: &'a Object,
    request: RequestDigest,
    kernels: Box<dyn Kernels>,
    words: Words<'a, 'm>,
    /// The key of the segment that the run is in.
    key: SegmentKey,
    table_rows: Window,
    mark: Option<SourceLine>,
    exit: Option<(Status, ProofHasher)>,
    outputs: Vec<u8>,
    /// The labels of the output bits that are not packed yet.
    unpacked: Vec<Label>,
    writes: Vec<WrittenWord>,
    stats: Stats,
}

impl<'a, 'm> Executor<'a, 'm> {
    pub fn new(
        checked: &'a CheckedInput<'a>,
        memory: Option<&'m mut dyn PersistentMemory>,
    ) -> Result<Executor<'a, 'm>, ExecuteError> {
        let CheckedInput { object, ref input, request } = *checked;
        let header = &object.header;
        Ok(Executor {
            object,
            request,
            kernels: gates::kernels(header.width, &header.gate_key),
            words: Words::new(input, memory, Meter::new(object)?),
            key: SegmentKey::from_bytes(input.request.head.start_key),
            table_rows: Window::default(),
            mark: None,
            exit: None,
            outputs: Vec::new(),
            unpacked: Vec::new(),
            writes: Vec::new(),
            stats: Stats { segments_opened: 1, bytes_read: input.bytes_read, rows_evaluated: 0 },
        })
    }

    pub fn segments_opened(&self) -> u64 {
        self.stats.segments_opened
    }

    /// The key that decrypts the next frame. The entry segment is not encrypted.
    pub fn encryption(&self) -> Option<&SegmentKey> {
        (self.segments_opened() > 1).then_some(&self.key)
    }

    /// Performs the steps of `frame`, and returns the next frame.
    pub fn perform(&mut self, frame: Link, steps: &[u8]) -> Result<Option<Link>, ExecuteError> {
        self.stats.bytes_read += u64::from(frame.bytes);
        let width = self.object.header.width;
        let mut reader = Reader::new(steps);
        loop {
            let step = Step::read(&mut reader, width)?;
            let position = frame.position + (steps.len() - reader.rest().len()) as u64;
            let payload = reader.bytes(step.payload_bytes(width))?;
            match step {
                Step::Circuit { result, circuit, rows } => {
                    let (kernels, given) = (&mut *self.kernels, payload.as_chunks().0);
                    let mut gates = EvaluatingGates::new(width, kernels, given, position);
                    let operands = circuit.try_map(|it| self.words.get(it, &mut gates))?;
                    self.words.set(result, operands.run(&mut gates))?;
                    if !gates.rows_fitted() {
                        return Err(MALFORMED.into());
                    }
                    self.stats.rows_evaluated += u64::from(rows);
                }
                Step::FastForward { result, source } => {
                    let word = self.fast_forward(source, payload)?;
                    self.words.set(result, word)?;
                }
                Step::Lookup { result, index, elements } => {
                    let word = self.look_up(frame, index, elements)?;
                    self.words.set(result, word)?;
                }
                Step::Mark(line) => self.mark = Some(line),
                Step::Exit(status) => {
                    let (id, status_key) = (self.object.header.id, key(payload, 0));
                    let proof = ProofHasher::new(id, &self.request, status, status_key);
                    self.exit = Some((status, proof));
                }
                Step::Output(source) => {
                    let HeldLabels { labels, plain } = self.fast_forward(source, payload)?.wires;
                    self.exit.as_mut().ok_or(MALFORMED)?.1.add_output(labels.word(width));
                    // In a vector that doubles, and again in the response.
                    self.words.meter.charge(4 * width.bytes() as u64)?;
                    self.outputs.extend(&plain.to_le_bytes()[..width.bytes()]);
                }
                Step::PackOutput { source, .. } => self.pack_output(source, payload)?,
                Step::Persist { address, source } => {
                    let HeldLabels { labels, plain } = self.fast_forward(source, payload)?.wires;
                    // Here, and again in the transaction that stores it.
                    self.words.meter.charge(2 * WORD_BYTES)?;
                    let labels = labels.word(width).to_vec();
                    self.writes.push(WrittenWord { address, value: plain, labels });
                }
                Step::Continue(next) => return Ok(Some(next)),
                Step::Branch { condition, arms } => {
                    let HeldLabels { labels, plain } = self.word(condition)?.wires;
                    let (arm, label) = (width.signed(plain) < 0, labels.label(width.bits() - 1));
                    let sealed = key(payload, usize::from(arm));
                    self.enter(&self.key.seal(frame.position, arm, label, sealed));
                    return Ok(Some(arms[usize::from(arm)]));
                }
                Step::Goto(target) => {
                    self.enter(key(payload, 0));
                    return Ok(Some(target));
                }
                Step::End => return Ok(None),
            }
        }
    }

    fn enter(&mut self, key: &[u8; KEY_BYTES]) {
        self.key = SegmentKey::from_bytes(key);
        self.stats.segments_opened += 1;
    }

    fn word(&mut self, operand: Operand) -> Result<Word<HeldLabels>, ExecuteError> {
        let width = self.object.header.width;
        self.words.get(operand, &mut EvaluatingGates::new(width, &mut *self.kernels, &[], 0))
    }

    /// The T circuit.
    fn fast_forward(
        &mut self,
        source: Operand,
        offsets: &[u8],
    ) -> Result<Word<HeldLabels>, ExecuteError> {
        let width = self.object.header.width;
        let mut wires = self.word(source)?.wires;
        xor_into(wires.labels.word_mut(width), offsets.as_chunks().0);
        self.stats.rows_evaluated += (offsets.len() / LABEL_BYTES) as u64;
        Ok(Word { wires, known: KnownBits::nothing(width) })
    }

    /// `offset` is empty until the group's last word.
    fn pack_output(&mut self, source: Operand, offset: &[u8]) -> Result<(), ExecuteError> {
        let (width, HeldLabels { labels, plain }) =
            (self.object.header.width, self.word(source)?.wires);
        let is_expected =
            self.outputs.len() / width.bytes() < self.object.header.output_words as usize;
        if !is_expected || self.unpacked.len() == field::PACKED_BITS as usize {
            return Err(MALFORMED.into());
        }
        self.words.meter.charge(4 * width.bytes() as u64)?;
        self.outputs.extend(&plain.to_le_bytes()[..width.bytes()]);
        self.unpacked.extend(labels.word(width));
        if let Some(offset) = offset.first_chunk() {
            let packed = xor(&field::pack(&self.unpacked), offset);
            self.exit.as_mut().ok_or(MALFORMED)?.1.add_output(&[packed]);
            self.unpacked.clear();
            self.stats.rows_evaluated += 1;
        }
        Ok(())
    }

    /// Opens the one row that `index` chooses of the table after `frame`.
    fn look_up(
        &mut self,
        frame: Link,
        index: Operand,
        elements: u32,
    ) -> Result<Word<HeldLabels>, ExecuteError> {
        let width = self.object.header.width;
        let HeldLabels { labels, plain: element } = self.word(index)?.wires;
        if element >= elements.into() {
            return Err(MALFORMED.into());
        }
        let bytes = table_row_bytes(width) as u32;
        let position = frame.position + u64::from(frame.bytes) + element * u64::from(bytes);
        let key = self.key.row_key(position, labels.word(width));
        let mut window = std::mem::take(&mut self.table_rows);
        let mut row =
            Reader::new(window.open(self.object, Link { position, bytes }, Some(&key))?);
        self.stats.bytes_read += u64::from(bytes);
        let source = Operand::read_fixed(&mut row, width)?;
        let word = self.fast_forward(source, row.bytes(word_label_bytes(width))?);
        self.table_rows = window;
        word
    }

    pub fn finish(self) -> Result<Outcome, ExecuteError> {
        let Executor { object, mark, exit, outputs, writes, stats, .. } = self;
        let (header, (status, proof)) = (&object.header, exit.ok_or(MALFORMED)?);
        let halted = status == Status::Halted;
        let output_words = if halted { header.output_words as usize } else { 0 };
        if outputs.len() != output_words * header.width.bytes() {
            return Err(MALFORMED.into());
        }
        let trap_line = mark.filter(|line| !halted && (line.file as usize) < header.files.len());
        Ok(Outcome { status, outputs, proof: proof.finish(), writes, trap_line, stats })
    }
}

/// One of the keys that make up `payload`.
fn key(payload: &[u8], number: usize) -> &[u8; KEY_BYTES] {
    &payload.as_chunks().0[number]
}
