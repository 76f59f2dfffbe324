//! The nearest of many templates.

const BYTES: usize = 128;

/// Starts `outputs` with its place and its distance. After each `STRETCH` bytes, it gives up on a
/// template that is already too far.
pub fn find<const STRETCH: usize>(templates: &[i32], sample: &[i8], outputs: &mut [i32]) -> usize {
    let (templates, _) = bytemuck::cast_slice::<i32, i8>(templates).as_chunks::<BYTES>();
    let (sample, _) = sample[..BYTES].as_chunks::<STRETCH>();
    let (mut nearest, mut least) = (0, i32::MAX);
    'templates: for (place, template) in (0..).zip(templates) {
        let mut distance = 0;
        for (ours, theirs) in sample.iter().zip(template.as_chunks::<STRETCH>().0) {
            let differences = ours.iter().zip(theirs).map(|(&x, &t)| i32::from(x) - i32::from(t));
            distance += differences.map(|difference| difference * difference).sum::<i32>();
            if distance >= least {
                continue 'templates;
            }
        }
        (nearest, least) = (place, distance);
    }
    outputs[..2].copy_from_slice(&[nearest, least]);
    2
}
