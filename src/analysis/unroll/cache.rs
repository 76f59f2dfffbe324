//! What was emitted lately. To forget is always right, so memory stays bounded.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::analysis::facts::Facts;
use crate::analysis::ir::ValueId;

/// It remembers the keys of at least this many uses, and at most twice as many keys.
const GENERATION: usize = 7000;

/// A map that forgets what has not been used for a while.
pub struct BoundedCache<K, V> {
    newer: FxHashMap<K, V>,
    older: FxHashMap<K, V>,
}

impl<K, V> Default for BoundedCache<K, V> {
    fn default() -> BoundedCache<K, V> {
        BoundedCache { newer: FxHashMap::default(), older: FxHashMap::default() }
    }
}

impl<K: Hash + Eq + Copy, V: Clone> BoundedCache<K, V> {
    /// Does not count as a use.
    #[inline]
    pub fn peek(&self, key: &K) -> Option<&V> {
        self.newer.get(key).or_else(|| self.older.get(key))
    }

    #[inline]
    pub fn get(&mut self, key: &K) -> Option<V> {
        if let Some(value) = self.newer.get(key) {
            return Some(value.clone());
        }
        let value = self.older.get(key)?.clone();
        self.insert(*key, value.clone());
        Some(value)
    }

    #[inline]
    pub fn insert(&mut self, key: K, value: V) {
        if self.newer.len() == GENERATION {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
        }
        self.newer.insert(key, value);
    }
}

/// The values whose facts are remembered.
const REMEMBERED: usize = 4096;

/// The facts with which the latest values were defined. The IR keeps only their shapes.
#[derive(Default)]
pub struct RecentFacts {
    /// A ring, which starts with the first value that was noted.
    ring: Vec<Option<(ValueId, Facts)>>,
    first: u32,
}

impl RecentFacts {
    #[inline]
    fn place(&self, value: ValueId) -> usize {
        value.0.wrapping_sub(self.first) as usize % REMEMBERED
    }

    #[inline]
    pub fn note(&mut self, value: ValueId, facts: Facts) {
        if self.ring.is_empty() {
            self.first = value.0;
        }
        let place = self.place(value);
        if place >= self.ring.len() {
            self.ring.resize(place + 1, None);
        }
        self.ring[place] = Some((value, facts));
    }

    pub fn get(&self, value: ValueId) -> Option<Facts> {
        let (noted, facts) = (*self.ring.get(self.place(value))?)?;
        (noted == value).then_some(facts)
    }

    pub fn absorb(&mut self, later: RecentFacts) {
        later.ring.into_iter().flatten().for_each(|(value, facts)| self.note(value, facts));
    }
}
