//! The experiments. To add one, write a file with `TITLE`, `KIND` and `run`, and name it below.

use crate::bench::results::Section;
use crate::bench::{Bench, Kind};

pub struct Experiment {
    pub name: &'static str,
    pub title: &'static str,
    pub kind: Kind,
    pub run: fn(&Bench, &mut Section) -> anyhow::Result<()>,
}

/// What every experiment uses.
mod prelude {
    pub use anyhow::Result;
    pub use hullkit::{Collinear::Drop, convex_hull, exact};
    pub use hullkit_testkit::shapes::Shape;

    pub use crate::bench::plot::{Plot, Style};
    pub use crate::bench::results::{Cell, Section};
    pub use crate::bench::timing::{MS, Timing, US, reading, timed};
    pub use crate::bench::verdict::Rule::*;
    pub use crate::bench::{Bench, Kind};
    pub use crate::row;

    pub const NO_CORPUS: &str = "The corpus is absent, so the rows on real data are left out.";
}

macro_rules! experiments {
    ($($name:ident,)*) => {
        $(mod $name;)*

        pub const ALL: &[Experiment] = &[$(
            Experiment { name: stringify!($name), title: $name::TITLE, kind: $name::KIND, run: $name::run }
        ),*];
    };
}

experiments! {
    peers,
    limit,
    mask,
    cli,
    python,
    rank,
    column,
    heap,
    assoc,
    approx,
}
