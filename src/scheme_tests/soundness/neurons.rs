//! The cheater on neurons, with their sums under, inside and over the steps, and at each end.

use super::assert_sound;
use super::trial::Scalars;
use crate::format::object::{RankInput, SlotKind};
use crate::scheme_tests::parties::{Planned, in_chunks_of};
use crate::scheme_tests::ranks::ranks;

/// It is `b` if `a` is 0, and is worth making as a number.
const SUM: &str = "LOAD a\nMUL b\nMUL b\nMUL b\nMUL b\nADD b";
const LIFT: &str = "MUL #3\nADD b\nMUL b\nMUL b\nMUL b";

fn assert_neurons_are_sound(body: &str, expected: &[(bool, SlotKind)], sums: &[i8]) {
    let source = format!(
        ".width 8\n.input a: u2, b\n.data y, z, table[] = {{3, 1, 4, 1, 5, 9, 2, 6}}
         .data steps[] = {{1, 5, 10, 10, 14, 19, 23}}, close[] = {{-60, -59, -58, -57, -9}}\n{body}\nHALT"
    );
    let planned = [Planned::with(&source, &in_chunks_of(1))];
    let made = ranks(&planned[0].plan).into_iter();
    let made = made.map(|it| (matches!(it.input, RankInput::Sum { .. }), it.form.kind()));
    assert_eq!(Vec::from_iter(made), expected, "{source}");
    for &sum in sums {
        assert_sound(&planned, &[vec![0, (sum as u8).into()]], None, Scalars::Bits);
    }
}

#[test]
fn a_cheater_gets_nothing_from_a_neuron_wherever_its_sum_lies() {
    let sums = [-128, -1, 0, 1, 10, 22, 23, 31, 32, 127];
    assert_neurons_are_sound(
        &format!("{SUM}\nRANK steps\n{LIFT}"),
        &[(true, SlotKind::Number)],
        &sums,
    );
}

#[test]
fn a_cheater_gets_nothing_from_the_other_forms_of_a_rank() {
    use SlotKind::{Hot, Number, Word};
    for (body, made) in [
        (format!("{SUM}\nRANK steps\nSTORE y\nLOAD table[y]"), (true, Hot)),
        (format!("{SUM}\nRANK close"), (true, Word)),
        (format!("{SUM}\nSAR #2\nMAX #0\nMIN #3\n{LIFT}"), (true, Number)),
        (format!("LOAD b\nRANK close\n{LIFT}"), (false, Number)),
        // Its bits repeat, or are constants.
        ("LOAD b\nSAR #3\nOR #2\nRANK steps".to_owned(), (false, Word)),
    ] {
        assert_neurons_are_sound(&body, &[made], &[-100, -58, 9, 100]);
    }
}

/// They wait to be performed together, and hash the very same labels.
#[test]
fn a_cheater_gets_nothing_from_neurons_of_one_sum_side_by_side() {
    let body = format!(
        ".data other[] = {{1, 6, 10, 11, 14, 18, 23}}
         {SUM}\nSTORE y\nRANK steps\nSTORE z\nLOAD y\nRANK other\nMUL #5\nADD z\n{LIFT}"
    );
    assert_neurons_are_sound(&body, &[(true, SlotKind::Number); 2], &[-3, 5]);
}
