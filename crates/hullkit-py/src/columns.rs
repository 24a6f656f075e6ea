//! Which columns hold the points, and the points of a column of WKB.

use hullkit_table::Geometries;
use numpy::PyArray1;
use numpy::prelude::*;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::arrays::refuse;

#[pyfunction]
pub fn coordinate_columns(names: Vec<String>) -> Option<[usize; 2]> {
    hullkit_table::coordinate_columns(&names)
}

#[pyfunction]
pub fn geometry_column(names: Vec<String>) -> Option<usize> {
    hullkit_table::geometry_column(&names)
}

/// The points, each geometry's offset, and whether each is missing.
pub type GeometryArrays<'py> =
    (Bound<'py, PyAny>, Bound<'py, PyArray1<usize>>, Bound<'py, PyArray1<bool>>);

pub fn geometry_arrays(py: Python<'_>, geometries: Geometries) -> PyResult<GeometryArrays<'_>> {
    let (points, offsets, missing) = geometries.into_parts();
    let shape = [points.len(), 2];
    let points = PyArray1::from_vec(py, points.into_flattened()).reshape(shape)?.into_any();
    Ok((points, PyArray1::from_vec(py, offsets), PyArray1::from_vec(py, missing)))
}

/// Reads bytes, hexadecimal strings and `None`s.
#[pyfunction]
pub fn from_wkb<'py>(values: &Bound<'py, PyList>) -> PyResult<GeometryArrays<'py>> {
    let mut geometries = Geometries::new();
    for (row, value) in values.iter().enumerate() {
        if let Ok(bytes) = value.cast::<PyBytes>() {
            geometries.push_wkb(bytes.as_bytes()).map_err(refuse)?;
        } else if let Ok(text) = value.cast::<PyString>() {
            geometries.push_hex(text.to_str()?.as_bytes()).map_err(refuse)?;
        } else if value.is_none() {
            geometries.push_missing();
        } else {
            let kind = value.get_type().name()?;
            return Err(PyTypeError::new_err(format!("row {row}: a column of WKB has a {kind}")));
        }
    }
    geometry_arrays(values.py(), geometries)
}
