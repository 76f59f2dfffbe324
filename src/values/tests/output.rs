use super::*;
use crate::interface::Interface;
use crate::machine::Status;

fn interface(width: Width, declarations: &str) -> Interface {
    Interface { width, inputs: Vec::new(), outputs: fields(declarations) }
}

#[test]
fn outputs_have_the_documented_forms() {
    let (interface, words) = (interface(Width::W16, USUAL), [10, 2, 0xFFFF, 4, 500]);
    let lines = |notation| output_lines(&interface, &words, notation);
    assert_eq!(lines(Notation::SignedDecimal), "a = 10\nv = [2, -1, 4]\nb = 500\n");
    assert_eq!(lines(Notation::Hex), "a = 0x000a\nv = [0x0002, 0xffff, 0x0004]\nb = 0x01f4\n");
    let json = |status| output_json(&interface, status, &words, Notation::SignedDecimal);
    let halted = r#"{"status": "halted", "outputs": {"a": 10, "v": [2, -1, 4], "b": 500}}"#;
    assert_eq!(json(Status::Halted).trim_end(), halted);
    assert_eq!(json(Status::OutOfBudget).trim_end(), r#"{"status": "out-of-budget"}"#);
}

#[test]
fn an_output_prints_as_its_type_and_in_its_shape() {
    let interface = interface(Width::W16, "m[2][2]: u16, s: i4, one[1]: u1");
    let words = [1, 2, 3, 0xFFFF, 0xFFFE, 1];
    let lines = |notation| output_lines(&interface, &words, notation);
    assert_eq!(lines(Notation::SignedDecimal), "m = [[1, 2], [3, 65535]]\ns = -2\none = [1]\n");
    let hex = "m = [[0x0001, 0x0002], [0x0003, 0xffff]]\ns = 0xe\none = [0x1]\n";
    assert_eq!(lines(Notation::Hex), hex);
    assert_eq!(output_bytes(&interface, &words), [1, 0, 2, 0, 3, 0, 255, 255, 254, 1]);
}

#[test]
fn every_64_bit_word_passes_through_json_and_raw_exactly() {
    let interface = interface(Width::W64, "a, m[2][2]: u64, b");
    let schema = Schema::inputs(Width::W64, &interface.outputs);
    let words = vec![1 << 63, u64::MAX, (1 << 53) + 1, 0, u64::MAX >> 1, u64::MAX];
    for notation in [Notation::SignedDecimal, Notation::Hex] {
        let json = output_json(&interface, Status::Halted, &words, notation);
        let outputs = &json[json.rfind('{').unwrap()..json.rfind('}').unwrap()];
        assert_eq!(schema.read(InputFormat::Json, outputs.as_bytes()), Ok(words.clone()));
    }
    assert_eq!(schema.read(InputFormat::Raw, &output_bytes(&interface, &words)), Ok(words));
    let beyond = read_at(Width::W64, "a", InputFormat::Json, br#"{"a": 18446744073709551616}"#);
    assert_refused(beyond, "does not fit 64 bits");
}
