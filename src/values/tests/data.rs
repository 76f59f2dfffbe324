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

#[test]
fn a_number_with_a_comma_or_a_space_in_it_is_never_taken_for_two() {
    for (declaration, text, message) in [
        ("t[]", "3,0;4,0;5,0", "line 1: `3,0` may be one number with a decimal comma"),
        ("t[]", "t\n3;4\n5,5;6", "line 3: `5,5` may be one number"),
        ("t[]", "3,5 4,25", "decimal comma"),
        ("t[]", "3,0\n4,00\n5,0", "decimal comma"),
        ("t[]", "3,5\n4\n5,25", "decimal comma"),
        ("t[]", "3,5;\n4,5;", "decimal comma"),
        ("t[]", "12\t1,234\t5,678", "`1,234` may be one number with a thousands separator"),
        ("t[]", "1 234;5 678", "thousands separator"),
        ("t[]", "1 234,12,7", "thousands separator"),
        ("t[]", "1,234\n2,000", "thousands separator"),
        ("t[]", "1,234\n17\n5,678", "thousands separator"),
        ("m[][2]", "3,0;4,0", "decimal comma"),
        ("m[][2]", "1,234\t5,678\n2,345\t6,789", "thousands separator"),
        ("m[][3]", "3,5;4,5;5,5", "decimal comma"),
    ] {
        assert_refused(data(declaration, "t.csv", text), message);
    }
    let floats = &fields("t: f32")[0];
    let read = read_data(Path::new("t.csv"), b"1,5\n2,25", Width::W32, floats, Extent::FromFile);
    assert_refused(read.map(|_| Vec::new()), "decimal comma");
    assert_eq!(data("t[]", "t.csv", "sep=;\n3,0;4,0;5,0"), Ok(vec![3, 4, 5]));
}

#[test]
fn a_list_that_has_one_likely_reading_keeps_it() {
    for (declaration, text, values) in [
        ("t[]", "1,2,3;4,5,6", &[1, 2, 3, 4, 5, 6][..]),
        ("t[]", "1,5\n2,0\n3", &[1, 5, 2, 0, 3]),
        ("t[]", "3,0", &[3, 0]),
        ("t[]", "10,200\n20,300", &[10, 200, 20, 300]),
        ("t[]", "100 200 300\n400", &[100, 200, 300, 400]),
        ("t[]", "1, 2, 3,\n4, 5, 6,\n7", &[1, 2, 3, 4, 5, 6, 7]),
        ("t[]", "0,1,2\n3,4,5", &[0, 1, 2, 3, 4, 5]),
        ("t[]", "0 1 2\n5 4 3", &[0, 1, 2, 5, 4, 3]),
        ("t[]", "\t0\t1\n\t7\t8", &[0, 1, 7, 8]),
        ("t[]", "1\n\n2\n3", &[1, 2, 3]),
        ("t[]", "1,2\n3,\n,\n", &[1, 2, 3]),
        ("t[]", "t\n1 2\n\n3 4", &[1, 2, 3, 4]),
        ("t[]", "t\r\r\n1\r\r\n2\r\r\n", &[1, 2]),
        ("t[]", "# t\n\n1\n2\n\n# more\n3\n\n", &[1, 2, 3]),
        ("t[]", "  t\n  1 2\n  3 4", &[1, 2, 3, 4]),
        ("m[][2]", "1,2;3,4", &[1, 2, 3, 4]),
        ("m[][2]", "3,0\n4,0", &[3, 0, 4, 0]),
        ("m[][2]", "0 1\n2 3", &[0, 1, 2, 3]),
        ("m[][2]", "1,2\n\n3,4", &[1, 2, 3, 4]),
        ("t[4]", "3,0;4,0", &[3, 0, 4, 0]),
        ("t[4]", " t\n0 5\n1 6", &[0, 5, 1, 6]),
        ("t[2]", "5\n6\n\"\"", &[5, 6]),
    ] {
        assert_eq!(data(declaration, "t.csv", text).as_deref(), Ok(values), "{text:?}");
    }
}

#[test]
fn what_pandas_puts_around_a_matrix_is_never_taken_for_values() {
    for separator in [",", ";", "\t", " "] {
        let read =
            |declaration, text: &str| data(declaration, "m.csv", text.replace(',', separator));
        for declaration in ["m[2][3]", "m[][3]", "m[]"] {
            for text in [",0,1,2\n0,5,6,7\n1,8,9,4", ",0,1,2\n1,5,6,7\n0,8,9,4"] {
                assert_eq!(read(declaration, text), Ok(vec![5, 6, 7, 8, 9, 4]), "{separator:?}");
            }
        }
        for text in [",0\n0,5\n1,6", ",t\n0,5\n1,6"] {
            assert_eq!(read("t[]", text), Ok(vec![5, 6]), "{separator:?} {text:?}");
        }
        let headed = "0,1,2\n5,6,7\n8,9,4";
        assert_refused(read("m[][3]", headed), "line 1: it may only number the columns");
        assert_refused(read("m[2][3]", headed), "if the first row numbers the columns");
        if separator != " " {
            assert_refused(read("t[]", headed), "line 1: it may only number the columns");
        }
    }
    assert_eq!(data("m[][2]", "m.txt", "   0   1\n0  5  16\n1  7   8"), Ok(vec![5, 16, 7, 8]));
}

#[test]
fn a_blank_never_shifts_the_later_values() {
    for (declaration, text, message) in [
        ("t[]", "1.0\n\"\"\n3.0", "line 2: the value for `t[1]` is empty"),
        ("t[]", "1.0\n\"\"", "line 2: the value for `t[1]` is empty"),
        ("t[]", "t\n1\n\n3", "line 3: it may hold a blank cell"),
        ("t[]", "t\n\n2\n3", "line 2: it may hold a blank cell"),
        ("t[]", "t,\n1,\n,\n3,", "line 3: it may hold a blank cell"),
        ("t[]", "1,2,\n4,5,6", "line 1: it may hold a blank cell"),
        ("t[]", "1\t2\t3\n4\t\t6", "line 2: it may hold a blank cell"),
        ("m[][2]", "1;2\n;\n5;6", "line 2: it may hold a blank cell"),
        ("m[][2]", "V1,V2\n1,2\n\"\",\"\"\n5,6", "line 3: it may hold a blank cell"),
    ] {
        assert_refused(data(declaration, "t.csv", text), message);
    }
}

#[test]
fn a_file_of_another_kind_is_named() {
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 99\n";
    for name in ["w.bin", "w.npy", "w.csv", "w.json"] {
        assert_refused(data("w[]: u8", name, pointer), "run `git lfs pull`");
    }
    assert_refused(data(&format!("w[{}]: u8", pointer.len()), "w.bin", pointer), "Git LFS");
    for (bytes, message) in [
        (&b"\x89PNG\r\n\x1a\n\0\0"[..], "it is a PNG image; decode it"),
        (b"RIFF\x24\0\0\0WAVEfmt ", "it is a WAV recording"),
        (b"PK\x03\x04\0\0[Content_Types].xml\0", "such as .xlsx; save one sheet as CSV"),
        (b"\x1f\x8b\x08\0", "compressed with gzip"),
    ] {
        for name in ["w.other", "w.bin", "w.npy", "w.csv", "w.json"] {
            assert_refused(data("w[]", name, bytes), message);
        }
        assert_eq!(data("w[]: u8", "w.bin", bytes).unwrap().len(), bytes.len());
    }
    assert_refused(data("w[]", "w.csv", "\n<!DOCTYPE html>\n<html>"), "it is a web page");
}
