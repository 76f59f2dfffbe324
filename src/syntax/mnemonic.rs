//! How instructions are spelt.

use crate::program::{BinaryOp, Condition};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mnemonic {
    Load,
    Store,
    Compute(BinaryOp),
    Jump,
    Branch(Condition),
    Halt,
}

impl Mnemonic {
    pub const ALL: [(&str, Mnemonic); 17] = [
        ("LOAD", Mnemonic::Load),
        ("STORE", Mnemonic::Store),
        ("ADD", Mnemonic::Compute(BinaryOp::Add)),
        ("SUB", Mnemonic::Compute(BinaryOp::Sub)),
        ("MUL", Mnemonic::Compute(BinaryOp::Mul)),
        ("MULT", Mnemonic::Compute(BinaryOp::Mul)),
        ("DIV", Mnemonic::Compute(BinaryOp::Div)),
        ("MOD", Mnemonic::Compute(BinaryOp::Mod)),
        ("AND", Mnemonic::Compute(BinaryOp::And)),
        ("OR", Mnemonic::Compute(BinaryOp::Or)),
        ("XOR", Mnemonic::Compute(BinaryOp::Xor)),
        ("SHL", Mnemonic::Compute(BinaryOp::Shl)),
        ("SHR", Mnemonic::Compute(BinaryOp::Shr)),
        ("JMP", Mnemonic::Jump),
        ("JMPZ", Mnemonic::Branch(Condition::Zero)),
        ("JMPN", Mnemonic::Branch(Condition::Negative)),
        ("HALT", Mnemonic::Halt),
    ];

    /// The mnemonic spelt `text`, in any letter case.
    pub fn parse(text: &str) -> Option<Mnemonic> {
        let mut all = Mnemonic::ALL.into_iter();
        all.find(|(spelling, _)| spelling.eq_ignore_ascii_case(text)).map(|(_, found)| found)
    }

    pub fn operand_count(self) -> usize {
        usize::from(self != Mnemonic::Halt)
    }

    pub fn jumps(self) -> bool {
        matches!(self, Mnemonic::Jump | Mnemonic::Branch(_))
    }
}
