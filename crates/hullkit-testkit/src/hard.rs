//! Seeded inputs made to break a hull algorithm: ties, last-bit differences and extreme scales.

use fastrand::Rng;
use hullkit_geom::Collinear;

use crate::shapes::Shape;
use crate::{Scalar, oracle};

/// A value from the edges of the type's range, or from around zero.
pub fn extreme<T: Scalar>(rng: &mut Rng) -> T {
    let anchors = [T::LOWEST, T::HIGHEST, T::nearest(0.0), T::nearest(-0.0), T::nearest(1.0)];
    match rng.usize(..8) {
        0 | 1 => T::any(rng),
        2 => anchors[rng.usize(..anchors.len())].step(rng.i32(-3..=3)),
        _ => anchors[rng.usize(..anchors.len())],
    }
}

/// A random map of one axis from about [-1, 1] into the type: any size from a few of its
/// smallest steps to its whole range, at the origin or far from it.
fn placement<T: Scalar>(size: f64, rng: &mut Rng) -> impl Fn(f64) -> T + use<T> {
    let (low, high) = (T::LOWEST.to_f64(), T::HIGHEST.to_f64());
    let middle = low / 2.0 + high / 2.0;
    let centre = match rng.usize(..6) {
        0 => middle + size * rng.f64() * f64::from(rng.i32(-60..60)).exp2(),
        1 if !T::FLOAT => [low + size, high - size][rng.usize(..2)],
        _ => middle,
    };
    let centre = centre.clamp(low, high);
    move |value| T::nearest(centre + size * value)
}

fn random_size<T: Scalar>(rng: &mut Rng) -> f64 {
    let smallest = 4.0 * T::nearest(0.0).step(1).to_f64();
    let largest = T::HIGHEST.to_f64() / 2.0 - T::LOWEST.to_f64() / 2.0;
    match rng.usize(..8) {
        0 => largest,
        1 => smallest * f64::from(rng.i32(0..12)).exp2(),
        2..=4 if T::FLOAT => f64::from(rng.i32(-20..20)).exp2(),
        _ => (smallest.log2() + rng.f64() * (largest.log2() - smallest.log2())).exp2().min(largest),
    }
}

/// `n` points of `shape` at a random scale and position, sometimes with the axes swapped or
/// scaled apart.
pub fn placed<T: Scalar>(shape: Shape, n: usize, rng: &mut Rng) -> Vec<[T; 2]> {
    let x_size = random_size::<T>(rng);
    let y_size = if rng.usize(..4) == 0 { random_size::<T>(rng) } else { x_size };
    let (to_x, to_y) = (placement::<T>(x_size, rng), placement::<T>(y_size, rng));
    let (swap, flip) = (rng.bool(), if rng.bool() { -1.0 } else { 1.0 });
    let place =
        |[x, y]: [f64; 2]| if swap { [to_x(y), to_y(flip * x)] } else { [to_x(x), to_y(flip * y)] };
    shape.points(n, rng.u64(..)).into_iter().map(place).collect()
}

/// Overwrites `count` random points with ones at the edge of the hull: on or a step beside an
/// edge, a step beside a vertex, or a repeat of a vertex with its zeros' signs flipped.
pub fn plant<T: Scalar>(points: &mut [[T; 2]], count: usize, rng: &mut Rng) {
    let ring: Vec<[T; 2]> =
        oracle::hull(points, Collinear::Drop).iter().map(|&i| points[i]).collect();
    if ring.is_empty() {
        return;
    }
    for _ in 0..count {
        let k = rng.usize(..ring.len());
        let (a, b) = (ring[k], ring[(k + 1) % ring.len()]);
        // Dyadic fractions are often exactly on the edge, and on a boundary of the sieve's columns.
        let t = if rng.bool() { rng.f64() } else { f64::from(rng.u8(1..16)) / 16.0 };
        let on_edge = [0, 1].map(|i| T::nearest(a[i].to_f64() * (1.0 - t) + b[i].to_f64() * t));
        points[rng.usize(..points.len())] = match rng.usize(..6) {
            0 => a.map(|v| if v.to_f64() == 0.0 { T::nearest(-v.to_f64()) } else { v }),
            1 => a.map(|v| v.step(rng.i32(-1..=1))),
            2 => on_edge,
            _ => on_edge.map(|v| v.step(rng.i32(-1..=1))),
        };
    }
}

/// `n` points of a random hard kind.
pub fn points<T: Scalar>(n: usize, rng: &mut Rng) -> Vec<[T; 2]> {
    match rng.usize(..10) {
        0 => (0..n).map(|_| [extreme(rng), extreme(rng)]).collect(),
        1 => (0..n).map(|_| [T::any(rng), T::any(rng)]).collect(),
        2 => {
            // A lattice of neighbouring values, full of ties.
            let (centre, reach) = ([extreme::<T>(rng), extreme(rng)], rng.i32(1..6));
            (0..n).map(|_| centre.map(|v| v.step(rng.i32(-reach..=reach)))).collect()
        }
        kind => {
            let mut points = placed(Shape::ALL[rng.usize(..Shape::ALL.len())], n, rng);
            plant(&mut points, rng.usize(..=n.min(400) / 2), rng);
            if kind == 3 && n > 0 {
                for _ in 0..rng.usize(1..4) {
                    points[rng.usize(..n)] = [extreme(rng), extreme(rng)];
                }
            }
            points
        }
    }
}
