//! Miden VM, which is a package of its own in benches/miden, and runs as a child process.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::Result;
use crate::samples::Samples;

pub struct Miden {
    child: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

#[derive(Default)]
pub struct Proofs {
    pub proving: Samples,
    pub verifying: Samples,
    pub bytes: u64,
}

impl Miden {
    /// Returns once it is built, so that no compiler runs beside the measurements.
    pub fn start() -> Result<Miden> {
        let cargo = |action| {
            let mut command = Command::new(env!("CARGO"));
            command.args([action, "--release", "--locked", "--example", "prover"]);
            command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/miden"));
            command
        };
        let built = cargo("build").status();
        if !built.is_ok_and(|status| status.success()) {
            return Err("cannot build benches/miden, which only a git checkout has".into());
        }
        let mut child = cargo("run").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(child.stdout.take().expect("it is piped")).lines();
        let mut miden = Miden { child, answers };
        miden.prove("gcd", &[1, 1], &mut Proofs::default())?;
        Ok(miden)
    }

    /// Proves and verifies one run, adds its figures to `proofs`, and returns its result.
    pub fn prove(&mut self, program: &str, input: &[i64], proofs: &mut Proofs) -> Result<u64> {
        let questions = self.child.stdin.as_mut().expect("it is piped");
        writeln!(questions, "{program} {} {}", input[0], input[1])?;
        let answer = self.answers.next().ok_or("Miden stopped")??;
        let numbers: Vec<u64> = answer.split(' ').flat_map(str::parse).collect();
        let [result, bytes, proving, verifying] = numbers[..] else {
            return Err(format!("Miden answered {answer:?}").into());
        };
        proofs.proving.push(proving as f64 / 1e9);
        proofs.verifying.push(verifying as f64 / 1e9);
        proofs.bytes = bytes;
        Ok(result)
    }
}

impl Drop for Miden {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        let _ = self.child.wait();
    }
}
