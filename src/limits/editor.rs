//! Limits of the editor server.
