//! Diagnostics in their human, short and JSON forms.
