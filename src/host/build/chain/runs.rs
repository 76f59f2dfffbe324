//! Garbling the runs of one program that a build adds to a chain. Each goes on from the one before.

use std::io;

use crate::analysis::Plan;
use crate::constructor::NewKey;
use crate::constructor::garble::{ChainJob, LastWriter, Sink};
use crate::crypto::secret::ChainSecret;
use crate::format::object::ChainLink;

pub struct Runs<'a> {
    pub plan: &'a Plan,
    pub key: &'a NewKey,
    pub secret: &'a ChainSecret,
    /// That of the first run.
    pub link: ChainLink,
    /// Likewise.
    pub origins: &'a [LastWriter],
}

impl Runs<'_> {
    /// Labels follow from their writer's name, so the runs can be garbled in any order.
    pub fn garble(&self, index: u32, sink: &mut dyn Sink) -> io::Result<()> {
        let Runs { plan, key, secret, mut link, origins } = *self;
        let mut origins = origins.to_vec();
        if let Some(before) = index.checked_sub(1).map(|before| key.object_id(before)) {
            (link.position, link.predecessor) = (link.position + u64::from(index), Some(before));
            for (word, origin) in plan.persistent_reads.iter().zip(&mut origins) {
                if plan.persistent_writes.binary_search(word).is_ok() {
                    *origin = LastWriter::WrittenBy(before);
                }
            }
        }
        key.garble(index, plan, Some(ChainJob { link, secret, origins: &origins }), sink)
    }
}
