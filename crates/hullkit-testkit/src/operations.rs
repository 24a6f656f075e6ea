//! Checks of the operations on hulls, against rational arithmetic. Each panics if it fails.

use fastrand::Rng;
use hullkit_geom::internal::is_hull;
use hullkit_geom::{Collinear, Error, Hull, Location};

use crate::oracle::{self, BigInt, BigPoint, cross, dot, turn};
use crate::rational::{assert_close, edges, hull_of, over_root, ratio};
use crate::{POLICIES, Scalar, hard};

/// Two hulls under either policy: on a small grid, where touching, nested, equal, one-point and segment
/// hulls are common, or from two parts of one hard set of points.
pub fn pair<T: Scalar>(is_grid: bool, rng: &mut Rng) -> [Hull<T>; 2] {
    let (len, side) = (rng.usize(2..14), rng.u8(2..7));
    let points = match is_grid {
        true => (0..len).map(|_| [(); 2].map(|()| T::nearest(rng.u8(..side).into()))).collect(),
        false => hard::points::<T>(len, rng),
    };
    let cut = rng.usize(1..len);
    let parts =
        [&points[..cut], &points[cut - rng.usize(..=cut) * usize::from(rng.u8(..4) == 0)..]];
    parts.map(|part| oracle::as_hull(part, POLICIES[rng.usize(..2)]))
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

/// Checks their intersection, and returns its number of vertices. On a grid, every corner must be one.
pub fn check_intersection<T: Scalar>(a: &Hull<T>, b: &Hull<T>, is_grid: bool) -> usize {
    let (found, (first, second, unit)) = (a.intersection(b), big(a, b));
    let exact = clipped(&first, &second);
    let exact = Vec::from_iter(exact.iter().map(|[x, y, w]| [x, y].map(|v| ratio(v, w, unit))));
    assert!(is_hull(found.vertices(), Collinear::Drop) && found == b.intersection(a));
    assert_eq!([found.is_empty(), !a.intersects(b)], [exact.is_empty(); 2], "{a:?} {b:?}");
    let length = a.diameter().min(b.diameter());
    for &vertex in found.vertices() {
        assert!(exact.iter().any(|&p| are_near(vertex, p, length)), "{vertex:?} {a:?} {b:?}");
    }
    for &p in &exact {
        let is_vertex = found.vertices().iter().any(|&vertex| are_near(vertex, p, length));
        let allowed = 2e-14 * length + 1e-15 * p[0].abs().max(p[1].abs()) + 2e-323;
        let is_covered = || found.distance_to_point(p).unwrap() <= allowed;
        assert!(is_vertex || !is_grid && is_covered(), "{p:?} {a:?} {b:?}");
    }
    found.len()
}

/// Checks their distance and nearest points.
pub fn check_distance<T: Scalar>(a: &Hull<T>, b: &Hull<T>) {
    let (distance, [p, q]) = (a.distance(b).unwrap(), a.nearest_points(b).unwrap());
    if let &[point] = b.vertices() {
        assert_eq!((a.distance_to_point(point), a.nearest_point(point)), (Some(distance), Some(p)));
    }
    assert_eq!(distance == 0.0, a.intersects(b));
    let (first, second, unit) = big(a, b);
    let least = |points: &[BigPoint], ring: &[BigPoint]| {
        let pairs = points.iter().flat_map(|p| (0..ring.len()).map(move |at| (p, at)));
        let each =
            pairs.map(|(p, at)| to_segment(p, &ring[at], &ring[(at + 1) % ring.len()], unit));
        each.fold(f64::INFINITY, f64::min)
    };
    if distance > 0.0 {
        assert_close(distance, least(&first, &second).min(least(&second, &first)), 1e-14);
    }
    let size = [p, q].as_flattened().iter().fold(0.0, |most, v| v.abs().max(most));
    let allowed = 3e-14 * (a.diameter() + b.diameter() + distance) + 1e-15 * size + 3e-323;
    if allowed < 1e290 {
        assert!(((p[0] - q[0]).hypot(p[1] - q[1]) - distance).abs() <= allowed, "{a:?} {b:?}");
        for (point, hull) in [(p, a), (q, b)] {
            let floats = Vec::from_iter(hull.vertices().iter().map(|v| v.map(T::to_f64)));
            assert!(hull_of(&floats).distance_to_point(point).unwrap() <= allowed);
        }
    }
}

/// Checks their Minkowski sum, and returns whether it overflows.
pub fn check_sum<T: Scalar>(a: &Hull<T>, b: &Hull<T>) -> bool {
    let (first, second, unit) = big(a, b);
    let sums = first.iter().flat_map(|p| second.iter().map(|q| [&p[0] + &q[0], &p[1] + &q[1]]));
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
    a.minkowski_sum(&b).is_err()
}

/// Checks the tangents to `hull` from each vertex of `others`.
pub fn check_tangents<T: Scalar>(hull: &Hull<T>, others: &Hull<T>) {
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
                assert!(side != wrong_side && !(side == 0 && is_nearer), "{point:?} {hull:?}");
            }
        }
    }
}

/// The area of its enclosing polygon, once the oracle has seen that it is convex, small enough and around the hull.
#[track_caller]
pub fn checked_enclosing_area<T: Scalar>(hull: &Hull<T>, most: usize) -> Result<f64, Error> {
    let polygon = hull.enclosing_polygon(most)?;
    assert!(polygon.len() <= most && is_hull(polygon.vertices(), Collinear::Drop));
    let corners = polygon.vertices().iter().map(|corner| corner.map(f64::exact));
    let all = corners.chain(hull.vertices().iter().map(|vertex| vertex.map(T::exact)));
    let (all, _) = oracle::on_one_scale(all.collect());
    let (ring, vertices) = all.split_at(polygon.len());
    for vertex in vertices {
        let is_between = ring.iter().min() <= Some(vertex) && Some(vertex) <= ring.iter().max();
        assert!(is_between && edges(ring).all(|(a, b)| turn(a, b, vertex).is_ge()), "{hull:?}");
    }
    Ok(polygon.area())
}
