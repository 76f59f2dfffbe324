//! Statements that compute.

use super::structured::{Statement, Writer};
use super::{arrays, control};
use crate::isa::Mnemonic;

pub const STATEMENTS: &[Statement] = &[
    assignment,
    assignment,
    narrow_assignment,
    tested_then_used,
    best_of_three,
    sum_of_products,
    polynomial,
    sums_around_a_branch,
    small_division,
    remainder_by_hand,
];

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
        1 => format!("SAR #{shift}"),
        2 => format!("AND #{mask}\nSUB #{}", writer.random.u8(..100)),
        _ => format!("AND #{mask}"),
    };
    writer.line(format!("LOAD {from}\n{narrowing}\nSTORE {cell}"));
    cell
}

/// Any instruction on words of which much is known, and then on what it gives.
fn narrow_assignment(writer: &mut Writer<'_>) {
    let words = [narrowed(writer), narrowed(writer)];
    writer.line(format!("LOAD {}", words[0]));
    for _ in 0..writer.random.u8(1..5) {
        compute_with(writer, &words);
    }
    writer.keep();
}

/// One instruction, whose operand is among `words` or is a constant.
fn compute_with(writer: &mut Writer<'_>, words: &[String]) {
    let entry = writer.entry(|it| matches!(it, Mnemonic::Compute(_) | Mnemonic::Transform(_)));
    let operand = match entry.1 {
        Mnemonic::Compute(_) => word_or_constant(writer, words),
        _ => String::new(),
    };
    writer.line(format!("{} {operand}", entry.0));
}

fn word_or_constant(writer: &mut Writer<'_>, words: &[String]) -> String {
    match writer.random.u8(..4) {
        0 => format!("#{}", writer.word()),
        1 => format!("#{}", writer.random.i8(-20..20)),
        _ => writer.pick(words),
    }
}

/// The planner learns from a test about the words that went into it, on each arm and after both.
fn tested_then_used(writer: &mut Writer<'_>) {
    let words =
        [(); 2].map(|()| if writer.random.bool() { narrowed(writer) } else { writer.cell() });
    let [otherwise, done] = ["else", "done"].map(|stem| writer.new_name(stem));
    for _ in 0..writer.random.u8(1..3) {
        let before =
            writer.pick(&["LOAD", "LOAD", "ADD", "SUB", "SUB", "AND", "XOR", "SEQ", "SLT", "SLTU"]);
        let [first, second] = [(); 2].map(|()| word_or_constant(writer, &words));
        let jump = match writer.entry(|it| matches!(it, Mnemonic::Compare(_) | Mnemonic::Branch(_)))
        {
            (spelling, Mnemonic::Compare(_)) => format!("{spelling} {second},"),
            (spelling, _) => spelling.to_owned(),
        };
        writer.line(format!("LOAD {}\n{before} {first}\n{jump} {otherwise}", words[0]));
    }
    for after in [format!("JMP {done}\n{otherwise}:"), format!("{done}:"), String::new()] {
        if !writer.one_in(3) {
            let word = writer.pick(&words);
            writer.line(format!("LOAD {word}"));
        }
        compute_with(writer, &words);
        writer.keep();
        writer.line(after);
    }
}

/// As a heap finds its largest: a merged word is then compared with one of those that it may be.
fn best_of_three(writer: &mut Writer<'_>) {
    let (words, best) = (factors(writer), writer.new_cell("best"));
    writer.line(format!("LOAD {}\nSTORE {best}", words[0]));
    for _ in 0..2 {
        let (skip, rival) = (writer.new_name("skip"), word_or_constant(writer, &words));
        control::jump_if(writer, &skip);
        writer.line(format!("LOAD {rival}\nSTORE {best}\n{skip}:"));
    }
    let (same, other) = (writer.new_name("same"), writer.pick(&words));
    let test =
        writer.pick(&["JEQ _,", "JNE _,", "SUB _\nJMPZ", "XOR _\nJMPZ"]).replace('_', &other);
    writer.line(format!("LOAD {best}\n{test} {same}\nLOAD {best}"));
    compute_with(writer, &words);
    writer.keep();
    writer.line(format!("{same}:"));
}

pub fn factors(writer: &mut Writer<'_>) -> Vec<String> {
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
pub fn sum(writer: &mut Writer<'_>, factors: &[String]) {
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

/// `a - (a / b) * b`, or nearly. The planner makes one division of it if nothing else reads its parts.
fn remainder_by_hand(writer: &mut Writer<'_>) {
    let (words, product) = (factors(writer), writer.new_cell("product"));
    let (divide, divisor) = (writer.pick(&["DIV", "DIVU"]), word_or_constant(writer, &words));
    let [dividend, factor] = [&words[0], &divisor]
        .map(|usual| if writer.one_in(8) { writer.pick(&words) } else { usual.clone() });
    writer.line(format!("LOAD {}\n{divide} {divisor}\nMUL {factor}\nSTORE {product}", words[0]));
    if writer.one_in(5) {
        writer.keep();
    }
    writer.line(format!("LOAD {dividend}\nSUB {product}"));
    writer.keep();
}
