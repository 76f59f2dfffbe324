//! The exits, and the words of a chain that they relabel.
//!
//! Every exit moves the same persistent words to the same labels. That is safe because an exit leads
//! nowhere, so a run opens only one. The plan's list of writes names each word once however often an
//! exit moves it, so the steps of each exit are counted here.

use super::{Flaw, require};
use crate::analysis::Plan;
use crate::crypto::field::PACKED_BITS;
use crate::format::OutputSize;
use crate::machine::Status;

/// `variables` are the first address and the length of each.
pub fn check_chain(plan: &Plan, mut variables: Vec<(u32, u32)>) -> Result<(), Flaw> {
    variables.sort_unstable();
    let end = |(start, words): (u32, u32)| u64::from(start) + u64::from(words);
    let apart = variables.windows(2).all(|pair| end(pair[0]) <= pair[1].0.into());
    require(apart, Flaw::SharedAddress)?;
    require(plan.persistent_writes.is_sorted_by(|a, b| a < b), Flaw::TwoOffsets)?;
    require(plan.persistent_reads.is_sorted_by(|a, b| a < b), Flaw::SharedAddress)?;
    let is_declared = |&address: &u32| {
        let before = &variables[..variables.partition_point(|it| it.0 <= address)];
        before.last().is_some_and(|&variable| u64::from(address) < end(variable))
    };
    let mut addresses = plan.persistent_reads.iter().chain(&plan.persistent_writes);
    require(addresses.all(is_declared), Flaw::StrayAddress)
}

pub struct Exits<'a> {
    plan: &'a Plan,
    size: OutputSize,
    statuses: Vec<Status>,
    /// If the current segment is an exit.
    open: Option<Exit>,
}

struct Exit {
    outputs_left: u32,
    /// For each of the plan's persistent writes.
    relabelled: Vec<bool>,
}

impl<'a> Exits<'a> {
    pub fn new(plan: &'a Plan) -> Exits<'a> {
        Exits { plan, size: plan.output.size(), statuses: Vec::new(), open: None }
    }

    pub fn begin(&mut self, status: Status) -> Result<(), Flaw> {
        require(self.open.is_none() && !self.statuses.contains(&status), Flaw::BadExit)?;
        self.statuses.push(status);
        self.open = Some(Exit {
            outputs_left: if status == Status::Halted { self.size.words } else { 0 },
            relabelled: vec![false; self.plan.persistent_writes.len()],
        });
        Ok(())
    }

    /// The proof covers a word only once its group is closed, and a label holds no more than a group.
    pub fn output(&mut self, closes: bool) -> Result<(), Flaw> {
        let exit = self.open.as_mut().ok_or(Flaw::BadExit)?;
        exit.outputs_left = exit.outputs_left.checked_sub(1).ok_or(Flaw::BadExit)?;
        let words = self.size.words - exit.outputs_left;
        let is_full = words.is_multiple_of(PACKED_BITS / self.size.width.bits());
        require(closes == (is_full || exit.outputs_left == 0), Flaw::BadExit)
    }

    pub fn persist(&mut self, address: u32) -> Result<(), Flaw> {
        let exit = self.open.as_mut().ok_or(Flaw::BadExit)?;
        let write = self.plan.persistent_writes.binary_search(&address).or(Err(Flaw::BadExit))?;
        require(!std::mem::replace(&mut exit.relabelled[write], true), Flaw::TwoOffsets)
    }

    /// Ends a segment. Exits, and only they, end the run.
    pub fn leave(&mut self, ends_run: bool) -> Result<(), Flaw> {
        let is_whole = |exit: Exit| exit.outputs_left == 0 && !exit.relabelled.contains(&false);
        let fits = self.open.take().map_or(!ends_run, |exit| ends_run && is_whole(exit));
        require(fits, Flaw::BadExit)
    }

    pub fn finish(self) -> Result<(), Flaw> {
        let listed = &self.plan.statuses;
        let all_listed = self.statuses.iter().all(|status| listed.contains(status));
        require(all_listed && self.statuses.len() == listed.len(), Flaw::BadExit)
    }
}
