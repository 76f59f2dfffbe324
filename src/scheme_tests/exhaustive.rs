//! The garbled path on every value of small operands.

use super::parties::{Constructor, Planned, State};
use crate::isa::Mnemonic;

fn agrees_on(source: &str, inputs: impl Iterator<Item = [u64; 2]>) {
    let planned = Planned::new(source);
    let built = Constructor::new(0).build(&planned.plan);
    let object = built.open();
    for input in inputs.map(|input| input.map(|word| word & built.width.mask())) {
        let answer = built.run(&object, &input, &mut State::default());
        assert!(planned.allows(&input, &mut [], &answer), "{answer:?} on {input:?} for\n{source}");
    }
}

/// Each instruction that `is_chosen` computes from `a` and `b`, and has an output to itself.
fn agree_on_all_pairs(is_chosen: fn(Mnemonic) -> bool) {
    let chosen = Vec::from_iter(
        super::programs::freestanding().iter().filter(|entry| is_chosen(entry.mnemonic)),
    );
    let lines =
        chosen.iter().enumerate().map(|(n, entry)| match (entry.mnemonic, entry.spelling) {
            (Mnemonic::Compute(_), name) => format!("LOAD a\n{name} b\nSTORE y[{n}]\n"),
            (Mnemonic::Transform(_), name) => format!("LOAD a\n{name}\nSTORE y[{n}]\n"),
            (Mnemonic::Compare(_), name) => {
                format!("LOAD a\n{name} b, l{n}\nLOAD #1\nSTORE y[{n}]\nl{n}:\n")
            }
            (_, name) => format!("LOAD a\n{name} l{n}\nLOAD #1\nSTORE y[{n}]\nl{n}:\n"),
        });
    let source = format!(
        ".width 8\n.input a, b\n.output y[{}]\n{}HALT",
        chosen.len(),
        String::from_iter(lines)
    );
    agrees_on(&source, (0..1 << 16).map(|pair| [pair >> 8, pair]));
}

#[test]
fn every_operation_agrees_on_all_pairs_at_width_8() {
    agree_on_all_pairs(|it| {
        matches!(it, Mnemonic::Transform(_)) || matches!(it, Mnemonic::Compute(op) if !op.divides())
    });
}

#[test]
fn every_division_agrees_on_all_pairs_at_width_8() {
    agree_on_all_pairs(|it| matches!(it, Mnemonic::Compute(op) if op.divides()));
}

#[test]
fn every_conditional_jump_agrees_on_all_pairs_at_width_8() {
    agree_on_all_pairs(|it| matches!(it, Mnemonic::Branch(_) | Mnemonic::Compare(_)));
}

/// Past 256 elements, constants take pages.
#[test]
fn every_element_of_a_long_array_can_be_stored_and_loaded() {
    for (bits, length) in [(8, 9), (8, 65), (8, 128), (8, 200), (16, 257), (16, 700), (64, 130)] {
        let (half, constants) = (
            length / 2,
            Vec::from_iter((0..length).map(|it| (it * it % 101).to_string())).join(","),
        );
        let source = format!(
            ".width {bits}\n.input i, j\n.output x, s[{length}] \n.data c[{length}] = {{{constants}}}\n\
             LOAD c[j+{half}]\nSTORE s[i+{half}]\nLOAD s[j+{half}]\nSTORE x\nHALT",
        );
        agrees_on(
            &source,
            (-half - 2..half + 3_i64).map(|index| [index as u64, (index | 1) as u64]),
        );
    }
}
