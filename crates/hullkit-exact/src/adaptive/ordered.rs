//! The strict hull of points that come in order, as along a contour. It needs no sort.
//!
//! From the smallest point to the largest, the input leads one way round along the lower chain, and the other
//! way along the upper. As a rule each point lies beyond its chain's end. If not, the end is moved *aside* until
//! it does, like the text after an editor's cursor. The work is given up once too much has been moved, or if a
//! point that one chain drops is on the other's side of the chord.

use alloc::vec::Vec;

use hullkit_filter::internal::NotFinite;
use hullkit_geom::internal::{Site, estimate_cross, turns_left};
use hullkit_geom::{Coord, Hull, Points};

use super::dense::{ends_of, result_arrays, shortened};

/// Beyond this many moves for each point read, and a few to start with, a sort is quicker.
const MOVES_PER_POINT: usize = 2;
const FREE_MOVES: usize = 64;

/// The points that are tested together for a convex run.
const BLOCK: usize = 32;

/// Whether x changes direction at under a quarter of the sites. In shuffled input it does at two thirds.
pub(super) fn is_in_order<T: Coord>(sites: &[Site<T>]) -> bool {
    let rises = |pair: &[Site<T>]| pair[0].xy[0] < pair[1].xy[0];
    4 * sites.windows(3).filter(|three| rises(three) != rises(&three[1..])).count() < sites.len()
}

/// The hull of a long input, straight into the result's arrays, unless it is too far out of order.
pub(super) fn hull<P: Points + ?Sized>(points: &P) -> Result<Option<Hull<P::Coord>>, NotFinite> {
    let (len, ends) = (points.len(), ends_of(points, 0..points.len())?);
    let (vertices, indices) = result_arrays(len + 2);
    let mut chains = Chains { vertices, indices, aside: Default::default() };
    let len = chains.hull(len, ends, |index| Site::at(points, index));
    Ok(len.map(|len| shortened(chains.vertices, chains.indices, len)))
}

/// Memory for both chains. The lower grows from the front of the arrays and the upper from the back, so that
/// they end up counter-clockwise.
#[derive(Clone, Debug, Default)]
pub(super) struct Chains<T> {
    vertices: Vec<[T; 2]>,
    indices: Vec<usize>,
    aside: Vec<Site<T>>,
}

impl<T: Coord> Chains<T> {
    /// Replaces finite `sites` with their hull, unless they are too far out of order.
    pub fn replace_with_hull(&mut self, sites: &mut Vec<Site<T>>) -> Option<()> {
        // The arrays hold ids as indices, which may be narrower.
        sites.iter().try_for_each(|site| usize::try_from(site.id).map(drop)).ok()?;
        let ends = ends_of(&sites[..], 0..sites.len()).ok()?;
        if self.vertices.len() < sites.len() + 2 {
            self.vertices.resize(sites.len() + 2, [T::default(); 2]);
            self.indices.resize(sites.len() + 2, 0);
        }
        let len = self.hull(sites.len(), ends, |at| sites[at])?;
        sites.truncate(len);
        for (site, (&xy, &id)) in sites.iter_mut().zip(self.vertices.iter().zip(&self.indices)) {
            *site = Site { xy, id: id as u64 };
        }
        Some(())
    }

    /// Puts the hull of `len` finite sites at the front of the arrays, and returns its length. `ends` are the
    /// positions of the smallest and the largest. The arrays must have two slots to spare.
    #[inline]
    fn hull(
        &mut self,
        len: usize,
        ends: [usize; 2],
        site: impl Fn(usize) -> Site<T>,
    ) -> Option<usize> {
        if ends[0] == ends[1] {
            return None;
        }
        let [first, last] = ends.map(&site);
        let forwards = (ends[1] + len - ends[0]) % len;
        let at = |place: usize| if place >= len { place - len } else { place };
        let middle = |steps: usize| site(at(ends[0] + steps)).xy;
        let is_counter_clockwise = if 2 * forwards > len {
            !turns_left(first.xy, last.xy, middle(forwards / 2), false)
        } else {
            turns_left(first.xy, last.xy, middle(forwards.midpoint(len)), false)
        };
        // Each path, as its length and a function from a count of steps to a site.
        let path = |is_forwards: bool| {
            let (start, step, count) = if is_forwards {
                (ends[0] + 1, 1, forwards - 1)
            } else {
                (ends[0] + len - 1, usize::MAX, len - forwards - 1)
            };
            let site = &site;
            (count, move |steps: usize| site(at(start.wrapping_add(steps.wrapping_mul(step)))))
        };
        let mut walk = Walk::new(self, first, last);
        walk.chain::<0>(path(is_counter_clockwise))?;
        walk.chain::<1>(path(!is_counter_clockwise))?;
        Some(walk.finish())
    }
}

struct Walk<'a, T> {
    vertices: &'a mut [[T; 2]],
    indices: &'a mut [usize],
    aside: &'a mut Vec<Site<T>>,
    lens: [usize; 2],
    /// The last two vertices of the chain in hand, which would be slow to load just after they are stored.
    tail: [[T; 2]; 2],
    chord: [Site<T>; 2],
    moves_left: usize,
}

impl<'a, T: Coord> Walk<'a, T> {
    #[inline(always)]
    fn new(chains: &'a mut Chains<T>, first: Site<T>, last: Site<T>) -> Self {
        let Chains { vertices, indices, aside } = chains;
        aside.clear();
        let indices = &mut indices[..vertices.len()];
        let mut walk = Self {
            vertices,
            indices,
            aside,
            lens: [0; 2],
            tail: [first.xy; 2],
            chord: [first, last],
            moves_left: FREE_MOVES,
        };
        (0..2).for_each(|side| walk.push(side, first));
        walk
    }

    /// The slot of the vertex that is `back` from the end of a chain.
    #[inline(always)]
    fn slot(&self, side: usize, back: usize) -> usize {
        let at = self.lens[side] - back;
        if side == 0 { at } else { self.vertices.len() - 1 - at }
    }

    #[inline(always)]
    fn push(&mut self, side: usize, site: Site<T>) {
        self.lens[side] += 1;
        self.replace_end(side, site);
        self.tail = [self.tail[1], site.xy];
    }

    /// Takes off the end of a chain, which must not be its start.
    #[inline(always)]
    fn pop(&mut self, side: usize) -> Site<T> {
        let end = self.end(side);
        self.lens[side] -= 1;
        self.tail = [self.vertices[self.slot(side, self.lens[side].min(2))], self.tail[0]];
        end
    }

    #[inline(always)]
    fn end(&self, side: usize) -> Site<T> {
        let slot = self.slot(side, 1);
        Site { xy: self.vertices[slot], id: self.indices[slot] as u64 }
    }

    /// Writes the end of a chain. `tail` stays, so only `push` may change its place.
    #[inline(always)]
    fn replace_end(&mut self, side: usize, site: Site<T>) {
        let slot = self.slot(side, 1);
        (self.vertices[slot], self.indices[slot]) = (site.xy, site.id as usize);
    }

    /// Makes a chain of the sites between the chord's ends.
    #[inline(always)]
    fn chain<const SIDE: usize>(
        &mut self,
        (count, site): (usize, impl Fn(usize) -> Site<T>),
    ) -> Option<()> {
        self.tail = [self.chord[0].xy; 2];
        let (mut block, mut before) = ([[T::default(); BLOCK + 2]; 2], 0);
        for start in (0..count).step_by(BLOCK) {
            let len = BLOCK.min(count - start);
            self.moves_left += MOVES_PER_POINT * len;
            // After a block that was all vertices, the next may well be too.
            let was_convex = core::mem::replace(&mut before, self.lens[SIDE]) + BLOCK == before;
            if was_convex && len == BLOCK && self.aside.is_empty() {
                let [xs, ys] = &mut block;
                for (at, (x, y)) in xs.iter_mut().zip(ys).enumerate() {
                    [*x, *y] = if at < 2 { self.tail[at] } else { site(start + at - 2).xy };
                }
                if is_convex_run::<T, SIDE>(&block) {
                    (start..start + len).for_each(|at| self.push(SIDE, site(at)));
                    continue;
                }
            }
            for site in (start..start + len).map(&site) {
                if self.aside.is_empty() && self.tail[1][0] < site.xy[0]
                    || self.make_way::<SIDE>(site)?
                {
                    self.append::<SIDE>(site)?;
                }
            }
        }
        while let Some(next) = self.aside.pop() {
            self.push(SIDE, next);
        }
        self.append::<SIDE>(self.chord[1])
    }

    #[inline(always)]
    fn append<const SIDE: usize>(&mut self, site: Site<T>) -> Option<()> {
        while self.lens[SIDE] > 1 && !is_convex::<T, SIDE>(self.tail[0], self.tail[1], site.xy) {
            let dent = self.pop(SIDE);
            self.dismiss::<SIDE>(dent)?;
        }
        self.push(SIDE, site);
        Some(())
    }

    /// Checks that a site which is not on this chain cannot be on the other.
    #[inline(always)]
    fn dismiss<const SIDE: usize>(&mut self, site: Site<T>) -> Option<()> {
        let [first, last] = self.chord;
        if site.xy == last.xy && site.id < last.id {
            self.chord[1] = site;
        }
        (!is_convex::<T, SIDE>(last.xy, site.xy, first.xy)).then_some(())
    }

    /// Moves vertices until just those beyond `site` are aside. Returns whether it is a new vertex, and then
    /// drops those aside that it hides.
    #[inline(always)]
    fn make_way<const SIDE: usize>(&mut self, site: Site<T>) -> Option<bool> {
        while site.xy < self.tail[1] {
            self.moves_left = self.moves_left.checked_sub(1)?;
            let end = self.pop(SIDE);
            self.aside.push(end);
        }
        while let Some(next) = self.aside.pop_if(|next| next.xy <= site.xy) {
            self.push(SIDE, next);
        }
        let end = self.end(SIDE);
        if end.xy == site.xy {
            if site.id < end.id {
                self.replace_end(SIDE, site);
            }
            return Some(false);
        }
        if self.aside.last().is_some_and(|next| !is_convex::<T, SIDE>(end.xy, site.xy, next.xy)) {
            return self.dismiss::<SIDE>(site).map(|()| false);
        }
        while let [.., after, next] = self.aside[..]
            && !is_convex::<T, SIDE>(site.xy, next.xy, after.xy)
        {
            self.dismiss::<SIDE>(next)?;
            self.aside.pop();
        }
        Some(true)
    }

    fn finish(mut self) -> usize {
        // Either chain may have met a repeat of an end, with a lower id.
        let upper_first = self.vertices.len() - 1;
        if self.indices[upper_first] < self.indices[0] {
            (self.vertices[0], self.indices[0]) =
                (self.vertices[upper_first], self.indices[upper_first]);
        }
        self.replace_end(0, self.chord[1]);
        // Both chains have both ends.
        let upper = self.slot(1, 2)..self.vertices.len() - 1;
        self.vertices.copy_within(upper.clone(), self.lens[0]);
        self.indices.copy_within(upper.clone(), self.lens[0]);
        self.lens[0] + upper.len()
    }
}

/// Whether three points in ascending order can follow each other on the lower chain, or the upper.
#[inline(always)]
fn is_convex<T: Coord, const SIDE: usize>(a: [T; 2], b: [T; 2], c: [T; 2]) -> bool {
    if SIDE == 0 { turns_left(a, b, c, false) } else { turns_left(a, c, b, false) }
}

/// Whether the estimate alone shows that all of these x and y can follow each other. It vectorises.
#[inline(never)]
fn is_convex_run<T: Coord, const SIDE: usize>([xs, ys]: &[[T; BLOCK + 2]; 2]) -> bool {
    let mut faults = 0_u64;
    for at in 0..BLOCK {
        let (a, b, c) = ([xs[at], ys[at]], [xs[at + 1], ys[at + 1]], [xs[at + 2], ys[at + 2]]);
        let (value, bound) = estimate_cross(a, b, a, c);
        faults |= u64::from(!((if SIDE == 0 { value } else { -value } > bound) & (b[0] < c[0])));
    }
    faults == 0
}
