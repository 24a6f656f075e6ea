//! Right answers by the plainest method, on big integers.

use std::cmp::Ordering;

use hullkit_geom::internal::hull_from_parts;
use hullkit_geom::{Collinear, Hull};
pub use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::Scalar;

/// A point with big-integer coordinates.
pub type BigPoint = [BigInt; 2];

/// The points as integers, and the `e` for which each coordinate is its integer times 2^e.
pub fn integers<T: Scalar>(points: &[[T; 2]]) -> (Vec<BigPoint>, i32) {
    on_one_scale(points.iter().map(|point| point.map(T::exact)).collect())
}

/// Points whose coordinates are each (m, e), for m·2^e.
pub fn on_one_scale(points: Vec<[(i128, i32); 2]>) -> (Vec<BigPoint>, i32) {
    let parts = points.as_flattened().iter().filter(|&&(mantissa, _)| mantissa != 0);
    let unit = parts.map(|&(_, exponent)| exponent).min().unwrap_or(0);
    let scaled =
        |(mantissa, exponent): (i128, i32)| BigInt::from(mantissa) << (exponent - unit).max(0);
    (points.into_iter().map(|point| point.map(scaled)).collect(), unit)
}

/// (`b` − `a`) × (`d` − `c`).
pub fn cross(a: &BigPoint, b: &BigPoint, c: &BigPoint, d: &BigPoint) -> BigInt {
    (&b[0] - &a[0]) * (&d[1] - &c[1]) - (&b[1] - &a[1]) * (&d[0] - &c[0])
}

/// (`b` − `a`) · (`d` − `c`).
pub fn dot(a: &BigPoint, b: &BigPoint, c: &BigPoint, d: &BigPoint) -> BigInt {
    (&b[0] - &a[0]) * (&d[0] - &c[0]) + (&b[1] - &a[1]) * (&d[1] - &c[1])
}

/// `Greater` for a left turn from `a` through `b` to `c`.
pub fn turn(a: &BigPoint, b: &BigPoint, c: &BigPoint) -> Ordering {
    cross(a, b, a, c).cmp(&BigInt::zero())
}

/// `value`·2^`exponent`, correctly rounded by way of its exact decimal form.
pub fn to_f64(value: &BigInt, exponent: i32) -> f64 {
    decimal(value, exponent).parse().expect("a decimal number")
}

/// `value`·2^`exponent`, written out exactly.
pub fn decimal(value: &BigInt, exponent: i32) -> String {
    if exponent >= 0 {
        (value << exponent).to_string()
    } else {
        format!("{}e{exponent}", value * BigInt::from(5).pow(exponent.unsigned_abs()))
    }
}

/// The correctly rounded area of a ring.
pub fn area<T: Scalar>(ring: &[[T; 2]]) -> f64 {
    let (ring, unit) = integers(ring);
    let twice: BigInt = ring.windows(2).map(|e| cross(&ring[0], &e[0], &ring[0], &e[1])).sum();
    to_f64(&twice.abs(), 2 * unit - 1)
}

/// The hull's indices, as the contract orders them.
pub fn hull<T: Scalar>(points: &[[T; 2]], collinear: Collinear) -> Vec<usize> {
    hull_of_integers(&integers(points).0, collinear)
}

/// [`hull`] for big integers.
pub fn hull_of_integers(points: &[BigPoint], collinear: Collinear) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by_key(|&i| &points[i]);
    order.dedup_by_key(|i| &points[*i]);
    if order.len() <= 2 {
        return order;
    }

    let keep = collinear == Collinear::Keep;
    let (first, last) = (order[0], order[order.len() - 1]);
    if order.iter().all(|&i| turn(&points[first], &points[last], &points[i]).is_eq()) {
        return if keep { order } else { vec![first, last] };
    }

    let half = |order: &mut dyn Iterator<Item = &usize>| {
        let mut chain: Vec<usize> = Vec::new();
        for &next in order {
            while let [.., a, b] = chain[..] {
                match turn(&points[a], &points[b], &points[next]) {
                    Ordering::Greater => break,
                    Ordering::Equal if keep => break,
                    _ => chain.pop(),
                };
            }
            chain.push(next);
        }
        chain.pop();
        chain
    };
    [half(&mut order.iter()), half(&mut order.iter().rev())].concat()
}

/// [`hull`], as the product's type.
pub fn as_hull<T: Scalar>(points: &[[T; 2]], collinear: Collinear) -> Hull<T> {
    let indices = hull(points, collinear);
    hull_from_parts(indices.iter().map(|&i| points[i]).collect(), indices)
}
