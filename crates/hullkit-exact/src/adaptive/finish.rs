//! The hull of the sites that the filters have left, by the method that suits them.

use alloc::vec::Vec;

use hullkit_filter::internal::{sampled_indices, wrap};
use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Coord};

use super::Engine;
use super::chords::ChordFilter;
use super::in_place::Scratch;
use super::repeats::drop_repeats;
use super::star::Star;

/// Fewer sites are quicker wrapped, even in order.
const MIN_FOR_STAR: usize = 24;

/// From this many sites, the chord filter repays its tables.
const MIN_FOR_CHORDS: usize = 1536;

/// Its table comes from the hull of a sample, which grows by a factor until it would be half of the sites.
const SAMPLE: usize = 64;
const GROWTH: usize = 6;

/// Working memory, kept between calls.
#[derive(Clone, Debug, Default)]
pub(super) struct Finisher<T> {
    scratch: Scratch<T>,
}

impl<T: Coord> Finisher<T> {
    /// Replaces finite `sites` with their hull.
    pub fn replace_with_hull(&mut self, sites: &mut Vec<Site<T>>, engine: Engine) {
        self.finish(sites, engine, true);
    }

    /// The same, with gift wrapping only if it `may_wrap`.
    #[inline(never)]
    pub fn finish(&mut self, sites: &mut Vec<Site<T>>, engine: Engine, may_wrap: bool) {
        if self.by_star(sites, engine).is_some() {
            return;
        }
        filter_by_chords(sites, engine);
        let is_done = may_wrap
            && engine.collinear == Collinear::Drop
            && sites.len() > 2
            && self.wrap(sites, engine).is_some();
        if !is_done {
            drop_repeats(sites);
            self.scratch.sort_into_hull(sites, engine.collinear);
        }
    }

    /// The same, only if they go round a centre.
    pub fn by_star(&mut self, sites: &mut Vec<Site<T>>, engine: Engine) -> Option<()> {
        if sites.len() < MIN_FOR_STAR || engine.collinear == Collinear::Keep {
            return None;
        }
        Star::of(sites)?.replace_with_hull(sites, &mut self.scratch.sorted, engine.backend)
    }

    fn wrap(&mut self, sites: &mut Vec<Site<T>>, engine: Engine) -> Option<()> {
        let wrapped = wrap(sites.len(), |at| sites[at], engine.backend)?;
        self.scratch.make_room(wrapped.count());
        let ring = &mut self.scratch.sorted[..wrapped.count()];
        wrapped.fill(ring, |at| sites[at]);
        sites.clear();
        sites.extend_from_slice(ring);
        Some(())
    }
}

/// Drops most of the finite `sites`, if they are many and a sample shows that few are vertices.
#[inline(never)]
pub(super) fn filter_by_chords<T: Coord>(sites: &mut Vec<Site<T>>, engine: Engine) {
    if sites.len() >= MIN_FOR_CHORDS {
        drop_repeats(sites);
    }
    if sites.len() < MIN_FOR_CHORDS {
        return;
    }
    let sample =
        |count: usize| Vec::from_iter(sampled_indices(sites.len(), count).map(|at| sites[at]));
    let (mut count, mut kept) = (SAMPLE, sample(SAMPLE));
    let Some(mut filter) = ChordFilter::new(&kept, sites.len(), engine) else { return };
    loop {
        if 2 * filter.add_to_hull(&kept) > count {
            return;
        }
        kept.clear();
        count *= GROWTH;
        if 2 * count > sites.len() {
            break;
        }
        let sample = sample(count);
        filter.filter(&sample[..], 0..count, |at| kept.push(sample[at]));
    }
    filter.filter(&sites[..], 0..sites.len(), |at| kept.push(sites[at]));
    sites.clear();
    sites.append(&mut kept);
}
