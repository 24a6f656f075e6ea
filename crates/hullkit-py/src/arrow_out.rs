//! Hulls as an Arrow stream.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::builder::{LargeBinaryBuilder, LargeStringBuilder};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{
    Array, ArrayRef, BooleanArray, RecordBatch, RecordBatchIterator, UInt8Array, make_array,
};
use arrow_schema::{DataType, Field, Schema};
use numpy::prelude::*;
use numpy::{PyReadonlyArray1, PyUntypedArray};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyCapsule};

use crate::arrow_types::arrow_type_of;
use crate::globe::GlobeHulls;
use crate::hulls::Hulls;

#[derive(FromPyObject)]
pub enum Values<'py> {
    Array(Bound<'py, PyUntypedArray>),
    Strings(Vec<String>),
    Bytes(Vec<Bound<'py, PyBytes>>),
}

/// A column's name, its values, whether each is null, and its time zone.
type Column<'py> = (String, Values<'py>, PyReadonlyArray1<'py, bool>, Option<String>);

fn invalid(error: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn array(values: &Values<'_>, nulls: &[bool], zone: Option<&str>) -> PyResult<ArrayRef> {
    let whole: ArrayRef = match values {
        Values::Strings(strings) => {
            let mut builder = LargeStringBuilder::new();
            strings.iter().for_each(|string| builder.append_value(string));
            Arc::new(builder.finish())
        }
        Values::Bytes(values) => {
            let mut builder = LargeBinaryBuilder::new();
            values.iter().for_each(|bytes| builder.append_value(bytes.as_bytes()));
            Arc::new(builder.finish())
        }
        Values::Array(array) if array.dtype().kind() == b'b' => {
            Arc::new(BooleanArray::from(array.extract::<PyReadonlyArray1<'_, bool>>()?.to_vec()?))
        }
        Values::Array(array) => fixed_width(array, zone)?,
    };
    let valid = nulls.iter().map(|is_null| !is_null).collect();
    whole.to_data().into_builder().nulls(Some(valid)).build().map(make_array).map_err(invalid)
}

fn fixed_width(array: &Bound<'_, PyUntypedArray>, zone: Option<&str>) -> PyResult<ArrayRef> {
    let dtype = array.dtype().to_string();
    let no_type = || PyTypeError::new_err(format!("Arrow has no type for {dtype}"));
    let (data_type, stored) = match arrow_type_of(&dtype).ok_or_else(no_type)? {
        (DataType::Timestamp(unit, _), stored) => {
            (DataType::Timestamp(unit, zone.map(Into::into)), stored)
        }
        other => other,
    };
    let bytes = array.call_method1("astype", (stored,))?.call_method1("view", ("uint8",))?;
    let bytes = UInt8Array::from(bytes.extract::<PyReadonlyArray1<'_, u8>>()?.to_vec()?);
    let builder = bytes.to_data().into_builder().data_type(data_type).len(array.len());
    builder.align_buffers(true).build().map(make_array).map_err(invalid)
}

/// The capsule of a stream with these columns, and then the hulls as GeoArrow WKB.
#[pyfunction]
pub fn arrow_stream<'py>(
    columns: Vec<Column<'py>>,
    hulls: &Bound<'py, PyAny>,
    missing: PyReadonlyArray1<'py, bool>,
    geometry_metadata: String,
) -> PyResult<Bound<'py, PyCapsule>> {
    let (mut fields, mut arrays) = (Vec::new(), Vec::new());
    for (name, values, nulls, zone) in &columns {
        let array = array(values, nulls.as_slice()?, zone.as_deref())?;
        fields.push(Field::new(name, array.data_type().clone(), true));
        arrays.push(array);
    }

    let (mut geometries, mut wkb) = (LargeBinaryBuilder::new(), Vec::new());
    for (position, &is_missing) in (0..hulls.len()?).zip(missing.as_slice()?) {
        wkb.clear();
        match hulls.cast::<GlobeHulls>() {
            Ok(hulls) => hulls.get().write_wkb(position, &mut wkb),
            Err(_) => hulls.cast::<Hulls>()?.get().0.write_wkb(position, &mut wkb),
        }
        geometries.append_option((!is_missing).then_some(&wkb));
    }
    let metadata = HashMap::from([
        ("ARROW:extension:name".to_owned(), "geoarrow.wkb".to_owned()),
        ("ARROW:extension:metadata".to_owned(), geometry_metadata),
    ]);
    fields.push(Field::new("geometry", DataType::LargeBinary, true).with_metadata(metadata));
    arrays.push(Arc::new(geometries.finish()));

    let schema = Arc::new(Schema::new(fields));
    let batch = RecordBatch::try_new(schema.clone(), arrays).map_err(invalid)?;
    let stream = FFI_ArrowArrayStream::new(Box::new(RecordBatchIterator::new([Ok(batch)], schema)));
    PyCapsule::new_with_value(hulls.py(), stream, c"arrow_array_stream")
}
