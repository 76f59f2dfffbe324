//! `RANK`: how many of some rising constants are at most a word.

use super::cell::Cell;
use super::numbering::Expression;
use super::path::PathState;
use super::unroller::Unroller;
use super::work;
use crate::analysis::cost;
use crate::analysis::facts::{Facts, Interval};
use crate::analysis::ir::{Action, ListId, Stairs};
use crate::circuit::Primitive::Add;
use crate::circuit::gadgets::MAX_PLACES;
use crate::isa::{Address, Location, Place};

impl Unroller<'_> {
    /// Only the constants that the accumulator's interval leaves open take part. More than one step
    /// can search are ranked in pieces, which add up.
    pub(super) fn rank(&mut self, path: &PathState, first: &Place, length: u32) -> Cell {
        let Ok(Location::Cell(first, _)) = first.bind(&path.counters) else {
            unreachable!("only counters have a say in a list, and they were checked");
        };
        let (list, values) = (self.list_at(first, length), path.accumulator.facts.signed());
        let (min, max) = (values.min as i64, values.max as i64);
        let [passed, reached] = [min, max].map(|bound| {
            let catalog = self.setting.catalog.borrow();
            catalog.stairs.list(list).partition_point(|&place| place <= bound) as u32
        });
        let mut rank = None;
        for first in (passed..reached).step_by(MAX_PLACES as usize) {
            let stairs = Stairs { list, first, count: MAX_PLACES.min(reached - first), min, max };
            let piece = self.climb(path, stairs, if rank.is_none() { passed } else { 0 });
            rank = Some(rank.map_or(piece, |rank| self.binary(path, Add, rank, piece)));
        }
        rank.unwrap_or(self.constant(passed.into()))
    }

    fn list_at(&mut self, first: Address, length: u32) -> ListId {
        let (setting, stairs) = (self.setting, &mut self.setting.catalog.borrow_mut().stairs);
        if let Some(&list) = stairs.rows.get(&(first, length)) {
            return list;
        }
        self.tally.work += work::ELEMENT * u64::from(length);
        let variable = setting.program.variable_at(first);
        let word = |number| variable.initial_value(first - variable.address + number);
        let list = stairs.list_id((0..length).map(|it| setting.width.signed(word(it))).collect());
        stairs.rows.insert((first, length), list);
        list
    }

    fn climb(&mut self, path: &PathState, stairs: Stairs, offset: u32) -> Cell {
        let (width, word) = (self.setting.width, self.argument(&path.accumulator));
        let values = Interval::between(offset.into(), (offset + stairs.count).into());
        let facts = Facts::of_type(width, None).within(width, values.wrapped(width));
        let facts = facts.expect("a word can have any value");
        let (stairs, shape) = {
            let mut catalog = self.setting.catalog.borrow_mut();
            (catalog.stairs.id(stairs), catalog.shape_id(facts.shape(width)))
        };
        let value = self.numbered(path, Expression::Rank(word.source, stairs), |unroller| {
            let bytes = cost::bytes_of_rows(path.accumulator.facts.signed_bits());
            unroller.define(
                path,
                Action::Rank { word, stairs, offset: offset.into() },
                shape,
                bytes,
            )
        });
        path.informed(width, self.defined(value, facts))
    }
}
