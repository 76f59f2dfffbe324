//! The arithmetic, and damaged files. `tests/models` has the answers of TFLite Micro.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::TensorFlowLite;
use super::fixed_point::Multiplier;
use crate::import::{Argument, ArgumentKind, Call, ImportError, Importer, Job, Translation};
use crate::interface::Field;

fn translate(bytes: &[u8]) -> Result<Translation, ImportError> {
    let signature = TensorFlowLite.signature(bytes)?;
    let argument =
        |field: Field| Argument { kind: ArgumentKind::Writable, shape: field.shape, ty: field.ty };
    let arguments = signature.inputs.into_iter().chain(signature.outputs).map(argument).collect();
    let calls = &[Call { import: 0, arguments }];
    TensorFlowLite.translate(&Job { bytes, width: signature.width, imports: &[], calls })
}

fn samples() -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/models/samples");
    let mut paths = Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    paths.retain(|path| path.extension() == Some("tflite".as_ref()));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

#[test]
fn a_step_is_the_least_sum_that_reaches_its_level() {
    let (mut random, mut checked) = (Rng::with_seed(1), 0);
    for _ in 0..2000 {
        // Short fractions put sums exactly on the halves that are rounded.
        let fraction = [1.0, 1.5, 1.0 + random.f64()][random.usize(..3)];
        let multiplier = Multiplier::new(fraction * 2_f64.powi(random.i32(-34..8))).unwrap();
        let multiplier = multiplier.divided([1, random.i64(1..5000)][random.usize(..2)]);
        for level in [-255, -1, 0, 1, 255, random.i64(-255..=255)] {
            let step = multiplier.step(level);
            let does_not_wrap = |x: i64| i32::try_from(x << multiplier.left).is_ok();
            assert!(!does_not_wrap(step) || multiplier.apply(step) >= level, "{multiplier:?}");
            assert!(!does_not_wrap(step - 1) || multiplier.apply(step - 1) < level);
            checked += usize::from(does_not_wrap(step) && does_not_wrap(step - 1));
        }
    }
    assert!(checked > 8000, "{checked}");
}

#[test]
fn a_factor_that_is_no_positive_number_is_refused() {
    for real in [-1.0, f64::NAN, f64::INFINITY, 2_f64.powi(31)] {
        assert_eq!(Multiplier::new(real), None);
    }
    assert_eq!(Multiplier::new(-0.0).unwrap().apply(i32::MAX.into()), 0);
    assert_eq!(Multiplier::new(1.0 - 1e-12), Multiplier::new(1.0));
}

#[test]
fn the_samples_reach_each_way_to_spell_a_layer() {
    let text = String::from_iter(samples().iter().map(|bytes| translate(bytes).unwrap().text));
    for array in ["sides", "wrapped", "tables", "padded", "mean_of_", "uncropped", "powers"] {
        assert!(text.contains(&format!(".data {array}")), "{array}");
    }
}

#[test]
fn a_damaged_model_gives_a_translation_or_an_error_with_a_remedy() {
    let (mut random, mut refused, mut translated) = (Rng::with_seed(2), 0, 0);
    for whole in samples() {
        for _ in 0..100 {
            let (mut bytes, at) = (whole.clone(), random.usize(..whole.len() - 4));
            let word = [0, 1, 2, -1, 1 << 24, i32::MAX, i32::MIN][random.usize(..7)];
            match random.u8(..4) {
                0 => bytes.truncate(at),
                1 => bytes[at] ^= 1 << random.u8(..8),
                _ => bytes[at & !3..][..4].copy_from_slice(&word.to_le_bytes()),
            }
            match translate(&bytes) {
                Ok(_) => translated += 1,
                Err(error) => refused += usize::from(!error.help[0].is_empty()),
            }
        }
    }
    assert!(refused > 1000 && translated > 500, "{refused} and {translated}");
}
