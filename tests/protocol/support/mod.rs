//! A scratch folder to run the commands in.

pub mod server;
pub mod store;
pub mod strace;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

/// `q = a / b`
const DIVIDE: &str = ".input a, b\n.output q\nLOAD a\nDIV b\nSTORE q\nHALT\n";

/// Adds `n` to a persistent sum, and then traps if `n` is 13.
const ADD: &str = "
.input   n
.output  total
.data    t
.persist sum = 100
        LOAD sum
        ADD n
        STORE sum
        STORE total
        LOAD n
        SUB #13
        STORE t
        DIV t
        HALT
";

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder with `divide.s` and `add.s`.
    pub fn new() -> Folder {
        // In memory where possible: most of these tests' time would go on flushing a disk.
        let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir());
        let folder = Folder(folder.unwrap());
        folder.write("divide.s", DIVIDE);
        folder.write("add.s", ADD);
        folder
    }

    /// A folder in which each of `commands` has succeeded.
    pub fn after(commands: &[&str]) -> Folder {
        let folder = Folder::new();
        for command in commands {
            folder.ok(command);
        }
        folder
    }

    /// A folder that also has the files of `source`.
    pub fn copy_of(source: impl AsRef<Path>) -> Folder {
        let folder = Folder::new();
        let entries = fs::read_dir(source).unwrap().map(Result::unwrap);
        for entry in entries.filter(|entry| entry.path().is_file()) {
            fs::copy(entry.path(), folder.path("").join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// A hash of each regular file, hidden ones too.
    pub fn snapshot(&self) -> BTreeMap<String, blake3::Hash> {
        let entries = fs::read_dir(self.path("")).unwrap().map(Result::unwrap);
        let files = entries.filter(|entry| entry.path().is_file());
        let names = files.map(|entry| entry.file_name().into_string().unwrap());
        names.map(|name| (name.clone(), blake3::hash(&self.read(&name)))).collect()
    }

    pub fn hidden_files(&self) -> Vec<String> {
        self.snapshot().into_keys().filter(|name| name.starts_with('.')).collect()
    }

    /// `line` is split as a shell would, and our commands are on the `PATH`.
    pub fn command(&self, line: &str) -> Command {
        let words = shlex::split(line).unwrap();
        let ours = Path::new(env!("CARGO_BIN_EXE_vramasm")).parent().unwrap();
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).current_dir(self.path(""));
        command.env("PATH", format!("{}:{}", ours.display(), std::env::var("PATH").unwrap()));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn spawn(&self, line: &str) -> Child {
        self.command(line).spawn().unwrap()
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(self.spawn(line).wait_with_output().unwrap())
    }

    /// Starts all of `lines`, and only then waits for them.
    pub fn race(&self, lines: impl Iterator<Item = String>) -> Vec<Ran> {
        let children: Vec<Child> = lines.map(|line| self.spawn(&line)).collect();
        children.into_iter().map(|child| Ran::of(child.wait_with_output().unwrap())).collect()
    }

    /// Returns the standard output, trimmed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.code, Some(0), "{line}: {}", ran.stderr);
        ran.stdout.trim().to_owned()
    }

    /// Checks that `line` exits with `code`, says `message`, prints no result and changes no file.
    #[track_caller]
    pub fn refuses(&self, line: &str, code: i32, message: &str) {
        let before = self.snapshot();
        self.fails(line, code, message);
        assert_eq!(self.snapshot(), before, "{line} changed a file");
    }

    #[track_caller]
    pub fn fails(&self, line: &str, code: i32, message: &str) {
        let ran = self.run(line);
        assert_eq!((ran.code, &*ran.stdout), (Some(code), ""), "{line}: {}", ran.stderr);
        assert!(ran.stderr.contains(message), "{line}: no `{message}` in: {}", ran.stderr);
    }

    /// Builds the next program of `db.chain` from `add.s`, and runs it on `db.state`.
    #[track_caller]
    pub fn add(&self, name: &str, n: i64) -> String {
        self.ok(&format!("vramasm add.s --chain db.chain -o {name}.vram"));
        self.ok(&format!("vramrun {name}.vram --state db.state --set n={n}"))
    }
}

#[derive(Debug)]
pub struct Ran {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    fn of(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        assert!(!stderr.contains("panicked"), "{stderr}");
        Ran { code: output.status.code(), stdout, stderr }
    }
}

pub fn flipped(bytes: &[u8], bit: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[bit / 8] ^= 1 << (bit % 8);
    bytes
}

/// A changed request or response with its checksum made right again, as a forger would.
pub fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let (covered, checksum) = bytes.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(covered).to_le_bytes();
    bytes
}
