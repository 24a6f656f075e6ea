//! A grouping of any coordinate type, fed from NumPy and Arrow.

use hullkit_table::internal::arrow_texts;
use hullkit_table::{KeyColumn, KeyValues, Rows, Texts};
use numpy::prelude::*;
use numpy::{PyArray1, PyArrayDescr, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};

use crate::arrays::{AnyIds, Borrowed, Scalar, Untyped, policy, refuse};
use crate::arrow_in::ArrowColumn;
use crate::globe::GlobeHulls;
use crate::hulls::Hulls;
use crate::threads::Threads;

/// One batch of a key column.
#[derive(FromPyObject)]
pub enum Key<'py> {
    /// The values, and whether each is null.
    Integers(PyReadonlyArray1<'py, i64>, Option<PyReadonlyArray1<'py, bool>>),
    /// A row of bytes for each key.
    FixedWidth(PyReadonlyArray2<'py, u8>),
    ArrowTexts(PyRef<'py, ArrowColumn>),
}

impl Key<'_> {
    fn texts(&self) -> PyResult<Option<(usize, Box<Texts<'_>>)>> {
        Ok(match self {
            Self::Integers(..) => None,
            Self::FixedWidth(rows) => {
                let ((len, width), bytes) = (rows.as_array().dim(), rows.as_slice()?);
                Some((len, Box::new(move |row| Some(&bytes[row * width..][..width]))))
            }
            Self::ArrowTexts(column) => {
                let texts = arrow_texts(&column.0)
                    .ok_or_else(|| PyTypeError::new_err("this column is not text"))?;
                Some((column.0.len(), texts))
            }
        })
    }
}

#[derive(IntoPyObject)]
enum Finished {
    Planar(Hulls),
    OnGlobe(GlobeHulls),
}

/// What depends on the coordinate type.
trait AnyGrouping: Send + Sync {
    fn extend(
        &mut self,
        first: &Untyped<'_>,
        y: Option<&Untyped<'_>>,
        rows: &Rows<'_>,
        threads: (&mut Threads, usize),
    ) -> PyResult<()>;
    fn finish(
        self: Box<Self>,
        threads: usize,
        geographic: bool,
    ) -> PyResult<(Vec<KeyValues>, Finished)>;
}

impl<T: Scalar> AnyGrouping for hullkit_table::Grouping<T> {
    fn extend(
        &mut self,
        first: &Untyped<'_>,
        y: Option<&Untyped<'_>>,
        rows: &Rows<'_>,
        (threads, points_so_far): (&mut Threads, usize),
    ) -> PyResult<()> {
        let borrowed = Borrowed::<T>::new(first, y)?;
        let view = borrowed.view()?;
        let outcome = threads.detached(first.py(), points_so_far, |threads| {
            self.set_threads(threads);
            with_points!(&view, points => self.extend(points, rows))
        });
        outcome?.map_err(refuse)
    }

    fn finish(
        mut self: Box<Self>,
        threads: usize,
        geographic: bool,
    ) -> PyResult<(Vec<KeyValues>, Finished)> {
        self.set_threads(threads);
        if geographic {
            let (keys, hulls) = self.finish_geographic().map_err(refuse)?;
            return Ok((keys, Finished::OnGlobe(GlobeHulls(hulls))));
        }
        let (keys, hulls) = (*self).finish().map_err(refuse)?;
        Ok((keys, Finished::Planar(hulls.into())))
    }
}

#[pyclass(module = "hullkit._core")]
pub struct Grouping {
    /// `None` once it is finished.
    inner: Option<Box<dyn AnyGrouping>>,
    threads: Threads,
    points: usize,
    geographic: bool,
}

fn finished() -> PyErr {
    PyValueError::new_err("the grouping is finished")
}

#[pymethods]
impl Grouping {
    #[new]
    fn new(
        dtype: &Bound<'_, PyArrayDescr>,
        keep: bool,
        key_columns: usize,
        percent: Option<f64>,
        threads: usize,
        geographic: bool,
    ) -> PyResult<Self> {
        fn open<T: Scalar>(
            keep: bool,
            key_columns: usize,
            percent: Option<f64>,
            geographic: bool,
        ) -> PyResult<Box<dyn AnyGrouping>> {
            let grouping = hullkit_table::Grouping::<T>::new(policy(keep), key_columns);
            let grouping =
                if geographic { grouping.geographic().map_err(refuse)? } else { grouping };
            Ok(Box::new(match percent {
                Some(percent) => grouping.percent(percent).map_err(refuse)?,
                None => grouping,
            }))
        }
        Ok(Self {
            inner: Some(by_dtype!(dtype, open(keep, key_columns, percent, geographic))?),
            threads: Threads::new(threads),
            points: 0,
            geographic,
        })
    }

    fn extend(
        &mut self,
        first: &Untyped<'_>,
        y: Option<&Untyped<'_>>,
        keys: Vec<Key<'_>>,
        offsets: Option<PyReadonlyArray1<'_, usize>>,
        ids: AnyIds<'_>,
    ) -> PyResult<()> {
        let texts = keys.iter().map(Key::texts).collect::<PyResult<Vec<_>>>()?;
        let texts =
            Vec::from_iter(texts.iter().map(|found| {
                found.as_ref().map(|(len, texts)| (*len, move |row: usize| texts(row)))
            }));
        let mut columns = Vec::new();
        for (key, texts) in keys.iter().zip(&texts) {
            if let Key::Integers(values, nulls) = key {
                let nulls = nulls.as_ref().map(|nulls| nulls.as_slice()).transpose()?;
                columns.push(KeyColumn::Integers { values: values.as_slice()?, nulls });
            }
            columns
                .extend(texts.as_ref().map(|(len, texts)| KeyColumn::Texts { len: *len, texts }));
        }
        let mut rows = Rows::new(&columns).ids(ids.ids()?);
        if let Some(offsets) = &offsets {
            rows = rows.offsets(offsets.as_slice()?);
        }
        self.points += first.shape()[0];
        self.inner.as_mut().ok_or_else(finished)?.extend(
            first,
            y,
            &rows,
            (&mut self.threads, self.points),
        )
    }

    /// Each column's keys, as integers with their nulls or as a list of bytes, and the hulls.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<(Vec<Bound<'py, PyAny>>, Finished)> {
        let inner = self.inner.take().ok_or_else(finished)?;
        let (keys, hulls) = self
            .threads
            .detached(py, self.points, |threads| inner.finish(threads, self.geographic))??;
        let to_python = |values| match values {
            KeyValues::Integers(keys) => {
                let values = PyArray1::from_iter(py, keys.iter().map(|key| key.unwrap_or(0)));
                let nulls = PyArray1::from_iter(py, keys.iter().map(Option::is_none));
                Ok((values, nulls).into_pyobject(py)?.into_any())
            }
            KeyValues::Texts(keys) => {
                let bytes = keys.iter().map(|key| key.as_ref().map(|key| PyBytes::new(py, key)));
                Ok(PyList::new(py, bytes)?.into_any())
            }
            _ => Err(PyTypeError::new_err("these keys are of an unknown kind")),
        };
        Ok((keys.into_iter().map(to_python).collect::<PyResult<_>>()?, hulls))
    }
}

/// The distinct objects in order of first appearance, and each one's position among those. Python's
/// own hashing decides which are equal.
#[pyfunction]
pub fn distinct_objects<'py>(
    objects: &Bound<'py, PyList>,
) -> PyResult<(Bound<'py, PyList>, Bound<'py, PyArray1<i64>>)> {
    let (py, mut codes) = (objects.py(), Vec::with_capacity(objects.len()));
    let known = PyDict::new(py);
    for (row, object) in objects.iter().enumerate() {
        let unhashable =
            |error: PyErr| PyTypeError::new_err(format!("row {row}: {}", error.value(py)));
        codes.push(match known.get_item(&object).map_err(unhashable)? {
            Some(code) => code.extract()?,
            None => {
                let code = known.len() as i64;
                known.set_item(object, code).map(|()| code)?
            }
        });
    }
    Ok((known.keys(), PyArray1::from_vec(py, codes)))
}
