use super::*;

fn json(declarations: &str, text: &str) -> Outcome {
    read(declarations, InputFormat::Json, text)
}

#[test]
fn json_is_read_in_any_order_and_as_data_frames_write_it() {
    for text in [
        "{\"b\":\u{a0}500,\r\"v\": [2, \"0xffff\", 4], \"\\u0061\": 10}",
        r#"{"a": 10.000, "v": [2.0, -1.0, 4e0], "b": 5.00e2}"#,
        r#"{"a": [10], "v": [[2], [-1], [4]], "b": [500]}"#,
        r#"{"a":{"0":10,"1":null,"2":null},"v":{"0":2,"1":-1,"2":4},"b":{"0":500.0}}"#,
        r#"[{"a": 10, "v": [2, -1, 4], "b": 500}]"#,
        r#"[{"a": 10, "v": 2, "b": 500}, {"a": null, "v": -1}, {"v": 4}]"#,
    ] {
        assert_eq!(json(USUAL, text), Ok(VALUES.to_vec()), "{text}");
    }
    assert_eq!(json("é", "{\"e\u{301}\": 1}"), Ok(vec![1]));
}

#[test]
fn faults_in_json_are_named() {
    for (text, message) in [
        (r#"{"a": 1, "a": 1}"#, "`a` is given twice"),
        (r#"{"a": 1.5}"#, "`1.5` for `a` is a fraction"),
        (r#"{"a": "1.000"}"#, "is ambiguous"),
        (r#"{"a": "1,234"}"#, "thousands separator"),
        (r#"{"a": null}"#, "`null` for `a` stands for a missing number"),
        (r#"{"a": true}"#, "`true` for `a` is not an integer"),
        (r#"{"a": [1, 2]}"#, "`a` takes 1 value, but has 2"),
        (r#"{"v": 1}"#, "`v` takes an array of 3 values, not `1`"),
        (r#"{"v": {"1": 1, "0": 2, "2": 3}}"#, "row 0 of `v` has the label `1`"),
        (r#"{"v": {"0": 1, "2": 2, "3": 3}}"#, "`reset_index(drop=True)`"),
        (r#"{"2": 1, "0": 2}"#, "or a series, give pandas"),
        (r#"{"columns": ["a"], "data": [[1]]}"#, "`orient=\"records\"`"),
        (r#"{"v": [1, 2]}"#, "`v` takes 3 values, but has 2"),
        (r#"{"v": []}"#, "`v` takes 3 values, but has 0"),
        (r#"{"A": 1}"#, "did you mean `a`?"),
        (r#"{"c": 1}"#, "no input is named `c`"),
        (r#"{"a": 1, "b": 2}"#, "the value for `v` is missing"),
        (r#"[{"v": 1}, {"a": 1, "v": 2}]"#, "`a` is in record 2, but not in all before it"),
        (r#"[{"v": 1, "v": 2, "v": 3}]"#, "`v` is given twice in record 1"),
        ("{\r\"a\": 1,\r}", "trailing comma at line 3"),
        ("{\"a\": NaN}", "in place of `NaN`"),
        ("// made by hand\n{}", "JSON has no comments"),
        ("```json\n{}\n```", "code fences"),
        ("{\"v\": 1}\n{\"v\": 2}", "put the records in one array"),
        ("[1, 2]", "expected a JSON object"),
    ] {
        assert_refused(json(USUAL, text), message);
    }
    let deep = format!("{{\"a\": {}{}}}", "[".repeat(200_000), "]".repeat(200_000));
    assert_refused(json(USUAL, &deep), "is not an integer");
}

#[test]
fn nested_arrays_have_their_shape_checked() {
    for text in [r#"{"m": [[1, 2, 3], [4, 5, 6]]}"#, "[[1, 2, 3], [4, 5, 6]]", "[1, 2, 3, 4, 5, 6]"]
    {
        assert_eq!(json("m[2][3]", text), Ok(vec![1, 2, 3, 4, 5, 6]), "{text}");
        assert_eq!(json("m[6]", text), Ok(vec![1, 2, 3, 4, 5, 6]), "{text}");
    }
    for (text, message) in [
        ("[[1, 2], [3, 4], [5, 6]]", "shape [3][2] does not fit m[2][3]; transpose"),
        ("[[1, 2, 3]]", "shape [1][3] does not fit m[2][3]"),
        ("[[1, 2, 3, 4], [5, 6]]", "`m` has a row of 4 and a row of 2"),
        ("[[1, 2, 3], 4, 5, 6, 7, 8]", "`[1, 2, 3]` for `m[0][0]` is not an integer"),
        ("[[1, 2, 3], [4, 5, 0.5]]", "`0.5` for `m[1][2]` is a fraction"),
    ] {
        assert_refused(json("m[2][3]", text), message);
    }
}

#[test]
fn a_bit_may_be_written_as_a_truth_value() {
    assert_eq!(json("a: u1, v[2]: u1", r#"{"a": true, "v": [false, true]}"#), Ok(vec![1, 0, 1]));
    for table in ["True,False\nTRUE", "v\ntrue\nfalse\n1", ",v\n0,True\n1,False\n2,True"] {
        assert_eq!(text("v[3]: u1", table), Ok(vec![1, 0, 1]), "{table:?}");
    }
    assert_refused(json("a: u8", "true"), "declare the type `u1`");
    assert_eq!(text("true, false", "false,true\n2,1"), Ok(vec![1, 2]));
}
