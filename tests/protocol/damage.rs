//! Damage to a file is either harmless, or reported with the file's name and the cause.

use vram::constructor::Build;
use vram::evaluator::Evaluator;
use vram::outsourcer::{Key, KeyFile};
use vram::{ErrorKind, Program};

use crate::support::server::Server;
use crate::support::{Folder, flipped};

/// For each kind of file: one of them, and a command that reads it.
const READERS: [(&str, &str, &str); 6] = [
    ("object", "p.vram", "vramrun FILE --input x.req --state db.state -o out.res"),
    ("request", "x.req", "vramrun p.vram --input FILE --state db.state -o out.res"),
    ("state", "db.state", "vramrun p.vram --input x.req --state FILE -o out.res"),
    ("key", "p.key", "vramctl encode FILE --set n=1 --resend -o out.req"),
    ("chain", "db.chain", "vramasm add.s --chain FILE -o out.vram"),
    ("response", "y.res", "vramctl verify p.key FILE"),
];

/// A chain whose first program has run, and whose second has a request, and on a copy of the
/// state, a response.
fn one_of_each() -> Folder {
    let folder = Folder::new();
    folder.add("first", 10);
    folder.ok("vramasm add.s --chain db.chain -o p.vram");
    folder.ok("vramctl encode p.key --set n=1 -o x.req");
    folder.write("copy.state", folder.read("db.state"));
    folder.ok("vramrun p.vram --input x.req --state copy.state -o y.res");
    folder
}

fn exit_code(kind: &str) -> i32 {
    if kind == "response" { 4 } else { 1 }
}

/// Every bit of the first bytes, then bits spread over the rest, and cuts likewise.
fn damaged_copies(bytes: &[u8], spread: usize) -> impl Iterator<Item = Vec<u8>> {
    let bits = (0..400 * 8).step_by(7).chain((400 * 8..bytes.len() * 8).step_by(spread * 8 + 1));
    let cuts = (0..70).chain((64..bytes.len()).step_by(4100).flat_map(|cut| [cut, cut + 1]));
    let flips = bits.filter(|bit| bit / 8 < bytes.len()).map(|bit| flipped(bytes, bit));
    flips.chain(cuts.filter(|&cut| cut < bytes.len()).map(|cut| bytes[..cut].to_vec()))
}

/// What `curl -d @FILE` makes of a file, unless it cuts it at the first zero byte.
fn as_curl_sends(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().copied().filter(|byte| !b"\0\r\n".contains(byte)).collect()
}

#[track_caller]
fn assert_names_the_damage(error: &vram::Error, file: &str) {
    let message = error.to_string();
    let has_cause = message.contains("damaged") || message.contains("newer");
    assert!(error.kind() == ErrorKind::Format && message.contains(file) && has_cause, "{message}");
}

#[test]
fn a_file_of_the_wrong_kind_is_named_for_what_it_is() {
    let folder = one_of_each();
    for (wanted, _, reader) in READERS {
        for (found, file, _) in READERS.into_iter().filter(|(found, ..)| *found != wanted) {
            let message = format!("it is a VRAM {found}");
            folder.refuses(&reader.replace("FILE", file), exit_code(wanted), &message);
        }
    }
}

#[test]
fn a_newer_truncated_or_foreign_file_says_so() {
    let folder = one_of_each();
    for (kind, file, reader) in READERS {
        let bytes = folder.read(file);
        let name = file.replace('.', "-bad.");
        let foreign = format!("not a VRAM {kind}");
        for (bad, message) in [
            ([&bytes[..8], &[9], &bytes[9..]].concat(), "format version 9, which is newer"),
            (as_curl_sends(&bytes), "damaged: something treated it as text, as `curl -d` does"),
            (String::from_utf8_lossy(&bytes).as_bytes().into(), "treated it as text"),
            (bytes[..bytes.len() / 2].to_vec(), "truncated"),
            (bytes[..8].to_vec(), "truncated"),
            (bytes[..9].to_vec(), "truncated at its first zero byte, as by `curl -d`"),
            (flipped(&bytes, 9), &foreign),
        ] {
            folder.write(&name, bad);
            folder.refuses(&reader.replace("FILE", &name), exit_code(kind), message);
            folder.refuses(&format!("vramctl inspect {name}"), 1, &name);
        }
    }
}

#[test]
fn every_flipped_bit_and_every_cut_of_a_key_or_a_request_is_noticed() {
    let folder = one_of_each();
    let (key, request) = (folder.read("p.key"), folder.read("x.req"));
    for bit in 0..key.len() * 8 {
        assert!(Key::parse(&flipped(&key, bit)).is_err(), "bit {bit}");
    }
    for cut in 0..key.len() {
        folder.write("bad.key", &key[..cut]);
        assert_names_the_damage(&KeyFile::open(folder.path("bad.key")).unwrap_err(), "bad.key");
    }
    let object = Evaluator::open(folder.path("p.vram")).unwrap();
    let flips = (0..request.len() * 8).map(|bit| flipped(&request, bit));
    for bad in flips.chain((0..request.len()).map(|cut| request[..cut].to_vec())) {
        let error = object.answer_on_state(&bad, folder.path("db.state")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadRequest, "{error}");
    }
}

#[test]
fn a_damaged_state_gives_the_true_response_or_is_left_alone() {
    let folder = one_of_each();
    let object = Evaluator::open(folder.path("p.vram")).unwrap();
    let (request, response) = (folder.read("x.req"), folder.read("y.res"));
    for bad in damaged_copies(&folder.read("db.state"), 331) {
        folder.write("bad.state", &bad);
        match object.answer_on_state(&request, folder.path("bad.state")) {
            Ok(evaluation) => assert_eq!(evaluation.response, response),
            Err(error) => {
                assert_names_the_damage(&error, "bad.state");
                assert!(folder.read("bad.state") == bad, "{error}, yet it was changed");
            }
        }
    }
}

#[test]
fn a_state_copied_during_a_commit_gives_the_true_response_or_an_error() {
    const PAGE_BYTES: usize = 4100;
    let folder = one_of_each();
    let (before, after) = (folder.read("db.state"), folder.read("copy.state"));
    let mut unreadable = 0;
    for (early, late) in [(&before, &after), (&after, &before)] {
        for cut in (64 + PAGE_BYTES..early.len().min(late.len())).step_by(PAGE_BYTES) {
            folder.write("torn.state", [&early[..cut], &late[cut..]].concat());
            let ran = folder.run("vramrun p.vram --input x.req --state torn.state -o out.res");
            if ran.code == Some(0) {
                assert_eq!(folder.read("out.res"), folder.read("y.res"));
            } else {
                assert!(ran.code == Some(1) && ran.stderr.contains("torn.state: "), "{ran:?}");
                unreadable += usize::from(ran.stderr.contains("its records cannot be read"));
            }
        }
    }
    assert!(unreadable > 0);
}

#[test]
fn a_damaged_chain_gives_a_program_that_works_or_none() {
    let folder = one_of_each();
    let program = Program::from_file(folder.path("add.s")).unwrap();
    for (number, bad) in damaged_copies(&folder.read("db.chain"), 997).enumerate() {
        folder.write("bad.chain", &bad);
        let object = format!("{number}.vram");
        match Build::new(&program).chain(folder.path("bad.chain")).write(folder.path(&object)) {
            Ok(_) => {
                folder.write("run.state", folder.read("copy.state"));
                let run = format!("vramrun {object} --state run.state --set n=1");
                assert_eq!(folder.ok(&run), "total = 112");
            }
            Err(error) => {
                assert_names_the_damage(&error, "bad.chain");
                assert!(!folder.has(&object));
            }
        }
    }
}

#[test]
fn a_damaged_object_is_reported_as_damaged_and_never_reaches_the_state() {
    let folder = one_of_each();
    let (request, response) = (folder.read("x.req"), folder.read("y.res"));
    let state = folder.read("db.state");
    for bad in damaged_copies(&folder.read("p.vram"), 101) {
        folder.write("bad.vram", bad);
        let object = Evaluator::open(folder.path("bad.vram"));
        match object.and_then(|it| it.answer_on_state(&request, folder.path("db.state"))) {
            Ok(evaluation) => {
                assert_eq!(evaluation.response, response);
                folder.write("db.state", &state);
            }
            Err(error) => {
                assert_names_the_damage(&error, "bad.vram");
                assert!(folder.read("db.state") == state);
            }
        }
    }
}

#[test]
fn a_damaged_object_exits_1_by_every_route() {
    let folder = Folder::after(&[
        "vramasm divide.s -o p.vram --request-bits 1",
        "vramctl encode p.key --set a=6 --set b=3 -o x.req",
    ]);
    let object = folder.read("p.vram");
    // In the magic number, the header, the commitments, the entry segment and an encrypted one.
    for byte in [1, 40, 1000, 2400, object.len() / 2] {
        folder.write("p.vram", flipped(&object, byte * 8));
        for input in ["--set a=6 --set b=3", "--input x.req -o y.res"] {
            folder.refuses(&format!("vramrun p.vram {input}"), 1, "p.vram: it is ");
        }
    }
    let server = Server::start(&folder, ".");
    let call = format!("vramctl call {} p.key --set a=6 --set b=3 --resend", server.url);
    folder.refuses(&call, 1, "p.vram: it is damaged");
}
