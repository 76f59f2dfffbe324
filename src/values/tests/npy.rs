use super::*;

pub fn file(descr: &str, fortran_order: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran_order { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

fn npy(declarations: &str, bytes: Vec<u8>) -> Outcome {
    read_at(Width::W64, declarations, InputFormat::Npy, &bytes)
}

fn scalar(descr: &str, data: &[u8]) -> Outcome {
    npy("a", file(&format!("'{descr}'"), false, "()", data))
}

#[test]
fn every_kind_of_number_is_read_in_either_byte_order() {
    for (kind, little, value) in [
        ("b1", &[1][..], 1),
        ("b1", &[255], 1),
        ("b1", &[0], 0),
        ("u1", &[200], 200),
        ("i1", &[200], -56),
        ("i2", &(-300i16).to_le_bytes(), -300),
        ("u4", &u32::MAX.to_le_bytes(), u32::MAX.into()),
        ("i8", &(i64::MIN + 1).to_le_bytes(), i64::MIN + 1),
        ("f2", &[0xff, 0xe7], -2047),
        ("f2", &[0, 0], 0),
        ("f4", &16_777_215f32.to_le_bytes(), 16_777_215),
        ("f8", &(-168f64).to_le_bytes(), -168),
    ] {
        let big: Vec<_> = little.iter().rev().copied().collect();
        assert_eq!(scalar(&format!("<{kind}"), little), Ok(vec![value]), "{kind}");
        assert_eq!(scalar(&format!(">{kind}"), &big), Ok(vec![value]), "{kind}");
    }
}

#[test]
fn a_float_must_be_whole_and_unrounded() {
    assert_refused(scalar("<f8", &0.5f64.to_le_bytes()), "`0.5` for `a` is a fraction");
    assert_refused(scalar("<f8", &f64::NAN.to_le_bytes()), "missing number");
    assert_refused(scalar("<f8", &f64::INFINITY.to_le_bytes()), "does not fit");
    assert_refused(scalar("<f8", &2f64.powi(53).to_le_bytes()), "may have been rounded");
    assert_refused(scalar("<f4", &16_777_216f32.to_le_bytes()), "may have been rounded");
    assert_refused(scalar("<f2", &[0, 0x68]), "`2048.0` for `a` is a float so large");
    assert_refused(scalar("<f2", &[1, 0]), "is a fraction");
}

#[test]
fn both_orders_give_rows_and_the_shape_is_checked() {
    let counting: Vec<u8> = (0..24).collect();
    let mut by_columns = Vec::new();
    for k in 0..4 {
        for j in 0..3 {
            by_columns.extend((0..2).map(|i| 12 * i + 4 * j + k));
        }
    }
    for declarations in ["m[2][3][4]", "m[2][12]", "m[24]", "m[2][3][2][2]"] {
        for (order, data) in [(false, &counting), (true, &by_columns)] {
            let values = npy(declarations, file("'|u1'", order, "(2, 3, 4)", data));
            assert_eq!(values, Ok((0..24).collect()), "{declarations}");
        }
    }
    let shaped = |declarations, shape| npy(declarations, file("'|u1'", false, shape, &counting));
    assert_eq!(shaped("a, v[23]", "(24L,)"), Ok((0..24).collect()));
    assert_refused(shaped("m[4][6]", "(6, 4)"), "shape [6][4] does not fit m[4][6]; transpose");
    assert_refused(shaped("v[25]", "(24,)"), "`v` takes 25 values, but has 24");
    assert_refused(shaped("x[12], y[12]", "(12, 2)"), "expected one flat array of 24 values");
    assert_refused(shaped("v[25]", "(25,)"), "announces 25 bytes of data, but 24 follow");
    assert_refused(shaped("v[23]", "(23,)"), "announces 23 bytes of data, but 24 follow");
    assert_refused(shaped("v[24]: u4", "(24,)"), "`16` for `v[16]` does not fit u4");
    assert_refused(shaped("v[24]", "(4294967296, 4294967296, 2)"), "does not fit v[24]");
}

#[test]
fn other_files_are_refused_with_their_cause() {
    let nested = format!("{}{}", "(".repeat(1500), ")".repeat(1500));
    for (bytes, message) in [
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "its header takes 4294967295 bytes"),
        (b"\x93NUMPY\x09\x00\x00\x00".to_vec(), "version"),
        (b"PK\x03\x04".to_vec(), "an archive"),
        (b"1 2".to_vec(), "not a NumPy array"),
        (file("'|O'", false, "()", b""), "its elements have the type `|O`"),
        (file("'<c8'", false, "()", &[0; 8]), "its elements have the type `<c8`"),
        (file("[('a', '<i4')]", false, "()", &[0; 4]), "it holds records"),
        (file("'|u1'", false, "(-1,)", b""), "damaged"),
        (file(&nested, false, "()", b""), "damaged"),
    ] {
        assert_refused(npy("a", bytes), message);
    }
    let whole = file("'<i2'", false, "(1,)", &[1, 0]);
    assert!((0..whole.len()).all(|end| npy("a", whole[..end].to_vec()).is_err()));
    for format in [InputFormat::Json, InputFormat::Text, InputFormat::Raw] {
        assert_refused(read("a", format, &whole), "it is a NumPy array");
    }
}
