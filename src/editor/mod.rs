//! The language server. No part of the public API.
