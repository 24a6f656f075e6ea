//! This crate's tests, as one binary, so that generic code is compiled once for all of them.

mod conformance;
mod laws;
mod mask;
mod percent;
mod shortcuts;
