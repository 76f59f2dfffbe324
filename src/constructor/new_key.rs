//! A fresh key, and the garbling of its objects.

use std::io;

use zeroize::Zeroizing;

use super::garble::{ChainJob, Job, Sink, garble};
use crate::analysis::Plan;
use crate::crypto::identity::{BuildId, ObjectId};
use crate::crypto::secret::{BuildSecrets, Delta, Seed};
use crate::error::{Error, ErrorKind, Result};
use crate::format::key::{ChainPlace, KeyBody};
use crate::format::{OutputLayout, Version, key_names};
use crate::limits;
use crate::machine::Status;
use crate::outsourcer::Key;
use crate::program::Program;

/// Every attempt at a build draws its own, so no identity or seed ever garbles two programs.
pub struct NewKey {
    body: KeyBody,
    pub bytes: Zeroizing<Vec<u8>>,
}

impl NewKey {
    pub fn draw(
        program: &Program,
        plan: &Plan,
        objects: u32,
        chain: Option<(ChainPlace, Delta)>,
    ) -> Result<NewKey> {
        NewKey::named(BuildId(random_name()?), program, plan, objects, chain)
    }

    /// Its objects are garbled by a [`SuppliedPlan`](super::SuppliedPlan), and not here.
    pub fn draw_for_supply(program: &Program, plan: &Plan) -> Result<NewKey> {
        NewKey::named(
            BuildId::of_supply(random_name()?),
            program,
            plan,
            limits::BATCH_OBJECTS,
            None,
        )
    }

    fn named(
        build: BuildId,
        program: &Program,
        plan: &Plan,
        objects: u32,
        chain: Option<(ChainPlace, Delta)>,
    ) -> Result<NewKey> {
        let interface = program.interface();
        let (chain, chain_delta) = chain.unzip();
        let OutputLayout { types: outputs, compact } = plan.output;
        let needs_version_3 = compact
            || plan.statuses.contains(&Status::Aborted)
            || !(plan.input.types.are_integers() && outputs.are_integers());
        let body = KeyBody {
            version: if needs_version_3 { Version::V3 } else { Version::V2 },
            secrets: BuildSecrets { build, seed: random_seed()?, chain_delta },
            objects,
            input: plan.input,
            outputs,
            compact,
            chain,
        };
        let bytes = body.to_bytes(&key_names::to_bytes(&interface));
        if bytes.len() as u64 > limits::KEY_BYTES {
            let message = "the names of the inputs and outputs do not fit a key; use arrays";
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(NewKey { body, bytes })
    }

    /// Whether `other`'s requests and responses are laid out as this key's are.
    pub fn has_layout_of(&self, other: &KeyBody) -> bool {
        let layout = |key: &KeyBody| (key.input, key.outputs, key.compact, key.request_version());
        layout(&self.body) == layout(other)
    }

    pub fn object_id(&self, index: u32) -> ObjectId {
        ObjectId { build: self.body.secrets.build, index }
    }

    pub fn garble(
        &self,
        index: u32,
        plan: &Plan,
        chain: Option<ChainJob<'_>>,
        sink: &mut dyn Sink,
    ) -> io::Result<()> {
        let drawn_for = (self.body.input, self.body.output_size());
        assert_eq!((plan.input, plan.output.size()), drawn_for, "the key was drawn for this plan");
        let job = Job { plan, secrets: &self.body.secrets.object(index), chain };
        garble(&job, sink)
    }

    pub fn into_key(self) -> Key {
        Key::parse(&self.bytes).expect("a key that was just written can be read")
    }
}

pub fn random_seed() -> Result<Seed> {
    Seed::random().map_err(no_randomness)
}

pub fn random_name<const BYTES: usize>() -> Result<[u8; BYTES]> {
    let mut name = [0; BYTES];
    getrandom::fill(&mut name).map_err(no_randomness)?;
    Ok(name)
}

fn no_randomness(error: getrandom::Error) -> Error {
    Error::new(ErrorKind::Io, format_args!("the system gives no random numbers: {error}"))
}
