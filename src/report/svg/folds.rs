//! Says what each fold stands for.

use std::collections::BTreeMap;
use std::ops::Range;

use super::canvas::{Canvas, panel};
use super::layout::{FOLD_PANEL_WIDTH, Layout};
use crate::analysis::Ending;
use crate::isa::SourceLine;
use crate::report::{byte_size, grouped};

/// What the segments that start in one fold add up to, and the branches inside it.
#[derive(Default)]
struct Folded {
    segments: u64,
    bytes: u64,
    opened: u64,
    /// How often each line branches.
    branches: BTreeMap<SourceLine, u64>,
}

impl Layout<'_> {
    fn panel_of(&self, column: usize) -> (Range<i32>, Range<i32>) {
        let (x, half) = (self.xs[column], FOLD_PANEL_WIDTH / 2);
        (x - half..x + half, self.y(0) - 28..self.axis_y() - 14)
    }

    pub(super) fn keep_folds_clear(&self, canvas: &mut Canvas) {
        for (xs, ys) in self.fold_columns().map(|column| self.panel_of(column)) {
            canvas.keep_clear(xs, ys);
        }
    }

    /// Each covers the ends of the ways that run into it.
    pub(super) fn draw_folds(&self, canvas: &mut Canvas) {
        let mut folds: BTreeMap<_, _> =
            self.fold_columns().map(|it| (it, Folded::default())).collect();
        for (number, (segment, stretch)) in self.segments.iter().zip(&self.stretches).enumerate() {
            if let Some(folded) = folds.get_mut(&self.columns.of(stretch.from)) {
                folded.segments += 1;
                folded.bytes += segment.cost.bytes;
                folded.opened += u64::from(self.is_opened(number) == Some(true));
            }
            if let Ending::Branch { at, .. } = segment.ending
                && let Some(folded) = folds.get_mut(&self.columns.of(stretch.to))
            {
                *folded.branches.entry(self.program.lines[at.index()]).or_default() += 1;
            }
        }
        for (column, folded) in folds {
            let ((xs, ys), (count, noun)) = (self.panel_of(column), folded.caption());
            let (x, y) = (self.xs[column], (ys.start + ys.end) / 2);
            canvas.add(panel("fold", xs, ys));
            canvas.centred("title", (x, y - 10), &grouped(count));
            canvas.centred("note", (x, y + 6), noun);
            canvas.centred("note", (x, y + 21), &byte_size(folded.bytes));
            if folded.opened > 0 {
                let opened = format!("{} opened", grouped(folded.opened));
                canvas.centred("path", (x, y + 37), &opened);
            }
        }
    }
}

impl Folded {
    /// They are laps of one loop if each line that branches does so about as often.
    fn caption(&self) -> (u64, &'static str) {
        match (self.branches.values().min(), self.branches.values().max()) {
            (Some(&fewest), Some(&most)) if fewest > 1 && most <= fewest + 1 => (most, "more laps"),
            _ => (self.segments, "more segments"),
        }
    }
}
