//! Turns each live operation into the steps of its method. Every value gets a slot of its own here.

mod buffer;
mod gates;
mod indexed;
mod numbers;
mod operations;
mod outputs;
mod ranks;
mod schedule;

pub use buffer::StepBuffer;
#[cfg(feature = "internals")]
pub use schedule::Schedule;

use self::operations::Lowering;
use super::check::Flaw;
use super::choose::Chosen;
use super::ir::Ir;
use crate::program::Program;

pub fn lower(program: &Program, ir: &Ir, chosen: &Chosen) -> Result<StepBuffer, Flaw> {
    let mut lowering = Lowering::new(program, ir, chosen);
    let mut numbers = numbers::Numbers::new(&chosen.graph);
    for &value in &chosen.order {
        lowering.buffer.at = ir[value].at;
        numbers.lower(&mut lowering, value);
    }
    lowering.bits.verdict().map(|()| lowering.buffer)
}
