//! The steps that put the outputs into a response.

use super::buffer::StepBuffer;
use crate::circuit::{Circuit, Primitive, Shape};
use crate::crypto::field::PACKED_BITS;
use crate::format::object::{Computation, Operand, Step};
use crate::format::{OutputLayout, OutputSize};
use crate::machine::Width;

pub struct Outputs {
    width: Width,
    size: OutputSize,
    /// For each output that is still to come, how many words of the response it takes.
    parts: std::vec::IntoIter<u8>,
    /// The words of the response so far.
    done: u32,
}

impl Outputs {
    pub fn new(layout: &OutputLayout) -> Outputs {
        let size = layout.size();
        let parts = Vec::from_iter(layout.each().map(|it| (it.1 / size.width.bytes()) as u8));
        Outputs { width: layout.types.width, size, parts: parts.into_iter(), done: 0 }
    }

    pub fn push(&mut self, word: Operand, buffer: &mut StepBuffer) {
        let bits = self.size.width.bits();
        for part in 0..self.parts.next().expect("the layout has every output") {
            let source = self.shifted(word, u64::from(part) * u64::from(bits), buffer);
            self.done += 1;
            let is_full = self.done.is_multiple_of(PACKED_BITS / bits);
            buffer.push(Step::Output { source, closes: is_full || self.done == self.size.words });
        }
    }

    fn shifted(&self, word: Operand, by: u64, buffer: &mut StepBuffer) -> Operand {
        match word {
            Operand::Constant(word) => Operand::Constant(word >> by),
            _ if by == 0 => word,
            _ => {
                let result = Shape::whole(self.width);
                let shapes = [result, Shape::exactly(by), Shape::exactly(0)];
                let circuit = Circuit { primitive: Primitive::Shr, operands: shapes, result };
                let operands = [word, Operand::Constant(by), Operand::Constant(0)];
                Operand::Slot(buffer.compute(Computation::Circuit { circuit, operands, rows: 0 }))
            }
        }
    }
}
