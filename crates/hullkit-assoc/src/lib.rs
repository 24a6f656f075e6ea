#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod graham;
mod jarvis;
mod machine;
mod masc;
mod quickhull;
mod run;
mod stream;

pub use graham::graham;
pub use hullkit_geom::{
    BoundingBox, Circle, Collinear, Coord, Error, Hull, Location, Point, Points, Rectangle,
    XySlices,
};
pub use jarvis::jarvis;
pub use machine::{Cell, Machine};
pub use masc::masc_quickhull;
pub use quickhull::quickhull;
pub use run::Run;
pub use stream::{Responders, Stream};
