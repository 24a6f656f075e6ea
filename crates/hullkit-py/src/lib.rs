//! `hullkit._core`: the engine on NumPy's memory. The package in `python/` checks and converts
//! arguments first, and holds the documentation.

#![cfg(feature = "python")]
#![forbid(unsafe_code)]
#![expect(missing_debug_implementations, reason = "only Python sees these types")]

#[macro_use]
mod arrays;
mod accumulator;
mod functions;
mod hull;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::accumulator::Accumulator;
    #[pymodule_export]
    use crate::functions::{approximate, batch, convex_hull, mask_hull};
    #[pymodule_export]
    use crate::hull::Hull;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
