//! The predicates against big integers.

use std::cmp::Ordering;

use hullkit_geom::internal::estimate_cross;
use hullkit_geom::{cross_sign, dot_sign, orient};
use hullkit_testkit::oracle::{self, BigInt};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{Rng, Scalar, for_each_coord, hard};

fn assert_signs<T: Scalar>(points: [[T; 2]; 4]) {
    let ([a, b, c, d], (big, _)) = (points, oracle::integers(&points));
    let cross = oracle::cross(&big[0], &big[1], &big[2], &big[3]).cmp(&BigInt::ZERO);
    let dot = oracle::dot(&big[0], &big[1], &big[2], &big[3]).cmp(&BigInt::ZERO);
    assert_eq!(cross_sign(a, b, c, d), cross, "{points:?}");
    assert_eq!(dot_sign(a, b, c, d), dot, "{points:?}");
    assert_eq!(orient(a, b, c) as i8, oracle::turn(&big[0], &big[1], &big[2]) as i8, "{points:?}");
    let (estimate, bound) = estimate_cross(a, b, c, d);
    assert!(
        estimate.abs().partial_cmp(&bound) != Some(Ordering::Greater)
            || estimate.total_cmp(&0.0) == cross
    );
}

#[test]
fn signs_are_exact_on_hard_points() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(2);
        for _ in 0..1500 {
            let points = hard::points::<T>(12, rng);
            for _ in 0..12 {
                assert_signs([(); 4].map(|()| points[rng.usize(..points.len())]));
            }
        }
    }
    for_each_coord!(run());
}

#[test]
fn signs_are_exact_on_and_beside_lines() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(3);
        for _ in 0..5000 {
            let shape = [Shape::NearLine, Shape::DiagonalLine][rng.usize(..2)];
            assert_signs::<T>(hard::placed(shape, 4, rng).try_into().unwrap());
        }
    }
    for_each_coord!(run());
}

/// Far-apart exponents give every difference a tail, and leave the answer to the last terms.
#[test]
fn signs_are_exact_when_only_the_tails_differ() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..20_000 {
        let slope = f64::from(rng.u8(1..8));
        assert_signs([(); 4].map(|()| {
            let x = f64::from(rng.i32(..)) * f64::from(rng.i32(-150..150)).exp2();
            [x, (slope * x).step(rng.i32(-1..=1) * rng.i32(0..=1))]
        }));
    }
}

#[test]
fn non_finite_input_does_not_panic() {
    let values = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 0.0, 5e-324];
    let rng = &mut Rng::with_seed(5);
    for _ in 0..2000 {
        let [a, b, c] = [(); 3].map(|()| [(); 2].map(|()| values[rng.usize(..values.len())]));
        assert!((-1..=1).contains(&(orient(a, b, c) as i8)));
    }
}
