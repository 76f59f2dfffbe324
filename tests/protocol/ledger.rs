//! The example ledger, against a model of it.

use vram::constructor::Build;
use vram::evaluator::Evaluator;
use vram::outsourcer::{Issue, KeyFile};
use vram::{Program, Status};

use crate::support::Folder;

/// The outputs, or `None` for an unknown account.
fn model(accounts: &mut [i32; 8], operation: &str, input: &[i64]) -> Option<Vec<i64>> {
    let index = |word: i64| usize::try_from(word).ok().filter(|&index| index < 8);
    match (operation, input) {
        ("balance", &[account]) => Some(vec![accounts[index(account)?].into()]),
        ("deposit", &[account, amount]) => {
            let balance = &mut accounts[index(account)?];
            let sum = balance.checked_add(amount as i32).filter(|_| amount >= 0);
            *balance = sum.unwrap_or(*balance);
            Some(vec![sum.is_some().into(), (*balance).into()])
        }
        ("transfer", &[payer, payee, amount]) => {
            let amount = amount as i32;
            let done = amount >= 0
                && accounts[index(payer)?] >= amount
                && accounts[index(payee)?].checked_add(amount).is_some();
            if done {
                accounts[index(payer)?] -= amount;
                accounts[index(payee)?] += amount;
            }
            Some(vec![done.into()])
        }
        _ => unreachable!(),
    }
}

#[test]
fn random_operations_agree_with_the_model() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(4);
    let mut accounts = [1000, 200, 0, 0, 0, 0, 0, i32::MAX - 20];
    let mut traps = 0;
    for step in 0..120 {
        let mut account = || random.i64(-1..=8);
        let (payer, payee, amount) = (account(), account(), random.i64(-20..300));
        let (operation, input) = match step % 3 {
            0 => ("deposit", vec![payee, amount]),
            1 => ("transfer", vec![payer, payee, amount]),
            _ => ("balance", vec![payee]),
        };
        let source = format!("{}/examples/ledger/{operation}.s", env!("CARGO_MANIFEST_DIR"));
        let program = Program::from_file(source).unwrap();
        let mut build = Build::new(&program).chain(folder.path("ledger.chain")).force(true);
        if step == 0 {
            build = build.initial(&accounts.map(i64::from));
        }
        let built = build.write(folder.path("step.vram")).unwrap();
        assert_eq!(built.position, Some(step));

        let key = KeyFile::open(&built.key).unwrap();
        let request = key.encode(&input, Issue::Next).unwrap();
        let object = Evaluator::open(&built.objects[0]).unwrap();
        let evaluation = object.answer_on_state(&request, folder.path("ledger.state")).unwrap();
        let answer = key.verify(&evaluation.response).unwrap();

        let expected = model(&mut accounts, operation, &input);
        traps += u32::from(expected.is_none());
        let expected =
            expected.map_or((Status::IndexOutOfRange, vec![]), |it| (Status::Halted, it));
        assert_eq!((answer.status, answer.outputs), expected, "{operation} {input:?}");
    }
    assert!(traps > 5);
}
