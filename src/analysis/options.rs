//! What planning is asked for.

use crate::isa::InstructionIndex;
use crate::limits;

#[derive(Clone, Debug)]
pub struct Options {
    /// Overrides `.maxcost`.
    pub max_cost: Option<u64>,
    pub max_bytes: u64,
    /// At most [`limits::MOST_PLANNING_WORK`] counts.
    pub max_work: u64,
    /// In a chain: the chain's address for each `.persist` variable, in declaration order.
    pub chain_addresses: Option<Vec<u32>>,
    /// The bits in a chunk of a request, from 1 to [`limits::REQUEST_CHUNK_BITS`], if not the default.
    pub request_bits: Option<u8>,
    /// Whether the IR keeps each word's facts, to be printed.
    pub keeps_facts: bool,
    /// A loop that holds one of these instructions is not made into sums of many terms.
    pub summed_apart: Vec<InstructionIndex>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_cost: None,
            max_bytes: limits::DEFAULT_OBJECT_BYTES,
            max_work: limits::PLANNING_WORK,
            chain_addresses: None,
            request_bits: None,
            keeps_facts: false,
            summed_apart: Vec::new(),
        }
    }
}

/// The budget in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// From `--max-cost` or `.maxcost`.
    Given(u64),
    /// None is needed: every loop ends on constants.
    Unlimited,
    /// None was given, and the loop closed by the jump at `open_loop` needs one.
    Default { open_loop: InstructionIndex },
}

impl Budget {
    pub fn limit(self) -> Option<u64> {
        match self {
            Budget::Given(limit) => Some(limit),
            Budget::Unlimited => None,
            Budget::Default { .. } => Some(limits::DEFAULT_BUDGET),
        }
    }
}
