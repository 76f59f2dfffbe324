//! How large objects are, and how they grow with the budget.

use fastrand::Rng;

use super::parties::{Constructor, Planned, State};
use super::programs::random_source;
use crate::analysis::Options;
use crate::machine::{Status, Width};

const GCD: &str = "
    .input a, b
    .output g
    .data y, t
            LOAD a\n STORE g\n LOAD b
    loop:   JMPZ done\n STORE y\n LOAD g\n DIV y\n MUL y\n STORE t\n LOAD g\n SUB t\n STORE t
            LOAD y\n STORE g\n LOAD t\n JMP loop
    done:   HALT";

const THREE_NESTED_LOOPS: &str = "
    .input a, b, c
    .output n
    .data i, j, k
            LOAD a\n STORE i
    outer:  LOAD i\n JMPZ done\n SUB #1\n STORE i\n LOAD b\n STORE j
    middle: LOAD j\n JMPZ outer\n SUB #1\n STORE j\n LOAD c\n STORE k
    inner:  LOAD k\n JMPZ middle\n SUB #1\n STORE k\n LOAD n\n ADD #1\n STORE n\n JMP inner
    done:   HALT";

const TWO_ENTRIES: &str = "
    .input a, b
    .output x
            LOAD b\n STORE x\n LOAD a\n JMPZ second
    first:  LOAD x\n SUB #3\n STORE x\n JMPN done
    second: LOAD x\n SUB #1\n STORE x\n JMPZ done\n JMP first
    done:   HALT";

const FILL_WITH_EARLY_EXIT: &str = "
    .input n
    .output s[1024]
    .data i
    next:   LOAD n\n SUB i\n JMPZ done\n STORE s[i]
            LOAD i\n ADD #1\n STORE i\n SUB #1024\n JMPN next
    done:   HALT";

fn bytes(source: &str, budget: u64) -> u64 {
    let options = Options { max_cost: Some(budget), max_bytes: u64::MAX, ..Options::default() };
    Planned::with(source, &options).plan.bytes
}

#[test]
fn gcd_at_a_budget_of_600_is_under_a_megabyte() {
    assert!(bytes(GCD, 600) <= 946_000, "{}", bytes(GCD, 600));
}

#[test]
fn ten_times_the_budget_gives_at_most_eleven_times_the_size() {
    for source in [GCD, THREE_NESTED_LOOPS, TWO_ENTRIES] {
        let sizes = [600, 6000, 60_000].map(|budget| bytes(source, budget));
        assert!(sizes.windows(2).all(|pair| pair[1] <= 11 * pair[0]), "{sizes:?} for {source}");
    }
}

/// Constants make the first laps cheaper than later ones, so the bound leaves room for that. A
/// square law would give 64.
#[test]
fn random_programs_grow_linearly() {
    for seed in 0..150 {
        let source = random_source(&mut Rng::with_seed(seed), Width::W8, 30, 1);
        let sizes = [1000, 8000].map(|budget| bytes(&source, budget));
        assert!(sizes[1] <= 16 * sizes[0], "{sizes:?} for\n{source}");
    }
}

#[test]
fn a_thousand_ways_out_of_a_loop_merge_through_a_tree() {
    let plan = Planned::new(FILL_WITH_EARLY_EXIT).plan;
    assert!(plan.bytes <= 6_300_000, "{}", plan.bytes);
    let built = Constructor::new(0).build(&plan);
    let object = built.open();
    for n in [0, 1, 511, 512, 1023, 1024, 5000] {
        let filled = (0..1024).map(|i| u64::saturating_sub(n, i)).collect();
        assert_eq!(built.run(&object, &[n], &mut State::default()), (Status::Halted, filled));
    }
}

#[test]
fn an_array_that_is_only_read_costs_nothing_at_a_merge() {
    let with_table = format!(".data table[1000000] = {{1, 2, 3}}\nLOAD table[2]\nSTORE t\n{GCD}");
    assert!(bytes(&with_table, 602) <= bytes(GCD, 600) + 100);
}

#[test]
fn fifty_thousand_branches_in_a_row_build_and_run() {
    let branch = |n| {
        format!("LOAD a\nSHL #{}\nJMPN l{n}\nLOAD x\nXOR #{}\nSTORE x\nl{n}:\n", n % 8, n % 251)
    };
    let branches = String::from_iter((0..50_000).map(branch));
    let planned = Planned::new(&format!(".width 8\n.input a\n.output x\n{branches}HALT"));
    assert!(planned.plan.segments() > 150_000);
    let built = Constructor::new(0).build(&planned.plan);
    let answer = built.run(&built.open(), &[0b1011_0010], &mut State::default());
    assert!(planned.allows(&[0b1011_0010], &mut Vec::new(), &answer), "{answer:?}");
}
