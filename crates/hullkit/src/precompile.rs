//! Compiles this crate's heavy generic code here, for the workspace's tests to share.
//! `docs/architecture.md` explains it under "Build time".

use crate::{Coord, Options};

fn call_each<T: Coord>() {
    _ = Options::new().convex_hull::<[[T; 2]]>(&[]);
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
