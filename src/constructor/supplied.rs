//! Objects that may be built more than once: by two builders, on a retry, or by a later release.
//!
//! Two builds of one object share what the outsourcer derives, and the evaluator may get both. So they
//! must have the same bytes, or else share no other secret.

use std::io;
use std::sync::OnceLock;

use super::garble::{Job, Sink, garble};
use crate::analysis::Plan;
use crate::crypto::identity::BuildId;
use crate::crypto::secret::{BuildSecrets, ObjectSecrets, Seed};

pub struct SuppliedPlan<'a> {
    pub plan: &'a Plan,
    digest: OnceLock<blake3::Hash>,
}

impl<'a> SuppliedPlan<'a> {
    pub fn new(plan: &'a Plan) -> SuppliedPlan<'a> {
        SuppliedPlan { plan, digest: OnceLock::new() }
    }

    /// The hash of the object that the plan gives under a public seed. That leaves out nothing which
    /// garbling depends on, not even a later change to the code that garbles.
    pub fn digest(&self) -> &blake3::Hash {
        self.digest.get_or_init(|| {
            let (build, seed) = (BuildId([0; 12]), Seed::from_bytes(&[0; 32]));
            let public = BuildSecrets { build, seed, chain_delta: None }.object(0);
            let mut hasher = blake3::Hasher::new();
            let job = Job { plan: self.plan, secrets: &public, chain: None };
            garble(&job, &mut hasher).expect("a hasher takes any bytes");
            hasher.finalize()
        })
    }

    /// `object` has the secrets that its key derives.
    pub fn garble(&self, object: ObjectSecrets, sink: &mut dyn Sink) -> io::Result<()> {
        let secrets = object.for_plan(self.digest());
        garble(&Job { plan: self.plan, secrets: &secrets, chain: None }, sink)
    }
}
