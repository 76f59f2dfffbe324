//! Proves and verifies with Miden VM whenever the benchmark asks, so that their runs interleave.
//!
//! Each line of input is `PROGRAM A B`. Each line of output is the result, the proof's bytes, and
//! the nanoseconds of processor time that proving and verifying took.

use std::error::Error;
use std::ffi::c_long;
use std::io;
use std::time::Duration;

use miden_processor::Felt;
use miden_vm::advice::AdviceInputs;
use miden_vm::{Assembler, DefaultHost, ExecutionOptions, ProvingOptions, StackInputs};

/// Each starts with `[a, b]` on the stack, and leaves its result on top.
fn source(program: &str) -> Option<&'static str> {
    match program {
        "gcd" => Some(
            "begin
                u32assert2 swap dup neq.0
                while.true dup movdn.2 u32mod dup neq.0 end
                drop
            end",
        ),
        "multiply-adds" => Some(
            "begin
                u32assert2 dup
                repeat.1000 dup.2 swap dup.2 u32wrapping_madd end
                swap drop
            end",
        ),
        // Not the same function: it works in Miden's own field, which needs no range checks.
        "field-multiply-adds" => {
            Some("begin dup repeat.1000 dup.1 mul dup.2 add end swap drop end")
        }
        _ => None,
    }
}

/// Of all threads together.
fn processor_time() -> Duration {
    unsafe extern "C" {
        /// POSIX has it count microseconds.
        safe fn clock() -> c_long;
    }
    Duration::from_micros(clock() as u64)
}

/// Verifying is repeated, because the outsourcer that it is compared with has warm caches too.
const VERIFICATIONS: usize = 9;

/// The third input is one that no program reads. A proof includes a search by trial, whose length is
/// luck but is fixed by the inputs, so without it every round would have the same luck.
fn prove_and_verify(source: &str, inputs: [u32; 3]) -> Result<String, Box<dyn Error>> {
    let program = Assembler::default().assemble_program(source)?;
    let inputs = StackInputs::new(&inputs.map(Felt::from_u32))?;

    let start = processor_time();
    let (outputs, proof) = miden_vm::prove_sync(
        &program,
        inputs,
        AdviceInputs::default(),
        &mut DefaultHost::default(),
        ExecutionOptions::default(),
        ProvingOptions::default(),
    )?;
    let proving = processor_time() - start;

    let mut verifying = [Duration::ZERO; VERIFICATIONS];
    for time in &mut verifying {
        let (info, proof) = (program.to_info(), proof.clone());
        let start = processor_time();
        // `miden_vm::verify` also sets up precompiles, which these programs do not use.
        miden_verifier::verify(info, inputs, outputs, proof)?;
        *time = processor_time() - start;
    }
    verifying.sort();

    let (result, bytes) = (outputs[0].as_canonical_u64(), proof.to_bytes().len());
    let [proving, verifying] = [proving, verifying[VERIFICATIONS / 2]].map(|time| time.as_nanos());
    Ok(format!("{result} {bytes} {proving} {verifying}"))
}

fn main() -> Result<(), Box<dyn Error>> {
    for (line, salt) in io::stdin().lines().zip(0..) {
        let line = line?;
        let [program, a, b] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err("expected PROGRAM A B".into());
        };
        let source = source(program).ok_or("there is no such program")?;
        println!("{}", prove_and_verify(source, [a.parse()?, b.parse()?, salt])?);
    }
    Ok(())
}
