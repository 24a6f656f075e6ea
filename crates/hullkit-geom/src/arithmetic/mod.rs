//! The arithmetic under the predicates: the exact sign of a difference of two products of plain numbers.
//! It knows nothing of points or of `Coord`, which chooses among these functions by type.

pub(crate) mod dyadic;
mod exact_sum;
mod expansion;
pub(crate) mod float;
pub(crate) mod integer;

pub(crate) use exact_sum::ExactSum;
pub use expansion::refine_turn;
pub(crate) use float::estimate_difference;
