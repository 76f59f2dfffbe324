use super::*;
use crate::isa::GateList;

fn list(text: &str) -> GateList {
    read_gates(text.as_bytes(), Width::W8).unwrap()
}

#[test]
fn files_are_read_as_their_tools_write_them() {
    for half_adder in [
        "2 4\n2 1 1\n1 2\n\n2 1 0 1 2 XOR\n2 1 0 1 3 AND\n\n\n",
        "2 4\n1 1   2\n\n2 1 0 1 2 XOR\n2 1 0 1 3 AND",
        "\u{feff}# sum, carry\r\n2 4 \r\n2 1 1 # in\r\n1 2\r\n 2\t1 0 1 2 XOR #\r\n2 1 0 1 3 MAND\r\n",
        // Wire 0 is written twice, and nothing drives most of the others.
        "5 9000000000\n2 1 1\n1 2\n2 1 0 1 8999999998 XOR\n1 1 0 0 NOT\n1 1 1 77777777 INV\n\
         2 1 0 77777777 0 OR\n1 1 0 8999999999 INV",
    ] {
        assert!(Bristol.recognises(half_adder.as_bytes()));
        let list = list(half_adder);
        let sums = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|bits| list.evaluate(&bits)[0]);
        assert_eq!(sums, [0, 1, 1, 2], "{half_adder}");
    }
    assert_eq!(list("1 3\n2 0 1\n2 1 0 1 2 AND").inputs, [2], "a second party may have no bits");
    for source in ["; 2024\nHALT", "\u{feff}; 1 2\nHALT", "LOAD #1\nHALT", ""] {
        assert!(!Bristol.recognises(source.as_bytes()), "{source}");
    }
}

#[test]
fn a_mistake_is_named_at_its_line() {
    let gate = |line: &str| format!("1 4\n2 1 1\n1 1\n\n{line}\n");
    for (text, line, message) in [
        (gate("2 1 0 1 3 NAND"), 5, "no gate `NAND`"),
        (gate("2 1 0 2 3 AND"), 5, "wire 2 is read before"),
        (gate("2 1 0 4 3 AND"), 5, "no wire 4"),
        (gate("2 1 0 1 4 AND"), 5, "no wire 4"),
        (gate("1 1 0 1 3 AND"), 5, "of this `AND` are wrong"),
        (gate("1 1 2 3 EQ"), 5, "of this `EQ` are wrong"),
        (gate("4 2 0 1 0 1 3 MAND"), 5, "of this `MAND` are wrong"),
        (gate("2 1 0 -1 3 XOR"), 5, "found `-1`"),
        (gate("2 1 0 18446744073709551616 3 XOR"), 5, "expected a count"),
        (gate("2 1 0 1 2 XOR"), 3, "nothing drives wire 3"),
        (gate("2 1 0 1 3 XOR\n1 1 3 3 INV"), 6, "this is one more"),
        (gate(""), 1, "counts 1 gates, but 0 follow"),
        ("9000000000000 9000000000000\n1 1\n1 1".into(), 1, "but 0 follow"),
        ("0 9000000000\n1 8000000000\n1 1".into(), 2, "more than 16777216 bits"),
        ("0 1\n2 1 1\n1 1".into(), 1, "the inputs take 2 wires"),
        ("0 4\n3 1 1\n1 1".into(), 2, "counts 3, but gives the bits of 2 inputs"),
        ("0 4 4\n1 1\n1 1".into(), 1, "two counts"),
        ("0 4\n1 1\n0".into(), 3, "no outputs"),
        ("1 4\n1 1\n1 1 0 3 INV".into(), 2, "no line of outputs"),
    ] {
        let error = parse(text.as_bytes()).err().expect(message);
        assert_eq!(error.blame, Blame::Line(line), "{error:?}");
        assert!(error.message.contains(message) && !error.help.is_empty(), "{error:?}");
    }
}

#[test]
fn an_order_names_values_that_it_fits() {
    let (header, _) = parse(b"0 20\n2 16 4\n1 8").unwrap();
    let fault = |selector| Order::parse(Some(selector), &header).err();
    assert_eq!(fault("reverse bytes in0 out0, reverse bits in1"), None);
    assert!(fault("reverse bytes").unwrap().contains("`in1` has 4 bits"));
    assert!(fault("reverse bits in2").unwrap().contains("no value `in2`"));
    assert!(fault("reverse bits, reverse bytes in0").unwrap().contains("twice"));
    assert!(fault("bits").unwrap().contains("no order"));
}
