//! Releasing the GIL, and starting threads.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Below this, the work takes less time than handing the GIL over and waiting to get it back.
const MIN_DETACHED: usize = 256;

/// Below this, it takes less than starting threads.
const MIN_THREADED: usize = 1 << 17;

/// Runs work on `len` points without the GIL, and tells it how many threads it has in rayon's current
/// pool, or 1 if it is in none. `threads` of 0 asks for one on each core.
pub fn detached<R: Send>(
    py: Python<'_>,
    len: usize,
    threads: usize,
    work: impl FnOnce(usize) -> R + Send,
) -> PyResult<R> {
    let (mut work, mut result) = (Some(work), None);
    run(py, len, threads, &mut |threads| result = work.take().map(|work| work(threads)))?;
    Ok(result.expect("the work has run"))
}

/// Each call has its own pool, because a forked process would inherit a lasting one without its
/// threads. This is not generic, so that rayon's part is compiled once.
fn run(
    py: Python<'_>,
    len: usize,
    threads: usize,
    work: &mut (dyn FnMut(usize) + Send),
) -> PyResult<()> {
    if len < MIN_DETACHED {
        work(1);
    } else if len < MIN_THREADED || threads == 1 {
        py.detach(|| work(1));
    } else {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        py.detach(|| pool.install(|| work(pool.current_num_threads())));
    }
    Ok(())
}
