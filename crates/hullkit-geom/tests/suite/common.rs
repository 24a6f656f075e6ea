//! Hard hulls for the tests of measures and operations.

use hullkit_geom::Hull;
pub use hullkit_testkit::rational::*;
use hullkit_testkit::{POLICIES, Rng, Scalar, hard, oracle};

/// Hard hulls under both policies: slivers, far from the origin, degenerate, at every scale.
pub fn each_hull<T: Scalar>(cases: usize, mut check: impl FnMut(&Hull<T>, &[[T; 2]], &mut Rng)) {
    let rng = &mut Rng::with_seed(7);
    for case in 0..cases {
        let points = hard::points::<T>(rng.usize(1..16), rng);
        check(&oracle::as_hull(&points, POLICIES[case % 2]), &points, rng);
    }
}
