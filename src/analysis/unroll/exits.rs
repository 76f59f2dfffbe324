//! The exits: one for all `HALT`s, and one for each kind of trap.

use super::{Stop, Unroller, Way};
use crate::analysis::cell::{Cell, Source};
use crate::analysis::log::{Action, Edge};
use crate::analysis::memory::Address;
use crate::analysis::memory::Memory;
use crate::crypto::field::PACKED_BITS;
use crate::isa::Region;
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
        let (memory, accumulator, time) = (Memory::default(), Cell::constant(0), self.log.latest);
        for (status, at) in Status::ALL.into_iter().zip(self.log.traps) {
            let Some(at) = at else { continue };
            let mut way =
                Way { memory: memory.clone(), accumulator, segment: 0, time, cost: 0, at };
            self.open(&mut way, at);
            self.exit(&way, status, &written)?;
        }
        Ok(())
    }

    fn written(&self, way: &Way) -> Vec<Written> {
        let start = &self.setting.start;
        let (changed, _) = way.memory.differences(&Memory::default(), start);
        let persistent = |address| match start.cell(address).source?.unpack() {
            Source::Persistent(in_chain) => Some(Written { address, in_chain }),
            _ => None,
        };
        changed.into_iter().filter_map(persistent).collect()
    }

    fn exit(&mut self, way: &Way, status: Status, written: &[Written]) -> Result<(), Stop> {
        self.log.exits[usize::from(status.code())] = Some(way.segment);
        self.record(way, Action::Exit(status));
        if status == Status::Halted {
            let (program, start) = (self.setting.program, &self.setting.start);
            let declared = program
                .variables_in(Region::Output)
                .flat_map(|it| it.addresses().start.0..it.addresses().end.0);
            let declared = declared.map(|address| way.memory.read(start, address));
            let cells = declared.chain(program.outputs_accumulator().then_some(way.accumulator));
            let mut cells = (1..).zip(cells).peekable();
            while let Some((count, cell)) = cells.next() {
                let is_full = count * program.width.bits() % PACKED_BITS == 0;
                let (source, ends_group) =
                    (self.log.source(cell), is_full || cells.peek().is_none());
                self.record(way, Action::Output { source, ends_group });
            }
        }
        for &Written { address, in_chain } in written {
            let source = self.log.source(self.read(way, address));
            self.record(way, Action::Persist { address: in_chain, source });
        }
        self.close(way, Edge::End);
        self.spend(0)
    }
}
