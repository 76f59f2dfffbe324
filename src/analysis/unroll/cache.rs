//! What was emitted lately. To forget is always right, so memory stays bounded.

use std::hash::Hash;

use rustc_hash::FxHashMap;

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
