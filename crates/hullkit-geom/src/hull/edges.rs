//! The boundary, as edges, as two chains and as half-planes.

use alloc::vec::Vec;

use super::Hull;
use super::search::largest_vertex;
use crate::primitives::scaled::{Scaled, dot, offset};
use crate::{Coord, Orientation, orient};

impl<T: Coord, I> Hull<T, I> {
    /// Each vertex with the next, and the last with the first. A point has no edge, and a segment is
    /// walked there and back.
    ///
    /// ```
    /// let hull = hullkit_geom::Hull::try_from_parts(vec![[0, 0], [4, 0], [1, 3]], vec![0, 1, 2])?;
    /// assert_eq!(hull.edges().last(), Some([[1, 3], [0, 0]]));
    /// assert!(hull.lower_chain().eq([[0, 0], [4, 0]]));
    /// assert!(hull.upper_chain().eq([[0, 0], [1, 3], [4, 0]]));
    /// # Ok::<(), hullkit_geom::Error>(())
    /// ```
    pub fn edges(&self) -> impl Iterator<Item = [[T; 2]; 2]> {
        self.ring().edges().filter(|_| self.len() > 1).map(Into::into)
    }

    /// The vertices along the bottom, from the smallest in (x, then y) order to the largest. An upright
    /// edge on the right is part of it.
    pub fn lower_chain(&self) -> impl DoubleEndedIterator<Item = [T; 2]> {
        lower_chain(self.vertices()).iter().copied()
    }

    /// The vertices along the top, also from the smallest to the largest. An upright edge on the left is
    /// part of it. A hull without area has two equal chains.
    pub fn upper_chain(&self) -> impl DoubleEndedIterator<Item = [T; 2]> {
        upper_chain(self.vertices())
    }

    /// `[a, b, c]` for each edge, such that the hull is where ax + by + c ≤ 0 for all. (a, b) is the
    /// outward unit normal, within 1e-15, and the line passes through the edge's start but for rounding.
    ///
    /// `None` for a hull without area, which its edges do not bound.
    pub fn equations(&self) -> Option<Vec<[f64; 3]>> {
        let equation = |[from, to]: [[T; 2]; 2]| {
            let ([x, y], length) = (offset(from, to), dot(from, to, from, to).sqrt());
            let ([a, b], [x, y]) =
                ([y / length, -x / length], from.map(|v| Scaled::from(v.to_f64())));
            // Adding zero turns -0.0 into 0.0.
            [a, b, -(a * x + b * y)].map(|value| value.to_f64() + 0.0)
        };
        has_area(self.vertices()).then(|| self.edges().map(equation).collect())
    }
}

/// The first vertex is a corner of any hull that has area.
pub(crate) fn has_area<T: Coord>(ring: &[[T; 2]]) -> bool {
    matches!(*ring, [first, second, .., last] if orient(last, first, second) != Orientation::Collinear)
}

pub(crate) fn lower_chain<T: Coord>(ring: &[[T; 2]]) -> &[[T; 2]] {
    ring.get(..=largest_vertex(ring)).unwrap_or_default()
}

pub(crate) fn upper_chain<T: Coord>(ring: &[[T; 2]]) -> impl DoubleEndedIterator<Item = [T; 2]> {
    let (forward, backward) = ring.split_at(if has_area(ring) { 1 } else { ring.len() });
    let backward = backward.get(largest_vertex(ring).saturating_sub(1)..).unwrap_or_default();
    forward.iter().chain(backward.iter().rev()).copied()
}
