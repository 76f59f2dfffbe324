//! WebAssembly's stack. A value stays where it is for as long as it can, so that
//! `local.get; i32.const; i32.add` is `LOAD x` and `ADD #1`.

use std::fmt::{self, Display};

use super::Translator;
use crate::import::wasm::output::{LOW_HALF, emit};

/// An assignment looks at no more values than this, to see whether one is in its variable.
const UNSETTLED_VALUES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Constant(u64),
    Local(u32),
    Global(u32),
    /// The cell for this position on the stack. No other position's value is in it.
    Slot(usize),
    Accumulator,
}

/// What lies above the bits of a 32-bit value. A 64-bit value is always exact.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Zeros, as in each variable, argument and result.
    Exact,
    /// Copies of its sign.
    Signed,
    /// Anything. A sum is cut only when something would see the difference.
    Loose,
}

#[derive(Clone, Copy)]
pub struct Value {
    pub place: Place,
    pub form: Form,
}

#[derive(Default)]
pub struct Stack {
    pub values: Vec<Value>,
    /// How many slots have been named.
    pub slots: usize,
    /// The position of the value that is in the accumulator and nowhere else.
    computed: Option<usize>,
    /// What the accumulator is known to equal.
    copy_of: Option<Place>,
    /// Each value below this position is a constant, or is in its slot.
    settled: usize,
}

impl Stack {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The positions of the top `N` values, lowest first.
    pub fn top<const N: usize>(&self) -> [usize; N] {
        std::array::from_fn(|number| self.len() - N + number)
    }

    pub fn constant(&self, at: usize) -> Option<u64> {
        if let Place::Constant(word) = self.values[at].place { Some(word) } else { None }
    }

    pub fn is_computed(&self, at: usize) -> bool {
        self.computed == Some(at)
    }

    pub fn forget_accumulator(&mut self) {
        self.copy_of = None;
    }
}

/// A place, as an instruction names it.
#[derive(Clone, Copy)]
pub struct Operand {
    function: u32,
    place: Place,
}

impl Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.place {
            Place::Constant(word) => write!(formatter, "#{}", word.cast_signed()),
            Place::Local(index) => write!(formatter, "f{}_local{index}", self.function),
            Place::Global(index) => write!(formatter, "global{index}"),
            Place::Slot(position) => write!(formatter, "f{}_slot{position}", self.function),
            Place::Accumulator => unreachable!("a value is spilled before it is named"),
        }
    }
}

impl Translator<'_> {
    pub(super) fn operand(&self, place: Place) -> Operand {
        Operand { function: self.function, place }
    }

    pub(super) fn slot(&mut self, position: usize) -> Place {
        self.stack.slots = self.stack.slots.max(position + 1);
        Place::Slot(position)
    }

    pub(super) fn push(&mut self, place: Place, form: Form) {
        if place == Place::Accumulator {
            self.stack.computed = Some(self.stack.len());
        }
        self.stack.values.push(Value { place, form });
    }

    pub(super) fn pop(&mut self, count: usize) {
        let length = self.stack.len() - count;
        self.stack.values.truncate(length);
        self.stack.computed.take_if(|at| *at >= length);
        self.stack.settled = self.stack.settled.min(length);
    }

    /// Replaces the top `count` values with the accumulator.
    pub(super) fn give(&mut self, count: usize, form: Form) {
        self.pop(count);
        self.push(Place::Accumulator, form);
    }

    /// Writes an instruction that changes the accumulator.
    pub(super) fn compute(&mut self, instruction: impl Display) {
        self.spill();
        self.stack.copy_of = None;
        emit!(self.output, "{instruction}");
    }

    pub(super) fn store(&mut self, place: Place) {
        emit!(self.output, "STORE {}", self.operand(place));
        self.stack.copy_of = Some(place);
    }

    /// Frees the accumulator.
    pub(super) fn spill(&mut self) {
        if let Some(at) = self.stack.computed.take() {
            self.store_in_slot(at);
        }
    }

    fn store_in_slot(&mut self, at: usize) {
        self.stack.values[at].place = self.slot(at);
        self.store(Place::Slot(at));
    }

    pub(super) fn fetch(&mut self, place: Place) {
        self.spill();
        if self.stack.copy_of.replace(place) != Some(place) {
            emit!(self.output, "LOAD {}", self.operand(place));
        }
    }

    /// Puts a value in the accumulator, to be used up there.
    pub(super) fn load(&mut self, at: usize) {
        if self.stack.computed.take_if(|computed| *computed == at).is_none() {
            self.fetch(self.stack.values[at].place);
        }
    }

    pub(super) fn load_exact(&mut self, at: usize) {
        self.load(at);
        if self.stack.values[at].form != Form::Exact {
            self.compute(format_args!("AND {LOW_HALF}"));
        }
    }

    /// The value as an operand, which takes it out of the accumulator.
    pub(super) fn name(&mut self, at: usize) -> Operand {
        if self.stack.is_computed(at) {
            self.spill();
        }
        self.operand(self.stack.values[at].place)
    }

    /// Brings a 32-bit value to `form`. Any form will do for a loose one, but a constant gets its
    /// sign: the planner then sees `x - 1`, and not a sum that overflows.
    pub(super) fn convert(&mut self, at: usize, form: Form) {
        let value = self.stack.values[at];
        let place = match (value.place, form) {
            _ if value.form == form => return,
            (Place::Constant(word), Form::Exact) => Place::Constant((word as u32).into()),
            (Place::Constant(word), _) => Place::Constant(word as i32 as u64),
            (_, Form::Loose) => return,
            (_, Form::Exact) => {
                self.load_exact(at);
                Place::Accumulator
            }
            (_, Form::Signed) => {
                self.load(at);
                self.compute("STORE signed32\nLOAD signed32");
                Place::Accumulator
            }
        };
        self.stack.values[at] = Value { place, form };
        if place == Place::Accumulator {
            self.stack.computed = Some(at);
            self.stack.settled = self.stack.settled.min(at);
        }
    }

    /// Moves the values below `end` out of the accumulator and the variables, which may change.
    pub(super) fn settle(&mut self, end: usize) {
        if self.stack.computed.is_some_and(|at| at < end) {
            self.spill();
        }
        for at in self.stack.settled..end {
            if let place @ (Place::Local(_) | Place::Global(_)) = self.stack.values[at].place {
                self.fetch(place);
                self.store_in_slot(at);
            }
        }
        self.stack.settled = self.stack.settled.max(end);
    }

    /// Pops the top value into a variable.
    pub(super) fn assign(&mut self, variable: Place) {
        let [top] = self.stack.top();
        let unsettled = &self.stack.values[self.stack.settled.min(top)..top];
        if unsettled.len() > UNSETTLED_VALUES
            || unsettled.iter().any(|value| value.place == variable)
        {
            self.settle(top);
        }
        self.load_exact(top);
        self.store(variable);
        self.pop(1);
    }
}
