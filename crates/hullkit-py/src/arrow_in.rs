//! Arrow streams and arrays from any library, through Arrow's PyCapsule interface.
//!
//! Arrow's own reader takes only streams of tables. A chunked array or a series is a stream too, so
//! the stream is driven here. This is the crate's only `unsafe` code.

use std::ffi::{CStr, c_int};
use std::sync::Mutex;

use arrow_array::cast::AsArray;
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{Array, ArrayRef, make_array, new_empty_array};
use arrow_schema::{ArrowError, DataType, Field};
use hullkit_table::Geometries;
use hullkit_table::internal::arrow_texts;
use numpy::ndarray::ArrayView1;
use numpy::{PyArray1, PyArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyCapsule, PyDict};

use crate::arrays::refuse;
use crate::arrow_types::dtypes_of;
use crate::columns::{GeometryArrays, geometry_arrays};

fn unreadable(error: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("cannot read the Arrow data: {error}"))
}

/// A stream that we own, and that has not been released.
struct Stream(FFI_ArrowArrayStream);

#[expect(unsafe_code, reason = "Arrow's C interface is raw pointers and callbacks")]
impl Stream {
    fn take_from(capsule: &Bound<'_, PyCapsule>) -> PyResult<Self> {
        let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
        // SAFETY: a capsule of this name holds an `ArrowArrayStream`. This moves it out and leaves a
        // released one, as the interface asks.
        let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.as_ptr().cast()) };
        stream.release().map(|_| Self(stream)).ok_or_else(|| unreadable("it has been read already"))
    }

    fn field(&mut self) -> PyResult<Field> {
        let (mut schema, get) = (FFI_ArrowSchema::empty(), self.0.get_schema());
        // SAFETY: the stream is live, and `schema` is a released struct for the callback to fill.
        let status = get.map(|get| unsafe { get(&mut self.0, &mut schema) });
        self.check(status)?;
        Field::try_from(&schema).map_err(unreadable)
    }

    fn next(&mut self, data_type: &DataType) -> PyResult<Option<ArrayRef>> {
        let (mut array, get) = (FFI_ArrowArray::empty(), self.0.get_next());
        // SAFETY: as for the schema.
        let status = get.map(|get| unsafe { get(&mut self.0, &mut array) });
        self.check(status)?;
        // SAFETY: a stream's arrays have the type of its schema.
        (!array.is_released())
            .then(|| unsafe { import(array, data_type) })
            .transpose()
            .map_err(unreadable)
    }

    fn check(&mut self, status: Option<c_int>) -> PyResult<()> {
        if status == Some(0) {
            return Ok(());
        }
        // SAFETY: after a failure the callback gives null, or a C string that lasts until the next call.
        let message = self.0.get_last_error().and_then(|get| unsafe {
            let text = get(&mut self.0);
            (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy().into_owned())
        });
        Err(unreadable(message.as_deref().unwrap_or("its producer failed")))
    }
}

/// # Safety
/// `array` must be live, and of this type.
#[expect(unsafe_code, reason = "Arrow's C interface is raw pointers")]
unsafe fn import(array: FFI_ArrowArray, data_type: &DataType) -> Result<ArrayRef, ArrowError> {
    // SAFETY: the caller's promise.
    let mut data = unsafe { from_ffi_and_data_type(array, data_type.clone()) }?;
    data.align_buffers();
    Ok(make_array(data))
}

#[expect(unsafe_code, reason = "Arrow's C interface is raw pointers")]
fn take_array(
    schema: &Bound<'_, PyCapsule>,
    array: &Bound<'_, PyCapsule>,
) -> PyResult<(Field, ArrayRef)> {
    let schema = schema.pointer_checked(Some(c"arrow_schema"))?.cast::<FFI_ArrowSchema>();
    let array = array.pointer_checked(Some(c"arrow_array"))?.cast::<FFI_ArrowArray>();
    // SAFETY: capsules of these names hold these structs. The schema is only borrowed, and the array
    // is moved out.
    let (schema, array) = unsafe { (schema.as_ref(), FFI_ArrowArray::from_raw(array.as_ptr())) };
    if array.is_released() {
        return Err(unreadable("it has been read already"));
    }
    let field = Field::try_from(schema).map_err(unreadable)?;
    // SAFETY: the two capsules of one export agree.
    let array = unsafe { import(array, field.data_type()) }.map_err(unreadable)?;
    Ok((field, array))
}

/// Arrays of one type, in order. A table is an array of structs.
#[pyclass(frozen, module = "hullkit._core")]
pub struct ArrowReader {
    field: Field,
    /// The array to give next, and the stream with any that follow.
    rest: Mutex<(Option<ArrayRef>, Option<Stream>)>,
}

#[pymethods]
impl ArrowReader {
    #[new]
    fn new(source: &Bound<'_, PyAny>) -> PyResult<Self> {
        if !source.hasattr("__arrow_c_stream__")? {
            let (schema, array): (Bound<'_, PyCapsule>, Bound<'_, PyCapsule>) =
                source.call_method0("__arrow_c_array__")?.extract()?;
            let (field, array) = take_array(&schema, &array)?;
            return Ok(Self { field, rest: Mutex::new((Some(array), None)) });
        }
        let mut stream = Stream::take_from(source.call_method0("__arrow_c_stream__")?.cast()?)?;
        let field = source.py().detach(|| stream.field())?;
        Ok(Self { field, rest: Mutex::new((None, Some(stream))) })
    }

    /// The metadata of the whole, and the name and metadata of each field if it is a struct.
    #[expect(clippy::type_complexity, reason = "it is Python's nested tuples")]
    fn schema<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyDict>, Option<Vec<(String, Bound<'py, PyDict>)>>)> {
        let metadata = |field: &Field| {
            let dict = PyDict::new(py);
            field
                .metadata()
                .iter()
                .try_for_each(|(key, value)| dict.set_item(key, value))
                .map(|()| dict)
        };
        let DataType::Struct(fields) = self.field.data_type() else {
            return Ok((metadata(&self.field)?, None));
        };
        let fields = fields.iter().map(|field| Ok((field.name().clone(), metadata(field)?)));
        Ok((metadata(&self.field)?, Some(fields.collect::<PyResult<_>>()?)))
    }

    /// An array of its type with no rows.
    fn empty(&self) -> ArrowColumn {
        ArrowColumn(new_empty_array(self.field.data_type()))
    }

    /// Releases the stream. DuckDB takes no other query until that is done.
    fn close(&self, py: Python<'_>) -> PyResult<()> {
        py.detach(|| self.rest.lock().map(|mut rest| *rest = (None, None)).map_err(unreadable))
    }

    /// Up to `most` more rows, or `None` at the end. The producer may need the GIL on another thread.
    fn next(&self, py: Python<'_>, most: usize) -> PyResult<Option<ArrowColumn>> {
        py.detach(|| {
            let (array, stream) = &mut *self.rest.lock().map_err(unreadable)?;
            if let (None, Some(live)) = (&array, &mut *stream) {
                *array = live.next(self.field.data_type())?;
            }
            let Some(whole) = array.take() else {
                *stream = None;
                return Ok(None);
            };
            let len = whole.len().min(most);
            *array = (len < whole.len()).then(|| whole.slice(len, whole.len() - len));
            Ok(Some(ArrowColumn(whole.slice(0, len))))
        })
    }
}

/// One Arrow array.
#[pyclass(frozen, module = "hullkit._core")]
pub struct ArrowColumn(pub ArrayRef);

#[pymethods]
impl ArrowColumn {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn type_name(&self) -> String {
        self.0.data_type().to_string()
    }

    /// A field of a struct, which must have no null rows of its own.
    fn field(&self, position: usize) -> PyResult<Self> {
        let table = self.0.as_struct_opt().filter(|table| table.null_count() == 0);
        let field = table.and_then(|table| table.columns().get(position)).cloned();
        field.map(Self).ok_or_else(|| PyValueError::new_err("the Arrow table has null rows"))
    }

    fn slice(&self, start: usize, stop: usize) -> Self {
        let stop = stop.min(self.0.len());
        Self(self.0.slice(start.min(stop), stop.saturating_sub(start)))
    }

    /// "str" or "bytes" if it holds text.
    fn text_kind(&self) -> Option<&'static str> {
        let values =
            self.0.as_any_dictionary_opt().map_or(&self.0, |dictionary| dictionary.values());
        let is_str =
            matches!(values.data_type(), DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View);
        arrow_texts(values).map(|_| if is_str { "str" } else { "bytes" })
    }

    /// Its first text or bytes that are not null or empty.
    fn first_text<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyBytes>> {
        let mut texts = (0..self.0.len()).filter_map(arrow_texts(&self.0)?);
        texts.find(|text| !text.is_empty()).map(|text| PyBytes::new(py, text))
    }

    /// The codes and the values, if it is a dictionary.
    fn dictionary(&self) -> Option<(Self, Self)> {
        let dictionary = self.0.as_any_dictionary_opt()?;
        Some((Self(make_array(dictionary.keys().to_data())), Self(dictionary.values().clone())))
    }

    /// The time zone, if it holds instants.
    fn zone(&self) -> Option<String> {
        let DataType::Timestamp(_, zone) = self.0.data_type() else { return None };
        zone.as_deref().map(String::from)
    }

    /// Whether each row is null, unless none is.
    fn nulls<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<bool>>> {
        let nulls = self.0.logical_nulls().filter(|nulls| nulls.null_count() > 0)?;
        Some(PyArray1::from_iter(py, nulls.iter().map(|is_valid| !is_valid)))
    }

    /// Its bytes, their dtype, and the dtype that they stand for. Only booleans are copied.
    fn values<'py>(
        this: &Bound<'py, Self>,
    ) -> PyResult<(Bound<'py, PyArray1<u8>>, &'static str, String)> {
        let array = &this.get().0;
        if let Some(flags) = array.as_boolean_opt() {
            let bytes = PyArray1::from_iter(this.py(), flags.values().iter().map(u8::from));
            return Ok((bytes, "bool", "bool".into()));
        }
        let data_type = array.data_type();
        let ((stored, meant), width) =
            dtypes_of(data_type).zip(data_type.primitive_width()).ok_or_else(|| {
                PyTypeError::new_err(format!(
                    "its Arrow type is {data_type}; cast it to a number or a string"
                ))
            })?;
        let data = array.to_data();
        let bytes = &data.buffers()[0][data.offset() * width..][..data.len() * width];
        #[expect(unsafe_code, reason = "NumPy is lent the memory")]
        // SAFETY: `data` shares its buffer with the array in `this`, which is frozen and becomes the
        // view's base. An Arrow buffer never moves.
        let view = unsafe {
            PyArray1::borrow_from_array(&ArrayView1::from(bytes), this.clone().into_any())
        };
        view.try_readwrite()?.make_nonwriteable();
        Ok((view, stored, meant))
    }

    /// Its geometries, for a batch with this many rows before it.
    fn geometries<'py>(&self, py: Python<'py>, before: u64) -> PyResult<GeometryArrays<'py>> {
        let geometries = py.detach(|| Geometries::from_arrow(&self.0));
        geometry_arrays(py, geometries.map_err(|error| refuse(error.after_rows(before)))?)
    }
}
