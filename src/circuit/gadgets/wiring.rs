//! How the gates of a list are wired: as numbers, which a step holds and a board reads in place.
//!
//! A *term* is twice a wire's number, plus 1 if it ends a *sum*, which is the XOR of its wires.

/// The most ANDs in one layer.
pub const MAX_LAYER_ANDS: usize = 128;

/// The wiring names what the board or the step does not have.
#[derive(Clone, Copy, Debug)]
pub struct Miswired;

/// Little-endian numbers of 2 bytes each, or of 4 if `wide`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wiring {
    pub wide: bool,
    pub bytes: Vec<u8>,
}

impl Wiring {
    /// Numbers of 2 bytes reach this many wires.
    pub const NARROW_WIRES: usize = 1 << 15;

    pub fn new(numbers: &[u32]) -> Wiring {
        let wide = numbers.iter().any(|&number| number > u16::MAX.into());
        let bytes = match wide {
            true => numbers.iter().flat_map(|number| number.to_le_bytes()).collect(),
            false => numbers.iter().flat_map(|&number| (number as u16).to_le_bytes()).collect(),
        };
        Wiring { wide, bytes }
    }

    pub fn numbers(&self) -> Vec<u32> {
        match self.wide {
            true => self.bytes.as_chunks::<4>().0.iter().map(|it| it.get()).collect(),
            false => self.bytes.as_chunks::<2>().0.iter().map(|it| it.get()).collect(),
        }
    }
}

/// A number of a wiring, in any form.
pub trait Unit: Copy {
    fn get(self) -> u32;

    #[inline(always)]
    fn wire(self) -> usize {
        (self.get() >> 1) as usize
    }

    #[inline(always)]
    fn ends_sum(self) -> bool {
        self.get() & 1 == 1
    }
}

impl Unit for [u8; 2] {
    #[inline(always)]
    fn get(self) -> u32 {
        u16::from_le_bytes(self).into()
    }
}

impl Unit for [u8; 4] {
    #[inline(always)]
    fn get(self) -> u32 {
        u32::from_le_bytes(self)
    }
}

impl Unit for u32 {
    #[inline(always)]
    fn get(self) -> u32 {
        self
    }
}

/// Sums, and then ANDs that do not depend on each other. Their results go to the wires from `first` on.
pub struct Layer<'a, U> {
    pub first: usize,
    /// Terms. A sum may read the results of those before it.
    pub sums: &'a [U],
    /// Terms: a sum for the left operand of each AND, and then one for each right operand.
    pub operands: &'a [U],
}

impl<'a, U: Unit> Layer<'a, U> {
    /// Takes it off `numbers`: `first`, the counts of both lists of terms, and those lists.
    #[inline(always)]
    pub fn take(numbers: &mut &'a [U]) -> Result<Layer<'a, U>, Miswired> {
        let (head, rest) = numbers.split_first_chunk::<3>().ok_or(Miswired)?;
        let (sums, rest) = rest.split_at_checked(head[1].get() as usize).ok_or(Miswired)?;
        let operands;
        (operands, *numbers) = rest.split_at_checked(head[2].get() as usize).ok_or(Miswired)?;
        Ok(Layer { first: head[0].get() as usize, sums, operands })
    }
}

impl Layer<'_, u32> {
    pub fn put(&self, numbers: &mut Vec<u32>) {
        numbers.extend([self.first, self.sums.len(), self.operands.len()].map(|it| it as u32));
        numbers.extend(self.sums.iter().chain(self.operands));
    }
}
