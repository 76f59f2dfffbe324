//! Programs with recursion, pointers, floats and a heap, with optimisation and without.

use serde_json::json;

use crate::{Guest, bytes};

fn assert_sorts(name: &str, lists: &[&[i32]]) {
    for guest in Guest::both(name) {
        guest.build(&[]);
        for list in lists {
            let mut sorted = list.to_vec();
            sorted.sort();
            guest.assert_gives(&json!({"v": list}), &json!({"s": sorted}));
        }
    }
}

#[test]
fn a_recursive_merge_sort_with_a_buffer_on_its_stack() {
    assert_sorts("merge_sort", &[&[5, -3, i32::MAX, 0, i32::MIN, 5], &[6, 5, 4, 3, 2, 1]]);
}

#[test]
fn a_linked_list() {
    assert_sorts("linked_list", &[&[7, -1, 7, i32::MIN, 3], &[1, 2, 3, 4, 5], &[5, 4, 3, 2, 1]]);
}

#[test]
fn a_bytecode_loop_with_a_switch_and_function_pointers() {
    let [push, apply, duplicate, drop, skip_if_zero, stop] = [0, 1, 2, 3, 4, 5].map(|it| it << 5);
    let [add, subtract, multiply, differ] = [0, 1, 2, 3].map(|it| apply + it);
    for guest in Guest::both("bytecode") {
        guest.build(&[]);
        for (code, x, top) in [
            ([duplicate, multiply, push + 7, add, push + 1, subtract], 1000, 1_000_006),
            ([skip_if_zero, stop, push + 9, differ, stop, drop], 0, 9),
            ([skip_if_zero, stop, push + 9, differ, stop, drop], 4, 4),
            ([push, drop, drop, stop, stop, stop], 4, -1),
            ([push, push, push, push, stop, stop], 4, -1),
        ] {
            guest.assert_gives(&json!({"code": code, "x": x}), &json!({"top": top}));
        }
    }
}

#[test]
fn a_parser_of_text() {
    for guest in Guest::both("parser") {
        guest.build(&[]);
        for (text, value) in [(b"12 + 3*4-5", 19), (b"2*3*4*5*67", 8040), (b"  1-999999", -999_998)]
        {
            guest.assert_gives(&json!({"text": text}), &json!({"value": value}));
        }
        guest.assert_aborts(&json!({"text": b"12 + 3 * x"}));
        guest.assert_aborts(&json!({"text": b"12 + 3 4 5"}));
    }
}

/// The steps of `kalman.c` in their order, since each one rounds.
fn kalman(measured: &[f32]) -> [f32; 2] {
    let (step, process_noise, sensor_noise) = (0.1, 0.01, 0.5);
    let (mut x, mut v, mut p) = (0.0, 0.0, [[1.0_f32, 0.0], [0.0, 1.0]]);
    for position in measured {
        x += step * v;
        p[0][0] += step * (p[1][0] + p[0][1] + step * p[1][1]) + process_noise;
        p[0][1] += step * p[1][1];
        p[1][0] += step * p[1][1];
        p[1][1] += process_noise;
        let gain = [p[0][0], p[1][0]].map(|it| it / (p[0][0] + sensor_noise));
        (x, v) = (x + gain[0] * (position - x), v + gain[1] * (position - x));
        p = [0, 1].map(|row| [0, 1].map(|column| p[row][column] - gain[row] * p[0][column]));
    }
    [x, v]
}

#[test]
fn a_kalman_filter_in_floats() {
    for guest in Guest::both("kalman") {
        guest.build(&[]);
        for measured in [[1.0, 1.2, 1.3, 1.6], [-3e20, 7e-12, 0.0, 1e-40]] {
            let result = guest.run(&json!({"measured": measured}));
            let state: [f32; 2] =
                serde_json::from_value(result["outputs"]["state"].clone()).unwrap();
            assert_eq!(state, kalman(&measured));
        }
    }
}

#[test]
fn rust_that_uses_vec_and_can_panic() {
    let input =
        |readings: [u16; 6], position: u8| json!({"readings": readings, "position": position});
    for guest in Guest::both("vectors") {
        guest.build(&[]);
        guest.assert_gives(&input([3, 0, 4, 0, 0, 9], 2), &json!({"total": 16}));
        guest.assert_gives(&input([1, 2, 3, 4, 5, 6], 5), &json!({"total": 21}));
        guest.assert_aborts(&input([3, 0, 4, 0, 0, 9], 3));
        guest.assert_aborts(&input([40_000, 40_000, 0, 0, 0, 0], 0));
    }
}

/// The third vector of RFC 8032, section 7.1.
#[test]
fn ed25519_verification_in_the_interpreter() {
    let key = bytes("fc51cd8e6218a1a38da47ed00230f0580816ed13ba3303ac5deb911548908025");
    let signature = bytes(
        "6291d657deec24024827e69c3abe01a30ce548a284743a445e3680d7db5ac3ac\
         18ff9b538d16f290ae67f760984dc6594a7c15e9716ed28dc027beceea1ec40a",
    );
    let guest = Guest::new("ed25519");
    for (message, valid) in [([0xAF, 0x82], 1), ([0xAF, 0x83], 0)] {
        let input = json!({"key": key, "message": message, "signature": signature});
        assert_eq!(guest.interpret(&input)["outputs"], json!({"valid": valid}));
    }
}
