//! The smallest enclosing circle, by the pivoting of Elzinga and Hearn (1972): hold up to three
//! points on a circle, and swap in the furthest point outside it until there is none.
//!
//! No decision has to be exact. Any centre gives an enclosing circle, and the best one seen wins.

use crate::Coord;
use crate::hull::{Hull, Ring, Scratch};
use crate::primitives::scaled::{Scaled, moved, offset};

/// Pivoting converges in about ten steps. This bound only stops a cycle among rounding errors.
const MAX_PIVOTS: usize = 64;

/// A point is outside if its squared distance exceeds the circle's by this factor, which is more
/// than the few roundings in either.
const OUTSIDE: f64 = 1.0 + 16.0 * f64::EPSILON;

/// A circle. A value that passes `f64::MAX` is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    centre: [f64; 2],
    radius: f64,
}

impl Circle {
    /// Its centre.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// Its radius.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

impl<T: Coord, I> Hull<T, I> {
    /// The smallest circle around the hull, in O(h). `None` if the hull is empty. A point's has
    /// radius zero.
    ///
    /// The radius has relative error under 1e-13. Every vertex is within that of the centre, plus
    /// the rounding of the centre's coordinates.
    pub fn min_enclosing_circle(&self) -> Option<Circle> {
        self.ring().min_enclosing_circle(&mut Scratch::default())
    }
}

impl<T: Coord> Ring<'_, T> {
    pub fn min_enclosing_circle(self, scratch: &mut Scratch<T>) -> Option<Circle> {
        // Work near the origin, at about unit size.
        let (first, bounds) = (*self.0.first()?, self.bounding_box()?);
        let [width, height] = offset(bounds.min(), bounds.max());
        let unit = (width + height).unit();
        let local = |&vertex: &[T; 2]| offset(first, vertex).map(|value| (value / unit).to_f64());
        let points = &mut scratch.floats;
        points.clear();
        points.extend(self.0.iter().map(local));

        let (mut held, mut centre) = ([points[0]; 3], points[0]);
        let mut best = (f64::INFINITY, centre);
        for _ in 0..MAX_PIVOTS {
            let (reach, pivot) = furthest(points, centre);
            best = if reach < best.0 { (reach, centre) } else { best };
            if reach <= furthest(&held, centre).0 * OUTSIDE {
                break;
            }
            (held, centre) = swap_in(held, pivot);
        }

        let radius = (Scaled::from(best.0).sqrt() * unit).to_f64();
        Some(Circle {
            centre: moved(first, best.1.map(|value| Scaled::from(value) * unit)),
            radius,
        })
    }
}

fn squared_distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
}

/// The greatest squared distance from `centre`, and the point at it.
fn furthest(points: &[[f64; 2]], centre: [f64; 2]) -> (f64, [f64; 2]) {
    let distances = points.iter().map(|&point| (squared_distance(point, centre), point));
    distances.fold((0.0, centre), |best, next| if next.0 > best.0 { next } else { best })
}

/// The points that fix the smallest circle around `held` and `pivot`, and its centre.
fn swap_in(held: [[f64; 2]; 3], pivot: [f64; 2]) -> ([[f64; 2]; 3], [f64; 2]) {
    let all = [held[0], held[1], held[2], pivot];
    let pairs =
        (0..3).flat_map(|i| [[held[i], held[i], pivot], [held[i], held[(i + 1) % 3], pivot]]);
    let circles = pairs.map(|three| (three, centre_of(three)));
    let reach = |circle: &(_, [f64; 2])| furthest(&all, circle.1).0;
    circles.min_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or((held, pivot))
}

/// The centre of the smallest circle around three points.
fn centre_of(mut three: [[f64; 2]; 3]) -> [f64; 2] {
    // The corner opposite the longest side is the widest, and the best origin for accuracy.
    let opposite = |i: usize| squared_distance(three[(i + 1) % 3], three[(i + 2) % 3]);
    let widest = (0..3).max_by(|&i, &j| opposite(i).total_cmp(&opposite(j)));
    three.rotate_left(widest.unwrap_or(0));
    let [o, a, b] = three;
    let (u, v) = ([a[0] - o[0], a[1] - o[1]], [b[0] - o[0], b[1] - o[1]]);
    let (dot, cross) = (u[0] * v[0] + u[1] * v[1], u[0] * v[1] - u[1] * v[0]);
    // The circumcentre is off the longest side's midpoint by half the cotangent of that corner.
    // In an acute triangle the corner is at least 60°, so the cotangent is under one.
    let lift = if dot > 0.0 && dot < cross.abs() { dot / cross / 2.0 } else { 0.0 };
    [a[0].midpoint(b[0]) - lift * (b[1] - a[1]), a[1].midpoint(b[1]) + lift * (b[0] - a[0])]
}
