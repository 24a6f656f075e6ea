//! The intersection of two hulls. Its vertices are the corners of each that lie in the other, and the
//! points where two edges cross. All chains ascend in (x, then y) order, so merging them finds both.

use alloc::vec::Vec;

use crate::Orientation::{Clockwise, CounterClockwise};
use crate::hull::edges::{lower_chain, upper_chain};
use crate::hull::{Hull, Scratch, polygon_around};
use crate::primitives::scaled::{cross, dot, moved, offset};
use crate::{Coord, orient};

type Edge<T> = [[T; 2]; 2];

impl<T: Coord, I> Hull<T, I> {
    /// The points that are in both hulls, in O(h) for the larger h. It is the same either way round.
    ///
    /// Which corners and crossings it has is decided exactly. So it is empty just when they do not
    /// [intersect](Self::intersects), and hulls that only touch give a point or a segment. Where two
    /// edges cross, the point is within 1e-14 of the shorter one's length, plus its own rounding. A
    /// vertex that rounding leaves without a corner is dropped, so the result is convex.
    ///
    /// ```
    /// use hullkit_geom::Hull;
    ///
    /// let a = Hull::try_from_parts(vec![[0, 0], [3, 0], [0, 3]], vec![0, 1, 2])?;
    /// let b = Hull::try_from_parts(vec![[0, 0], [3, 0], [3, 3]], vec![0, 1, 2])?;
    /// assert_eq!(a.intersection(&b).vertices(), [[0.0, 0.0], [3.0, 0.0], [1.5, 1.5]]);
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    pub fn intersection<J>(&self, other: &Hull<T, J>) -> Hull<f64, ()> {
        if !self.intersects(other) {
            return Hull::default();
        }
        let [a, b] = [self.ring(), other.ring()].map(|ring| {
            let mut scratch = Scratch::default();
            let corners = ring.corners(&mut scratch);
            [lower_chain(corners).to_vec(), upper_chain(corners).collect()]
        });
        let mut vertices = Vec::new();
        for side in 0..2 {
            push_inside(&a[side], &b, &mut vertices);
            push_inside(&b[side], &a, &mut vertices);
            b.iter().for_each(|chain| push_crossings(&a[side], chain, &mut vertices));
        }
        polygon_around(vertices)
    }
}

/// Adds the vertices of a chain that lie on or between a hull's lower and upper chains.
fn push_inside<T: Coord>(chain: &[[T; 2]], hull: &[Vec<[T; 2]>; 2], out: &mut Vec<[f64; 2]>) {
    let (span, mut rests) = (hull[0][0]..=hull[0][hull[0].len() - 1], [&hull[0][..], &hull[1][..]]);
    for &vertex in chain.iter().filter(|&vertex| span.contains(vertex)) {
        let [below, above] = rests.each_mut().map(|rest| {
            while rest.len() > 2 && rest[1] < vertex {
                *rest = &rest[1..];
            }
            orient(rest[0], *rest.get(1).unwrap_or(&rest[0]), vertex)
        });
        if below != Clockwise && above != CounterClockwise {
            out.push(vertex.map(T::to_f64));
        }
    }
}

/// Adds the points where two chains cross, away from their vertices.
fn push_crossings<T: Coord>(mut a: &[[T; 2]], mut b: &[[T; 2]], out: &mut Vec<[f64; 2]>) {
    let parts = |[from, to]: Edge<T>, ends: Edge<T>| {
        orient(from, to, ends[0]) as i8 * orient(from, to, ends[1]) as i8 == -1
    };
    while let (Some(&p), Some(&q)) = (a.first_chunk(), b.first_chunk()) {
        if parts(p, q) && parts(q, p) {
            out.push(crossing(p, q));
        }
        if p[1] < q[1] { a = &a[1..] } else { b = &b[1..] }
    }
}

/// Where two edges cross. It is reached from the nearer end of the shorter edge, since its error is a
/// share of the way, and kept within both edges' boxes, which makes it exact on an upright or level one.
fn crossing<T: Coord>(p: Edge<T>, q: Edge<T>) -> [f64; 2] {
    let rank = |[from, to]: Edge<T>| (dot(from, to, from, to), from, to);
    let ([a, b], [c, d]) = if rank(p) < rank(q) { (p, q) } else { (q, p) };
    let [(near, from), (far, to)] = match [a, b].map(|end| (cross(c, d, c, end).abs(), end)) {
        [first, second] if second.0 < first.0 => [second, first],
        ends => ends,
    };
    let found = moved(from, offset(from, to).map(|step| step * near / (near + far)));
    [0, 1].map(|axis| {
        [p, q].iter().fold(found[axis], |value, edge| {
            let [from, to] = edge.map(|end| end[axis].to_f64());
            value.clamp(from.min(to), from.max(to))
        })
    })
}
