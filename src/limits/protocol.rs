//! Limits on keys, chains, states and the service.

use core::time::Duration;

/// Objects in one batch.
pub const BATCH_OBJECTS: u32 = 1_000_000;

/// Bytes in a key, which grows only with the names of the inputs and outputs.
pub const KEY_BYTES: u64 = 256 << 20;

/// Bytes in a request: that for the most input words, at width 64.
pub const REQUEST_BYTES: u64 =
    crate::format::request_bytes(crate::Width::W64, super::INPUT_WORDS) as u64;

/// Bytes in a response: that for the most output words, at width 64.
pub const RESPONSE_BYTES: u64 =
    crate::format::response_bytes(crate::Width::W64, super::OUTPUT_WORDS) as u64;

/// Bytes of a chain or a state that are cached in memory.
pub const DATABASE_CACHE_BYTES: usize = 16 << 20;

/// Connections that the service has open at once. More wait in the listen queue.
pub const SERVICE_CONNECTIONS: u32 = 512;

/// Connections that may wait in the listen queue.
pub const SERVICE_BACKLOG: u32 = 1024;

/// Bytes in the request line and the headers of an HTTP request.
pub const SERVICE_HEADER_BYTES: usize = 64 << 10;

/// Bytes of a body that the service always reads. It reads more only if it has an object whose
/// request is that large.
pub const SERVICE_SMALL_BODY_BYTES: usize = 256 << 10;

/// Bytes in all the bodies that the service holds at once.
pub const SERVICE_BUFFERED_BYTES: usize = 2 << 30;

/// How long a client may take to send its headers, and then a small body.
pub const SERVICE_READ_TIME: Duration = Duration::from_secs(10);

/// A body gets one more second for each this many bytes that have arrived.
pub const SERVICE_BODY_BYTES_PER_SECOND: usize = 256 << 10;

/// How long a request may wait for a free core.
pub const SERVICE_QUEUE_TIME: Duration = Duration::from_secs(60);

/// How long the service, once told to stop, waits for clients that it is still serving.
pub const SERVICE_SHUTDOWN_TIME: Duration = Duration::from_secs(30);

/// How long one HTTP exchange may take in all, for the service and for its client.
pub const EXCHANGE_TIME: Duration = Duration::from_secs(600);

/// How long the client waits for a connection.
pub const CLIENT_CONNECT_TIME: Duration = Duration::from_secs(10);

/// The client's pauses before it sends a request again: one for each retry.
pub const CLIENT_RETRY_PAUSES: [Duration; 3] =
    [Duration::from_millis(200), Duration::from_millis(600), Duration::from_millis(1800)];

/// Bytes of a service's error message that the client shows.
pub const CLIENT_MESSAGE_BYTES: u64 = 1024;
