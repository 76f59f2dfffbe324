//! Inputs on which a mistake in a plan is likely to show: the ends of each type, and the numbers
//! beside the program's own constants. They are the same on every run.

use fastrand::Rng;

use crate::isa::{Operand, Region};
use crate::machine::{Type, Width};
use crate::program::Program;

/// The constants are taken from about this many instructions, spread over the program.
const SAMPLED_INSTRUCTIONS: usize = 4096;

pub struct Inputs<'a> {
    program: &'a Program,
    constants: Vec<u64>,
    random: Rng,
}

impl<'a> Inputs<'a> {
    pub fn new(program: &'a Program) -> Inputs<'a> {
        let step = (program.instructions.len() / SAMPLED_INSTRUCTIONS) | 1;
        let immediates =
            program.instructions.iter().step_by(step).flat_map(|it| it.sources()).filter_map(
                |it| match it {
                    Operand::Immediate(word) => Some(*word),
                    Operand::Counted(_) | Operand::Place(_) => None,
                },
            );
        let variables = program.variables.iter().take(SAMPLED_INSTRUCTIONS);
        let lengths = variables.flat_map(|it| it.shape.lengths()).map(|&length| length.into());
        let mut constants = Vec::from_iter(immediates.chain(lengths).chain([0]));
        constants.sort_unstable();
        constants.dedup();
        Inputs { program, constants, random: Rng::with_seed(0) }
    }

    /// The next words for `region`. Some draws keep to few kinds of word, since a large program
    /// traps on almost any mixture of extremes.
    pub fn draw(&mut self, region: Region, round: u32) -> Vec<u64> {
        let (program, kinds) = (self.program, [5, 1, 5, 2, 5, 3][round as usize % 6]);
        let variables = program.variables_in(region);
        let types = variables.flat_map(|it| (0..it.shape.words()).map(|_| it.ty));
        types.map(|ty| self.word(program.width, ty, kinds)).collect()
    }

    fn word(&mut self, width: Width, ty: Option<Type>, kinds: u8) -> u64 {
        let (random, bits) = (&mut self.random, ty.map_or(width.bits(), |ty| ty.bits.into()));
        let word = match random.u8(..kinds) {
            0 => random.u64(..3),
            1 => self.constants[random.u32(..self.constants.len() as u32) as usize],
            2 => random.u64(..) >> random.u32(..64),
            3 => [0, 1 << (bits - 1)][usize::from(random.bool())],
            _ => random.u64(..),
        };
        let word = match kinds {
            1 => word,
            2 | 3 => word.wrapping_sub(random.u64(..2).min(word)),
            _ if random.u8(..4) == 0 => word.wrapping_neg(),
            _ => word.wrapping_add_signed(random.i64(-1..=1)),
        } & width.mask();
        ty.map_or(word, |ty| ty.cut(width, word))
    }
}
