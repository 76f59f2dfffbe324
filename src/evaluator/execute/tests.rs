//! Following links in a crafted object, and the limit on memory.

use super::*;
use crate::Program;
use crate::constructor::Build;
use crate::format::object::{Link, Step};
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
        let head = Step::<Link>::Continue(entry).bytes(header.width);
        let gap = if encloses { head } else { head + CHECKSUM_BYTES };
        let next = Link { position: entry.position + gap as u64, ..entry };
        let mut first = [&Step::Continue(next).head(|link| link), inside].concat();
        first.extend(checksum(&[&first]));
        let size = (preamble.len() + first.len() + after.len()) as u64;
        let start =
            Header { bytes: size, entry_bytes: first.len() as u32, ..header.clone() }.to_bytes();
        let object = Object::open([&start, &preamble[start.len()..], &first, after].concat())?;
        object.check(Request::parse(&request)?.input)?.execute(None).map(|outcome| outcome.outputs)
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
        object.check(Request::parse(&request)?.input)?.execute(None).map(drop)
    };
    run(needed).unwrap();
    for limit in [0, meter::BUFFER_BYTES + WORDS / 2 * meter::WORD_BYTES] {
        assert!(matches!(run(limit), Err(ExecuteError::OutOfMemory { .. })));
    }
}
