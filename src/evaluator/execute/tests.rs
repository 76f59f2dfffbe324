//! Following links: in segments long enough for the second thread, and in a crafted object.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use super::read_ahead::BYTES_ALONE;
use super::*;
use crate::Program;
use crate::constructor::Build;
use crate::format::object::{Link, Step};
use crate::format::{CHECKSUM_BYTES, Request, Response, checksum};
use crate::outsourcer::{Issue, KeyFile};

const LAPS: i32 = 200;
const INPUT: [i64; 6] = [-77, 12_345, 3, 1, 4, 1];

/// A long entry segment and then a long encrypted one, both with tables between their frames.
fn source() -> String {
    let laps = |name| {
        format!(
            "{name}: LOAD x\nAND #3\nSTORE i\nLOAD x\nMUL a\nADD t[i]\nSTORE x
             LOAD lap\nADD #1\nMOD #{LAPS}\nSTORE lap\nJMPZ after_{name}\nJMP {name}
             after_{name}: LOAD a\n"
        )
    };
    let (first, second) = (laps("first"), laps("second"));
    format!(
        ".input a, b, t[4]\n.output x\n.data i, lap\nLOAD b\nSTORE x
         {first}JMPN second\nHALT\n{second}HALT"
    )
}

/// The object's bytes, and its key, which lies in the folder.
fn build(source: &str) -> (tempfile::TempDir, Vec<u8>, KeyFile) {
    let (folder, program) = (tempfile::tempdir().unwrap(), Program::from_source(source).unwrap());
    let built = Build::new(&program).write(folder.path().join("p.vram")).unwrap();
    (folder, std::fs::read(&built.objects[0]).unwrap(), KeyFile::open(&built.key).unwrap())
}

/// An object that notes how much each thread reads, and cannot be read at `fault`.
struct Watched {
    bytes: Vec<u8>,
    fault: u64,
    readers: Arc<Mutex<HashMap<ThreadId, usize>>>,
}

impl Storage for Watched {
    fn size(&self) -> io::Result<u64> {
        self.bytes.size()
    }

    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()> {
        *self.readers.lock().unwrap().entry(thread::current().id()).or_default() += buffer.len();
        if (position..position + buffer.len() as u64).contains(&self.fault) {
            return Err(io::Error::other("a bad sector"));
        }
        self.bytes.read_exact_at(buffer, position)
    }
}

#[test]
fn reading_ahead_changes_neither_answers_nor_errors() {
    let (_folder, bytes, key) = build(&source());
    let request = key.encode(&INPUT, Issue::Next).unwrap();
    let Request { object, width, input } = Request::parse(&request).unwrap();
    let readers = Arc::<Mutex<HashMap<ThreadId, usize>>>::default();
    let run = |bytes, fault| {
        Object::open(Watched { bytes, fault, readers: readers.clone() })?
            .check(input)?
            .execute(None)
    };

    let Outcome { status, outputs, proof, .. } = run(bytes.clone(), u64::MAX).unwrap();
    let read: Vec<usize> = readers.lock().unwrap().values().copied().collect();
    assert_eq!(read.len(), 3, "this thread, and one for each long segment");
    assert!(read.iter().all(|&bytes| bytes > 800_000), "several batches each: {read:?}");
    let response = Response { object, status, width, outputs: &outputs, proof }.to_bytes();
    let lap = |x: i32, _| {
        x.wrapping_mul(INPUT[0] as i32).wrapping_add(INPUT[2 + (x & 3) as usize] as i32)
    };
    let expected = (0..2 * LAPS).fold(INPUT[1] as i32, lap);
    assert_eq!(key.verify(&response).unwrap().outputs, [i64::from(expected)]);

    // Far enough into each segment, and wider than a table, whose other rows nobody opens.
    for middle in [BYTES_ALONE as usize * 3 / 2, bytes.len() - 100_000] {
        let mut damaged = bytes.clone();
        damaged[middle..][..4096].fill(0);
        let outcome = run(damaged, u64::MAX);
        assert!(matches!(outcome, Err(ExecuteError::Format(FormatError::Damaged(_)))));
        let mut faults =
            [middle, middle + 4096].into_iter().map(|at| run(bytes.clone(), at as u64));
        assert!(faults.any(|outcome| matches!(outcome, Err(ExecuteError::Io(_)))));
    }
}

#[test]
fn a_frame_that_starts_inside_the_one_before_is_refused() {
    let (_folder, bytes, key) = build(".input a\nLOAD a\nHALT");
    let request = key.encode(&[1], Issue::Next).unwrap();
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
