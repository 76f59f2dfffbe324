//! A_PROG: garbles a plan and streams the object out.

mod frames;
pub mod gates;
mod preamble;
mod words;
mod writer;

use std::io::{self, Write};

use crate::analysis::Plan;
use crate::crypto::block::PooledBlock;
use crate::crypto::gates::{Kernels, kernels};
use crate::crypto::identity::ObjectId;
use crate::crypto::secret::{ChainSecret, ObjectSecrets};
use crate::format::object::{ChainLink, table_row_bytes};

/// Where a persistent word's starting labels come from: the paper's t_w.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// No program has written it. It has this value, and a constant's public labels.
    Initial(u64),
    WrittenBy(ObjectId),
}

/// What garbling needs to know about the chain that an object joins.
pub struct ChainJob<'a> {
    pub link: ChainLink,
    pub secret: &'a ChainSecret,
    /// One for each of [`Plan::persistent_reads`].
    pub origins: &'a [Origin],
}

pub struct Job<'a> {
    pub plan: &'a Plan,
    /// In a chain, their Δ is the chain's.
    pub secrets: &'a ObjectSecrets,
    pub chain: Option<ChainJob<'a>>,
}

/// Writes exactly `job.plan.bytes` bytes, in large pieces, so `output` needs no buffer. A second
/// thread encrypts and writes. To show progress or to stop early, wrap `output`.
pub fn garble(job: &Job<'_>, output: &mut (dyn Write + Send)) -> io::Result<()> {
    garble_with(job, &mut *kernels(job.plan.width, &job.secrets.gate_key()), output)
}

/// As [`garble`], on the given kernels, which have the job's width and gate key.
pub fn garble_with(
    job: &Job<'_>,
    kernels: &mut dyn Kernels,
    output: &mut (dyn Write + Send),
) -> io::Result<()> {
    preamble::write(job, output)?;
    let start = job.plan.link(0).position;
    let frames = job.plan.frames().iter().map(|frame| frame.link.bytes as usize);
    let largest_piece = frames.fold(table_row_bytes(job.plan.width), usize::max);
    let written = writer::with_writer(output, start..job.plan.bytes, largest_piece, |writer| {
        frames::garble_all(job, kernels, writer)
    });
    PooledBlock::wipe_spares();
    written
}
