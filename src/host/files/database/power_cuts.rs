//! Tests that cut the power in a commit: of all that was done since the last flush, any part may
//! have reached the disk.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::pages::{Change, slot, slot_offset};
use super::tests::{create, record};
use super::{Access, Database, Kind, insert};

/// What a disk writes whole or not at all.
const SECTOR_BYTES: usize = 512;

/// What a disk is asked to do.
enum Operation {
    Write { offset: usize, bytes: Vec<u8> },
    Resize(usize),
}

impl Operation {
    /// `reaches_disk` is asked about each sector of a write, and once about a resize.
    fn apply(&self, file: &mut Vec<u8>, mut reaches_disk: impl FnMut() -> bool) {
        match *self {
            Operation::Resize(size) if reaches_disk() => file.resize(size, 0),
            Operation::Resize(_) => {}
            Operation::Write { mut offset, ref bytes } => {
                let (first, rest) = bytes.split_at(SECTOR_BYTES - offset % SECTOR_BYTES);
                for sector in [first].into_iter().chain(rest.chunks(SECTOR_BYTES)) {
                    let end = offset + sector.len();
                    if reaches_disk() {
                        file.resize(file.len().max(end), 0);
                        file[offset..end].copy_from_slice(sector);
                    }
                    offset = end;
                }
            }
        }
    }
}

/// What opening `path`, committing `numbers` and closing would do between one flush and the next,
/// and how many of those flushes are done when the commit returns.
fn operations(path: &Path, numbers: &[u32]) -> (Vec<Vec<Operation>>, usize) {
    let (mut database, _) = Database::open(path, Kind::State, Access::Write).unwrap();
    database.snapshot = None;
    insert(database.store.as_ref().unwrap(), numbers.iter().copied().map(record)).unwrap();
    let is_flush = |change: &Change| matches!(change, Change::Sync);
    let flushes = database.pages.held().into_iter().filter(is_flush).count();
    database.close();
    let operation = |change: &Change| match *change {
        Change::Write(number, ref page) => {
            Operation::Write { offset: slot_offset(number) as usize, bytes: slot(number, page) }
        }
        Change::Resize(pages) => Operation::Resize(slot_offset(pages) as usize),
        Change::Sync => unreachable!("the flushes part the stretches"),
    };
    let changes = database.pages.held();
    let stretches = changes.split(is_flush).map(|stretch| stretch.iter().map(operation).collect());
    (stretches.collect(), flushes)
}

/// Files that a cut may leave of `stretch`: each operation alone, all but each, and torn mixtures.
fn after_a_cut(flushed: &[u8], stretch: &[Operation], random: &mut Rng) -> Vec<Vec<u8>> {
    let file = |reaches_disk: &mut dyn FnMut(usize) -> bool| {
        let mut file = flushed.to_vec();
        for (index, operation) in stretch.iter().enumerate() {
            operation.apply(&mut file, || reaches_disk(index));
        }
        file
    };
    let mut files = vec![flushed.to_vec()];
    for one in 0..stretch.len() {
        files.extend([file(&mut |index| index == one), file(&mut |index| index != one)]);
    }
    files.extend(stretch.iter().take(4).map(|_| file(&mut |_| random.bool())));
    files
}

/// How many of `numbers` the database has.
fn found(path: &Path, numbers: &[u32]) -> usize {
    let (database, _) = Database::open(path, Kind::State, Access::Read).unwrap();
    let has = |(key, value): &(Vec<u8>, Vec<u8>)| {
        database.get(key, |bytes| Ok(bytes == value)).unwrap() == Some(true)
    };
    numbers.iter().copied().map(record).filter(has).count()
}

#[test]
fn a_commit_is_whole_or_absent_after_any_power_cut() {
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let (path, cut) = (folder.path().join("db"), folder.path().join("cut"));
    create(&path);
    let (mut random, mut old, mut growths) = (Rng::with_seed(1), vec![0], 0);
    for new in [vec![1, 2], (8000..8008).collect(), vec![3]] {
        let mut flushed = fs::read(&path).unwrap();
        let (stretches, flushes) = operations(&path, &new);
        for (done, stretch) in stretches.iter().enumerate() {
            for file in after_a_cut(&flushed, stretch, &mut random) {
                fs::write(&cut, file).unwrap();
                let before = found(&cut, &new);
                assert!(before == new.len() || before == 0 && done < flushes, "after {done}");
                // It also takes the next commit, and that loses nothing.
                let (mut database, _) = Database::open(&cut, Kind::State, Access::Write).unwrap();
                database.commit([record(99)]).unwrap();
                drop(database);
                assert_eq!(found(&cut, &[&old, &new, &[99][..]].concat()), old.len() + before + 1);
            }
            let size = flushed.len();
            stretch.iter().for_each(|operation| operation.apply(&mut flushed, || true));
            growths += usize::from(flushed.len() > size);
        }
        fs::write(&path, flushed).unwrap();
        old.extend(new);
    }
    assert!(growths >= 2, "the commits must grow the file");
}
