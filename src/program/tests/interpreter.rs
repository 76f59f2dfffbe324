use crate::isa::{Address, InstructionIndex};
use crate::machine::Status;
use crate::program::{Interpreter, Program, Run, Step};

#[test]
fn a_run_stops_exactly_at_its_budget() {
    let program = Program::from_source("LOAD #7\nJMP end\nend: HALT").unwrap();
    let run = |budget| Interpreter::new(&program, &[]).run(Some(budget));
    for budget in 0..3 {
        let (status, at) = (Status::OutOfBudget, InstructionIndex(budget as u32));
        assert_eq!(
            run(budget),
            Run { status, outputs: vec![], cost: budget, at, bad_index: None, calls: vec![] }
        );
    }
    assert_eq!(
        run(3),
        Run {
            status: Status::Halted,
            outputs: vec![7],
            cost: 3,
            at: InstructionIndex(2),
            bad_index: None,
            calls: vec![]
        }
    );
}

#[test]
fn a_trace_shows_each_step_and_can_end_the_run() {
    let program =
        Program::from_source(".data v[3], i = 2\nLOAD #7\nSTORE v[i]\nend: JMP end").unwrap();
    let mut steps = Vec::new();
    let ended = Interpreter::new(&program, &[]).trace(None, |step| {
        steps.push(step);
        if step.cost == 4 { Err("enough") } else { Ok(()) }
    });
    assert_eq!(ended, Err("enough"));
    assert_eq!(
        steps[1],
        Step { cost: 2, at: InstructionIndex(1), accumulator: 7, stored: Some(Address(2)) }
    );
    assert_eq!(steps.iter().map(|step| step.at.0).collect::<Vec<_>>(), [0, 1, 2, 2]);
}

#[test]
fn a_trap_leaves_persistent_words_as_they_were() {
    let source = ".input a\n.persist total = 99\nLOAD total\nADD #1\nSTORE total\nDIV a\nHALT";
    let program = Program::from_source(source).unwrap();
    let mut persistent = vec![5];
    assert_eq!(Interpreter::new(&program, &[2]).run_on(&mut persistent, None).outputs, [3]);
    let trapped = Interpreter::new(&program, &[0]).run_on(&mut persistent, None);
    assert_eq!((trapped.status, trapped.at.0, persistent), (Status::DivisionByZero, 3, vec![6]));
}
