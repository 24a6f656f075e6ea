//! Operations on two hulls, or on a hull and a point, against rational arithmetic.

use hullkit_geom::internal::is_hull;
use hullkit_geom::{Collinear, Error, Hull, Location};
use hullkit_testkit::oracle::{self, BigInt, BigPoint, cross, dot, turn};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, for_each_coord, hard};

use crate::common::{assert_close, each_hull, edges, hull_of, over_root, ratio};

/// Pairs of hulls under both policies: on small grids, where touching, nested, equal, one-point and segment
/// hulls are common, and from two parts of one hard set of points.
fn each_pair<T: Scalar>(mut check: impl FnMut(&Hull<T>, &Hull<T>, bool)) {
    let rng = &mut Rng::with_seed(17);
    for case in 0..1500 {
        let is_grid = case % 3 > 0;
        let (len, side) = (rng.usize(2..14), rng.u8(2..7));
        let points = match is_grid {
            true => (0..len).map(|_| [(); 2].map(|()| T::nearest(rng.u8(..side).into()))).collect(),
            false => hard::points::<T>(len, rng),
        };
        let cut = rng.usize(1..len);
        let parts =
            [&points[..cut], &points[cut - rng.usize(..=cut) * usize::from(case % 4 == 0)..]];
        let [a, b] = parts.map(|part| oracle::as_hull(part, POLICIES[rng.usize(..2)]));
        check(&a, &b, is_grid);
    }
}

/// Both hulls' corners on one scale, and its exponent.
fn big<T: Scalar>(a: &Hull<T>, b: &Hull<T>) -> (Vec<BigPoint>, Vec<BigPoint>, i32) {
    let [a, b] = [a, b].map(|hull| hull_of(hull.vertices()));
    let (mut first, unit) = oracle::integers(&[a.vertices(), b.vertices()].concat());
    let second = first.split_off(a.len());
    (first, second, unit)
}

/// x, y and a positive denominator.
type Rational = [BigInt; 3];

/// What Sutherland and Hodgman's clipping leaves of `a`, by the edges and the box of `b`. It has repeats.
fn clipped(a: &[BigPoint], b: &[BigPoint]) -> Vec<Rational> {
    let zero = || BigInt::from(0);
    let mut lines = Vec::from_iter(
        edges(b).map(|(p, q)| [&p[1] - &q[1], &q[0] - &p[0], &p[0] * &q[1] - &p[1] * &q[0]]),
    );
    for (axis, sign) in [(0_usize, 1_i32), (0, -1), (1, 1), (1, -1)] {
        let mut line = [zero(), zero(), -b.iter().map(|p| &p[axis] * sign).min().unwrap()];
        line[axis] = sign.into();
        lines.push(line);
    }
    let ring = Vec::from_iter(a.iter().map(|[x, y]| [x.clone(), y.clone(), 1.into()]));
    lines.iter().fold(ring, |ring, line| {
        let side = |p: &Rational| (0..3).map(|i| &line[i] * &p[i]).sum::<BigInt>();
        let mut kept = Vec::new();
        for (p, q) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (of_p, of_q) = (side(p), side(q));
            kept.extend((of_p >= zero()).then(|| p.clone()));
            if &of_p * &of_q < zero() {
                let [of_p, of_q] =
                    [of_p, of_q].map(|value| BigInt::from(value.magnitude().clone()));
                kept.push([0, 1, 2].map(|i| &p[i] * &of_q + &q[i] * &of_p));
            }
        }
        kept
    })
}

/// Whether two points agree but for 1e-14 of `length` and their rounding.
fn are_near(p: [f64; 2], q: [f64; 2], length: f64) -> bool {
    (0..2).all(|axis| (p[axis] - q[axis]).abs() <= 1e-14 * length + 5e-16 * q[axis].abs() + 1e-323)
}

#[test]
fn the_intersection_is_that_of_rational_clipping() {
    fn run<T: Scalar>() {
        let mut sizes = [0; 4];
        each_pair::<T>(|a, b, is_grid| {
            let (found, (first, second, unit)) = (a.intersection(b), big(a, b));
            let exact = clipped(&first, &second);
            let exact =
                Vec::from_iter(exact.iter().map(|[x, y, w]| [x, y].map(|v| ratio(v, w, unit))));
            assert!(is_hull(found.vertices(), Collinear::Drop) && found == b.intersection(a));
            assert_eq!([found.is_empty(), !a.intersects(b)], [exact.is_empty(); 2], "{a:?} {b:?}");
            let length = a.diameter().min(b.diameter());
            for &vertex in found.vertices() {
                assert!(
                    exact.iter().any(|&p| are_near(vertex, p, length)),
                    "{vertex:?} {a:?} {b:?}"
                );
            }
            for &p in &exact {
                let is_vertex = found.vertices().iter().any(|&vertex| are_near(vertex, p, length));
                let allowed = 2e-14 * length + 1e-15 * p[0].abs().max(p[1].abs()) + 2e-323;
                let is_covered = || found.distance_to_point(p).unwrap() <= allowed;
                assert!(is_vertex || !is_grid && is_covered(), "{p:?} {a:?} {b:?}");
            }
            sizes[found.len().min(3)] += 1;
        });
        assert!(sizes.iter().all(|&count| count > 100), "{sizes:?}");
    }
    for_each_coord!(run());
}

/// The distance from a point to the segment between two others, which may be equal.
fn to_segment(p: &BigPoint, a: &BigPoint, b: &BigPoint, unit: i32) -> f64 {
    let zero = BigInt::from(0);
    let (top, square) = match [a, b].map(|end| dot(a, b, end, p)) {
        [along, _] if along <= zero => (dot(a, p, a, p), dot(a, p, a, p)),
        [_, beyond] if beyond >= zero => (dot(b, p, b, p), dot(b, p, b, p)),
        _ => (cross(a, b, a, p), dot(a, b, a, b)),
    };
    over_root(&top, &square, unit).abs()
}

#[test]
fn the_distance_is_the_least_from_a_vertex_to_an_edge() {
    fn run<T: Scalar>() {
        each_pair::<T>(|a, b, _| {
            let (distance, [p, q]) = (a.distance(b).unwrap(), a.nearest_points(b).unwrap());
            if let &[point] = b.vertices() {
                assert_eq!(
                    (a.distance_to_point(point), a.nearest_point(point)),
                    (Some(distance), Some(p))
                );
            }
            assert_eq!(distance == 0.0, a.intersects(b));
            let (first, second, unit) = big(a, b);
            let least = |points: &[BigPoint], ring: &[BigPoint]| {
                let pairs = points.iter().flat_map(|p| (0..ring.len()).map(move |at| (p, at)));
                let each = pairs
                    .map(|(p, at)| to_segment(p, &ring[at], &ring[(at + 1) % ring.len()], unit));
                each.fold(f64::INFINITY, f64::min)
            };
            if distance > 0.0 {
                assert_close(distance, least(&first, &second).min(least(&second, &first)), 1e-14);
            }
            let size = [p, q].as_flattened().iter().fold(0.0, |most, v| v.abs().max(most));
            let allowed = 3e-14 * (a.diameter() + b.diameter() + distance) + 1e-15 * size + 3e-323;
            if allowed < 1e290 {
                assert!(
                    ((p[0] - q[0]).hypot(p[1] - q[1]) - distance).abs() <= allowed,
                    "{a:?} {b:?}"
                );
                for (point, hull) in [(p, a), (q, b)] {
                    let floats = Vec::from_iter(hull.vertices().iter().map(|v| v.map(T::to_f64)));
                    assert!(hull_of(&floats).distance_to_point(point).unwrap() <= allowed);
                }
            }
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
            let (first, second, unit) = big(a, b);
            let sums =
                first.iter().flat_map(|p| second.iter().map(|q| [&p[0] + &q[0], &p[1] + &q[1]]));
            let sums = Vec::from_iter(sums);
            let rounded = |value: &BigInt| {
                let text = if T::FLOAT { oracle::decimal(value, unit) } else { value.to_string() };
                text.parse::<T>().ok().filter(|sum| sum.to_f64().is_finite())
            };
            let corners = oracle::hull_of_integers(&sums, Collinear::Drop).into_iter();
            let corners = corners.map(|at| Some([rounded(&sums[at][0])?, rounded(&sums[at][1])?]));
            let expected = corners.collect::<Option<Vec<_>>>().ok_or(Error::Overflow);
            let [a, b] = [a, b].map(|hull| hull_of(hull.vertices()));
            assert_eq!(
                a.minkowski_sum(&b),
                expected.map(|all| hull_of(&all).map_indices(drop)),
                "{a:?} {b:?}"
            );
            overflows += usize::from(a.minkowski_sum(&b).is_err());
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
            for &point in others.vertices() {
                let Some([left, right]) = hull.tangents(point) else {
                    assert!(hull.contains(point) && hull.locate(point) != Location::Outside);
                    continue;
                };
                let (all, _) = oracle::integers(&[hull.vertices(), &[point]].concat());
                let (eye, ring) = all.split_last().unwrap();
                for (touching, wrong_side) in [(&ring[left], 1), (&ring[right], -1)] {
                    for vertex in ring {
                        let side = turn(eye, touching, vertex) as i8;
                        let is_nearer = dot(eye, touching, touching, vertex) < BigInt::from(0);
                        assert!(
                            side != wrong_side && !(side == 0 && is_nearer),
                            "{point:?} {hull:?}"
                        );
                    }
                }
            }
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
