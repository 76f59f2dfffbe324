//! The planner keeps steps as the bytes of their heads, because a plan holds millions. In those, a
//! link's position is the number of its segment.

use super::ir::SegmentId;
use crate::format::Reader;
use crate::format::object::{Link, Step};
use crate::machine::Width;

#[inline]
pub fn write(step: &Step<SegmentId>, width: Width, bytes: &mut Vec<u8>) {
    step.write(width, |segment| Link { position: segment.0.into(), bytes: 0 }, bytes);
}

#[inline]
pub fn read(bytes: &[u8], width: Width) -> impl Iterator<Item = Step<SegmentId>> {
    let mut reader = Reader::new(bytes);
    std::iter::from_fn(move || {
        let segment = |link: Link| SegmentId(link.position as u32);
        let step = (!reader.rest().is_empty()).then(|| Step::read(&mut reader, width, segment));
        Some(step?.expect("the planner writes only steps that can be read"))
    })
}
