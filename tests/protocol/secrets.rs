//! No seed can be chosen, none is shown, and none is left in memory.

use vram::outsourcer::{Key, KeyFile};

use crate::support::{Folder, flipped, strace};

/// Where `docs/formats.md` puts them.
const KEY_SEED: std::ops::Range<usize> = 62..94;
const KEY_DELTA: std::ops::Range<usize> = 132..148;
const CHAIN_SEED: std::ops::Range<usize> = 26..58;
const DEVICE_SECRET: std::ops::Range<usize> = 10..42;
const OBJECT_ID: std::ops::Range<usize> = 14..30;

/// Whether `output` has any six bytes of `secret` in a row: raw, in hex, or as a list.
fn shows(output: &[u8], secret: &[u8]) -> bool {
    secret.windows(6).any(|piece| {
        let hex: String = piece.iter().map(|byte| format!("{byte:02x}")).collect();
        let list = format!("{piece:?}");
        let upper = hex.to_uppercase();
        let forms = [piece, hex.as_bytes(), upper.as_bytes(), &list.as_bytes()[1..list.len() - 1]];
        forms.iter().any(|form| output.windows(form.len()).any(|window| window == *form))
    })
}

#[test]
fn the_same_command_never_draws_the_same_secrets() {
    let [first, second] = [(); 2].map(|()| {
        Folder::after(&["vramasm divide.s -o p.vram", "vramasm add.s --chain db.chain -o c.vram"])
    });
    for (file, secret) in
        [("p.key", KEY_SEED), ("c.key", KEY_SEED), ("c.key", KEY_DELTA), ("db.chain", CHAIN_SEED)]
    {
        assert_ne!(first.read(file)[secret.clone()], second.read(file)[secret], "{file}");
    }
    for command in ["vramasm", "vramrun", "vramctl", "vramctl encode", "vramctl call"] {
        assert!(!first.ok(&format!("{command} --help")).to_lowercase().contains("seed"));
    }
}

#[test]
fn no_secret_is_in_any_output_error_or_public_file() {
    let folder = Folder::after(&["vramasm add.s --chain db.chain -o p.vram"]);
    let (key, chain) = (folder.read("p.key"), folder.read("db.chain"));
    folder.write("damaged.key", flipped(&key, key.len() * 8 - 1));
    folder.write("key.txt", &key);
    folder.write("foreign.key", flipped(&key, 9));
    folder.write("foreign.chain", flipped(&chain, 9));
    folder.write("include.s", ".include \"p.key\"\n.include \"foreign.key\"\n");

    let (parsed, file) = (Key::parse(&key).unwrap(), KeyFile::open(folder.path("p.key")).unwrap());
    let mut shown = format!("{parsed:?} {file:?}").into_bytes();
    for line in [
        "vramctl inspect p.key",
        "vramctl inspect db.chain",
        "vramctl inspect damaged.key",
        "vramctl encode p.key --set n=1 -o x.req",
        "vramctl encode p.key --set n=2 -o z.req --resend",
        "vramrun p.vram --input x.req --state db.state -o y.res --stats",
        "vramrun p.vram --input key.txt --state db.state",
        "vramctl verify p.key y.res",
        "vramctl verify p.key p.key",
        "vramasm add.s -o p.vram",
        "vramasm p.key --check",
        "vramrun --plain db.chain",
    ] {
        let output = folder.command(line).output().unwrap();
        shown.extend([output.stdout, output.stderr].concat());
    }
    // Diagnostics would show a source's bytes as text, in which `shows` cannot find them.
    for source in ["foreign.key", "foreign.chain", "include.s"] {
        let ran = folder.run(&format!("vramasm {source} --check --message-format short"));
        assert_eq!(ran.code, Some(1));
        assert!(ran.stderr.lines().all(|line| line.contains("not a text file")), "{ran:?}");
    }
    for public in ["p.vram", "x.req", "y.res", "db.state"] {
        shown.extend(folder.read(public));
    }
    for secret in [&key[KEY_SEED], &key[KEY_DELTA], &chain[CHAIN_SEED]] {
        assert!(shows(format!("{secret:?}").as_bytes(), secret));
        assert!(!shows(&shown, secret));
    }
    assert!(!shows(&key, &chain[CHAIN_SEED]));
}

#[test]
fn no_command_ends_with_a_secret_in_its_memory() {
    if !strace::is_available() {
        return;
    }
    let folder =
        Folder::after(&["vramasm add.s --chain db.chain -o p.vram", "vramctl secret -o s.secret"]);
    for (line, key) in [
        ("vramctl encode p.key --set n=1 -o x.req", "p.key"),
        ("vramrun p.vram --state db.state --set n=1", "p.key"),
        ("vramctl verify p.key x.req", "p.key"),
        ("vramctl inspect db.chain", "p.key"),
        ("vramasm add.s --chain db.chain -o next.vram", "next.key"),
        ("vramasm divide.s -o batch.vram --count 8", "batch.key"),
        ("vramasm divide.s -o s.vram --count 4 --supply s.supply --key s.key", "s.key"),
        ("vramasm divide.s -o s.vram --count 4 --supply s.supply", "s.key"),
        ("vramctl seal s.key --secret s.secret --generation 1 -o s.sealed", "s.key"),
    ] {
        let memory = strace::memory_at_exit(&folder, line);
        let holds = |bytes: &[u8]| memory.windows(bytes.len()).any(|window| window == bytes);
        assert!(holds(line.replace(' ', "\0").as_bytes()), "the stack holds the arguments");
        let (key, first, chain) = (folder.read(key), folder.read("p.key"), folder.read("db.chain"));
        // An allocator writes over the start of what is freed.
        let device = &folder.read("s.secret")[DEVICE_SECRET][16..];
        for secret in [&key[KEY_SEED][16..], &first[KEY_DELTA], &chain[CHAIN_SEED][16..], device] {
            assert!(!holds(secret), "{line}");
        }
    }
}

#[test]
fn a_build_leaves_no_segment_key_in_its_memory() {
    const BRANCHES: u32 = 20;
    if !strace::is_available() {
        return;
    }
    let folder = Folder::after(&[]);
    let branch = |n| format!("LOAD a\nSUB #{n}\nJMPN l{n}\nSTORE x\nl{n}: LOAD x\n");
    let branches: String = (0..BRANCHES).map(branch).collect();
    folder.write("p.s", format!(".input a\n.data x\n{branches}HALT\n"));
    let memory = strace::memory_at_exit(&folder, "vramasm p.s -o p.vram");

    let derive = |key: &[u8], parts: &[&[u8]]| {
        *blake3::keyed_hash(key.try_into().unwrap(), &parts.concat()).as_bytes()
    };
    let holds = |bytes: &[u8], key: &[u8; 32]| bytes.windows(16).any(|window| window == &key[16..]);
    let object = folder.read("p.vram");
    let seed = derive(&folder.read("p.key")[KEY_SEED], &[b"vram object:", &object[OBJECT_ID]]);
    folder.ok("vramctl encode p.key --set a=1 -o x.req");
    let start_key = derive(&seed, &[b"vram start key:"]);
    assert!(holds(&folder.read("x.req"), &start_key), "this test derives keys as the build does");
    assert!(!holds(&memory, &start_key));
    // Each branch opens two segments, and its merge a third.
    for segment in 1..=3 * BRANCHES {
        let key = derive(&seed, &[b"vram segment key:", &segment.to_le_bytes()]);
        assert!(!holds(&memory, &key), "segment {segment}");
    }
}
