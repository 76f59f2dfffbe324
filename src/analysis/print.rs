//! The text form of the IR, for `--emit ir` and the tests of the passes. `docs/architecture.md`
//! says how to read it.

use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::FxHashMap;

use super::choose::{ArithmeticGraph, Role};
use super::demand::Demand;
use super::facts::Interval;
use super::ir::{Action, Argument, Edge, Flag, GateRun, Ir, SegmentId, Source, SourceId, ValueId};
use crate::circuit::Shape;
use crate::isa::Region;
use crate::program::{Program, Variable};
use crate::text::printable;

/// The elements of a table, or the terms of a sum, that are shown.
const SHOWN: usize = 8;

/// The IR, and what the passes so far have found out about it.
pub struct Printer<'a> {
    pub program: &'a Program,
    pub ir: &'a Ir,
    pub demand: Option<&'a Demand>,
    pub graph: Option<&'a ArithmeticGraph>,
}

impl Display for Printer<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let ir = self.ir;
        let is_shown = |&value: &ValueId| self.demand.is_none_or(|demand| demand.is_live(value));
        let mut values = Vec::from_iter(ir.values().filter(is_shown));
        values.sort_by_key(|&value| ir[value].segment);
        let (names, forms) = (Names::new(self.program, ir), self.forms());
        for values in values.chunk_by(|&left, &right| ir[left].segment == ir[right].segment) {
            writeln!(out, "{}:", segment(ir[values[0]].segment))?;
            for &value in values {
                let mut line = names.operation(value);
                if defines_a_word(&ir[value].action) {
                    line = format!("v{} = {line} : {}", value.0, self.facts(value));
                }
                line.extend(forms.get(&value).copied());
                let place = self.program.lines[ir[value].at.index()];
                let file = (place.file != 0).then(|| &self.program.files[place.file as usize]);
                let file = file.map(|name| format!(" of {}", printable(name))).unwrap_or_default();
                writeln!(out, "    {line:56}  ; line {}{file}", place.line)?;
            }
        }
        Ok(())
    }
}

impl Printer<'_> {
    fn facts(&self, value: ValueId) -> String {
        let (ir, shape) = (self.ir, self.ir.shape(value));
        let mut text = shape_text(shape);
        let says_more = |values: &Interval| *values != Interval::of_shape(ir.width, shape);
        if let Some(values) = ir.body.facts.get(&value).map(|it| it.signed()).filter(says_more) {
            _ = write!(text, " in {}..{}", values.min, values.max);
            if values.stride > 1 {
                _ = write!(text, " by {}", values.stride);
            }
        }
        let needed = self.demand.map(|demand| shape.needed(demand.bits(value)));
        if let Some(needed) = needed.filter(|&needed| needed != shape.unknown) {
            _ = write!(text, " needs {needed:#x}");
        }
        text
    }

    fn forms(&self) -> FxHashMap<ValueId, &'static str> {
        let (Some(graph), Some(demand)) = (self.graph, self.demand) else {
            return FxHashMap::default();
        };
        let made = graph.nodes.iter().filter(|node| !matches!(node.role, Role::Leaf(_)));
        let numbers = made.filter(|node| node.is_arithmetic).map(|node| {
            (node.operation, if node.is_split() { " as number, split" } else { " as number" })
        });
        let spreads = self.ir.values().filter(|&value| demand.spreads(value));
        numbers.chain(spreads.map(|value| (value, " as spread"))).collect()
    }
}

fn defines_a_word(action: &Action) -> bool {
    use Action::*;
    !matches!(
        action,
        Decode { .. }
            | Store { .. }
            | Move { .. }
            | Mark
            | Exit(_)
            | Output(_)
            | Persist { .. }
            | Close { .. }
    )
}

/// `u8` or `i8` for the bits that have wires, and the known ones among and above them.
fn shape_text(shape: Shape) -> String {
    let mut text = format!("{}{}", if shape.signed { 'i' } else { 'u' }, shape.top());
    if shape.unknown != shape.without_gaps().unknown {
        _ = write!(text, "&{:#x}", shape.unknown);
    }
    if shape.ones != 0 {
        _ = write!(text, "|{:#x}", shape.ones);
    }
    text
}

fn segment(id: SegmentId) -> String {
    format!("s{}", id.0)
}

/// The first few, and how many more there are.
fn abridged(items: impl ExactSizeIterator<Item = String>, between: &str) -> String {
    let more = items.len().checked_sub(SHOWN).filter(|&more| more > 0);
    Vec::from_iter(items.take(SHOWN).chain(more.map(|more| format!("{more} more")))).join(between)
}

struct Names<'a> {
    ir: &'a Ir,
    /// Each with the number of its first word among the inputs.
    inputs: Vec<(u32, &'a Variable)>,
}

impl<'a> Names<'a> {
    fn new(program: &'a Program, ir: &'a Ir) -> Names<'a> {
        let inputs = program.variables_in(Region::Input).scan(0, |next, variable| {
            Some((std::mem::replace(next, *next + variable.shape.words()), variable))
        });
        Names { ir, inputs: inputs.collect() }
    }

    fn operation(&self, value: ValueId) -> String {
        let (catalog, width) = (&self.ir.catalog, self.ir.width);
        match self.ir[value].action {
            Action::Compute(primitive, arguments) => {
                let arguments = arguments[..primitive.arity()].iter().map(|&it| self.argument(it));
                let name = format!("{primitive:?}").to_lowercase();
                format!("{name} {}", abridged(arguments, ", "))
            }
            Action::Sum { terms, constant } => {
                let terms = catalog.terms(terms).iter().map(|term| {
                    let sign = if term.factor < 0 { '-' } else { '+' };
                    format!("{sign} {}*{}", term.factor.unsigned_abs(), self.argument(term.word))
                });
                format!("sum {} {}", width.signed(constant), abridged(terms, " "))
            }
            Action::Rank { word, stairs, offset } => {
                let places =
                    abridged(catalog.stairs.places(stairs).iter().map(i64::to_string), ", ");
                format!("rank {} among [{places}] + {offset}", self.argument(word))
            }
            Action::Join([(low, low_bits), (high, high_bits)]) => {
                format!("join {}:u{low_bits}, {}:u{high_bits}", self.source(low), self.source(high))
            }
            Action::Decode { index, mask } => {
                format!("v{} = decode {}&{mask:#x}", value.0, self.source(index))
            }
            Action::Load { index, table, hot } => {
                let elements = catalog.elements(table).iter().map(|&it| self.source(it));
                let by = hot.map(|hot| format!(" by v{}", hot.0)).unwrap_or_default();
                format!("load {}{by} from [{}]", self.source(index), abridged(elements, ", "))
            }
            Action::Store { hot, old, new } => {
                let [old, new] = [old, new].map(|word| self.argument(word));
                format!("v{} = store {new} over {old} by v{}", value.0, hot.0)
            }
            Action::Stored { store, wire, old } => {
                format!("stored v{}[{wire}], {}", store.0, self.argument(old))
            }
            Action::Gates { run } => {
                let GateRun { netlist, words, .. } = &catalog.gates.all[run as usize];
                let words =
                    words.iter().map(|&(it, mask)| format!("{}&{mask:#x}", self.source(it)));
                format!(
                    "v{} = {} gates on {}",
                    value.0,
                    netlist.gates().len(),
                    abridged(words, ", ")
                )
            }
            Action::GateOutput { gates, word } => format!("result v{}[{word}]", gates.0),
            Action::Phi { .. } => "phi".to_owned(),
            Action::Move { merged, source } => {
                format!("move {} to v{}", self.source(source), merged.0)
            }
            Action::Mark => "mark".to_owned(),
            Action::Exit(status) => format!("exit {status}"),
            Action::Output(source) => format!("output {}", self.source(source)),
            Action::Persist { address, source } => {
                format!("persist {} at @{address}", self.source(source))
            }
            Action::Close { edge, .. } => self.edge(edge),
        }
    }

    fn edge(&self, edge: Edge) -> String {
        let flag = |Flag { source, bit, inverted }| {
            format!("{}{}.{bit}", if inverted { "!" } else { "" }, self.source(source))
        };
        match edge {
            Edge::Branch { taken, not_taken } => {
                format!(
                    "branch {} ? {} : {}",
                    flag(taken),
                    segment(not_taken + 1),
                    segment(not_taken)
                )
            }
            Edge::Check { failed, trap, passed } => {
                format!("check {} ? {trap} : {}", flag(failed), segment(passed))
            }
            Edge::Merge(next) => format!("goto {}", segment(next)),
            Edge::Trap(status) => format!("trap {status}"),
            Edge::End => "end".to_owned(),
        }
    }

    /// With its shape, unless that is the one that it was defined with.
    fn argument(&self, Argument { source, shape }: Argument) -> String {
        let is_as_defined = match source.source() {
            Source::Value(value) => self.ir[value].shape == shape,
            Source::Constant(_) => true,
            Source::Input(_) | Source::Persistent(_) => {
                self.ir.catalog[shape] == Shape::whole(self.ir.width)
            }
        };
        match is_as_defined {
            true => self.source(source),
            false => format!("{}:{}", self.source(source), shape_text(self.ir.catalog[shape])),
        }
    }

    fn source(&self, source: SourceId) -> String {
        match source.source() {
            Source::Value(value) => format!("v{}", value.0),
            Source::Input(word) => {
                let (first, input) =
                    self.inputs[self.inputs.partition_point(|it| it.0 <= word) - 1];
                format!("${}", printable(&input.shape.element(&input.name, word - first)))
            }
            Source::Persistent(address) => format!("@{address}"),
            Source::Constant(shape) => {
                self.ir.width.signed(self.ir.catalog[shape].ones).to_string()
            }
        }
    }
}
