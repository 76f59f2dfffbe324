//! Programs such as compilers write: subroutines, words in an array of bytes, pointers to a few
//! places, and tests on words that were computed from others, or that others were computed from.

use std::fmt::Display;

use fastrand::Rng;

use super::random_word;
use crate::machine::Width;

pub type Statement = fn(&mut Writer<'_>);

pub const NARROWING: &[Statement] =
    &[assign, assign, extend, flag, choice, guarded, guarded, observe];
pub const BYTES: &[Statement] = &[store, store, load, load, copy, point, choice, assign, repeat];
pub const POINTERS: &[Statement] = &[places, places, store, load, switch, table, choice, repeat];
pub const CALLS: &[Statement] =
    &[call, call, recurse, leave, choice, assign, observe, repeat, count_down];

pub const RELATIONS: &[Statement] = &[advance, advance, guarded, choice, repeat];

const INPUTS: [&str; 3] = ["a", "b", "c"];
const CELLS: [&str; 4] = ["x", "y", "z", "t"];
const JUMPS: [&str; 10] =
    ["JEQ", "JNE", "JLT", "JLE", "JGT", "JGE", "JLTU", "JLEU", "JGTU", "JGEU"];
const SUBROUTINES: u32 = 3;
const MEMORY_BYTES: u32 = 120;

pub struct Writer<'a> {
    random: &'a mut Rng,
    width: Width,
    kinds: &'a [Statement],
    text: String,
    labels: u32,
    statements_left: u32,
    /// The subroutine that is being written.
    inside: Option<u32>,
    /// The counters of the `.for` loops that are open.
    counters: Vec<String>,
    has_open_end: bool,
}

pub fn source(random: &mut Rng, width: Width, kinds: &[Statement]) -> String {
    let (text, counters) = (String::new(), Vec::new());
    let mut writer = Writer {
        random,
        width,
        kinds,
        text,
        labels: 0,
        statements_left: 0,
        inside: None,
        counters,
        has_open_end: false,
    };
    writer.declare();
    writer.statements(3..12);
    for cell in CELLS {
        if writer.random.bool() {
            writer.line(format!("LOAD {cell}"));
            writer.keep();
        }
    }
    writer.line("HALT\nabort: TRAP");
    for number in 0..SUBROUTINES {
        writer.inside = Some(number);
        writer.line(format!("f{number}:"));
        writer.statements(1..4);
        writer.line("RET");
    }
    if writer.has_open_end || writer.one_in(4) {
        let budget = writer.random.u32(20..300);
        writer.line(format!(".maxcost {budget}"));
    }
    writer.text
}

impl Writer<'_> {
    fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    fn one_in(&mut self, cases: u32) -> bool {
        self.random.u32(..cases) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    fn declare(&mut self) {
        let (bits, half) = (self.width.bits(), self.width.bits() / 2);
        self.line(format!(".width {bits}\n.output o\n.persist h[18]: u8"));
        for (region, names) in [(".input", &INPUTS[..]), (".data", &CELLS[..])] {
            for name in names {
                let (sign, bits) =
                    (self.pick(&['u', 'i']), self.pick(&[3, 5, half, half, bits, bits]));
                self.line(format!("{region} {name}: {sign}{bits}"));
            }
        }
        let region = self.pick(&[".data", ".data", ".output"]);
        self.line(format!(
            "{region} m[{MEMORY_BYTES}]: u8\n.data p, q, low: u{half}, signed: i{half}"
        ));
        let constants = Vec::from_iter((0..64).map(|_| self.random.u8(..100).to_string()));
        self.line(format!(".data k[] = {{{}}}", constants.join(", ")));
        for cell in CELLS {
            let input = self.pick(&INPUTS);
            self.line(format!("LOAD {input}\nSTORE {cell}"));
        }
    }

    fn statements(&mut self, count: std::ops::Range<u32>) {
        self.statements_left = self.random.u32(count);
        while self.statements_left > 0 {
            self.block();
        }
    }

    fn block(&mut self) {
        for _ in 0..self.random.u32(1..3) {
            let kind = if self.statements_left == 0 { observe } else { self.pick(self.kinds) };
            self.statements_left = self.statements_left.saturating_sub(1);
            kind(self);
        }
    }

    fn cell(&mut self) -> &'static str {
        if self.one_in(4) { self.pick(&INPUTS) } else { self.pick(&CELLS) }
    }

    fn operand(&mut self) -> String {
        match (self.random.u8(..8), self.counters.last()) {
            (0, Some(counter)) => format!("#{counter}"),
            (0..=3, _) => format!("#{}", self.random.i8(-4..20)),
            (4, _) => format!("#{}", random_word(self.random, self.width)),
            _ => self.cell().to_owned(),
        }
    }

    fn jump_if(&mut self, cell: &str, label: &str) {
        let (jump, operand) = (self.pick(&JUMPS), self.operand());
        let operand = if self.one_in(4) { "#0" } else { &operand };
        self.line(format!("LOAD {cell}\n{jump} {operand}, {label}"));
    }

    /// Brings the accumulator into the output.
    fn keep(&mut self) {
        self.line("XOR o\nROL #3\nSTORE o");
    }

    /// The bytes of an access, and its place.
    fn place(&mut self) -> (u32, String) {
        let bytes = 1 << self.random.u32(..=self.width.bytes().ilog2());
        let array = if self.one_in(6) { "h" } else { "m" };
        let offset = if self.one_in(4) {
            self.random.u32(..=10)
        } else {
            self.random.u32(..=8 / bytes) * bytes
        };
        (bytes, format!("{array}[{}{offset}]", self.pick(&["", "", "p + ", "q + "])))
    }

    fn load(&mut self, bytes: u32, place: &str) {
        let sign = if bytes == 8 { "" } else { self.pick(&["U", "S"]) };
        match bytes == 1 && self.random.bool() {
            true => self.line(format!("LOAD {place}")),
            false => self.line(format!("LOAD{}{sign} {place}", 8 * bytes)),
        }
    }

    fn store(&mut self, bytes: u32, place: &str) {
        let bits =
            if bytes == 1 && self.one_in(3) { String::new() } else { (8 * bytes).to_string() };
        self.line(format!("STORE{bits} {place}"));
    }
}

fn observe(writer: &mut Writer<'_>) {
    let cell = writer.cell();
    writer.line(format!("LOAD {cell}"));
    writer.keep();
}

fn compute(writer: &mut Writer<'_>, from: &str, to: &str) {
    writer.line(format!("LOAD {from}"));
    for _ in 0..writer.random.u32(1..4) {
        let (bits, operand) = (writer.width.bits(), writer.operand());
        let (count, run) = (writer.random.u32(1..bits), (1_u64 << writer.random.u32(1..bits)) - 1);
        let line = match writer.random.u8(..8) {
            0 => format!("AND #{}", run << writer.pick(&[0, 0, 1]) & writer.width.mask()),
            1..=2 => {
                format!("{} #{}", writer.pick(&["SHL", "SHR", "SAR"]), writer.pick(&[1, 2, count]))
            }
            3 => writer.pick(&["NOT", "NEG", "ABS"]).to_owned(),
            4 => format!("{} {operand}", writer.pick(&["AND", "OR", "XOR", "MUL", "MIN", "MAXU"])),
            _ => format!("{} {operand}", writer.pick(&["ADD", "SUB"])),
        };
        writer.line(line);
    }
    writer.line(format!("STORE {to}"));
}

fn assign(writer: &mut Writer<'_>) {
    let (from, to) = (writer.cell(), writer.pick(&CELLS));
    compute(writer, from, to);
}

/// Takes the same low bits as signed and as unsigned, as code for a narrower machine does.
fn extend(writer: &mut Writer<'_>) {
    let (from, to) = (writer.cell(), writer.pick(&CELLS));
    writer.line(format!("LOAD {from}"));
    for _ in 0..writer.random.u32(1..4) {
        let cell = writer.pick(&["low", "signed"]);
        writer.line(format!("STORE {cell}\nLOAD {cell}"));
    }
    writer.line(format!("STORE {to}"));
}

/// Tests one word, and then shows all the words that the test may have narrowed.
fn test(writer: &mut Writer<'_>, tested: &str, related: [&str; 2]) {
    let skip = writer.label();
    writer.jump_if(tested, &skip);
    for cell in related {
        writer.line(format!("LOAD {cell}"));
        writer.keep();
    }
    writer.block();
    writer.line(format!("{skip}:"));
}

fn guarded(writer: &mut Writer<'_>) {
    let cells = [writer.cell(), writer.pick(&CELLS)];
    compute(writer, cells[0], cells[1]);
    let tested = writer.pick(&cells);
    test(writer, tested, cells);
}

/// Keeps a comparison's result, and tests that or chooses by it.
fn flag(writer: &mut Writer<'_>) {
    let (left, right, kind) =
        (writer.cell(), writer.operand(), writer.pick(&["SLT", "SLTU", "SEQ"]));
    let (other, after) =
        (writer.cell(), writer.pick(&["", "XOR #1", "AND #1", "AND low", "OR low"]));
    writer.line(format!(
        "LOAD {other}\nSLT #3\nSTORE low\nLOAD {left}\n{kind} {right}\n{after}\nSTORE t"
    ));
    if writer.one_in(3) {
        let to = writer.pick(&CELLS);
        writer.line(format!("SEL {left}, {right}\nSTORE {to}"));
        return writer.keep();
    }
    test(writer, "t", [left, other]);
}

/// Moves two indices by steps that depend on the same conditions, and tests both.
fn advance(writer: &mut Writer<'_>) {
    let [steps, starts] =
        [[(); 4]; 2].map(|it| it.map(|()| writer.pick(&[0, 0, 1, 1, 2, -1, 4, 60])));
    let (method, mask) = (writer.random.u8(..3), writer.pick(&["", "", "AND #15", "AND #127"]));
    let (done, rounds) = (writer.label(), writer.random.u32(1..5));
    writer.line(format!("LOAD #{}\nSTORE p\nLOAD #{}\nSTORE q", starts[0], starts[1]));
    for round in 0..rounds {
        let (input, otherwise, on) = (writer.pick(&INPUTS), writer.label(), writer.label());
        writer.line(format!("LOAD {input}\nSHR #{round}\nAND #1\nSTORE low"));
        let add = |cell, step| format!("LOAD {cell}\nADD #{step}\n{mask}\nSTORE {cell}");
        let choose = |cell, [a, b]: [i32; 2]| match method {
            1 => format!("LOAD low\nSEL #{a}, #{b}\nADD {cell}\n{mask}\nSTORE {cell}"),
            _ => format!("LOAD low\nXOR #{}\nMUL #{b}\nADD {cell}\n{mask}\nSTORE {cell}", a & 1),
        };
        let ([p_set, p_clear], [q_set, q_clear]) = ([steps[0], steps[1]], [steps[2], steps[3]]);
        writer.line(match method {
            0 => {
                let (set, clear) =
                    ([add("p", p_set), add("q", q_set)], [add("p", p_clear), add("q", q_clear)]);
                format!(
                    "JMPZ {otherwise}\n{}\nJMP {on}\n{otherwise}:\n{}\n{on}:",
                    set.join("\n"),
                    clear.join("\n")
                )
            }
            _ => format!("{}\n{}", choose("p", [p_set, p_clear]), choose("q", [q_set, q_clear])),
        });
        for cell in ["p", "q"] {
            let (jump, bound) = (writer.pick(&JUMPS), writer.random.u32(..6));
            if writer.random.bool() {
                writer.line(format!("LOAD {cell}\n{jump} #{bound}, {done}"));
            }
        }
        writer.line("LOAD p\nXOR q\nLOAD q");
        writer.keep();
    }
    writer.line(format!("{done}:"));
}

fn choice(writer: &mut Writer<'_>) {
    let (tested, otherwise, done) = (writer.cell(), writer.label(), writer.label());
    writer.jump_if(tested, &otherwise);
    writer.block();
    writer.line(format!("JMP {done}\n{otherwise}:"));
    if writer.random.bool() {
        writer.block();
    }
    writer.line(format!("{done}:"));
}

fn repeat(writer: &mut Writer<'_>) {
    let (counter, end) = (format!("i_{}", writer.label()), writer.random.u32(2..4));
    writer.line(format!(".for {counter}, 0, {end}"));
    writer.counters.push(counter);
    writer.block();
    writer.counters.pop();
    writer.line(".endfor");
}

fn count_down(writer: &mut Writer<'_>) {
    let (from, again, done) = (writer.cell(), writer.label(), writer.label());
    let mask = writer.pick(&[3, 7, 127]);
    writer.has_open_end = true;
    writer.line(format!(
        ".data n_{again}\nLOAD {from}\nAND #{mask}\n{again}: STORE n_{again}\nJMPZ {done}"
    ));
    writer.block();
    writer.line(format!("LOAD n_{again}\nSUB #1\nJMP {again}\n{done}:"));
}

fn store(writer: &mut Writer<'_>) {
    let (value, (bytes, place)) = (writer.operand(), writer.place());
    writer.line(format!("LOAD {value}"));
    writer.store(bytes, &place);
    if writer.one_in(3) {
        writer.load(bytes, &place);
        writer.keep();
    }
}

fn load(writer: &mut Writer<'_>) {
    let ((bytes, place), to) = (writer.place(), writer.pick(&CELLS));
    writer.load(bytes, &place);
    writer.line(format!("STORE {to}"));
    writer.keep();
}

/// Copies 8 bytes, in pieces of one size.
fn copy(writer: &mut Writer<'_>) {
    let ((bytes, _), array) = (writer.place(), writer.pick(&["m", "m", "h"]));
    let [from, to] = [(); 2].map(|()| writer.pick(&[0, 0, 8, 8, 3]));
    if writer.one_in(3) {
        let byte = format!("i_{}", writer.label());
        return writer.line(format!(
            ".for {byte}, 0, 8\nLOAD {array}[{from} + {byte}]\nSTORE m[{to} + {byte}]\n.endfor"
        ));
    }
    for offset in (0..8).step_by(bytes as usize) {
        writer.load(bytes, &format!("{array}[{}]", from + offset));
        writer.store(bytes, &format!("m[{}]", to + offset));
    }
}

fn aim(writer: &mut Writer<'_>, pointer: &str, base: u32) {
    let (index, mask, by) = (writer.cell(), writer.pick(&[0, 1, 3]), writer.random.u32(..4));
    writer.line(format!("LOAD {index}\nAND #{mask}\nSHL #{by}\nADD #{base}\nSTORE {pointer}"));
}

fn point(writer: &mut Writer<'_>) {
    let (pointer, base) = (writer.pick(&["p", "q"]), writer.pick(&[0, 0, 1, 8, MEMORY_BYTES - 24]));
    aim(writer, pointer, base);
}

/// Points to one of a few places, and perhaps hands the pointer on through memory.
fn places(writer: &mut Writer<'_>) {
    let (pointer, done) = (writer.pick(&["p", "q"]), writer.label());
    for _ in 0..writer.random.u32(2..5) {
        let (tested, base) = (writer.cell(), writer.random.u32(..13) * writer.pick(&[8, 8, 7]));
        aim(writer, pointer, base);
        writer.jump_if(tested, &done);
    }
    writer.line(format!("{done}:"));
    if writer.one_in(3) {
        writer.line(format!("LOAD {pointer}\nSTORE8 m[q + 1]\nLOAD8U m[p + 1]\nSTORE p"));
    }
    writer.pick(&[store as Statement, load])(writer);
}

fn switch(writer: &mut Writer<'_>) {
    let (pointer, jump, skip) = (writer.pick(&["p", "q"]), writer.pick(&JUMPS), writer.label());
    let bound = writer.random.u32(..13) * 8;
    writer.line(format!("LOAD {pointer}\n{jump} #{bound}, {skip}"));
    writer.keep();
    writer.block();
    writer.line(format!("{skip}:"));
}

/// Loads from a table of constants, which may have been written to since the last such load.
fn table(writer: &mut Writer<'_>) {
    for _ in 0..2 {
        let (index, element) = (writer.pick(&INPUTS), writer.pick(&[0, 1, 2, 3, 63]));
        writer.line(format!("LOAD {index}\nAND #63\nSTORE q\nLOAD k[q]\nSTORE q"));
        writer.keep();
        if writer.one_in(3) {
            let value = writer.operand();
            writer.line(format!("LOAD {value}\nAND #63\nSTORE k[{element}]"));
        }
    }
}

fn call(writer: &mut Writer<'_>) {
    match writer.inside.map_or(0, |number| number + 1) {
        SUBROUTINES => assign(writer),
        first => {
            let callee = writer.random.u32(first..SUBROUTINES);
            writer.line(format!("CALL f{callee}"));
        }
    }
}

fn recurse(writer: &mut Writer<'_>) {
    let Some(inside) = writer.inside else { return call(writer) };
    let (cell, skip) = (writer.pick(&CELLS), writer.label());
    writer.has_open_end = true;
    writer.line(format!("LOAD {cell}\nAND #7\nJMPZ {skip}"));
    for _ in 0..writer.random.u32(1..3) {
        let (callee, step) =
            (writer.random.u32(..=inside), writer.pick(&["SUB #1", "SHR #2", "SHL #1"]));
        writer.line(format!("LOAD {cell}\n{step}\nSTORE {cell}\nCALL f{callee}"));
        observe(writer);
    }
    writer.line(format!("{skip}:"));
}

/// Returns, halts or aborts on a condition. The main program has no call to return from.
fn leave(writer: &mut Writer<'_>) {
    let (tested, stay) = (writer.cell(), writer.label());
    if writer.one_in(4) {
        return writer.jump_if(tested, "abort");
    }
    writer.jump_if(tested, &stay);
    let last = writer.pick(&["RET", "RET", "RET", "TRAP", "HALT"]);
    writer.line(format!("{last}\n{stay}:"));
}
