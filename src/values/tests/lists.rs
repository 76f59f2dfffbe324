use super::*;

#[test]
fn a_bare_list_is_read_as_people_save_it() {
    for list in [
        "10 2 -1 4 500",
        "010,2,65535,0b100,0x1_F4\n",
        "\r\n10;2\r\n\r\n-1\t4\r+500\r",
        "10\u{a0}2\u{a0}\u{2212}1\u{a0}4\u{a0}500",
        "10,\u{a0}2 ,-1,\n4,500,,\n,,,\n",
        "\"10\",\" 2\",\"-1\",\"4\",\"500\",\"\"",
        "10,2;-1,4;500",
        "10,\n2,-1\n4,\n500",
        "sep=;\n10;2;-1;4;500",
        "\"SEP=|\"\n10|2|-1|4,0|500",
        "10.0,2.0,-1.0,4.0,500.0",
        "# the values of a and b\n10 2\n// more\n-1 4 500\n#end",
    ] {
        assert_eq!(text(USUAL, list), Ok(VALUES.to_vec()), "{list:?}");
    }
}

#[test]
fn faults_in_a_list_are_named() {
    for (list, message) in [
        ("", "the value for `a` is missing: expected 5 values, found 0"),
        ("1 2 3", "the value for `v[2]` is missing"),
        ("1 2 3 4 5\r6", "line 2: `6` is extra: expected 5 values"),
        ("1,234 2 3 4 5", "if `1,234` has a thousands separator"),
        ("1,5;2;3;4;5", "if `1,5` has a decimal comma"),
        ("sep=;\n1,5;2;3;4", "line 2: the value `1,5` for `a` is a fraction with a decimal comma"),
        ("0,7\n1,7\n2,7\n3,7\n4,7", "if the first column numbers the rows"),
        ("0,1,2,3,4\n7,7,7,7,7", "if the first row numbers the columns"),
        ("1 2 65536 4 5", "`65536` for `v[1]` does not fit 16 bits; the range is -32768 to 65535"),
        ("1 2 3 4 99999999999999999999999999999999999999999", "for `b` does not fit"),
        ("\"1,234\",2,3,4,5", "`1,234` for `a` seems to have a thousands separator"),
        ("1\u{a0}234,3,4,5", "seems to have a thousands separator"),
        ("1\u{202f}234\u{202f}567 4 5", "seems to have a thousands separator"),
        ("1,,3,4,5", "line 1: the value for `v[0]` is empty"),
        ("1 2 3 4 --5", "`--5` for `b` is not an integer"),
        ("1 2 3 4 \"5", "is not an integer"),
        ("1 2 3 4 \"5\"0", "is not an integer"),
        ("1 2 3 4 \u{1b}c", "`\\u{1b}c`"),
        ("nan 2 3 4 5", "`nan` for `a` stands for a missing number"),
        ("1\n#DIV/0!\n2 3 4 5", "line 2: the value `#DIV/0!` for `v[0]`"),
        ("#N/A,7\n1 2 3 4 5", "line 1: the value `#N/A` for `a`"),
        ("inf,2,3,4,5", "the value `inf` for `a` is not an integer"),
        ("0\n1\n2\n3\n4\n5", "if the first row numbers the columns"),
        ("```csv\n1,2,3,4,5\n```", "line 1: it is a Markdown code fence"),
        ("My numbers\n1 2 3 4 5", "if this line is a title, start it with `#`"),
        ("a = 1\nv = [2, 3, 4]\nb = 5", "a text input has no `NAME = VALUE` lines"),
        ("\u{3}\u{4}\0\0 binary words, and more of them", "it is not text"),
        ("1\n\"\"\n2 3 4 5", "line 2: the value for `v[0]` is empty"),
    ] {
        assert_refused(text(USUAL, list), message);
    }
}

#[test]
fn a_line_of_a_matrix_holds_whole_rows_or_a_part_of_one() {
    for list in
        ["1 2 3\n4 5 6", "1 2 3 4 5 6", "1\n2\n3\n4\n5\n6", "1 2\n3\n4 5\n6", "m\n1,2,3\n4,5,6"]
    {
        assert_eq!(text("m[2][3]", list), Ok(vec![1, 2, 3, 4, 5, 6]), "{list:?}");
    }
    let message = "an array of shape [3][2] does not fit m[2][3]; transpose";
    assert_refused(text("m[2][3]", "1 4\n2 5\n3 6"), message);
    let message = "line 2: its 4 values run past the end of a row of m[2][3]";
    assert_refused(text("m[2][3]", "1,2,\n3,4,5,6"), message);
    assert_refused(text("m[2][3]", "1 2 3\nabout 4 5 6"), "`about`");
    assert_eq!(text("m[2][2]", "m\n1,2\n3,4"), Ok(vec![1, 2, 3, 4]));
}

#[test]
fn raw_input_has_one_size_and_narrow_types_take_fewer_bytes() {
    let raw = |declarations, bytes: &[u8]| read(declarations, InputFormat::Raw, bytes);
    assert_eq!(raw(USUAL, &[10, 0, 2, 0, 255, 255, 4, 0, 244, 1]), Ok(VALUES.to_vec()));
    let message = "expected 10 bytes (5 words of 16 bits, little-endian), found 3 bytes";
    assert_refused(raw(USUAL, b"1 2"), message);
    let mixed = [255, 0xf8, 0xff, 1, 0xfe, 0xff, 0xff, 0xff, 1, 0, 0, 0, 0, 0, 0, 0];
    let values = read_at(Width::W64, "a: u8, b: i4, c: u9, d: i17, e", InputFormat::Raw, &mixed);
    assert_eq!(values, Ok(vec![255, -8, 511, -2, 1]));
    assert_refused(raw("v[2]: u4", &[15, 16]), "`16` for `v[1]` does not fit u4");
    assert_refused(raw("v[2]: u8", &[1, 0, 2, 0]), "expected 2 bytes");
}
