//! What one object is garbled from.

use crate::analysis::Plan;
use crate::crypto::identity::ObjectId;
use crate::crypto::secret::{ChainSecret, ObjectSecrets};
use crate::format::object::ChainLink;

/// Where a persistent word's starting labels come from: the paper's t_w.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastWriter {
    /// No program has written it. It has this value, and a constant's public labels.
    Initial(u64),
    WrittenBy(ObjectId),
}

/// What garbling needs to know about the chain that an object joins.
pub struct ChainJob<'a> {
    pub link: ChainLink,
    pub secret: &'a ChainSecret,
    /// One for each of [`Plan::persistent_reads`].
    pub origins: &'a [LastWriter],
}

pub struct Job<'a> {
    pub plan: &'a Plan,
    /// In a chain, their Δ is the chain's.
    pub secrets: &'a ObjectSecrets,
    pub chain: Option<ChainJob<'a>>,
}
