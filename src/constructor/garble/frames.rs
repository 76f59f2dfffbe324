//! Garbles each step of a plan, in the order in which the object holds them.

use std::io;

use zeroize::Zeroizing;

use super::gates::{BothLabels, GarblingGates};
use super::job::Job;
use super::outside::Outside;
use super::preamble::InputLabels;
use super::writer::Writer;
use crate::analysis::{Frame, SegmentId};
use crate::crypto::block::PooledBlock;
use crate::crypto::field;
use crate::crypto::gates::Kernels;
use crate::crypto::label::{Label, xor, xor_into};
use crate::crypto::lock::SegmentKey;
use crate::format::object::{Elements, KEY_BYTES, Lookup, Slot, Step};
use crate::perform::{Malformed, Neurons, Performer, Slots, is_neuron};

struct Garbler<'a> {
    job: &'a Job<'a>,
    kernels: &'a mut dyn Kernels,
    gate_key: [u8; 16],
    slots: Slots<BothLabels>,
    outside: Outside<'a>,
    head: Vec<u8>,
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
    let mut garbler = Garbler {
        job,
        kernels,
        gate_key: job.secrets.gate_key(),
        slots: Slots::default(),
        outside: Outside::new(job, input),
        head: Vec::new(),
        unpacked: Zeroizing::new(Vec::with_capacity(field::PACKED_BITS as usize)),
        output_groups: 0,
    };
    job.plan.frames().iter().try_for_each(|frame| garbler.frame(frame, writer))
}

fn checked<T>(outcome: Result<T, Malformed>) -> T {
    outcome.expect("the plan has passed its check")
}

impl<'a> Garbler<'a> {
    /// For a step whose `rows` lie at `position`.
    #[inline]
    fn performer<'s>(
        &'s mut self,
        rows: &'s mut [Label],
        position: u64,
    ) -> Performer<'s, GarblingGates<'s>, Outside<'a>> {
        let (width, delta) = (self.job.plan.width, self.job.secrets.delta());
        let side = GarblingGates { width, kernels: self.kernels, delta, rows, position };
        Performer { side, slots: &mut self.slots, surroundings: &mut self.outside }
    }

    /// For work that has no rows.
    #[inline]
    fn words(&mut self) -> Performer<'_, GarblingGates<'_>, Outside<'a>> {
        self.performer(&mut [], 0)
    }

    fn frame(&mut self, frame: &Frame, writer: &mut Writer<'_>) -> io::Result<()> {
        let plan = self.job.plan;
        assert_eq!(writer.position(), frame.link.position, "the plan fixed each frame's place");
        let key = self.key(frame.segment);
        // Every run starts in the entry segment, so it has nothing to keep from anyone.
        let encryption = (frame.segment != SegmentId(0)).then(|| key.clone());
        let (cores, mut position) = (writer.cores(), frame.link.position);
        let mut rest = writer.piece(frame.link.bytes as usize, encryption)?;
        let (mut neurons, mut table) = (Neurons::default(), None);
        for step in plan.steps(frame) {
            self.head.clear();
            step.write(plan.width, |segment| plan.link(segment), &mut self.head);
            let mut take =
                |bytes| rest.split_off_mut(..bytes).expect("the plan fixed each frame's size");
            take(self.head.len()).copy_from_slice(&self.head);
            let (payload, start) =
                (take(step.payload_bytes(plan.width)), position + self.head.len() as u64);
            position = start + payload.len() as u64;
            if neurons.hold_up(&step) {
                let (delta, gate_key) = (self.job.secrets.delta(), self.gate_key);
                checked(neurons.perform(&mut self.words(), delta, (cores, &gate_key)));
            }
            if is_neuron(&step) {
                neurons.push(step, payload.as_chunks_mut().0, start);
                continue;
            }
            checked(self.payload(&step, (frame, &key), start, payload));
            if let Step::Lookup(result, lookup) = step {
                table = Some((result, lookup));
            }
        }
        assert!(rest.is_empty(), "the plan fixed each frame's size");
        drop(neurons);
        table.map_or(Ok(()), |(result, lookup)| self.table(result, &lookup, (frame, &key), writer))
    }

    /// Fills `payload`, which lies at `position` in `frame`, whose segment has `key`.
    #[inline]
    fn payload(
        &mut self,
        step: &Step<SegmentId>,
        (frame, key): (&Frame, &SegmentKey),
        position: u64,
        payload: &mut [u8],
    ) -> Result<(), Malformed> {
        let Job { plan, secrets, chain } = self.job;
        let (width, rows) = (plan.width, payload.as_chunks_mut().0);
        match *step {
            Step::Compute(result, ref computation) => {
                let mut performer = self.performer(rows, position);
                performer.compute(result, computation)?;
                assert!(performer.side.rows.is_empty(), "the plan counted this step's rows");
            }
            Step::Move { result, source, packing, free: true } => {
                let mut chunks = self.words().chunks(source, packing)?;
                key.apply_free_offsets(position, &mut chunks.0.0[..packing.chunks.into()]);
                self.words().deliver(result, chunks, packing)?;
            }
            Step::Move { result, source, packing, free: false } => {
                rows.copy_from_slice(
                    &self.words().delivered(result, packing)?.0.0[..packing.chunks.into()],
                );
                xor_into(rows, &self.words().chunks(source, packing)?.0.0);
            }
            Step::Load { result, hot, selector, constants, shape } => {
                self.words().load([result, hot], (selector, constants), shape)?;
            }
            Step::Output { source, closes } => {
                let word = self.words().word(source)?;
                self.unpacked.extend(word.0.word(plan.output.width()));
                if closes {
                    let fresh = Zeroizing::new(secrets.output_label(self.output_groups));
                    rows[0] = xor(&fresh, &field::pack(&self.unpacked));
                    self.unpacked.clear();
                    self.output_groups += 1;
                }
            }
            Step::Persist { address, source } => {
                chain.as_ref().ok_or(Malformed)?.secret.memory_labels(secrets.id(), address, rows);
                xor_into(rows, self.words().word(source)?.0.word(width));
            }
            Step::Exit(status) => payload.copy_from_slice(&*secrets.status_key(status)),
            Step::Goto(target) => payload.copy_from_slice(self.key(target).as_bytes()),
            Step::Branch { condition, bit, arms } => {
                let for_0 = Zeroizing::new(self.words().bits(condition, 1 << bit)?.0.0[0]);
                let for_1 = Zeroizing::new(xor(&for_0, secrets.delta().expose()));
                let sealed = payload.as_chunks_mut::<KEY_BYTES>().0;
                for (arm, label) in [(false, &for_0), (true, &for_1)] {
                    let child = self.key(arms[usize::from(arm)]);
                    sealed[usize::from(arm)] =
                        key.seal(frame.link.position, arm, label, child.as_bytes());
                }
            }
            Step::Lookup(..) | Step::Mark(_) | Step::Continue(_) | Step::End => {}
        }
        Ok(())
    }

    /// For each entry, a T circuit to fresh labels, under a key that only its code's labels give.
    fn table(
        &mut self,
        result: Slot,
        lookup: &Lookup,
        (frame, key): (&Frame, &SegmentKey),
        writer: &mut Writer<'_>,
    ) -> io::Result<()> {
        let (Job { plan, secrets, .. }, Lookup { packing, selector, .. }) = (self.job, *lookup);
        let (entries, mut fresh) = (lookup.entries(), BothLabels(PooledBlock::take()));
        let loaded = &mut fresh.0.0[..packing.chunks.into()];
        secrets.fresh_labels(frame.link.position, loaded);
        let (mut index, mut meaning) = (checked(self.words().bits(lookup.index, entries.mask)), 0);
        let index = &mut index.0.0[..entries.bits() as usize];
        for number in 0..entries.count {
            let code = entries.code(number);
            secrets.delta().encode(std::mem::replace(&mut meaning, code) ^ code, index);
            let entry_key = key.entry_key(writer.position(), index);
            let entry = writer.piece(lookup.entry_bytes(), Some(entry_key))?;
            let (operand, offsets) = entry.split_at_mut(lookup.operand_bytes());
            let chunks = checked(match lookup.elements {
                Elements::Listed { .. } => {
                    let source = plan.table(frame)[number as usize];
                    source.write_fixed(operand);
                    self.words().chunks(source, packing)
                }
                Elements::Paged { hot, constants } => {
                    self.words().page((hot, code), (selector, constants), packing)
                }
            });
            offsets.copy_from_slice(loaded.as_flattened());
            xor_into(offsets.as_chunks_mut().0, &chunks.0.0);
        }
        checked(self.words().deliver(result, fresh, packing));
        Ok(())
    }

    fn key(&self, segment: SegmentId) -> SegmentKey {
        let secrets = self.job.secrets;
        match segment {
            SegmentId(0) => {
                SegmentKey::from_bytes(&secrets.start_key()).of_entry_segment(&self.gate_key)
            }
            SegmentId(number) => SegmentKey::from_bytes(&secrets.segment_key(number)),
        }
    }
}
