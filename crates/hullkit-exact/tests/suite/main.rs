//! This crate's tests, as one binary, so that generic code is compiled once for all of them.

mod accumulator;
mod adaptive;
mod batch;
mod groups;
mod layers;
mod melkman;
mod routes;
