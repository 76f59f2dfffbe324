use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use serde_json::{Value, json};

use super::page::{KEY, OBJECT, RESPONSE};
use super::verdict::KeyBytes;
use super::{Page, perform};
use crate::outsourcer::{EncodeError, Key};

/// Its clock gains a second each time that it is read.
#[derive(Default)]
struct TestPage {
    files: RefCell<HashMap<String, Vec<u8>>>,
    said: RefCell<Vec<Value>>,
    clock: Cell<f64>,
}

impl Page for TestPage {
    fn read(&self, name: &str) -> Option<Vec<u8>> {
        self.files.borrow().get(name).cloned()
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        self.files.borrow_mut().insert(name.to_owned(), bytes.to_vec());
    }

    fn say(&self, json: &str) {
        self.said.borrow_mut().push(serde_json::from_str(json).unwrap());
    }

    fn now(&self) -> f64 {
        self.clock.replace(self.clock.get() + 1000.0)
    }
}

impl TestPage {
    fn ask(&self, text: &str, mut job: Value) -> Value {
        job["source"] = json!({ "path": "folder/p.s", "text": text });
        job["hex"] = false.into();
        self.said.borrow_mut().clear();
        perform(job.to_string().as_bytes(), self);
        self.said.borrow_mut().pop().unwrap()
    }

    fn run(&self, text: &str, a: &str) -> Value {
        self.ask(text, json!({ "job": "run", "inputs": [["a", a]] }))
    }

    /// Leaves the true response in place.
    fn cheat(&self, text: &str, cheat: Value) -> Value {
        let honest = self.read(RESPONSE).unwrap();
        let verdict = self.ask(text, json!({ "job": "cheat", "cheat": cheat }));
        self.write(RESPONSE, &honest);
        verdict
    }

    /// The segments that the last run's picture shows as opened, by the first line of each.
    fn path(&self) -> Vec<u32> {
        let said = self.said.borrow();
        let timeline = said.last().unwrap()["timeline"].as_str().unwrap();
        let opened = timeline.split("<rect class=\"segment\" data-opened=\"true\"").skip(1);
        let line = |it: &str| it.split_once("p.s:")?.1.split_once(' ')?.0.parse().ok();
        opened.map(|it| line(it).unwrap()).collect()
    }
}

/// Each way has its own `HALT`, and a division that keeps it a branch.
const FORK: &str = "\
.input a
.output b
LOAD a
JMPN negative
LOAD #1000
DIV a
STORE b
HALT
negative: LOAD #-600
DIV a
STORE b
HALT";

#[test]
fn the_picture_of_a_run_shows_the_way_that_it_took() {
    let page = TestPage::default();
    let lines_opened = |a, b| {
        assert_eq!(page.run(FORK, a)["Ok"]["accepted"]["outputs"], json!([["b", b]]));
        let path = page.path();
        [3..5, 5..8, 9..12].map(|lines| path.iter().any(|line| lines.contains(line)))
    };
    assert_eq!(lines_opened("8", "125"), [true, true, false]);
    assert_eq!(lines_opened("-3", "200"), [true, false, true]);
}

#[test]
fn a_trap_is_verified_and_placed() {
    let page = TestPage::default();
    let accepted = &page.run(FORK, "0")["Ok"]["accepted"];
    assert_eq!(*accepted, json!({ "status": "division-by-zero", "outputs": [] }));
    assert_eq!(page.said.borrow().last().unwrap()["trap"], "folder/p.s:6");
}

#[test]
fn only_the_true_claim_is_accepted() {
    let page = TestPage::default();
    let text = ".input a\n.output b: i8\nLOAD a\nSTORE b\nHALT";
    page.run(text, "-5");
    let claim = |b| page.cheat(text, json!({ "claim": [["b", b]] }))["Ok"].take();
    assert_eq!(claim("-5")["accepted"]["outputs"], json!([["b", "-5"]]));
    assert!(claim("-6")["rejected"].as_str().unwrap().contains("its proof is false"));
}

#[test]
fn every_flipped_bit_is_rejected_and_only_the_checksums_own_by_the_checksum() {
    let page = TestPage::default();
    page.run(FORK, "8");
    let bits = 8 * page.read(RESPONSE).unwrap().len();
    for bit in 0..bits {
        let verdict = page.cheat(FORK, json!({ "flip": bit }));
        let reason = verdict["Ok"]["rejected"].as_str().unwrap();
        assert_eq!(reason.contains("checksum"), bit >= bits - 32, "bit {bit}: {reason}");
    }
    assert!(page.cheat(FORK, json!({ "flip": bits }))["Err"].is_string());
}

#[test]
fn the_key_that_the_page_gets_is_spent() {
    let page = TestPage::default();
    page.run(FORK, "8");
    let mut bytes = KeyBytes(page.read(KEY).unwrap());
    let key = Key::parse(&bytes.0).unwrap();
    let mut buffer = vec![0; key.request_bytes()];
    assert_eq!(key.encode(&mut bytes, &[9], &mut buffer), Err(EncodeError::Exhausted));
}

#[test]
fn a_bad_input_is_refused_before_anything_is_built() {
    let page = TestPage::default();
    assert!(page.run(FORK, "eight")["Err"].as_str().unwrap().contains("eight"));
    assert_eq!(page.read(OBJECT), None);
}

#[test]
fn a_source_includes_the_pages_files_and_no_others() {
    let page = TestPage::default();
    page.write("shared/seven.inc", b".const SEVEN = 7");
    let text = ".input a\n.include \"./../shared/seven.inc\"\nLOAD a\nADD #SEVEN\nHALT";
    assert_eq!(page.run(text, "1")["Ok"]["accepted"]["outputs"], json!([["r", "8"]]));

    let checked = page.ask(".include \"../Cargo.toml\"\nHALT", json!({ "job": "check" }));
    let message = checked["Ok"]["diagnostics"][0]["message"].as_str().unwrap();
    assert!(message.contains("only the files of the examples"), "{message}");
}

#[test]
fn a_data_file_is_read_as_bytes_and_not_as_text() {
    let page = TestPage::default();
    page.write("folder/table.bin", &[0xff, 0xfe, 0x93, 0]);
    let text = ".input a\n.data t[4]: u8 = file(\"table.bin\")\nLOAD t[a]\nHALT";
    assert_eq!(page.run(text, "2")["Ok"]["accepted"]["outputs"], json!([["r", "147"]]));
}
