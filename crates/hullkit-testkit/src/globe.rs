//! Right answers on the globe, by gift wrapping with big-integer determinants, and hard inputs.

use std::cmp::Ordering;

use fastrand::Rng;
use hullkit_geom::Collinear;
use num_bigint::BigInt;
use num_traits::Zero;

use crate::Scalar;

type Big = [BigInt; 3];

/// A positive multiple of the vector, in integers.
fn integers(vector: [f64; 3]) -> Big {
    let parts = vector.map(f64::exact);
    let unit = parts.iter().filter(|part| part.0 != 0).map(|part| part.1).min().unwrap_or(0);
    parts.map(|(mantissa, exponent)| BigInt::from(mantissa) << (exponent - unit).max(0))
}

fn cross(a: &Big, b: &Big) -> Big {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i])
}

fn sign_of_dot(a: &Big, b: &Big) -> Ordering {
    (0..3).map(|axis| &a[axis] * &b[axis]).sum::<BigInt>().cmp(&BigInt::zero())
}

fn are_parallel(a: &Big, b: &Big) -> bool {
    cross(a, b).iter().all(BigInt::is_zero)
}

/// Whether `point` is on the shorter arc from `a` to `b`, given that it is on their circle.
fn is_on_arc(a: &Big, b: &Big, point: &Big) -> bool {
    let normal = cross(a, b);
    [cross(a, point), cross(point, b)].iter().all(|part| sign_of_dot(part, &normal).is_ge())
}

/// The indices of the hull of these directions, or `None` if no open hemisphere holds them. An edge is a
/// pair of points with all others on its left or on its arc. `place` orders the choice of a first vertex.
fn hull(
    vectors: &[[f64; 3]],
    collinear: Collinear,
    place: impl Fn(usize) -> [f64; 2],
) -> Option<Vec<usize>> {
    let all = Vec::from_iter(vectors.iter().copied().map(integers));
    let is_same = |i: usize, j: usize| {
        sign_of_dot(&all[i], &all[j]).is_gt() && are_parallel(&all[i], &all[j])
    };
    let lowest = |i: usize| (0..i).find(|&j| is_same(i, j)).unwrap_or(i);
    let edge_from = |from: usize| {
        let mut others = (0..all.len()).filter(|&to| !are_parallel(&all[from], &all[to]));
        let mut to = others.next()?;
        let mut normal = cross(&all[from], &all[to]);
        let is_held = |normal: &Big, to: usize, point: &Big| match sign_of_dot(normal, point) {
            Ordering::Equal => is_on_arc(&all[from], &all[to], point),
            side => side.is_gt(),
        };
        for other in others {
            if !is_held(&normal, to, &all[other]) {
                (to, normal) = (other, cross(&all[from], &all[other]));
            }
        }
        all.iter().all(|point| is_held(&normal, to, point)).then(|| lowest(to))
    };
    if (0..all.len()).all(|i| is_same(0, i)) {
        return Some(Vec::from_iter(all.first().map(|_| 0)));
    }

    // Points far from the first are likelier corners, which only saves time.
    let unit = |i: usize| {
        vectors[i].map(|part| part / vectors[i].iter().map(|part| part * part).sum::<f64>().sqrt())
    };
    let distance =
        |i: usize| (0..3).map(|axis| (unit(i)[axis] - unit(0)[axis]).powi(2)).sum::<f64>();
    let mut order = Vec::from_iter(0..all.len());
    order.sort_by(|&i, &j| distance(j).total_cmp(&distance(i)));
    let mut corners = vec![lowest(order.into_iter().find(|&from| edge_from(from).is_some())?)];
    while let Some(next) =
        Some(edge_from(corners[corners.len() - 1])?).filter(|&next| next != corners[0])
    {
        corners.push(next);
    }

    let (mut ring, is_line) = (Vec::new(), corners.len() == 2);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let normal = cross(&all[from], &all[to]);
        let is_inner = |&i: &usize| {
            i != from && i != to && sign_of_dot(&normal, &all[i]).is_eq() && lowest(i) == i
        };
        let is_wanted = collinear == Collinear::Keep && (!is_line || ring.is_empty());
        let mut inner = Vec::from_iter((0..all.len()).filter(|_| is_wanted).filter(is_inner));
        inner.sort_by(|&i, &j| sign_of_dot(&cross(&all[j], &all[i]), &normal));
        ring.extend([from].into_iter().chain(inner));
    }
    let by_place =
        |&i: &usize, &j: &usize| place(i).partial_cmp(&place(j)).expect("places are finite");
    if !is_line {
        let first = (0..ring.len()).min_by(|&a, &b| by_place(&ring[a], &ring[b]))?;
        ring.rotate_left(first);
    } else if by_place(&ring[0], &ring[ring.len() - 1]).is_gt() {
        ring.reverse();
    }
    Some(ring)
}

/// The indices of the hull of longitudes and latitudes, whose vectors are by `direction`, or `None` if no open
/// hemisphere holds them.
pub fn hull_of_places(
    points: &[[f64; 2]],
    collinear: Collinear,
    direction: fn([f64; 2]) -> [f64; 3],
) -> Option<Vec<usize>> {
    let place = |at: usize| match points[at] {
        [_, y] if y.abs() == 90.0 => [0.0, y],
        [x, y] if x >= 180.0 => [x - 360.0, y],
        [x, y] if x < -180.0 => [x + 360.0, y],
        point => point,
    };
    hull(&Vec::from_iter(points.iter().copied().map(direction)), collinear, place)
}

/// The kinds of input that [`points`] makes.
pub const KINDS: usize = 14;

/// So many longitudes and latitudes of one of the hard kinds, some of them repeated in other spellings.
pub fn points(kind: usize, len: usize, rng: &mut Rng) -> Vec<[f64; 2]> {
    let (east, north, sign) =
        (360.0 * rng.f64() - 180.0, 140.0 * rng.f64() - 70.0, if rng.bool() { 1.0 } else { -1.0 });
    let size = [1e-4, 0.01, 1.0, 18.0][rng.usize(..4)];
    let mut one = || {
        let (u, v, whole) = (
            2.0 * rng.f64() - 1.0,
            2.0 * rng.f64() - 1.0,
            [0; 2].map(|_| f64::from(rng.i32(-4..5))),
        );
        match kind % KINDS {
            // A region of from 10 m to 2,000 km, and one across the antimeridian.
            0 => [east + size * u, north + size * v],
            1 => [(180.0 - size * u.abs()).copysign(u), north + size * v],
            // Around a pole, and a wedge that has the pole for a corner or on an edge.
            2 => [180.0 * u, sign * (90.0 - size * v.abs())],
            3 => [22.5 * whole[0] + 90.0 * sign, sign * (90.0 - size * whole[1].abs())],
            // Along a meridian, over a pole, and along the equator.
            4 => [east, 89.0 * v],
            5 => [if u < 0.0 { -45.0 } else { 135.0 }, sign * (90.0 - 80.0 * v.abs())],
            6 => [east + 95.0 * u, 0.0],
            // A grid, whose sides are meridians and parallels, and one with a side on the equator.
            7 => [180.0 + size * whole[0], (north + size * whole[1]).clamp(-89.0, 89.0)],
            8 => [east.round() + 20.0 * whole[0], sign * 20.0 * whole[1].abs()],
            // Nearly a hemisphere, about a pole or about the equator.
            9 => [180.0 * u, sign * (1e-9 + 90.0 * v.powi(8))],
            10 => [east + 89.999_999 * u.signum() * u.abs().powf(0.2), 89.999 * v],
            // A parallel, where all are vertices, and points a few floats apart.
            11 => [east + 10.0 * size * u, north],
            12 => [east + 3e-14 * whole[0], north + 1.5e-14 * whole[1]],
            // Anywhere, which soon fits no hemisphere.
            _ => [45.0 * whole[0], 22.5 * whole[1]],
        }
    };
    let mut all = Vec::from_iter((0..len).map(|_| one()));
    for _ in 0..len / 8 {
        let [longitude, latitude] = all[rng.usize(..len)];
        all[rng.usize(..len)] = [
            if longitude.abs() >= 128.0 {
                longitude - 360_f64.copysign(longitude)
            } else {
                longitude
            },
            latitude,
        ];
    }
    all
}
