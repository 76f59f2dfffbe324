//! One function for each target in `fuzz/`. Each takes any bytes, and panics only on a fault.

mod databases;
mod messages;
mod objects;
mod texts;

pub use databases::{chain, state};
pub use messages::{key, request, response};
pub use objects::{object, steps};
pub use texts::{source, values};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures;

    /// Keeps the targets working between the times that they are fuzzed.
    #[test]
    fn every_target_takes_its_seed_and_a_few_changes_to_it() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut try_out = |target: fn(&[u8]), seed: &[u8], changes: usize| {
            target(seed);
            for _ in 0..changes {
                let mut data = seed.to_vec();
                data[random.usize(..seed.len())] = random.u8(..);
                target(&data);
            }
        };
        try_out(source, include_bytes!("../../../tests/fixtures/paths.s"), 100);
        try_out(values, br#"{"a": -1, "v": [1, 2, 3]}"#, 100);
        try_out(key, &fixtures::read("first.key"), 100);
        try_out(request, &fixtures::read("divide.req"), 100);
        try_out(response, &fixtures::read("divide.res"), 100);
        try_out(object, &[0, 1, 2, 150, 0, 1], 100);
        try_out(steps, &[0, 15, 0, 16, 1, 21], 100);
        try_out(state, &[0, 0, 0, 0], 4);
        try_out(chain, &[0, 0, 0, 0], 4);
    }
}
