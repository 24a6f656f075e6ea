//! Rotating calipers (Shamos 1978, Toussaint 1983). They rotate by exact predicates, so they cannot
//! stall or skip on a sliver. Only the lengths are rounded.

use core::cmp::Ordering;

use super::shortlist::shortlist;
use crate::hull::{Hull, Ring, Scratch};
use crate::primitives::scaled::{Scaled, cross, dot, foot};
use crate::{Coord, cross_sign, dot_sign};

/// One position of the calipers: an edge from `a` to `b`, and the corners furthest ahead of it, from it, and behind it.
#[derive(Clone, Copy)]
pub(super) struct Calipers<T> {
    pub a: [T; 2],
    pub b: [T; 2],
    pub ahead: [T; 2],
    pub opposite: [T; 2],
    pub behind: [T; 2],
}

impl<T: Coord> Calipers<T> {
    #[inline(always)]
    pub fn edge_length(&self) -> Scaled {
        dot(self.a, self.b, self.a, self.b).sqrt()
    }

    /// The hull's extent along the edge, and across it.
    pub fn extents(&self) -> [Scaled; 2] {
        let (Self { a, b, ahead, opposite, behind }, length) = (*self, self.edge_length());
        [dot(a, b, behind, ahead) / length, cross(a, b, a, opposite) / length]
    }
}

/// The corner at a position that may have gone round the ring, at most twice. It spares a division.
#[inline(always)]
fn lapping<T: Coord>(corners: &[[T; 2]], mut position: usize) -> [T; 2] {
    for _ in 0..2 {
        position = position.min(position.wrapping_sub(corners.len()));
    }
    corners[position]
}

/// The first position from `start` whose next edge makes no `gain`.
#[inline(always)]
fn advance<T: Coord>(
    corners: &[[T; 2]],
    start: usize,
    gain: impl Fn([T; 2], [T; 2]) -> Ordering,
) -> usize {
    let mut position = start;
    while gain(lapping(corners, position), lapping(corners, position + 1)).is_gt() {
        position += 1;
    }
    position
}

/// The position at each of these edges of a strict hull, which must ascend. A point has none.
pub(super) fn caliper_positions<T: Coord>(
    corners: &[[T; 2]],
    edges: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Calipers<T>> {
    let at = |i: usize| lapping(corners, i);
    let (mut ahead, mut opposite, mut behind) = (0, 0, 0);
    edges.filter(|_| corners.len() > 1).map(move |edge| {
        let (a, b) = (at(edge), at(edge + 1));
        ahead = advance(corners, ahead.max(edge + 1), |c, d| dot_sign(a, b, c, d));
        opposite = advance(corners, opposite.max(ahead), |c, d| cross_sign(a, b, c, d));
        behind = advance(corners, behind.max(opposite), |c, d| dot_sign(b, a, c, d));
        Calipers { a, b, ahead: at(ahead), opposite: at(opposite), behind: at(behind) }
    })
}

impl<T: Coord, I> Hull<T, I> {
    /// The greatest distance between two of its points, in O(h), with relative error under 1e-14.
    ///
    /// It is zero for an empty hull or a point, and infinite if it passes `f64::MAX`.
    pub fn diameter(&self) -> f64 {
        self.ring().diameter(&mut Scratch::default())
    }

    /// The least distance between two parallel lines that hold it, in O(h), with relative error
    /// under 1e-14 however thin it is.
    ///
    /// It is zero for a degenerate hull, and infinite if it passes `f64::MAX`.
    pub fn width(&self) -> f64 {
        self.ring().width(&mut Scratch::default())
    }

    /// Two vertices that are the [`diameter`](Self::diameter) apart, the smaller in (x, then y) order
    /// first. `None` if the hull is empty.
    pub fn diameter_ends(&self) -> Option<[[T; 2]; 2]> {
        self.ring().diameter_ends(&mut Scratch::default())
    }

    /// The ends of a segment across the hull's [`width`](Self::width): a point of an edge, within 1e-14
    /// of the diameter plus its own rounding, and the vertex opposite. `None` if the hull is empty.
    ///
    /// ```
    /// let hull = hullkit_geom::Hull::try_from_parts(vec![[0, 0], [9, 0], [3, 2]], vec![0, 1, 2])?;
    /// assert_eq!(hull.width_ends(), Some([[3.0, 0.0], [3.0, 2.0]]));
    /// assert_eq!(hull.diameter_ends(), Some([[0, 0], [9, 0]]));
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    pub fn width_ends(&self) -> Option<[[f64; 2]; 2]> {
        self.ring().width_ends(&mut Scratch::default())
    }
}

impl<T: Coord> Ring<'_, T> {
    pub fn diameter(self, scratch: &mut Scratch<T>) -> f64 {
        self.diameter_ends(scratch).map_or(0.0, |[a, b]| dot(a, b, a, b).sqrt().to_f64())
    }

    pub fn diameter_ends(self, scratch: &mut Scratch<T>) -> Option<[[T; 2]; 2]> {
        let corners = self.corners(scratch);
        let (mut most, mut ends) = (Scaled::ZERO, [*corners.first()?; 2]);
        let mut position = 0;
        for (edge, (a, b)) in Ring(corners).edges().enumerate() {
            position = advance(corners, position.max(edge + 1), |c, d| cross_sign(a, b, c, d));
            let opposite = lapping(corners, position);
            for end in [a, b] {
                let square = dot(end, opposite, end, opposite);
                if square > most {
                    (most, ends) = (square, [end, opposite]);
                }
            }
        }
        Some(if ends[1] < ends[0] { [ends[1], ends[0]] } else { ends })
    }

    pub fn width(self, scratch: &mut Scratch<T>) -> f64 {
        narrowest(self.corners(scratch)).map_or(0.0, |(width, _)| width.to_f64())
    }

    pub fn width_ends(self, scratch: &mut Scratch<T>) -> Option<[[f64; 2]; 2]> {
        let corners = self.corners(scratch);
        let Some((_, Calipers { a, b, opposite, .. })) = narrowest(corners) else {
            return corners.first().map(|point| [point.map(T::to_f64); 2]);
        };
        Some([foot([a, b], opposite), opposite.map(T::to_f64)])
    }
}

/// The first position with the least extent across its edge, and that extent.
fn narrowest<T: Coord>(corners: &[[T; 2]]) -> Option<(Scaled, Calipers<T>)> {
    caliper_positions(corners, shortlist(corners, |[_, across]| across))
        .map(|calipers| (calipers.extents()[1], calipers))
        .reduce(|best, next| if next.0 < best.0 { next } else { best })
}
