//! A request holds the plain input, and 16 bytes for each chunk of it.

use crate::{Sizes, assert_at_most, in_project, written};

#[test]
fn gcd_sends_a_label_for_each_byte_by_default() {
    assert_at_most(Sizes::of(&in_project("examples/gcd.s"), &[]).request, 203);
}

#[test]
fn a_chunk_spans_narrow_inputs() {
    let source = written(".s", ".input dots[784]: u1\nLOAD dots[0]\nHALT\n");
    let with_chunks_of =
        |bits: u64| Sizes::of(source.path(), &["--request-bits", &bits.to_string()]);
    let smallest = with_chunks_of(8);
    assert_at_most(smallest.request, 1800);
    for bits in 1..8 {
        let sizes = with_chunks_of(bits);
        assert_eq!(sizes.request - smallest.request, 16 * (784_u64.div_ceil(bits) - 784 / 8));
        assert_eq!(sizes.response, smallest.response);
    }
}
