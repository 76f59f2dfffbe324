//! Shapes, colours, and text that does not overlap.

use std::ops::Range;

use indicatif::HumanCount;
use svg::Node as _;
use svg::node::element::{Circle, Element, Group, Path, Rectangle, Style, Text, Title};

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

/// Each class, its property, and its colour on a light page and on a dark one.
const COLOURS: [(&str, &str, [&str; 2]); 12] = [
    (".page, .letter, .junction", "fill", ["#ffffff", "#11161d"]),
    (".page, .fold, .guide", "stroke", ["#d0d7de", "#38414c"]),
    ("text, .halt", "fill", ["#1f2328", "#e6edf3"]),
    (".note", "fill", ["#59636e", "#9aa5b1"]),
    (".way, .axis", "stroke", ["#818b98", "#7d8896"]),
    (".segment", "fill", ["#deebfb", "#1c3150"]),
    (".fold", "fill", ["#f3f5f8", "#1b222c"]),
    (".i", "fill", ["#2563c9", "#79b0ff"]),
    (".junction", "stroke", ["#2563c9", "#79b0ff"]),
    (".b", "fill", ["#c2570c", "#f5a04c"]),
    (".t", "fill", ["#0f7b6c", "#4cc9b0"]),
    (".trap", "stroke", ["#cf222e", "#ff7b72"]),
];

const SHAPES: &str = "\
text { font: 11px 'Helvetica Neue', Helvetica, Arial, sans-serif }
.title { font-size: 15px; font-weight: bold }
.code { font: 10px Menlo, Consolas, 'DejaVu Sans Mono', monospace }
.letter, .strong { font-weight: bold }
.way, .axis, .guide, .trap { fill: none; stroke-linecap: round }
.way { stroke-width: 1.4 }
.junction, .trap { stroke-width: 2 }
";

pub fn style() -> Style {
    let colours = |page: usize| {
        let rule = |(class, property, colours): (_, _, [_; 2])| {
            format!("{class} {{ {property}: {} }}\n", colours[page])
        };
        COLOURS.map(rule).concat()
    };
    let (light, dark) = (colours(0), colours(1));
    Style::new(format!("{SHAPES}{light}@media (prefers-color-scheme: dark) {{\n{dark}}}"))
}

#[derive(Default)]
pub struct Canvas {
    pub group: Group,
    /// The kinds that have been drawn.
    pub glyphs: Vec<Glyph>,
    /// Where no label may go: across, and for which baselines.
    taken: Vec<(Range<i32>, Range<i32>)>,
}

impl Canvas {
    pub fn add(&mut self, shape: impl svg::Node) {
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
    format!("{} {}", HumanCount(count), if count == 1 { one } else { many })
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
