//! Folds what is known, and logs an I circuit for what is not.

use rustc_hash::FxHashMap;

use super::{Unroller, Way};
use crate::analysis::cell::{Cell, Source};
use crate::analysis::log::Action;
use crate::circuit::{Circuit, Counter, KnownBits};
use crate::isa::BinaryOp;

/// Circuits measured lately. A loop meets the same few in every lap.
pub type Measurements = FxHashMap<Circuit<KnownBits>, (KnownBits, u32)>;

const REMEMBERED_MEASUREMENTS: usize = 4096;
/// Measuring takes about a unit of work for each this many rows.
const ROWS_PER_UNIT_OF_WORK: u32 = 64;

impl Unroller<'_> {
    /// After a check for a zero divisor, if `op` needs one.
    #[inline]
    pub(super) fn binary(&mut self, way: &Way, op: BinaryOp, left: Cell, right: Cell) -> Cell {
        use BinaryOp::{Add, And, Div, Mul, Or, Shl, Shr, Sub, Xor};
        let width = self.setting.width;
        match (op, left.known.constant(), right.known.constant()) {
            (_, Some(left), Some(right)) => {
                Cell::constant(op.apply(width, left, right).expect("the divisor was checked"))
            }
            // Keeping the very cell spares a step here, and perhaps a T circuit later.
            (Add | Sub | Or | Xor | Shl | Shr, _, Some(0)) | (Mul | Div, _, Some(1)) => left,
            (Add | Or | Xor, Some(0), _) | (Mul, Some(1), _) => right,
            (And, _, Some(mask)) if left.known.possible & !mask == 0 => left,
            (And | Or, ..) if left == right => left,
            (Sub | Xor, ..) if left == right => Cell::constant(0),
            _ => self.circuit(way, Circuit::Binary(op, left, right)),
        }
    }

    pub(super) fn select(
        &mut self,
        way: &Way,
        (selector, bit): (Cell, u32),
        if_set: Cell,
        if_clear: Cell,
    ) -> Cell {
        match selector.known.bit(bit) {
            Some(true) => if_set,
            Some(false) => if_clear,
            None if if_set == if_clear => if_set,
            None => {
                self.circuit(way, Circuit::Select { selector, bit: bit as u8, if_set, if_clear })
            }
        }
    }

    pub(super) fn circuit(&mut self, way: &Way, circuit: Circuit<Cell>) -> Cell {
        let (known, rows) = self.measure(circuit.map(|cell| cell.known));
        if let Some(word) = known.constant() {
            return Cell::constant(word);
        }
        let circuit = circuit.map(|cell| self.log.source(cell));
        let rows = rows.try_into().expect("the largest circuit has a few thousand rows");
        let value = self.record(way, Action::Circuit { circuit, rows });
        Cell { source: Some(Source::Value(value).pack()), known }
    }

    #[inline]
    fn measure(&mut self, circuit: Circuit<KnownBits>) -> (KnownBits, u32) {
        let measure = || Counter::measure(self.setting.width, circuit);
        let Circuit::Binary(BinaryOp::Mul | BinaryOp::Div | BinaryOp::Mod, ..) = circuit else {
            return measure();
        };
        if self.measurements.len() == REMEMBERED_MEASUREMENTS {
            self.measurements.clear();
        }
        *self.measurements.entry(circuit).or_insert_with(|| {
            let (known, rows) = measure();
            self.tally.work += u64::from(rows / ROWS_PER_UNIT_OF_WORK);
            (known, rows)
        })
    }
}
