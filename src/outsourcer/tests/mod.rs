//! The outsourcer against a store that fails, and an evaluator that knows more than any could.

mod inputs;

use super::*;
use crate::crypto::identity::BuildId;
use crate::crypto::secret::{BuildSecrets, Seed};
use crate::format::key::KeyBody;
use crate::format::{InputLayout, Request, Response, Types, Version};
use crate::machine::{Status, Width};

struct Store {
    mark: [u8; MARK_BYTES],
    works: bool,
}

impl MarkStore for Store {
    type Error = &'static str;

    fn load(&mut self) -> Result<[u8; MARK_BYTES], Self::Error> {
        Ok(self.mark)
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Self::Error> {
        self.works.then(|| self.mark = *mark).ok_or("worn out")
    }
}

pub fn key_of(name: u8, objects: u32, input: InputLayout, outputs: Types) -> Key {
    let (build, seed) = (BuildId([name; 12]), Seed::from_bytes(&[name; 32]));
    let secrets = BuildSecrets { build, seed, chain_delta: None };
    let body = KeyBody {
        version: Version::V2,
        secrets,
        objects,
        input,
        outputs,
        compact: false,
        chain: None,
    };
    Key::parse(&body.to_bytes(&[])).unwrap()
}

/// A key whose objects each have one input and two outputs of 8 bits.
pub fn key_for(name: u8, objects: u32) -> Key {
    let input = InputLayout { types: Types::untyped(Width::W8, 1), chunk_bits: 1 };
    key_of(name, objects, input, Types::untyped(Width::W8, 2))
}

fn installed_key(name: u8) -> (Key, Store) {
    let key = key_for(name, 2);
    let store = Store { mark: key.mark_to_install(), works: true };
    (key, store)
}

fn encode(key: &Key, store: &mut Store, word: i64) -> Result<Vec<u8>, EncodeError<&'static str>> {
    key.encode(store, &[word], &mut [0; 256]).map(<[u8]>::to_vec)
}

/// The response with a proof that holds for `status` and `outputs`.
fn prove(key: &Key, request: &[u8], status: Status, outputs: &[u8]) -> Vec<u8> {
    let request = Request::parse(request).unwrap();
    let (object, width) = (request.head.object, request.head.size.width);
    let secrets = key.body.secrets.object(object.index);
    let proof = secrets.expected_proof(&request.digest(), status, outputs);
    Response { object, status, width, outputs, proof }.to_bytes()
}

#[test]
fn nothing_secret_reaches_the_buffer_unless_the_mark_is_saved() {
    let (key, mut store) = installed_key(1);
    for issue in [Issue::Next, Issue::Resend] {
        store.works = false;
        let mut buffer = [0; 256];
        let outcome = key.issue(&mut store, &[0], issue, &mut buffer).map(drop);
        assert_eq!(outcome, Err(MarkError::Store("worn out").into()));
        assert_eq!(buffer, [0; 256]);
        store.works = true;
        encode(&key, &mut store, 0).unwrap();
    }
}

#[test]
fn no_piece_leaves_before_the_mark_is_saved_and_a_broken_link_can_be_resent_on() {
    let (key, mut store) = installed_key(1);
    let (input, mut pieces) = ([Words::from(&[200u8])], Vec::new());
    let mut send = |store: &mut Store, issue, most| {
        key.send(store, &input, issue, |piece| {
            pieces.push(piece.to_vec());
            if pieces.len() < most { Ok(()) } else { Err("no signal") }
        })
    };
    store.works = false;
    let unsaved = EncodeError::Mark(MarkError::Store("worn out"));
    assert_eq!(send(&mut store, Issue::Next, 9), Err(unsaved.into()));
    store.works = true;
    assert_eq!(send(&mut store, Issue::Next, 2), Err(SendError::Link("no signal")));
    assert_eq!(send(&mut store, Issue::Resend, 9), Ok(()));
    assert_eq!(key.remaining(&mut store), Ok(1));
    assert_eq!(pieces[..2], pieces[2..4]);
    assert_eq!(key.resend(&mut store, &[-56], &mut [0; 256]), Ok(&pieces[2..].concat()[..]));
}

/// Read as version 1, the key would issue the same input again in another encoding.
#[test]
fn a_key_cannot_be_read_as_another_version() {
    let mut bytes = key_for(1, 1).body.to_bytes(&[]);
    bytes[8] = 1;
    assert!(Key::parse(&bytes).is_err());
}

#[test]
fn a_refused_resend_leaves_no_label_in_the_buffer() {
    let (key, mut store) = installed_key(1);
    let mut buffer = [0; 256];
    assert_eq!(key.resend(&mut store, &[0], &mut buffer), Err(EncodeError::NothingIssued));
    encode(&key, &mut store, 1).unwrap();
    assert_eq!(key.resend(&mut store, &[0], &mut buffer), Err(EncodeError::DifferentInput));
    assert_eq!(buffer, [0; 256]);
}

#[test]
fn a_bad_input_or_buffer_spends_nothing() {
    let (key, mut store) = installed_key(1);
    assert_eq!(encode(&key, &mut store, 256), Err(EncodeError::InputRange { index: 0 }));
    assert_eq!(encode(&key, &mut store, -129), Err(EncodeError::InputRange { index: 0 }));
    let too_long = EncodeError::InputLength { expected: 1, found: 2 };
    assert_eq!(key.encode(&mut store, &[1, 2], &mut [0; 256]), Err(too_long));
    let too_small = EncodeError::BufferTooSmall { needed: key.request_bytes() };
    assert_eq!(key.encode(&mut store, &[1], &mut [0; 100]), Err(too_small));
    assert_eq!(key.remaining(&mut store), Ok(2));
}

#[test]
fn a_blank_foreign_or_outdated_store_is_refused() {
    let (mut key, mut store) = installed_key(1);
    let unspent = store.mark;
    encode(&key, &mut store, 1).unwrap();
    key.own_mark = key.load_mark(&mut store).unwrap();
    for mark in [[0; MARK_BYTES], [0xFF; MARK_BYTES], installed_key(2).1.mark, unspent] {
        let mut store = Store { mark, works: true };
        assert_eq!(encode(&key, &mut store, 2), Err(MarkError::Invalid.into()));
    }
}

#[test]
fn a_true_proof_of_the_wrong_number_of_outputs_is_rejected() {
    let (key, mut store) = installed_key(1);
    let request = encode(&key, &mut store, 1).unwrap();
    let verdict = |status, outputs| {
        key.verify_against(&request, &prove(&key, &request, status, outputs)).map(drop)
    };
    assert_eq!(verdict(Status::Halted, &[7, 8]), Ok(()));
    assert_eq!(verdict(Status::OutOfBudget, &[]), Ok(()));
    assert_eq!(verdict(Status::Halted, &[7]), Err(Rejection::FalseProof));
    assert_eq!(verdict(Status::Halted, &[]), Err(Rejection::FalseProof));
    assert_eq!(verdict(Status::OutOfBudget, &[7, 8]), Err(Rejection::FalseProof));
}

/// The evaluator has the start key, so it can compute the digest of a request for any input, and
/// bind the labels of its one true run to that.
#[test]
fn a_response_bound_to_another_input_is_rejected_even_with_a_request_to_match() {
    let (key, mut store) = installed_key(1);
    let mut request = encode(&key, &mut store, 1).unwrap();
    let (value, end) = (request.len() - 4 - 8 * 16 - 1, request.len() - 4);
    request[value] = 2;
    let checksum = crc32fast::hash(&request[..end]);
    request[end..].copy_from_slice(&checksum.to_le_bytes());
    let response = prove(&key, &request, Status::Halted, &[7, 8]);
    assert_eq!(key.verify_against(&request, &response).err(), Some(Rejection::ForeignRequest));
    assert_eq!(key.verify(&mut store, &response).err(), Some(Rejection::FalseProof.into()));
}
