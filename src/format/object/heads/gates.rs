//! The heads of the steps of a list of gates.

use super::super::GateStep;
use super::codes;
use super::fields::{Put, Take, ensure};
use crate::circuit::gadgets::Wiring;
use crate::format::FormatError;
use crate::limits;

impl Put<'_> {
    pub(super) fn gates(&mut self, step: &GateStep) -> &mut Self {
        match *step {
            GateStep::Begin { wires } => self.byte(codes::BEGIN_GATES).number(wires),
            GateStep::Feed { board, first, word, mask } => {
                self.byte(codes::FEED).slot(board).number(first).operand(word).number(mask)
            }
            GateStep::Layers { board, ref layers, ands } => {
                self.byte(codes::LAYERS).slot(board).wiring(layers).number(ands)
            }
            GateStep::Gather { board, ref sums, shape } => {
                self.byte(codes::GATHER).slot(board).wiring(sums).shape(shape)
            }
        }
    }

    /// Its size is even, which leaves the lowest bit to say whether it is wide.
    fn wiring(&mut self, wiring: &Wiring) -> &mut Self {
        self.number(wiring.bytes.len() as u64 | u64::from(wiring.wide));
        self.0.extend_from_slice(&wiring.bytes);
        self
    }
}

impl Take<'_, '_> {
    pub(super) fn gates(&mut self, code: u8) -> Result<GateStep, FormatError> {
        match code {
            codes::BEGIN_GATES => {
                let wires = self.number()?;
                ensure((1..=limits::BOARD_WIRES).contains(&wires), GateStep::Begin { wires })
            }
            codes::FEED => {
                let (board, first, word) = (self.slot()?, self.number()?, self.operand()?);
                let mask = self.number()?;
                let feed = GateStep::Feed { board, first, word, mask };
                ensure((1..=self.width.mask()).contains(&mask), feed)
            }
            codes::LAYERS => {
                let (board, layers) = (self.slot()?, self.wiring()?);
                Ok(GateStep::Layers { board, layers, ands: self.number()? })
            }
            _ => {
                let (board, sums) = (self.slot()?, self.wiring()?);
                Ok(GateStep::Gather { board, sums, shape: self.shape()? })
            }
        }
    }

    fn wiring(&mut self) -> Result<Wiring, FormatError> {
        let field: usize = self.number()?;
        let (wide, bytes) = (field & 1 == 1, self.reader.bytes(field & !1)?.to_vec());
        ensure(!wide || bytes.len().is_multiple_of(4), Wiring { wide, bytes })
    }
}
