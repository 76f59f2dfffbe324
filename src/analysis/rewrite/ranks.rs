//! Shifts, clamps and offsets by constants keep the order of values, so a chain of them is a
//! staircase. After a sum it becomes one rank, where that is cheaper than its gates. An offset
//! after any rank becomes part of it.

use crate::analysis::cost::{self, Price, RowCounts};
use crate::analysis::demand::{Demand, is_ring};
use crate::analysis::ir::{Action, Argument, Ir, Stairs, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::analysis::searches;
use crate::circuit::Primitive::{Add, Less, LessU, Sar, Select, Shr, Sub};

const LONGEST_CHAIN: usize = 8;

/// A vector for more steps takes more hashing than a clamp's gates take bytes.
const MOST_STEPS: i128 = 1023;

#[derive(Clone, Copy)]
enum Change {
    Add(i128),
    Shift(u32),
    AtLeast(i128),
    AtMost(i128),
}

/// An operation that makes a change to `word`. A clamp has a `test` too, and both read the word.
#[derive(Clone, Copy)]
struct Link {
    value: ValueId,
    word: Argument,
    change: Change,
    test: Option<ValueId>,
}

pub fn rewrite(ir: &mut Ir, demand: &Demand) -> bool {
    let is_candidate = |value| match ir[value].action {
        Action::Compute(Select, _) => link(ir, value).is_some(),
        action => matches!(action, Action::Rank { .. }),
    };
    if !ir.values().any(|value| demand.is_live(value) && is_candidate(value)) {
        return false;
    }
    let mut readers = vec![0_u8; ir.body.operations.len()];
    for value in ir.values().filter(|&value| demand.is_live(value)) {
        demand.visit_reads(ir, value, |read| {
            readers[read.index()] = readers[read.index()].saturating_add(1);
        });
    }
    let (mut rows, mut has_changed) = (RowCounts::new(ir.width), false);
    // Backwards, so that a chain is met at its end. Once replaced, its other links have no readers.
    for value in ir.values().rev().filter(|&value| demand.is_live(value)) {
        let links = chain(ir, value, &readers);
        let Some(replacement) = offset_rank(ir, &links, &readers).or_else(|| {
            let rank = clamp_as_rank(ir, demand, &links, &mut rows)?;
            Some((rank, links.iter().rfind(|link| link.test.is_some())?.value))
        }) else {
            continue;
        };
        (ir[value].action, ir[value].at) = (replacement.0, ir[replacement.1].at);
        links.iter().for_each(|link| readers[link.value.index()] = 0);
        has_changed = true;
    }
    has_changed
}

/// The links that end in `last`, in the order in which they work. Nothing else reads between them.
fn chain(ir: &Ir, last: ValueId, readers: &[u8]) -> Vec<Link> {
    let own_link = |value: ValueId| {
        link(ir, value).filter(|link| link.test.is_none_or(|test| readers[test.index()] == 1))
    };
    let before = |link: &Link| {
        let word = link.word.source.value()?;
        own_link(word).filter(|_| readers[word.index()] == 1 + u8::from(link.test.is_some()))
    };
    let last = own_link(last).filter(|_| readers[last.index()] > 0);
    let mut links = Vec::from_iter(std::iter::successors(last, before).take(LONGEST_CHAIN));
    links.reverse();
    links
}

fn link(ir: &Ir, value: ValueId) -> Option<Link> {
    let Action::Compute(primitive, [first, second, third]) = ir[value].action else { return None };
    let constant =
        |word: Argument| Some(i128::from(ir.width.signed(ir.catalog.constant(word.source)?)));
    let has_no_sign = |word: Argument| !ir.catalog[word.shape].as_number(ir.width).1;
    let change = match primitive {
        Add => Change::Add(constant(second)?),
        Sub => Change::Add(-constant(second)?),
        Sar => Change::Shift(constant(second)? as u32 % ir.width.bits()),
        Shr if has_no_sign(first) => Change::Shift(constant(second)? as u32 % ir.width.bits()),
        Select => {
            let test = first.source.value()?;
            let (less, greater) = match ir[test].action {
                Action::Compute(Less, [left, right, _]) => (left, right),
                Action::Compute(LessU, [left, right, _])
                    if has_no_sign(left) && has_no_sign(right) =>
                {
                    (left, right)
                }
                Action::Compute(Shr, [word, by, _])
                    if constant(by)? + 1 == ir.width.bits().into() =>
                {
                    (word, Argument::ZERO)
                }
                _ => return None,
            };
            let (word, bound) = constant(second)
                .map_or_else(|| Some((second, constant(third)?)), |it| Some((third, it)))?;
            let change = match [second.source, third.source] {
                chosen if chosen == [less.source, greater.source] => Change::AtMost(bound),
                chosen if chosen == [greater.source, less.source] => Change::AtLeast(bound),
                _ => return None,
            };
            return Some(Link { value, word, change, test: Some(test) });
        }
        _ => return None,
    };
    Some(Link { value, word: first, change, test: None })
}

/// If `links` only add to a rank that nothing else reads: the whole as a rank, and the old one.
fn offset_rank(ir: &Ir, links: &[Link], readers: &[u8]) -> Option<(Action, ValueId)> {
    let rank = links.first()?.word.source.value().filter(|it| readers[it.index()] == 1)?;
    let Action::Rank { word, stairs, offset } = ir[rank].action else { return None };
    let offset = links.iter().try_fold(offset, |offset, link| match link.change {
        Change::Add(more) => Some(offset.wrapping_add(more as i64)),
        _ => None,
    })?;
    reached::note(Optimisation::OffsetRank);
    Some((Action::Rank { word, stairs, offset }, rank))
}

fn clamp_as_rank(
    ir: &mut Ir,
    demand: &Demand,
    links: &[Link],
    rows: &mut RowCounts,
) -> Option<Action> {
    // What is added first is part of the sum.
    let links = &links[links.iter().position(|link| !matches!(link.change, Change::Add(_)))?..];
    // A rank reads the bits that a shift drops, but a sum has had to make those for its carries.
    let word = Some(links[0].word)
        .filter(|it| it.source.value().is_some_and(|sum| is_ring(&ir[sum].action)))?;
    let (bits, min) = searches::span(ir.catalog[word.shape], ir.width);
    let max = min.wrapping_add_unsigned(u64::MAX >> (u64::BITS - bits));
    links.iter().find(|link| link.test.is_some())?;
    let (offset, places) = steps(ir, links, (min, max))?;

    let values = links.iter().flat_map(|link| link.test.into_iter().chain([link.value]));
    let gates = values.filter_map(|value| {
        let Action::Compute(primitive, arguments) = ir[value].action else { return None };
        demand
            .is_live(value)
            .then(|| cost::gates(rows.of(&demand.circuit(ir, value, (primitive, arguments)))))
    });
    // On the sum's label it only gets cheaper.
    (searches::of_word(&places, min, bits).price.total() < gates.sum::<Price>().total())
        .then_some(())?;
    reached::note(Optimisation::ClampAsRank);
    let (count, list) = (places.len() as u32, ir.catalog.stairs.list_id(places.into()));
    let stairs = ir.catalog.stairs.id(Stairs { list, first: 0, count, min, max });
    Some(Action::Rank { word, stairs, offset })
}

/// The least result of `links` on a word from `min` to `max`, and where each further one starts.
/// `None` if one of them may wrap, or the steps are none or too many.
fn steps(ir: &Ir, links: &[Link], (min, max): (i64, i64)) -> Option<(i64, Vec<i64>)> {
    // The links so far give `(word + addend) >> shift`, clamped to `low..=high`.
    let (mut addend, mut shift, mut low, mut high) = (0_i128, 0, i128::from(min), i128::from(max));
    for link in links {
        match link.change {
            Change::Add(more) => {
                (addend, low, high) = (addend.checked_add(more << shift)?, low + more, high + more)
            }
            Change::Shift(by) => (shift, low, high) = (shift + by, low >> by, high >> by),
            Change::AtLeast(bound) => (low, high) = (low.max(bound), high.max(bound)),
            Change::AtMost(bound) => (low, high) = (low.min(bound), high.min(bound)),
        }
        let half = i128::from(ir.width.sign_bit());
        (shift < u64::BITS && -half <= low && high < half).then_some(())?;
    }
    let places = (low + 1..=high).map(|result| ((result << shift) - addend) as i64);
    (1..=MOST_STEPS).contains(&(high - low)).then(|| (low as i64, places.collect()))
}
