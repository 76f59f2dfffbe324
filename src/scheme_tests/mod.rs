//! Tests of the whole scheme, from a resolved program to a verified response.
