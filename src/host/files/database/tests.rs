use std::fs;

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
