//! Keyed BLAKE3, with one context string for each use.

use zeroize::{Zeroize, Zeroizing};

use super::label::{LABEL_BYTES, Label, wipe};

/// Every use of BLAKE3. Two uses never share an input, because each input starts with its
/// context and no context is a prefix of another: each ends at its only colon.
#[derive(Clone, Copy)]
pub enum Context {
    ObjectSecrets,
    PlanSecrets,
    StartKey,
    EntrySegmentKey,
    SegmentKey,
    StatusKey,
    GateKey,
    ChunkLabels,
    OutputLabels,
    FreshLabels,
    ChainDelta,
    MemoryLabels,
    BranchSeal,
    TableEntryKey,
    StartCommitment,
    InputCommitment,
    RequestDigest,
    Proof,
    SealTag,
    SealKeystream,
    V1InputLabels,
    V1OutputLabels,
}

impl Context {
    #[inline(always)]
    pub(super) const fn text(self) -> &'static str {
        match self {
            Context::ObjectSecrets => "vram object:",
            Context::PlanSecrets => "vram plan:",
            Context::StartKey => "vram start key:",
            Context::EntrySegmentKey => "vram entry segment key:",
            Context::SegmentKey => "vram segment key:",
            Context::StatusKey => "vram status key:",
            Context::GateKey => "vram gate key:",
            Context::ChunkLabels => "vram chunk labels:",
            Context::OutputLabels => "vram packed outputs:",
            Context::FreshLabels => "vram fresh labels:",
            Context::ChainDelta => "vram chain delta:",
            Context::MemoryLabels => "vram memory labels:",
            Context::BranchSeal => "vram branch seal:",
            Context::TableEntryKey => "vram table row:",
            Context::StartCommitment => "vram start commitment:",
            Context::InputCommitment => "vram input commitment:",
            Context::RequestDigest => "vram request:",
            Context::Proof => "vram proof:",
            Context::SealTag => "vram seal tag:",
            Context::SealKeystream => "vram seal keystream:",
            Context::V1InputLabels => "vram input labels:",
            Context::V1OutputLabels => "vram output labels:",
        }
    }
}

/// A hasher that is wiped when dropped. It is large, so it is made in place and then started.
pub struct Prf(blake3::Hasher);

impl Prf {
    #[inline(always)]
    pub fn new(key: &[u8; 32]) -> Prf {
        Prf(blake3::Hasher::new_keyed(key))
    }

    /// Within one context, every field but the last has a fixed length.
    #[inline(always)]
    pub fn start(&mut self, context: Context, fields: &[&[u8]]) {
        match Gathered::of(context, fields) {
            Some(input) => self.update(input.bytes()),
            None => {
                self.update(context.text().as_bytes());
                fields.iter().for_each(|field| self.update(field));
            }
        }
    }

    pub fn update(&mut self, bytes: &[u8]) {
        // Given more than a chunk, the hasher recurses. That gains speed only where there are vectors.
        let most = if cfg!(feature = "engine") { usize::MAX } else { blake3::CHUNK_LEN };
        bytes.chunks(most).for_each(|piece| _ = self.0.update(piece));
    }

    pub fn finish(&self) -> [u8; 32] {
        *self.0.finalize().as_bytes()
    }
}

impl Drop for Prf {
    #[inline]
    fn drop(&mut self) {
        // `zeroize()` takes longer than a short hash, nearly all of it on a stack of chaining values
        // that stays empty until the input is a whole chunk.
        if self.0.count() < blake3::CHUNK_LEN as u64 {
            self.0 = blake3::Hasher::new();
            zeroize::optimization_barrier(&self.0);
        } else {
            self.0.zeroize();
        }
    }
}

/// A context and its fields in a row, if they fit one block. Each piece that a hasher takes in costs
/// a device a fifth of what hashing a block does.
struct Gathered {
    block: [Label; blake3::BLOCK_LEN / LABEL_BYTES],
    length: usize,
}

impl Gathered {
    #[inline(always)]
    fn of(context: Context, fields: &[&[u8]]) -> Option<Gathered> {
        let context = context.text().as_bytes();
        let length = context.len() + fields.iter().map(|field| field.len()).sum::<usize>();
        let mut block = [Label::default(); _];
        let mut rest = block.as_flattened_mut().get_mut(..length)?;
        rest.split_off_mut(..context.len())?.copy_from_slice(context);
        for field in fields {
            rest.split_off_mut(..field.len())?.copy_from_slice(field);
        }
        Some(Gathered { block, length })
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &self.block.as_flattened()[..self.length]
    }
}

/// 32 bytes of output.
#[inline(always)]
pub fn hash(key: &[u8; 32], context: Context, fields: &[&[u8]]) -> [u8; 32] {
    let output = match &mut Gathered::of(context, fields) {
        Some(input) => hash_one_block(key, input),
        None => hash_blocks(key, context, fields),
    };
    #[cfg(all(test, feature = "std"))]
    crate::scheme_tests::transcript::note_prf(key, fields, &output);
    output
}

/// Apart, so that only a long input puts a hasher on the stack.
#[inline(never)]
fn hash_blocks(key: &[u8; 32], context: Context, fields: &[&[u8]]) -> [u8; 32] {
    let mut prf = Prf::new(key);
    prf.start(context, fields);
    prf.finish()
}

/// Making and wiping a hasher would take as long as the hashing. Here a field may be a label, so
/// `input` is wiped.
#[inline]
fn hash_one_block(key: &[u8; 32], input: &mut Gathered) -> [u8; 32] {
    let output = blake3::keyed_hash(key, input.bytes());
    wipe(&mut input.block);
    output.into()
}

/// As [`hash`], for an input that starts with its context. A device has this code already.
pub(super) fn hash_whole(key: &[u8; 32], input: &[u8], output: &mut [u8; 32]) {
    Stream::reader(key, input).fill(output);
}

/// Output of any length.
pub struct Stream {
    reader: Zeroizing<blake3::OutputReader>,
    #[cfg(all(test, feature = "std"))]
    inputs: ([u8; 32], Vec<Vec<u8>>),
}

impl Stream {
    /// `fields` are public, and fit one block with their context.
    #[inline(always)]
    pub fn new(key: &[u8; 32], context: Context, fields: &[&[u8]]) -> Stream {
        let input = Gathered::of(context, fields).expect("a stream's fields are short");
        Stream {
            reader: Stream::reader(key, input.bytes()),
            #[cfg(all(test, feature = "std"))]
            inputs: (*key, fields.iter().map(|field| field.to_vec()).collect()),
        }
    }

    /// Never inlined, so that the hasher has left the stack when the stream is read.
    #[inline(never)]
    fn reader(key: &[u8; 32], input: &[u8]) -> Zeroizing<blake3::OutputReader> {
        let mut prf = Prf::new(key);
        prf.update(input);
        Zeroizing::new(prf.0.finalize_xof())
    }

    /// Fills `output` with the next bytes.
    pub fn fill_bytes(&mut self, output: &mut [u8]) {
        self.reader.fill(output);
        #[cfg(all(test, feature = "std"))]
        crate::scheme_tests::transcript::note_prf(
            &self.inputs.0,
            &Vec::from_iter(self.inputs.1.iter().map(Vec::as_slice)),
            output,
        );
    }

    /// Fills in the next `labels`.
    pub fn fill(&mut self, labels: &mut [Label]) {
        self.fill_bytes(labels.as_flattened_mut());
    }

    /// Fills in `labels`, from the stream's label number `first` on.
    pub fn fill_from(&mut self, first: u64, labels: &mut [Label]) {
        self.reader.set_position(first * LABEL_BYTES as u64);
        self.fill(labels);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_long_inputs_are_one_keyed_hash() {
        let (key, input) = (
            [7; 32],
            *b"vram proof: and enough bytes after it to go well past the end of one block",
        );
        for end in 16..=input.len() {
            let fields = [&input[11..16], &input[16..end]];
            assert_eq!(
                hash(&key, Context::Proof, &fields),
                *blake3::keyed_hash(&key, &input[..end]).as_bytes()
            );
        }
    }
}
