//! From a log to the steps of an object: drops what is dead, sorts the rest by segment, and gives
//! each word a slot.

use super::cell::Source;
use super::log::{Action, Entry, Log, ValueId};
use crate::format::object::Slot;

pub struct Schedule {
    /// The live entries, in the order in which the object holds them.
    pub order: Vec<ValueId>,
    /// For each entry that defines a live value.
    pub slots: Vec<Slot>,
    pub slot_count: u32,
}

impl Schedule {
    pub fn of(log: &Log) -> Schedule {
        let order = by_segment(log, &live_entries(log));
        let (slots, slot_count) = assign_slots(log, &order);
        Schedule { order, slots, slot_count }
    }
}

/// The value that an entry writes, if any.
#[inline]
pub fn result(number: ValueId, action: Action) -> Option<ValueId> {
    match action {
        Action::Circuit { .. } | Action::Lookup { .. } | Action::Merged => Some(number),
        Action::FastForward { merged, .. } => Some(merged),
        _ => None,
    }
}

/// A value is logged before its uses, so one pass backwards finds liveness exactly: for each element
/// of an array, and for each lap of a loop.
fn live_entries(log: &Log) -> Vec<bool> {
    let mut live = vec![false; log.entries.len()];
    for (number, &Entry { action, .. }) in log.entries.iter().enumerate().rev() {
        let needed = result(number as ValueId, action).is_none_or(|value| live[value as usize]);
        live[number] = needed && !matches!(action, Action::Merged);
        if needed {
            log.sources(action, |source| {
                if let Source::Value(value) = source {
                    live[value as usize] = true;
                }
            });
        }
    }
    live
}

/// A counting sort, which keeps each segment's own order.
fn by_segment(log: &Log, live: &[bool]) -> Vec<ValueId> {
    let kept = || (0..).zip(&log.entries).filter(|&(number, _)| live[number as usize]);
    let mut next = vec![0; log.segments.len()];
    kept().for_each(|(_, entry)| next[entry.segment as usize] += 1);
    let total = next.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
    let mut order = vec![0; total];
    for (number, entry) in kept() {
        let place = &mut next[entry.segment as usize];
        order[*place] = number;
        *place += 1;
    }
    order
}

/// Linear scan. Every path runs through the order from left to right, so a slot that is reserved from
/// a value's first write to its last use is safe on each of them.
fn assign_slots(log: &Log, order: &[ValueId]) -> (Vec<Slot>, u32) {
    const NONE: u32 = u32::MAX;
    let actions = || (0..).zip(order).map(|(at, &it)| (at, it, log.entries[it as usize].action));
    let mut last_use = vec![NONE; log.entries.len()];
    for (position, _, action) in actions() {
        log.sources(action, |source| {
            if let Source::Value(value) = source {
                last_use[value as usize] = position;
            }
        });
    }

    let (mut slots, mut free, mut count) = (vec![NONE; log.entries.len()], Vec::new(), 0);
    for (position, number, action) in actions() {
        // A step reads all its operands before it writes, so its result may take one's slot.
        log.sources(action, |source| match source {
            Source::Value(value) if last_use[value as usize] == position => {
                last_use[value as usize] = NONE;
                free.push(slots[value as usize]);
            }
            _ => {}
        });
        if let Some(value) = result(number, action).filter(|&it| slots[it as usize] == NONE) {
            count += u32::from(free.is_empty());
            slots[value as usize] = free.pop().unwrap_or(count - 1);
        }
    }
    (slots, count)
}
