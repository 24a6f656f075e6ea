//! Operations on two hulls, or on a hull and a point, against rational arithmetic.

use hullkit_geom::{Collinear, Hull};
use hullkit_testkit::operations::*;
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{Rng, Scalar, for_each_coord, oracle};

use crate::common::{assert_close, each_hull, hull_of};

fn each_pair<T: Scalar>(mut check: impl FnMut(&Hull<T>, &Hull<T>, bool)) {
    let rng = &mut Rng::with_seed(17);
    for case in 0..1500 {
        let is_grid = case % 3 > 0;
        let [a, b] = pair(is_grid, rng);
        check(&a, &b, is_grid);
    }
}

#[test]
fn the_intersection_is_that_of_rational_clipping() {
    fn run<T: Scalar>() {
        let mut sizes = [0; 4];
        each_pair::<T>(|a, b, is_grid| {
            sizes[check_intersection(a, b, is_grid).min(3)] += 1;
        });
        assert!(sizes.iter().all(|&count| count > 100), "{sizes:?}");
    }
    for_each_coord!(run());
}

#[test]
fn the_distance_is_the_least_from_a_vertex_to_an_edge() {
    fn run<T: Scalar>() {
        each_pair::<T>(|a, b, _| {
            check_distance(a, b);
        });
    }
    for_each_coord!(run());
}

#[test]
fn searches_round_a_large_hull_find_what_a_walk_does() {
    let rng = &mut Rng::with_seed(3);
    let hull = hull_of(&Shape::Circle.points(500, 1));
    let far =
        hull_of(&Vec::from_iter(hull.vertices().iter().map(|&[x, y]| [x / 3.0 + 2.0, y - 1.0])));
    let least = |of: &Hull<f64>, to: &Hull<f64>| {
        of.vertices().iter().map(|v| to.distance_to_point(v).unwrap()).fold(9.0, f64::min)
    };
    assert_close(hull.distance(&far).unwrap(), least(&hull, &far).min(least(&far, &hull)), 1e-14);
    for _ in 0..500 {
        let point = [(); 2].map(|()| 4.0 * rng.f64() - 2.0);
        let walked = hullkit_testkit::distance::to_ring(point, hull.vertices());
        assert!((hull.distance_to_point(point).unwrap() - walked).abs() < 1e-14);
    }
}

#[test]
fn the_sum_is_the_hull_of_all_sums() {
    fn run<T: Scalar>() {
        let mut overflows = 0;
        each_pair::<T>(|a, b, _| {
            overflows += usize::from(check_sum(a, b));
        });
        assert!(overflows > 5);
    }
    for_each_coord!(run());
    let kept = oracle::as_hull(&[[0, 0], [1, 0], [2, 0], [0, 2], [0, 1]], Collinear::Keep);
    assert_eq!(kept.minkowski_sum(&kept).unwrap().vertices(), [[0, 0], [4, 0], [0, 4]]);
}

#[test]
fn a_tangent_has_the_hull_on_one_side_and_touches_first() {
    fn run<T: Scalar>() {
        each_pair::<T>(|hull, others, _| {
            check_tangents(hull, others);
        });
    }
    for_each_coord!(run());
}

#[test]
fn chains_edges_and_equations_go_round_the_hull() {
    fn run<T: Scalar>() {
        each_hull::<T>(400, |hull, _, _| {
            let (lower, upper) =
                (Vec::from_iter(hull.lower_chain()), Vec::from_iter(hull.upper_chain()));
            assert!(lower.is_sorted() && upper.is_sorted() && lower[0] == upper[0]);
            assert_eq!(lower.last(), upper.last());
            let (ring, has_area) = (hull.vertices(), hull_of(hull.vertices()).len() > 2);
            let between = upper.iter().rev().take(upper.len() - 1).skip(1).filter(|_| has_area);
            assert!(lower.iter().chain(between).eq(ring) && (has_area || lower == upper));
            let next = ring.iter().cycle().skip(1);
            assert!(
                hull.edges().eq(ring
                    .iter()
                    .zip(next)
                    .filter(|(a, b)| a != b)
                    .map(|(&a, &b)| [a, b]))
            );
            assert_eq!(hull.equations().map(|all| all.len()), has_area.then_some(hull.len()));
        });
    }
    for_each_coord!(run());
    let equations = hull_of(&[[1, 1], [5, 1], [1, 4]]).equations().unwrap();
    assert_eq!(equations, [[0.0, -1.0, 1.0], [0.6, 0.8, -3.8], [-1.0, 0.0, 1.0]]);
}

#[test]
fn an_empty_hull_or_a_bad_point_gives_nothing() {
    let (empty, point) = (hull_of::<f64>(&[]), hull_of(&[[1.0, 2.0]]));
    for (a, b) in [(&empty, &point), (&point, &empty), (&empty, &empty)] {
        assert!(a.intersection(b).is_empty() && a.minkowski_sum(b).unwrap().is_empty());
        assert_eq!((a.distance(b), a.nearest_points(b)), (None, None));
    }
    for (hull, point) in [(&empty, [0.0, 0.0]), (&point, [f64::NAN, 0.0])] {
        assert_eq!(
            (hull.distance_to_point(point), hull.nearest_point(point), hull.tangents(point)),
            (None, None, None)
        );
    }
    assert_eq!(
        empty.edges().count() + empty.lower_chain().count() + empty.upper_chain().count(),
        0
    );
    assert_eq!((empty.diameter_ends(), empty.width_ends()), (None, None));
}
