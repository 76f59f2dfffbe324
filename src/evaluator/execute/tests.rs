//! Following links in a crafted object, and the limit on memory.

use super::*;
use crate::Program;
use crate::constructor::Build;
use crate::format::object::{CONTINUE_BYTES, Link, Step, memory};
use crate::format::{CHECKSUM_BYTES, Request, checksum};
use crate::outsourcer::{Issue, KeyFile};

fn object_and_request(source: &str, input: &[i64]) -> (Vec<u8>, Vec<u8>) {
    let (folder, program) = (tempfile::tempdir().unwrap(), Program::from_source(source).unwrap());
    let built = Build::new(&program).write(folder.path().join("p.vram")).unwrap();
    let request = KeyFile::open(&built.key).unwrap().encode(input, Issue::Next).unwrap();
    (std::fs::read(&built.objects[0]).unwrap(), request)
}

#[test]
fn a_frame_that_starts_inside_the_one_before_is_refused() {
    let (bytes, request) = object_and_request(".input a\nLOAD a\nHALT", &[1]);
    let header = Object::open(bytes.clone()).unwrap().header;
    let entry = header.entry();
    let (preamble, last) = bytes.split_at(entry.position as usize);
    assert_eq!(last.len(), entry.bytes as usize, "the object has one frame");

    // Puts a frame in front that only continues with the real one, and may enclose it.
    let run = |encloses: bool| {
        let (inside, after) = if encloses { (last, &[][..]) } else { (&[][..], last) };
        let head = CONTINUE_BYTES;
        let gap = if encloses { head } else { head + CHECKSUM_BYTES };
        let next = Link { position: entry.position + gap as u64, ..entry };
        let mut first = Vec::new();
        Step::Continue(next).write(header.width, |link| link, &mut first);
        first.extend(inside);
        first.extend(checksum(&[&first]));
        let size = (preamble.len() + first.len() + after.len()) as u64;
        let start =
            Header { bytes: size, entry_bytes: first.len() as u32, ..header.clone() }.to_bytes();
        let object = Object::open([&start, &preamble[start.len()..], &first, after].concat())?;
        object.check(&Request::parse(&request)?)?.execute(None).map(|outcome| outcome.outputs)
    };
    assert_eq!(run(false).unwrap(), [1, 0, 0, 0]);
    assert!(matches!(run(true), Err(ExecuteError::Format(MALFORMED))));
}

#[test]
fn a_run_ends_rather_than_hold_more_than_its_limit() {
    const WORDS: u64 = 100;
    // All the sums are live until the exit.
    let sums: String = (0..WORDS).map(|n| format!("ADD a\nSTORE v[{n}]\n")).collect();
    let source = format!(".input a\n.output v[{WORDS}]\nLOAD a\n{sums}HALT");
    let (bytes, request) = object_and_request(&source, &[1]);
    let mut object = Object::open(bytes).unwrap();
    let needed = object.memory_needed();
    let mut run = |limit| {
        object.limit_memory(limit);
        object.check(&Request::parse(&request)?)?.execute(None).map(drop)
    };
    run(needed).unwrap();
    for limit in [0, meter::BUFFER_BYTES + WORDS / 2 * memory::WORD_BYTES] {
        assert!(matches!(run(limit), Err(ExecuteError::OutOfMemory { .. })));
    }
}

#[test]
fn damage_to_a_table_is_harmless_or_blamed_on_the_object_and_a_false_label_on_the_request() {
    let (bytes, request) = object_and_request(".width 16\n.input a\nLOAD a\nHALT", &[0x0FFF]);
    let run = |bytes: Vec<u8>, request: &[u8]| {
        Object::open(bytes)?.check(&Request::parse(request)?)?.execute(None)
    };
    let (header, truth) =
        (Object::open(bytes.clone()).unwrap().header, run(bytes.clone(), &request));
    let (truth, mut reported) = (truth.unwrap(), 0);
    for chunk in header.input.size().each_chunk(header.size()) {
        for row in (chunk.position as usize..).step_by(16).take(chunk.table_bytes() / 16) {
            let mut damaged = bytes.clone();
            damaged[row] ^= 1;
            match run(damaged, &request) {
                Ok(outcome) => assert!(outcome.proof == truth.proof),
                Err(ExecuteError::Format(_)) => reported += 1,
                Err(error) => panic!("{error}"),
            }
        }
    }
    // A byte goes through seven tables, and a value of 0 opens no row of one.
    assert_eq!(reported, 7 + 4);
    let unread = header.input.size().table_bytes() - reported * 16;
    assert_eq!(truth.stats.bytes_read, header.bytes - unread);

    let end = request.len() - CHECKSUM_BYTES;
    for byte in end - 2 * 16 - 2..end {
        let mut forged = request[..end].to_vec();
        forged[byte] ^= 0x10;
        forged.extend(checksum(&[&forged]));
        assert!(matches!(run(bytes.clone(), &forged), Err(ExecuteError::ForgedRequest(_))));
    }
}

#[test]
fn an_object_that_understates_its_memory_is_refused() {
    let (bytes, request) = object_and_request(".input a, b\nLOAD a\nMUL b\nHALT", &[3, 5]);
    let header = Object::open(bytes.clone()).unwrap().header;
    let run = |run_bytes| {
        let start = Header { run_bytes, ..header.clone() }.to_bytes();
        let object = Object::open([&start, &bytes[start.len()..]].concat())?;
        object.check(&Request::parse(&request)?)?.execute(None).map(|outcome| outcome.outputs)
    };
    assert_eq!(run(header.run_bytes).unwrap(), [15, 0, 0, 0]);
    assert!(matches!(run(header.run_bytes - 1024), Err(ExecuteError::Format(MALFORMED))));
}
