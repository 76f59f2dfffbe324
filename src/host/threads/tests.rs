//! Segments that are long enough for the second thread, and layers for many.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::{fs, io};

use super::{execute_reading_ahead, with_writing_thread};
use crate::constructor::garble::{Batch, Sink};
use crate::constructor::{Build, NewKey};
use crate::evaluator::Evaluator;
use crate::evaluator::execute::read_ahead::BYTES_ALONE;
use crate::evaluator::execute::{ExecuteError, Object, Outcome, Storage};
use crate::fixtures::{self, Volatile};
use crate::format::{FormatError, Request, Response};
use crate::outsourcer::{Issue, KeyFile};
use crate::perform::Cores;
use crate::{Program, limits};

const LAPS: i32 = 400;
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
    let (folder, program) =
        (tempfile::tempdir().unwrap(), Program::from_source(&source()).unwrap());
    let built = Build::new(&program).write(folder.path().join("p.vram")).unwrap();
    let (bytes, key) = (fs::read(&built.objects[0]).unwrap(), KeyFile::open(&built.key).unwrap());
    let request = key.encode(&INPUT, Issue::Next).unwrap();
    let input = &Request::parse(&request).unwrap();
    let (object, width) = (input.head.object, input.head.size.width);
    let readers = Arc::<Mutex<HashMap<ThreadId, usize>>>::default();
    let run = |bytes, fault| {
        let object = Object::open(Watched { bytes, fault, readers: readers.clone() })?;
        execute_reading_ahead(&object.check(input)?, None)
    };

    let Outcome { status, outputs, proof, .. } = run(bytes.clone(), u64::MAX).unwrap();
    let read: Vec<usize> = readers.lock().unwrap().values().copied().collect();
    assert_eq!(read.len(), 3, "this thread, and one for each long segment");
    assert!(read.iter().all(|&bytes| bytes > 800_000), "several batches each: {read:?}");
    let response = Response { object, status, width, outputs: &outputs, proof }.to_bytes();
    let alone = Evaluator::from_bytes(bytes.clone()).unwrap().answer(&request).unwrap();
    assert_eq!(alone.response, response);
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
fn the_writing_thread_changes_neither_bytes_nor_errors() {
    let program = Program::from_source(&source()).unwrap();
    let plan = Build::new(&program).plan().unwrap();
    let key = NewKey::draw(&program, &plan, 1, None).unwrap();
    let (mut alone, mut helped) = (Vec::new(), Vec::new());
    key.garble(0, &plan, None, &mut alone).unwrap();
    with_writing_thread(&mut helped, |sink| key.garble(0, &plan, None, sink)).unwrap();
    assert!(alone == helped && alone.len() as u64 == plan.bytes);

    for room in [0, alone.len() / 2, alone.len() - 1] {
        let mut full = &mut helped[..room];
        let written = with_writing_thread(&mut full, |sink| key.garble(0, &plan, None, sink));
        assert_eq!(written.unwrap_err().kind(), io::ErrorKind::WriteZero);
    }
}

/// Two layers of several frames each, so that some neurons must wait for others.
#[test]
fn neurons_have_the_same_bytes_and_answers_on_any_number_of_threads() {
    static HELPED: AtomicUsize = AtomicUsize::new(0);
    /// As many threads as are asked for, however few cores there are. They do all the work.
    const HELPERS: Cores = |helpers, help, own| {
        HELPED.fetch_max(helpers, Ordering::Relaxed);
        thread::scope(|scope| (0..helpers).for_each(|_| _ = scope.spawn(help)));
        own();
    };
    struct Helped(Vec<u8>);
    impl Sink for Helped {
        fn write_public(&mut self, bytes: &[u8]) -> io::Result<()> {
            self.0.write_public(bytes)
        }
        fn drain(&mut self, batch: &mut Batch) -> io::Result<()> {
            Sink::drain(&mut self.0, batch)
        }
        fn cores(&self) -> Cores {
            HELPERS
        }
    }

    let layer = |from: &str, to: &str| {
        format!(
            ".for n, 0, 70\nLOAD #n\n.for i, 0, 8\nSTORE sum\nLOAD {from}[(n + 9 * i) % 70]
             MUL #(n * 37 + i * 91) % 201 - 100\nADD sum\n.endfor
             RANK steps\nSUB #3\nSTORE {to}[n]\n.endfor\n"
        )
    };
    let source = format!(
        ".input x[70]: i4\n.output z[70]\n.data y[70], sum
         .data steps[] = {{-700, -300, -90, 0, 1, 80, 400, 400, 900}}\n{}{}HALT",
        layer("x", "y"),
        layer("y", "z"),
    );
    let program = Program::from_source(&source).unwrap();
    let plan = Build::new(&program).plan().unwrap();
    let key = NewKey::draw(&program, &plan, 1, None).unwrap();
    let (mut alone, mut helped, mut pooled) = (Vec::new(), Helped(Vec::new()), Vec::new());
    key.garble(0, &plan, None, &mut alone).unwrap();
    key.garble(0, &plan, None, &mut helped).unwrap();
    with_writing_thread(&mut pooled, |sink| key.garble(0, &plan, None, sink)).unwrap();
    assert!(alone == helped.0 && alone == pooled);
    assert_eq!(HELPED.swap(0, Ordering::Relaxed), limits::NEURON_THREADS - 1);

    let (key, input) = (key.into_key(), Vec::from_iter((0..70).map(|n| n * 7 % 16 - 8)));
    let (mut mark, mut bytes) = (Volatile(key.mark_to_install()), vec![0; key.request_bytes()]);
    key.encode(&mut mark, &input, &mut bytes).unwrap();
    let response = fixtures::respond(&alone, &bytes).unwrap();
    let answer = key.verify_against(&bytes, &response).unwrap().into();
    fixtures::assert_is_true(&answer, &program, &input, None);
    let (object, request) = (Object::open(alone).unwrap(), Request::parse(&bytes).unwrap());
    let checked = object.check(&request).unwrap();
    let proof = checked.execute(None).unwrap().proof;
    assert!(checked.execute_with(None, None, HELPERS).unwrap().proof == proof);
    assert!(execute_reading_ahead(&checked, None).unwrap().proof == proof);
    assert_eq!(HELPED.load(Ordering::Relaxed), limits::NEURON_THREADS - 1);
}
