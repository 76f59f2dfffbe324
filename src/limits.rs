//! Every limit, in one place. `docs/limits.md` gives them to users.

use core::time::Duration;

// Sources

/// Bytes in a source and all that it includes.
pub const SOURCE_BYTES: u64 = 64 << 20;

/// Tokens in a source and all that it includes: names, numbers, signs and ends of statements.
pub const SOURCE_TOKENS: u32 = 10_000_000;

/// Files in one program.
pub const SOURCE_FILES: usize = 4096;

/// Files that include each other in a row.
pub const INCLUDE_DEPTH: usize = 64;

/// Folders and the file in a path that is also looked for in other letter cases.
pub const SEARCHED_PATH_PARTS: usize = 32;

/// Bytes in a name, as UTF-8.
pub const SOURCE_NAME_BYTES: usize = 255;

/// Brackets and signs open at one point of an expression.
pub const EXPRESSION_NESTING: usize = 256;

/// Macros that use each other in a row.
pub const MACRO_DEPTH: usize = 256;

/// Statements, names, numbers and operators that all uses of macros together may produce.
pub const MACRO_EXPANSION: u64 = 8_000_000;

/// Instructions in a program once its macros are expanded, before its loops are unrolled.
pub const INSTRUCTIONS: usize = 4_000_000;

/// `.for` loops inside each other.
pub const LOOP_DEPTH: usize = 32;

/// Iterations of all of a program's `.for` loops, if no jump leaves any.
pub const LOOP_ITERATIONS: u64 = 100_000_000;

/// Numbers, names and operators that are worked out iteration by iteration, where bounds on the counters do
/// not show that an expression is good on every iteration.
pub const ITERATION_CHECKING_WORK: u64 = 100_000_000;

/// Numbers, names and operators in one operand, once its constants are folded.
pub const OPERAND_PARTS: u32 = 256;

/// Those that an operand may have without counting towards [`LONG_OPERAND_WORK`].
pub const SHORT_OPERAND_PARTS: u32 = 12;

/// Further parts, over all operands and each step of working them out.
pub const LONG_OPERAND_WORK: u64 = 8_000_000;

/// Dimensions of one array.
pub const DIMENSIONS: usize = 32;

/// Bytes in all the files that one program reads starting values from.
pub const DATA_FILE_BYTES: u64 = 256 << 20;

/// Files that one program imports.
pub const IMPORT_FILES: usize = 256;

/// Bytes in all the files that one program imports.
pub const IMPORT_BYTES: u64 = 512 << 20;

/// Characters that a message or an object keeps of the name of an imported function, or of its file.
pub const IMPORTED_NAME_CHARACTERS: usize = 120;

/// Errors, and warnings, that one run collects.
pub const DIAGNOSTICS: usize = 1000;

/// Diagnostics that are drawn with their source lines. The one-line forms show them all.
pub const DIAGNOSTICS_DRAWN: usize = 100;

/// Steps that one run spends on looking for the names that misspelt ones are nearest to.
pub const SPELLING_WORK: usize = 4_000_000;

// TensorFlow Lite models

/// Operators in one model.
pub const MODEL_OPERATORS: usize = 4096;

/// Inputs, or outputs, of a model or of one of its operators.
pub const MODEL_OPERANDS: usize = 256;

/// Dimensions of one tensor.
pub const MODEL_DIMENSIONS: usize = 8;

// WebAssembly

/// Bytes in a module, with its debugging information.
pub const WASM_MODULE_BYTES: u64 = 64 << 20;

/// Bytes in the functions that a program's calls can reach.
pub const WASM_CODE_BYTES: u64 = 4 << 20;

/// Bytes in a module's memory, with the copies of arrays. Each takes one of the [`MEMORY_WORDS`].
pub const WASM_MEMORY_BYTES: u64 = 15 << 20;

/// Bytes that `memory.grow` adds in all.
pub const WASM_GROWTH_BYTES: u64 = 4 << 20;

/// Elements that a module's tables start with.
pub const WASM_TABLE_ELEMENTS: u64 = 1 << 16;

/// Elements that `table.grow` adds to one table in all.
pub const WASM_TABLE_GROWTH: u64 = 1 << 10;

/// Locals that the open recursive calls of one run have saved.
pub const WASM_SAVED_WORDS: usize = 1 << 19;

/// Characters that reports show of a function's name.
pub const WASM_NAME_CHARACTERS: usize = 200;

/// Bytes in the path of a source file that reports name.
pub const WASM_PATH_BYTES: usize = 1024;

/// Entries of DWARF inside each other. A module with more goes without source lines.
pub const WASM_DWARF_DEPTH: isize = 200;

// Bristol circuits

/// XORs and ANDs in one Bristol circuit.
pub const CIRCUIT_GATES: usize = 1 << 25;

/// Bits in all the inputs of one circuit, and in all its outputs.
pub const CIRCUIT_VALUE_BITS: u32 = 1 << 24;

// Programs, plans and objects

/// Wires that a list of gates holds at once: room for the largest circuit.
pub const BOARD_WIRES: u32 = 1 << 27;

/// Words that one program may declare, over all regions.
pub const MEMORY_WORDS: u32 = 1 << 24;

/// Input words of one program. Each of their bits costs up to 16 bytes in a request, and 32 or more in
/// the object.
pub const INPUT_WORDS: u32 = 1 << 20;

/// Output words of one program.
pub const OUTPUT_WORDS: u32 = 1 << 20;

/// Runs of words of one type among a program's inputs, and among its outputs. A device's key holds
/// them without an allocator.
pub const TYPE_RUNS: usize = 32;

/// Bits of an input that one label of a request stands for. Each one more doubles its table.
pub const REQUEST_CHUNK_BITS: u8 = 8;

/// Calls that one run may have open at once. One more aborts it.
pub const CALL_DEPTH: usize = 4096;

/// The budget of a program that has an input-dependent loop and names none.
pub const DEFAULT_BUDGET: u64 = 10_000;

/// Bytes in one object, unless `--max-size` says otherwise.
pub const DEFAULT_OBJECT_BYTES: u64 = 4 << 30;

/// Bytes in an object's header, most of which may be the names of its source files.
pub const OBJECT_HEADER_BYTES: usize = 8 << 20;

/// Bytes in one frame of an object: above the usual size plus the largest circuit.
pub const FRAME_BYTES: u32 = 192 << 10;

/// Neurons that are performed side by side.
pub const WAITING_NEURONS: usize = 64;

/// Threads that share those. Each takes about 250 kB, which a run's buffers allow for.
pub const NEURON_THREADS: usize = 8;

/// The bits of the largest vector in such a neuron. Any other is performed alone.
pub const SHARED_SEARCH_BITS: u32 = 10;

/// Loops inside each other that get an iteration counter each. Deeper ones share the last counter.
pub const COUNTED_LOOP_DEPTH: usize = 16;

/// Segments that a timeline visits, in all, in search of merges that only some ways reach.
pub const REJOIN_SEARCH_WORK: u64 = 20_000_000;

/// Units of planning work, as `analysis::unroll` counts them. Sized to stay within 1 GiB.
pub const PLANNING_WORK: u64 = 40_000_000;

/// The most that `--max-work` can allow. The IR numbers its values in 30 bits.
pub const MOST_PLANNING_WORK: u64 = 1_000_000_000;

/// Edges that are followed to find which cells are live where. Further cells count as live.
pub const LIVENESS_WORK: usize = 10_000_000;

/// Places that a byte access can reach before it may get a warning.
pub const WIDE_POINTER_PLACES: u32 = 4096;

/// Such warnings for one program.
pub const WIDE_POINTERS: usize = 4;

/// Inputs on which a plan is walked beside the interpreter, if the time for that allows so many.
pub const REHEARSED_INPUTS: u32 = 1000;

/// Words of such an input that a message shows.
pub const SHOWN_INPUT_WORDS: usize = 4096;

// Input files and reports

/// Bytes that a JSON or text input may have, whatever the program.
pub const INPUT_FILE_BYTES: u64 = 16 << 20;

/// Further bytes that such an input may have for each word that the program reads from it.
pub const INPUT_FILE_BYTES_PER_WORD: u64 = 64;

/// Bytes in the header of a NumPy file. That of a plain array needs a few hundred at most.
pub const NPY_HEADER_BYTES: usize = 10_000;

/// Dimensions of a NumPy array, as in NumPy itself.
pub const NPY_DIMENSIONS: usize = 64;

/// Dimensions that a JSON array may have beyond those of the array that it fills.
pub const JSON_SPARE_DIMENSIONS: usize = 4;

/// Characters of a user's text that a message quotes.
pub const QUOTED_CHARACTERS: usize = 60;

/// Characters that `--emit listing` shows of one line.
pub const LISTING_LINE_CHARACTERS: usize = 200;

/// Functions, and lines, that `--profile` shows.
pub const PROFILE_ROWS: usize = 20;

/// Lines that `--emit dot` shows of one basic block: half from each end.
pub const DOT_BLOCK_LINES: usize = 200;

/// Characters that it shows of one line.
pub const DOT_LINE_CHARACTERS: usize = 80;

/// Ticks, runs and folds along the axis of `--emit svg`. Past this, it folds the whole middle.
pub const SVG_COLUMNS: usize = 100;

/// Segments that it draws above each other.
pub const SVG_LANES: usize = 10;

// Keys, chains and states

/// Objects in one batch or supply. Firmware of version 0.2.0 takes no key with more.
pub const BATCH_OBJECTS: u32 = 1_000_000;

/// Bytes in a key, which grows only with the names of the inputs and outputs.
pub const KEY_BYTES: u64 = 256 << 20;

/// Bytes in a supply, or in a device's secret. Neither grows with anything.
pub const SECRET_FILE_BYTES: u64 = 4096;

/// Bytes in a request: the most input words at width 64, a label for each bit, and room for the rest.
pub const REQUEST_BYTES: u64 = INPUT_WORDS as u64 * (8 + 64 * 16) + 128;

/// Bytes that the flash under a `FlashStore` may need to read or write at once.
pub const FLASH_UNIT_BYTES: usize = 256;

/// Bytes of an input that the outsourcer copies and checks at once, in case it has changed.
pub const WATCHED_BLOCK_BYTES: usize = 128;

/// Checksums that it keeps for that. In an input of more blocks, a change is noticed late.
pub const WATCHED_CHECKSUMS: usize = 32;

/// Bytes in a response: the most output words at width 64, and room for the rest.
pub const RESPONSE_BYTES: u64 = OUTPUT_WORDS as u64 * 8 + 128;

/// Bytes of a chain or a state that are cached in memory.
pub const DATABASE_CACHE_BYTES: usize = 16 << 20;

// The service

/// Connections that it has open at once. With its files, they fit the usual 1,024 descriptors.
pub const SERVICE_CONNECTIONS: u32 = 768;

/// Those of them that may have a request in hand. The rest are kept for `/health` and refusals.
pub const SERVICE_REQUESTS: u32 = 704;

/// Connections that may wait in the listen queue.
pub const SERVICE_BACKLOG: u32 = 1024;

/// Bytes in the request line and the headers of an HTTP request.
pub const SERVICE_HEADER_BYTES: usize = 64 << 10;

/// Bytes of a body that it holds for anyone, outside its budget of memory.
pub const SERVICE_SMALL_BODY_BYTES: usize = 256 << 10;

/// The memory that it takes a machine to have, if the system does not tell.
pub const SERVICE_ASSUMED_MEMORY_BYTES: u64 = 16 << 30;

/// Memory that is reserved for a run before its object is opened. Few need more.
pub const SERVICE_FIRST_RUN_BYTES: u64 = 16 << 20;

/// Objects that it looks for in a store at once.
pub const SERVICE_STORE_SEARCHES: usize = 64;

/// How long a client may take to send its headers, and then a small body.
pub const SERVICE_READ_TIME: Duration = Duration::from_secs(10);

/// How long it may take for a handshake, or to read a small reply, and then the next headers.
pub const SERVICE_IDLE_TIME: Duration = Duration::from_secs(20);

/// How long a connection may be idle before a newcomer can have its place.
pub const SERVICE_GRACE_TIME: Duration = Duration::from_millis(500);

/// The silence after which the rest of a refused body is no longer waited for.
pub const SERVICE_LINGER_TIME: Duration = Duration::from_secs(1);

/// How long a 4xx is held back, so that a client which repeats its mistake takes little from others.
pub const SERVICE_REFUSAL_PAUSE: Duration = Duration::from_millis(10);

/// How long a request may wait for a worker, and for memory.
pub const SERVICE_QUEUE_TIME: Duration = Duration::from_secs(60);

/// How long a run may take, unless `--max-time` says otherwise. With the wait for a worker, that
/// is as long as a client waits.
pub const SERVICE_RUN_TIME: Duration = Duration::from_secs(540);

/// How often it looks whether the client of a request in hand has hung up.
pub const SERVICE_HANG_UP_TIME: Duration = Duration::from_secs(1);

/// After a scan of the folder, the next waits this many times as long as that one took.
pub const SERVICE_SCAN_REST: u32 = 9;

/// The least and the most of that wait.
pub const SERVICE_SCAN_REST_TIMES: (Duration, Duration) =
    (Duration::from_millis(10), Duration::from_secs(5));

/// The least and the most time between two searches for objects to drop.
pub const SERVICE_SWEEP_TIMES: (Duration, Duration) =
    (Duration::from_millis(100), Duration::from_secs(600));

/// Objects that it drops at once.
pub const SERVICE_SWEEP_OBJECTS: usize = 32;

/// How long `/health` waits for the folder or the store.
pub const SERVICE_HEALTH_TIME: Duration = Duration::from_secs(2);

/// How long it repeats what it last learnt of a store.
pub const SERVICE_STORE_PROBE_AGE: Duration = Duration::from_secs(1);

/// How long the service, once told to stop, waits for clients that it is still serving.
pub const SERVICE_SHUTDOWN_TIME: Duration = Duration::from_secs(30);

/// Lines that may wait to be written to its log. More are lost.
pub const LOG_LINES: usize = 4096;

/// Characters that a line shows of a message.
pub const LOG_MESSAGE_CHARACTERS: usize = 1000;

/// How long the last lines have to be written when the service ends.
pub const LOG_FLUSH_TIME: Duration = Duration::from_secs(2);

// HTTP, the client and stores

/// The time that a body earns by its size, on top of that for a small one: 256 KiB a second.
pub const fn transfer_time(bytes: usize) -> Duration {
    Duration::from_secs(bytes as u64 >> 18)
}

/// How long one HTTP exchange may take: by default for a client, and beside its run for the service.
pub const EXCHANGE_TIME: Duration = Duration::from_secs(600);

/// Bytes in a file of certificates, or of a private key.
pub const PEM_BYTES: u64 = 16 << 20;

/// How long a client waits for a connection, with its handshakes.
pub const CLIENT_CONNECT_TIME: Duration = Duration::from_secs(10);

/// How long it keeps one for the next request: less than the service would.
pub const CLIENT_IDLE_TIME: Duration = Duration::from_secs(5);

/// The client's pauses before it sends a request again: one for each retry.
pub const CLIENT_RETRY_PAUSES: [Duration; 3] =
    [Duration::from_millis(200), Duration::from_millis(600), Duration::from_millis(1800)];

/// Bytes of a request that the client sends with its headers. nginx takes no more by default.
pub const CLIENT_SMALL_BODY_BYTES: usize = 1 << 20;

/// How long a larger one waits for a refusal.
pub const CLIENT_LARGE_BODY_PAUSE: Duration = Duration::from_millis(100);

/// Bytes of a service's error message that the client shows.
pub const CLIENT_MESSAGE_BYTES: u64 = 1024;

/// Bytes in the smallest read from a store.
pub const STORE_FIRST_READ_BYTES: u64 = 64 << 10;

/// Bytes in the largest.
pub const STORE_LARGEST_READ_BYTES: u64 = 8 << 20;

/// Bytes that one run keeps of what it has read.
pub const STORE_CACHE_BYTES: u64 = 3 * STORE_LARGEST_READ_BYTES;

/// Bytes in one part of an upload, unless the object is so large that they must be more.
pub const STORE_PART_BYTES: u64 = 8 << 20;

/// Bytes of an object that `/health` reads.
pub const STORE_PROBE_BYTES: u64 = 1024;

/// Times that the service sends a request to a store again.
pub const STORE_RETRIES: usize = 4;

/// No such retry starts later than this after the first try.
pub const STORE_RETRY_TIME: Duration = Duration::from_secs(15);

/// How long a build keeps sending a request again. Its signature and credentials must last as long.
pub const STORE_UPLOAD_RETRY_TIME: Duration = Duration::from_secs(180);

/// How long it does so for a store that it has never reached.
pub const STORE_FIRST_CONTACT_TIME: Duration = Duration::from_secs(5);

/// How long one try at a read may have taken, once `bytes` have come: 1 s more for each 64 KiB.
pub const fn store_read_time(bytes: usize) -> Duration {
    Duration::from_secs(10 + (bytes as u64 >> 16))
}

/// How long a store may be silent about a small write.
pub const STORE_WRITE_TIME: Duration = Duration::from_secs(20);

/// Characters that are shown of a store's error message.
pub const STORE_MESSAGE_CHARACTERS: usize = 200;

// The editor server

/// Bytes in one message: the largest source, with room for JSON's escapes.
pub const EDITOR_MESSAGE_BYTES: u64 = 4 * SOURCE_BYTES;

/// Units of planning work after each edit. A program that needs more goes without a plan.
pub const EDITOR_PLANNING_WORK: u64 = 2_000_000;

/// Lines that formatting edits one by one. If more change, one edit replaces the document.
pub const EDITOR_LINE_EDITS: usize = 10_000;

/// Folder entries that are looked at in search of the sources that include a file.
pub const EDITOR_SEARCH_ENTRIES: usize = 10_000;

/// Bytes of source that the same search reads.
pub const EDITOR_SEARCH_BYTES: u64 = 8 << 20;

// The playground

/// Bytes of an object that a browser's tab builds. It holds them twice, once for saving.
pub const PLAYGROUND_OBJECT_BYTES: u64 = 256_000_000;

/// How long encoding and verifying are repeated, to time them on a browser's coarse clock.
pub const PLAYGROUND_TIMING_MILLISECONDS: f64 = 10.0;
