//! Compiles this crate's heavy generic code here, for the workspace's tests to share.
//! `docs/architecture.md` explains it under "Build time".

use hullkit_geom::Coord;

use crate::prefilter::Prefilter;
use crate::simd::Backend;

fn call_each<T: Coord>() {
    let none: &[[T; 2]] = &[];
    _ = (crate::sieve(none), crate::central_percent(none, 100.0));
    Prefilter::default().by_polygon(none, false, Backend::best());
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
