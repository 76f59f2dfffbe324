//! Chains and states, with changed records inside sound pages, or with damaged pages.

use std::fs;
use std::path::{Path, PathBuf};

use crate::constructor::Build;
use crate::evaluator::Evaluator;
use crate::fixtures::{self, Fixture, VERSIONS};
use crate::format::Kind;
use crate::host::files::{Access, Database};
use crate::host::inspect;

/// No state makes a false response verify.
pub fn state(data: &[u8]) {
    let folder = tempfile::tempdir().expect("there is room for a folder");
    let (path, version) = changed_copy(folder.path(), Kind::State, data);
    let [first, second] = ["first", "second"].map(|it| Fixture::named(&format!("{version}/{it}")));
    let (replayed, new) = (fixtures::read(&format!("{version}/first.req")), second.request(&[3]));
    for (fixture, request, total) in [(first, replayed, 43), (second, new, 46)] {
        let evaluator = Evaluator::from_bytes(fixture.object).expect("the object opens");
        if let Ok(evaluation) = evaluator.answer_on_state(&request, &path)
            && let Ok(verified) = fixture.key.verify_against(&request, &evaluation.response)
        {
            assert!(verified.outputs().eq([total]));
        }
    }
}

/// A chain takes another program, or says why not.
pub fn chain(data: &[u8]) {
    let folder = tempfile::tempdir().expect("there is room for a folder");
    let (path, _) = changed_copy(folder.path(), Kind::Chain, data);
    let object = folder.path().join("third.vram");
    let built = Build::new(&fixtures::program("counter")).chain(path).write(&object);
    assert!(built.is_err() || Evaluator::open(object).is_ok());
}

/// Each four bytes of `changes` name a record, an offset and the bits to flip there. An offset
/// past the record's end gives it another length, and one record more stands for the file itself.
/// Their length chooses the version, which is returned too.
fn changed_copy(folder: &Path, kind: Kind, changes: &[u8]) -> (PathBuf, &'static str) {
    let (name, version) = (format!("counter.{kind}"), VERSIONS[changes.len() % VERSIONS.len()]);
    let path = folder.join(&name);
    fs::write(&path, fixtures::read(&format!("{version}/{name}")))
        .expect("there is room for a copy");
    let (mut database, _) = Database::open(&path, kind, Access::Write).expect("the fixture opens");
    let (mut records, mut in_file) = (Vec::new(), Vec::new());
    let listed = database.scan(&[], |key, value| records.push((key.to_vec(), value.to_vec())));
    listed.expect("the fixture can be read");
    for &[record, low, high, bits] in changes.as_chunks().0 {
        let record = usize::from(record) % (records.len() + 1);
        let offset = usize::from(u16::from_le_bytes([low, high]));
        match records.get_mut(record) {
            Some((_, value)) if offset < value.len() => value[offset] ^= bits,
            Some((_, value)) => value.resize(bits.into(), 0),
            None => in_file.push((offset, bits)),
        }
    }
    database.commit(records).expect("there is room for the records");
    drop(database);

    let mut bytes = fs::read(&path).expect("the copy is there");
    for (offset, bits) in in_file {
        let offset = offset % bytes.len();
        bytes[offset] ^= bits;
    }
    fs::write(&path, bytes).expect("there is room for a copy");
    _ = inspect::describe(&path);
    (path, version)
}
