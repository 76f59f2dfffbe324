//! Moving a key into a seal. `src/outsourcer/keyring` tests the device's side.

use crate::support::Folder;
use crate::support::strace::kill_at_every_step;

const SEAL: &str = "vramctl seal p.key --secret dev.secret --generation 2 -o p.sealed";
const ENCODE: &str = "vramctl encode p.key --set a=1 --set b=1 -o x.req";

fn factory() -> Folder {
    Folder::after(&["vramctl secret -o dev.secret", "vramasm divide.s --count 2 -o p.vram"])
}

#[test]
fn a_sealed_key_has_one_holder_and_one_generation() {
    let folder = factory();
    folder.refuses("vramctl secret -o dev.secret", 1, "never replaced");
    folder.ok("vramctl secret -o other.secret");
    folder.refuses(&SEAL.replace("dev.secret", "p.key"), 1, "VRAM device secret is needed");
    folder.refuses(&SEAL.replace("p.sealed", "dev.secret"), 1, "would be lost");
    folder.ok(SEAL);
    let (sealed, key) = (folder.read("p.sealed"), folder.read("p.key"));
    assert!(!sealed.windows(8).any(|piece| key[50..94].windows(8).any(|secret| secret == piece)));
    assert!(folder.ok("vramctl inspect p.sealed").contains("claimed generation  2"));

    folder.refuses(ENCODE, 1, "spent");
    folder.refuses(&format!("{ENCODE} --resend"), 1, "different input");
    folder.refuses(&SEAL.replace('2', "3"), 1, "only one holder");
    folder.refuses(&SEAL.replace("dev.", "other."), 1, "only one holder");
    folder.ok("rm p.sealed");
    for _ in 0..2 {
        folder.ok(SEAL);
        assert_eq!(folder.read("p.sealed"), sealed);
    }
    folder.ok("vramasm divide.s -o q.vram");
    folder.refuses(&SEAL.replace("p.key", "q.key"), 1, "would be lost");
}

#[test]
fn a_key_that_has_issued_a_request_is_not_sealed() {
    let folder = factory();
    folder.ok(ENCODE);
    folder.refuses(SEAL, 1, "only one holder");
}

#[test]
fn a_kill_never_leaves_the_key_in_two_places_nor_in_none() {
    kill_at_every_step(&factory(), SEAL, |folder, _| {
        let is_sealed = |name: &String| folder.read(name).starts_with(b"\x89VRAMsld");
        if folder.snapshot().keys().any(is_sealed) {
            folder.fails(ENCODE, 1, "spent");
        }
        folder.ok(SEAL);
    });
}
