//! Right answers do not show soundness, so these tests set a cheating evaluator on the bytes that the
//! real constructor writes. `docs/security.md` says what that does and does not prove.

mod chains;
mod cheater;
mod circuits;
mod field;
mod forgery;
mod neurons;
mod noting;
mod pieces;
mod random;
mod rebuilds;
mod released;
mod span;
pub mod transcript;
mod traps;
mod trial;
mod uniqueness;

use self::trial::{Loot, Scalars, Target, trial};
use super::parties::Planned;
use super::walk::{Walk, walk};

/// Each program gets one request. With `memory`, they form a chain on it.
fn assert_sound(
    programs: &[Planned],
    inputs: &[Vec<u64>],
    memory: Option<&[u64]>,
    scalars: Scalars,
) -> Vec<Walk> {
    let (mut targets, mut walks) = (Vec::new(), Vec::new());
    let mut now = memory.unwrap_or_default().to_vec();
    for (Planned { plan, .. }, input) in programs.iter().zip(inputs) {
        walks.push(walk(plan, input, &mut now));
        targets.push(Target { plan, inputs: vec![input.clone()] });
    }
    let honest = Loot {
        delta: false,
        dependent: None,
        opened: walks.iter().map(|walk| walk.path.clone()).collect(),
        statuses: walks.iter().map(|walk| vec![walk.answer.0]).collect(),
    };
    assert_eq!(trial(&targets, memory, scalars), honest, "on {inputs:?}");
    walks
}
