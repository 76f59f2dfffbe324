//! Executes one loop on linear forms. Each function gives `None` to give the attempt up.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::linear::Form;
use crate::analysis::facts::Facts;
use crate::analysis::unroll::attempts::Arena;
use crate::analysis::unroll::cell::Cell;
use crate::analysis::unroll::path::PathState;
use crate::analysis::unroll::unroller::Unroller;
use crate::isa::{Address, Bound, Instruction, InstructionIndex, Operand, Place};
use crate::machine::Type;

/// A loop is no reduction unless a sum gets this many terms,
const FEWEST_TERMS: u32 = 4;
/// within this many instructions.
const PATIENCE: u64 = 8192;
/// Cells that may hold a form at once.
const MOST_OPEN_CELLS: usize = 256;
/// Instructions that count as one unit of work. A term counts as one too.
const INSTRUCTIONS_PER_UNIT: u64 = 8;

pub struct Attempt<'u, 'a> {
    pub unroller: &'u mut Unroller<'a>,
    pub path: PathState,
    pub whole: Range<InstructionIndex>,
    pub arena: &'u mut Arena,
    pub accumulator: Form,
    /// The cells that hold more than a word, each with its type.
    pub open: FxHashMap<Address, (Form, Option<Type>)>,
    /// How often each instruction of the loop was executed.
    pub visits: Vec<u32>,
    pub longest_sum: u32,
    /// They count as terms, or the zeros of a pruned layer would put an end to the attempts at it.
    pub known_products: u32,
    pub last_product: InstructionIndex,
    #[cfg(test)]
    pub claims: Vec<(InstructionIndex, Facts)>,
}

impl<'u, 'a> Attempt<'u, 'a> {
    pub fn new(
        unroller: &'u mut Unroller<'a>,
        path: PathState,
        whole: Range<InstructionIndex>,
        arena: &'u mut Arena,
    ) -> Attempt<'u, 'a> {
        arena.0.clear();
        Attempt {
            unroller,
            accumulator: Form::Word(path.accumulator),
            path,
            arena,
            open: FxHashMap::default(),
            visits: vec![0; (whole.end - whole.start) as usize],
            longest_sum: 0,
            known_products: 0,
            last_product: whole.start,
            whole,
            #[cfg(test)]
            claims: Vec::new(),
        }
    }

    /// The path as it leaves the loop.
    pub fn run(mut self) -> Option<PathState> {
        let (mut at, mut executed) = (self.whole.start, 0);
        while at != self.whole.end {
            self.path.at = at;
            self.visits[(at - self.whole.start) as usize] += 1;
            at = self.execute(at)?;
            executed += 1;
            if executed % INSTRUCTIONS_PER_UNIT == 0 {
                self.unroller.spend(1).ok()?;
                (executed < PATIENCE || self.has_enough_terms()).then_some(())?;
            }
        }
        self.has_enough_terms().then_some(())?;
        self.finish()
    }

    fn has_enough_terms(&self) -> bool {
        self.longest_sum + self.known_products >= FEWEST_TERMS
    }

    /// Returns the next instruction.
    #[inline(always)]
    fn execute(&mut self, at: InstructionIndex) -> Option<InstructionIndex> {
        let setting = self.unroller.setting;
        let mut jump = None;
        match setting.program[at] {
            Instruction::Loop(part, ref counted) => {
                return Some(counted.execute(part, &mut self.path.counters).unwrap_or(at + 1));
            }
            _ if Some(self.path.cost) == setting.budget => return None,
            Instruction::Load(ref operand) => self.accumulator = self.operand(operand)?,
            Instruction::Store(ref place) => self.store(place)?,
            Instruction::Compute(op, ref operand) => {
                let right = self.operand(operand)?;
                self.accumulator = self.compute(op, self.accumulator, right)?;
            }
            Instruction::Transform(op) => {
                let word = self.word(self.accumulator)?;
                self.accumulator = Form::Word(self.unroller.transform(&self.path, op, word));
            }
            Instruction::Jump(target) => jump = Some((true, target)),
            Instruction::Branch(condition, target) => {
                jump = Some((condition.holds(setting.width, self.accumulator.known()?), target));
            }
            Instruction::Compare(comparison, ref operand, target) => {
                let (left, right) = (self.accumulator.known()?, self.operand(operand)?.known()?);
                jump = Some((comparison.holds(setting.width, left, right), target));
            }
            // Whatever else there is, the unroller proper knows it.
            _ => return None,
        }
        self.path.cost += 1;
        self.path.time += u32::from(jump.is_none());
        #[cfg(test)]
        self.claims.push((at, self.accumulator.facts(setting.width)));
        let Some((true, target)) = jump else { return Some(at + 1) };
        // Only the loops' own parts go back, so the attempt ends.
        (at < target && target < self.whole.end).then_some(())?;
        self.path.counters.leave_to(setting.program.depths[target.index()]);
        Some(target)
    }

    #[inline(always)]
    fn operand(&mut self, operand: &Operand) -> Option<Form> {
        let Operand::Place(place) = operand else {
            let bound = operand.bind(self.unroller.setting.width, &self.path.counters);
            let Ok(Bound::Word(word)) = bound else { return None };
            return Some(Form::Word(self.unroller.constant(word)));
        };
        let address = self.unroller.known_address(&self.path, place).ok()??;
        match self.open.get(&address) {
            Some(&(form, _)) => Some(form),
            None => {
                let cell = Place::Cell(address, place.ty());
                self.unroller.load(&mut self.path, &cell).ok().map(Form::Word)
            }
        }
    }

    #[inline(always)]
    fn store(&mut self, place: &Place) -> Option<()> {
        let (width, ty) = (self.unroller.setting.width, place.ty());
        let address = self.unroller.known_address(&self.path, place).ok()??;
        let is_cut = |form: &Form| {
            let (held, values) = (Facts::of_type(width, ty).signed(), form.values());
            values.min < held.min || held.max < values.max
        };
        if matches!(self.accumulator, Form::Word(_)) || ty.is_some() && is_cut(&self.accumulator) {
            let word = self.word(self.accumulator)?;
            self.open.remove(&address);
            return self.store_word(address, ty, word);
        }
        if self.open.insert(address, (self.accumulator, ty)).is_none() {
            // An index must not take the cell's old word for its present one.
            let unknown = Cell { source: None, facts: Facts::of_type(width, None) };
            self.unroller.write(&mut self.path, address, unknown);
        }
        (self.open.len() <= MOST_OPEN_CELLS).then_some(())
    }

    pub fn store_word(&mut self, address: Address, ty: Option<Type>, word: Cell) -> Option<()> {
        self.path.accumulator = word;
        self.unroller.store(&mut self.path, &Place::Cell(address, ty)).ok()
    }
}
