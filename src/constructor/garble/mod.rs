//! A_PROG: garbles a plan and streams the object out.

mod frames;
pub mod gates;
mod job;
mod outside;
mod preamble;
mod writer;

use std::io;

pub use job::{ChainJob, Job, LastWriter};
pub use writer::{Batch, Sink};

use crate::crypto::block::PooledBlock;
use crate::crypto::gates::{Kernels, kernels};
use crate::crypto::secret::on_wiped_stack;
use crate::format::object::LARGEST_ENTRY_BYTES;

/// Writes exactly `job.plan.bytes` bytes, in large pieces, so `sink` needs no buffer.
pub fn garble(job: &Job<'_>, sink: &mut dyn Sink) -> io::Result<()> {
    let gate_key = job.secrets.gate_key();
    garble_with(job, &mut *on_wiped_stack(|| kernels(job.plan.width, &gate_key)), sink)
}

/// As [`garble`], on the given kernels, which have the job's width and gate key.
pub fn garble_with(
    job: &Job<'_>,
    kernels: &mut dyn Kernels,
    sink: &mut dyn Sink,
) -> io::Result<()> {
    let input = preamble::write(job, kernels, sink)?;
    let start = job.plan.frames()[0].link.position;
    let frames = job.plan.frames().iter().map(|frame| frame.link.bytes as usize);
    let largest_piece = frames.fold(LARGEST_ENTRY_BYTES, usize::max);
    let end = job.plan.bytes - job.plan.pool.len() as u64;
    let written = writer::with_writer(sink, start..end, largest_piece, |writer| {
        frames::garble_all(job, &input, kernels, writer)
    });
    PooledBlock::wipe_spares();
    written.and_then(|()| sink.write_public(&job.plan.pool))
}
