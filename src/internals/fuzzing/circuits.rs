//! Bristol circuits.

use std::path::Path;

use super::sources::{build_and_run, show};
use crate::import::{Bristol, Importer};
use crate::program::{Interpreter, NoFiles, Program, load_bytes};
use crate::report;

/// A circuit gives diagnostics that can be shown, or an object that agrees with the interpreter, and
/// so does the source that `--emit asm` prints.
pub fn circuit(data: &[u8]) {
    if !Bristol.recognises(data) {
        return;
    }
    let selector = [None, Some("reverse bits"), Some("reverse bytes")][data.len() % 3];
    let loaded = load_bytes(Path::new("circuit.txt"), data.to_vec(), selector, &NoFiles, &[]);
    show(&loaded.diagnostics, &loaded.sources);
    // A few bytes can declare millions of inputs, which would only make the fuzzer slow.
    let Some(program) = loaded.program.filter(|it| it.memory_words() < 1000) else { return };
    build_and_run(&program, blake3::hash(data).as_bytes());

    let printed = Program::from_source(&report::asm(&program)).expect("the source assembles");
    let fields = program.interface().inputs;
    let masks =
        fields.iter().flat_map(|it| (0..it.shape.words()).map(|_| it.ty.map_or(0, |ty| ty.mask())));
    let input = Vec::from_iter(
        masks.zip(1..).map(|(mask, at)| 0x9E37_79B9_7F4A_7C15_u64.rotate_left(at) & mask),
    );
    let [first, second] =
        [&program, &printed].map(|it| Interpreter::new(it, &input).run(None).outputs);
    assert_eq!(first, second);
}
