//! Inputs and outputs in the forms that users write and read.
