//! The circuits of `examples/circuits`.

use serde_json::json;

use crate::{Example, VRAMASM, VRAMRUN, json_of, succeed};

#[test]
fn the_adder_runs_with_no_source() {
    let mut random = fastrand::Rng::with_seed(1);
    for (a, b) in [(u128::MAX, 1), (random.u128(..), random.u128(..))] {
        let inputs = [format!("--set=in0={a:#x}"), format!("--set=in1={b:#x}")];
        let run = ["examples/circuits/add128.txt", &inputs[0], &inputs[1], "--json"];
        let (sum, carry) = a.overflowing_add(b);
        let outputs = json!({"out0": format!("{sum:#034x}"), "out1": u8::from(carry)});
        assert_eq!(json_of(&succeed(VRAMRUN, &run))["outputs"], outputs);
    }
}

#[test]
fn the_counter_has_its_highest_byte_first() {
    succeed(VRAMASM, &["examples/circuits/counter.s", "--fmt", "--check"]);
    let example = Example::build("circuits/counter", 80_000);
    for (block, step) in [(u128::MAX - 2, 7), (0x0102_0304_0506_0708_ffff_ffff_ffff_fff0, u32::MAX)]
    {
        let (next, wrapped) = block.overflowing_add(step.into());
        example.assert_gives(
            json!({"block": block.to_be_bytes(), "step": step}),
            json!({"next": next.to_be_bytes(), "wrapped": u8::from(wrapped)}),
        );
    }
}
