//! The steps of building a hull that the algorithms in several crates share.

pub(crate) mod contract;
pub(crate) mod melkman;
