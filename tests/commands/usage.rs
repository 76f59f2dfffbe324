//! Help, completions, and flags that do not go together.

use crate::support::{Folder, project_root};

const SUBCOMMANDS: [&str; 6] = [
    "vramctl encode",
    "vramctl verify",
    "vramctl call",
    "vramctl secret",
    "vramctl seal",
    "vramctl inspect",
];

#[test]
fn each_help_ends_with_an_example_of_its_command() {
    let folder = Folder::new();
    for command in ["vramasm", "vramrun", "vramctl", "vramls"].iter().chain(&SUBCOMMANDS) {
        for flag in ["-h", "--help"] {
            let help = folder.output(&format!("{command} {flag}"));
            assert!(help.matches("Options:").count() == 1, "{help}");
            let (_, examples) = help.rsplit_once("\nExample").expect(command);
            let mut examples = examples.lines().skip(1).peekable();
            assert!(examples.peek().is_some(), "{help}");
            assert!(examples.all(|line| line.trim_start().starts_with(command)), "{help}");
        }
    }
}

#[test]
fn each_command_prints_its_completions_and_its_version() {
    let folder = Folder::new();
    for (command, flag) in [("vramasm", "max-cost"), ("vramrun", "trace"), ("vramctl", "resend")] {
        for shell in ["bash", "zsh", "fish"] {
            assert!(folder.output(&format!("{command} --completions {shell}")).contains(flag));
        }
        let version = format!("{command} {}\n", env!("CARGO_PKG_VERSION"));
        folder.run(&format!("{command} --version")).exits(0).prints(&version);
        folder.run(command).exits(2).prints("").says("Usage:");
    }
}

#[test]
fn conflicting_or_meaningless_flags_are_usage_errors_and_change_nothing() {
    let folder = Folder::new();
    folder.write("x.txt", "168 32");
    folder.write("x.dat", "168 32");
    folder.output("vramasm gcd.s && vramctl encode gcd.key --input x.txt -o x.req");
    let names = folder.names();
    for (command, culprit) in [
        ("vramasm gcd.s --supply a.supply --chain db.chain", "--supply"),
        ("vramasm gcd.s --ahead 2", "--supply"),
        ("vramasm gcd.s --from 2", "--supply"),
        ("vramasm gcd.s --count 0", "--count"),
        ("vramasm gcd.s --init x.txt", "--chain"),
        ("vramasm gcd.s --init x.txt --count 2", "--chain"),
        ("vramasm gcd.s --input-format text", "--init"),
        ("vramasm gcd.s --check --emit json", "--check"),
        ("vramasm gcd.s --check -o a.vram", "--check"),
        ("vramasm gcd.s --emit dot --key a.key", "--key"),
        ("vramasm gcd.s --emit png", "png"),
        ("vramasm gcd.s --max-cost 0", "--max-cost"),
        ("vramasm gcd.s --max-size huge", "500MB"),
        ("vramrun gcd.s --input x.txt --set a=1", "--set"),
        ("vramrun gcd.s --set a", "NAME=VALUE"),
        ("vramrun gcd.s --input x.dat", "--input-format"),
        ("vramrun gcd.s --input - < x.txt", "--input-format"),
        ("vramrun gcd.s --input-format text", "--input"),
        ("vramrun gcd.s --input x.txt --trace", "--plain"),
        ("vramrun gcd.s --input x.txt --key gcd.key", "--key"),
        ("vramrun gcd.s --input x.txt --state db.state", "--state"),
        ("vramrun gcd.s --input x.txt -o y.res", "--output"),
        ("vramrun gcd.s --input x.txt --listen 127.0.0.1:0", "--listen"),
        ("vramrun gcd.vram --input x.txt --max-cost 5", "--max-cost"),
        ("vramrun gcd.vram --input x.txt -o y.res", "vramctl encode"),
        ("vramrun gcd.vram --input x.req", "-o"),
        ("vramrun gcd.vram --input x.req -o y.res --json", "--json"),
        ("vramrun gcd.vram --input x.req -o y.res --key gcd.key", "--key"),
        ("vramrun gcd.vram --serve . --listen 127.0.0.1:0", "--serve"),
        ("vramrun --serve . --listen 127.0.0.1:0 --json", "--json"),
        ("vramctl encode gcd.key --input x.txt", "--output"),
    ] {
        folder.run(command).exits(2).prints("").says(culprit);
    }
    assert_eq!(folder.names(), names);
}

#[test]
fn the_manual_names_every_flag_and_every_field_of_the_analysis() {
    let folder = Folder::new();
    let manual = std::fs::read_to_string(project_root().join("docs/commands.md")).unwrap();
    for command in ["vramasm", "vramrun", "vramctl"].iter().chain(&SUBCOMMANDS) {
        let help = folder.output(&format!("{command} --help"));
        let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag), "{command} {flag}");
        }
    }
    let analysis = folder.output("vramasm gcd.s --emit json");
    for (colon, _) in analysis.match_indices("\":") {
        let (_, field) = analysis[..colon].rsplit_once('"').unwrap();
        assert!(manual.contains(&format!("`{field}`")), "{field}");
    }
}
