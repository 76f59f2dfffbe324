//! Garbles each step of a plan, in the order in which the object holds them.

use std::io;

use zeroize::Zeroizing;

use super::Job;
use super::gates::{BothLabels, GarblingGates};
use super::preamble::InputLabels;
use super::words::{self, Words};
use super::writer::Writer;
use crate::analysis::{Frame, PlannedStep, SegmentId};
use crate::circuit::Word;
use crate::crypto::field;
use crate::crypto::gates::Kernels;
use crate::crypto::label::{Label, xor, xor_into};
use crate::crypto::lock::SegmentKey;
use crate::format::object::{KEY_BYTES, Operand, Step, table_row_bytes};

struct Garbler<'a> {
    job: &'a Job<'a>,
    kernels: &'a mut dyn Kernels,
    words: Words<'a>,
    /// The labels for 0 of the output bits that are not packed yet.
    unpacked: Zeroizing<Vec<Label>>,
    output_groups: u32,
}

pub fn garble_all(
    job: &Job<'_>,
    input: &InputLabels<'_>,
    kernels: &mut dyn Kernels,
    writer: &mut Writer<'_>,
) -> io::Result<()> {
    let unpacked = Zeroizing::new(Vec::with_capacity(field::PACKED_BITS as usize));
    let mut garbler =
        Garbler { job, kernels, words: Words::new(job, input), unpacked, output_groups: 0 };
    job.plan.frames().iter().try_for_each(|frame| garbler.frame(frame, writer))
}

/// Gates that write `rows`, which lie at `position`. A macro, so that it borrows only the kernels.
macro_rules! gates {
    ($garbler:expr) => {
        gates!($garbler, &mut [], 0)
    };
    ($garbler:expr, $rows:expr, $position:expr) => {
        &mut GarblingGates {
            width: $garbler.job.plan.width,
            kernels: $garbler.kernels,
            delta: $garbler.job.secrets.delta(),
            rows: $rows,
            position: $position,
        }
    };
}

impl Garbler<'_> {
    fn frame(&mut self, frame: &Frame, writer: &mut Writer<'_>) -> io::Result<()> {
        let plan = self.job.plan;
        assert_eq!(writer.position(), frame.link.position, "the plan fixed each frame's place");
        let key = self.key(frame.segment);
        // Every run starts in the entry segment, so it has nothing to keep from anyone.
        let encryption = (frame.segment != 0).then(|| key.clone());
        let bytes = writer.piece(frame.link.bytes as usize, encryption)?;
        let (mut filled, mut lookup) = (0, None);
        for planned in plan.steps(frame) {
            let head = planned.step.head(|segment| plan.link(segment));
            bytes[filled..][..head.len()].copy_from_slice(&head);
            filled += head.len();
            let payload = &mut bytes[filled..][..planned.step.payload_bytes(plan.width)];
            self.payload(&planned, frame, &key, frame.link.position + filled as u64, payload);
            filled += payload.len();
            if let Step::Lookup { .. } = planned.step {
                lookup = Some(planned);
            }
        }
        assert_eq!(filled, bytes.len(), "the plan fixed each frame's size");
        lookup.map_or(Ok(()), |lookup| self.table(&lookup, &key, writer))
    }

    /// Fills `payload`, which lies at `position` in `frame`, whose segment has `key`.
    #[inline]
    fn payload(
        &mut self,
        planned: &PlannedStep,
        frame: &Frame,
        key: &SegmentKey,
        position: u64,
        payload: &mut [u8],
    ) {
        let Job { plan, secrets, chain } = self.job;
        let (width, rows) = (plan.width, payload.as_chunks_mut().0);
        match planned.step {
            Step::Circuit { result, circuit, .. } => {
                let gates = gates!(self, rows, position);
                let word = circuit.map(|operand| self.words.get(operand, gates)).run(gates);
                assert!(gates.rows.is_empty(), "the plan counted this circuit's rows");
                self.words.set(result, planned.value, word);
            }
            Step::FastForward { result, source } => {
                // The source comes first: the result may take over its slot.
                rows.copy_from_slice(self.word(source).wires.0.word(width));
                let merged = self.words.merged(result, planned.value);
                xor_into(rows, merged.0.word(width));
            }
            Step::Output(_) => unreachable!("only version 1 has this step"),
            Step::PackOutput { source, ends_group } => {
                let word = self.word(source);
                self.unpacked.extend(word.wires.0.word(width));
                if ends_group {
                    let fresh = Zeroizing::new(secrets.output_label(self.output_groups));
                    rows[0] = xor(&fresh, &field::pack(&self.unpacked));
                    self.unpacked.clear();
                    self.output_groups += 1;
                }
            }
            Step::Persist { address, source } => {
                let chain = chain.as_ref().expect("only a chain's plan has persistent words");
                chain.secret.memory_labels(secrets.id(), address, rows);
                self.offsets_from(source, rows);
            }
            Step::Exit(status) => payload.copy_from_slice(&*secrets.status_key(status)),
            Step::Goto(target) => payload.copy_from_slice(self.key(target).as_bytes()),
            Step::Branch { condition, arms } => {
                let for_0 = Zeroizing::new(*self.word(condition).wires.0.label(width.bits() - 1));
                let for_1 = Zeroizing::new(xor(&for_0, secrets.delta().expose()));
                let sealed = payload.as_chunks_mut::<KEY_BYTES>().0;
                for (arm, label) in [(false, &for_0), (true, &for_1)] {
                    let child = self.key(arms[usize::from(arm)]);
                    sealed[usize::from(arm)] =
                        key.seal(frame.link.position, arm, label, child.as_bytes());
                }
            }
            Step::Lookup { .. } | Step::Mark(_) | Step::Continue(_) | Step::End => {}
        }
    }

    /// For each element, a T circuit to the result, under a key that only its index's labels give.
    fn table(
        &mut self,
        lookup: &PlannedStep,
        key: &SegmentKey,
        writer: &mut Writer<'_>,
    ) -> io::Result<()> {
        let Step::Lookup { result, index, .. } = lookup.step else { return Ok(()) };
        let (plan, delta, width) = (self.job.plan, self.job.secrets.delta(), self.job.plan.width);
        let loaded = words::fresh(self.job, lookup.value);
        let (BothLabels(mut labels), mut meaning) = (self.word(index).wires, 0);
        for (element, source) in (0..).zip(plan.table(lookup.value)) {
            delta.encode(meaning ^ element, labels.word_mut(width));
            meaning = element;
            let row_key = key.row_key(writer.position(), labels.word(width));
            let row = writer.piece(table_row_bytes(width), Some(row_key))?;
            let (head, offsets) = row.split_at_mut(Operand::FIXED_BYTES);
            head.copy_from_slice(&source.to_fixed());
            offsets.copy_from_slice(loaded.wires.0.word(width).as_flattened());
            self.offsets_from(source, offsets.as_chunks_mut().0);
        }
        self.words.set(result, lookup.value, loaded);
        Ok(())
    }

    /// The T circuit: turns a word's new labels for 0 into their offsets from those of `source`.
    fn offsets_from(&mut self, source: Operand, labels: &mut [Label]) {
        xor_into(labels, self.word(source).wires.0.word(self.job.plan.width));
    }

    fn word(&mut self, operand: Operand) -> Word<BothLabels> {
        self.words.get(operand, gates!(self))
    }

    fn key(&self, segment: SegmentId) -> SegmentKey {
        let secrets = self.job.secrets;
        SegmentKey::from_bytes(&*match segment {
            0 => secrets.start_key(),
            _ => secrets.segment_key(segment),
        })
    }
}
