//! The name that a misspelt one is nearest to.

use crate::limits;

/// Its work is bounded over a whole run, so many errors among many names stay linear.
pub struct Speller {
    work_left: usize,
}

impl Default for Speller {
    fn default() -> Speller {
        Speller { work_left: limits::SPELLING_WORK }
    }
}

impl Speller {
    /// The first of the nearest candidates, if it is near: letter case apart, about one edit in
    /// three letters, and never all of them.
    pub fn nearest<'a>(
        &mut self,
        written: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        /// What setting up a comparison costs, in steps of the comparison itself.
        const OVERHEAD: usize = 64;
        let written = written.to_lowercase();
        let length = written.chars().count();
        let mut too_far = (length / 3).max(1).min(length.saturating_sub(1)) + 1;
        let mut nearest = None;
        for candidate in candidates {
            if self.work_left == 0 || too_far == 0 {
                break;
            }
            let mut work = 1 + candidate.len() / 8;
            if candidate.chars().count().abs_diff(length) < too_far {
                work += OVERHEAD + length * length;
                let distance = strsim::osa_distance(&written, &candidate.to_lowercase());
                if distance < too_far {
                    (too_far, nearest) = (distance, Some(candidate));
                }
            }
            self.work_left = self.work_left.saturating_sub(work);
        }
        nearest
    }
}
