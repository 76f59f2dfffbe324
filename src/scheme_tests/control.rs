//! What calls, bytes, pointers and long loops cost: in the object, and in the planner's work.

use super::walk::walk;
use crate::analysis::{Budget, Options, Plan, PlanError, budget, plan};
use crate::limits;
use crate::machine::Status;
use crate::program::{Interpreter, Program};
use crate::report::diagnostics::{Form, plan_error, plan_warnings, render};

fn program(source: &str) -> Program {
    Program::from_source(source).unwrap()
}

fn within(max_work: u64) -> Options {
    Options { max_work, request_bits: Some(1), ..Options::default() }
}

fn planned(source: &str) -> Plan {
    plan(&program(source), &within(limits::PLANNING_WORK)).unwrap()
}

/// The bytes that `body` adds to a program with these declarations.
fn bytes_of(declarations: &str, body: &str) -> u64 {
    let bytes = |body| planned(&format!("{declarations}\n{body}\nHALT")).bytes;
    bytes(body) - bytes("LOAD #0")
}

fn constants(count: u32) -> String {
    Vec::from_iter((0..count).map(|n| (n.wrapping_mul(2_654_435_761) >> 24).to_string())).join(", ")
}

#[test]
fn a_call_costs_what_a_macro_would() {
    let (cells, body) = (".input a\n.data n", "MUL a\nJMPN on\nADD n\non:");
    let uses = |word| format!("{cells}\nLOAD #3\nSTORE n\n{word}\nSTORE n\n{word}\nHALT");
    let by_macro = planned(&format!("{}\n.macro f\n{body}\n.endm", uses("f"))).bytes;
    assert_eq!(planned(&format!("{}\nf: {body} RET", uses("CALL f"))).bytes, by_macro);
}

#[test]
fn a_word_in_bytes_costs_what_a_cell_does_across_a_merge_and_a_copy() {
    let cells = ".input a, b: u5\n.data x, m[2000000]: u8";
    let body = |store, copy, load| {
        format!("LOAD #700\n{store}\nLOAD a\nJMPN on\nLOAD b\n{store}\non: {copy}\n{load}\nMUL a")
    };
    let copy = ".for i, 0, 4\nLOAD m[1001 + i]\nSTORE m[64 + i]\n.endfor";
    let in_bytes = bytes_of(cells, &body("STORE32 m[1001]", copy, "LOAD32U m[64]"));
    assert_eq!(in_bytes, bytes_of(cells, &body("STORE x", "", "LOAD x")));
}

#[test]
fn an_aligned_pointer_costs_what_an_index_of_words_does() {
    let cells = ".input v[64], i: u6, j: u6\n.data p, w[64], m[100000]: u8";
    let fill = |store| format!(".for k, 0, 64\nLOAD v[k]\n{store}\n.endfor");
    let point = |index| format!("LOAD {index}\nSHL #2\nADD #4096\nSTORE p");
    let words = format!("{}\nLOAD j\nSTORE w[i]\nLOAD w[j]", fill("STORE w[k]"));
    let (fill, first, second) = (fill("STORE32 m[4096 + 4 * k]"), point("i"), point("j"));
    let bytes = format!("{fill}\n{first}\nLOAD j\nSTORE32 m[p]\n{second}\nLOAD32U m[p]");
    let [words, bytes] = [words, bytes].map(|body| bytes_of(cells, &body));
    assert!(bytes <= words + words / 100, "{bytes} against {words}");
}

#[test]
fn a_pointer_to_one_of_three_places_reaches_nothing_between_them() {
    let source = ".input a, b, v[2000]\n.data p, w[2000]
        .for i, 0, 2000\nLOAD v[i]\nSTORE w[i]\n.endfor
        LOAD #4\nSTORE w[500]
        LOAD #3\nSTORE p\nLOAD a\nJMPN on\nLOAD #1000\nSTORE p\nLOAD b\nJMPN on\nLOAD #1999\nSTORE p
        on: LOAD w[p]\nXOR a\nSTORE w[p]
        LOAD w[500]\nagain: SUB #1\nJMPNZ again\nLOAD w[3]\nHALT";
    let plan = planned(source);
    let bytes = plan.usage.iter().map(|usage| usage.cost.bytes).sum::<u64>();
    assert!(plan.budget == Budget::Unlimited && bytes < 4500, "{bytes}");
}

#[test]
fn a_test_bounds_an_address_that_was_worked_out_before_it() {
    let source = ".width 64\n.input i: u32\n.data p: u32, t: i32, flag, m[100000]: u8
        LOAD i\nSHL #2\nADD #1024\nSTORE p
        LOAD i\nSTORE t\nLOAD t\nJMPN out\nSLT #10\nXOR #1\nSTORE flag\nLOAD flag\nJMPNZ out
        LOAD #1\nSTORE32 m[p]\nLOAD32U m[1060]\nADD m[1064]\nout: HALT";
    let plan = planned(source);
    assert_eq!((plan.statuses, plan.wide_pointers), (vec![Status::Halted], vec![]));
}

#[test]
fn an_unbounded_pointer_is_named_with_its_range() {
    let program =
        program(".input p\n.data m[20000]: u8\nLOAD #1\nSTORE16 m[2 * p + 6]\nLOAD m[8]\nHALT");
    let warnings = plan_warnings(&program, &plan(&program, &Options::default()).unwrap());
    let shown = render(&warnings, &program.sources, Form::Short, false);
    let expected = "<source>:4:1: warning[W013]: this store can reach any address from 0 to 19998";
    assert!(shown.starts_with(expected) && shown.contains("mask"), "{shown}");
}

#[test]
fn a_load_from_512_constants_takes_a_row_more_than_one_from_256() {
    let of_a_load = |bits: u32| {
        let cells =
            format!(".input i: u{bits}, j: u{bits}\n.data k[] = {{{}}}", constants(1 << bits));
        bytes_of(&cells, "LOAD k[i]\nXOR k[j]") - bytes_of(&cells, "LOAD k[i]\nXOR j")
    };
    assert!(of_a_load(9) <= of_a_load(8) + 20, "{} against {}", of_a_load(9), of_a_load(8));
}

#[test]
fn further_loads_from_a_long_table_take_work_for_its_pages_alone() {
    let source = format!(
        ".input v[100]: u14\n.output o\n.data k[]: u8 = {{{}}}
         .for i, 0, 100\nLOAD k[v[i]]\nXOR o\nSTORE o\n.endfor\nHALT",
        constants(1 << 14)
    );
    assert!(plan(&program(&source), &within(2 << 14)).is_ok());
}

/// The share of the default limit that each of a million iterations has.
#[test]
fn a_for_with_an_exit_takes_little_enough_work_for_a_million_iterations() {
    const ITERATIONS: u64 = 3 * 4096;
    let source = format!(
        ".input x\n.output at\n.for i, 0, {ITERATIONS}\nLOAD #i\nSTORE at\nLOAD x\nJEQ #3 * i + 1, done\n.endfor\ndone: HALT"
    );
    let work = ITERATIONS * (limits::PLANNING_WORK / 1_000_000);
    // The paths of one crowd hold memory until they merge, however long the loop is.
    let waiting = 4096 * (14 + 5);
    assert_eq!(plan(&program(&source), &within(work + waiting)).unwrap().budget, Budget::Unlimited);
}

#[test]
fn too_much_work_names_its_lines_and_advises_a_budget_only_where_one_helps() {
    let refusal = |source: &str| {
        let program = program(source);
        let error = plan(&program, &within(20_000)).err().unwrap();
        assert!(matches!(error, PlanError::TooMuchWork { .. }));
        render(&[plan_error(&program, error)], &program.sources, Form::Short, false)
    };
    let counted = ".input a: u8\n.data w[256]\n.for i, 0, 1000\nLOAD #i\nSTORE w[a]\n.endfor\nHALT";
    for shown in [refusal(counted), refusal(&format!("{counted}\n.maxcost 100000"))] {
        assert!(shown.starts_with("<source>:5:1") && shown.contains("20000 units"), "{shown}");
        assert!(shown.contains("--max-work") && !shown.contains("budget"), "{shown}");
    }
    let open = refusal(".input a\n.maxcost 100000\nLOAD a\nl: MUL a\nJMPN l\nHALT");
    assert!(open.contains("lower the budget of 100000"), "{open}");
}

#[test]
fn loops_and_recursions_that_end_on_constants_or_on_few_values_need_no_budget() {
    let budget_of = |body: &str| {
        let source = format!(".input a, n: u8\n.data i\nCALL f\nHALT\nf: {body}");
        budget(&program(&source), &Options::default()).unwrap()
    };
    let next = "next: LOAD i\nADD #1\nSTORE i\nJLT #500, more\nLOAD #0\nRET\nmore: LOAD #1\nRET";
    assert_eq!(budget_of(&format!("CALL next\nJMPNZ f\nRET\n{next}")), Budget::Unlimited);
    assert_eq!(budget_of("LOAD i\nADD #1\nSTORE i\nJLE n, f\nRET"), Budget::Unlimited);
    assert_eq!(
        budget_of("LOAD i\nADD #1\nSTORE i\nJEQ #500, out\nCALL f\nout: RET"),
        Budget::Unlimited
    );
    for open in
        ["LOAD i\nADD #1\nSTORE i\nJLE a, f\nRET", "ADD a\nJMPZ out\nCALL f\nCALL f\nout: RET"]
    {
        assert!(matches!(budget_of(open), Budget::Default { .. }), "{open}");
    }
}

#[test]
fn a_loop_that_advances_one_of_two_indices_ends_without_a_budget() {
    let by_branch =
        "JMPN right\nLOAD i\nADD #1\nSTORE i\nJMP on\nright: LOAD j\nADD #4\nSTORE j\non:";
    let by_flag = "SLT #0\nSTORE c\nADD i\nSTORE i\nLOAD c\nXOR #1\nSHL #2\nADD j\nSTORE j";
    for step in [by_branch, by_flag] {
        let source = format!(
            ".input a\n.data x, c, i, j\nLOAD a\nSTORE x
             next: LOAD x\nMUL a\nSTORE x\n{step}\nLOAD i\nJGE #20, done\nLOAD j\nJLT #80, next\ndone: HALT"
        );
        let plan = planned(&source);
        assert_eq!((plan.budget, plan.usage[3].unrolled), (Budget::Unlimited, 39), "{step}");
    }
}

/// It counts the leaves of a tree with Fibonacci's shape, from inside `depth` other calls.
fn fibonacci(depth: usize, budget: u64) -> Program {
    program(&format!(
        ".input a\n.output leaves\n.data n\n.maxcost {budget}
         LOAD a\nSTORE n\nLOAD #{depth}\nCALL down\nHALT
         down: JMPZ tree\nSUB #1\nCALL down\nRET
         tree: LOAD n\nJLT #2, leaf\nSUB #1\nSTORE n\nCALL tree\nLOAD n\nSUB #1\nSTORE n\nCALL tree
         LOAD n\nADD #2\nSTORE n\nRET
         leaf: LOAD leaves\nADD #1\nSTORE leaves\nRET"
    ))
}

#[track_caller]
fn assert_ends(program: &Program, plan: &Plan, input: u64, status: Status) {
    let run = Interpreter::new(program, &[input]).run(program.max_cost);
    assert_eq!((run.status, walk(plan, &[input], &mut []).answer), (status, (status, run.outputs)));
}

#[test]
fn a_recursion_that_the_input_steers_grows_with_the_budget_and_not_with_its_stacks() {
    let programs = [300, 600].map(|budget| fibonacci(0, budget));
    let [small, large] = programs.each_ref().map(|it| plan(it, &Options::default()).unwrap());
    assert!(large.bytes < 4 * small.bytes, "{} and then {}", small.bytes, large.bytes);
    (0..=7).for_each(|input| assert_ends(&programs[1], &large, input, Status::Halted));
}

#[test]
fn calls_that_are_known_only_in_the_run_abort_at_the_same_depth() {
    let depth = limits::CALL_DEPTH - 11;
    let program = fibonacci(depth, 3 * depth as u64 + 400);
    let plan = plan(&program, &Options::default()).unwrap();
    assert_ends(&program, &plan, 12, Status::Aborted);
    assert_ne!(walk(&plan, &[11], &mut []).answer.0, Status::Aborted);
}
