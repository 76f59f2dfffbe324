use super::*;
use crate::interface::Interface;
use crate::machine::Status;

fn set(declarations: &str, assignment: &str) -> Outcome {
    let fields = fields(declarations);
    let schema = Schema::inputs(Width::W64, &fields);
    schema.read_assignments(&[assignment.to_owned()]).map(|words| schema.numbers(&words))
}

fn singles<const N: usize>(values: [f32; N]) -> Outcome {
    Ok(values.map(|value| value.to_bits().into()).to_vec())
}

fn npy(dtype: &str, data: &[u8]) -> Outcome {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': (1,)}}\n");
    let length = (header.len() as u16).to_le_bytes();
    let file = [b"\x93NUMPY\x01\0", &length[..], header.as_bytes(), data].concat();
    read_at(Width::W64, "x: f32", InputFormat::Npy, &file)
}

#[test]
fn every_bit_pattern_is_printed_so_that_it_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut specials = 0;
    for ty in [Type::F32, Type::F64] {
        let outputs = fields(&format!("x[500]: {ty}"));
        let interface = Interface { width: Width::W64, inputs: Vec::new(), outputs };
        let schema = Schema::inputs(Width::W64, &interface.outputs);
        let infinity = ieee::read(ty, "inf", float::Point::Dot).unwrap();
        let mut word = |_| {
            let bits = random.u64(..) & ty.mask();
            let rounded = bits & u64::MAX << random.u32(0..64);
            [bits, rounded, rounded | infinity, rounded & !infinity][random.usize(0..4)]
        };
        let words = Vec::from_iter((0..500).map(&mut word));
        specials += words.iter().filter(|&&word| !ieee::is_finite(ty, word)).count();
        for notation in [Notation::SignedDecimal, Notation::Hex] {
            let line = output_lines(&interface, &words, notation);
            assert_eq!(schema.read_assignments(std::slice::from_ref(&line)), Ok(words.clone()));
            let column = line[5..line.len() - 2].replace(", ", "\n");
            assert_eq!(schema.read(InputFormat::Text, column.as_bytes()), Ok(words.clone()));
            let json = output_json(&interface, Status::Halted, &words, notation);
            let outputs = &json[json.rfind('{').unwrap()..json.rfind('}').unwrap()];
            assert_eq!(schema.read(InputFormat::Json, outputs.as_bytes()), Ok(words.clone()));
        }
        let raw = output_bytes(&interface, &words);
        assert_eq!(schema.read(InputFormat::Raw, &raw), Ok(words));
    }
    assert!(specials > 200);
}

#[test]
fn floats_are_spelt_as_people_and_their_tools_spell_them() {
    let print = |value: f32| Notation::SignedDecimal.typed(Type::F32, value.to_bits().into());
    assert_eq!([0.1, -0.0, 1e30, f32::NAN].map(print), ["0.1", "-0.0", "1e30", "nan"]);
    let expected = singles([f32::INFINITY, 3.0, -0.0015, f32::NAN]);
    assert_eq!(set("v[4]: f32", "v=inf,3,-1.5E-3,NaN"), expected);
    let read = |format, text: &str| read_at(Width::W32, "v[4]: f32", format, text.as_bytes());
    assert_eq!(read(InputFormat::Json, r#"{"v": [Infinity, 3, -0.0015, NaN]}"#), expected);
    assert_eq!(read(InputFormat::Text, "Inf 3.000 \u{2212}.0015 nan"), expected);
    let table = read_at(Width::W32, "a: f32, b: f32", InputFormat::Text, b"a;b\n1,5;-0,25\n");
    assert_eq!(table, singles([1.5, -0.25]));
    // By way of a double, this would round down to 1.
    assert_eq!(set("x: f32", "x=1.00000005960464477539062501"), singles([1.000_000_1]));
}

#[test]
fn what_may_not_be_the_float_that_was_meant_is_refused() {
    assert_refused(set("x: f32", "x=1e39"), "too large for f32");
    assert_refused(set("x: f32", "x=0x10"), "not all the bits");
    assert_refused(set("x: f32", "x=-0x3f800000"), "not all the bits");
    assert_refused(set("x: f32", "x=nan:0x800000"), "not a float");
    assert_refused(set("x: f64", "x=--1"), "not a float");
    assert_refused(set("x: f64", "x=NA"), "missing");
    assert_refused(set("x: f64", "x=1,500"), "thousands separator");
    assert_refused(set("v[2]: f32", "v=hex:0011"), "takes floats");
}

#[test]
fn numpy_floats_keep_their_bits_and_other_numbers_are_rounded_once() {
    assert_eq!(npy(">f4", &0x7F80_0001_u32.to_be_bytes()), Ok(vec![0x7F80_0001]));
    assert_eq!(npy("<f8", &0.1_f64.to_le_bytes()), singles([0.1]));
    assert_eq!(npy("<f2", &0xFC00_u16.to_le_bytes()), singles([f32::NEG_INFINITY]));
    let odd: i64 = (1 << 60) + (1 << 36) + 1;
    assert_eq!(npy("<i8", &odd.to_le_bytes()), singles([((1_i64 << 60) + (1 << 37)) as f32]));
    assert_refused(npy("<f8", &1e300_f64.to_le_bytes()), "too large for f32");
}
