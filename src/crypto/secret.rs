//! What the constructor and the outsourcer know and the evaluator must not.
//!
//! No type here is `Copy` or `Debug`, and each is wiped when dropped.

use zeroize::Zeroizing;

use super::field;
use super::identity::{BuildId, ObjectId};
use super::label::{LABEL_BYTES, Label, wipe, xor};
use super::prf::{self, Context, Stream};
use super::proof::{Proof, ProofHasher, RequestDigest};
use crate::machine::Status;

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
        Stream::new(&self.seed.0, Context::ObjectSecrets, &[&id.to_bytes()]).fill_bytes(&mut *both);
        seed.copy_from_slice(&both[..32]);
        own_delta.copy_from_slice(&both[32..]);
        ObjectSecrets {
            id,
            #[cfg(feature = "engine")]
            inner_seed: Seed(seed.clone()),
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
        Stream::new(self.0.expose(), Context::ChainDelta, &[]).fill_bytes(&mut *delta);
        Delta(delta)
    }

    /// The labels for 0 that `writer` leaves on the persistent word at `address`.
    pub fn memory_labels(&self, writer: ObjectId, address: u32, labels: &mut [Label]) {
        let fields: [&[u8]; 2] = [&writer.to_bytes(), &address.to_le_bytes()];
        Stream::new(self.0.expose(), Context::MemoryLabels, &fields).fill(labels);
    }
}

/// The secrets of one object. The seed is bound to its identity, and so is all that it derives.
///
/// What a device derives is never inlined, so that it has left the stack before a hasher is on it.
pub struct ObjectSecrets {
    id: ObjectId,
    /// For what the outsourcer derives too: the start key, the status keys, and the labels of the inputs
    /// and the outputs.
    seed: Seed,
    /// For what only garbling needs. It is the same seed, unless the object may be built again.
    #[cfg(feature = "engine")]
    inner_seed: Seed,
    delta: Delta,
}

impl ObjectSecrets {
    pub fn id(&self) -> ObjectId {
        self.id
    }

    pub fn delta(&self) -> &Delta {
        &self.delta
    }

    #[inline(always)]
    fn key(&self, context: Context, field: &[u8]) -> Zeroizing<[u8; 32]> {
        Zeroizing::new(prf::hash(&self.seed.0, context, &[field]))
    }

    #[inline(always)]
    pub(super) fn stream(&self, context: Context, fields: &[&[u8]]) -> Stream {
        Stream::new(&self.seed.0, context, fields)
    }

    /// What a request hands over, to open the entry segment.
    #[inline(never)]
    pub fn start_key(&self) -> Zeroizing<[u8; 32]> {
        self.key(Context::StartKey, &[])
    }

    /// The key that only the exit for `status` holds.
    #[inline(never)]
    pub fn status_key(&self, status: Status) -> Zeroizing<[u8; 32]> {
        self.key(Context::StatusKey, &[status.code()])
    }

    /// K, the packed label for 0, of each chunk of the input. The size of the chunks goes into it:
    /// one input in two encodings under one K would give Δ away.
    #[inline(never)]
    pub fn chunk_labels(&self, chunk_bits: u8) -> Stream {
        self.stream(Context::ChunkLabels, &[&[chunk_bits]])
    }

    #[inline(never)]
    fn output_labels(&self) -> Stream {
        self.stream(Context::OutputLabels, &[])
    }

    /// The packed label for 0 that the 16 bytes of output numbered `group` have at τ.
    pub fn output_label(&self, group: u32) -> Label {
        let mut label = [Label::default()];
        self.output_labels().fill_from(group.into(), &mut label);
        label[0]
    }

    /// The proof that an honest evaluator has if the run on `request` ends with `status` and the
    /// little-endian words in `outputs`.
    pub fn expected_proof(&self, request: &RequestDigest, status: Status, outputs: &[u8]) -> Proof {
        let mut zeros = self.output_labels();
        ProofHasher::of(self.id, request, status, &self.status_key(status), &mut |proof| {
            let mut buffer = [Label::default(); 4];
            for groups in outputs.chunks(size_of_val(&buffer)) {
                let labels = &mut buffer[..groups.len().div_ceil(LABEL_BYTES)];
                zeros.fill(labels);
                for (label, group) in labels.iter_mut().zip(groups.chunks(LABEL_BYTES)) {
                    *label = xor(label, &field::product(&self.delta.0, group));
                }
                proof.add_output(labels);
            }
            wipe(&mut buffer);
        })
    }
}

#[cfg(feature = "engine")]
impl ObjectSecrets {
    /// The secrets for garbling the plan with this `digest`. Two plans under one gate key, or with one
    /// key for a segment, would mask different rows alike and give Δ away.
    pub fn for_plan(self, digest: &blake3::Hash) -> ObjectSecrets {
        ObjectSecrets {
            inner_seed: Seed(self.key(Context::PlanSecrets, digest.as_bytes())),
            ..self
        }
    }

    /// The paper's F^br: the key of any segment but the entry.
    pub fn segment_key(&self, segment: u32) -> Zeroizing<[u8; 32]> {
        Zeroizing::new(prf::hash(
            &self.inner_seed.0,
            Context::SegmentKey,
            &[&segment.to_le_bytes()],
        ))
    }

    /// The public AES key of the gate hash. The entry segment's key depends on it.
    pub fn gate_key(&self) -> [u8; 16] {
        let mut key = [0; 16];
        Stream::new(&self.inner_seed.0, Context::GateKey, &[]).fill_bytes(&mut key);
        key
    }

    /// The paper's F^k: the labels for 0 that the table after the frame at `position` leads to. A
    /// position is unique in the object, unlike a VRAM time.
    pub fn fresh_labels(&self, position: u64, labels: &mut [Label]) {
        Stream::new(&self.inner_seed.0, Context::FreshLabels, &[&position.to_le_bytes()])
            .fill_from(0, labels);
    }
}
