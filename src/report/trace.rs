//! `vramrun --plain --trace`: a line for each instruction executed.

use super::{instruction, place_of};
use crate::isa::{Instruction, InstructionIndex};
use crate::machine::Type;
use crate::program::{Program, Step};
use crate::text::printable;
use crate::values::Notation;

const INSTRUCTION_CHARACTERS: usize = 40;

/// A longer place moves only the rest of its own line.
const PLACE_COLUMNS: usize = 48;

pub struct Tracer<'a> {
    program: &'a Program,
    notation: Notation,
    place_width: usize,
    instruction_width: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(program: &'a Program, notation: Notation) -> Tracer<'a> {
        let (mut place_width, mut instruction_width) = (0, 0);
        for at in (0..program.instructions.len() as u32).map(InstructionIndex) {
            let text = instruction(program, at, INSTRUCTION_CHARACTERS);
            place_width = place_width.max(place_of(program, at).chars().count());
            instruction_width = instruction_width.max(text.chars().count());
        }
        Tracer { program, notation, place_width: place_width.min(PLACE_COLUMNS), instruction_width }
    }

    /// The cost so far, the place, the instruction, and the accumulator or the word stored.
    pub fn line(&self, step: Step) -> String {
        let Tracer { program, place_width, instruction_width, .. } = *self;
        let variable = step.stored.map(|address| (program.variable_at(address), address));
        let mut name = variable.map_or("r".to_owned(), |(variable, address)| {
            variable.shape.element(&printable(&variable.name), address - variable.address)
        });
        let mut ty = variable.and_then(|(variable, _)| variable.ty);
        if let (Instruction::StoreBytes(access, _), Some((array, first))) =
            (&program[step.at], variable)
        {
            let start = first - array.address;
            name =
                format!("{}[{start}..{}]", printable(&array.name), start + u32::from(access.bytes));
            ty = Some(Type::unsigned(8 * access.bytes));
        }
        let value = match ty {
            Some(ty) => self.notation.typed(ty, step.accumulator),
            None => self.notation.word(program.width, step.accumulator),
        };
        format!(
            "{:>5}  {:place_width$}  {:instruction_width$}  {name} = {value}",
            step.cost,
            place_of(program, step.at),
            instruction(program, step.at, INSTRUCTION_CHARACTERS),
        )
    }
}
