//! The strict hull of points that go once round a centre, as along a contour. They are in the order that Graham's scan
//! would sort them into, so only the scan is left.
//!
//! The centre is a guess. Exact turns then show that each step goes forwards by under half a turn, after a few
//! points have been put in their places, and that there is one turn in all. If not, the work is given up.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_filter::internal::{Backend, NotFinite};
use hullkit_geom::internal::{Site, estimate_cross, is_finite};
use hullkit_geom::{Collinear, Coord, Hull, Orientation, Points, cmp_xy, orient};

use super::buckets::ends_of;
use super::slots::{Slots, result_arrays, shortened};
use super::sort::{Turns, make_convex};

/// The centre is the mean of this many evenly spaced points.
const PROBES: usize = 8;

/// A sort is quicker beyond one move for this many points, and a few to start with.
const POINTS_PER_MOVE: usize = 2;
const FREE_MOVES: usize = 4;

/// A long input is taken this many points at a time, which stay in the L1 cache.
const BLOCK: usize = 512;

/// A centre that some points seem to go round.
#[derive(Clone, Copy)]
pub(super) struct Star<T> {
    centre: [T; 2],
    is_clockwise: bool,
}

impl<T: Coord> Star<T> {
    /// A guess for at least one point, which is `None` for nearly all points in no order.
    #[inline]
    pub fn of<P: Points<Coord = T> + ?Sized>(points: &P) -> Option<Self> {
        let probes: [_; PROBES] =
            core::array::from_fn(|at| points.point(at * (points.len() / PROBES)));
        let mean = |axis: usize| probes.iter().map(|xy| xy[axis].to_f64() / PROBES as f64).sum();
        let centre = [T::nearest_f64(mean(0)), T::nearest_f64(mean(1))];
        let turns: [_; PROBES] = core::array::from_fn(|at| {
            estimate_cross(centre, probes[at], centre, probes[(at + 1) % PROBES]).0
        });
        let is_clockwise = turns[0] < 0.0;
        let agree = turns
            .iter()
            .fold(true, |all, &turn| all & if is_clockwise { turn < 0.0 } else { turn > 0.0 });
        (agree && is_finite(centre)).then_some(Self { centre, is_clockwise })
    }

    /// Replaces finite `sites` with their hull, unless they are too far out of order.
    #[inline(never)]
    pub fn replace_with_hull(
        self,
        sites: &mut Vec<Site<T>>,
        ring: &mut Vec<Site<T>>,
        backend: Backend,
    ) -> Option<()> {
        let left = sites
            .iter()
            .fold(sites[0].xy[0], |left, site| if site.xy[0] < left { site.xy[0] } else { left });
        let leftmost = sites.iter().enumerate().filter(|(_, site)| site.xy[0] == left);
        let (first, &start) = leftmost.min_by(|a, b| a.1.order(b.1))?;
        ring.clear();
        ring.reserve(sites.len() + 1);
        ring.extend_from_slice(&sites[first..]);
        ring.extend_from_slice(&sites[..=first]);
        if self.is_clockwise {
            ring.reverse();
        }
        let crossings = self.make_chain(ring, &mut Turns::new(backend))?;
        let ends = [ring.pop()?.xy, ring.first()?.xy];
        (crossings == 2 && ends == [start.xy; 2]).then(|| sites.clone_from(ring))
    }

    /// The hull of a long input, straight into the result's arrays, unless it is too far out of order.
    pub fn hull<P: Points<Coord = T> + ?Sized>(
        self,
        points: &P,
        backend: Backend,
    ) -> Result<Option<Hull<T>>, NotFinite> {
        let (count, [first, _]) = (points.len(), ends_of(points, 0..points.len())?);
        // The indices after the first one, round to it again, in counter-clockwise order.
        let parts = if self.is_clockwise {
            [0..first, first..count]
        } else {
            [first + 1..count, 0..first + 1]
        };
        let (mut vertices, mut indices) = result_arrays(count + 1);
        let mut slots = Slots { vertices: &mut vertices, indices: &mut indices };
        let (mut sites, turns) = (vec![Site::at(points, first)], &mut Turns::new(backend));
        let (mut len, mut crossings) = (0, 0);
        for part in parts {
            for done in (0..part.len()).step_by(BLOCK) {
                // Each block starts from the end of the last, which it may replace.
                sites.drain(..sites.len() - 1);
                let (site, size) = (|index| Site::at(points, index), BLOCK.min(part.len() - done));
                if self.is_clockwise {
                    sites.extend((part.end - done - size..part.end - done).rev().map(site));
                } else {
                    sites.extend((part.start + done..part.start + done + size).map(site));
                }
                let Some(more) = self.make_chain(&mut sites, turns) else { return Ok(None) };
                crossings += more;
                len = slots.append(len, &sites, Collinear::Drop) - 1;
            }
        }
        let is_closed = crossings == 2 && [vertices[0], vertices[len]] == [points.point(first); 2];
        Ok(is_closed.then(|| shortened(vertices, indices, len)))
    }

    /// Leaves the convex chain of some sites that go counter-clockwise. Returns how often they cross the upright line
    /// through the centre.
    #[inline(never)]
    fn make_chain(self, sites: &mut Vec<Site<T>>, turns: &mut Turns) -> Option<usize> {
        self.put_in_order(sites, turns)?;
        let is_left = |site: &Site<T>| site.xy[0] < self.centre[0];
        let crossings =
            sites.windows(2).filter(|pair| is_left(&pair[0]) != is_left(&pair[1])).count();
        let len = make_convex(turns, sites, Collinear::Drop);
        sites.truncate(len);
        Some(crossings)
    }

    /// An insertion sort by angle, which leaves each site strictly ahead of the one before, and the first ray first. Of
    /// those on one ray, the furthest stays.
    fn put_in_order(self, sites: &mut Vec<Site<T>>, turns: &mut Turns) -> Option<()> {
        let (mut len, mut moves_left, mut is_end) = (1, FREE_MOVES, true);
        for start in (1..sites.len()).step_by(Turns::MOST) {
            let end = sites.len().min(start + Turns::MOST);
            // If the site before is not the end of those in order, its bit is not used.
            let ahead = turns.left([self.centre], &sites[start - 1..end], false);
            moves_left += Turns::MOST / POINTS_PER_MOVE;
            if len == start && is_end && ahead.trailing_ones() as usize == end - start {
                len = end;
                continue;
            }
            for next in start..end {
                let site = sites[next];
                if is_end && ahead >> (next - start) & 1 == 1 {
                    (sites[len], len) = (site, len + 1);
                    continue;
                }
                let mut at = len;
                let turn = loop {
                    match orient(self.centre, sites[at.checked_sub(1)?].xy, site.xy) {
                        Orientation::Clockwise => {
                            (at, moves_left) = (at - 1, moves_left.checked_sub(1)?)
                        }
                        turn => break turn,
                    }
                };
                if turn == Orientation::Collinear {
                    sites[at - 1] = self.further(sites[at - 1], site)?;
                } else {
                    for place in (at..len).rev() {
                        sites[place + 1] = sites[place];
                    }
                    (sites[at], len) = (site, len + 1);
                }
                is_end = sites[len - 1].xy == site.xy;
            }
        }
        sites.truncate(len);
        Some(())
    }

    /// Of two sites on a line through the centre, the further or the one with the lower id, if they are on one side.
    fn further(self, a: Site<T>, b: Site<T>) -> Option<Site<T>> {
        let side = cmp_xy(a.xy, self.centre);
        let is_b = if a.xy == b.xy { b.id < a.id } else { cmp_xy(b.xy, a.xy) == side };
        (side.is_ne() && side == cmp_xy(b.xy, self.centre)).then_some(if is_b { b } else { a })
    }
}
