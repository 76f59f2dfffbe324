//! Builders that share a supply and a real bucket, and nothing else. `.ci/cluster.sh` runs this.

use std::ops::Range;

use vram::outsourcer::{Issue, KeyFile};

use crate::support::Folder;
use crate::support::server::{Server, eventually, only_with};

/// For each builder.
const OBJECTS: u32 = 150;

#[test]
#[ignore = "needs an S3 server"]
fn three_builders_fill_one_bucket_while_one_is_killed_and_retried() {
    let endpoint = std::env::var("VRAM_TEST_S3").expect("run this through .ci/cluster.sh");
    assert!(endpoint.starts_with("http://127.0.0.1:"));
    let variables = format!(
        "AWS_ENDPOINT_URL={endpoint} AWS_ACCESS_KEY_ID=test AWS_SECRET_ACCESS_KEY=test-secret"
    );
    let build = |flags: &str| {
        format!("{} vramasm divide.s {flags} -o s3://objects/supply/", only_with(&variables))
    };
    let folder = Folder::after(&[&build("--supply dev.supply --key dev.key")]);
    let server = Server::start_with(&folder, &variables, "s3://objects/supply");
    let key = KeyFile::open(folder.path("dev.key")).unwrap();
    let requests = (0..3 * OBJECTS).map(|a| key.encode(&[(3 * a).into(), 3], Issue::Next).unwrap());
    let requests = Vec::from_iter(requests);
    let is_there = |object: u32| server.post(&requests[object as usize]).status == 200;
    let builder = |index: u32| {
        folder.ok(&format!("install -m 400 dev.supply {index}.supply"));
        let first = index * OBJECTS;
        folder.spawn(&build(&format!("--supply {index}.supply --from {first} --count {OBJECTS}")))
    };

    let [first, mut doomed, last] = [0, 1, 2].map(builder);
    let own: Range<u32> = OBJECTS..2 * OBJECTS;
    eventually("the second builder has finished an object", || is_there(own.start));
    doomed.kill().unwrap();
    assert_eq!(doomed.wait().unwrap().code(), None);
    assert!(is_there(own.start) && !is_there(own.end - 1), "it was killed on its way");
    for builder in [first, builder(1), last] {
        let output = builder.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    for (quotient, request) in (0..).zip(&requests) {
        let answer = key.verify_against(request, &server.post(request).body).unwrap();
        assert_eq!(answer.outputs, [quotient]);
    }
}
