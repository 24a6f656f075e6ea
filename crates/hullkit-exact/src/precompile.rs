//! Compiles this crate's heavy generic code here, for the workspace's tests to share.
//! `docs/architecture.md` explains it under "Build time".

use hullkit_geom::{Collinear, Coord};

use crate::{Accumulator, Batch, Groups, adaptive};

fn call_each<T: Coord>() {
    let none: &[[T; 2]] = &[];
    let mut accumulator = Accumulator::default();
    _ = (adaptive(none, Collinear::Drop), accumulator.extend(0, none), accumulator.hull());
    let mut groups = Groups::default();
    _ = (groups.extend(0, none, &[]), groups.finish(), Batch::default().compute(none, &[0_usize]));
}

#[used]
static COMPILED: &[fn()] = &[
    call_each::<f64>,
    call_each::<f32>,
    call_each::<i64>,
    call_each::<i32>,
    call_each::<i16>,
    call_each::<u32>,
    call_each::<u16>,
];
