//! G. M. Megson and J. O. Cadenas, "A rank-based convex hull method for dense data sets"
//! (arXiv:1301.4809): ranking makes a simple chain without a sort (steps 1 to 4), and Melkman's
//! algorithm takes its hull (step 5).
//!
//! This is the form without INDIRECT, whose table is 65 times smaller. One more pass over the
//! input then finds the vertices' indices.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, settle};
use hullkit_geom::{Collinear, Error, Hull, Integer, Points};
use hullkit_rank::internal::distance;
use hullkit_rank::{Bloom, RankSort};

use crate::Melkman;

/// Bits in the hash that spares most points a search among the vertices.
const HASH_BITS: u32 = 16;

/// The hull of dense integer points by ranking, in O(n + m/64) for a bounding box of m cells.
///
/// Its table takes m/8 bytes, and may take `table_limit`.
///
#[doc = example_and_errors!("rank(&points, Collinear::Drop, DEFAULT_TABLE_LIMIT)")]
/// [`Error::TableTooLarge`], before anything is allocated.
pub fn rank<T: Integer, P: Points<Coord = T> + ?Sized>(
    points: &P,
    collinear: Collinear,
    table_limit: usize,
) -> Result<Hull<T>, Error> {
    let chain = RankSort::new().table_limit(table_limit).points(points)?;
    let ring = Melkman::of_chain(&chain);
    Ok(settle(points, collinear, || with_indices(ring, points)))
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
    let mut sorted: Vec<_> = ring.iter().map(|vertex| vertex.xy).zip(0..ring.len()).collect();
    sorted.sort_unstable();
    let mut maybe = Bloom::<usize>::new(1 << HASH_BITS);
    for vertex in &ring {
        maybe.insert(hash(vertex.xy));
    }
    for index in (0..points.len()).rev() {
        let point = points.point(index);
        if maybe.contains(hash(point))
            && let Ok(at) = sorted.binary_search_by_key(&point, |entry| entry.0)
        {
            ring[sorted[at].1].id = index as u64;
        }
    }
    ring
}
