//! `/metrics`, for Prometheus. No label holds anything that a client chose.

use prometheus_client::encoding::text;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use super::Shared;
use super::log::Entry;
use super::objects::Objects;

pub const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

const PREFIX: &str = "vram";

pub struct Metrics {
    registry: Registry,
    requests: Family<[(&'static str, String); 2], Counter>,
    answer_seconds: Histogram,
    pub objects_dropped: Counter,
    pub objects_missing: Counter,
    pub log_lines_lost: Counter,
}

impl Metrics {
    pub fn new(objects: &Objects) -> Metrics {
        let mut registry = Registry::with_prefix(PREFIX);
        let requests = Family::default();
        registry.register("requests", "HTTP requests, by route and status", requests.clone());
        // From a quarter of a millisecond to four minutes.
        let answer_seconds = Histogram::new(exponential_buckets(0.000_25, 4.0, 11));
        registry.register(
            "answer_seconds",
            "Time from a request's headers to its response",
            answer_seconds.clone(),
        );

        let [objects_dropped, objects_missing, log_lines_lost]: [Counter; 3] = Default::default();
        let mut counters = vec![
            ("objects_dropped", "Objects deleted because they had answered", &objects_dropped),
            ("objects_missing", "Requests for objects that are not there", &objects_missing),
            ("log_lines_lost", "Lines that the log's reader was too slow for", &log_lines_lost),
        ];
        match objects {
            Objects::Folder(folder) => {
                counters.push((
                    "folder_scans",
                    "Scans for objects that were not known",
                    &folder.scans,
                ));
            }
            Objects::Store { store, .. } => counters.extend([
                ("store_requests", "Requests to the store, with retries", &store.traffic.requests),
                ("store_fetched_bytes", "Bytes from the store", &store.traffic.bytes_fetched),
            ]),
        }
        for (name, help, counter) in counters {
            registry.register(name, help, counter.clone());
        }
        Metrics {
            registry,
            requests,
            answer_seconds,
            objects_dropped,
            objects_missing,
            log_lines_lost,
        }
    }

    pub fn count(&self, route: &str, entry: &Entry<'_>) {
        let labels = [("route", route.to_owned()), ("status", entry.status.to_string())];
        self.requests.get_or_create(&labels).inc();
        if entry.status == 200 && entry.object.is_some() {
            self.answer_seconds.observe(entry.duration.as_secs_f64());
        }
    }
}

pub fn render(shared: &Shared) -> String {
    let Shared { places, capacity, metrics, .. } = shared;
    let (runs, messages) = (&capacity.run_memory, &capacity.message_memory);
    let mut present = Registry::with_prefix(PREFIX);
    for (name, help, value) in [
        ("connections", "Open connections", places.connections() as u64),
        ("requests_in_hand", "Requests that run or wait to", places.requests_in_hand() as u64),
        ("workers", "Runs that may go on at once", capacity.workers.total()),
        ("workers_busy", "Workers that are taken", capacity.workers.reserved()),
        ("memory_bytes", "The budget for runs and messages", runs.total() + messages.total()),
        (
            "memory_reserved_bytes",
            "What is taken of the budget",
            runs.reserved() + messages.reserved(),
        ),
    ] {
        present.register(name, help, ConstGauge::new(value as i64));
    }
    let mut page = String::new();
    text::encode_registry(&mut page, &metrics.registry)
        .and_then(|()| text::encode(&mut page, &present))
        .expect("a string takes any text");
    page
}
