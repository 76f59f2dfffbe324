use std::fs;

use super::pages::{PAGE_BYTES, slot, slot_offset};
use super::*;

pub fn record(number: u32) -> (Vec<u8>, Vec<u8>) {
    (number.to_be_bytes().to_vec(), vec![number as u8; 1 + number as usize % 9000])
}

pub fn create(path: &Path) {
    let file = File::create_new(path).unwrap();
    Database::create(&file, path, Kind::State, &[7; NAMEPLATE_BYTES], [record(0)]).unwrap();
}

#[test]
fn records_of_many_pages_survive_growing_and_reopening() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    create(&path);
    assert!(fs::metadata(&path).unwrap().len() < 64 << 10);
    for round in 0..3 {
        let (mut database, nameplate) = Database::open(&path, Kind::State, Access::Write).unwrap();
        assert_eq!(*nameplate, [7; NAMEPLATE_BYTES]);
        database.commit((round..9000).step_by(30).map(record)).unwrap();
    }
    let (database, _) = Database::open(&path, Kind::State, Access::Read).unwrap();
    for (number, (key, value)) in (0..9000).map(record).enumerate() {
        let found = database.get(&key, |bytes| Ok(bytes.to_vec())).unwrap();
        assert_eq!(found, (number % 30 < 3).then_some(value));
    }
}

#[test]
fn nothing_is_written_without_a_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    create(&path);
    let before = fs::read(&path).unwrap();
    let (database, _) = Database::open(&path, Kind::State, Access::Write).unwrap();
    database.require(&record(0).0, |_| Ok(())).unwrap();
    drop(database);
    assert!(fs::read(&path).unwrap() == before);
}

/// redb trusts such a page, and would return wrong records or abort the process.
#[test]
fn a_changed_byte_under_a_mended_checksum_is_harmless_or_an_error() {
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let path = folder.path().join("db");
    create(&path);
    // Enough for a branch, and for a leaf of several pages.
    let records: Vec<_> = (0..2000).step_by(250).chain([8000]).map(record).collect();
    Database::open(&path, Kind::State, Access::Write).unwrap().0.commit(records.clone()).unwrap();
    let good = fs::read(&path).unwrap();
    let page = |number: u64| &good[slot_offset(number) as usize + CHECKSUM_BYTES..][..PAGE_BYTES];
    let pages = (0..).take_while(|&number| slot_offset(number) < good.len() as u64);
    let used: Vec<u64> = pages.filter(|&number| page(number) != [0; PAGE_BYTES]).collect();

    let mut random = fastrand::Rng::with_seed(1);
    let in_header = (0..32).flat_map(|byte| (0..8).map(move |bit| (0, byte, 1 << bit)));
    // A page's first bytes hold its counts, its offsets and the places of its children.
    let anywhere = (0..600).map(|_| {
        let reach = random.choice([16, 128, 512, PAGE_BYTES]).unwrap();
        (used[random.usize(..used.len())], random.usize(..reach), random.u8(1..))
    });
    let mut refused = 0;
    for (number, byte, bits) in in_header.chain(anywhere) {
        let (mut changed, mut bad) =
            (<[u8; PAGE_BYTES]>::try_from(page(number)).unwrap(), good.clone());
        changed[byte] ^= bits;
        let slot = slot(number, &changed);
        bad[slot_offset(number) as usize..][..slot.len()].copy_from_slice(&slot);
        fs::write(&path, bad).unwrap();
        let outcome =
            Database::open(&path, Kind::State, Access::Write).and_then(|(mut database, _)| {
                for (key, value) in &records {
                    let is_true = database.get(key, |found| Ok(found == value))?;
                    assert_eq!(is_true, Some(true), "page {number}, byte {byte}, bits {bits}");
                }
                database.commit([record(99)])
            });
        if let Err(error) = outcome {
            assert_eq!(
                error.kind(),
                crate::ErrorKind::Format,
                "page {number}, byte {byte}: {error}"
            );
            refused += 1;
        }
    }
    assert!(refused > 200, "{refused}");
}
