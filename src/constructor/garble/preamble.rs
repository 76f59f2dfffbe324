//! What comes before an object's frames: the header, the tables that unpack a request, and the
//! commitments to its bits.

use std::io;

use zeroize::Zeroizing;

use super::Job;
use super::writer::Sink;
use crate::analysis::SegmentId;
use crate::circuit::gadgets::{Garbling, Party};
use crate::crypto::gates::Kernels;
use crate::crypto::label::{Label, wipe, xor};
use crate::crypto::lock::SegmentKey;
use crate::format::object::Header;
use crate::format::{CHECKSUM_BYTES, Checksum, Version, checksum};

const BYTES_PER_WRITE: usize = 256 << 10;
const LABELS_PER_PIECE: usize = 64;

/// The labels for 0 of an input's bits.
pub struct InputLabels<'a> {
    job: &'a Job<'a>,
    /// `None` if each bit is a chunk. Its label then comes straight from the PRF, so that a very
    /// large input takes no memory.
    unpacked: Option<Vec<Label>>,
}

impl InputLabels<'_> {
    /// Fills in the W labels for 0 of the input `word`, extended as its type says.
    pub fn word(&self, word: u32, labels: &mut [Label]) {
        let place = self.job.plan.input.extend(word, labels, |first, own| self.bits(first, own));
        place.expect("a plan names only the inputs that it has");
    }

    fn bits(&self, first: usize, labels: &mut [Label]) {
        match &self.unpacked {
            Some(unpacked) => labels.copy_from_slice(&unpacked[first..][..labels.len()]),
            None => self.job.secrets.chunk_labels(1).fill_from(first as u64, labels),
        }
    }
}

impl Drop for InputLabels<'_> {
    fn drop(&mut self) {
        wipe(self.unpacked.as_deref_mut().unwrap_or_default());
    }
}

pub fn write<'a>(
    job: &'a Job<'a>,
    kernels: &dyn Kernels,
    sink: &mut dyn Sink,
) -> io::Result<InputLabels<'a>> {
    let start_key = SegmentKey::from_bytes(&job.secrets.start_key());
    let mut output = Output { bytes: header(job, &start_key).to_bytes(), sink };
    let mut input = InputLabels { job, unpacked: None };
    if job.plan.input.chunk_bits > 1 {
        let labels = input.unpacked.insert(vec![Label::default(); job.plan.input.bits() as usize]);
        write_tables(job, kernels, labels, &mut output)?;
    }
    write_commitments(&input, &start_key, &mut output)?;
    output.sink.write_public(&output.bytes)?;
    Ok(input)
}

fn header(Job { plan, secrets, chain }: &Job<'_>, start_key: &SegmentKey) -> Header {
    Header {
        version: Version::V3,
        id: secrets.id(),
        width: plan.width,
        input: plan.input,
        output: plan.output.size(),
        bytes: plan.bytes,
        run_bytes: plan.run_bytes,
        segments: plan.segments(),
        tau: plan.tau,
        gate_key: secrets.gate_key(),
        start_commitment: start_key.start_commitment(),
        entry_bytes: plan.link(SegmentId(0)).bytes,
        chain: chain.as_ref().map(|chain| chain.link),
        files: plan.files.clone(),
    }
}

/// Fills in `labels`, which has one for each bit.
fn write_tables(
    Job { plan, secrets, .. }: &Job<'_>,
    kernels: &dyn Kernels,
    labels: &mut [Label],
    output: &mut Output<'_>,
) -> io::Result<()> {
    let mut zeros = secrets.chunk_labels(plan.input.chunk_bits);
    let mut packed = Zeroizing::new([Label::default()]);
    for chunk in plan.input.size().each_chunk(output.bytes.len() as u64) {
        zeros.fill(&mut *packed);
        let start = output.bytes.len();
        output.bytes.resize(start + chunk.table_bytes(), 0);
        let table = &mut output.bytes[start..];
        let mut party =
            Garbling::new(kernels, secrets.delta(), table.as_chunks_mut().0, chunk.position);
        party.unpack(&packed[0], 0, &mut labels[chunk.bit_range()]);
        if let Some((rows, stored)) = table.split_last_chunk_mut::<CHECKSUM_BYTES>() {
            *stored = checksum(&[rows]);
        }
        output.write_if_full()?;
    }
    Ok(())
}

fn write_commitments(
    input: &InputLabels<'_>,
    start_key: &SegmentKey,
    output: &mut Output<'_>,
) -> io::Result<()> {
    let (bits, delta) = (input.job.plan.input.bits() as usize, input.job.secrets.delta());
    let mut checksum = Checksum::default();
    let mut buffer = Zeroizing::new([Label::default(); LABELS_PER_PIECE]);
    for first in (0..bits).step_by(LABELS_PER_PIECE) {
        let labels = &mut buffer[..LABELS_PER_PIECE.min(bits - first)];
        input.bits(first, labels);
        let start = output.bytes.len();
        for (bit, for_0) in (first as u64..).zip(&*labels) {
            let for_1 = Zeroizing::new(xor(for_0, delta.expose()));
            output.bytes.extend(start_key.input_commitment(bit, false, for_0));
            output.bytes.extend(start_key.input_commitment(bit, true, &for_1));
        }
        checksum.update(&output.bytes[start..]);
        output.write_if_full()?;
    }
    output.bytes.extend(checksum.finish());
    Ok(())
}

/// The bytes that are made and not yet written.
struct Output<'a> {
    bytes: Vec<u8>,
    sink: &'a mut dyn Sink,
}

impl Output<'_> {
    fn write_if_full(&mut self) -> io::Result<()> {
        if self.bytes.len() >= BYTES_PER_WRITE {
            self.sink.write_public(&self.bytes)?;
            self.bytes.clear();
        }
        Ok(())
    }
}
