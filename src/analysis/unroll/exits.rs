//! The exits: one for all `HALT`s, and one for each kind of trap.

use super::memory::Memory;
use super::trie::Blank;
use super::unroller::Unroller;
use super::way::{Stop, Way};
use crate::analysis::cost;
use crate::analysis::log::{Action, Edge, Source};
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
        self.log.first_exit = self.log.next_segment();
        let halted = std::mem::take(&mut self.halted);
        let mut written = Vec::new();
        if let Some(at) = halted.last().map(|way| way.at) {
            let way = self.merge(halted, at)?;
            written = self.written(&way);
            self.exit(&way, Status::Halted, &written)?;
        }
        // A trap's exit reads memory as it was at the start: that is the rollback. So it needs nothing
        // from the ways into it, and they need no T circuits.
        let time = self.log.latest;
        for (status, at) in Status::ALL.into_iter().zip(self.log.traps) {
            let Some(at) = at else { continue };
            let mut way = Way { time, at, ..Way::new(self.setting.width) };
            self.open(&mut way, at);
            self.exit(&way, status, &written)?;
        }
        Ok(())
    }

    fn written(&self, way: &Way) -> Vec<Written> {
        let (start, mut changed) = (&self.setting.start, Vec::new());
        way.memory.differences(&Memory::Unwritten, start, &mut changed);
        let persistent = |address: u32| match start.item(address).source?.source() {
            Source::Persistent(in_chain) => Some(Written { address: Address(address), in_chain }),
            _ => None,
        };
        changed.retain(|&address| !way.memory.get(start, address).is(&start.item(address)));
        changed.into_iter().filter_map(persistent).collect()
    }

    fn exit(&mut self, way: &Way, status: Status, written: &[Written]) -> Result<(), Stop> {
        self.log.exits[usize::from(status.code())] = Some(way.segment);
        self.record(way, Action::Exit(status), 0);
        let program = self.setting.program;
        if status == Status::Halted {
            let declared = program.variables_in(Region::Output);
            for address in declared.flat_map(|variable| Address::each(variable.addresses())) {
                self.record(way, Action::Output(self.source(&self.read(way, address))), 0);
            }
            if program.outputs_accumulator() {
                self.record(way, Action::Output(self.source(&way.accumulator)), 0);
            }
        }
        for &Written { address, in_chain } in written {
            let source = self.source(&self.read(way, address));
            let offsets = cost::bytes_of_rows(program.width.bits());
            self.record(way, Action::Persist { address: in_chain, source }, offsets);
        }
        self.close(way, Edge::End);
        self.spend(0)
    }
}
