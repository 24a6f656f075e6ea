//! A polygon of at most k sides around a hull, with nearly the least area.
//!
//! Some least polygon has all its sides *flush*, which is along edges of the hull, but for at most one.
//! That *free* side touches the hull at its own midpoint (Aggarwal, Chang and Yap, "Minimum area
//! circumscribing polygons", 1985). So:
//!
//! 1. A large hull's edges are thinned out, until their lines enclose it within a small factor.
//! 2. A shortest cycle through those lines, with one free side allowed, gives the best of them.
//! 3. The corners are rounded. If that cuts into the hull, it is padded by a few ulps and all is redone.

mod cycle;
mod sides;

use alloc::vec::Vec;

use self::sides::Sides;
use crate::error::invalid_argument;
use crate::hull::{Hull, Scratch, polygon_around};
use crate::primitives::point::is_finite;
use crate::{Coord, Error};

/// A hull with up to this many corners keeps all its edges, and gets the least polygon in under a millisecond.
const MAX_UNTHINNED: usize = 48;

/// The thinned lines lie within the hull magnified by one and this, so the area lost is at most 0.61 %.
/// A circle keeps 58 of them.
const SLACK: f64 = 0.003;

/// The first padding in ulps of the largest coordinate, which nearly always suffices, and its growth.
const PADDING: f64 = 8.0;

impl<T: Coord, I> Hull<T, I> {
    /// A convex polygon of at most `max_vertices` that contains the hull, as [`locate`](Self::locate)
    /// exactly decides, and has at most 1 % more than the least area of any such polygon.
    ///
    /// A hull with no more corners than `max_vertices` gives those corners, and a hull of up to 48 corners
    /// gets the least polygon. It takes O(h log h), and a search of up to a few milliseconds. The sides
    /// may be moved out by some ulps of the largest coordinate, so the 1 % holds for a hull that is over
    /// 10⁵ of those wide.
    ///
    /// ```
    /// use hullkit_geom::Hull;
    ///
    /// let square = Hull::try_from_parts(vec![[0, 0], [1, 0], [1, 1], [0, 1]], vec![0, 1, 2, 3])?;
    /// assert_eq!(square.enclosing_polygon(3)?.area(), 2.0);
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for fewer than 3 vertices, and [`Error::Overflow`] if a corner would
    /// pass `f64::MAX`.
    pub fn enclosing_polygon(&self, max_vertices: usize) -> Result<Hull<f64, ()>, Error> {
        if max_vertices < 3 {
            return Err(invalid_argument("an enclosing polygon's vertices", "at least 3"));
        }
        let mut points = Vec::with_capacity(self.len());
        for vertex in self.vertices() {
            match vertex.map(floats_around) {
                [x, y] if x[0] == x[1] && y[0] == y[1] => points.push([x[0], y[0]]),
                sides => points.extend(box_corners(sides)),
            }
        }
        // Boxes and padding both add edges, so only the hull's own corners decide whether it is thinned.
        let is_large = self.ring().corners(&mut Scratch::default()).len() > MAX_UNTHINNED;
        enclose(polygon_around(points), max_vertices, is_large)
    }
}

/// The nearest floats below and above a value. They differ only for an integer beyond 2^53.
fn floats_around<T: Coord>(value: T) -> [f64; 2] {
    let near = value.to_f64();
    match if T::IS_INTEGER { i128::from(value.to_raw() as i64) - near as i128 } else { 0 } {
        ..0 => [near.next_down(), near],
        0 => [near; 2],
        1.. => [near, near.next_up()],
    }
}

fn box_corners([xs, ys]: [[f64; 2]; 2]) -> impl Iterator<Item = [f64; 2]> {
    xs.into_iter().flat_map(move |x| ys.map(|y| [x, y]))
}

fn enclose(hull: Hull<f64, ()>, most: usize, is_large: bool) -> Result<Hull<f64, ()>, Error> {
    if hull.len() <= most {
        return Ok(hull);
    }
    let checked = |points: Vec<[f64; 2]>| {
        let is_sound = points.iter().all(|&point| is_finite(point));
        is_sound.then(|| polygon_around(points)).ok_or(Error::Overflow)
    };
    let mut padding = [0, 1].map(|axis| {
        let largest = hull.vertices().iter().fold(0.0, |most, vertex| vertex[axis].abs().max(most));
        (largest * f64::EPSILON).max(f64::from_bits(1))
    });
    let mut padded = hull.clone();
    loop {
        let polygon = checked(best_corners(padded.vertices(), most, is_large))?;
        if hull.vertices().iter().all(|vertex| polygon.contains(vertex)) {
            return Ok(polygon);
        }
        padding = padding.map(|pad| pad * PADDING);
        padded =
            hull.minkowski_sum(&checked(box_corners(padding.map(|pad| [-pad, pad])).collect())?)?;
    }
}

/// The rounded corners of the best polygon around a strict hull, whose edges are thinned if it `is_large`.
fn best_corners(ring: &[[f64; 2]], most: usize, is_large: bool) -> Vec<[f64; 2]> {
    if ring.len() <= most {
        return ring.to_vec();
    }
    let sides = Sides::new(ring);
    let mut edges = if is_large { sides.thinned(SLACK) } else { (0..ring.len()).collect() };
    if edges.len() > most {
        return cycle::best_corners(&sides, &edges, most);
    }
    // So many sides are allowed that these are good enough. The rest are spent on a tighter slack, by
    // bisection of its exponent.
    let (mut fits, mut fails) = (SLACK, f64::EPSILON);
    for _ in 0..12 {
        let slack = libm::sqrt(fits * fails);
        match sides.thinned(slack) {
            more if more.len() <= most => (edges, fits) = (more, slack),
            _ => fails = slack,
        }
    }
    let next = edges.iter().cycle().skip(1);
    edges.iter().zip(next).map(|(&i, &j)| sides.corner(i, j)).collect()
}
