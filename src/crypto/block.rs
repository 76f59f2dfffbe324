//! Room for one word's labels, recycled so that circuits allocate nothing once they are warm.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::label::{LABEL_BYTES, Label, MAX_WORD_LABELS, wipe};
use crate::machine::Width;

/// One word's labels, least significant bit first, aligned for the widest vectors. Wiped when
/// dropped.
#[repr(C, align(64))]
pub struct Block(pub [Label; MAX_WORD_LABELS]);

impl Block {
    pub const ZERO: Block = Block([[0; LABEL_BYTES]; MAX_WORD_LABELS]);

    #[inline]
    pub fn label(&self, bit: u32) -> &Label {
        &self.0[bit as usize]
    }

    #[inline]
    pub fn word(&self, width: Width) -> &[Label] {
        &self.0[..width.bits() as usize]
    }

    #[inline]
    pub fn word_mut(&mut self, width: Width) -> &mut [Label] {
        &mut self.0[..width.bits() as usize]
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        wipe(&mut self.0);
    }
}

/// More than any circuit holds at once.
const SPARE_BLOCKS: usize = 64;

thread_local! {
    #[expect(clippy::vec_box, reason = "the allocations are what is being kept")]
    static SPARE: RefCell<Vec<Box<Block>>> = const { RefCell::new(Vec::new()) };
}

/// A block that goes back to its thread's spares when dropped.
pub struct PooledBlock(Option<Box<Block>>);

impl PooledBlock {
    /// A block that holds whatever its last user left.
    #[inline]
    pub fn take() -> PooledBlock {
        let spare = SPARE.with_borrow_mut(Vec::pop);
        PooledBlock(Some(spare.unwrap_or_else(|| Box::new(Block::ZERO))))
    }

    /// Wipes and frees this thread's spares.
    pub fn wipe_spares() {
        SPARE.take();
    }
}

impl Drop for PooledBlock {
    #[inline]
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| {
            if let Some(block) = self.0.take_if(|_| spare.len() < SPARE_BLOCKS) {
                spare.push(block);
            }
        });
    }
}

impl Deref for PooledBlock {
    type Target = Block;

    #[inline]
    fn deref(&self) -> &Block {
        self.0.as_ref().expect("the block is taken only on drop")
    }
}

impl DerefMut for PooledBlock {
    #[inline]
    fn deref_mut(&mut self) -> &mut Block {
        self.0.as_mut().expect("the block is taken only on drop")
    }
}
