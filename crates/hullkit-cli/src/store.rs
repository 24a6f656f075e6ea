//! Where points wait for their hulls: in bounded memory wherever the options allow.

use std::borrow::Cow;

use hullkit::approx::Method;
use hullkit::filter::central_percent;
use hullkit::{Accumulator, Algorithm, Error, Groups, Hull, Hulls, Options};
use hullkit_io::{Chunk, Grid, Number, Record};
use hullkit_table::internal::HeldGroups;

use crate::args::Args;

/// Shorter runs of rows, as between skipped ones, are gathered until there are this many points. The
/// engine then takes them at full speed.
const MIN_RUN: usize = 1 << 12;
const GATHERED: usize = 1 << 15;

/// Grouped rows are passed on at this many, which is enough for several threads.
const BUFFERED: usize = 1 << 18;

/// Held points are cut down to their hull at this many, a few megabytes, or at the second if there
/// are groups, each of which may hold as many.
const HELD: usize = 1 << 18;
const HELD_BY_EACH: usize = 1 << 12;

/// Takes rows as they are read.
pub enum Store<T> {
    One(Accumulator<T>, Buffer<T>),
    Many(Groups<T>, Buffer<T>),
    /// For an algorithm or a measure that needs its points at once. Groups are cut down at this size.
    Held(HeldGroups<T>, Options, usize),
}

#[derive(Default)]
pub struct Buffer<T> {
    pub rows: Vec<u64>,
    pub points: Vec<[T; 2]>,
    pub groups: Vec<u32>,
}

#[inline]
pub fn count(counts: &mut Vec<u64>, group: usize, points: usize) {
    if group >= counts.len() {
        counts.resize(group + 1, 0);
    }
    counts[group] += points as u64;
}

impl<T: Number> Buffer<T> {
    /// Adds a row, and tells whether it is now full.
    #[inline]
    pub fn push(&mut self, row: u64, point: [T; 2], group: usize) -> bool {
        self.rows.push(row);
        self.points.push(point);
        self.groups.push(group as u32);
        self.rows.len() >= BUFFERED
    }

    /// Forgets its rows, once they are counted. In a loop of their own, the counts' cache misses overlap.
    pub fn clear(&mut self, counts: &mut Vec<u64>) {
        self.groups.drain(..).for_each(|group| count(counts, group as usize, 1));
        self.rows.clear();
        self.points.clear();
    }

    fn empty_into_one(&mut self, one: &mut Accumulator<T>) -> Result<(), Error> {
        let hull = hullkit::exact::adaptive(&self.points[..], one.collinear())?;
        hull.indices().iter().try_for_each(|&at| one.push(self.rows[at], self.points[at]))?;
        self.rows.clear();
        self.points.clear();
        Ok(())
    }

    fn empty_into(&mut self, groups: &mut Groups<T>, counts: &mut Vec<u64>) -> Result<(), Error> {
        groups.par_extend(&self.rows[..], &self.points[..], &self.groups)?;
        self.clear(counts);
        Ok(())
    }
}

impl<T: Number> Store<T> {
    pub fn new(args: &Args) -> Self {
        let options = Options::new().algorithm(args.algorithm).collinear(args.collinear);
        let held = |most| Self::Held(HeldGroups::new(), options, most);
        match (args.algorithm == Algorithm::Auto && args.approx.is_none(), args.has_groups()) {
            _ if !args.percent.is_empty() => held(usize::MAX),
            (true, false) => Self::One(Accumulator::new(args.collinear), Buffer::default()),
            (true, true) => Self::Many(Groups::new(args.collinear), Buffer::default()),
            (false, false) => held(HELD),
            (false, true) => held(HELD_BY_EACH),
        }
    }

    /// `counts` gets the points of each group, by the time that it is finished.
    #[inline]
    pub fn take(&mut self, chunk: Chunk<'_, T>, counts: &mut Vec<u64>) -> Result<(), Error> {
        if !matches!(self, Self::Many(..)) {
            count(counts, chunk.group(), chunk.points().len());
        }
        let (group, mut rows) = (chunk.group(), (chunk.first_row()..).zip(chunk.points()));
        match self {
            Self::One(one, buffer) if chunk.points().len() < MIN_RUN => {
                buffer
                    .rows
                    .extend(chunk.first_row()..chunk.first_row() + chunk.points().len() as u64);
                buffer.points.extend_from_slice(chunk.points());
                if buffer.rows.len() < GATHERED { Ok(()) } else { buffer.empty_into_one(one) }
            }
            Self::One(one, _) => one.extend(chunk.first_row(), chunk.points()),
            Self::Many(groups, buffer) => rows.try_for_each(|(row, &point)| {
                if buffer.push(row, point, group) {
                    buffer.empty_into(groups, counts)
                } else {
                    Ok(())
                }
            }),
            Self::Held(held, options, most) => {
                rows.for_each(|(row, &point)| held.push(group, row, point));
                held.reduce(group, *most, |points| options.convex_hull(points))
            }
        }
    }

    pub fn finish(self, counts: &mut Vec<u64>) -> Result<Finished<T>, Error> {
        Ok(match self {
            Self::One(mut one, mut buffer) => {
                buffer.empty_into_one(&mut one)?;
                Finished::One(one.hull())
            }
            Self::Many(mut groups, mut buffer) => {
                buffer.empty_into(&mut groups, counts)?;
                Finished::Many(groups.par_finish())
            }
            Self::Held(held, options, _) => Finished::Held(held, options),
        })
    }
}

/// What is left of the rows once all are read. A group that had none has an empty hull.
pub enum Finished<T> {
    One(Hull<T, u64>),
    Many(Hulls<T, u64>),
    Held(HeldGroups<T>, Options),
}

/// One hull to take: of this percentage of a group that had so many points.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub group: usize,
    pub points: u64,
    pub percent: Option<f64>,
}

impl Wanted {
    /// The points that its percentage keeps, with their positions among all. `uneven` is their grid, if
    /// distances on it are not the world's.
    fn kept<T: Number>(
        self,
        points: &[[T; 2]],
        uneven: Option<Grid>,
    ) -> Result<Kept<'_, T>, Error> {
        let positions = match (self.percent, uneven) {
            (None, _) => return Ok((points.into(), None)),
            (Some(percent), None) => central_percent(points, percent)?.indices().to_vec(),
            (Some(percent), Some(grid)) => {
                central_percent(&in_world(points, grid)[..], percent)?.indices().to_vec()
            }
        };
        Ok((positions.iter().map(|&at| points[at]).collect(), Some(positions)))
    }
}

type Kept<'a, T> = (Cow<'a, [[T; 2]]>, Option<Vec<usize>>);

fn in_world<T: Number>(points: &[[T; 2]], grid: Grid) -> Vec<[f64; 2]> {
    points.iter().map(|point| grid.to_world(point.map(T::to_f64))).collect()
}

impl<T: Number> Finished<T> {
    pub fn exact(&self, wanted: Wanted, uneven: Option<Grid>) -> Result<Hull<T, u64>, Error> {
        Ok(match self {
            Self::One(hull) => hull.clone(),
            Self::Many(hulls) => hulls.hull(wanted.group).unwrap_or_default(),
            Self::Held(held, options) => held.hull(wanted.group, |points| {
                let (kept, positions) = wanted.kept(points, uneven)?;
                Ok(options
                    .convex_hull(&kept[..])?
                    .map_indices(|at| positions.as_ref().map_or(at, |all| all[at])))
            })?,
        })
    }

    /// With `moves`, the points are first moved from their `uneven` grid into the world.
    pub fn approximate(
        &self,
        wanted: Wanted,
        method: Method,
        sectors: usize,
        uneven: Option<Grid>,
        moves: bool,
    ) -> Result<Record<f64>, Error> {
        let Self::Held(held, options) = self else { unreachable!("--approx holds its points") };
        let (kept, _) = wanted.kept(held.points(wanted.group), uneven)?;
        let approximation = match uneven.filter(|_| moves) {
            Some(grid) => options.approximate(&in_world(&kept, grid)[..], method, sectors),
            None => options.approximate(&kept[..], method, sectors),
        };
        Ok(Record::approximate(None, wanted.points, &approximation?))
    }
}
