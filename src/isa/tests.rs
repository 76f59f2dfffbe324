//! Each operation against Rust's own integers: on every pair of bytes, and on edge and random words
//! at the other widths.

use super::*;
use crate::machine::Width;

/// Checks every entry of the table on one pair of words.
macro_rules! agreement {
    ($name:ident, $width:expr, $unsigned:ty, $signed:ty, $wide:ty, $signed_wide:ty) => {
        fn $name(left: u64, right: u64) {
            let (a, b) = (left as $unsigned, right as $unsigned);
            let (x, y, bits) = (a as $signed, b as $signed, <$unsigned>::BITS);
            let word = |signed: $signed| signed as $unsigned;
            let compute = |operation| match operation {
                BinaryOp::Add => Some(a.wrapping_add(b)),
                BinaryOp::Sub => Some(a.wrapping_sub(b)),
                BinaryOp::Mul => Some(a.wrapping_mul(b)),
                BinaryOp::Div => (b != 0).then(|| word(x.wrapping_div(y))),
                BinaryOp::Mod => (b != 0).then(|| word(x.wrapping_rem(y))),
                BinaryOp::And => Some(a & b),
                BinaryOp::Or => Some(a | b),
                BinaryOp::Xor => Some(a ^ b),
                BinaryOp::Shl => Some(a.wrapping_shl(b as u32)),
                BinaryOp::Shr => Some(a.wrapping_shr(b as u32)),
                BinaryOp::Sar => Some(word(x.wrapping_shr(b as u32))),
                BinaryOp::Rol => Some(a.rotate_left(b as u32)),
                BinaryOp::Ror => Some(a.rotate_right(b as u32)),
                BinaryOp::MulH => {
                    Some((x as $signed_wide * y as $signed_wide).div_euclid(1 << bits) as $unsigned)
                }
                BinaryOp::MulHU => Some((a as $wide * b as $wide / (1 << bits)) as $unsigned),
                BinaryOp::DivU => a.checked_div(b),
                BinaryOp::ModU => a.checked_rem(b),
                BinaryOp::Seq => Some((a == b).into()),
                BinaryOp::Slt => Some((x < y).into()),
                BinaryOp::SltU => Some(a.overflowing_sub(b).1.into()),
                BinaryOp::Min => Some(if x < y { a } else { b }),
                BinaryOp::Max => Some(if x < y { b } else { a }),
                BinaryOp::MinU => Some(if a < b { a } else { b }),
                BinaryOp::MaxU => Some(if a < b { b } else { a }),
            };
            let transform = |operation| match operation {
                UnaryOp::Neg => word(x.wrapping_neg()),
                UnaryOp::Not => !a,
                UnaryOp::Abs => word(x.wrapping_abs()),
                UnaryOp::Clz => a.leading_zeros() as $unsigned,
                UnaryOp::Ctz => a.trailing_zeros() as $unsigned,
                UnaryOp::Popcnt => a.count_ones() as $unsigned,
            };
            let (left, right) = (u64::from(a), u64::from(b));
            for entry in TABLE {
                // Jumps go by their spelling, so that an entry with the wrong test is found.
                let jumps = || match entry.spelling {
                    "JMPZ" => a == 0,
                    "JMPNZ" => a != 0,
                    "JMPN" => x < 0,
                    "JEQ" => a == b,
                    "JNE" => a != b,
                    "JLT" => x < y,
                    "JLE" => x <= y,
                    "JGT" => x > y,
                    "JGE" => x >= y,
                    "JLTU" => a < b,
                    "JLEU" => a <= b,
                    "JGTU" => a > b,
                    "JGEU" => a >= b,
                    other => panic!("{other} has no test"),
                };
                let agrees = match entry.mnemonic {
                    Mnemonic::Compute(it) => {
                        it.apply($width, left, right) == compute(it).map(u64::from)
                    }
                    Mnemonic::Transform(it) => it.apply($width, left) == u64::from(transform(it)),
                    Mnemonic::Branch(it) => it.holds($width, left) == jumps(),
                    Mnemonic::Compare(it) => it.holds($width, left, right) == jumps(),
                    _ => continue,
                };
                assert!(agrees, "{} of {left:#x} and {right:#x} at width {bits}", entry.spelling);
            }
        }
    };
}

agreement!(agree_at_8, Width::W8, u8, i8, u16, i16);
agreement!(agree_at_16, Width::W16, u16, i16, u32, i32);
agreement!(agree_at_32, Width::W32, u32, i32, u64, i64);
agreement!(agree_at_64, Width::W64, u64, i64, u128, i128);

#[test]
fn every_operation_is_right_on_every_pair_of_bytes() {
    (0..1 << 16).for_each(|pair| agree_at_8(pair >> 8, pair));
}

#[test]
fn every_operation_is_right_on_wider_words() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [0, 4, 5, 6, 15, 16, 31, 32, 63].map(|bit| 1u64 << bit);
    let edges = edges.into_iter().flat_map(|it| [it - 1, it, it + 1, !it, it.wrapping_neg()]);
    let words: Vec<_> = edges.chain((0..40).map(|_| random.u64(..))).collect();
    for agree in [agree_at_16, agree_at_32, agree_at_64] {
        words.iter().for_each(|&left| words.iter().for_each(|&right| agree(left, right)));
    }
}

#[test]
fn operations_are_spelt_as_they_are_named() {
    for entry in TABLE.iter().filter(|entry| entry.spelling != "MULT") {
        let name = match entry.mnemonic {
            Mnemonic::Compute(operation) => format!("{operation:?}"),
            Mnemonic::Transform(operation) => format!("{operation:?}"),
            _ => continue,
        };
        assert_eq!(name.to_uppercase(), entry.spelling);
    }
}
