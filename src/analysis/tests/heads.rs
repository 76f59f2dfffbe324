//! Whatever bytes can be read as a head give a step that can be written, and read again.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::format::Reader;
use crate::format::object::Step;
use crate::machine::Width;

#[test]
fn every_kind_of_head_reads_back_as_it_was_written() {
    let (random, mut codes) = (&mut Rng::with_seed(3), BTreeSet::new());
    for (code, width) in
        (0..=u8::MAX).cycle().zip(Width::ALL.repeat(40_000).into_iter().flat_map(|it| [it; 3]))
    {
        let mut byte = || [0, 1, 1, 2, 3, random.u8(..16), random.u8(..), 255][random.usize(..8)];
        let bytes = Vec::from_iter([code].into_iter().chain((0..40).map(|_| byte())));
        let Ok(step) = Step::read(&mut Reader::new(&bytes), width, |link| link) else { continue };
        let mut written = Vec::new();
        step.write(width, |link| link, &mut written);
        let mut reader = Reader::new(&written);
        assert_eq!(Step::read(&mut reader, width, |link| link).ok(), Some(step), "{bytes:?}");
        assert!(reader.rest().is_empty());
        codes.insert(code);
    }
    // 14 steps that compute nothing, 20 gadgets, and 20 circuits with and without shapes.
    assert_eq!(codes.len(), 14 + 20 + 2 * 20, "{codes:?}");
}
