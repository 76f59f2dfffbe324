//! Shapes, and text that does not overlap.

use std::ops::Range;

use svg::Node as _;
use svg::node::element::{Circle, Element, Group, Path, Rectangle, Text, Title};

use crate::report::grouped;

pub type Point = (i32, i32);

/// About the width of a character of small text.
const CHARACTER_WIDTH: i32 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Glyph {
    Instruction,
    Branch,
    FastForward,
    Check,
    Halt,
    Trap,
    /// A merge, the input or the result.
    Junction,
    Ellipsis,
}

#[derive(Default)]
pub struct Canvas {
    pub group: Group,
    /// The kinds that have been drawn.
    pub glyphs: Vec<Glyph>,
    /// Whether the run opened what is being drawn, in the picture of a run.
    pub is_opened: Option<bool>,
    /// Where no label may go: across, and for which baselines.
    taken: Vec<(Range<i32>, Range<i32>)>,
}

impl Canvas {
    pub fn add(&mut self, mut shape: impl svg::Node) {
        if let Some(is_opened) = self.is_opened {
            shape.assign("data-opened", is_opened.to_string());
        }
        self.group.append(shape);
    }

    pub fn path(&mut self, class: &str, data: String) {
        self.add(Path::new().set("class", class).set("d", data));
    }

    /// Leaves and arrives level.
    pub fn curve(&mut self, class: &str, (x0, y0): Point, (x1, y1): Point) {
        let middle = (x0 + x1) / 2;
        match y0 == y1 {
            true => self.path(class, format!("M{x0} {y0}H{x1}")),
            false => self.path(class, format!("M{x0} {y0}C{middle} {y0} {middle} {y1} {x1} {y1}")),
        }
    }

    pub fn text(&mut self, class: &str, (x, y): Point, text: &str) {
        self.add(Text::new(text).set("class", class).set("x", x).set("y", y));
    }

    pub fn centred(&mut self, class: &str, (x, y): Point, text: &str) {
        let text = Text::new(text).set("class", class).set("x", x).set("y", y);
        self.add(text.set("text-anchor", "middle"));
    }

    pub fn keep_clear(&mut self, xs: Range<i32>, ys: Range<i32>) {
        self.taken.push((xs, ys));
    }

    /// Centres `text` on a point, unless something is in its way.
    pub fn label(&mut self, class: &str, (x, y): Point, text: &str) -> bool {
        let half = text_width(text) / 2 + 3;
        let clashes = |(xs, ys): &(Range<i32>, Range<i32>)| {
            ys.contains(&y) && xs.start < x + half && x - half < xs.end
        };
        let fits = !self.taken.iter().any(clashes);
        if fits {
            self.keep_clear(x - half..x + half, y..y + 1);
            self.centred(class, (x, y), text);
        }
        fits
    }

    pub fn glyph(&mut self, glyph: Glyph, (x, y): Point) {
        if !self.glyphs.contains(&glyph) {
            self.glyphs.push(glyph);
        }
        let disc = |class, x: i32, radius: f32| {
            Circle::new().set("class", class).set("cx", x).set("cy", y).set("r", radius)
        };
        match glyph {
            Glyph::Instruction => self.add(disc("i", x, 3.0)),
            Glyph::Junction => self.add(disc("junction", x, 5.5)),
            Glyph::Ellipsis => {
                [-5, 0, 5].into_iter().for_each(|by| self.add(disc("i", x + by, 1.3)))
            }
            Glyph::Branch | Glyph::FastForward => {
                let (class, letter) =
                    if let Glyph::Branch = glyph { ("b", "B") } else { ("t", "T") };
                self.add(disc(class, x, 8.0));
                self.centred("letter", (x, y + 4), letter);
            }
            Glyph::Check => self.path("b", format!("M{x} {}l6 6l-6 6l-6-6z", y - 6)),
            Glyph::Halt => self.path("halt", format!("M{} {}h10v10h-10z", x - 5, y - 5)),
            Glyph::Trap => self.path("trap", format!("M{} {}l8 8m0-8l-8 8", x - 4, y - 4)),
        }
    }
}

pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

pub fn text_width(text: &str) -> i32 {
    // Much that is not ASCII is twice as wide.
    text.chars().map(|c| if c < '\u{1100}' { CHARACTER_WIDTH } else { 2 * CHARACTER_WIDTH }).sum()
}

pub fn panel(class: &str, xs: Range<i32>, ys: Range<i32>) -> Rectangle {
    let panel = Rectangle::new().set("class", class).set("x", xs.start).set("y", ys.start);
    panel.set("width", xs.end - xs.start).set("height", ys.end - ys.start).set("rx", 8)
}

/// `shape`, with a text that shows when the pointer rests on it.
pub fn with_tip(shape: impl Into<Element>, tip: String) -> Element {
    let mut shape = shape.into();
    shape.append(Title::new(tip));
    shape
}
