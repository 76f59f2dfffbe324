//! Short programs that are each aimed at one or two of the planner's optimisations.
//!
//! Their words are narrow, their tests are often true, and they use few bits of each result. So
//! facts decide much and most bits are dead, which is where a planner goes wrong.

use fastrand::Rng;

use super::{Activation, random_word};
use crate::analysis::reached::Optimisation::{self, *};
use crate::machine::Width;

/// Writes lines that leave a word in the accumulator.
pub type Aim = fn(&mut Writer<'_>);

pub const AIMS: &[(Optimisation, Aim)] = &[
    (ReusedUnderOtherFacts, repeated_under_other_tests),
    (DeadWordRead, partly_known),
    (NarrowedPhi, merged),
    (WidenedLanes, shared_sum),
    (Remainder, remainder),
    (SkippedMask, narrow_arithmetic),
    (Subtraction, negative_multiples),
    (Reduction, reduction),
    (ExpandedSquare, distances),
    (SquaredMagnitude, squared_difference),
    (OffsetRank, ranked),
    (ClampAsRank, clamped),
    (SharedFactor, shared_factor),
    (BitwiseChoice, bitwise_choice),
    (Majority, majority),
];

const CHEAP: [&str; 9] = ["XOR", "XOR", "AND", "OR", "ADD", "SUB", "SHL", "SAR", "ROL"];
const ANY: [&str; 13] =
    ["ADD", "ADD", "SUB", "SUB", "XOR", "AND", "OR", "MUL", "MIN", "MAXU", "SLT", "SEQ", "SAR"];

pub struct Writer<'a> {
    random: &'a mut Rng,
    width: Width,
    text: String,
    /// The inputs, and the results so far.
    words: Vec<String>,
    names: u32,
}

/// Each aim may take the results of those before it for its operands.
pub fn aimed_source(random: &mut Rng, width: Width, aims: &[Aim]) -> String {
    let words = ["a", "b", "c"].map(str::to_owned).into();
    let text = format!(".width {}\n", width.bits());
    let mut writer = Writer { random, width, text, words, names: 0 };
    for name in ["a", "b", "c", "v[8]"] {
        let ty = writer.narrow_type();
        writer.line(format!(".input {name}{ty}"));
    }
    for (number, aim) in aims.iter().enumerate() {
        aim(&mut writer);
        let result = writer.cell();
        writer.line(format!("STORE {result}"));
        writer.words.extend([result.clone(), result]);
        if number + 1 == aims.len() || writer.random.bool() {
            writer.output();
        }
    }
    writer.text + "out: HALT\n"
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn narrow_type(&mut self) -> String {
        let (sign, bits) = (self.pick(&["i", "u"]), self.pick(&[1, 3, 4, 5, 8, 8, 0, 0, 0]));
        if bits == 0 { String::new() } else { format!(": {sign}{bits}") }
    }

    fn cell(&mut self) -> String {
        let name = self.name("t");
        let ty = if self.random.u8(..5) == 0 { self.narrow_type() } else { String::new() };
        self.line(format!(".data {name}{ty}"));
        name
    }

    fn word(&mut self) -> String {
        self.words[self.random.usize(..self.words.len())].clone()
    }

    fn constant(&mut self) -> String {
        match self.random.u8(..6) {
            0 => format!("#{}", random_word(self.random, self.width)),
            _ => format!("#{}", self.random.i8(-9..17)),
        }
    }

    fn operand(&mut self) -> String {
        if self.random.bool() { self.word() } else { self.constant() }
    }

    /// An instruction that often only moves wires.
    fn cheap(&mut self) -> String {
        match self.random.u8(..12) {
            0 => self.pick(&["NOT", "NEG", "ABS", "CLZ", "CTZ", "POPCNT"]).to_owned(),
            1 => format!("SEL {}, {}", self.operand(), self.operand()),
            2 => format!("{} {}", self.pick(&ANY), self.word()),
            _ => format!("{} {}", self.pick(&CHEAP), self.constant()),
        }
    }

    /// Leaves the accumulator in a short range or on one side of 0, or else jumps to `label`.
    fn test(&mut self, label: &str) {
        let reach = 1 << self.random.u8(1..6);
        let test = match self.random.u8(..8) {
            0..=2 => format!("JLT #-{reach}, {label}\nJGT #{}, {label}", reach - 1),
            3..=4 => format!("{} #0, {label}", self.pick(&["JGE", "JLT"])),
            5 => format!("JGEU #{reach}, {label}"),
            _ => {
                format!("{} {}, {label}", self.pick(&["JLT", "JGT", "JEQ", "JLEU"]), self.operand())
            }
        };
        self.line(test);
    }

    /// Makes an output of some bits of the accumulator.
    fn output(&mut self) {
        let (name, top) = (self.name("o"), self.width.bits() - 1);
        let some_bits = match self.random.u8(..8) {
            0..=1 => format!("SHR #{top}"),
            2 => format!("SAR #{}", self.random.u32(1..=top)),
            3 => format!("AND #{}", 1_u64 << self.random.u32(..=top)),
            4 => format!("AND {}", self.constant()),
            5 => format!("SHL #{}", self.random.u32(1..=top)),
            _ => String::new(),
        };
        self.line(format!(".output {name}\n{some_bits}\nSTORE {name}"));
    }

    fn weights(&mut self, count: usize) -> String {
        let (name, reach) = (self.name("w"), self.pick(&[2, 9, 127, 127]));
        let weights =
            Vec::from_iter((0..count).map(|_| self.random.i8(-reach..=reach).to_string()));
        self.line(format!(".data {name}[{count}] = {{{}}}", weights.join(", ")));
        name
    }
}

fn repeated_under_other_tests(writer: &mut Writer<'_>) {
    let (words, operation) = ([writer.word(), writer.word()], writer.pick(&ANY));
    let use_of_it = writer.cheap();
    for round in 0..writer.random.u8(2..4) {
        if round > 0 && writer.random.u8(..3) == 0 {
            writer.output();
        }
        // Only some operations give the same for their operands the other way round.
        let first = usize::from(writer.random.u8(..4) == 0);
        writer.line(format!("LOAD {}\n{operation} {}", words[first], words[1 - first]));
        writer.test("out");
        writer.line(&use_of_it);
    }
}

fn partly_known(writer: &mut Writer<'_>) {
    let (word, mask, ones) = (writer.word(), writer.constant(), writer.constant());
    writer.line(format!("LOAD {word}\nAND {mask}\nOR {ones}"));
    for _ in 0..writer.random.u8(..3) {
        if writer.random.u8(..4) == 0 {
            writer.test("out");
        }
        let instruction = writer.cheap();
        writer.line(instruction);
    }
    let other = writer.word();
    let (join, known_bits) = (writer.pick(&["XOR", "XOR", "AND", "OR", "ADD"]), writer.cell());
    writer.line(format!("{join} {other}\nSTORE {known_bits}\nLOAD {mask}\nNOT\nAND {known_bits}"));
}

fn merged(writer: &mut Writer<'_>) {
    let (done, kept) = (writer.name("done"), writer.cell());
    for _ in 0..writer.random.u8(1..6) {
        let (word, instruction) = (writer.operand(), writer.cheap());
        writer.line(format!("LOAD {word}\n{instruction}\nSTORE {kept}"));
        if writer.random.bool() {
            let tested = writer.word();
            writer.line(format!("LOAD {tested}"));
        }
        writer.test(&done);
    }
    let (instruction, join) = (writer.cheap(), writer.pick(&["LOAD", "XOR", "ADD"]));
    writer.line(format!("{instruction}\n{done}: {join} {kept}"));
}

/// Its readers need different numbers of its bits.
fn shared_sum(writer: &mut Writer<'_>) {
    let [x, y, z] = [(); 3].map(|()| writer.word());
    let (sum, mask) = (writer.cell(), writer.pick(&[3, 7, 0x1F, 0x55]));
    writer.line(format!("LOAD {x}\nMUL {y}\nADD {z}\nSTORE {sum}\nAND #{mask}"));
    writer.output();
    writer.line(format!("LOAD {sum}"));
    for _ in 0..writer.random.u8(2..5) {
        let (factor, addend) = (writer.operand(), writer.pick(&[&sum, &x, &z]));
        writer.line(format!("MUL {factor}\nADD {addend}"));
    }
}

fn remainder(writer: &mut Writer<'_>) {
    let (dividend, divisor, product) = (writer.word(), writer.operand(), writer.cell());
    let divide = writer.pick(&["DIV", "DIVU"]);
    writer.line(format!("LOAD {dividend}\n{divide} {divisor}\nMUL {divisor}\nSTORE {product}"));
    let minuend = if writer.random.u8(..6) == 0 { writer.word() } else { dividend };
    writer.line(format!("LOAD {minuend}"));
    if writer.random.u8(..3) == 0 {
        writer.test("out");
    }
    writer.line(format!("SUB {product}"));
}

/// Each result is cut to a type, as compiled code cuts its own to 32 bits.
fn narrow_arithmetic(writer: &mut Writer<'_>) {
    let (first, bits) = (writer.word(), writer.random.u32(3..writer.width.bits()));
    writer.line(format!("LOAD {first}"));
    for _ in 0..writer.random.u8(2..6) {
        let (cell, sign) = (writer.name("narrow"), writer.pick(&["i", "u"]));
        let bits = if writer.random.u8(..3) == 0 { writer.random.u32(2..=bits) } else { bits };
        let (operation, operand) = (writer.pick(&["ADD", "SUB", "MUL", "MUL"]), writer.operand());
        writer.line(format!(".data {cell}: {sign}{bits}\n{operation} {operand}"));
        writer.line(format!("STORE {cell}\nLOAD {cell}"));
        match writer.random.u8(..8) {
            0 => writer.test("out"),
            1 => writer.line("SHL #1"),
            2 => writer.words.push(cell),
            // The next cut leaves bits that are known without being 0.
            3 if bits < 7 => writer.line(format!("SUB #{}\nAND #{}", 1 << bits, (4 << bits) - 1)),
            _ => {}
        }
    }
}

fn negative_multiples(writer: &mut Writer<'_>) {
    let multiples = [(); 2].map(|()| {
        let (word, cell) = (writer.word(), writer.cell());
        let least = writer.width.signed(writer.width.sign_bit());
        let factor = writer.pick(&[-1, -2, -3, -4, -7, -100, least, least + 1]);
        writer.line(format!("LOAD {word}"));
        if writer.random.u8(..4) == 0 {
            writer.test("out");
        }
        writer.line(format!("MUL #{factor}\nSTORE {cell}"));
        cell
    });
    if writer.random.u8(..4) == 0 {
        // A store that spreads reads the element that it replaces.
        let (array, [first, second]) = (writer.name("s"), &multiples);
        writer
            .line(format!(".output {array}[4]\nSTORE {array}[1]\nLOAD {first}\nSTORE {array}[2]"));
        let index = writer.name("index");
        writer.line(format!(".data {index}: u2\nLOAD a\nSTORE {index}\nLOAD {second}\nADD b"));
        writer.line(format!("STORE {array}[{index}]"));
    }
    let first = if writer.random.bool() { writer.operand() } else { writer.pick(&multiples) };
    writer.line(format!("LOAD {first}"));
    for _ in 0..writer.random.u8(1..4) {
        let (operation, multiple) = (writer.pick(&["ADD", "ADD", "SUB"]), writer.pick(&multiples));
        writer.line(format!("{operation} {multiple}"));
    }
}

/// A small layer, with the things beside its products that real ones have, and some that end it.
fn reduction(writer: &mut Writer<'_>) {
    let (weights, [sum, other]) = (writer.weights(48), [(); 2].map(|()| writer.cell()));
    let [results, n, i, skip] = ["r", "n", "i", "skip"].map(|stem| writer.name(stem));
    let (start, term) = (writer.operand(), writer.word());
    let (zero_point, factor) = (writer.constant(), writer.constant());
    writer.line(format!(".data {results}[6]\n.for {n}, 0, 6\nLOAD {start}\nSTORE {sum}"));
    writer.line(format!(".for {i}, 0, 8"));
    if writer.random.u8(..4) == 0 {
        writer.line(format!("LOAD #{i} + {n}\nJLT #2, {skip}"));
    }
    let before = match writer.random.u8(..10) {
        0..=1 => format!("SUB {zero_point}"),
        2 => format!("MUL {factor}\nADD {zero_point}"),
        3 => format!("STORE {other}\nLOAD {zero_point}\nSUB {other}"),
        4 => writer.cheap(),
        _ => String::new(),
    };
    writer.line(format!("LOAD v[{i}]\n{before}\nMUL {weights}[8 * {n} + {i}]"));
    let adding = match writer.random.u8(..12) {
        0 => format!("STORE {other}\nLOAD {sum}\nSUB {other}"),
        1 => format!("ADD {term}\nADD {sum}"),
        2 => format!("SHL #2\nADD {sum}\nSTORE {other}\nADD {zero_point}"),
        3 => format!("ADD {sum}\nSTORE {results}[{i} % 6]"),
        4 => format!("ADD {sum}\nADD {sum}"),
        5 => format!("ADD {sum}\nSTORE {sum}\nLOAD {weights}[{sum}]\nLOAD {sum}"),
        _ => format!("ADD {sum}"),
    };
    let after = if writer.random.u8(..3) == 0 { writer.cheap() } else { String::new() };
    writer.line(format!("{adding}\nSTORE {sum}\n{skip}:\n.endfor\nLOAD {sum}\n{after}"));
    writer.line(format!("STORE {results}[{n}]\n.endfor\nXOR {other}"));
    (0..5).for_each(|number| writer.line(format!("XOR {results}[{number}]")));
}

fn distances(writer: &mut Writer<'_>) {
    let (points, [sum, root, best]) = (writer.weights(24), [(); 3].map(|()| writer.cell()));
    let [n, i] = ["n", "i"].map(|stem| writer.name(stem));
    let (mask, scale) = (writer.pick(&[7, 15, 63]), writer.pick(&["", "", "MUL #3", "MUL #-2"]));
    writer.line(format!(".for {n}, 0, 6\nLOAD #0\nSTORE {sum}\n.for {i}, 0, 4"));
    writer.line(format!("LOAD v[{i}]\nAND #{mask}\n{scale}\nSUB {points}[4 * {n} + {i}]"));
    let change = writer.pick(&["", "", "", "", "ADD #1"]);
    writer.line(format!("STORE {root}\n{change}\nMUL {root}\nADD {sum}\nSTORE {sum}\n.endfor"));
    writer.line(format!("MAX {best}\nSTORE {best}\n.endfor"));
}

fn squared_difference(writer: &mut Writer<'_>) {
    let ([x, y], root) = ([(); 2].map(|()| writer.word()), writer.cell());
    let mask =
        if writer.width == Width::W8 { 15 } else { writer.pick(&[255, 255, 255, 4095, 127]) };
    writer.line(format!("LOAD {x}\nAND #{mask}\nSTORE {root}\nLOAD {y}\nSHR #1\nAND #{mask}"));
    writer.line(format!("SUB {root}\nSTORE {root}\nMUL {root}"));
}

/// Returns about how many bits the sum has.
fn neurons_sum(writer: &mut Writer<'_>) -> u32 {
    let ([x, y, z], factor) = ([(); 3].map(|()| writer.word()), writer.operand());
    writer.line(format!("LOAD {x}\nMUL {factor}\nADD {y}\nMUL #5\nSUB {z}"));
    if writer.random.u8(..4) == 0 {
        writer.test("out");
    }
    writer.random.u32(4..=writer.width.bits().min(12))
}

fn ranked(writer: &mut Writer<'_>) {
    let (bits, name) = (neurons_sum(writer), writer.name("steps"));
    let activation = Activation::listed(writer.random, writer.width, (bits, 15), &name);
    writer.line(activation.text);
}

fn clamped(writer: &mut Writer<'_>) {
    let bits = neurons_sum(writer);
    let activation = Activation::clamp(writer.random, writer.width, bits, 15);
    writer.line(activation.text);
}

fn shared_factor(writer: &mut Writer<'_>) {
    two_ands(writer, |_, [a, b, c]| [format!("LOAD {a}\nAND {b}"), format!("LOAD {c}\nAND {a}")]);
}

fn bitwise_choice(writer: &mut Writer<'_>) {
    two_ands(writer, |writer, [a, b, c]| {
        let invert = writer.pick(&["NOT", "NOT", "NOT", "XOR #255", "XOR #15", "NEG"]);
        [format!("LOAD {a}\nAND {b}"), format!("LOAD {a}\n{invert}\nAND {c}")]
    });
}

fn majority(writer: &mut Writer<'_>) {
    two_ands(writer, |writer, [a, b, c]| {
        let join = writer.pick(&["XOR", "XOR", "XOR", "OR", "OR", "ADD"]);
        [format!("LOAD {b}\n{join} {c}\nAND {a}"), format!("LOAD {b}\nAND {c}")]
    });
}

/// Joins two ANDs of three words, at times with other terms of a sum between them.
fn two_ands(writer: &mut Writer<'_>, ands: fn(&mut Writer<'_>, [String; 3]) -> [String; 2]) {
    let words = [0, 2, 4].map(|first| match writer.random.u8(..10) {
        0 => writer.word(),
        other => format!("v[{}]", first + other % 2),
    });
    let (mut ands, cell) = (ands(writer, words), writer.cell());
    writer.random.shuffle(&mut ands);
    writer.line(&ands[0]);
    let join = writer.pick(&["XOR", "XOR", "OR", "OR", "ADD"]);
    for _ in 0..writer.random.u8(..4) * u8::from(join == "ADD") {
        let term = writer.word();
        writer.line(format!("ADD {term}"));
    }
    writer.line(format!("STORE {cell}\n{}\n{join} {cell}", ands[1]));
}
