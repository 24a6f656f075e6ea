//! This crate's tests, as one binary, so that generic code is compiled once for all of them.

mod columns;
mod common;
mod enclosing;
mod interop;
mod measures;
mod operations;
mod predicates;
