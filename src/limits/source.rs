//! Limits on sources.
