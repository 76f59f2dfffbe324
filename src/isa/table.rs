//! The table of instructions.

use super::{Access, BinaryOp as B, Comparison as C, Condition, UnaryOp};
use Mnemonic::*;

/// An instruction without its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mnemonic {
    Load,
    Store,
    Compute(B),
    Transform(UnaryOp),
    Jump,
    Branch(Condition),
    Compare(C),
    Halt,
    Call,
    Return,
    Trap,
    Select,
    LoadBytes(Access),
    StoreBytes(Access),
    Rank,
    Gates,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandKind {
    /// A cell, an element or an immediate.
    Read,
    /// A cell or an element, of no input.
    Written,
    Label,
    /// An array of constants, or a row of one.
    List,
}

pub struct Entry {
    pub spelling: &'static str,
    pub mnemonic: Mnemonic,
    /// What the instruction does, as a formula.
    pub effect: &'static str,
    /// What the instruction does, in Markdown.
    pub help: &'static str,
}

const fn entry(
    spelling: &'static str,
    mnemonic: Mnemonic,
    effect: &'static str,
    help: &'static str,
) -> Entry {
    Entry { spelling, mnemonic, effect, help }
}

const fn load(bytes: u8, is_signed: bool) -> Mnemonic {
    LoadBytes(Access { bytes, is_signed })
}

const fn store(bytes: u8) -> Mnemonic {
    StoreBytes(Access { bytes, is_signed: false })
}

/// No macro can be named like one of this many entries at the start of the table. Sources that are
/// older than the other entries may have macros with their names, so there the macro wins.
const RESERVED: usize = 17;

#[rustfmt::skip]
pub static TABLE: &[Entry] = &[
    entry("LOAD", Load, "r = x", "Copies the operand into the accumulator."),
    entry("STORE", Store, "x = r", "Copies the accumulator into a cell."),
    entry("ADD", Compute(B::Add), "r = r + x", "Adds the operand to the accumulator. The sum wraps."),
    entry("SUB", Compute(B::Sub), "r = r - x", "Subtracts the operand from the accumulator. The difference wraps."),
    entry("MUL", Compute(B::Mul), "r = r * x", "Multiplies the accumulator by the operand. The product wraps."),
    entry("MULT", Compute(B::Mul), "r = r * x", "Another spelling of `MUL`."),
    entry("DIV", Compute(B::Div), "r = r / x", "Divides as signed numbers, toward zero. A divisor of 0 traps."),
    entry("MOD", Compute(B::Mod), "r = r % x", "The remainder of `DIV`, with the accumulator's sign. A divisor of 0 traps."),
    entry("AND", Compute(B::And), "r = r & x", "Keeps the bits that are set in both."),
    entry("OR", Compute(B::Or), "r = r | x", "Sets the bits that are set in either."),
    entry("XOR", Compute(B::Xor), "r = r ^ x", "Flips the bits that are set in the operand."),
    entry("SHL", Compute(B::Shl), "r = r << x", "Shifts left. The count is taken modulo the width."),
    entry("SHR", Compute(B::Shr), "r = r >> x", "Shifts right, filling with zeros. The count is taken modulo the width."),
    entry("JMP", Jump, "jump", "Jumps to the label."),
    entry("JMPZ", Branch(Condition::Zero), "jump if r == 0", "Jumps to the label if the accumulator is zero."),
    entry("JMPN", Branch(Condition::Negative), "jump if r < 0", "Jumps to the label if the accumulator is negative."),
    entry("HALT", Halt, "end the run", "The result is the outputs or, if there are none, the accumulator."),

    entry("SAR", Compute(B::Sar), "r = r >> x, signed", "Shifts right, filling with the sign. The count is taken modulo the width."),
    entry("ROL", Compute(B::Rol), "r = r <<< x", "Rotates left. The count is taken modulo the width."),
    entry("ROR", Compute(B::Ror), "r = r >>> x", "Rotates right. The count is taken modulo the width."),
    entry("MULH", Compute(B::MulH), "r = r * x >> W", "The upper half of the product of signed numbers."),
    entry("MULHU", Compute(B::MulHU), "r = r * x >> W, unsigned", "The upper half of the product of unsigned numbers."),
    entry("DIVU", Compute(B::DivU), "r = r / x, unsigned", "Divides as unsigned numbers. A divisor of 0 traps."),
    entry("MODU", Compute(B::ModU), "r = r % x, unsigned", "The remainder of `DIVU`. A divisor of 0 traps."),
    entry("SEQ", Compute(B::Seq), "r = r == x", "Gives 1 if the accumulator equals the operand, or else 0."),
    entry("SLT", Compute(B::Slt), "r = r < x", "Gives 1 if the accumulator is less than the operand, or else 0."),
    entry("SLTU", Compute(B::SltU), "r = r < x, unsigned", "Like `SLT`, for unsigned numbers. After `ADD x`, it gives the carry."),
    entry("MIN", Compute(B::Min), "r = min(r, x)", "Keeps the lesser of two signed numbers, with no branch."),
    entry("MAX", Compute(B::Max), "r = max(r, x)", "Keeps the greater of two signed numbers, with no branch."),
    entry("MINU", Compute(B::MinU), "r = min(r, x), unsigned", "Keeps the lesser of two unsigned numbers, with no branch."),
    entry("MAXU", Compute(B::MaxU), "r = max(r, x), unsigned", "Keeps the greater of two unsigned numbers, with no branch."),
    entry("NEG", Transform(UnaryOp::Neg), "r = -r", "Negates the accumulator. The least word stays as it is."),
    entry("NOT", Transform(UnaryOp::Not), "r = ~r", "Flips every bit of the accumulator."),
    entry("ABS", Transform(UnaryOp::Abs), "r = abs(r)", "Negates the accumulator if it is negative. The least word stays as it is."),
    entry("JMPNZ", Branch(Condition::NonZero), "jump if r != 0", "Jumps to the label unless the accumulator is zero."),
    entry("JEQ", Compare(C::Eq), "jump if r == x", "Jumps to the label if the accumulator equals the operand."),
    entry("JNE", Compare(C::Ne), "jump if r != x", "Jumps to the label if the accumulator differs from the operand."),
    entry("JLT", Compare(C::Lt), "jump if r < x", "Jumps to the label if the accumulator is less than the operand. Nothing wraps."),
    entry("JLE", Compare(C::Le), "jump if r <= x", "Jumps to the label if the accumulator is at most the operand. Nothing wraps."),
    entry("JGT", Compare(C::Gt), "jump if r > x", "Jumps to the label if the accumulator is greater than the operand. Nothing wraps."),
    entry("JGE", Compare(C::Ge), "jump if r >= x", "Jumps to the label if the accumulator is at least the operand. Nothing wraps."),
    entry("JLTU", Compare(C::LtU), "jump if r < x, unsigned", "Like `JLT`, for unsigned numbers."),
    entry("JLEU", Compare(C::LeU), "jump if r <= x, unsigned", "Like `JLE`, for unsigned numbers."),
    entry("JGTU", Compare(C::GtU), "jump if r > x, unsigned", "Like `JGT`, for unsigned numbers."),
    entry("JGEU", Compare(C::GeU), "jump if r >= x, unsigned", "Like `JGE`, for unsigned numbers."),
    entry("CALL", Call, "call", "Runs a subroutine until its `RET`, or an import with its arguments. Each call is unrolled."),
    entry("RET", Return, "return", "Goes on after the latest `CALL`, and keeps the accumulator. With no call to return from, it aborts."),
    entry("TRAP", Trap, "abort the run", "Ends the run with the status `aborted`, which is verified like any other."),
    entry("CLZ", Transform(UnaryOp::Clz), "r = leading zeros of r", "Counts the zeros above the highest set bit. For 0 that is the width."),
    entry("CTZ", Transform(UnaryOp::Ctz), "r = trailing zeros of r", "Counts the zeros below the lowest set bit. For 0 that is the width."),
    entry("POPCNT", Transform(UnaryOp::Popcnt), "r = set bits of r", "Counts the bits that are set."),
    entry("SEL", Select, "r = r != 0 ? x : y", "Gives the first operand unless the accumulator is zero, and then the second, with no branch."),
    entry("RANK", Rank, "r = how many of list <= r", "Counts the constants of a list that are at most the accumulator. The list never falls."),
    entry("LOAD8U", load(1, false), "r = 1 byte at x", "Loads a byte of a `u8` array."),
    entry("LOAD8S", load(1, true), "r = 1 byte at x, signed", "Loads a byte of a `u8` array, and extends its sign."),
    entry("LOAD16U", load(2, false), "r = 2 bytes at x", "Loads two bytes of a `u8` array, lowest first."),
    entry("LOAD16S", load(2, true), "r = 2 bytes at x, signed", "Loads two bytes of a `u8` array, lowest first, and extends their sign."),
    entry("LOAD32U", load(4, false), "r = 4 bytes at x", "Loads four bytes of a `u8` array, lowest first."),
    entry("LOAD32S", load(4, true), "r = 4 bytes at x, signed", "Loads four bytes of a `u8` array, lowest first, and extends their sign."),
    entry("LOAD64", load(8, false), "r = 8 bytes at x", "Loads eight bytes of a `u8` array, lowest first."),
    entry("STORE8", store(1), "1 byte at x = r", "Stores the accumulator's lowest byte in a `u8` array."),
    entry("STORE16", store(2), "2 bytes at x = r", "Stores the accumulator's two low bytes in a `u8` array, lowest first."),
    entry("STORE32", store(4), "4 bytes at x = r", "Stores the accumulator's four low bytes in a `u8` array, lowest first."),
    entry("STORE64", store(8), "8 bytes at x = r", "Stores the accumulator's eight bytes in a `u8` array, lowest first."),
    entry("GATES", Gates, "outputs = circuit(inputs)", "Runs a Boolean circuit on the words of one array, fills another, and keeps the accumulator."),
];

impl Mnemonic {
    /// The mnemonic spelt `text`, in any letter case.
    pub fn parse(text: &str) -> Option<Mnemonic> {
        TABLE.iter().find(|entry| entry.spelling.eq_ignore_ascii_case(text)).map(|it| it.mnemonic)
    }

    /// The entry of the mnemonic's first spelling.
    pub fn entry(self) -> &'static Entry {
        TABLE.iter().find(|entry| entry.mnemonic == self).expect("every mnemonic is in the table")
    }

    /// Whether no macro can have its name.
    pub fn is_reserved(self) -> bool {
        TABLE[..RESERVED].iter().any(|entry| entry.mnemonic == self)
    }

    pub fn operands(self) -> &'static [OperandKind] {
        match self {
            Load | Compute(_) | LoadBytes(_) => &[OperandKind::Read],
            Store | StoreBytes(_) => &[OperandKind::Written],
            Jump | Branch(_) | Call => &[OperandKind::Label],
            Compare(_) => &[OperandKind::Read, OperandKind::Label],
            Select => &[OperandKind::Read, OperandKind::Read],
            Rank => &[OperandKind::List],
            Gates => &[OperandKind::List; 3],
            Transform(_) | Halt | Return | Trap => &[],
        }
    }

    /// Whether it can have so many operands. The call of an import has arguments besides.
    pub fn takes(self, count: usize) -> bool {
        count == self.operands().len() || self == Call && count > 1
    }

    pub fn jumps(self) -> bool {
        self.operands().contains(&OperandKind::Label)
    }

    /// How it is used, when spelt `spelling`: `JLT x, label`.
    pub fn usage(self, spelling: &str) -> String {
        if self == Gates {
            return format!("{spelling} circuit, inputs, outputs");
        }
        let operands = self.operands().iter().zip([" x", " y"]).map(|(kind, word)| match kind {
            OperandKind::Read | OperandKind::Written => word,
            OperandKind::List => " list",
            OperandKind::Label => " label",
        });
        format!("{spelling}{}", operands.collect::<Vec<_>>().join(","))
    }
}

#[cfg(any(test, feature = "internals"))]
impl B {
    /// Each operation once, in the table's order.
    pub fn all() -> impl Iterator<Item = B> + Clone {
        TABLE.iter().filter_map(|entry| match entry.mnemonic {
            Compute(operation) if std::ptr::eq(entry, entry.mnemonic.entry()) => Some(operation),
            _ => None,
        })
    }
}
