use super::*;
use crate::interface::Interface;
use crate::machine::Status;

fn set(declarations: &str, assignment: &str) -> Outcome {
    let fields = fields(declarations);
    let schema = Schema::inputs(Width::W16, &fields);
    schema.read_assignments(&[assignment.to_owned()]).map(|words| schema.numbers(&words))
}

#[test]
fn an_array_in_hex_is_one_number_whose_first_element_is_the_lowest() {
    for value in ["0x01_02ff", "0x102FF", "hex:0102ff", "0x00000102ff", "255,2,1", "[255,2,1]"] {
        assert_eq!(set("k[3]: hex8", &format!("k={value}")), Ok(vec![255, 2, 1]), "{value}");
    }
    assert_eq!(read("k[3]: hex3", InputFormat::Json, r#"{"k": "0x1d1"}"#), Ok(vec![1, 2, 7]));
    let outputs = fields("k[3]: hex3, s: hex12, n: u8");
    let interface = Interface { width: Width::W16, inputs: Vec::new(), outputs };
    let (words, notation) = ([1, 2, 7, 10, 10], Notation::SignedDecimal);
    assert_eq!(output_lines(&interface, &words, notation), "k = 0x1d1\ns = 0x00a\nn = 10\n");
    let json = output_json(&interface, Status::Halted, &words, notation);
    assert!(json.contains(r#"{"k": "0x1d1", "s": "0x00a", "n": 10}"#), "{json}");
}

#[test]
fn a_number_that_is_too_wide_or_may_be_decimal_is_refused() {
    assert_refused(set("k[3]: hex3", "k=0x200"), "has 10 bits, and only 9 fit");
    for value in ["10", "0x", "0xfg", "-0x1"] {
        assert_refused(set("k[3]: hex8", &format!("k={value}")), "not one number in hex");
    }
    assert_refused(set("k[3]: u8", "k=0x1"), "takes 3 values");
}
