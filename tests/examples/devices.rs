//! The examples that the firmware outsources.

use crate::{Example, VRAMRUN, json_of, root, succeed};
use fastrand::Rng;
use serde_json::json;
use std::collections::HashMap;
use std::fs;

#[test]
fn match_finds_the_first_of_the_nearest_templates() {
    let example = Example::build("match/match", 600_000);
    let read = |name: &str| {
        let bytes = fs::read(root().join("examples/match").join(name)).unwrap();
        Vec::from_iter(bytes.into_iter().map(u8::cast_signed))
    };
    let (templates, mut random) = (read("templates.bin"), Rng::with_seed(15));
    let templates = Vec::from_iter(templates.chunks(128));
    let mut samples = vec![vec![-128; 128], vec![127; 128], read("sample.bin")];
    samples.extend([templates[0].into(), templates[99].into()]);
    samples.push((0..128).map(|_| random.i8(..)).collect());
    for sample in samples {
        let square = |(&x, &t): (&i8, &i8)| u32::from(x.abs_diff(t)).pow(2);
        let distances = templates.iter().map(|it| sample.iter().zip(*it).map(square).sum::<u32>());
        let (distance, nearest) = distances.zip(0..).min().unwrap();
        let outputs = json!({"nearest": nearest, "distance": distance});
        example.assert_gives(json!({"sample": sample}), outputs);
    }
}

/// The firmware's check garbles it.
#[test]
fn keywords_gives_the_scores_of_tflite_micro() {
    let [yes, stop] = ["yes", "stop"].map(|word| {
        let file = fs::read(root().join(format!("examples/keywords/{word}.json"))).unwrap();
        serde_json::from_slice::<HashMap<String, Vec<i32>>>(&file).unwrap().remove("input").unwrap()
    });
    // Between two words the scores are not just 0 and 1.
    let blend = Vec::from_iter(yes.iter().zip(&stop).map(|(a, b)| (a + b) >> 1));
    let (model, input) = ("examples/keywords/keywords.tflite", format!("input={blend:?}"));
    let ran = json_of(&succeed(VRAMRUN, &[model, "--plain", "--set", &input, "--json"]));
    let scores = [-128, -127, -124, -124, -90, -127, -128, -51, -126, -10, -128, -116];
    assert_eq!(ran["outputs"]["output"], json!(scores));
}
