//! Checks what soundness asks of a plan, before any byte of its object is written.
//!
//! It reads only what the constructor reads, and shares no reasoning with the planner. So a mistake in
//! the front end or the planner ends the build, where it might have given Δ away. It makes one pass
//! over the steps.

mod bits;
mod exits;
mod flaw;
mod gates;
mod paths;
mod ranks;
mod slots;
mod tables;
#[cfg(test)]
mod tests;
mod values;

pub use bits::ComputedBits;
pub use flaw::Flaw;

use self::exits::Exits;
use self::paths::Paths;
use self::slots::Slots;
use super::{Frame, Plan, SegmentId};
use crate::format::CHECKSUM_BYTES;
use crate::format::object::{CONTINUE_BYTES, Header, Link, Step, VECTOR_BITS};
use crate::isa::Region;
use crate::limits;
use crate::program::Program;

/// `chain_addresses` has one for each `.persist` variable, if the program joins a chain.
pub fn check(program: &Program, chain_addresses: &[u32], plan: &Plan) -> Result<(), Flaw> {
    let variables = program.variables_in(Region::Persist).zip(chain_addresses);
    let variables = variables.map(|(variable, &start)| (start, variable.shape.words()));
    exits::check_chain(plan, variables.collect())?;
    check_steps(plan, |frame| plan.steps(frame))
}

fn check_steps<'a, Steps: Iterator<Item = Step<SegmentId>>>(
    plan: &'a Plan,
    mut steps: impl FnMut(&'a Frame) -> Steps,
) -> Result<(), Flaw> {
    let mut checker = Checker {
        plan,
        paths: Paths::new(plan.segments()),
        slots: Slots::new(|kind| plan.slots(kind)),
        exits: Exits::new(plan),
        position: Header::preamble_bytes(&plan.input, &plan.files),
        continued: None,
    };
    plan.frames().iter().try_for_each(|frame| checker.frame(frame, steps(frame)))?;
    require(checker.position + plan.pool.len() as u64 == plan.bytes, Flaw::Overlap)?;
    require(checker.continued.is_none() && checker.paths.all_entered(), Flaw::BadLink)?;
    checker.exits.finish()
}

#[inline]
fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

struct Checker<'a> {
    plan: &'a Plan,
    paths: Paths,
    slots: Slots,
    exits: Exits<'a>,
    /// Where the next frame must lie. Tweaks, nonces and the names of fresh labels are positions, so
    /// none serves twice as long as every step, row and entry has bytes of its own.
    position: u64,
    /// The frame in which the current segment goes on.
    continued: Option<Link>,
}

impl Checker<'_> {
    fn frame(
        &mut self,
        frame: &Frame,
        steps: impl Iterator<Item = Step<SegmentId>>,
    ) -> Result<(), Flaw> {
        let Frame { link, segment, .. } = *frame;
        require(link.position == self.position, Flaw::Overlap)?;
        let expected = match self.continued.take() {
            Some(expected) => expected,
            None => self.paths.enter(segment).map(|()| self.plan.link(segment))?,
        };
        require(link == expected && segment == self.paths.current(), Flaw::BadLink)?;

        let (mut bytes, mut table_bytes) = (frame.heads.len() + CHECKSUM_BYTES, None);
        let mut ended = false;
        for step in steps {
            require(!ended, Flaw::BadLink)?;
            // A table is garbled after its frame, and its fresh labels are named by the frame.
            require(table_bytes.is_none() || matches!(step, Step::Continue(_)), Flaw::BadTable)?;
            self.step(frame, &step)?;
            bytes += step.payload_bytes(self.plan.width);
            match step {
                Step::Lookup(_, lookup) => table_bytes = Some(lookup.table_bytes()),
                Step::Continue(_) => (bytes, ended) = (bytes + CONTINUE_BYTES, true),
                Step::Branch { .. } | Step::Goto(_) | Step::End => ended = true,
                _ => {}
            }
        }
        require(ended && link.bytes <= limits::FRAME_BYTES, Flaw::BadLink)?;
        self.position += u64::from(link.bytes) + table_bytes.unwrap_or(0);
        require(bytes == link.bytes as usize, Flaw::Overlap)
    }

    #[inline]
    fn step(&mut self, frame: &Frame, step: &Step<SegmentId>) -> Result<(), Flaw> {
        let segment = frame.segment;
        match *step {
            Step::Compute(result, ref computation) => {
                let form = self.computation(result, computation)?;
                self.slots.write(result, form, segment)
            }
            Step::Move { result, source, packing, free } => {
                self.word(source)?;
                self.slots.merge(result, (self.delivered(packing), packing), free, segment)
            }
            Step::Load { result, hot, selector, constants, .. } => {
                require(selector.bits() <= VECTOR_BITS, Flaw::BadTable)?;
                self.constants((hot, selector.bits()), selector, constants)?;
                self.slots.write(result, self.whole_word(), segment)
            }
            Step::Lookup(result, ref lookup) => {
                self.lookup(lookup, self.plan.table(frame))?;
                self.slots.write(result, self.delivered(lookup.packing), segment)
            }
            Step::Mark(_) => Ok(()),
            Step::Exit(status) => self.exits.begin(status),
            Step::Output { source, closes } => {
                self.word(source).and_then(|()| self.exits.output(closes))
            }
            Step::Persist { address, source } => {
                self.word(source).and_then(|()| self.exits.persist(address))
            }
            Step::Continue(next) => {
                self.continued = Some(next);
                Ok(())
            }
            Step::Branch { condition, bit, arms } => {
                self.wires(condition, u32::from(bit) + 1)?;
                require(arms[0] != arms[1], Flaw::BadLink)?;
                self.leave(&arms)
            }
            Step::Goto(target) => self.leave(&[target]),
            Step::End => self.leave(&[]),
        }
    }

    fn leave(&mut self, targets: &[SegmentId]) -> Result<(), Flaw> {
        self.exits.leave(targets.is_empty())?;
        self.slots.leave(targets)?;
        targets.iter().try_for_each(|&target| self.paths.link(target))
    }
}
