//! The passes after which the IR can be printed.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "std", derive(clap::ValueEnum))]
pub enum Pass {
    /// Every operation of every path, with its facts
    Unroll,
    /// Those that are live, with the bits that are needed of each
    Demand,
    /// With remainders that are spelt out made one division
    Remainders,
    /// With shifts, clamps and offsets made ranks
    Ranks,
    /// With sums and products reading past the masks that they do not need
    Masks,
    /// With negative multiples subtracted
    Subtractions,
    /// With the form that each sum, product and store is made in
    Choose,
}
