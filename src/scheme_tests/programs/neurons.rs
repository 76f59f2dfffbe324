//! Sums that go through a staircase: `RANK`, or shifts and clamps that the planner may take for one.

use fastrand::Rng;

use super::arithmetic::{factors, sum};
use super::structured::{Statement, Writer};
use crate::machine::Width;

pub const STATEMENTS: &[Statement] = &[neurons];

/// Instructions, and values at or near which their result changes.
pub struct Activation {
    pub text: String,
    pub edges: Vec<i64>,
}

impl Activation {
    /// It has up to `most` steps, mostly within `bits` bits. `name` is free for a list.
    pub fn random(
        random: &mut Rng,
        width: Width,
        (bits, most): (u32, usize),
        name: &str,
    ) -> Activation {
        if random.u8(..5) < 2 {
            return Activation::clamp(random, width, bits, most);
        }
        Activation::listed(random, width, (bits, most), name)
    }

    pub fn listed(
        random: &mut Rng,
        width: Width,
        (bits, most): (u32, usize),
        name: &str,
    ) -> Activation {
        let edges = places(random, width, bits, most);
        let list = Vec::from_iter(edges.iter().map(i64::to_string)).join(", ");
        let offset = ["", "ADD #-100\n", "SUB #3\n", "ADD #1\n"][random.usize(..4)];
        Activation { text: format!(".data {name}[] = {{{list}}}\nRANK {name}\n{offset}"), edges }
    }

    /// In any order, and now and then with an instruction that does not keep the order of values.
    pub fn clamp(random: &mut Rng, width: Width, bits: u32, most: usize) -> Activation {
        let shift =
            random.u32(..bits.saturating_sub(most.ilog2()).max(1) + 1).min(width.bits() - 1);
        let fitting = |value: i128| fitted(width, value);
        let low = fitting([0, 0, -(most as i128) / 2, random.i128(-9..9)][random.usize(..4)]);
        let high =
            fitting(i128::from(low) + [most, random.usize(..=most)][random.usize(..2)] as i128);
        let scaled = |value: i64| fitting(i128::from(value) << shift);
        let right = if random.u8(..5) == 0 { "SHR" } else { "SAR" };
        let mut lines = vec![format!("{right} #{shift}")];
        for (instruction, bound) in [("MAX", low), ("MIN", high)] {
            let unsigned = if random.u8(..10) == 0 { "U" } else { "" };
            match random.u8(..8) {
                0 => {}
                1 | 2 => lines.insert(0, format!("{instruction}{unsigned} #{}", scaled(bound))),
                _ => lines.push(format!("{instruction}{unsigned} #{bound}")),
            }
        }
        for _ in 0..random.u8(..5).saturating_sub(2) {
            let extra = ["ADD #5", "SUB #2", "ADD #127", "SAR #1", "XOR #1", "AND #31", "NEG"];
            lines.insert(random.usize(..=lines.len()), extra[random.usize(..extra.len())].into());
        }
        let edges = (low..=high.saturating_add(1)).map(scaled).collect();
        Activation { text: lines.join("\n") + "\n", edges }
    }
}

/// The nearest signed word.
fn fitted(width: Width, value: i128) -> i64 {
    let greatest = i128::from(width.sign_bit() - 1);
    value.clamp(-greatest - 1, greatest) as i64
}

/// Even, even but for rounding, scattered, or in clusters far apart. Some repeat or stick out.
fn places(random: &mut Rng, width: Width, bits: u32, most: usize) -> Vec<i64> {
    let (count, reach) =
        ([most, random.usize(1..=most)][random.usize(..2)] as i128, 1_i128 << (bits - 1));
    let (first, span) = (random.i128(-reach..reach / 2), (2 * reach) >> random.u32(..bits));
    let (kind, mut cluster) = (random.u8(..6), first);
    let mut place = |number: i128| match kind {
        0 => first + (number << (span / count).max(1).ilog2()),
        1 => first + number * (span / count + 1),
        2 | 3 => first + number * (span + count / 3) / count,
        4 => first + random.i128(0..=span),
        _ => {
            cluster =
                if random.u8(..4) == 0 { random.i128(-2 * reach..2 * reach) } else { cluster };
            cluster + random.i128(0..4)
        }
    };
    let mut places = Vec::from_iter((0..count).map(|number| fitted(width, place(number))));
    places.sort_unstable();
    places
}

/// A small layer, whose results are kept as words, summed, multiplied or looked up.
fn neurons(writer: &mut Writer<'_>) {
    let (mut factors, width) = (factors(writer), writer.recipe.width);
    for _ in 0..writer.random.u8(1..4) {
        match writer.one_in(4) {
            true => writer.line(format!("LOAD {}", factors[0])),
            false => sum(writer, &factors),
        }
        let (name, bits) = (writer.new_name("steps"), writer.random.u32(4..=width.bits()));
        let most = (writer.recipe.longest_array as usize).min(100);
        let activation = Activation::random(writer.random, width, (bits, most), &name);
        let cell = writer.new_cell("neuron");
        writer.line(format!("{}STORE {cell}", activation.text));
        match writer.random.u8(..4) {
            0 => writer.keep(),
            1 => {
                let table = writer.new_name("table");
                writer.line(format!(
                    ".data {table}[8] = {{3, 1, 4, 1, 5, 9, 2, 6}}\nLOAD {table}[{cell}]"
                ));
                writer.keep();
            }
            _ => factors.push(cell),
        }
    }
    sum(writer, &factors[factors.len() - 2..]);
    writer.keep();
}
