//! Turns each live operation into the steps of its method. Every value gets a slot of its own here.

mod entries;
mod indexed;
mod numbers;
mod tape;

pub use tape::Tape;

use self::entries::Lowering;
use super::choose::Chosen;
use super::log::Unrolled;
use crate::program::Program;

pub fn lower(program: &Program, unrolled: &Unrolled, chosen: &Chosen) -> Tape {
    let mut lowering = Lowering::new(program, unrolled, chosen);
    let mut numbers = numbers::Numbers::new(&chosen.sites);
    for &value in &chosen.order {
        lowering.tape.at = unrolled[value].at;
        numbers.lower(&mut lowering, value);
    }
    lowering.tape
}
