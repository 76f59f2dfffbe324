//! A folder to run commands in, and assertions on how they end.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs, iter};

use tempfile::TempDir;

pub const GCD: &str = "\
; Greatest common divisor.
.maxcost 120
.input  a, b
.output g
.data   y, t

        LOAD a
        STORE g
        LOAD b
loop:   JMPZ done
        STORE y
        LOAD g
        DIV y
        MUL y
        STORE t
        LOAD g
        SUB t
        STORE t
        LOAD y
        STORE g
        LOAD t
        JMP loop
done:   HALT
";

/// Traps on line 4 if `b` is 0.
pub const DIVIDE: &str = ".input a, b\n.output q\nLOAD a\nDIV b\nSTORE q\nHALT\n";

pub const DEPOSIT: &str =
    ".input x\n.persist total = 5, spare[2]\nLOAD total\nADD x\nADD spare[1]\nSTORE total\nHALT\n";

pub fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A command for `sh` that finds the binaries under test first.
pub fn shell(script: &str, directory: &Path) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_vramrun")).parent().unwrap().to_owned();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(iter::once(binaries).chain(env::split_paths(&others))).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", script]).current_dir(directory).env("PATH", path).stdin(Stdio::null());
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// A temporary folder that holds `gcd.s`, `divide.s` and `deposit.s`.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, source) in [("gcd.s", GCD), ("divide.s", DIVIDE), ("deposit.s", DEPOSIT)] {
            folder.write(name, source);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of all its files, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap().map(Result::unwrap);
        let mut names: Vec<_> = entries.map(|it| it.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, script: &str) -> Command {
        shell(script, self.0.path())
    }

    pub fn run(&self, script: &str) -> Ending {
        Ending::new(script, self.command(script).output().unwrap())
    }

    /// Runs a script that must succeed, and gives its standard output.
    #[track_caller]
    pub fn output(&self, script: &str) -> String {
        self.run(script).exits(0).stdout
    }
}

#[derive(Debug)]
pub struct Ending {
    script: String,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ending {
    pub fn new(script: &str, output: Output) -> Ending {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Ending { script: script.to_owned(), code: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Ending {
        assert_eq!(self.code, Some(code), "{}\n{}", self.script, self.stderr);
        self
    }

    /// Standard output is exactly this.
    #[track_caller]
    pub fn prints(self, text: &str) -> Ending {
        assert_eq!(self.stdout, text, "{}\n{}", self.script, self.stderr);
        self
    }

    /// Standard error holds this.
    #[track_caller]
    pub fn says(self, text: &str) -> Ending {
        assert!(
            self.stderr.contains(text),
            "{}\nexpected {text:?} in\n{}",
            self.script,
            self.stderr
        );
        self
    }
}
