//! A folder in memory, and the objects and commands that work in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;
use vram::constructor::{Build, Built};
use vram::evaluator::Evaluator;
use vram::outsourcer::{Issue, KeyFile};

use crate::Result;
use crate::programs::Case;

pub const VRAMASM: &str = env!("CARGO_BIN_EXE_vramasm");
pub const VRAMRUN: &str = env!("CARGO_BIN_EXE_vramrun");

pub struct Workshop(TempDir);

/// An object that has its request.
pub struct Ready {
    pub object: PathBuf,
    pub bytes: u64,
    pub request: Vec<u8>,
    key: KeyFile,
    outputs: Vec<i64>,
}

impl Workshop {
    pub fn new(folder: Option<&Path>) -> Result<Workshop> {
        let folder = folder.or(Some(Path::new("/dev/shm")).filter(|path| path.is_dir()));
        Ok(Workshop(folder.map_or_else(TempDir::new, TempDir::new_in)?))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Builds `name.vram` and its request, and sees that the answer verifies.
    pub fn prepare(&self, name: &str, case: &Case, max_cost: Option<u64>) -> Result<Ready> {
        let program = case.program()?;
        let build = max_cost.into_iter().fold(Build::new(&program), Build::max_cost);
        let ready =
            Ready::built(case, build.force(true).write(self.path(&format!("{name}.vram")))?)?;
        ready.check(&Evaluator::open(&ready.object)?.answer(&ready.request)?.response)?;
        Ok(ready)
    }

    /// Runs a command in the folder. `arguments` are separated by spaces.
    pub fn command(&self, program: &str, arguments: &str) -> Result<()> {
        self.finish(Command::new(program).args(arguments.split(' ')))
    }

    /// Runs a command, and returns its peak of resident memory in KiB if GNU `time` is installed.
    /// A direct child of this process would start from this process's own peak.
    pub fn peak(&self, program: &str, arguments: &str) -> Result<Option<u64>> {
        let time = Command::new("time").arg("--version").output();
        if !time.is_ok_and(|output| output.status.success()) {
            return self.command(program, arguments).map(|()| None);
        }
        let mut command = Command::new("time");
        self.finish(command.args(["-f", "%M", "-o", "peak", program]).args(arguments.split(' ')))?;
        Ok(Some(fs::read_to_string(self.path("peak"))?.trim().parse()?))
    }

    fn finish(&self, command: &mut Command) -> Result<()> {
        let output = command.current_dir(&self.0).output()?;
        if !output.status.success() {
            return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
        }
        Ok(())
    }
}

impl Ready {
    pub fn new(case: &Case, object: PathBuf, key: &Path) -> Result<Ready> {
        let key = KeyFile::open(key)?;
        let (bytes, request) = (object.metadata()?.len(), key.encode(&case.input, Issue::Next)?);
        Ok(Ready { object, bytes, request, key, outputs: case.outputs.clone() })
    }

    pub fn built(case: &Case, mut built: Built) -> Result<Ready> {
        Ready::new(case, built.objects.remove(0), &built.key)
    }

    /// No time counts unless its answer verifies, and is right.
    pub fn check(&self, response: &[u8]) -> Result<()> {
        assert_eq!(self.key.verify(response)?.outputs, self.outputs, "{}", self.object.display());
        Ok(())
    }
}
