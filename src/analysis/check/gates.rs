//! Lists of gates. A board's wires are written from the lowest up, so one number says which of them
//! have labels.

use super::slots::Form;
use super::{Checker, Flaw, require};
use crate::circuit::bits::length;
use crate::circuit::gadgets::{Layer, MAX_LAYER_ANDS, Unit};
use crate::format::object::{GateStep, Slot, SlotKind};

struct Board {
    wires: usize,
    written: usize,
}

impl Checker<'_> {
    pub(super) fn gates(&mut self, result: Slot, step: &GateStep) -> Result<Form, Flaw> {
        let board = match *step {
            GateStep::Begin { wires } => Board { wires: wires as usize, written: 1 },
            GateStep::Feed { board, first, word, mask } => {
                require(board == result, Flaw::WrongForm)?;
                self.wires(word, length(mask))?;
                let mut board = self.board(board)?;
                board.write(first as usize, mask.count_ones() as usize)?;
                board
            }
            GateStep::Layers { board, ref layers, ands } => {
                require(board == result, Flaw::WrongForm)?;
                let (mut board, numbers, mut found) = (self.board(board)?, layers.numbers(), 0);
                let mut rest = &numbers[..];
                while !rest.is_empty() {
                    found += board.layer(&Layer::take(&mut rest).or(Err(Flaw::BadGate))?)?;
                }
                require(found == usize::from(ands), Flaw::BadGate)?;
                board
            }
            GateStep::Gather { board, ref sums, shape } => {
                let bits = self.board(board)?.read_all(&sums.numbers())?.len();
                require(bits == shape.unknown.count_ones() as usize, Flaw::WrongForm)?;
                return Ok(self.whole_word());
            }
        };
        Ok(Form::Board { wires: board.wires as u32, written: board.written as u32 })
    }

    fn board(&mut self, slot: Slot) -> Result<Board, Flaw> {
        match self.slots.read(SlotKind::Board, slot, &mut self.paths)? {
            Form::Board { wires, written } => {
                Ok(Board { wires: wires as usize, written: written as usize })
            }
            _ => Err(Flaw::WrongForm),
        }
    }
}

impl Board {
    /// Returns its ANDs.
    fn layer(&mut self, layer: &Layer<'_, u32>) -> Result<usize, Flaw> {
        let mut next = layer.first;
        for sum in layer.sums.split_inclusive(|term| term.ends_sum()) {
            self.read(sum)?;
            // Its wire holds the partial sums meanwhile.
            require(sum.iter().all(|term| term.wire() != next), Flaw::BadGate)?;
            self.write(next, 1)?;
            next += 1;
        }
        let operands = self.read_all(layer.operands)?;
        let (left, right) = operands.split_at(operands.len() / 2);
        require(left.len() == right.len() && left.len() <= MAX_LAYER_ANDS, Flaw::BadGate)?;
        for (left, right) in left.iter().zip(right) {
            let is_folded = match (only_wire(left), only_wire(right)) {
                (Some(0), _) | (_, Some(0)) => false,
                (Some(left), Some(right)) => left != right,
                _ => true,
            };
            require(is_folded, Flaw::TrivialGate)?;
        }
        self.write(next, left.len()).map(|()| left.len())
    }

    fn read(&self, sum: &[u32]) -> Result<(), Flaw> {
        require(sum.last().is_some_and(|term| term.ends_sum()), Flaw::BadGate)?;
        require(sum.iter().all(|term| term.wire() < self.written), Flaw::Unwritten)
    }

    fn read_all<'a>(&self, terms: &'a [u32]) -> Result<Vec<&'a [u32]>, Flaw> {
        let sums = terms.split_inclusive(|term| term.ends_sum());
        sums.map(|sum| self.read(sum).map(|()| sum)).collect()
    }

    fn write(&mut self, first: usize, count: usize) -> Result<(), Flaw> {
        require((1..=self.written).contains(&first) && first + count <= self.wires, Flaw::BadGate)?;
        self.written = self.written.max(first + count);
        Ok(())
    }
}

/// The one wire that `sum` is or inverts, or wire 0 if it is a constant.
fn only_wire(sum: &[u32]) -> Option<usize> {
    let mut wires = sum.iter().map(|term| term.wire()).filter(|&wire| wire != 0);
    Some(wires.next().unwrap_or(0)).filter(|_| wires.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::super::check_steps;
    use super::*;
    use crate::analysis::{self, Options};
    use crate::circuit::gadgets::Wiring;
    use crate::format::object::{Computation, Step};
    use crate::program::Program;

    /// Wires 1 and 2 are the inputs, and wire 3 their AND.
    const SOURCE: &str = r#"
        .input x
        .data circuit[]: u8 = "1 3; 1 2; 1 1; 2 1 0 1 2 AND", words[1]
        LOAD x
        STORE words[0]
        GATES circuit, words, words
        LOAD words[0]
        HALT"#;

    /// With `numbers` in the place of the one step of layers.
    fn verdict(numbers: &[u32]) -> Result<(), Flaw> {
        let program = Program::from_source(SOURCE).unwrap();
        let plan = analysis::plan(&program, &Options::default()).unwrap();
        check_steps(&plan, |frame| {
            plan.steps(frame).map(|mut step| {
                if let Step::Compute(_, Computation::Gates(GateStep::Layers { layers, .. })) =
                    &mut step
                {
                    *layers = Wiring::new(numbers);
                }
                step
            })
        })
    }

    #[test]
    fn an_and_of_one_wire_or_of_a_constant_is_a_flaw() {
        assert_eq!(verdict(&[3, 0, 2, 3, 5]), Ok(()));
        for numbers in
            [&[3, 0, 2, 3, 3][..], &[3, 0, 3, 3, 2, 1], &[3, 0, 2, 1, 5], &[3, 0, 3, 3, 0, 1]]
        {
            assert_eq!(verdict(numbers), Err(Flaw::TrivialGate), "{numbers:?}");
        }
    }

    #[test]
    fn a_layer_reads_what_is_written_and_has_a_row_for_each_and() {
        assert_eq!(verdict(&[3, 0, 2, 3, 7]), Err(Flaw::Unwritten));
        assert_eq!(
            verdict(&[2, 0, 2, 3, 5]),
            Err(Flaw::Unwritten),
            "the result is then not on wire 3"
        );
        for numbers in [
            &[0, 0, 2, 3, 5][..],
            &[4, 0, 2, 3, 5],
            &[3, 0, 2, 3, 4],
            &[3, 0, 3, 3, 5, 3],
            &[3, 0, 9, 3, 5],
            &[3, 2, 0, 2, 5],
            &[2, 2, 2, 2, 5, 3, 5],
            &[3, 0, 2, 3, 5, 3, 0, 2, 3, 5],
        ] {
            assert_eq!(verdict(numbers), Err(Flaw::BadGate), "{numbers:?}");
        }
    }
}
