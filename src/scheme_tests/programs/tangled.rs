//! Short random programs whose jumps go anywhere.

use std::fmt::Write;

use fastrand::Rng;

use super::{freestanding, random_word};
use crate::isa::OperandKind;
use crate::machine::Width;

const OPERATIONS: [&str; 16] = [
    "ADD", "ADD", "ADD", "SUB", "SUB", "SUB", "AND", "AND", "OR", "XOR", "XOR", "SHL", "SHR",
    "MUL", "DIV", "MOD",
];

/// A source of at most `statements` statements, each an instruction or a short idiom.
pub fn random_source(random: &mut Rng, width: Width, statements: usize, budget: u64) -> String {
    let lengths = [("v", random.u32(1..6)), ("s", random.u32(1..5)), ("k", random.u32(1..12))];
    let mut writer = Writer { random, width, lengths };
    let [(_, v), (_, s), (_, k)] = lengths;
    let outputs = writer.pick(&[".output", ".output", ".data"]);
    let table: Vec<_> = (0..k).map(|_| writer.word().to_string()).collect();
    let mut source = format!(
        ".width {}\n.maxcost {budget}\n.input a, b, v[{v}]\n{outputs} x, s[{s}]\n\
         .data t = {}, i, j = 1, k[{k}] = {{{}}}\n.persist p = 2, d[3] = {{1, -1}}\nLOAD a\n",
        width.bits(),
        writer.word(),
        table.join(", "),
    );
    let statements = writer.random.usize(1..=statements);
    for label in 0..statements {
        let target = writer.random.usize(..=statements);
        writeln!(source, "l{label}: {}", writer.statement(target)).unwrap();
    }
    source + &format!("l{statements}: STORE x\nHALT\n")
}

struct Writer<'a> {
    random: &'a mut Rng,
    width: Width,
    lengths: [(&'static str, u32); 3],
}

impl Writer<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn word(&mut self) -> u64 {
        random_word(self.random, self.width)
    }

    fn statement(&mut self, target: usize) -> String {
        let (counter, jump) = (self.pick(&["i", "j"]), self.pick(&["JMPZ", "JMPN"]));
        match self.random.u8(..32) {
            0..=4 => format!("LOAD {}", self.operand()),
            5..=10 => format!("STORE {}", self.place(&["x", "t", "i", "p"], &["s", "k", "d"])),
            11..=17 => format!("{} {}", self.pick(&OPERATIONS), self.operand()),
            18..=20 => self.any_instruction(target),
            21..=22 => format!("{jump} l{target}"),
            23..=24 => format!("LOAD {}\n{jump} l{target}", self.operand()),
            25..=26 => {
                let laps = self.random.u8(2..5);
                format!("LOAD {counter}\nADD #1\nSTORE {counter}\nSUB #{laps}\nJMPN l{target}")
            }
            27..=29 => {
                let (from, mask) = (self.pick(&["a", "b", "p"]), self.random.u8(1..8));
                format!("LOAD {from}\nAND #{mask}\nSTORE {counter}")
            }
            30 => format!("JMP l{target}"),
            _ => "HALT".to_owned(),
        }
    }

    fn any_instruction(&mut self, target: usize) -> String {
        let entry = &freestanding()[self.random.usize(..freestanding().len())];
        let operands = entry.mnemonic.operands().iter().map(|kind| match kind {
            OperandKind::Read => self.operand(),
            OperandKind::Written => "x".to_owned(),
            OperandKind::List => unreachable!(),
            OperandKind::Label => format!("l{target}"),
        });
        format!("{} {}", entry.spelling, Vec::from_iter(operands).join(", "))
    }

    fn operand(&mut self) -> String {
        match self.random.u8(..4) {
            0 => format!("#{}", self.word()),
            _ => self.place(&["a", "a", "b", "b", "x", "t", "i", "p"], &["v", "s", "k", "d"]),
        }
    }

    fn place(&mut self, cells: &[&'static str], arrays: &[&'static str]) -> String {
        let array = self.pick(arrays);
        let length = self.lengths.iter().find(|(name, _)| *name == array).map_or(3, |it| it.1);
        match self.random.u8(..8) {
            0 => format!("{array}[{}]", self.random.u32(..length)),
            1..=2 => {
                let index = self.pick(&["i", "i", "j", "a", "b", "p"]);
                format!("{array}[{index}{}]", self.pick(&["", "", "", "+1", "-1"]))
            }
            _ => self.pick(cells).to_owned(),
        }
    }
}
