//! Which columns hold the points, and the points of a column of WKB.

use hullkit_table::Geometries;
use hullkit_table::internal::{Content, PointColumns, is_longitude, names_geometry};
use numpy::PyArray1;
use numpy::prelude::*;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::arrays::refuse;

/// The positions of x and y, or that of a geometry column, and whether that is a guess.
/// `content` tells of a position "numbers", "geometries" or "other", or
/// "unknown" for a column that could hold geometries and has no value to show it.
#[pyfunction]
pub fn point_columns(
    names: Vec<String>,
    content: &Bound<'_, PyAny>,
    only_geometry: bool,
) -> PyResult<(Vec<usize>, bool)> {
    let mut failure = None;
    let mut content = |column: usize| {
        let word = content.call1((column,)).and_then(|word| word.extract::<String>());
        match word.map_err(|error| failure = Some(error)).as_deref() {
            Ok("numbers") => Content::Numbers,
            Ok("geometries") => Content::Geometries,
            Ok("unknown") if names_geometry(&names[column]) => Content::Geometries,
            _ => Content::Other,
        }
    };
    let found = if only_geometry {
        PointColumns::geometry_column(&names, &mut content)
            .map(|column| (Vec::from_iter(column), false))
    } else {
        PointColumns::find(&names, &mut content).map(|found| match found {
            PointColumns::Named(pair) => (pair.into(), false),
            PointColumns::Guessed(pair) => (pair.into(), true),
            PointColumns::Geometry(column) => (vec![column], false),
        })
    };
    failure.map_or(found.map_err(refuse), Err)
}

#[pyfunction]
pub fn names_longitude(name: &str) -> bool {
    is_longitude(name)
}

#[pyfunction]
pub fn starts_as_geometry(value: &[u8]) -> bool {
    hullkit_table::internal::starts_as_geometry(value)
}

/// The points, each geometry's offset, whether each is missing, and their SRID.
pub type GeometryArrays<'py> =
    (Bound<'py, PyAny>, Bound<'py, PyArray1<usize>>, Bound<'py, PyArray1<bool>>, Option<u32>);

pub fn geometry_arrays(py: Python<'_>, geometries: Geometries) -> PyResult<GeometryArrays<'_>> {
    let (srid, (offsets, points, missing)) = (geometries.srid(), geometries.into_parts());
    let shape = [points.len(), 2];
    let points = PyArray1::from_vec(py, points.into_flattened()).reshape(shape)?.into_any();
    Ok((points, PyArray1::from_vec(py, offsets), PyArray1::from_vec(py, missing), srid))
}

/// Reads WKB, strings of WKT or hexadecimal WKB, and `None`s.
#[pyfunction]
pub fn from_wkb<'py>(values: &Bound<'py, PyList>) -> PyResult<GeometryArrays<'py>> {
    let mut geometries = Geometries::new();
    for (row, value) in values.iter().enumerate() {
        if let Ok(bytes) = value.cast::<PyBytes>() {
            geometries.push_wkb(bytes.as_bytes()).map_err(refuse)?;
        } else if let Ok(text) = value.cast::<PyString>() {
            geometries.push_text(text.to_str()?.as_bytes()).map_err(refuse)?;
        } else if value.is_none() {
            geometries.push_missing();
        } else {
            let kind = value.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "row {row}: a column of WKB or WKT has a {kind}"
            )));
        }
    }
    geometry_arrays(values.py(), geometries)
}
