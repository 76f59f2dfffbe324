//! The steps of a list of gates.

use super::side::{Labelled, Malformed, Side, Surroundings};
use super::words::Performer;
use crate::circuit::gadgets::{Board, Miswired};
use crate::crypto::block::PooledBlock;
use crate::format::object::{GateStep, Slot, memory};

impl From<Miswired> for Malformed {
    fn from(_: Miswired) -> Malformed {
        Malformed
    }
}

impl<S: Side, O: Surroundings<S>> Performer<'_, S, O> {
    pub(super) fn gates(&mut self, result: Slot, step: &GateStep) -> Result<(), O::Error> {
        match *step {
            GateStep::Begin { wires } => {
                let boards = &mut self.slots.boards;
                boards.clear(result);
                self.surroundings.reserve(boards.reserve(result, memory::board_bytes(wires)))?;
                boards.set(result, Board::new(&self.side.party(), wires));
            }
            GateStep::Feed { board, first, word, mask } if board == result => {
                let bits = self.bits(word, mask)?;
                let labels = &bits.labels().0[..mask.count_ones() as usize];
                let board = self.slots.boards.get_mut(board)?;
                board.feed(first, labels, bits.plain()).map_err(Malformed::from)?;
            }
            GateStep::Layers { board, ref layers, ands } if board == result => {
                let board = self.slots.boards.get_mut(board)?;
                board.run(&mut self.side.party(), layers, ands.into()).map_err(Malformed::from)?;
            }
            GateStep::Gather { board, ref sums, shape } => {
                let board = self.slots.boards.get_mut(board)?;
                let (bits, plain) = board.gather(sums).map_err(Malformed::from)?;
                if bits.len() != shape.unknown.count_ones() as usize {
                    return Err(Malformed.into());
                }
                let mut labels = PooledBlock::take();
                labels.0[..bits.len()].copy_from_slice(bits);
                let word = self.expanded(S::Wires::new(labels, plain), shape);
                self.set_word(result, word)?;
            }
            GateStep::Feed { .. } | GateStep::Layers { .. } => return Err(Malformed.into()),
        }
        Ok(())
    }
}
