//! Laws that hold for every set of points, on sets that proptest makes and shrinks.

use std::fmt::Debug;

use hullkit::{Algorithm, Collinear, Error, Filter, Hull, Options, cmp_xy};
use hullkit_testkit::{POLICIES, Scalar, oracle};
use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Lengths on both sides of the one from which the default engine filters.
fn sets<T: Debug>(point: impl Strategy<Value = [T; 2]>) -> impl Strategy<Value = Vec<[T; 2]>> {
    vec(point, 0..90)
}

/// Points on a small grid, where ties are the rule; on a larger one; and beside a slanted line.
/// All are within 2^20, so that moving them by up to 2^30 is exact as `i32` and as `f64`.
fn grid_points() -> impl Strategy<Value = Vec<[i32; 2]>> {
    let beside = |(t, step): (i32, [i32; 2])| [1000 * t + step[0], 331 * t + step[1]];
    prop_oneof![
        sets([-3..4, -3..4]),
        sets([-60..60, -60..60]),
        sets((-1000..1000, [-1..2, -1..2]).prop_map(beside)),
    ]
}

/// Any finite floats; a few values from the ends of the range; and a line, but for rounding.
fn float_points() -> impl Strategy<Value = Vec<[f64; 2]>> {
    let finite = POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO;
    let ends = || select(vec![0.0, -0.0, 1.0, -1.0, 5e-324, -5e-324, f64::MAX, f64::MIN]);
    prop_oneof![
        sets([finite, finite]),
        sets([ends(), ends()]),
        sets((-1.0..1.0).prop_map(|x: f64| [x, 0.3 * x + 0.1])),
    ]
}

fn integer_points() -> impl Strategy<Value = Vec<[i32; 2]>> {
    prop_oneof![3 => grid_points(), 1 => sets(any::<[i32; 2]>())]
}

fn policies() -> impl Strategy<Value = Collinear> {
    select(POLICIES.to_vec())
}

/// An algorithm, alone or behind a filter, under either policy.
fn methods() -> impl Strategy<Value = Options> {
    let filters = proptest::option::of(select(Filter::ALL));
    (select(Algorithm::ALL), filters, policies()).prop_map(|(algorithm, filter, policy)| {
        let options = Options::new().algorithm(algorithm).collinear(policy);
        filter.map_or(options, |filter| options.filter(filter))
    })
}

/// The hull, unless the method needs a table that these points rule out.
fn hull_by<T: Scalar>(method: Options, points: &[[T; 2]]) -> Option<Hull<T>> {
    match method.table_limit(1 << 17).convex_hull(points) {
        Err(Error::NeedsIntegers { .. }) if T::FLOAT => None,
        Err(Error::TableTooLarge { .. }) => None,
        hull => Some(hull.unwrap()),
    }
}

/// [`hull_by`], with the default engine in place of a method that refuses.
fn hull<T: Scalar>(method: Options, points: &[[T; 2]]) -> Hull<T> {
    let plain = method.algorithm(Algorithm::Auto).filter(Filter::Sieve);
    hull_by(method, points).or_else(|| hull_by(plain, points)).unwrap()
}

fn all_agree_with_the_oracle<T: Scalar>(points: &[[T; 2]], policy: Collinear) {
    let expected = oracle::as_hull(points, policy);
    for &algorithm in Algorithm::ALL {
        match hull_by(Options::new().algorithm(algorithm).collinear(policy), points) {
            Some(found) => assert_eq!(found, expected, "{algorithm}"),
            None => assert!(algorithm.needs_integers()),
        }
    }
}

fn is_its_own_hull<T: Scalar>(method: Options, points: &[[T; 2]]) {
    let once = hull(method, points);
    let twice = hull(method, once.vertices());
    assert_eq!(twice.vertices(), once.vertices());
    assert_eq!(twice.indices(), Vec::from_iter(0..once.len()));
}

/// The hull of the mirrored points has the same indices, in the opposite direction unless it is a
/// line, from its own smallest vertex.
fn mirrors<T: Scalar>(method: Options, points: &[[T; 2]], mirror: impl Fn([T; 2]) -> [T; 2]) {
    let (mirrored, before) =
        (Vec::from_iter(points.iter().copied().map(mirror)), hull(method, points));
    let mut expected = Vec::from_iter(before.indices().iter().rev().copied());
    let order = |a: &usize, b: &usize| cmp_xy(mirrored[*a], mirrored[*b]);
    if oracle::hull(points, Collinear::Drop).len() <= 2 {
        expected.sort_by(order);
    } else {
        let first = (0..expected.len()).min_by(|&a, &b| order(&expected[a], &expected[b]));
        expected.rotate_left(first.unwrap());
    }
    assert_eq!(hull(method, &mirrored).indices(), expected);
}

fn with_a_shuffle<T: Clone + Debug>(
    sets: impl Strategy<Value = Vec<T>>,
) -> impl Strategy<Value = (Vec<T>, Vec<T>)> {
    sets.prop_flat_map(|points| (Just(points.clone()), Just(points).prop_shuffle()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn the_algorithms_agree(integers in integer_points(), floats in float_points(), policy in policies()) {
        all_agree_with_the_oracle(&integers, policy);
        all_agree_with_the_oracle(&floats, policy);
    }

    #[test]
    fn a_hull_of_a_hull_is_itself(integers in integer_points(), floats in float_points(), method in methods()) {
        is_its_own_hull(method, &integers);
        is_its_own_hull(method, &floats);
    }

    #[test]
    fn the_order_of_the_input_changes_no_vertex(
        integers in with_a_shuffle(integer_points()),
        floats in with_a_shuffle(float_points()),
        method in methods(),
    ) {
        assert_eq!(hull(method, &integers.0).vertices(), hull(method, &integers.1).vertices());
        assert_eq!(hull(method, &floats.0).vertices(), hull(method, &floats.1).vertices());
    }

    #[test]
    fn an_exact_translation_changes_no_index(
        points in grid_points(),
        by in [-1 << 30..1 << 30, -1 << 30..1 << 30],
        exponent in -1000..900,
        method in methods(),
    ) {
        let expected = hull(method, &points);
        let moved = Vec::from_iter(points.iter().map(|&[x, y]| [x + by[0], y + by[1]]));
        assert_eq!(hull(method, &moved).indices(), expected.indices());
        let unit = 2.0_f64.powi(exponent);
        let floats = Vec::from_iter(moved.iter().map(|point| point.map(|v| f64::from(v) * unit)));
        assert_eq!(hull(method, &floats).indices(), expected.indices());
    }

    #[test]
    fn a_reflection_only_reverses_the_hull(integers in integer_points(), floats in float_points(), method in methods()) {
        // `!x` is −1 − x, which cannot overflow.
        mirrors(method, &integers, |[x, y]| [!x, y]);
        mirrors(method, &integers, |[x, y]| [y, x]);
        mirrors(method, &floats, |[x, y]| [x, -y]);
        mirrors(method, &floats, |[x, y]| [y, x]);
    }
}
