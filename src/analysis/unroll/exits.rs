//! The exits: one for all `HALT`s, and one for each kind of trap.

use super::memory::Memory;
use super::path::{PathState, Stop};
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
    pub(super) fn add_exits(&mut self) -> Result<(), Stop> {
        self.body.first_exit = self.body.next_segment();
        let halted = std::mem::take(&mut self.halted);
        let mut written = Vec::new();
        if let Some(at) = halted.last().map(|path| path.at) {
            let path = self.merge(halted, at)?;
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
        let persistent = |address: u32| match start.item(address).source?.source() {
            Source::Persistent(in_chain) => Some(Written { address: Address(address), in_chain }),
            _ => None,
        };
        changed.retain(|&address| !path.memory.get(start, address).is(&start.item(address)));
        changed.into_iter().filter_map(persistent).collect()
    }

    fn exit(&mut self, path: &PathState, status: Status, written: &[Written]) -> Result<(), Stop> {
        self.body.exits[usize::from(status.code())] = Some(path.segment);
        self.record(path, Action::Exit(status), 0);
        let program = self.setting.program;
        if status == Status::Halted {
            let declared = program.variables_in(Region::Output);
            for address in declared.flat_map(|variable| Address::each(variable.addresses())) {
                self.record(path, Action::Output(self.source(&self.read(path, address))), 0);
            }
            if program.outputs_accumulator() {
                self.record(path, Action::Output(self.source(&path.accumulator)), 0);
            }
        }
        for &Written { address, in_chain } in written {
            let source = self.source(&self.read(path, address));
            let offsets = cost::bytes_of_rows(program.width.bits());
            self.record(path, Action::Persist { address: in_chain, source }, offsets);
        }
        self.close(path, Edge::End);
        self.spend(0)
    }
}
