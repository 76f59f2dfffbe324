//! What the planner must spare, each on the least program that shows it.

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
fn stores_pay_only_for_the_elements_that_are_read() {
    assert_eq!(cost("LOAD v[0] | STORE w[a] | STORE w[b] | STORE w[c] | LOAD w[0]").rows, 210);
}

#[test]
fn equal_loads_pay_once() {
    assert_eq!(cost("LOAD v[a] | XOR #1 | AND v[a]").table_entries, 64);
}

#[test]
fn a_table_holds_only_what_its_index_can_reach() {
    assert_eq!(cost("LOAD a | MODU #5 | MUL #12 | STORE x | LOAD v[x+3]").table_entries, 5);
}

#[test]
fn a_merge_keeps_what_is_known() {
    let either = "LOAD a | AND #15 | STORE x | LOAD c | JMPN l | LOAD b | AND #15 | STORE x";
    assert_eq!(cost(&format!("{either} | l: LOAD x | MUL x")).rows, 28);
}

#[test]
fn a_word_that_was_only_tested_is_not_moved() {
    // The one T circuit is the output's.
    assert_eq!(cost("LOAD a | STORE x | JMPN l | LOAD b | l: LOAD x").fast_forwards, 1);
}

#[test]
fn to_add_a_negative_multiple_costs_no_more_than_a_positive_one() {
    let rows = |factor| cost(&format!("LOAD a | AND #31 | MUL #{factor} | ADD b")).rows;
    assert!(rows(-100) <= rows(100), "{} and {}", rows(-100), rows(100));
}

#[test]
fn a_lone_sum_stays_in_gates_and_a_lone_product_does_not() {
    assert_eq!([cost("LOAD a | ADD b").rows, cost("LOAD a | MUL b").rows], [31, 503]);
}

#[test]
fn a_merged_word_that_differs_from_one_alternative_is_the_other() {
    let either = "LOAD a | AND #31 | STORE w[0] | STORE x | LOAD c | JMPN l | \
                  LOAD b | AND #7 | ADD #40 | STORE x | l: LOAD x";
    for test in ["SUB w[0] | JMPZ done", "JEQ w[0], done"] {
        assert_eq!(
            cost(&format!("{either} | {test} | LOAD v[x] | done:")).table_entries,
            8,
            "{test}"
        );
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
fn a_remainder_that_is_spelt_out_is_one_division_unless_the_quotient_is_wanted() {
    let spelt = "LOAD a | DIV b | STORE w[0] | MUL b | STORE x | LOAD a | SUB x";
    let division = cost("LOAD a | MOD b").rows;
    assert_eq!(cost(spelt).rows, division);
    assert!(
        (division + 300..2 * division - 300).contains(&cost(&format!("{spelt} | XOR w[0]")).rows)
    );
}

#[test]
fn a_test_for_equality_needs_no_difference() {
    assert_eq!(cost("LOAD a | SUB b | JMPZ l | LOAD #0 | HALT | l: LOAD #1").rows, 31);
}
