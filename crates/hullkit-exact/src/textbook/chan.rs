//! T. M. Chan, "Optimal output-sensitive convex hull algorithms in two and three dimensions",
//! Discrete & Computational Geometry 16, 1996: guess h ≤ m, take the hulls of groups of m points,
//! and gift-wrap those for at most m steps. If the wrap does not close, square m.
//!
//! A group's tangent only ever moves forwards, so a pointer finds it in place of a binary search.
//! Each round keeps only the groups' vertices for the next.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, sort_and_scan};
use hullkit_geom::{Collinear, Coord, Error, Hull, Points};

use super::checked::checked_hull;
use super::jarvis::wrap;

/// The first guess at h. A cloud large enough to matter nearly always has more vertices than 16.
const FIRST_GUESS: usize = 32;

/// The hull by Chan's algorithm, in O(n log h) time and O(n) memory.
///
#[doc = example_and_errors!("chan(&points, Collinear::Drop)")]
/// [`Error::NonFinite`] for NaN or infinity.
pub fn chan<P: Points + ?Sized>(points: &P, collinear: Collinear) -> Result<Hull<P::Coord>, Error> {
    checked_hull(points, collinear, || corners(Site::all(points)))
}

fn corners<T: Coord>(mut sites: Vec<Site<T>>) -> Vec<Site<T>> {
    let mut guess = FIRST_GUESS;
    loop {
        let groups: Vec<_> =
            sites.chunks(guess).map(|group| sort_and_scan(group.to_vec())).collect();
        if let Some(ring) = wrap_groups(&groups, guess) {
            return ring;
        }
        (sites, guess) = (groups.concat(), guess.saturating_mul(guess));
    }
}

/// The hull of the groups' hulls, unless it has more than `most` vertices.
fn wrap_groups<T: Coord>(groups: &[Vec<Site<T>>], most: usize) -> Option<Vec<Site<T>>> {
    let first = groups.iter().map(|group| group[0]).min_by(Site::order)?;
    let (mut ring, mut tangents) = (alloc::vec![first], alloc::vec![0; groups.len()]);
    while ring.len() <= most {
        let from = ring[ring.len() - 1];
        let candidates = groups.iter().zip(&mut tangents).map(|(group, at)| {
            // Each group starts at its smallest point, where a line pointing down touches it.
            loop {
                let (here, next) = (group[*at], (*at + 1) % group.len());
                if next == *at || wrap(from, [here, group[next]].into_iter()) == Some(here) {
                    break here;
                }
                *at = next;
            }
        });
        match wrap(from, candidates)? {
            next if next == first => return Some(ring),
            next => ring.push(next),
        }
    }
    None
}
