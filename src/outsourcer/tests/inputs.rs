//! Typed inputs in slices of every kind, against an encoding made one bit at a time.

use fastrand::Rng;

use super::*;
use crate::crypto::field::pack;
use crate::crypto::label::{Label, xor};
use crate::format::{FormatError, TypeRun, checksum};
use crate::machine::Type;

fn key_with(width: Width, runs: &[TypeRun], chunk_bits: u8) -> (Key, Store) {
    let types = Types::new(width, runs.iter().copied()).unwrap();
    let key = key_of(1, 1, InputLayout { types, chunk_bits }, types);
    let store = Store { mark: key.mark_to_install(), works: true };
    (key, store)
}

fn run(words: u32, bits: u8, signed: bool) -> TypeRun {
    TypeRun { words, declared: Some(Type::integer(bits, signed)) }
}

fn send(key: &Key, store: &mut Store, input: &[Words<'_>]) -> Result<Vec<u8>, usize> {
    let mut request = Vec::new();
    let sent = key.send(store, input, Issue::Next, |piece| {
        request.extend(piece);
        (piece.len() <= 256).then_some(()).ok_or("too large")
    });
    match sent {
        Ok(()) => Ok(request),
        Err(SendError::Encode(EncodeError::InputRange { index })) => Err(index),
        Err(error) => panic!("{error}"),
    }
}

/// `values` in a slice of a random type that holds them.
fn slice_of(random: &mut Rng, values: &[i128]) -> Words<'static> {
    fn to<T: TryFrom<i128> + 'static>(values: &[i128]) -> Option<Words<'static>>
    where
        &'static [T]: Into<Words<'static>>,
    {
        let words: Option<Vec<T>> = values.iter().map(|&value| value.try_into().ok()).collect();
        Some((&*words?.leak()).into())
    }
    let all =
        [to::<u8>, to::<i8>, to::<u16>, to::<i16>, to::<u32>, to::<i32>, to::<u64>, to::<i64>];
    let fitting: Vec<_> = all.iter().filter_map(|to| to(values)).collect();
    if random.bool() { fitting[0] } else { *random.choice(&fitting).unwrap() }
}

#[test]
fn a_request_holds_the_bits_of_each_type_and_a_packed_label_for_each_chunk() {
    let mut random = Rng::with_seed(0);
    for trial in 0..400 {
        let (width, chunk_bits) = (Width::ALL[trial % 4], random.u8(1..=12).min(8));
        let (mut runs, mut parts, mut bits) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..random.u8(..4) {
            let any = random.u32(1..=width.bits());
            let size = random.choice([8, width.bits(), any]).unwrap() as u8;
            let next = run(random.choice([1, 3, 40, 300]).unwrap(), size, random.bool());
            let ty = next.ty(width);
            let values: Vec<_> = (0..next.words).map(|_| ty.value(random.u64(..))).collect();
            let (first, second) = values.split_at(random.usize(..values.len()));
            parts.extend([first, second].map(|part| slice_of(&mut random, part)));
            bits.extend(
                values.iter().flat_map(|it| (0..size).map(move |bit| (it >> bit & 1) as u8)),
            );
            runs.push(next);
        }
        let (key, mut store) = key_with(width, &runs, chunk_bits);
        let bytes = send(&key, &mut store, &parts).unwrap();
        assert_eq!(bytes.len(), key.request_bytes());

        let (request, secrets) = (Request::parse(&bytes).unwrap(), key.body.secrets.object(0));
        let byte = |bits: &[u8]| bits.iter().rfold(0, |byte, bit| byte << 1 | bit);
        assert_eq!(request.values, Vec::from_iter(bits.chunks(8).map(byte)));
        let mut zeros = vec![Label::default(); request.labels.len()];
        secrets.chunk_labels(chunk_bits).fill(&mut zeros);
        let times_delta = |&bit: &u8| secrets.delta().expose().map(|byte| byte * bit);
        let product = |bits: &[u8]| pack(&Vec::from_iter(bits.iter().map(times_delta)));
        let chunks = bits.chunks(chunk_bits.into()).zip(&zeros);
        assert_eq!(request.labels, Vec::from_iter(chunks.map(|(x, k)| xor(k, &product(x)))));

        let response = prove(&key, &bytes, Status::OutOfBudget, &[]);
        assert!(key.verify(&mut store, &response).is_ok());
        assert!(key.verify_against(&bytes, &response).is_ok());
    }
}

#[test]
fn a_word_must_fit_its_type_whatever_slice_it_comes_in() {
    let mut random = Rng::with_seed(1);
    for (bits, signed) in (1..64).flat_map(|bits| [(bits, false), (bits, true)]) {
        let least = if signed { -1 << (bits - 1) } else { 0 };
        let greatest = least + (1 << bits) - 1;
        for value in [least - 1, least, greatest, greatest + 1, u64::MAX.into(), i64::MIN.into()] {
            let (key, mut store) =
                key_with(Width::W64, &[run(1, 1, false), run(2, bits, signed)], 8);
            let input = [Words::from(&[1u8]), slice_of(&mut random, &[0, value])];
            let misfit = (!(least..=greatest).contains(&value)).then_some(2);
            assert_eq!(send(&key, &mut store, &input).err(), misfit, "{value} in {bits} bits");
        }
    }
}

#[test]
fn outputs_come_as_their_types() {
    let runs = [run(2, 8, false), run(1, 8, true), TypeRun { words: 1, declared: None }];
    let (key, mut store) = key_with(Width::W8, &runs, 8);
    let request = send(&key, &mut store, &[Words::from(&[0u8; 4])]).unwrap();
    let response = prove(&key, &request, Status::Halted, &[200; 4]);
    assert!(key.verify(&mut store, &response).unwrap().outputs().eq([200, 200, -56, -56]));
}

#[test]
fn padding_must_be_zero() {
    let (key, mut store) = key_with(Width::W8, &[run(1, 5, false)], 8);
    let mut request = send(&key, &mut store, &[Words::from(&[31u8])]).unwrap();
    let end = request.len() - 4;
    request[end - 17] |= 1 << 5;
    let stored = checksum(&[&request[..end]]);
    request[end..].copy_from_slice(&stored);
    let refusal = FormatError::Damaged("the bits after its input are not zero");
    assert_eq!(Request::parse(&request).err(), Some(refusal));
}

#[test]
fn each_size_of_chunk_has_labels_of_its_own() {
    let first_label = |chunk_bits| {
        let (key, mut store) = key_with(Width::W8, &[run(1, 8, false)], chunk_bits);
        Request::parse(&send(&key, &mut store, &[Words::from(&[0u8])]).unwrap()).unwrap().labels[0]
    };
    assert_eq!(std::collections::HashSet::<_>::from_iter((1..=8).map(first_label)).len(), 8);
}
