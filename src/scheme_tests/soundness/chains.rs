//! The cheater on chains that the commands' own code builds in files, from their first program or
//! after programs of a released format version.

use std::fs::{self, File};
use std::path::Path;

use super::cheater::Sample;
use super::pieces::Piece;
use super::released::OldJob;
use super::trial::{Loot, Scalars, observe, trial_of};
use crate::constructor::Build;
use crate::constructor::garble::LastWriter;
use crate::crypto::secret::{BuildSecrets, ChainSecret, ObjectSecrets, Seed};
use crate::fixtures::{self, Fixture};
use crate::format::Kind;
use crate::host::build::chain::ChainFile;
use crate::host::files::{Access, Database};
use crate::machine::Status;
use crate::outsourcer::Key;
use crate::scheme_tests::parties::{Built, Planned, State, in_chunks_of};
use crate::scheme_tests::programs::assemble;
use crate::scheme_tests::walk::walk;

const REQUEST_BITS: u8 = 2;

/// The variables of the fixtures' chains, and how they start.
const HEAD: &str = ".width 8\n.input a\n.persist count = 40, bonus = 1";
const MEMORY: [u64; 2] = [40, 1];

/// Each with its input. One writes a word that no other has, one traps, and one only reads.
const PROGRAMS: [(&str, u64); 4] = [
    ("LOAD count\nADD a\nJMPN done\nSTORE count\nAND bonus\nSTORE bonus\ndone:", 7),
    ("LOAD bonus\nADD #1\nSTORE bonus\nLOAD count\nDIVU a\nSTORE count", 0),
    ("LOAD count\nAND a\nXOR bonus", 0x3C),
    ("LOAD count\nSUB bonus\nADD a\nSTORE count", 0xF1),
];

fn build_in(folder: &Path, number: usize, Planned { program, plan, .. }: &Planned) -> Built {
    let build = Build::new(program).request_bits(REQUEST_BITS).chain(folder.join("counter.chain"));
    let files = build.write(folder.join(format!("{number}.vram"))).unwrap();
    let (bytes, key) = (fs::read(&files.objects[0]).unwrap(), fs::read(&files.key).unwrap());
    assert_eq!(bytes.len() as u64, plan.bytes);
    let secrets = Key::parse(&key).unwrap().body.secrets.object(0);
    Built { width: plan.width, input: plan.input, secrets, bytes }
}

/// The two programs of a released version's chain, each of which adds its input to `count`.
struct Released {
    version: &'static str,
    fixtures: [Fixture; 2],
}

impl Released {
    const INPUTS: [u64; 2] = [2, 3];

    fn of(version: &'static str) -> Released {
        let fixtures = ["first", "second"].map(|name| Fixture::named(&format!("{version}/{name}")));
        Released { version, fixtures }
    }

    fn garble(&self, number: usize, secrets: &ObjectSecrets, chain: &ChainSecret) -> Vec<u8> {
        let mut writers = MEMORY.map(LastWriter::Initial);
        if number > 0 {
            writers[0] = LastWriter::WrittenBy(self.fixtures[0].header.id);
        }
        OldJob { fixture: &self.fixtures[number], secrets, chain, writers: &writers }.garble()
    }

    fn copy_chain(&self, path: &Path) {
        fs::write(path, fixtures::read(&format!("{}/counter.chain", self.version))).unwrap();
    }

    /// Leaves the chain's file in `folder` under a new secret, and runs its programs under that.
    fn start(&self, folder: &Path, seed: u64, state: &mut State) -> Vec<Sample> {
        let seed_for =
            |purpose: &str| Seed::from_bytes(&blake3::derive_key(purpose, &seed.to_le_bytes()));
        let (old, new) = (folder.join("old.chain"), folder.join("counter.chain"));
        self.copy_chain(&old);
        let (database, mut nameplate) = Database::open(&old, Kind::Chain, Access::Read).unwrap();
        let (chain, mut records) = (ChainSecret(seed_for("chain")), Vec::new());
        database.scan(&[], |key, value| records.push((key.to_vec(), value.to_vec()))).unwrap();
        nameplate[16..48].copy_from_slice(chain.0.expose());
        let file = File::options().read(true).write(true).create_new(true).open(&new).unwrap();
        Database::create(&file, &new, Kind::Chain, &nameplate, records).unwrap();

        let sample = |(number, Fixture { header, .. }): (usize, &Fixture)| {
            let build = || {
                let (build, chain_delta) = (header.id.build, Some(chain.delta()));
                let secrets =
                    BuildSecrets { build, seed: seed_for("build"), chain_delta }.object(0);
                let bytes = self.garble(number, &secrets, &chain);
                Built { width: header.width, input: header.input, secrets, bytes }
            };
            observe(build, &[], &[vec![Released::INPUTS[number]]], state)
        };
        self.fixtures.iter().enumerate().map(sample).collect()
    }
}

fn assert_chain_is_sound(released: Option<&Released>) {
    let (mut pieces, mut memory) = (Vec::new(), MEMORY);
    let mut honest = Loot { delta: false, dependent: None, opened: vec![], statuses: vec![] };
    for (fixture, input) in released.iter().flat_map(|it| it.fixtures.iter().zip(Released::INPUTS))
    {
        pieces.push(vec![Piece::frame(fixture.header.entry())]);
        honest.opened.push(vec![fixture.header.entry().position]);
        honest.statuses.push(vec![Status::Halted]);
        memory[0] += input;
    }
    let programs = PROGRAMS.map(|(body, input)| {
        let program = assemble(&format!("{HEAD}\n{body}\nHALT")).unwrap();
        let planned = Planned::of(Some(vec![0, 1]), program, in_chunks_of(REQUEST_BITS));
        let walk = walk(&planned.plan, &[input], &mut memory);
        pieces.push(Piece::all_of(&planned.plan));
        honest.opened.push(walk.path);
        honest.statuses.push(vec![walk.answer.0]);
        (planned, input)
    });
    assert!(honest.statuses.contains(&vec![Status::DivisionByZero]));

    let loot = trial_of(&pieces, Scalars::Bits, |seed| {
        let (folder, state) = (tempfile::tempdir().unwrap(), &mut State::new(&MEMORY));
        let mut samples = released.map_or(Vec::new(), |it| it.start(folder.path(), seed, state));
        for (planned, input) in &programs {
            let number = samples.len();
            let build = || build_in(folder.path(), number, planned);
            samples.push(observe(build, &pieces[number], &[vec![*input]], state));
        }
        assert_eq!(state.values, memory);
        samples
    });
    assert_eq!(loot, honest);
}

#[test]
fn a_cheater_gets_nothing_from_a_chain_in_files() {
    assert_chain_is_sound(None);
}

#[test]
fn a_cheater_gets_nothing_from_a_chain_that_mixes_versions() {
    for released in ["v1", "v2"].map(Released::of) {
        let folder = tempfile::tempdir().unwrap();
        released.copy_chain(&folder.path().join("old.chain"));
        let chain = ChainFile::open(&folder.path().join("old.chain"), Access::Read).unwrap();
        for (number, Fixture { object, key, .. }) in released.fixtures.iter().enumerate() {
            let again = released.garble(number, &key.body.secrets.object(0), &chain.secret);
            assert!(again == *object, "{} garbled it otherwise", released.version);
        }
        assert_chain_is_sound(Some(&released));
    }
}
