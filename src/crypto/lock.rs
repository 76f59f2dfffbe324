//! What keeps an evaluator on its path: encrypted segments, the seals on their keys, and the
//! commitments that check a request. Using them needs no secret but the keys that a run hands out.

use zeroize::Zeroizing;

use super::cipher;
use super::label::Label;
use super::prf::{self, Context};

/// The key of a segment, or of one entry of a table.
#[derive(Clone)]
pub struct SegmentKey(Zeroizing<[u8; 32]>);

/// Binds one label of one input bit.
pub type Commitment = [u8; 16];

impl SegmentKey {
    pub fn from_bytes(bytes: &[u8; 32]) -> SegmentKey {
        SegmentKey(Zeroizing::new(*bytes))
    }

    pub fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    /// Encrypts or decrypts the frame that starts at `position` in the object. The position is the
    /// nonce, so no keystream is used twice.
    pub fn apply_keystream(&self, position: u64, frame: &mut [u8]) {
        cipher::apply_keystream(&self.0, position, 0, frame);
    }

    /// Decrypts only the part of that frame from the cipher's block number `first_block` on.
    pub fn decrypt_from(&self, position: u64, first_block: u32, part: &mut [u8]) {
        cipher::apply_keystream(&self.0, position, first_block, part);
    }

    /// The T circuit of the free way into a merge, whose step ends at `position`. Its offsets are
    /// keystream that encrypts nothing: no frame's nonce has the highest bit.
    #[inline]
    pub fn apply_free_offsets(&self, position: u64, labels: &mut [Label]) {
        cipher::apply_keystream(&self.0, position | 1 << 63, 0, labels.as_flattened_mut());
    }

    /// The B circuit. Seals or unseals `child`, the key of the arm that `label` chooses in the frame
    /// at `position`. This segment's key is part of the seal, because an evaluator may hold the
    /// label without having reached the branch.
    pub fn seal(&self, position: u64, arm: bool, label: &Label, child: &[u8; 32]) -> [u8; 32] {
        let fields: [&[u8]; 3] = [&position.to_le_bytes(), &[u8::from(arm)], label];
        let pad = Zeroizing::new(prf::hash(&self.0, Context::BranchSeal, &fields));
        std::array::from_fn(|byte| pad[byte] ^ child[byte])
    }

    /// The key of the table entry at `position`, which the labels of its code choose. They are
    /// hashed side by side: in an XOR of them, Δ would cancel.
    pub fn entry_key(&self, position: u64, index: &[Label]) -> SegmentKey {
        let fields: [&[u8]; 2] = [&position.to_le_bytes(), index.as_flattened()];
        SegmentKey(Zeroizing::new(prf::hash(&self.0, Context::TableEntryKey, &fields)))
    }

    /// For the start key: the key of the entry segment. Two builds of one object share the start key,
    /// but not the gate key, and they must not share a seal or a table's keystream.
    pub fn of_entry_segment(&self, gate_key: &[u8; 16]) -> SegmentKey {
        SegmentKey(Zeroizing::new(prf::hash(&self.0, Context::EntrySegmentKey, &[gate_key])))
    }

    /// For the start key: the commitment to itself.
    pub fn start_commitment(&self) -> [u8; 32] {
        prf::hash(&self.0, Context::StartCommitment, &[])
    }

    /// For the start key: the commitment that `label` means `value` at input bit number `bit`.
    pub fn input_commitment(&self, bit: u64, value: bool, label: &Label) -> Commitment {
        let fields: [&[u8]; 3] = [&bit.to_le_bytes(), &[u8::from(value)], label];
        let hash = prf::hash(&self.0, Context::InputCommitment, &fields);
        std::array::from_fn(|byte| hash[byte])
    }
}
