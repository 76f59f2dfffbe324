//! Privacy-free half gates on a word of labels at a time, and the one place that picks the CPU's
//! fastest way to do them.
//!
//! ```text
//! constructor:  C0 = H(A0, i)      row = H(A0, i) ^ H(A0 ^ Δ, i) ^ B0
//! evaluator:    C  = H(A, i) ^ (a ? row ^ B : 0)
//! H(x, i) = π(π(x) ^ i) ^ π(x)
//! ```
//!
//! π is AES-128 under the object's gate key. The tweak i is the position of the gate's row in the
//! object, so no two gates can share one.

mod engine;
pub mod gadget;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[allow(unsafe_code)]
mod hardware;
mod portable;
#[cfg(any(test, feature = "internals"))]
mod reference;
mod simd;
#[cfg(test)]
mod tests;
#[cfg(feature = "internals")]
pub mod yardsticks;

use std::ops::Range;

use self::engine::boxed;
use self::gadget::GadgetKernels;
use super::block::Block;
use super::label::Label;
use crate::machine::Width;

#[cfg(test)]
pub use {engine::Engine, portable::Portable, reference::reference_hash, simd::Simd};

/// The side of a run of AND gates that is hashed: A.
#[derive(Clone, Copy)]
pub enum Hashed<'a> {
    /// Each gate has its own wire.
    Each(&'a Block),
    /// One wire controls them all, so they share the inner π.
    Shared(&'a Label),
}

/// A run of gates on neighbouring bits, and their rows.
pub struct GateRun<Rows> {
    /// The bit that the first gate is on.
    pub first_bit: u32,
    /// Where the first row lies in the object.
    pub position: u64,
    /// One for each gate.
    pub rows: Rows,
}

impl<Rows: AsRef<[Label]>> GateRun<Rows> {
    #[inline(always)]
    fn bits(&self) -> Range<u32> {
        self.first_bit..self.first_bit + self.rows.as_ref().len() as u32
    }
}

/// `source << by`, ANDed with `selector`.
#[derive(Clone, Copy)]
pub struct PartialProduct<'a> {
    pub source: &'a Block,
    pub by: i32,
    pub selector: &'a Label,
}

/// Turns a remainder r, whose sign fills the word s, into `(((2r + brought_down) ^ s) + divisor) ^ s`.
#[derive(Clone, Copy)]
pub struct DivisionStep<'a> {
    pub brought_down: &'a Label,
    pub divisor: &'a Block,
}

/// All arithmetic on labels. Each call works on the first W labels of its blocks, and may spoil
/// the target's others. `bits` and `plain` have a bit for each label.
pub trait Kernels {
    /// The gadgets' kernels, under the same key.
    fn gadgets(&self) -> &dyn GadgetKernels;

    /// Label i of `target` becomes label `i - by` of `source`, or zero where there is none.
    fn shift(&self, target: &mut Block, source: &Block, by: i32);
    fn xor(&self, target: &mut Block, other: &Block);
    fn xor_label(&self, target: &mut Block, label: &Label, bits: u64);
    fn clear(&self, target: &mut Block, bits: u64);

    /// `target &= hashed` on the run's bits.
    fn garble_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    );
    /// `plain` is the value of the hashed side.
    fn evaluate_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        plain: u64,
        run: &GateRun<&[Label]>,
    );

    /// `target ^= other`, and each of the run's bits passes its carry to the next bit up.
    fn garble_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    );
    /// `plain` is the value of `target ^ other`.
    fn evaluate_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        plain: u64,
        run: &GateRun<&[Label]>,
    );

    /// A shift, an AND and an addition in one pass. `runs` are those of the AND and the adder.
    fn garble_add_product(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        delta: &Label,
        runs: &mut [GateRun<&mut [Label]>; 2],
    );
    /// `selector` and `differ` are the values of the two runs' hashed sides.
    fn evaluate_add_product(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        selector: u64,
        differ: u64,
        runs: &[GateRun<&[Label]>; 2],
    );

    /// A step of division in one pass. `run` is its adder's.
    fn garble_division_step(
        &mut self,
        remainder: &mut Block,
        step: DivisionStep<'_>,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    );
    /// `plain` is the value of the adder's hashed side.
    fn evaluate_division_step(
        &mut self,
        remainder: &mut Block,
        step: DivisionStep<'_>,
        plain: u64,
        run: &GateRun<&[Label]>,
    );
}

/// An instruction set that the kernels can run on. All give the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// VAES with AVX-512. The gadgets use the 256-bit code.
    Vaes512,
    /// VAES with AVX2.
    Vaes256,
    /// AES-NI.
    AesNi,
    /// ARMv8's AES with NEON.
    Neon,
    /// The `aes` crate, on any CPU.
    Portable,
}

impl Backend {
    /// Every back end.
    pub const FASTEST_FIRST: [Backend; 5] =
        [Backend::Vaes512, Backend::Vaes256, Backend::AesNi, Backend::Neon, Backend::Portable];

    /// `None` if this CPU lacks the instructions.
    pub(crate) fn kernels(self, width: Width, key: &[u8; 16]) -> Option<Box<dyn Kernels>> {
        #[cfg(target_arch = "aarch64")]
        use hardware::Neon;
        #[cfg(target_arch = "x86_64")]
        use hardware::{AesNi, Vaes256, Vaes512};
        Some(match self {
            Backend::Portable => {
                boxed::<_, 8>(portable::Portable, width, key, portable::gadgets(key))
            }
            #[cfg(target_arch = "x86_64")]
            Backend::Vaes512 => {
                let simd = Vaes512::detect()?;
                boxed::<_, { Vaes512::GROUP }>(simd, width, key, hardware::gadgets(simd, key))
            }
            #[cfg(target_arch = "x86_64")]
            Backend::Vaes256 => {
                let simd = Vaes256::detect()?;
                boxed::<_, { Vaes256::GROUP }>(simd, width, key, hardware::gadgets(simd, key))
            }
            #[cfg(target_arch = "x86_64")]
            Backend::AesNi => {
                let simd = AesNi::detect()?;
                boxed::<_, { AesNi::GROUP }>(simd, width, key, hardware::gadgets(simd, key))
            }
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => {
                let simd = Neon::detect()?;
                boxed::<_, { Neon::GROUP }>(simd, width, key, hardware::gadgets(simd, key))
            }
            _ => return None,
        })
    }
}

/// The fastest kernels for this CPU, under the gate key `key`.
pub fn kernels(width: Width, key: &[u8; 16]) -> Box<dyn Kernels> {
    #[cfg(all(test, feature = "std"))]
    if let Some(noting) = crate::scheme_tests::transcript::kernels(width, key) {
        return noting;
    }
    let mut available =
        Backend::FASTEST_FIRST.iter().filter_map(|backend| backend.kernels(width, key));
    available.next().expect("the portable back end runs everywhere")
}
