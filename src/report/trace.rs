//! `vramrun --plain --trace`: a line for each instruction executed.

use super::{instruction, place};
use crate::isa::InstructionIndex;
use crate::program::{Program, Step};
use crate::text::printable;
use crate::values::Notation;

const INSTRUCTION_CHARACTERS: usize = 40;

pub struct Tracer<'a> {
    program: &'a Program,
    notation: Notation,
    place_width: usize,
    instruction_width: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(program: &'a Program, notation: Notation) -> Tracer<'a> {
        let (mut place_width, mut instruction_width) = (0, 0);
        for (at, &line) in (0..).map(InstructionIndex).zip(&program.lines) {
            let text = instruction(program, at, INSTRUCTION_CHARACTERS);
            place_width = place_width.max(place(program, line).chars().count());
            instruction_width = instruction_width.max(text.chars().count());
        }
        Tracer { program, notation, place_width, instruction_width }
    }

    /// The cost so far, the place, the instruction, and the accumulator or the word stored.
    pub fn line(&self, step: Step) -> String {
        let Tracer { program, place_width, instruction_width, .. } = *self;
        let variable = step.stored.map(|address| (program.variable_at(address), address));
        let name = variable.map_or("r".to_owned(), |(variable, address)| {
            variable.shape.element(&printable(&variable.name), address - variable.address)
        });
        let value = match variable.and_then(|(variable, _)| variable.ty) {
            Some(ty) => self.notation.typed(ty, step.accumulator),
            None => self.notation.word(program.width, step.accumulator),
        };
        format!(
            "{:>5}  {:place_width$}  {:instruction_width$}  {name} = {value}",
            step.cost,
            place(program, program.lines[step.at.index()]),
            instruction(program, step.at, INSTRUCTION_CHARACTERS),
        )
    }
}
