//! Text to tree, with every error found on the way.
