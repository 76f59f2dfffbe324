//! `--emit svg`: the timeline, drawn in the manner of the paper's figures.
//!
//! ```text
//! stretch   where each segment starts and ends
//! columns   folds straight code and repeated laps, to bound the width
//! lanes     stacks the segments that share a time, to a bounded height
//! layout    turns those into coordinates
//! ways      draws the segments, and the lines between them
//! axis      draws VRAM time
//! folds     says what each fold stands for
//! ```

mod axis;
mod canvas;
mod columns;
mod folds;
mod lanes;
mod layout;
mod stretch;
mod style;
mod ways;

use svg::Document;
use svg::node::element::Title;

use self::canvas::{Canvas, Glyph, counted, panel, text_width};
use self::layout::{LEAST_WIDTH, Layout, MARGIN};
use super::{byte_size, grouped};
use crate::analysis::{Plan, Timeline};
use crate::limits;
use crate::program::Program;
use crate::text::shortened;

const LEGEND: [(Glyph, &str); 7] = [
    (Glyph::Instruction, "I circuit"),
    (Glyph::Branch, "branch"),
    (Glyph::Check, "check that may trap"),
    (Glyph::FastForward, "fast-forward"),
    (Glyph::Junction, "input, merge, result"),
    (Glyph::Halt, "HALT"),
    (Glyph::Trap, "trap"),
];

pub fn svg(program: &Program, plan: &Plan) -> String {
    draw(program, plan, None)
}

/// The timeline with the path of a run, which opened the segments at `positions`. They ascend.
pub fn svg_of_run(program: &Program, plan: &Plan, positions: &[u64]) -> String {
    let mut opened = vec![false; plan.segments() as usize];
    for frame in plan.frames() {
        opened[frame.segment.index()] |= positions.binary_search(&frame.link.position).is_ok();
    }
    draw(program, plan, Some(&opened))
}

fn draw(program: &Program, plan: &Plan, opened: Option<&[bool]>) -> String {
    let timeline = Timeline::of(plan);
    let layout = Layout { opened, ..Layout::new(program, timeline.segments, plan.tau) };
    let title = shortened(&plan.files[0], limits::QUOTED_CHARACTERS);
    let width = LEAST_WIDTH.max(layout.xs[layout.xs.len() - 1] + MARGIN + 12);
    let legend_y = layout.axis_y() + 62;
    let height = legend_y + 24;

    let mut canvas = Canvas::default();
    canvas.add(panel("page", 1..width - 1, 1..height - 1));
    canvas.keep_clear(i32::MIN..4, 0..height);
    canvas.keep_clear(width - 4..i32::MAX, 0..height);
    canvas.text("title", (MARGIN, 34), &title);
    canvas.text("note", (MARGIN, 52), &summary(plan, &timeline, &layout));
    layout.keep_folds_clear(&mut canvas);
    layout.draw_axis(&mut canvas);
    layout.draw_ways(&mut canvas);
    layout.draw_folds(&mut canvas);
    draw_legend(&mut canvas, legend_y);

    let document = Document::new().set("viewBox", (0, 0, width, height)).set("role", "img");
    let document = document.set("width", width).set("height", height);
    let title = Title::new(format!("The timeline of {title}"));
    let document = document.add(title).add(style::timeline());
    let document = if opened.is_some() { document.add(style::path()) } else { document };
    format!("{}\n", document.add(canvas.group))
}

fn summary(plan: &Plan, timeline: &Timeline, layout: &Layout<'_>) -> String {
    let mut facts = vec![
        byte_size(plan.bytes),
        counted(plan.segments().into(), "segment", "segments"),
        counted(timeline.branches.len() as u64, "branch", "branches"),
    ];
    facts.extend(plan.budget.limit().map(|budget| format!("budget {}", grouped(budget))));
    if let Some(opened) = layout.opened {
        let count = opened.iter().filter(|&&is_opened| is_opened).count() as u64;
        facts.push(format!("the run opened {}", counted(count, "segment", "segments")));
    }
    let left_out = layout.lanes.left_out;
    if left_out > 0 {
        facts.push(format!("no room to draw {}", counted(left_out, "segment", "segments")));
    }
    facts.join(" · ")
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
