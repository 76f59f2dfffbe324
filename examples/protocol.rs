//! The three parties in one program: `cargo run --example protocol`.
//!
//! Each would have a machine of its own. All that passes between them is files and bytes.

use std::error::Error;

use vram::client::Client;
use vram::constructor::Build;
use vram::evaluator::{Evaluator, Service};
use vram::outsourcer::{Issue, KeyFile};
use vram::{ErrorKind, Program, Status};

const SOURCE: &str = "
.input  dividend, divisor
.output quotient
        LOAD dividend
        DIV divisor
        STORE quotient
        HALT
";

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let objects = folder.path().join("objects");
    std::fs::create_dir(&objects)?;

    // The constructor garbles two one-time objects for the evaluator, and a key for the outsourcer.
    let program = Program::from_source(SOURCE)?;
    let build = Build::new(&program).count(2).key(folder.path().join("divide.key"));
    let built = build.write(objects.join("divide.vram"))?;

    // The outsourcer spends the first object on an input.
    let key = KeyFile::open(&built.key)?;
    let request = key.encode(&[-45, 4], Issue::Next)?;

    // The evaluator, who has no key, does the work.
    let response = Evaluator::open(&built.objects[0])?.answer(&request)?.response;

    // The outsourcer accepts the true answer, and no other.
    let answer = key.verify(&response)?;
    assert_eq!(answer.outputs, [-11]);
    println!("-45 / 4 = {}", answer.outputs[0]);

    let mut changed = response.clone();
    changed[32] ^= 1;
    let error = key.verify(&changed).expect_err("a changed response is rejected");
    assert_eq!(error.kind(), ErrorKind::Rejected);
    println!("{error}");

    // The same over HTTP. A trap is verified like any other result.
    let service = Service::bind(&objects, "127.0.0.1:0", None)?;
    let client = Client::new(&format!("http://{}", service.address()))?;
    let stopper = service.stopper();
    let serving = std::thread::spawn(|| service.run());
    let answer = client.call(&key, &[1, 0], Issue::Next)?;
    assert_eq!(answer.status, Status::DivisionByZero);
    println!("1 / 0: {}", answer.status);
    stopper.stop();
    serving.join().expect("the service does not panic");

    // Each object takes one input, ever.
    let error = key.encode(&[6, 3], Issue::Next).expect_err("both objects are spent");
    assert_eq!(error.kind(), ErrorKind::Spent);
    Ok(())
}

#[test]
fn the_example_runs() {
    main().unwrap();
}
