//! The experiments. To add one, write a module with `TITLE`, `KIND` and `run`, and list it in `ALL`.

mod approx;
mod arena;
mod assoc;
mod cli;
mod column;
mod heap;
mod images;
mod inputs;
mod integers;
mod jobs;
mod limit;
mod mask;
mod parquet;
mod peers;
mod python;
mod rank;
mod routes;
mod scales;
mod scripts;
mod shared;
mod sphere;

use crate::bench::experiment::Experiment;

/// What every experiment uses.
mod prelude {
    pub use anyhow::Result;
    pub use hullkit::{Collinear::Drop, convex_hull, exact};
    pub use hullkit_testkit::growth::{Growth, Sample};
    pub use hullkit_testkit::shapes::Shape;

    pub use crate::bench::experiment::{Bench, Kind};
    pub use crate::bench::plot::{Plot, Style};
    pub use crate::bench::results::{Cell, Section};
    pub use crate::bench::timing::{MS, Timing, US, reading, timed};
    pub use crate::bench::verdict::Rule::*;
    pub use crate::row;

    pub const NO_CORPUS: &str = "The corpus is absent, so the rows on real data are left out.";
}

macro_rules! experiments {
    ($($name:ident),*) => {
        &[$(Experiment { name: stringify!($name), title: $name::TITLE, kind: $name::KIND, run: $name::run }),*]
    };
}

/// In the order of the docs.
pub const ALL: &[Experiment] = experiments![
    peers, inputs, routes, jobs, sphere, images, limit, integers, mask, cli, parquet, python, rank,
    column, heap, assoc, approx
];
