mod assignments;
mod data;
mod floats;
mod json;
mod lists;
mod npy;
mod numbers;
mod output;
mod tables;
mod wide;

use super::*;
use crate::interface::Dimensions;
use crate::machine::Type;

type Outcome = Result<Vec<i64>, ValueError>;

/// From declarations such as `a, m[2][3]: u8`.
fn fields(declarations: &str) -> Vec<Field> {
    let field = |declaration: &str| {
        let (array, ty) = declaration.split_once(": ").unwrap_or((declaration, ""));
        let mut parts = array.split(['[', ']']).filter(|part| !part.is_empty());
        Field {
            name: parts.next().unwrap().to_owned(),
            shape: Dimensions::new(parts.map(|length| length.parse().unwrap()).collect::<Vec<_>>()),
            ty: Type::parse(ty),
        }
    };
    declarations.split(", ").map(field).collect()
}

/// What most tests declare, and the values that they give it at width 16.
const USUAL: &str = "a, v[3], b";
const VALUES: [i64; 5] = [10, 2, -1, 4, 500];

fn read_at(width: Width, declarations: &str, format: InputFormat, bytes: &[u8]) -> Outcome {
    let fields = fields(declarations);
    let schema = Schema::inputs(width, &fields);
    schema.read(format, bytes).map(|words| schema.numbers(&words))
}

fn read(declarations: &str, format: InputFormat, bytes: impl AsRef<[u8]>) -> Outcome {
    read_at(Width::W16, declarations, format, bytes.as_ref())
}

fn text(declarations: &str, text: &str) -> Outcome {
    read(declarations, InputFormat::Text, text)
}

#[track_caller]
fn assert_refused(outcome: Outcome, message: &str) {
    let error = outcome.expect_err(message).to_string();
    assert!(error.contains(message), "expected {message:?} in {error:?}");
}
