#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

/// The part of an algorithm's documentation that all share: an example, and the error.
macro_rules! example_and_errors {
    ($call:literal) => {
        concat!(
            "```\n# use hullkit_exact::*;\n",
            "let points = [[0, 0], [2, 0], [1, 1], [2, 2], [0, 2]];\n",
            "assert_eq!(",
            $call,
            "?.indices(), [0, 1, 3, 4]);\n",
            "# Ok::<(), Error>(())\n```\n\n# Errors"
        )
    };
}

mod accumulator;
mod adaptive;
mod batch;
mod central;
mod chan;
mod column;
mod graham;
mod groups;
mod heap;
mod jarvis;
mod layers;
mod melkman;
mod monotone_chain;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(all(feature = "_precompile", not(test)))]
mod precompile;
mod quickhull;
mod rank;

pub use accumulator::Accumulator;
pub use adaptive::adaptive;
#[cfg(feature = "rayon")]
pub use adaptive::par_adaptive;
pub use batch::Batch;
pub use central::central_hull;
pub use chan::chan;
pub use column::column;
pub use graham::graham;
pub use groups::{Groups, Ids};
pub use heap::heap;
pub use hullkit_geom::{
    BoundingBox, Circle, Collinear, Coord, Error, Hull, Hulls, Integer, Location, Point, Points,
    Rectangle, XySlices,
};
pub use hullkit_rank::DEFAULT_TABLE_LIMIT;
pub use jarvis::jarvis;
pub use layers::convex_layers;
pub use melkman::{Melkman, melkman};
pub use monotone_chain::monotone_chain;
pub use quickhull::quickhull;
pub use rank::rank;

/// Shared between hullkit's crates, which pin each other's version. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::adaptive::Engine;
    pub use crate::groups::{Surface, groups_on};
    pub use crate::melkman::chain_hull;
    #[cfg(feature = "rayon")]
    pub use crate::parallel::par_map;
}
