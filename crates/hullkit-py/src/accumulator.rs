//! An accumulator of any coordinate type.

use std::sync::{Mutex, MutexGuard, PoisonError};

use hullkit::{Collinear, Error, Points};
use numpy::{PyArrayDescr, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Borrowed, Scalar, Untyped, policy, raise};
use crate::hull::Hull;

/// Either the first of consecutive ids, or an id for each point.
#[derive(FromPyObject)]
enum Ids<'py> {
    Each(PyReadonlyArray1<'py, u64>),
    From(Option<u64>),
}

/// What depends on the coordinate type. The lock is only ever taken without the GIL.
trait AnyAccumulator: Send + Sync {
    fn extend(&self, first: &Untyped<'_>, y: Option<&Untyped<'_>>, ids: Ids<'_>) -> PyResult<()>;
    fn merge(&self, state: &[u8]) -> Result<(), Error>;
    fn hull(&self) -> Hull;
    fn facts(&self) -> (u64, bool);
    fn to_bytes(&self) -> Vec<u8>;
}

fn lock<V>(mutex: &Mutex<V>) -> MutexGuard<'_, V> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T: Scalar> AnyAccumulator for Mutex<hullkit::Accumulator<T>> {
    fn extend(&self, first: &Untyped<'_>, y: Option<&Untyped<'_>>, ids: Ids<'_>) -> PyResult<()> {
        let (py, borrowed) = (first.py(), Borrowed::<T>::new(first, y)?);
        let view = borrowed.view()?;
        let outcome = match &ids {
            Ids::From(first_id) => py.detach(|| {
                let mut accumulator = lock(self);
                let first_id = first_id.unwrap_or(accumulator.count());
                with_points!(&view, points => accumulator.extend(first_id, points))
            }),
            Ids::Each(ids) => {
                let ids = ids.as_slice()?;
                if ids.len() != with_points!(&view, points => points.len()) {
                    return Err(PyValueError::new_err("ids must have one entry for each point"));
                }
                py.detach(|| lock(self).extend_iter(ids.iter().copied().zip(&*view.pairs())))
            }
        };
        outcome.map_err(raise)
    }

    fn merge(&self, state: &[u8]) -> Result<(), Error> {
        lock(self).merge(&hullkit::Accumulator::from_bytes(state)?)
    }

    fn hull(&self) -> Hull {
        lock(self).hull().into()
    }

    fn facts(&self) -> (u64, bool) {
        let accumulator = lock(self);
        (accumulator.count(), accumulator.collinear() == Collinear::Keep)
    }

    fn to_bytes(&self) -> Vec<u8> {
        lock(self).to_bytes()
    }
}

#[pyclass(frozen, module = "hullkit._core")]
pub struct Accumulator(Box<dyn AnyAccumulator>);

fn open<T: Scalar>(keep: bool, state: Option<&[u8]>) -> PyResult<Accumulator> {
    let accumulator = state.map_or_else(
        || Ok(hullkit::Accumulator::<T>::new(policy(keep))),
        hullkit::Accumulator::from_bytes,
    );
    Ok(Accumulator(Box::new(Mutex::new(accumulator.map_err(raise)?))))
}

#[pymethods]
impl Accumulator {
    #[new]
    fn new(dtype: &Bound<'_, PyArrayDescr>, keep: bool, state: Option<&[u8]>) -> PyResult<Self> {
        by_dtype!(dtype, open(keep, state))
    }

    fn extend(&self, first: &Untyped<'_>, y: Option<&Untyped<'_>>, ids: Ids<'_>) -> PyResult<()> {
        self.0.extend(first, y, ids)
    }

    fn merge(&self, py: Python<'_>, state: &[u8]) -> PyResult<()> {
        py.detach(|| self.0.merge(state)).map_err(raise)
    }

    fn hull(&self, py: Python<'_>) -> Hull {
        py.detach(|| self.0.hull())
    }

    /// The count of points, and whether collinear ones are kept.
    fn facts(&self, py: Python<'_>) -> (u64, bool) {
        py.detach(|| self.0.facts())
    }

    fn to_bytes(&self, py: Python<'_>) -> Vec<u8> {
        py.detach(|| self.0.to_bytes())
    }
}
