use super::InputFormat::{Json, Raw, Text};
use super::*;
use crate::interface::{Interface, Shape};
use crate::machine::Status;

/// `a, v[3], b`
fn fields() -> Vec<Field> {
    let field = |name: &str, shape| Field { name: name.to_owned(), shape, ty: None };
    vec![field("a", Shape::SCALAR), field("v", Shape::new([3])), field("b", Shape::SCALAR)]
}

const WORDS: [u64; 5] = [10, 2, 0xFFFF, 4, 500];

fn read(format: InputFormat, text: &str) -> Result<Vec<u64>, ValueError> {
    Schema::inputs(Width::W16, &fields()).read(format, text.as_bytes())
}

fn set(assignments: &str) -> Result<Vec<u64>, ValueError> {
    let assignments: Vec<_> = assignments.split('|').map(str::to_owned).collect();
    Schema::inputs(Width::W16, &fields()).read_assignments(&assignments)
}

#[track_caller]
fn assert_refused(result: Result<Vec<u64>, ValueError>, message: &str) {
    let error = result.expect_err(message).to_string();
    assert!(error.contains(message), "expected {message:?} in {error:?}");
}

#[test]
fn text_is_read_as_people_save_it() {
    for text in [
        "10 2 -1 4 500",
        "010,2,65535,0b100,0x1_F4\n",
        "\r\n10;2\r\n\r\n-1\t4\r+500\r",
        "10\u{a0}2\u{a0}\u{2212}1\u{a0}4\u{a0}500",
        "10,\u{a0}2 ,-1,\n4,500,,\n,,,\n",
        "\"10\",\" 2\",\"-1\",\"4\",\"500\",\"\"",
        "sep=;\n10;2;-1;4;500",
        "a,v,b\n10,2,-1,4,500",
        "b v a\n500\n2 -1 4\n10",
        "\"b\",\"v[2]\",\"v[0]\",\"v[1]\",\"a\"\n500,4,2,-1,10",
        "b,v,a\n500,2,10\n,-1,\n,4,",
        "b\tv\ta\n500\t2\t10\n\t-1\t\n\t4\t",
    ] {
        assert_eq!(read(Text, text), Ok(WORDS.to_vec()), "{text:?}");
    }
}

#[test]
fn faults_in_text_are_named() {
    for (text, message) in [
        ("", "the value for `a` is missing: expected 5 values, found 0"),
        ("1 2 3", "the value for `v[2]` is missing"),
        ("1 2 3 4 5\r6", "line 2: `6` is extra: expected 5 values"),
        ("1,234 2 3 4 5", "if `1,234` has a thousands separator"),
        ("1 2 65536 4 5", "`65536` for `v[1]` does not fit 16 bits; the range is -32768 to 65535"),
        ("1 2 3 4 99999999999999999999999999999999999999999", "for `b` does not fit"),
        ("1.5 2 3 4 5", "`1.5` for `a` is a fraction"),
        ("\"1,5\" 2 3 4 5", "`1,5` for `a` is a fraction"),
        ("1E+03 2 3 4 5", "has an exponent"),
        ("\"1,234\",2,3,4,5", "`1,234` for `a` seems to have a thousands separator"),
        ("1\u{a0}234,3,4,5", "seems to have a thousands separator"),
        ("1\u{202f}234\u{202f}567 4 5", "seems to have a thousands separator"),
        ("1,,3,4,5", "line 1: the value for `v[0]` is empty"),
        ("1 2 3 4 --5", "`--5` for `b` is not an integer"),
        ("1 2 3 4 \"5", "is not an integer"),
        ("1 2 3 4 \u{1b}c", "`\\u{1b}c`"),
        ("a,v,c\n1,2,3,4,5", "no input is named `c`; the program's inputs are a, v[3], b"),
        ("a = 1\nv = [2, 3, 4]\nb = 5", "line 1: a text input has no `NAME = VALUE` lines"),
        ("A,v,b\n1,2,3,4,5", "did you mean `a`?"),
        ("a,v\n1,2,3,4", "the column for `b` is missing"),
        ("a,v,v[1],b\n1,2,3,4,5", "names `v[1]` twice"),
        ("a,v[3],b\n1,2,3,4,5", "`v[3]` is out of range"),
        (",a,v,b\n0,1,2,3", "a column has no name"),
        ("a,v,b\n1,2,3\n4,5,6", "line 3: `4` is extra"),
        ("a,v,b\n1,2,3\n,4,", "the value for `v[2]` is missing"),
        ("PK\u{3}\u{4}\0\0 a spreadsheet", "it is not text"),
    ] {
        assert_refused(read(Text, text), message);
    }
}

#[test]
fn json_is_read_in_any_order_and_its_faults_are_named() {
    let text = "{\"b\":\u{a0}500,\r\"v\": [2, \"0xffff\", 4], \"\\u0061\": 10}";
    assert_eq!(read(Json, text), Ok(WORDS.to_vec()));
    for (text, message) in [
        (r#"{"a": 1, "a": 1}"#, "`a` is given twice"),
        (r#"{"a": 1.0}"#, "`1.0` for `a` is a fraction"),
        (r#"{"a": "1,234"}"#, "thousands separator"),
        (r#"{"a": null}"#, "`null` for `a` is not an integer"),
        (r#"{"v": 1}"#, "`v` takes an array of 3, not `1`"),
        (r#"{"v": [1, 2]}"#, "`v` takes 3 values, but has 2"),
        (r#"{"c": 1}"#, "no input is named `c`"),
        (r#"{"a": 1, "b": 2}"#, "the value for `v` is missing"),
        ("{\r\"a\": 1,\r}", "trailing comma at line 3"),
        ("[1, 2]", "expected a JSON object"),
    ] {
        assert_refused(read(Json, text), message);
    }
    let deep = format!("{{\"a\": {}{}}}", "[".repeat(200_000), "]".repeat(200_000));
    assert_refused(read(Json, &deep), "is not an integer");
}

#[test]
fn assignments_are_read_and_their_faults_are_named() {
    assert_eq!(set("b=500|a=10|v=2,-1,4"), Ok(WORDS.to_vec()));
    assert_eq!(set("b = 500|a=0xA|v=[2, -1, 4]"), Ok(WORDS.to_vec()));
    assert_refused(set("a=1,234"), "thousands separator");
    assert_refused(set("a="), "the value for `a` is empty");
    assert_refused(set("a=1|a=1"), "`a` is given twice");
    assert_refused(set("v=1,2,3,4"), "`v` takes 3 values, but has 4");
    assert_refused(set("a=1,b=2"), "a `--set` of its own");
    assert_refused(set("v[0]=1"), "the whole array at once, like `--set v=1,2,3`");
    assert_refused(set("a[0]=1"), "no input is named `a[0]`");
    assert_refused(set("a"), "has no `=`");
}

#[test]
fn raw_input_has_one_size() {
    let fields = fields();
    let bytes = [10, 0, 2, 0, 255, 255, 4, 0, 244, 1];
    assert_eq!(Schema::inputs(Width::W16, &fields).read(Raw, &bytes), Ok(WORDS.to_vec()));
    let message = "expected 10 bytes (5 words of 16 bits, little-endian), found 3 bytes";
    assert_refused(read(Raw, "1 2"), message);
}

#[test]
fn every_64_bit_word_passes_through_json_exactly() {
    let interface = Interface { width: Width::W64, inputs: fields(), outputs: fields() };
    let schema = Schema::inputs(Width::W64, &interface.inputs);
    let words = vec![1 << 63, u64::MAX, (1 << 53) + 1, 0, u64::MAX >> 1];
    for notation in [Notation::SignedDecimal, Notation::Hex] {
        let json = output_json(&interface, Status::Halted, &words, notation);
        let outputs = &json[json.rfind('{').unwrap()..json.rfind('}').unwrap()];
        assert_eq!(schema.read(Json, outputs.as_bytes()), Ok(words.clone()));
    }
    assert_refused(schema.read(Json, br#"{"a": 18446744073709551616}"#), "does not fit 64 bits");
}

#[test]
fn outputs_have_the_documented_forms() {
    let interface = Interface { width: Width::W16, inputs: Vec::new(), outputs: fields() };
    let lines = |notation| output_lines(&interface, &WORDS, notation);
    assert_eq!(lines(Notation::SignedDecimal), "a = 10\nv = [2, -1, 4]\nb = 500\n");
    assert_eq!(lines(Notation::Hex), "a = 0x000a\nv = [0x0002, 0xffff, 0x0004]\nb = 0x01f4\n");
    let json = |status| output_json(&interface, status, &WORDS, Notation::SignedDecimal);
    let halted = r#"{"status": "halted", "outputs": {"a": 10, "v": [2, -1, 4], "b": 500}}"#;
    assert_eq!(json(Status::Halted).trim_end(), halted);
    assert_eq!(json(Status::OutOfBudget).trim_end(), r#"{"status": "out-of-budget"}"#);
}
