//! Room for any number of labels.

use std::ops::{Deref, DerefMut};

use crate::crypto::label::{Label, wipe};

/// Wiped when dropped. It never grows, which would leave a copy behind.
pub struct Labels(Box<[Label]>);

impl Labels {
    pub fn zeros(count: usize) -> Labels {
        Labels(vec![Label::default(); count].into_boxed_slice())
    }
}

impl Drop for Labels {
    fn drop(&mut self) {
        wipe(&mut self.0);
    }
}

impl Deref for Labels {
    type Target = [Label];

    fn deref(&self) -> &[Label] {
        &self.0
    }
}

impl DerefMut for Labels {
    fn deref_mut(&mut self) -> &mut [Label] {
        &mut self.0
    }
}
