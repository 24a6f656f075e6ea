//! Convex layers against peeling with the oracle.

use hullkit_exact::{Error, convex_layers};
use hullkit_testkit::{POLICIES, Rng, Scalar, hard, oracle};

#[test]
fn each_layer_is_the_hull_of_what_is_left() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(5);
        for case in 0..200 {
            let (points, policy) = (hard::points::<T>(rng.usize(..150), rng), POLICIES[case % 2]);
            let mut left = Vec::from_iter(0..points.len());
            for layer in convex_layers(&points, policy).unwrap().iter() {
                let rest = Vec::from_iter(left.iter().map(|&at| points[at]));
                assert_eq!(layer, oracle::as_hull(&rest, policy).map_indices(|at| left[at]));
                assert!(!layer.is_empty());
                left.retain(|&at| !layer.vertices().contains(&points[at]));
            }
            assert!(left.is_empty());
        }
    }
    run::<f64>();
    run::<i32>();
    let refused = convex_layers(&[[0.0, 0.0], [0.0, f64::NAN]], POLICIES[0]);
    assert_eq!(refused, Err(Error::NonFinite { index: 1 }));
}
