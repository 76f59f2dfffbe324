//! Only the true response to the right request verifies.

use vram::ErrorKind;
use vram::outsourcer::KeyFile;

use crate::support::{Folder, flipped, resealed};

/// A batch in which objects 0 and 1 have each been asked and have answered.
fn two_exchanges() -> Folder {
    Folder::after(&[
        "vramasm divide.s -o p.vram --count 3",
        "vramctl encode p.key --set a=10 --set b=2 -o 0.req",
        "vramctl encode p.key --set a=21 --set b=3 -o 1.req",
        "vramrun p-0.vram --input 0.req -o 0.res",
        "vramrun p-1.vram --input 1.req -o 1.res",
    ])
}

#[test]
fn a_response_with_any_bit_changed_or_any_other_length_exits_4() {
    let folder = two_exchanges();
    assert_eq!(folder.ok("vramctl verify p.key 1.res"), "q = 7");
    let response = folder.read("1.res");
    let flips = (0..response.len() * 8).map(|bit| flipped(&response, bit));
    let cuts = (0..response.len()).map(|length| response[..length].to_vec());
    let (key, longer) = (KeyFile::open(folder.path("p.key")).unwrap(), [&response[..], &[0]]);
    for (number, changed) in [longer.concat()].into_iter().chain(flips).chain(cuts).enumerate() {
        assert_eq!(key.verify(&changed).unwrap_err().kind(), ErrorKind::Rejected);
        // The command only turns that kind into its exit code, so a bit of each byte will do.
        if number % 7 == 0 {
            folder.write("changed.res", changed);
            folder.fails("vramctl verify p.key changed.res", 4, "changed.res is rejected");
        }
    }
    folder.fails("vramctl verify p.key /dev/zero", 4, "not a VRAM response");
    folder.fails("vramctl verify p.key missing.res", 1, "missing.res");
}

#[test]
fn a_forger_who_mends_the_checksum_is_rejected_too() {
    let folder = two_exchanges();
    folder.ok("vramctl encode p.key --set a=1 --set b=0 -o 2.req");
    folder.ok("vramrun p-2.vram --input 2.req -o 2.res");
    assert_eq!(folder.run("vramctl verify p.key 2.res").code, Some(3));
    let key = KeyFile::open(folder.path("p.key")).unwrap();
    for exchange in 1..=2 {
        let request = folder.read(&format!("{exchange}.req"));
        let response = folder.read(&format!("{exchange}.res"));
        key.verify_against(&request, &response).unwrap();
        for bit in 0..(response.len() - 4) * 8 {
            let forged = resealed(flipped(&response, bit));
            let error = key.verify_against(&request, &forged).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Rejected, "bit {bit}");
        }
    }
}

#[test]
fn a_response_to_another_request_never_verifies() {
    let folder = two_exchanges();
    folder.refuses("vramctl verify p.key 0.res", 4, "--request");
    folder.refuses("vramctl verify p.key 1.res --request 0.req", 4, "not for object 0");
    assert_eq!(folder.ok("vramctl verify p.key 0.res --request 0.req"), "q = 5");

    let mut renamed = folder.read("0.res");
    renamed[22] = 1;
    folder.write("renamed.res", resealed(renamed));
    folder.refuses("vramctl verify p.key renamed.res", 4, "proof is false");

    folder.ok("vramasm divide.s -o other.vram");
    folder.refuses("vramctl verify other.key 0.res", 4, "no request");
    folder.ok("vramctl encode other.key --set a=10 --set b=2 -o other.req");
    folder.refuses("vramctl verify other.key 0.res", 4, "another key");
    folder.refuses("vramctl verify other.key 0.res --request 0.req", 4, "not one that this key");
}

#[test]
fn a_request_file_is_authenticated_before_it_is_trusted() {
    let folder = two_exchanges();
    let (request, response) = (folder.read("0.req"), folder.read("0.res"));
    let key = KeyFile::open(folder.path("p.key")).unwrap();
    for bit in 0..(request.len() - 4) * 8 {
        let error = key.verify_against(&resealed(flipped(&request, bit)), &response).unwrap_err();
        assert!(error.to_string().contains("not one that this key made"), "bit {bit}: {error}");
    }
    folder.write("forged.req", resealed(flipped(&request, 1000)));
    folder.refuses("vramctl verify p.key 0.res --request forged.req", 4, "not one that this key");
}

#[test]
fn a_request_for_another_object_is_refused() {
    let folder = two_exchanges();
    folder.refuses("vramrun p-2.vram --input 0.req -o y.res", 1, "it is for object");
}
