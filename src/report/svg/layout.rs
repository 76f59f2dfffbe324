//! Turns columns and lanes into coordinates.

use super::columns::{Column, Columns, Kind};
use super::lanes::Lanes;
use super::stretch::{self, Stretch};
use crate::analysis::Segment;
use crate::program::Program;

pub const MARGIN: i32 = 28;
pub const LEAST_WIDTH: i32 = 860;
const FIRST_LANE: i32 = 104;
const LANE_HEIGHT: i32 = 46;
const TICKS_WIDTH: i32 = 36;
/// A fold's column is wider than its panel, to leave room for its neighbours' labels.
const FOLD_WIDTH: i32 = 132;
pub const FOLD_PANEL_WIDTH: i32 = 88;

/// A timeline, laid out.
pub struct Layout<'a> {
    pub program: &'a Program,
    pub tau: u64,
    pub segments: &'a [Segment],
    pub stretches: Vec<Stretch>,
    pub columns: Columns,
    pub lanes: Lanes,
    /// In the picture of a run: for each segment, whether the run opened it.
    pub opened: Option<&'a [bool]>,
    /// The middle of each column.
    pub xs: Vec<i32>,
}

impl<'a> Layout<'a> {
    pub fn new(program: &'a Program, segments: &'a [Segment], tau: u64) -> Layout<'a> {
        let stretches = stretch::stretches(segments);
        let columns = Columns::new(program, segments, &stretches, tau);
        let lanes = Lanes::new(segments, &stretches, &columns, tau);
        let xs = middles(&columns);
        Layout { program, tau, segments, stretches, columns, lanes, opened: None, xs }
    }

    pub fn is_opened(&self, segment: usize) -> Option<bool> {
        self.opened.map(|opened| opened[segment])
    }

    pub fn y(&self, lane: usize) -> i32 {
        FIRST_LANE + lane as i32 * LANE_HEIGHT
    }

    pub fn fold_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.xs.len()).filter(|&column| self.columns.0[column].kind == Kind::Fold)
    }

    pub fn axis_y(&self) -> i32 {
        let lanes_for_folds = if self.fold_columns().next().is_some() { 2 } else { 1 };
        self.y(self.lanes.count().max(lanes_for_folds) - 1) + 36
    }
}

/// A short timeline is spread out to fill the least width.
fn middles(columns: &Columns) -> Vec<i32> {
    let width = |kind, pitch: i32| match kind {
        Kind::Moment => pitch,
        Kind::Ticks(_) => TICKS_WIDTH.max(pitch),
        Kind::Fold => FOLD_WIDTH,
    };
    let total = |pitch| columns.0.iter().map(|column| width(column.kind, pitch)).sum::<i32>();
    let fits = |&pitch: &i32| total(pitch) - pitch <= LEAST_WIDTH - 2 * (MARGIN + 12);
    let pitch = (18..=160).rev().find(fits).unwrap_or(18);
    let mut right = MARGIN + 12 - pitch / 2;
    let middle = |column: &Column| {
        right += width(column.kind, pitch);
        right - width(column.kind, pitch) / 2
    };
    columns.0.iter().map(middle).collect()
}
