//! The first byte of each step. A released code never changes its meaning.

use crate::circuit::Primitive;

pub const MOVE: u8 = 1;
pub const FREE_MOVE: u8 = 2;
pub const LOAD: u8 = 3;
pub const LOOKUP: u8 = 4;
pub const PAGED_LOOKUP: u8 = 5;
pub const OUTPUT: u8 = 6;
pub const CLOSING_OUTPUT: u8 = 7;
pub const MARK: u8 = 14;
pub const EXIT: u8 = 15;
pub const PERSIST: u8 = 17;
pub const CONTINUE: u8 = 18;
pub const BRANCH: u8 = 19;
pub const GOTO: u8 = 20;
pub const END: u8 = 21;

pub const QUOTIENT: u8 = 32;
pub const REMAINDER: u8 = 33;
pub const JOIN: u8 = 34;
pub const UNPACK: u8 = 35;
pub const DECODE: u8 = 36;
pub const WIRE: u8 = 37;
pub const SPREAD: u8 = 38;
pub const UPDATE: u8 = 39;
pub const DIGITS: u8 = 40;
pub const SIGNED_DIGITS: u8 = 41;
pub const LIFT: u8 = 42;
pub const MULTIPLY: u8 = 43;
pub const SUM: u8 = 44;
pub const SPLIT: u8 = 45;

// Version 3 has the codes from 46 to 63.
pub const RANK_OF_SUM: u8 = 46;
pub const RANK_OF_WORD: u8 = 47;
pub const BEGIN_GATES: u8 = 48;
pub const FEED: u8 = 49;
pub const LAYERS: u8 = 50;
pub const GATHER: u8 = 51;

/// Added to a circuit's code if its head gives shapes. Otherwise all its words are whole.
pub const SHAPED: u8 = 128;

pub const fn circuit(primitive: Primitive) -> u8 {
    match primitive {
        Primitive::Add => 64,
        Primitive::Sub => 65,
        Primitive::Mul => 66,
        Primitive::Div => 67,
        Primitive::Mod => 68,
        Primitive::DivU => 69,
        Primitive::ModU => 70,
        Primitive::And => 71,
        Primitive::Or => 72,
        Primitive::Xor => 73,
        Primitive::Shl => 74,
        Primitive::Shr => 75,
        Primitive::Sar => 76,
        Primitive::Rol => 77,
        Primitive::Ror => 78,
        Primitive::Less => 79,
        Primitive::LessU => 80,
        Primitive::IsZero => 81,
        Primitive::NegateIf => 82,
        Primitive::Select => 83,
    }
}

/// For each code without [`SHAPED`], the primitive that has it.
pub const PRIMITIVES: [Option<Primitive>; SHAPED as usize] = {
    let (mut primitives, mut number) = ([None; _], 0);
    while number < Primitive::ALL.len() {
        let primitive = Primitive::ALL[number];
        assert!(primitives[circuit(primitive) as usize].replace(primitive).is_none());
        number += 1;
    }
    primitives
};
