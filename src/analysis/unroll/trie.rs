//! A persistent array. Copies share what they have not written, so the work of a branch or a merge
//! goes by the items written, not by the size of the array.

use std::ops::Range;
use std::rc::Rc;

const LEAF_BITS: u32 = 3;
const INNER_BITS: u32 = 4;

/// The array before any write.
pub trait Blank {
    type Item: Copy + PartialEq;

    /// Inner nodes between the root and an item.
    fn height(&self) -> u32;
    /// A leaf may reach past the last key. What it holds there is never read.
    fn item(&self, key: u32) -> Self::Item;

    fn leaf(&self, first: u32) -> [Self::Item; 1 << LEAF_BITS] {
        std::array::from_fn(|offset| self.item(first + offset as u32))
    }
}

pub const fn height_for(keys: u32) -> u32 {
    keys.next_power_of_two().ilog2().saturating_sub(LEAF_BITS).div_ceil(INNER_BITS)
}

/// `Unwritten` is as it was at the start.
#[derive(Clone)]
pub enum Trie<T> {
    Unwritten,
    Leaf(Rc<[T; 1 << LEAF_BITS]>),
    Inner(Rc<[Trie<T>; 1 << INNER_BITS]>),
}

/// The bits of a key that lie below a node's choice of child.
fn child_bits(height: u32) -> u32 {
    LEAF_BITS + (height - 1) * INNER_BITS
}

fn child(key: u32, height: u32) -> usize {
    (key >> child_bits(height)) as usize % (1 << INNER_BITS)
}

impl<T: Copy + PartialEq> Trie<T> {
    #[inline(always)]
    pub fn get(&self, blank: &impl Blank<Item = T>, key: u32) -> T {
        self.peek(blank.height(), key).map_or_else(|| blank.item(key), |item| *item)
    }

    /// `None` if nothing near `key` has been written.
    #[inline(always)]
    pub fn peek(&self, mut height: u32, key: u32) -> Option<&T> {
        let mut trie = self;
        while let Trie::Inner(children) = trie {
            (trie, height) = (&children[child(key, height)], height - 1);
        }
        let Trie::Leaf(items) = trie else { return None };
        Some(&items[key as usize % items.len()])
    }

    /// Returns the number of nodes that it had to make.
    #[inline]
    pub fn set(&mut self, blank: &impl Blank<Item = T>, key: u32, item: T) -> u64 {
        let (mut trie, mut height, mut made) = (self, blank.height(), 0);
        loop {
            match trie {
                Trie::Unwritten => {
                    made += 1;
                    *trie = match height {
                        0 => Trie::Leaf(Rc::new(blank.leaf(key >> LEAF_BITS << LEAF_BITS))),
                        _ => Trie::Inner(Rc::new([const { Trie::Unwritten }; _])),
                    };
                }
                Trie::Leaf(items) => {
                    made += u64::from(Rc::strong_count(items) > 1);
                    Rc::make_mut(items)[key as usize % (1 << LEAF_BITS)] = item;
                    return made;
                }
                Trie::Inner(children) => {
                    made += u64::from(Rc::strong_count(children) > 1);
                    trie = &mut Rc::make_mut(children)[child(key, height)];
                    height -= 1;
                }
            }
        }
    }

    /// Drops this copy. Returns the number of nodes that no other copy shared.
    pub fn release(self) -> u64 {
        match self {
            Trie::Unwritten => 0,
            Trie::Leaf(items) => (Rc::strong_count(&items) == 1).into(),
            Trie::Inner(children) => Rc::into_inner(children)
                .map_or(0, |children| 1 + children.into_iter().map(Trie::release).sum::<u64>()),
        }
    }

    /// Appends the keys at which the two differ, ascending. Returns the number of nodes compared.
    pub fn differences(
        &self,
        other: &Trie<T>,
        blank: &impl Blank<Item = T>,
        keys: &mut Vec<u32>,
    ) -> u64 {
        self.differences_within(other, blank, &(0..u32::MAX), keys)
    }

    /// Like [`differences`](Self::differences), for the keys in `range` alone.
    pub fn differences_within(
        &self,
        other: &Trie<T>,
        blank: &impl Blank<Item = T>,
        range: &Range<u32>,
        keys: &mut Vec<u32>,
    ) -> u64 {
        if self.is(other) {
            0
        } else {
            Trie::compare([self, other], blank, (blank.height(), 0), range, keys)
        }
    }

    fn compare(
        tries: [&Trie<T>; 2],
        blank: &impl Blank<Item = T>,
        (height, first): (u32, u32),
        range: &Range<u32>,
        keys: &mut Vec<u32>,
    ) -> u64 {
        if height == 0 {
            let [left, right] = tries.map(|trie| match trie {
                Trie::Leaf(items) => **items,
                _ => blank.leaf(first),
            });
            let pairs = (first..).zip(left.iter().zip(&right));
            let differing =
                pairs.filter(|(key, (left, right))| left != right && range.contains(key));
            keys.extend(differing.map(|(key, _)| key));
            return 1;
        }
        let below = (0..1 << INNER_BITS).map(|number: u32| {
            let children = tries.map(|trie| match trie {
                Trie::Inner(children) => &children[number as usize],
                _ => trie,
            });
            let [start, end] = [number, number + 1].map(|it| first + (it << child_bits(height)));
            match children[0].is(children[1]) || end <= range.start || range.end <= start {
                true => 0,
                false => Trie::compare(children, blank, (height - 1, start), range, keys),
            }
        });
        1 + below.sum::<u64>()
    }

    #[inline]
    fn is(&self, other: &Trie<T>) -> bool {
        match (self, other) {
            (Trie::Unwritten, Trie::Unwritten) => true,
            (Trie::Leaf(left), Trie::Leaf(right)) => Rc::ptr_eq(left, right),
            (Trie::Inner(left), Trie::Inner(right)) => Rc::ptr_eq(left, right),
            _ => false,
        }
    }
}
