use super::*;

fn data(declaration: &str, name: &str, bytes: impl AsRef<[u8]>) -> Outcome {
    let extent = if declaration.contains("[]") { Extent::FromFile } else { Extent::Declared };
    let words =
        read_data(Path::new(name), bytes.as_ref(), Width::W16, &fields(declaration)[0], extent)?;
    Ok(words.into_iter().map(|word| word as i64).collect())
}

#[test]
fn a_data_file_has_any_format_and_may_tell_its_length() {
    let npy = npy::file("'|i1'", false, "(2, 3)", &[1, 2, 3, 4, 5, 255]);
    for declaration in ["w[2][3]: i8", "w[][3]: i8", "w[]: i8"] {
        for (name, bytes) in [
            ("w.txt", &b"1 2 3\n4 5 -1"[..]),
            ("W.CSV", b"w\n1\n2\n3\n4\n5\n-1"),
            ("w.csv", b",0,1,2\n0,1,2,3\n1,4,5,-1"),
            ("w.csv", b",w\n0,1\n1,2\n2,3\n3,4\n4,5\n5,-1"),
            ("w.json", b"[[1, 2, 3], [4, 5, -1]]"),
            ("w.json", br#"{"w": [1, 2, 3, 4, 5, -1]}"#),
            ("w.bin", &[1, 2, 3, 4, 5, 255]),
            ("w.npy", &npy),
            ("weights", &npy),
        ] {
            let words = data(declaration, name, bytes);
            assert_eq!(words, Ok(vec![1, 2, 3, 4, 5, 0xFFFF]), "{declaration} {name}");
        }
    }
    assert_eq!(data("a", "a.json", "7"), Ok(vec![7]));
}

#[test]
fn a_file_that_tells_its_length_has_whole_rows() {
    for (name, text, message) in [
        ("w.txt", "", "the value for `w` is missing"),
        ("w.txt", "1 2 3 4", "the value for `w[1][1]` is missing"),
        ("w.txt", "1 4\n2 5\n3 6", "shape [3][2] does not fit w[][3]"),
        ("w.txt", "1 2\n3 4\n5 6\n7 8\n9 10\n11 12", "line 2: its 2 values run past the end"),
        ("w.csv", "0,1,2\n4,5,6", "line 1: it may only number the columns"),
        ("w.json", r#"{"0": {"0": 1}}"#, "orient=\"values\""),
        ("w.npz", "PK\x03\x04arr_0.npy", "an archive of arrays"),
        ("w.txt", "{\\rtf1 1 2 3}", "rich text"),
        ("w.json", "[]", "rows of 3 values, but has 0"),
        ("w.json", "[1, 2, 3, 4]", "rows of 3 values, but has 4"),
        ("w.bin", "1234", "expected a multiple of 6 bytes"),
        ("w.bin", "", "but has 0"),
        ("w.csv", "bias\n1", "no variable is named `bias`; the file is for w[][3]"),
        ("w.dat", "1 2 3", "its format is unknown"),
    ] {
        assert_refused(data("w[][3]", name, text), message);
    }
    let huge = npy::file("'|u1'", false, "(16777217,)", b"");
    assert_refused(data("w[]", "w.npy", huge), "takes 1 to 16777216 values, but has 16777217");
    let huge = npy::file("'|u1'", false, "(99999999999, 99999999999)", b"");
    assert_refused(data("w[]", "w.npy", huge), "does not fit w[]");
    assert_eq!(data("w[2][3]", "w.csv", "0,1,2\n3,4,5"), Ok(vec![0, 1, 2, 3, 4, 5]));
}
