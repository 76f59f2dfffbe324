//! Statements that compute.

use super::structured::{Statement, Writer};
use super::{arrays, control};
use crate::isa::Mnemonic;

pub const STATEMENTS: &[Statement] =
    &[assignment, assignment, sum_of_products, polynomial, sums_around_a_branch, small_division];

/// Any instructions that change the accumulator.
pub fn assignment(writer: &mut Writer<'_>) {
    let mut lines = vec![format!("LOAD {}", writer.operand())];
    for _ in 0..writer.random.u8(..4) {
        lines.push(
            writer.instruction(|it| matches!(it, Mnemonic::Compute(_) | Mnemonic::Transform(_))),
        );
    }
    writer.line(lines.join("\n"));
    writer.keep();
}

/// A cell that holds few bits of another, signed or not, so that the planner knows its range.
fn narrowed(writer: &mut Writer<'_>) -> String {
    let (from, cell) = (writer.cell(), writer.new_cell("n"));
    let (mask, shift) =
        (writer.pick(&[1, 7, 15, 0x1F, 0x3C, 0xFF]), writer.recipe.width.bits() - 5);
    let narrowing = match writer.random.u8(..4) {
        0 => format!("SHR #{shift}"),
        1 if writer.modern => format!("SAR #{shift}"),
        1 | 2 => format!("AND #{mask}\nSUB #{}", writer.random.u8(..100)),
        _ => format!("AND #{mask}"),
    };
    writer.line(format!("LOAD {from}\n{narrowing}\nSTORE {cell}"));
    cell
}

fn factors(writer: &mut Writer<'_>) -> Vec<String> {
    let all_narrow = writer.one_in(3);
    let factor = |_| match writer.random.u8(..4) {
        _ if all_narrow => narrowed(writer),
        0 => narrowed(writer),
        1 => arrays::known_element(writer),
        _ => writer.cell(),
    };
    (0..3).map(factor).collect()
}

/// Leaves the sum in the accumulator.
fn sum(writer: &mut Writer<'_>, factors: &[String]) {
    let (sum, start, all_constant) = (writer.new_cell("sum"), writer.word(), writer.random.bool());
    writer.line(format!("LOAD #{}", if all_constant { start % 100 } else { start }));
    for _ in 0..writer.random.u8(2..8) {
        let left = writer.pick(factors);
        let right = match writer.random.u8(..if all_constant { 5 } else { 9 }) {
            0..=3 => format!("#{}", writer.random.i8(..)),
            4 => format!("#{}", writer.word()),
            5 => left.clone(),
            _ => writer.pick(factors),
        };
        let shift = writer.pick(&["", "", "", "", "SHL #2\n"]);
        let add = writer.pick(&["ADD", "ADD", "ADD", "SUB"]);
        writer.line(format!("STORE {sum}\nLOAD {left}\nMUL {right}\n{shift}{add} {sum}"));
    }
    let use_of_some_bits = writer.pick(&["", "", "", "AND #63", "SHR #3"]);
    writer.line(use_of_some_bits);
}

/// Several sums of the same words, as in a layer of a network.
fn sum_of_products(writer: &mut Writer<'_>) {
    let factors = factors(writer);
    for _ in 0..writer.random.u8(1..4) {
        sum(writer, &factors);
        if writer.one_in(3) {
            let [negative, done] = ["negative", "done"].map(|stem| writer.new_name(stem));
            writer.line(format!("JMPN {negative}\nJMP {done}\n{negative}: LOAD #0\n{done}:"));
        }
        writer.keep();
    }
}

/// By Horner's rule, which soon overflows.
fn polynomial(writer: &mut Writer<'_>) {
    let [start, point, term] = factors(writer).try_into().unwrap();
    let partial = writer.new_cell("partial");
    writer.line(format!("LOAD {start}"));
    for _ in 0..writer.random.u8(1..5) {
        let factor = if writer.one_in(4) { &partial } else { &point };
        writer.line(format!("STORE {partial}\nMUL {factor}\nADD {term}"));
    }
    writer.keep();
}

/// What one arm has lifted, the other has not.
fn sums_around_a_branch(writer: &mut Writer<'_>) {
    let (factors, skip) = (factors(writer), writer.new_name("skip"));
    let kept_sum = |writer: &mut Writer<'_>| {
        sum(writer, &factors);
        writer.keep();
    };
    if writer.random.bool() {
        kept_sum(writer);
    }
    control::jump_if(writer, &skip);
    kept_sum(writer);
    writer.line(format!("{skip}:"));
    kept_sum(writer);
}

fn small_division(writer: &mut Writer<'_>) {
    let dividend = if writer.one_in(3) { narrowed(writer) } else { writer.cell() };
    let divisor = writer.pick(&[3, 5, 6, 7, 10, 10, 12, 100, -3, -10, 4, 1, -1]);
    let unsigned = writer.pick(&["", "SHR #1\n"]);
    for _ in 0..writer.random.u8(1..3) {
        let (operation, _) = writer.entry(|it| matches!(it, Mnemonic::Compute(op) if op.divides()));
        writer.line(format!("LOAD {dividend}\n{unsigned}{operation} #{divisor}"));
        writer.keep();
    }
}
