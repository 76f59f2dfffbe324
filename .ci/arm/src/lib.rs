//! The root crate's back ends, under the paths that they have there.

#![cfg(test)]
#![deny(warnings)]

#[path = "../../../src/crypto"]
mod crypto {
    pub mod block;
    pub mod cipher;
    pub mod gates;
    pub mod label;
}
#[path = "../../../src/machine.rs"]
mod machine;

/// The other tests pass over a back end that the CPU lacks.
#[test]
fn this_cpu_runs_the_neon_back_end() {
    assert!(crypto::gates::Backend::Neon.kernels(machine::Width::W32, &[0; 16]).is_some());
}
