use super::*;

fn number(spelling: &str) -> Outcome {
    read_at(Width::W64, "a", InputFormat::Text, format!("\"{spelling}\"").as_bytes())
}

#[test]
fn a_float_is_good_where_it_is_whole_and_has_all_its_digits() {
    for (spelling, value) in [
        ("168.0", 168),
        ("168.", 168),
        ("-0.0", 0),
        ("0.000", 0),
        ("1234.000", 1234),
        ("1.0000", 1),
        ("1.680000000000000000e+02", 168),
        ("-3.200000000000000000E+01", -32),
        ("0.000000000000000000e+00", 0),
        ("1.000e3", 1000),
        ("1200e-2", 12),
        ("0e-2147483648", 0),
        ("9007199254740991.0", (1 << 53) - 1),
        ("0x1e5", 0x1e5),
    ] {
        assert_eq!(number(spelling), Ok(vec![value]), "{spelling}");
    }
}

#[test]
fn any_other_float_is_refused_with_its_cause() {
    for (spelling, message) in [
        ("1.5", "is a fraction;"),
        (".5", "is a fraction;"),
        ("1.0000000000000000000000001", "is a fraction;"),
        ("1e-400", "is a fraction;"),
        ("1.500", "is a fraction or has a thousands separator"),
        ("1.000", "is ambiguous"),
        ("-168.000", "is ambiguous"),
        ("1.000.000", "thousands separator"),
        ("1,234.0", "thousands separator"),
        ("1.234,0", "thousands separator"),
        ("1\u{a0}234,0", "thousands separator"),
        ("1,5", "decimal comma"),
        ("1,0", "decimal comma"),
        ("1E+03", "has an exponent and may have been rounded"),
        ("1.23457E+11", "has an exponent and may have been rounded"),
        ("1e2147483647", "has an exponent"),
        ("9007199254740992.0", "so large that it may have been rounded"),
        ("9.223372036854775808e+18", "so large that it may have been rounded"),
        ("99999999999999999999999999.0", "so large that it may have been rounded"),
        ("nan", "stands for a missing number"),
        (".", "is not an integer"),
        ("1e", "is not an integer"),
        ("12%", "is not an integer"),
    ] {
        assert_refused(number(spelling), message);
    }
}

#[test]
fn what_numpy_would_write_of_any_safe_integer_is_read_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let value = random.i64(1 - (1 << 53)..1 << 53) >> random.u32(..53);
        for spelling in [format!("{:.18e}", value as f64), format!("{:.1}", value as f64)] {
            assert_eq!(number(&spelling), Ok(vec![value]), "{spelling}");
        }
    }
}

#[test]
fn a_value_must_fit_its_type() {
    assert_eq!(text("a: u8, b: i4, c: u1", "255 -8 1"), Ok(vec![255, -8, 1]));
    assert_refused(text("a: u8", "256"), "`256` for `a` does not fit u8; the range is 0 to 255");
    assert_refused(text("a: u16", "-1"), "does not fit u16");
    assert_refused(
        text("m[1][2]: i8", "0 0x80"),
        "`m[0][1]` does not fit i8; the range is -128 to 127",
    );
    let widest = read_at(Width::W64, "a: u64", InputFormat::Text, b"18446744073709551615");
    assert_eq!(widest, Ok(vec![u64::MAX as i64]));
}
