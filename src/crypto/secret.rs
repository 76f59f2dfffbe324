//! What the constructor and the outsourcer know and the evaluator must not.
//!
//! No type here is `Copy` or `Debug`, and each is wiped when dropped.

use zeroize::Zeroizing;

use super::identity::{BuildId, ObjectId};
use super::label::{LABEL_BYTES, Label, MAX_WORD_LABELS, wipe, word_label_bytes, xor};
use super::prf::{self, Context};
use super::proof::{Proof, ProofHasher, RequestDigest};
use crate::machine::{Status, Width};

/// Runs `task`, and wipes the stack that it used: moving a secret leaves a copy that no drop sees.
#[cfg(feature = "engine")]
pub fn then_wipe_stack<T>(task: impl FnOnce() -> T) -> T {
    let outcome = in_a_frame_of_its_own(task);
    zeroize::zeroize_stack::<STACK_BYTES>();
    outcome
}

/// Runs `task` where the stack has just been wiped. What it moves to the heap then has no stale copy
/// of a secret in its padding.
#[cfg(feature = "engine")]
pub fn on_wiped_stack<T>(task: impl FnOnce() -> T) -> T {
    zeroize::zeroize_stack::<STACK_BYTES>();
    in_a_frame_of_its_own(task)
}

/// Deeper than garbling goes. `tests/protocol` searches a process's memory to check that.
const STACK_BYTES: usize = 128 << 10;

#[inline(never)]
fn in_a_frame_of_its_own<T>(task: impl FnOnce() -> T) -> T {
    task()
}

/// A 256-bit PRF key.
#[derive(Clone)]
pub struct Seed(Zeroizing<[u8; 32]>);

impl Seed {
    pub fn from_bytes(bytes: &[u8; 32]) -> Seed {
        Seed(Zeroizing::new(*bytes))
    }

    /// For writing a secret file.
    pub fn expose(&self) -> &[u8; 32] {
        &self.0
    }

    /// Draws a seed from the operating system.
    #[cfg(feature = "engine")]
    pub fn random() -> Result<Seed, getrandom::Error> {
        let mut bytes = Zeroizing::new([0; 32]);
        getrandom::fill(&mut *bytes)?;
        Ok(Seed(bytes))
    }
}

/// Δ: the difference between the two labels of every wire.
#[derive(Clone)]
pub struct Delta(Zeroizing<Label>);

impl Delta {
    pub fn from_bytes(bytes: &Label) -> Delta {
        Delta(Zeroizing::new(*bytes))
    }

    /// For garbling, and for writing a secret file.
    pub fn expose(&self) -> &Label {
        &self.0
    }

    /// Turns one word's labels for 0 into its labels for `word`.
    pub fn encode(&self, word: u64, labels: &mut [Label]) {
        for (bit, label) in labels.iter_mut().enumerate() {
            let mask = 0u8.wrapping_sub((word >> bit & 1) as u8);
            *label = xor(label, &self.0.map(|byte| byte & mask));
        }
    }
}

/// The secret of a key file, from which those of all its objects are derived.
#[derive(Clone)]
pub struct BuildSecrets {
    pub build: BuildId,
    pub seed: Seed,
    /// The Δ of the chain that the object belongs to. Without one, each object has its own.
    pub chain_delta: Option<Delta>,
}

impl BuildSecrets {
    /// The secrets of the object numbered `index` in this build.
    pub fn object(&self, index: u32) -> ObjectSecrets {
        let id = ObjectId { build: self.build, index };
        let mut seed = Zeroizing::new([0; 32]);
        let mut own_delta = Zeroizing::new([0; LABEL_BYTES]);
        let mut both = Zeroizing::new([0; 48]);
        prf::stream(&self.seed.0, Context::ObjectSecrets, &[&id.to_bytes()], 0, &mut *both);
        seed.copy_from_slice(&both[..32]);
        own_delta.copy_from_slice(&both[32..]);
        ObjectSecrets {
            id,
            seed: Seed(seed),
            delta: self.chain_delta.clone().unwrap_or(Delta(own_delta)),
        }
    }
}

/// The secret of a chain file.
#[derive(Clone)]
pub struct ChainSecret(pub Seed);

impl ChainSecret {
    /// The Δ that all programs of the chain share.
    pub fn delta(&self) -> Delta {
        let mut delta = Zeroizing::new([0; LABEL_BYTES]);
        prf::stream(self.0.expose(), Context::ChainDelta, &[], 0, &mut *delta);
        Delta(delta)
    }

    /// The labels for 0 that `writer` leaves on the persistent word at `address`.
    pub fn memory_labels(&self, writer: ObjectId, address: u32, labels: &mut [Label]) {
        let fields: [&[u8]; 2] = [&writer.to_bytes(), &address.to_le_bytes()];
        prf::stream(self.0.expose(), Context::MemoryLabels, &fields, 0, labels.as_flattened_mut());
    }
}

/// The secrets of one object. The seed is bound to its identity, and so is all that it derives.
pub struct ObjectSecrets {
    id: ObjectId,
    seed: Seed,
    delta: Delta,
}

impl ObjectSecrets {
    pub fn id(&self) -> ObjectId {
        self.id
    }

    pub fn delta(&self) -> &Delta {
        &self.delta
    }

    fn key(&self, context: Context, field: &[u8]) -> Zeroizing<[u8; 32]> {
        Zeroizing::new(prf::hash(&self.seed.0, context, &[field]))
    }

    /// Fills `labels` with the labels for 0 of the words from `first_word` on.
    fn labels(&self, context: Context, width: Width, first_word: u32, labels: &mut [Label]) {
        let position = u64::from(first_word) * word_label_bytes(width) as u64;
        prf::stream(&self.seed.0, context, &[], position, labels.as_flattened_mut());
    }

    /// The key of the entry segment, which a request hands over.
    pub fn start_key(&self) -> Zeroizing<[u8; 32]> {
        self.key(Context::StartKey, &[])
    }

    /// The paper's F^br: the key of any segment but the entry.
    pub fn segment_key(&self, segment: u32) -> Zeroizing<[u8; 32]> {
        self.key(Context::SegmentKey, &segment.to_le_bytes())
    }

    /// The key that only the exit for `status` holds.
    pub fn status_key(&self, status: Status) -> Zeroizing<[u8; 32]> {
        self.key(Context::StatusKey, &[status.code()])
    }

    /// The public AES key of the gate hash.
    pub fn gate_key(&self) -> [u8; 16] {
        let mut key = [0; 16];
        prf::stream(&self.seed.0, Context::GateKey, &[], 0, &mut key);
        key
    }

    /// The labels for 0 of the input words from `first_word` on.
    pub fn input_labels(&self, width: Width, first_word: u32, labels: &mut [Label]) {
        self.labels(Context::InputLabels, width, first_word, labels);
    }

    /// The labels for 0 that the output words from `first_word` on have at τ.
    pub fn output_labels(&self, width: Width, first_word: u32, labels: &mut [Label]) {
        self.labels(Context::OutputLabels, width, first_word, labels);
    }

    /// The paper's F^k: the labels for 0 of a merge's or an indexed load's result.
    /// `value` is unique in the object, unlike a VRAM time.
    pub fn fresh_labels(&self, width: Width, value: u32, labels: &mut [Label]) {
        self.labels(Context::FreshLabels, width, value, labels);
    }

    /// A_INPUT: fills `labels` with the encoding of the little-endian words in `values`.
    pub fn encode_input(&self, width: Width, values: &[u8], labels: &mut [Label]) {
        assert_eq!(labels.len(), values.len() * 8, "one label per input bit");
        self.input_labels(width, 0, labels);
        for (word, labels) in width.words(values).zip(labels.chunks_mut(width.bits() as usize)) {
            self.delta.encode(word, labels);
        }
    }

    /// The proof that an honest evaluator has if the run on `request` ends with `status` and the
    /// little-endian words in `outputs`.
    pub fn expected_proof(
        &self,
        width: Width,
        request: &RequestDigest,
        status: Status,
        outputs: &[u8],
    ) -> Proof {
        let mut proof = ProofHasher::new(self.id, request, status, &self.status_key(status));
        let mut buffer = [[0; LABEL_BYTES]; MAX_WORD_LABELS];
        let labels = &mut buffer[..width.bits() as usize];
        for (index, word) in (0..).zip(width.words(outputs)) {
            self.output_labels(width, index, labels);
            self.delta.encode(word, labels);
            proof.add_output(labels);
        }
        wipe(labels);
        proof.finish()
    }
}
