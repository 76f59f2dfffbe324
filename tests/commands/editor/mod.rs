//! `vramls`, over the real protocol.

mod client;
mod completion;
mod diagnostics;
mod formatting;
mod hints;
mod hover;
mod imports;
mod includes;
mod lifecycle;
mod navigation;
mod planning;
mod positions;
mod rename;
mod uris;
