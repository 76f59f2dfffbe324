//! The constants that words are ranked among. A channel's list stands once, however many neurons
//! have it.

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::isa::{Address, index_type};

index_type! {
    /// A list of signed constants that never fall.
    ListId
}

index_type! {
    /// [`Stairs`], by their number in a catalog.
    StairsId
}

/// Neighbouring places of a list, for a word from `min` to `max`. Each is above `min` and at most
/// `max`, and there is at least one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stairs {
    pub list: ListId,
    pub first: u32,
    pub count: u32,
    pub min: i64,
    pub max: i64,
}

#[derive(Default)]
pub struct Staircases {
    lists: Vec<Rc<[i64]>>,
    list_ids: FxHashMap<Rc<[i64]>, ListId>,
    /// The lists that lie in memory, by their address and length.
    pub rows: FxHashMap<(Address, u32), ListId>,
    stairs: Vec<Stairs>,
    stairs_ids: FxHashMap<Stairs, StairsId>,
}

impl Staircases {
    pub fn list_id(&mut self, places: Rc<[i64]>) -> ListId {
        *self.list_ids.entry(places).or_insert_with_key(|places| {
            self.lists.push(places.clone());
            ListId(self.lists.len() as u32 - 1)
        })
    }

    pub fn id(&mut self, stairs: Stairs) -> StairsId {
        *self.stairs_ids.entry(stairs).or_insert_with(|| {
            self.stairs.push(stairs);
            StairsId(self.stairs.len() as u32 - 1)
        })
    }

    pub fn list(&self, list: ListId) -> &[i64] {
        &self.lists[list.index()]
    }

    pub fn places(&self, id: StairsId) -> &[i64] {
        let Stairs { list, first, count, .. } = self[id];
        &self.list(list)[first as usize..][..count as usize]
    }
}

impl Index<StairsId> for Staircases {
    type Output = Stairs;

    fn index(&self, id: StairsId) -> &Stairs {
        &self.stairs[id.index()]
    }
}
