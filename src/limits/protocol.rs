//! Limits on keys, chains, states and the service.
