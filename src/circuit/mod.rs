//! Word circuits, written once over a back end.
