//! Many objects under one key.

use crate::support::Folder;
use crate::support::store::Mock;

#[test]
fn a_key_has_one_size_and_spends_its_objects_in_order() {
    let folder = Folder::after(&[
        "vramasm divide.s -o one.vram --count 1",
        "vramasm divide.s -o many.vram --count 40",
    ]);
    assert_eq!(folder.read("one.key").len(), folder.read("many.key").len());
    assert!(folder.has("one-0.vram") && folder.has("many-39.vram") && !folder.has("many-40.vram"));
    assert_eq!(folder.hidden_files(), [""; 0]);
    for object in 0..3 {
        folder.ok(&format!("vramctl encode many.key --set a={object} --set b=-1 -o x.req"));
        folder.ok(&format!("vramrun many-{object}.vram --input x.req -o y.res"));
        assert_eq!(folder.ok("vramctl verify many.key y.res"), format!("q = {}", -object));
    }
    assert_eq!(folder.ok("vramrun many-39.vram --set a=8 --set b=2"), "q = 4");
}

#[test]
fn the_objects_of_a_batch_share_no_label() {
    let folder = Folder::after(&[
        "vramasm divide.s -o p.vram --count 2",
        "vramctl encode p.key --set a=1 --set b=1 -o 0.req",
        "vramctl encode p.key --set a=1 --set b=1 -o 1.req",
    ]);
    let (first, second) = (folder.read("0.req"), folder.read("1.req"));
    let labels = first[71..].chunks_exact(16);
    assert_eq!(labels.len(), 8);
    assert!(!labels.into_iter().any(|label| second.windows(16).any(|other| other == label)));
}

#[test]
fn a_batch_needs_few_descriptors() {
    let folder = Folder::new();
    folder.write("small.s", ".input a\nLOAD a\nHALT\n");
    let limit = 16 + 4 * std::thread::available_parallelism().unwrap().get();
    let count = 2 * limit;
    folder.ok(&format!("sh -c 'ulimit -n {limit}; vramasm small.s -o p.vram --count {count}'"));
    assert!(folder.has(&format!("p-{}.vram", count - 1)));
}

#[test]
fn a_batch_that_cannot_be_whole_replaces_nothing() {
    let folder = Folder::after(&["vramasm divide.s -o p.vram --count 2"]);
    std::fs::create_dir(folder.path("p-2.vram")).unwrap();
    folder.refuses("vramasm divide.s -o p.vram --count 3", 1, "p-2.vram");
}

#[test]
fn an_upload_that_landed_and_reported_failure_is_deleted() {
    let (folder, store) = (Folder::new(), Mock::start());
    store.handle(|request, turn| match request.line.split(' ').next() {
        Some("PUT" | "GET") => {
            turn.carry_out();
            turn.reply(("403 Forbidden".into(), Vec::new()));
        }
        _ => turn.carry_out_and_reply(),
    });
    let upload = store.command("vramasm divide.s --count 3 --key p.key -o s3://bucket/");
    folder.refuses(&upload, 1, "cannot write");
    assert!(store.requests.try_iter().any(|request| request.line.starts_with("PUT")));
    assert_eq!(store.contents().objects.len(), 0);
}
