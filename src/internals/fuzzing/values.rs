//! Input files and data files.

use std::path::Path;

use crate::interface::{Dimensions, Field, Interface};
use crate::machine::{Status, Type, Width};
use crate::text;
use crate::values::{Extent, InputFormat, Notation, Schema, ValueError, output_json, read_data};

fn field(name: &str, lengths: &[u32], ty: Option<(u8, bool)>) -> Field {
    let ty = ty.map(|(bits, signed)| Type::integer(bits, signed));
    Field { name: name.to_owned(), shape: Dimensions::new(lengths), ty }
}

/// Each reader refuses a file with a short message, or gives words that fit, and that
/// survive being written as JSON.
pub fn values(data: &[u8]) {
    let matrix = field("m", &[2, 3], Some((7, true)));
    let interfaces = [
        vec![field("a", &[], None), field("v", &[3], None)],
        vec![field("a", &[], Some((1, false))), matrix.clone()],
        vec![matrix],
    ];
    for width in [Width::W8, Width::W64] {
        interfaces.iter().for_each(|fields| as_input(data, width, fields));
        as_data(data, width);
    }
}

fn as_input(data: &[u8], width: Width, fields: &[Field]) {
    let assignments: Vec<String> = text::decode(data).lines().map(str::to_owned).collect();
    let schema = Schema::inputs(width, fields);
    let formats = [InputFormat::Json, InputFormat::Text, InputFormat::Npy, InputFormat::Raw];
    let outcomes = formats.map(|format| schema.read(format, data));
    let outcomes = outcomes.into_iter().chain([schema.read_assignments(&assignments)]);
    for words in outcomes.filter_map(accepted) {
        assert!(words.len() == schema.words() && words.iter().all(|&it| it <= width.mask()));
        let interface = Interface { width, inputs: Vec::new(), outputs: fields.to_vec() };
        let json = output_json(&interface, Status::Halted, &words, Notation::SignedDecimal);
        let json: serde_json::Value = serde_json::from_str(&json).expect("the output is JSON");
        let again = schema.read(InputFormat::Json, json["outputs"].to_string().as_bytes());
        assert_eq!(again, Ok(words));
    }
}

/// For `rows[][3] = file(…)`, whose first length comes from the file.
fn as_data(data: &[u8], width: Width) {
    let row = field("rows", &[3], Some((8, false)));
    let read = |name| read_data(Path::new(name), data, width, &row, Extent::FromFile);
    for words in ["x.json", "x.csv", "x.npy", "x.bin"].map(read).into_iter().filter_map(accepted) {
        assert!(!words.is_empty() && words.len() % 3 == 0 && words.iter().all(|&it| it <= 255));
    }
}

fn accepted(outcome: Result<Vec<u64>, ValueError>) -> Option<Vec<u64>> {
    let is_short = |error: &ValueError| assert!(error.to_string().len() < 2000, "{error}");
    outcome.inspect_err(is_short).ok()
}
