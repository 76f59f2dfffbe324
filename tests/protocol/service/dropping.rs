//! `--drop-after` in a store, while objects go on answering.

use std::sync::{Mutex, mpsc};

use super::store::{SERVE, UPLOAD};
use crate::support::Folder;
use crate::support::server::{Server, eventually};
use crate::support::store::Mock;

fn age_everything(store: &Mock) {
    let mut contents = store.contents();
    contents.old = contents.objects.keys().cloned().collect();
}

/// How each name ends.
fn endings(store: &Mock) -> Vec<String> {
    store.contents().objects.keys().map(|name| name.rsplit('-').next().unwrap().into()).collect()
}

#[test]
fn an_object_that_answers_after_the_listing_stays_its_full_time() {
    let (folder, store) = (Folder::new(), Mock::start());
    folder.ok(&store.command(&format!("{UPLOAD} --count 4")));
    let start =
        || Server::start_with(&folder, &store.variables(), &format!("{SERVE} --drop-after 1h"));
    let replica = start();
    eventually("its first sweep is over", || {
        store.requests.try_iter().any(|it| it.line.contains("list-type"))
    });
    let call = format!("vramctl call {} p.key --set a=6 --set b=3", replica.url);
    (0..3).for_each(|_| _ = folder.ok(&call));
    age_everything(&store);

    let ((has_listed, listed), (go_on, held)) = (mpsc::channel(), mpsc::channel::<()>());
    let held = Mutex::new(held);
    store.handle(move |request, turn| {
        let answer = turn.carry_out();
        if request.line.contains("list-type") {
            let _ = has_listed.send(());
            let _ = held.lock().unwrap().recv();
        }
        turn.reply(answer);
    });
    let sweeper = start();
    listed.recv().unwrap();
    assert_eq!(folder.ok(&format!("{call} --resend")), "q = 2");
    drop(go_on);
    eventually("the sweep is over", || sweeper.metric("objects_dropped_total") > 0);
    let mut left = endings(&store);
    left.sort();
    assert_eq!(left, ["2", "2.vram", "3.vram"]);
}

#[test]
fn the_last_mark_of_a_supply_outlives_its_object() {
    let (folder, store) = (Folder::new(), Mock::start());
    for index in 3..=12 {
        let id = format!("00112233445566775a9917e5-{index}");
        let names = [format!("{id}.vram"), format!("answered/{id}")];
        store
            .contents()
            .objects
            .extend(names.map(|it| (format!("/bucket/some/prefix/{it}"), Vec::new())));
    }
    age_everything(&store);
    let server =
        Server::start_with(&folder, &store.variables(), &format!("{SERVE} --drop-after 0.4"));
    eventually("the sweep is over", || server.metric("objects_dropped_total") > 0);
    store.requests.try_iter().for_each(drop);
    assert_eq!(store.requests.iter().filter(|it| it.line.contains("list-type")).take(2).count(), 2);
    assert_eq!((endings(&store), server.metric("objects_dropped_total")), (vec!["12".into()], 10));
}
