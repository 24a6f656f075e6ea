//! Work on rayon's current pool. Rayon's code is large, so these are generic over as little as they can be.

use rayon::prelude::*;

/// What `make` gives for each position below `len`.
pub(crate) fn each<R: Send>(len: usize, make: &(dyn Fn(usize) -> R + Sync)) -> Vec<R> {
    let mut results = Vec::new();
    (0..len).into_par_iter().map(make).collect_into_vec(&mut results);
    results
}

/// Calls `work` for each position below `len`, and `meanwhile` once.
pub(crate) fn each_beside(
    len: usize,
    work: &(dyn Fn(usize) + Sync),
    meanwhile: &mut (dyn FnMut() + Send),
) {
    rayon::join(meanwhile, || each(len, work));
}
