//! Small sets of values, as a few facts of which one holds.

use smallvec::SmallVec;

use super::Facts;

/// Of more cases than this, the nearest are joined.
const MOST_CASES: usize = 16;

/// The word fits at least one of these. They are ascending, and do not overlap.
pub type Cases = SmallVec<[Facts; 2]>;

/// The facts that hold in every case, if there is any.
pub fn in_any(cases: impl IntoIterator<Item = Facts>) -> Option<Facts> {
    cases.into_iter().reduce(|all, case| all.join(&case))
}

/// Sorts `cases`, and joins them except across the widest gaps.
pub fn tidy(mut cases: Cases) -> Cases {
    cases.sort_unstable_by_key(|case| case.signed().min);
    let gap = |next: &Facts, last: &Facts| next.signed().min - last.signed().max;
    let mut joined_up_to = 0;
    while cases.len() > 1 {
        cases.dedup_by(|next, last| {
            let joins = gap(next, last) <= joined_up_to;
            if joins {
                *last = last.join(next);
            }
            joins
        });
        if cases.len() <= MOST_CASES {
            break;
        }
        let mut gaps = Vec::from_iter(cases.windows(2).map(|pair| gap(&pair[1], &pair[0])));
        joined_up_to = *gaps.select_nth_unstable(cases.len() - 1 - MOST_CASES).1;
    }
    cases
}
