//! Draws the segments, their circuits, and the lines between them.

use std::ops::Range;

use super::canvas::{Canvas, Glyph, Point, counted, panel, text_width, with_tip};
use super::columns::Kind;
use super::lanes::{Rail, Stop};
use super::layout::Layout;
use super::stretch::{Moment, Opening};
use crate::analysis::Ending;
use crate::report::{byte_size, instruction, place};

/// How far above its lane a label's baseline is.
const LABEL_RISE: i32 = 15;
const LABEL_CHARACTERS: usize = 16;

impl Layout<'_> {
    pub(super) fn draw_ways(&self, canvas: &mut Canvas) {
        self.lanes.rails.iter().for_each(|rail| self.draw_rail(canvas, rail));
        // Names come last, so that the endings' labels have the first claim to the room.
        for draw in [Self::draw_opening, Self::draw_segment, Self::name] {
            for (&number, &lane) in &self.lanes.of_segment {
                canvas.is_opened = self.is_opened(number);
                draw(self, canvas, number, self.y(lane));
            }
        }
        canvas.is_opened = None;
    }

    fn draw_segment(&self, canvas: &mut Canvas, number: usize, y: i32) {
        let shape = panel("segment", self.extent(number), y - 8..y + 8);
        canvas.add(with_tip(shape, self.tip(number)));
        self.draw_circuits(canvas, number, y);
    }

    /// The columns that are the segment's own.
    fn span(&self, number: usize) -> Range<usize> {
        self.columns.span(&self.stretches[number])
    }

    /// From its first circuit to its last.
    fn extent(&self, number: usize) -> Range<i32> {
        let (segment, span) = (&self.segments[number], self.span(number));
        let first = match segment.ticks {
            0 => span.start,
            _ => span.start.max(self.columns.of(Moment::at(segment.start))),
        };
        self.xs[first] - 8..self.xs[span.end - 1] + 8
    }

    fn draw_opening(&self, canvas: &mut Canvas, number: usize, y: i32) {
        let stretch = self.stretches[number];
        let (Opening::Ahead(parent) | Opening::Aside(parent)) = stretch.opening else { return };
        let column = self.columns.of(stretch.from);
        let (x0, x1, end) = (self.xs[column], self.xs[column + 1], self.extent(number).start + 8);
        match self.lanes.of(parent).map(|lane| self.y(lane)) {
            Some(y0) if y0 != y => {
                canvas.path("way", format!("M{x0} {y0}C{x0} {y} {x0} {y} {x1} {y}H{end}"));
                canvas.keep_clear(x0..x0 + 1, y0.min(y)..y0.max(y));
            }
            _ => canvas.curve("way", (x0, y), (end, y)),
        }
    }

    /// A run's own way along it is drawn again, on top.
    fn draw_rail(&self, canvas: &mut Canvas, rail: &Rail) {
        canvas.is_opened = self.opened.map(|_| false);
        self.draw_waits(canvas, &rail.ways, rail.lane, rail.target);
        if let Some(&number) = rail.segments.iter().find(|&&it| self.is_opened(it) == Some(true)) {
            let way = (self.columns.of(self.stretches[number].to), self.lanes.of(number));
            let lane = rail.lane.filter(|_| way.0 + 1 < rail.target.0);
            canvas.is_opened = Some(true);
            self.draw_waits(canvas, &[way], lane, rail.target);
        }
    }

    /// Leads `ways` to their target. Those that must wait for it do so on `rail_lane`.
    fn draw_waits(
        &self,
        canvas: &mut Canvas,
        ways: &[Stop],
        rail_lane: Option<usize>,
        (target, target_lane): Stop,
    ) {
        let point = |column: usize, lane: usize| (self.xs[column], self.y(lane));
        let mut link = |column: usize, from: Option<usize>, to: Option<usize>| {
            if let (Some(from), Some(to)) = (from.or(to), to.or(from)) {
                canvas.curve("way", point(column, from), point(column + 1, to));
            }
        };
        for &(column, lane) in ways {
            link(column, lane, if column + 1 == target { target_lane } else { rail_lane });
        }
        if let Some(lane) = rail_lane {
            link(target - 1, rail_lane, target_lane);
            canvas.curve("way", point(ways[0].0 + 1, lane), point(target - 1, lane));
        }
        if target + 1 == self.xs.len() {
            canvas.glyph(Glyph::Junction, point(target, target_lane.unwrap_or(0)));
        }
    }

    fn draw_circuits(&self, canvas: &mut Canvas, number: usize, y: i32) {
        let (segment, stretch) = (&self.segments[number], self.stretches[number]);
        let at = |moment| self.columns.showing(moment).map(|column| (self.xs[column], y));
        if let (Opening::Entry | Opening::Merge, Some(point)) = (stretch.opening, at(stretch.from))
        {
            canvas.glyph(Glyph::Junction, point);
        }
        let is_branch = matches!(segment.ending, Ending::Branch { .. });
        let ticks = segment.end + 1 - segment.ticks..segment.end + 1 - u64::from(is_branch);
        for column in self.span(number) {
            let (first, point) = (self.columns.0[column].first, (self.xs[column], y));
            match self.columns.0[column].kind {
                _ if first != Moment::at(first.tick) || !ticks.contains(&first.tick) => {}
                Kind::Moment => canvas.glyph(Glyph::Instruction, point),
                Kind::Ticks(_) => canvas.glyph(Glyph::Ellipsis, point),
                Kind::Fold => {}
            }
        }
        if let Some(point) = stretch.halt.and_then(at) {
            canvas.glyph(Glyph::Halt, point);
        }
        if let Some(point) = at(stretch.to) {
            self.draw_ending(canvas, number, point);
        }
    }

    fn draw_ending(&self, canvas: &mut Canvas, number: usize, (x, y): Point) {
        let segment = &self.segments[number];
        let written = |at| instruction(self.program, at, LABEL_CHARACTERS);
        let (glyph, label) = match segment.ending {
            Ending::Branch { at, .. } => (Glyph::Branch, Some(written(at))),
            Ending::Check { at, .. } => (Glyph::Check, Some(written(at))),
            Ending::Trap { trap, .. } => (Glyph::Trap, Some(trap.to_string())),
            _ if segment.cost.fast_forwards == 0 => return,
            Ending::Merge(_) | Ending::Exit(_) => (Glyph::FastForward, None),
        };
        canvas.glyph(glyph, (x, y));
        let Some(label) = label else { return };
        if !canvas.label("code", (x, y - LABEL_RISE), &label) {
            let mnemonic = label.split(' ').next().unwrap_or_default();
            canvas.label("code", (x, y - LABEL_RISE), mnemonic);
        }
    }

    /// Its number, and its size if there is room.
    fn name(&self, canvas: &mut Canvas, number: usize, y: i32) {
        let extent = self.extent(number);
        let size = byte_size(self.segments[number].cost.bytes);
        for name in [format!("s{number} · {size}"), format!("s{number}")] {
            let play = (extent.end - extent.start + 8 - text_width(&name)) / 2;
            let mut shifts = (0..=play).step_by(4).flat_map(|shift| [-shift, shift]);
            let middle = (extent.start + extent.end) / 2;
            if shifts.any(|shift| canvas.label("note", (middle + shift, y - LABEL_RISE), &name)) {
                return;
            }
        }
    }

    fn tip(&self, number: usize) -> String {
        let segment = &self.segments[number];
        format!(
            "s{number}, from {} at t = {}: {}, {}, {}",
            place(self.program, self.program.lines[segment.at.index()]),
            segment.start,
            counted(segment.cost.rows, "row", "rows"),
            counted(segment.cost.fast_forwards, "T circuit", "T circuits"),
            byte_size(segment.cost.bytes),
        )
    }
}
