//! Draws VRAM time.

use std::collections::BTreeSet;

use super::canvas::{Canvas, counted};
use super::columns::Kind;
use super::layout::{Layout, MARGIN};
use super::stretch::Opening;
use crate::analysis::Ending;
use crate::report::grouped;

impl Layout<'_> {
    pub(super) fn draw_axis(&self, canvas: &mut Canvas) {
        let (y, last) = (self.axis_y(), self.xs.len() - 1);
        let mut line = format!("M{} {y}", self.xs[0]);
        let mut ticks = Vec::new();
        for (column, &x) in self.columns.0.iter().zip(&self.xs) {
            if column.kind != Kind::Moment {
                line += &format!("H{}m-2 4l4-8m2 8l4-8m-2 4", x - 3);
            } else if column.first.step == 0 {
                line += &format!("H{x}v4m0-4");
                ticks.push((x, column.first.tick));
            }
        }
        canvas.path("axis", line);

        canvas.label("note", (MARGIN + 27, y + 31), "VRAM time");
        canvas.label("strong", (self.xs[0], y + 17), "0");
        self.name_time(canvas, self.xs[last], self.tau, "τ");
        let named = self.draw_guides(canvas);
        for (column, &x) in self.columns.0.iter().zip(&self.xs) {
            if let Kind::Ticks(count) = column.kind {
                canvas.label("note", (x, y + 31), &counted(count, "tick", "ticks"));
            }
        }
        let is_sparse = self.xs[1] - self.xs[0] >= 32;
        ticks.retain(|(_, tick)| (is_sparse || tick % 5 == 0) && !named.contains(tick));
        for (x, tick) in ticks {
            canvas.label("note", (x, y + 17), &grouped(tick));
        }
    }

    /// Ties the merges and the splits to their times. Returns those that are named, each once.
    fn draw_guides(&self, canvas: &mut Canvas) -> BTreeSet<u64> {
        let (mut merges, mut splits) = (Vec::new(), Vec::new());
        for (&number, &lane) in &self.lanes.of_segment {
            let (segment, stretch) = (&self.segments[number], self.stretches[number]);
            if stretch.opening == Opening::Merge {
                merges.push((stretch.from, lane, segment.start, "merge"));
            }
            if let Ending::Branch { .. } = segment.ending {
                splits.push((stretch.to, lane, segment.end, "split"));
            }
        }
        let mut named = BTreeSet::from([self.tau]);
        for (moment, lane, time, name) in merges.into_iter().chain(splits) {
            let Some(column) = self.columns.showing(moment) else { continue };
            if !named.contains(&time) && self.name_time(canvas, self.xs[column], time, name) {
                named.insert(time);
                let (x, y) = (self.xs[column], self.y(lane));
                canvas.path("guide", format!("M{x} {y}V{}", self.axis_y()));
            }
        }
        named
    }

    fn name_time(&self, canvas: &mut Canvas, x: i32, time: u64, name: &str) -> bool {
        let y = self.axis_y();
        let fits = canvas.label("strong", (x, y + 17), &grouped(time));
        if fits {
            canvas.label("note", (x, y + 31), name);
        }
        fits
    }
}
