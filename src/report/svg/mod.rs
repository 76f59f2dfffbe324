//! `--emit svg`: the timeline, drawn in the manner of the paper's figures.
//!
//! ```text
//! stretch   where each segment starts and ends
//! columns   folds long runs and repeated laps, to bound the width
//! lanes     stacks the segments that share a time, to a bounded height
//! ways      draws the segments, and the lines between them
//! axis      draws VRAM time
//! folds     says what each fold stands for
//! ```

mod axis;
mod canvas;
mod columns;
mod folds;
mod lanes;
mod stretch;
mod ways;

use indicatif::HumanCount;
use svg::Document;
use svg::node::element::Title;

use self::canvas::{Canvas, Glyph, panel, text_width};
use self::columns::{Columns, Kind};
use self::lanes::Lanes;
use self::stretch::Stretch;
use super::byte_size;
use crate::analysis::{Plan, Segment, Timeline};
use crate::limits;
use crate::program::Program;
use crate::text::shortened;

const MARGIN: i32 = 28;
const LEAST_WIDTH: i32 = 860;
const FIRST_LANE: i32 = 104;
const LANE_HEIGHT: i32 = 46;
const RUN_WIDTH: i32 = 36;
/// A fold's column is wider than its panel, to leave room for its neighbours' labels.
const FOLD_WIDTH: i32 = 132;
const FOLD_PANEL_WIDTH: i32 = 88;

const LEGEND: [(Glyph, &str); 7] = [
    (Glyph::Instruction, "I circuit"),
    (Glyph::Branch, "branch"),
    (Glyph::Check, "check that may trap"),
    (Glyph::FastForward, "fast-forward"),
    (Glyph::Junction, "input, merge, result"),
    (Glyph::Halt, "HALT"),
    (Glyph::Trap, "trap"),
];

/// A timeline, laid out.
struct Layout<'a> {
    program: &'a Program,
    tau: u64,
    segments: &'a [Segment],
    stretches: Vec<Stretch>,
    columns: Columns,
    lanes: Lanes,
    /// The middle of each column.
    xs: Vec<i32>,
}

pub fn svg(program: &Program, plan: &Plan) -> String {
    let timeline = Timeline::new(program, plan);
    let layout = Layout::new(program, &timeline.segments, plan.tau);
    let title = shortened(&plan.files[0], limits::QUOTED_CHARACTERS);
    let width = LEAST_WIDTH.max(layout.xs[layout.xs.len() - 1] + MARGIN + 12);
    let legend_y = layout.axis_y() + 62;
    let height = legend_y + 24;

    let mut canvas = Canvas::default();
    canvas.add(panel("page", 1..width - 1, 1..height - 1));
    canvas.keep_clear(i32::MIN..4, 0..height);
    canvas.keep_clear(width - 4..i32::MAX, 0..height);
    canvas.text("title", (MARGIN, 34), &title);
    canvas.text("note", (MARGIN, 52), &summary(plan, &timeline, layout.lanes.left_out));
    layout.keep_folds_clear(&mut canvas);
    layout.draw_axis(&mut canvas);
    layout.draw_ways(&mut canvas);
    layout.draw_folds(&mut canvas);
    draw_legend(&mut canvas, legend_y);

    let document = Document::new().set("viewBox", (0, 0, width, height)).set("role", "img");
    let document = document.set("width", width).set("height", height);
    let title = Title::new(format!("The timeline of {title}"));
    format!("{}\n", document.add(title).add(canvas::style()).add(canvas.group))
}

impl<'a> Layout<'a> {
    fn new(program: &'a Program, segments: &'a [Segment], tau: u64) -> Layout<'a> {
        let stretches = stretch::stretches(segments);
        let columns = Columns::new(program, segments, &stretches, tau);
        let lanes = Lanes::new(segments, &stretches, &columns, tau);
        let xs = middles(&columns);
        Layout { program, tau, segments, stretches, columns, lanes, xs }
    }

    fn y(&self, lane: usize) -> i32 {
        FIRST_LANE + lane as i32 * LANE_HEIGHT
    }

    fn axis_y(&self) -> i32 {
        let lanes_for_folds = if self.fold_columns().next().is_some() { 2 } else { 1 };
        self.y(self.lanes.count().max(lanes_for_folds) - 1) + 36
    }
}

/// A short timeline is spread out to fill the least width.
fn middles(columns: &Columns) -> Vec<i32> {
    let width = |kind, pitch: i32| match kind {
        Kind::Moment => pitch,
        Kind::Run(_) => RUN_WIDTH.max(pitch),
        Kind::Fold => FOLD_WIDTH,
    };
    let total = |pitch| columns.0.iter().map(|column| width(column.kind, pitch)).sum::<i32>();
    let fits = |&pitch: &i32| total(pitch) - pitch <= LEAST_WIDTH - 2 * (MARGIN + 12);
    let pitch = (18..=160).rev().find(fits).unwrap_or(18);
    let mut right = MARGIN + 12 - pitch / 2;
    let middle = |column: &columns::Column| {
        right += width(column.kind, pitch);
        right - width(column.kind, pitch) / 2
    };
    columns.0.iter().map(middle).collect()
}

fn summary(plan: &Plan, timeline: &Timeline, left_out: u64) -> String {
    let mut facts = vec![
        byte_size(plan.bytes),
        counted(plan.segments().into(), "segment", "segments"),
        counted(timeline.branches.len() as u64, "branch", "branches"),
    ];
    facts.extend(plan.budget.limit().map(|budget| format!("budget {}", HumanCount(budget))));
    if left_out > 0 {
        facts.push(format!("no room to draw {}", counted(left_out, "segment", "segments")));
    }
    facts.join(" · ")
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{} {}", HumanCount(count), if count == 1 { one } else { many })
}

fn draw_legend(canvas: &mut Canvas, y: i32) {
    canvas.add(panel("segment", MARGIN..MARGIN + 28, y - 8..y + 8));
    canvas.text("note", (MARGIN + 34, y + 4), "segment");
    let mut x = MARGIN + 106;
    for (glyph, meaning) in LEGEND {
        if !canvas.glyphs.contains(&glyph) {
            continue;
        }
        canvas.glyph(glyph, (x, y));
        canvas.text("note", (x + 13, y + 4), meaning);
        x += text_width(meaning) * 5 / 6 + 46;
    }
}
