//! Step 5 of the paper's method: Melkman's algorithm takes the hull of the ranked chain.
//!
//! This is the form without INDIRECT, whose table is 65 times smaller. One more pass over the
//! input then finds the vertices' indices.

use alloc::vec::Vec;

use hullkit_geom::internal::{MelkmanDeque, Site, canonical_hull};
use hullkit_geom::{Collinear, Error, Hull, Integer, Points};

use crate::ranking::distance;
use crate::{Bloom, RankSort};

/// Bits in the hash that spares most points a search among the vertices. Its 8 KiB stay in the L1
/// cache, and a hull of a few hundred vertices sets under 1 % of them.
const HASH_BITS: u32 = 16;

impl<T: Integer> RankSort<T> {
    /// The convex hull, by all five steps of the paper's method. Every ranking and shuffle gives
    /// the same hull, index for index. Its table takes one bit for each rank.
    ///
    /// ```
    /// use hullkit_rank::{Collinear, RankSort, Ranking};
    ///
    /// let points = [[0, 0], [2, 0], [1, 1], [2, 2], [0, 2]];
    /// let hull = RankSort::new().ranking(Ranking::Diagonals).hull(&points, Collinear::Drop)?;
    /// assert_eq!(hull.indices(), [0, 1, 3, 4]);
    /// # Ok::<(), hullkit_rank::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`indices`](Self::indices).
    pub fn hull<P: Points<Coord = T> + ?Sized>(
        &self,
        points: &P,
        collinear: Collinear,
    ) -> Result<Hull<T>, Error> {
        let ring = MelkmanDeque::of_chain(&self.points(points)?);
        Ok(canonical_hull(points, collinear, || with_indices(ring, points)))
    }
}

/// Gives each vertex the lowest index that has its point.
fn with_indices<T: Integer, P: Points<Coord = T> + ?Sized>(
    mut ring: Vec<Site<T>>,
    points: &P,
) -> Vec<Site<T>> {
    let hash = |[x, y]: [T; 2]| {
        let word = distance(T::default(), x).rotate_left(32) ^ distance(T::default(), y);
        (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - HASH_BITS)) as usize
    };
    let sorted = Site::sorted_positions(&ring);
    let mut maybe = Bloom::<usize>::new(1 << HASH_BITS);
    for vertex in &ring {
        maybe.insert(hash(vertex.xy));
    }
    for index in (0..points.len()).rev() {
        let point = points.point(index);
        if maybe.contains(hash(point))
            && let Ok(at) = sorted.binary_search_by_key(&point, |vertex| vertex.xy)
        {
            ring[sorted[at].id as usize].id = index as u64;
        }
    }
    ring
}
