//! Savings that are relations between programs. `tests/passes/` has those that one program shows.

use crate::analysis::{Cost, Options, plan};
use crate::isa::{BinaryOp, Mnemonic, TABLE};
use crate::program::Program;

/// Of the whole program. Its lines are separated by bars.
fn cost(lines: &str) -> Cost {
    let source =
        format!(".input a, b, c, v[64]\n.data x, w[1000]\n{}\nHALT", lines.replace('|', "\n"));
    let plan = plan(&Program::from_source(&source).unwrap(), &Options::default()).unwrap();
    plan.usage.iter().fold(Cost::default(), |all, usage| Cost {
        circuits: all.circuits + usage.cost.circuits,
        rows: all.rows + usage.cost.rows,
        fast_forwards: all.fast_forwards + usage.cost.fast_forwards,
        table_entries: all.table_entries + usage.cost.table_entries,
        bytes: all.bytes + usage.cost.bytes,
    })
}

#[test]
fn a_comparison_takes_w_rows_an_extreme_twice_that_and_a_constant_rotation_none() {
    for entry in TABLE {
        use BinaryOp::*;
        let (operands, most) = match entry.mnemonic {
            Mnemonic::Compute(Slt | SltU | Seq) => ("b", 32),
            Mnemonic::Compare(_) => ("b, l | HALT | l:", 32),
            Mnemonic::Compute(Min | Max | MinU | MaxU) => ("b", 64),
            Mnemonic::Compute(Rol | Ror) => ("#7", 0),
            _ => continue,
        };
        let rows = cost(&format!("LOAD a | {} {operands}", entry.spelling)).rows;
        assert!(rows <= most, "{} takes {rows}", entry.spelling);
    }
}

#[test]
fn to_add_a_negative_multiple_costs_no_more_than_a_positive_one() {
    let rows = |factor| cost(&format!("LOAD a | AND #31 | MUL #{factor} | ADD b")).rows;
    assert!(rows(-100) <= rows(100), "{} and {}", rows(-100), rows(100));
}

#[test]
fn the_square_of_a_difference_costs_no_more_than_its_product_with_another_word() {
    for mask in [0x7F, 0xFF, 0xFFF, 0xFFFF] {
        let rows = |factor| {
            let narrowed = |word, cell| format!("LOAD v[{word}] | AND #{mask} | STORE w[{cell}]");
            let words = [narrowed("i", 0), narrowed("i + 16", 1), narrowed("i + 32", 2)].join("|");
            let term = format!("LOAD w[0] | SUB w[1] | STORE w[3] | MUL {factor}");
            cost(&format!(".for i, 0, 16 | {words} | {term} | ADD x | STORE x | .endfor")).rows
        };
        assert!(rows("w[3]") <= rows("w[2]"), "{} and {} for {mask}", rows("w[3]"), rows("w[2]"));
    }
}

#[test]
fn a_word_that_every_iteration_masks_is_lifted_once() {
    let rows = |iterations: u32| {
        let iteration = "LOAD v[i] | AND #255 | MUL #(i + j) % 250 + 3 | ADD x | STORE x";
        cost(&format!(".for j, 0, {iterations} | .for i, 0, 64 | {iteration} | .endfor | .endfor"))
            .rows
    };
    // Only the lanes grow, by four bits.
    assert!(rows(1600) < rows(100) * 5 / 4, "{} and {}", rows(1600), rows(100));
}

#[test]
fn a_pruned_layer_takes_no_more_work_than_a_dense_one() {
    let fits = |weights: &str| {
        let source = format!(
            ".input x[16]: u8\n.output y[200]\n.data w[200][16] = {weights}, sum
             .for n, 0, 200\n LOAD #0\n .for i, 0, 16
             STORE sum\n LOAD x[i]\n MUL w[n][i]\n ADD sum\n .endfor
             SAR #4\n STORE y[n]\n .endfor\n HALT"
        );
        let options = Options { max_work: 16_000, ..Options::default() };
        plan(&Program::from_source(&source).unwrap(), &options).is_ok()
    };
    let weights = |zeros: usize| {
        let weight = |at: usize| if at < zeros { 0 } else { 75 + at % 47 }.to_string();
        format!("{{{}}}", Vec::from_iter((0..3200).map(weight)).join(", "))
    };
    assert!(fits(&weights(0)) && fits(&weights(160)));
}
