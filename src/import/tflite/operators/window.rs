//! How the window of a convolution or a pool slides over an image.

use crate::import::tflite::Result;
use crate::import::tflite::layer::Layer;

/// The window along one axis.
#[derive(Clone, Copy)]
pub struct Slide {
    pub input: i64,
    pub output: i64,
    pub taps: i64,
    pub stride: i64,
    pub dilation: i64,
    /// The padding at the start, and at both ends together.
    pub before: i64,
    pub padding: i64,
}

/// The slides down and across. All such operators start their options with padding and strides.
pub fn slides(
    layer: &Layer,
    [input, output]: [[i64; 4]; 2],
    taps: [i64; 2],
    dilations: [i32; 2],
) -> Result<[Slide; 2]> {
    let padding: i8 = layer.options.scalar(0)?;
    layer.require(padding == 0 || padding == 1, "SAME or VALID padding")?;
    layer.require_fit(input[0] == output[0])?;
    let strides: [i32; 2] = [layer.options.scalar(2)?, layer.options.scalar(1)?];
    let slide = |axis: usize| -> Result<Slide> {
        let (stride, dilation) = (i64::from(strides[axis]), i64::from(dilations[axis]));
        let (input, output, taps) = (input[1 + axis], output[1 + axis], taps[axis]);
        layer.require(stride.min(dilation).min(taps) > 0, "a window and strides above 0")?;
        let span = (taps - 1) * dilation + 1;
        let room = if padding == 0 { input - 1 } else { input - span };
        layer.require_fit(output == room.div_euclid(stride) + 1)?;
        let padding = ((output - 1) * stride + span - input).max(0);
        Ok(Slide { input, output, taps, stride, dilation, before: padding / 2, padding })
    };
    Ok([slide(0)?, slide(1)?])
}
