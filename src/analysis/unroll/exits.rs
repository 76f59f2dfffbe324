//! The exits: one for all `HALT`s, and one for each kind of trap.

use super::memory::Memory;
use super::path::{Cut, PathState, Stop};
use super::stack::CallStack;
use super::trie::Blank;
use super::unroller::Unroller;
use crate::analysis::cost;
use crate::analysis::ir::{Action, Edge, Source};
use crate::isa::{Address, Region};
use crate::machine::Status;

/// A persistent word that a run may change.
#[derive(Clone, Copy)]
struct Written {
    address: Address,
    in_chain: u32,
}

impl Unroller<'_> {
    pub(super) fn halt(&mut self, path: PathState) -> Result<(), Stop> {
        let at = path.at;
        self.halted.paths.push(PathState { calls: CallStack::default(), ..path });
        if self.halted.is_crowded() {
            let crowd = self.halted.take_crowd().into_vec();
            let merged = self.merge(crowd, at, None)?;
            self.halted.settle([merged].into());
        }
        Ok(())
    }

    /// Ends `path`, none of whose runs gets past the instruction that it is at.
    pub(super) fn end(&mut self, path: PathState, cut: Cut) -> Result<(), Stop> {
        let Cut::Trap(status) = cut else { return Err(Stop) };
        self.mark(&path, status);
        self.close(&path, Edge::Trap(status));
        self.release(path);
        Ok(())
    }

    pub(super) fn add_exits(&mut self) -> Result<(), Stop> {
        self.body.first_exit = self.body.next_segment();
        let halted = std::mem::take(&mut self.halted).paths.into_vec();
        let mut written = Vec::new();
        if let Some(at) = halted.last().map(|path| path.at) {
            let path = self.merge(halted, at, None)?;
            written = self.written(&path);
            self.exit(&path, Status::Halted, &written)?;
        }
        // A trap's exit reads memory as it was at the start: that is the rollback. So it needs nothing
        // from the paths into it, and they need no T circuits.
        let time = self.body.latest;
        for (status, at) in Status::ALL.into_iter().zip(self.body.traps) {
            let Some(at) = at else { continue };
            let mut path = PathState { time, at, ..PathState::new(self.setting.width) };
            self.open(&mut path, at);
            self.exit(&path, status, &written)?;
        }
        Ok(())
    }

    fn written(&self, path: &PathState) -> Vec<Written> {
        let (start, mut changed) = (&self.setting.start, Vec::new());
        path.memory.differences(&Memory::Unwritten, start, &mut changed);
        let persistent = |address: u32| match start.item(address).word().source?.source() {
            Source::Persistent(in_chain) => Some(Written { address: Address(address), in_chain }),
            _ => None,
        };
        changed.retain(|&address| {
            let content = path.memory.get(start, address);
            content.bytes > 1 || !content.word().is(&start.item(address).word())
        });
        changed.into_iter().filter_map(persistent).collect()
    }

    fn exit(&mut self, path: &PathState, status: Status, written: &[Written]) -> Result<(), Stop> {
        self.body.exits[usize::from(status.code())] = Some(path.segment);
        // To read a byte of a word takes operations, and an exit has none.
        let (program, mut outputs) = (self.setting.program, Vec::new());
        if status == Status::Halted {
            let declared = program.variables_in(Region::Output);
            let addresses = declared.flat_map(|variable| Address::each(variable.addresses()));
            outputs.extend(addresses.map(|address| self.read(path, address)));
            outputs.extend(program.outputs_accumulator().then_some(path.accumulator));
        }
        let kept = Vec::from_iter(written.iter().map(|it| self.read(path, it.address)));

        self.record(path, Action::Exit(status), 0);
        for word in outputs {
            self.record(path, Action::Output(self.source(&word)), 0);
        }
        for (&Written { in_chain, .. }, word) in written.iter().zip(kept) {
            let source = self.source(&word);
            let offsets = cost::bytes_of_rows(program.width.bits());
            self.record(path, Action::Persist { address: in_chain, source }, offsets);
        }
        self.close(path, Edge::End);
        self.spend(0)
    }
}
