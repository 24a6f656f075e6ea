//! A hull's vertices as a plain slice, and the check that a slice is a hull.

use alloc::vec::Vec;

use super::search::largest_vertex;
use crate::error::invalid_argument;
use crate::primitives::point::is_finite;
use crate::primitives::scan::turns_left;
use crate::{Collinear, Coord, Error, Orientation, orient};

/// A hull's vertices, borrowed from a [`Hull`](crate::Hull) or from [`Hulls`](crate::Hulls). The measures are
/// written for this.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a, T>(pub &'a [[T; 2]]);

/// The measures' working memory, which a column of them keeps from hull to hull.
#[derive(Default)]
pub(crate) struct Scratch<T> {
    pub corners: Vec<[T; 2]>,
    pub floats: Vec<[f64; 2]>,
}

impl<'a, T: Coord> Ring<'a, T> {
    /// Each vertex with the next, the last with the first.
    pub fn edges(self) -> impl Iterator<Item = ([T; 2], [T; 2])> {
        let closing = self.0.last().zip(self.0.first()).map(|(&last, &first)| (last, first));
        self.0.windows(2).map(|edge| (edge[0], edge[1])).chain(closing)
    }

    /// The vertices that [`Collinear::Drop`] would have left. They are copied only if some are not.
    pub fn corners(self, scratch: &'a mut Scratch<T>) -> &'a [[T; 2]] {
        let ring = self.0;
        let &[first, .., before_last, last] = ring else { return ring };
        let turns = |three: &[[T; 2]]| turns_left(three[0], three[1], three[2], false);
        if ring.windows(3).fold(turns(&[before_last, last, first]), |all, three| all & turns(three))
        {
            return ring;
        }
        let largest = largest_vertex(ring);
        let is_corner = |&i: &usize| {
            let next = ring.get(i + 1).unwrap_or(&ring[0]);
            i == 0 || i == largest || orient(ring[i - 1], ring[i], *next) != Orientation::Collinear
        };
        scratch.corners.clear();
        scratch.corners.extend((0..ring.len()).filter(is_corner).map(|i| ring[i]));
        &scratch.corners
    }
}

/// Fails unless `ring` is a hull under some policy.
pub(crate) fn check_ring<T: Coord>(ring: &[[T; 2]]) -> Result<(), Error> {
    let expected = "finite, convex and counter-clockwise from the smallest";
    if is_hull(ring, Collinear::Keep) {
        Ok(())
    } else {
        Err(invalid_argument("a hull's vertices", expected))
    }
}

/// Whether `ring` keeps [`Hull`](crate::Hull)'s invariants under a policy. [`Collinear::Keep`] admits every
/// hull.
pub fn is_hull<T: Coord>(ring: &[[T; 2]], collinear: Collinear) -> bool {
    if !ring.iter().all(|&vertex| is_finite(vertex)) {
        return false;
    }
    // Up to the largest vertex and back down, so that the ring winds once.
    let len = ring.len();
    let largest = ring.windows(2).take_while(|edge| edge[0] < edge[1]).count();
    if len <= 1 || !(largest..len).all(|i| ring[i] > ring[(i + 1) % len]) {
        return len <= 1;
    }
    let bend = |i: usize| orient(ring[(i + len - 1) % len], ring[i], ring[(i + 1) % len]);
    if (0..len).all(|i| bend(i) == Orientation::Collinear) {
        return largest == len - 1 && (len == 2 || collinear == Collinear::Keep);
    }
    (0..len).all(|i| match bend(i) {
        Orientation::Collinear => collinear == Collinear::Keep && i != 0 && i != largest,
        bend => bend == Orientation::CounterClockwise,
    })
}
