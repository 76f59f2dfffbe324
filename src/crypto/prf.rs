//! Keyed BLAKE3, with one context string for each use.

use zeroize::Zeroizing;

/// Every use of BLAKE3. Two uses never share an input, because each input starts with its
/// context and no context is a prefix of another: each ends at its only colon.
#[derive(Clone, Copy)]
pub enum Context {
    ObjectSecrets,
    StartKey,
    SegmentKey,
    StatusKey,
    GateKey,
    InputLabels,
    OutputLabels,
    FreshLabels,
    ChainDelta,
    MemoryLabels,
    BranchSeal,
    TableRowKey,
    StartCommitment,
    InputCommitment,
    RequestDigest,
    Proof,
}

impl Context {
    const fn text(self) -> &'static str {
        match self {
            Context::ObjectSecrets => "vram object:",
            Context::StartKey => "vram start key:",
            Context::SegmentKey => "vram segment key:",
            Context::StatusKey => "vram status key:",
            Context::GateKey => "vram gate key:",
            Context::InputLabels => "vram input labels:",
            Context::OutputLabels => "vram output labels:",
            Context::FreshLabels => "vram fresh labels:",
            Context::ChainDelta => "vram chain delta:",
            Context::MemoryLabels => "vram memory labels:",
            Context::BranchSeal => "vram branch seal:",
            Context::TableRowKey => "vram table row:",
            Context::StartCommitment => "vram start commitment:",
            Context::InputCommitment => "vram input commitment:",
            Context::RequestDigest => "vram request:",
            Context::Proof => "vram proof:",
        }
    }
}

/// A hasher that has taken in `context` and `fields`. Within one context, every field but the
/// last has a fixed length.
pub fn hasher(key: &[u8; 32], context: Context, fields: &[&[u8]]) -> Zeroizing<blake3::Hasher> {
    let mut hasher = Zeroizing::new(blake3::Hasher::new_keyed(key));
    hasher.update(context.text().as_bytes());
    for field in fields {
        hasher.update(field);
    }
    hasher
}

/// 32 bytes of output.
pub fn hash(key: &[u8; 32], context: Context, fields: &[&[u8]]) -> [u8; 32] {
    *hasher(key, context, fields).finalize().as_bytes()
}

/// Fills `output` from the output stream, starting `position` bytes into it.
pub fn stream(
    key: &[u8; 32],
    context: Context,
    fields: &[&[u8]],
    position: u64,
    output: &mut [u8],
) {
    let mut reader = Zeroizing::new(hasher(key, context, fields).finalize_xof());
    reader.set_position(position);
    reader.fill(output);
}
