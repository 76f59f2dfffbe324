//! Keys, requests and responses, each as given and with its checksums made right.

use std::sync::LazyLock;

use crate::ErrorKind;
use crate::crypto::identity::BuildId;
use crate::fixtures::{self, Fixture, Volatile, respond};
use crate::format::key::{KeyParts, MARK_BYTES, MARK_OFFSET};
use crate::format::{CHECKSUM_BYTES, PREFIX_BYTES, Version, checksum, key_names};
use crate::outsourcer::Key;
use crate::outsourcer::Rejection::ForeignRequest;

/// A fixture, a request for it, and the true response.
struct Exchange {
    fixture: Fixture,
    request: Vec<u8>,
    response: Vec<u8>,
}

/// The last has typed words, and so the longer head in its request.
static EXCHANGES: LazyLock<[Exchange; 3]> = LazyLock::new(|| {
    ["v1/divide", "v2/divide", "v2/numbers"].map(|name| {
        let [request, response] =
            ["req", "res"].map(|kind| fixtures::read(&format!("{name}.{kind}")));
        Exchange { fixture: Fixture::named(name), request, response }
    })
});

/// Makes `bytes` end in the checksum of `salt` and their start.
pub fn seal(salt: &[u8], bytes: &mut [u8]) {
    if let Some((covered, stored)) = bytes.split_last_chunk_mut::<CHECKSUM_BYTES>() {
        *stored = checksum(&[salt, covered]);
    }
}

fn as_given_and_sealed(data: &[u8], seal: impl Fn(&mut [u8])) -> [Vec<u8>; 2] {
    let mut sealed = data.to_vec();
    seal(&mut sealed);
    [data.to_vec(), sealed]
}

/// A key that can be read is written back the same, and can be used.
pub fn key(data: &[u8]) {
    const BODY: usize = MARK_OFFSET + MARK_BYTES;
    let seal_both = |bytes: &mut [u8]| {
        if bytes.len() >= BODY + size_of::<BuildId>() {
            let (start, body) = bytes.split_at_mut(BODY);
            let is_version_1 = start[PREFIX_BYTES - 2] == 1;
            seal(if is_version_1 { &[] } else { &start[..PREFIX_BYTES] }, body);
            seal(&body[..size_of::<BuildId>()], &mut start[MARK_OFFSET..]);
        }
    };
    for bytes in as_given_and_sealed(data, seal_both) {
        let Ok(KeyParts { mark, body, names }) = KeyParts::parse(&bytes) else { continue };
        if body.version != Version::V1 {
            assert!(body.to_bytes(names)[BODY..] == bytes[BODY..]);
        }
        if let Ok(interface) = key_names::parse(names, &body) {
            assert_eq!(key_names::to_bytes(&interface), names);
        }
        let key = Key { body, own_mark: mark };
        let mut store = Volatile(key.mark_to_install());
        _ = key.encode(&mut store, &vec![0; key.input_words().min(64)], &mut [0; 4096]);
        for Exchange { request, response, .. } in &*EXCHANGES {
            _ = key.verify(&mut store, response);
            _ = key.verify_against(request, response).map(|verified| verified.outputs().count());
        }
    }
}

/// The evaluator answers just those requests that the key knows for its own.
pub fn request(data: &[u8]) {
    for request in as_given_and_sealed(data, |bytes| seal(&[], bytes)) {
        for Exchange { fixture: Fixture { object, key, .. }, response, .. } in &*EXCHANGES {
            match respond(object, &request) {
                Ok(response) => assert!(key.verify_against(&request, &response).is_ok()),
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::BadRequest);
                    assert_eq!(key.verify_against(&request, response).err(), Some(ForeignRequest));
                }
            }
        }
    }
}

/// Only the true response verifies.
pub fn response(data: &[u8]) {
    for given in as_given_and_sealed(data, |bytes| seal(&[], bytes)) {
        for Exchange { fixture, request, response } in &*EXCHANGES {
            assert_eq!(fixture.key.verify_against(request, &given).is_ok(), given == *response);
        }
    }
}
