//! Checks what soundness asks of a plan, before any byte of its object is written.
//!
//! It reads only what the constructor reads, and shares no reasoning with the planner. So a mistake in
//! the front end or the planner ends the build, where it might have given Δ away. It makes one pass
//! over the steps.

mod exits;
mod flaw;
mod paths;
mod slots;
#[cfg(test)]
mod tests;

pub use flaw::Flaw;

use self::exits::Exits;
use self::paths::Paths;
use self::slots::Slots;
use super::{Frame, Plan, PlannedStep, SegmentId};
use crate::format::CHECKSUM_BYTES;
use crate::format::object::{Header, Link, Operand, Step, table_row_bytes};
use crate::isa::Region;
use crate::program::Program;

/// `chain_addresses` has one for each `.persist` variable, if the program joins a chain.
pub fn check(program: &Program, chain_addresses: &[u32], plan: &Plan) -> Result<(), Flaw> {
    let variables = program.variables_in(Region::Persist).zip(chain_addresses);
    let variables = variables.map(|(variable, &start)| (start, variable.shape.words()));
    exits::check_chain(plan, variables.collect())?;
    check_steps(plan, |frame| plan.steps(frame))
}

fn check_steps<'a, Steps: Iterator<Item = PlannedStep>>(
    plan: &'a Plan,
    mut steps: impl FnMut(&'a Frame) -> Steps,
) -> Result<(), Flaw> {
    let mut checker = Checker {
        plan,
        paths: Paths::new(plan.segments()),
        slots: Slots::new(plan.slots()),
        exits: Exits::new(plan),
        position: Header::preamble_bytes(&plan.input, &plan.files),
        continued: None,
    };
    plan.frames().iter().try_for_each(|frame| checker.frame(frame, steps(frame)))?;
    require(checker.position == plan.bytes, Flaw::Overlap)?;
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
    /// Where the next frame must lie. Tweaks and nonces are positions, so none serves twice as long
    /// as every step and row has bytes of its own.
    position: u64,
    /// The frame in which the current segment goes on.
    continued: Option<Link>,
}

impl Checker<'_> {
    fn frame(
        &mut self,
        frame: &Frame,
        steps: impl Iterator<Item = PlannedStep>,
    ) -> Result<(), Flaw> {
        let Frame { link, segment, .. } = *frame;
        require(link.position == self.position, Flaw::Overlap)?;
        let expected = match self.continued.take() {
            Some(expected) => expected,
            None => self.paths.enter(segment).map(|()| self.plan.link(segment))?,
        };
        require(link == expected && segment == self.paths.current(), Flaw::BadLink)?;

        let (mut bytes, mut table_bytes, mut ended) = (CHECKSUM_BYTES, None, false);
        for planned in steps {
            require(!ended, Flaw::BadLink)?;
            self.step(&planned)?;
            bytes += planned.step.bytes(self.plan.width);
            match planned.step {
                Step::Lookup { elements, .. } => {
                    let rows = u64::from(elements) * table_row_bytes(self.plan.width) as u64;
                    require(table_bytes.replace(rows).is_none(), Flaw::Overlap)?;
                }
                Step::Continue(_) | Step::Branch { .. } | Step::Goto(_) | Step::End => ended = true,
                // The table is garbled after its frame, so a later step would not see its result.
                _ => require(table_bytes.is_none(), Flaw::BadTable)?,
            }
        }
        require(ended, Flaw::BadLink)?;
        self.position += u64::from(link.bytes) + table_bytes.unwrap_or(0);
        require(bytes == link.bytes as usize, Flaw::Overlap)
    }

    #[inline]
    fn step(&mut self, &PlannedStep { step, value }: &PlannedStep) -> Result<(), Flaw> {
        let segment = self.paths.current();
        match step {
            Step::Circuit { result, circuit, .. } => {
                circuit.try_map(|operand| self.read(operand))?;
                self.slots.write(result, value, segment)
            }
            Step::FastForward { result, source } => {
                self.read(source)?;
                self.slots.merge(result, value, segment)
            }
            Step::Lookup { result, index, elements } => {
                self.read(index)?;
                let rows = self
                    .plan
                    .table(value)
                    .try_fold(0, |rows, element| self.read(element).map(|()| rows + 1))?;
                // With more rows than the index has values, two would share their labels.
                let apart = (1..=u128::from(self.plan.width.mask()) + 1).contains(&rows);
                require(apart && rows == elements.into(), Flaw::BadTable)?;
                self.slots.write(result, value, segment)
            }
            Step::Mark(_) => Ok(()),
            Step::Exit(status) => self.exits.begin(status),
            Step::Output(_) => Err(Flaw::BadExit),
            Step::PackOutput { source, .. } => self.read(source).and_then(|()| self.exits.output()),
            Step::Persist { address, source } => {
                self.read(source).and_then(|()| self.exits.persist(address))
            }
            Step::Continue(next) => {
                self.continued = Some(next);
                Ok(())
            }
            Step::Branch { condition, arms } => {
                self.read(condition)?;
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

    #[inline]
    fn read(&self, operand: Operand) -> Result<(), Flaw> {
        let exists = match operand {
            Operand::Slot(slot) => self.slots.is_written(slot, &self.paths),
            Operand::Input(word) => word < self.plan.input.words(),
            Operand::Persistent(word) => self.plan.persistent_reads.binary_search(&word).is_ok(),
            Operand::Constant(word) => word <= self.plan.width.mask(),
        };
        require(exists, Flaw::Unwritten)
    }
}
