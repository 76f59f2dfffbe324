//! Programs such as people write: declarations, then statements whose results are used.

use std::fmt::Display;

use fastrand::Rng;

use super::{CHAIN, LIBRARY, arithmetic, arrays, control, neurons, random_word};
use crate::isa::{Mnemonic, OperandKind};
use crate::machine::{Type, Width};

#[derive(Clone, Copy)]
pub struct Recipe {
    pub width: Width,
    /// At most. Those inside others count.
    pub statements: u32,
    pub longest_array: u32,
}

pub type Statement = fn(&mut Writer<'_>);

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// Empty for a cell.
    pub lengths: Vec<u32>,
    pub writable: bool,
}

pub struct Writer<'a> {
    pub random: &'a mut Rng,
    pub recipe: Recipe,
    pub text: String,
    /// The included file, which holds the macros.
    pub library: String,
    pub macros: Vec<String>,
    pub variables: Vec<Variable>,
    /// Those of the loops that are open, each with the number that it stays below.
    pub counters: Vec<(String, u32)>,
    /// The labels just after the loops and blocks that are open.
    pub ways_out: Vec<String>,
    pub needs_budget: bool,
    /// Each program uses only some kinds, so that those meet each other often.
    kinds: Vec<Statement>,
    statements_left: u32,
    /// Each name, and the line that declares it if it comes to be used.
    declarations: Vec<(String, String)>,
    names: u32,
}

impl Recipe {
    pub fn source(self, random: &mut Rng) -> String {
        let all =
            [arithmetic::STATEMENTS, arrays::STATEMENTS, control::STATEMENTS, neurons::STATEMENTS];
        let mut kinds: Vec<Statement> = all.concat();
        random.shuffle(&mut kinds);
        kinds.truncate(random.usize(3..10));
        let mut writer = Writer {
            statements_left: random.u32(self.statements.div_ceil(2)..=self.statements),
            random,
            recipe: self,
            text: format!(".width {}\n.include \"library.s\"\n", self.width.bits()),
            library: String::new(),
            macros: Vec::new(),
            variables: Vec::new(),
            counters: Vec::new(),
            ways_out: Vec::new(),
            needs_budget: false,
            kinds,
            declarations: Vec::new(),
            names: 0,
        };
        writer.declare_all();
        while writer.statements_left > 0 {
            writer.block();
        }
        writer.finish()
    }
}

impl Writer<'_> {
    pub fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    pub fn one_in(&mut self, cases: u32) -> bool {
        self.random.u32(..cases) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub fn word(&mut self) -> u64 {
        random_word(self.random, self.recipe.width)
    }

    pub fn new_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn new_cell(&mut self, stem: &str) -> String {
        let name = self.new_name(stem);
        self.line(format!(".data {name}"));
        name
    }

    /// One or two statements, or a plain one when the recipe's are used up.
    pub fn block(&mut self) {
        if self.statements_left == 0 {
            return arithmetic::assignment(self);
        }
        for _ in 0..self.random.u32(1..3).min(self.statements_left) {
            self.statements_left = self.statements_left.saturating_sub(1);
            self.kinds[self.random.usize(..self.kinds.len())](self);
        }
    }

    pub fn variable(&mut self, fits: impl Fn(&Variable) -> bool) -> Variable {
        let fitting = Vec::from_iter(self.variables.iter().filter(|it| fits(it)).cloned());
        self.pick(&fitting)
    }

    pub fn cell(&mut self) -> String {
        self.variable(|it| it.lengths.is_empty()).name
    }

    /// It may write lines that work out an index, so it comes before anything is loaded.
    pub fn operand(&mut self) -> String {
        match self.random.u8(..16) {
            0..=3 => format!("#{}", self.word()),
            4 => arrays::element(self, false),
            5..=6 => arrays::known_element(self),
            _ => self.cell(),
        }
    }

    pub fn entry(&mut self, fits: fn(Mnemonic) -> bool) -> (&'static str, Mnemonic) {
        let fitting = super::freestanding()
            .iter()
            .filter(|it| fits(it.mnemonic))
            .map(|it| (it.spelling, it.mnemonic));
        self.pick(&Vec::from_iter(fitting))
    }

    /// With the operand that it reads, and without its label.
    pub fn instruction(&mut self, fits: fn(Mnemonic) -> bool) -> String {
        let (spelling, mnemonic) = self.entry(fits);
        let reads = mnemonic.operands().contains(&OperandKind::Read);
        format!("{spelling} {}", if reads { self.operand() } else { String::new() })
    }

    /// Stores the accumulator, mostly in a way that keeps what the cell held alive.
    pub fn keep(&mut self) {
        let cell = self.variable(|it| it.writable && it.lengths.is_empty()).name;
        if !self.one_in(3) {
            let operation = self.pick(&["XOR", "XOR", "ADD"]);
            self.line(format!("{operation} {cell}"));
        }
        self.line(format!("STORE {cell}"));
    }

    fn declare_all(&mut self) {
        let longest = self.recipe.longest_array;
        let mut length = |most: u32| match self.random.u8(..3) {
            0 => vec![self.random.u32(1..=most.min(9))],
            1 => vec![1 << self.random.u32(1..=most.ilog2())],
            _ => vec![self.random.u32(most / 2..=most)],
        };
        let [v, s, w, k] = [longest / 2, longest / 4 + 2, longest, longest].map(&mut length);
        ["a", "b", "c"].into_iter().for_each(|name| self.declare(".input", name, vec![]));
        self.declare(".input", "v", v);
        ["x", "y"].into_iter().for_each(|name| self.declare(".output", name, vec![]));
        let region = self.pick(&[".output", ".data", ".data"]);
        self.declare(region, "s", s);
        self.declare(".data", "t", vec![]);
        self.declare(".data", "w", w);
        self.declare(".data", "k", k);
        let lengths = [4, 6].map(|most| self.random.u32(1..=most.max(longest.isqrt())));
        self.declare(".data", "m", lengths.into());
        let mut persistent = CHAIN;
        self.random.shuffle(&mut persistent);
        for (name, words) in persistent.into_iter().take(self.random.usize(1..=CHAIN.len())) {
            self.declare(".persist", name, if words == 1 { vec![] } else { vec![words] });
        }
    }

    fn declare(&mut self, region: &str, name: &str, lengths: Vec<u32>) {
        let bits = self.recipe.width.bits() as u8;
        let narrow = self.pick(&[1, 4, 5, 8, 8, bits / 2, bits - 1, bits]);
        let ty = Type::integer(narrow, self.random.bool());
        let ty = self.one_in(3).then_some(ty);
        let mut line = format!("{region} {name}");
        line.extend(lengths.iter().map(|length| format!("[{length}]")));
        line.extend(ty.map(|ty| format!(": {ty}")));
        if region == ".data" && lengths.len() == 1 && (name == "k" || self.random.bool()) {
            let ty = ty.unwrap_or(Type::integer(self.pick(&[narrow, bits]), ty.is_none()));
            let values = (0..lengths[0]).map(|_| ty.value(self.random.u64(..)).to_string());
            line += &format!(" = {{{}}}", Vec::from_iter(values).join(", "));
        }
        self.declarations.push((name.to_owned(), line));
        // `k` stays a table of constants.
        let writable = region != ".input" && name != "k";
        self.variables.push(Variable { name: name.to_owned(), lengths, writable });
    }

    fn finish(mut self) -> String {
        self.line("LOAD t\nXOR x\nSTORE x");
        // What was stored in an array would otherwise be dead.
        for array in self.variables.clone() {
            let is_stored = self.text.contains(&format!("STORE {}[", array.name));
            if is_stored && !self.one_in(4) {
                let element = arrays::element_of(&mut self, &array);
                self.line(format!("LOAD {element}\nXOR y\nSTORE y"));
            }
        }
        self.line("HALT");
        if self.needs_budget || self.one_in(8) {
            let budget = self.random.u32(10..40) * self.recipe.statements;
            self.line(format!(".maxcost {budget}"));
        }
        let source = self.text + LIBRARY + &self.library;
        let is_used = |name| source.split(|it: char| !it.is_alphanumeric()).any(|it| it == name);
        let used = self.declarations.iter().filter(|(name, _)| is_used(name));
        used.map(|(_, line)| format!("{line}\n")).chain([source.clone()]).collect()
    }
}
