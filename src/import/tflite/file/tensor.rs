//! A tensor's shape, type, scales and constants.

use std::fmt;
use std::ops::RangeInclusive;

use planus::Vector;

use super::{Table, names};
use crate::import::tflite::{Result, damaged};
use crate::import::{Blame, ImportError};
use crate::limits::{MEMORY_WORDS, MODEL_DIMENSIONS};
use crate::machine::Type;
use crate::text::quoted;

#[derive(Clone)]
pub struct Tensor<'a> {
    pub index: i32,
    name: &'a [u8],
    /// Each length is at least 1, and their product is at most [`MEMORY_WORDS`].
    pub shape: Vec<i64>,
    /// Whether a length was left open, as a batch size often is. The shape then has 1 for it.
    pub is_open: bool,
    /// Such as `INT8`.
    pub kind: &'static str,
    scales: Vector<'a, f32>,
    zero_points: Vector<'a, i64>,
    /// Empty unless it is a constant.
    data: &'a [u8],
}

/// The byte q stands for the real number `scale * (q - zero_point)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantization {
    pub scale: f32,
    pub zero_point: i64,
}

impl Quantization {
    /// The int8 that is nearest to `real`.
    pub fn byte(self, real: f32) -> i64 {
        ((real / self.scale).round() as i64).saturating_add(self.zero_point).clamp(-128, 127)
    }
}

/// The elements of an array of this shape, if it has any and a program can hold them.
pub fn volume(shape: &[i64]) -> Option<i64> {
    let fits = |count: &i64| (1..=MEMORY_WORDS.into()).contains(count);
    shape.iter().try_fold(1_i64, |count, &length| count.checked_mul(length).filter(fits))
}

impl<'a> Tensor<'a> {
    pub(super) fn read(index: i32, table: Table<'a>, data: &'a [u8]) -> Result<Tensor<'a>> {
        let (lengths, quantization) = (table.vector::<i32>(0)?, table.table(4)?);
        let tensor = Tensor {
            index,
            name: table.bytes(3)?,
            shape: lengths.iter().take(MODEL_DIMENSIONS).map(i64::from).collect(),
            is_open: table.vector::<i32>(7)?.iter().take(MODEL_DIMENSIONS).any(|length| length < 0),
            kind: names::of_type(table.scalar(1)?),
            scales: quantization.vector(2)?,
            zero_points: quantization.vector(3)?,
            data,
        };
        let refuse = |cause: &str, remedy: &str| {
            Err(ImportError::new(Blame::File, format!("{tensor} {cause}")).help(remedy))
        };
        if lengths.len() > MODEL_DIMENSIONS {
            let cause = format!("has more than {MODEL_DIMENSIONS} dimensions");
            return refuse(&cause, "reshape it to fewer");
        }
        if volume(&tensor.shape).is_none() {
            let cause = format!("has the shape {:?}", tensor.shape);
            let remedy = format!("give each tensor a fixed size, of 1 to {MEMORY_WORDS} elements");
            return refuse(&cause, &remedy);
        }
        if table.table(6)?.is_present() {
            return refuse("is sparse", "convert the model without EXPERIMENTAL_SPARSITY");
        }
        Ok(tensor)
    }

    pub fn count(&self) -> i64 {
        self.shape.iter().product()
    }

    /// The type of a cell that holds an element, if there is one.
    pub fn ty(&self) -> Option<Type> {
        match self.kind {
            "INT8" => Some(Type::integer(8, true)),
            "UINT8" => Some(Type::integer(8, false)),
            "INT32" => Some(Type::integer(32, true)),
            "INT64" => Some(Type::integer(64, true)),
            _ => None,
        }
    }

    /// What an element of a tensor of bytes can be.
    pub fn byte_range(&self) -> RangeInclusive<i64> {
        if self.kind == "UINT8" { 0..=255 } else { -128..=127 }
    }

    pub fn is_constant(&self) -> bool {
        !self.data.is_empty()
    }

    /// The elements of a constant.
    pub fn values(&self) -> Result<Vec<i64>> {
        let size = |ty: Type| usize::from(ty.bits / 8);
        let ty = self.ty().filter(|&ty| self.data.len() == self.count() as usize * size(ty));
        let ty = ty.ok_or_else(|| damaged(format_args!("the data of {self} do not fit it")))?;
        let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
        Ok(self.data.chunks(size(ty)).map(|bytes| ty.value(word(bytes)) as i64).collect())
    }

    /// That of a tensor of bytes with one scale for all.
    pub fn quantization(&self) -> Result<Quantization> {
        match (self.scales.len(), self.scales.first(), self.zero_points.first()) {
            (1, Some(scale), Some(zero_point))
                if scale > 0.0 && scale.is_finite() && self.byte_range().contains(&zero_point) =>
            {
                Ok(Quantization { scale, zero_point })
            }
            _ => Err(damaged(format_args!("{self} needs one scale above 0, and a zero point"))),
        }
    }

    /// The scales of a layer's weights: one for all, or one for each channel.
    pub fn weight_scales(&self, channels: i64) -> Result<Vec<f32>> {
        let counts = [1, channels as usize];
        if !counts.contains(&self.scales.len()) || self.zero_points.len() > channels as usize {
            return Err(damaged(format_args!("the scales of {self} do not fit its channels")));
        }
        if self.zero_points.iter().any(|zero_point| zero_point != 0) {
            return Err(damaged(format_args!("{self} holds weights, but its zero point is not 0")));
        }
        Ok(self.scales.iter().collect())
    }
}

impl fmt::Display for Tensor<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            [] => write!(formatter, "tensor {}", self.index),
            name => write!(formatter, "the tensor {}", quoted(&String::from_utf8_lossy(name))),
        }
    }
}
