//! The engine on input that comes in pieces, or in many groups.

mod accumulator;
mod batch;
mod groups;

pub use accumulator::Accumulator;
pub use batch::Batch;
pub use groups::{Groups, Ids, Surface};
