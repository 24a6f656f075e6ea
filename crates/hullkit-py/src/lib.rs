//! `hullkit._core`: the engine on NumPy's memory. The package in `python/` checks and converts
//! arguments first, and holds the documentation.

#![cfg(feature = "python")]
#![expect(missing_debug_implementations, reason = "only Python sees these types")]

#[macro_use]
mod arrays;
mod accumulator;
mod arrow_in;
mod arrow_out;
mod arrow_types;
mod columns;
mod functions;
mod globe;
mod grouping;
mod hull;
mod hulls;
mod image;
mod operations;
mod threads;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::accumulator::Accumulator;
    #[pymodule_export]
    use crate::arrow_in::{ArrowColumn, ArrowReader};
    #[pymodule_export]
    use crate::arrow_out::arrow_stream;
    #[pymodule_export]
    use crate::columns::{from_wkb, names_longitude, point_columns, starts_as_geometry};
    #[pymodule_export]
    use crate::functions::{approximate, convex_hull, convex_layers, plain_hull};
    #[pymodule_export]
    use crate::globe::{GlobeAccumulator, GlobeHull, GlobeHulls, central_on_globe};
    #[pymodule_export]
    use crate::grouping::{Grouping, distinct_objects};
    #[pymodule_export]
    use crate::hull::Hull;
    #[pymodule_export]
    use crate::hulls::{Hulls, batch, concatenate};
    #[pymodule_export]
    use crate::image::{
        convex_hull_image, convexity_defects, mask_hull, region_hulls, region_properties,
    };
    #[pymodule_export]
    use crate::operations::{combine, enclosing_polygons, relate};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
