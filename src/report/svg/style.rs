//! The style sheets.

use svg::node::element::Style;

/// A class, its property, and its colour on a light page and on a dark one.
type Colour = (&'static str, &'static str, [&'static str; 2]);

const COLOURS: [Colour; 12] = [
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

/// A run's path stands out, and what it left closed fades.
const PATH_COLOURS: [Colour; 2] = [
    (".way[data-opened=true], .segment[data-opened=true]", "stroke", ["#2563c9", "#79b0ff"]),
    (".path", "fill", ["#2563c9", "#79b0ff"]),
];

const PATH_SHAPES: &str = "\
[data-opened=false] { opacity: 0.35 }
.way[data-opened=true] { stroke-width: 2.6 }
.segment[data-opened=true] { stroke-width: 1.6 }
.path { font-weight: bold }
";

pub fn timeline() -> Style {
    sheet(SHAPES, &COLOURS)
}

pub fn path() -> Style {
    sheet(PATH_SHAPES, &PATH_COLOURS)
}

fn sheet(shapes: &str, colours: &[Colour]) -> Style {
    let rules = |page: usize| {
        let rule = |(class, property, colours): &Colour| {
            format!("{class} {{ {property}: {} }}\n", colours[page])
        };
        colours.iter().map(rule).collect::<String>()
    };
    let (light, dark) = (rules(0), rules(1));
    Style::new(format!("{shapes}{light}@media (prefers-color-scheme: dark) {{\n{dark}}}"))
}
