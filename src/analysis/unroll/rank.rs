//! `RANK`: how many of some rising constants are at most a word.

use super::cell::Cell;
use super::path::PathState;
use super::unroller::Unroller;
use crate::circuit::Primitive::{Less, Sub};
use crate::isa::{Location, Place};

impl Unroller<'_> {
    pub(super) fn rank(&mut self, path: &PathState, first: &Place, length: u32) -> Cell {
        let Ok(Location::Cell(first, _)) = first.bind(&path.counters) else {
            unreachable!("only counters have a say in a list, and they were checked");
        };
        let variable = self.setting.program.variable_at(first);
        (0..length).fold(self.constant(length.into()), |rank, number| {
            let place = self.constant(variable.initial_value(first - variable.address + number));
            let is_below = self.binary(path, Less, path.accumulator, place);
            self.binary(path, Sub, rank, is_below)
        })
    }
}
