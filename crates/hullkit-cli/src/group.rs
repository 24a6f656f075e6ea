//! One group's points, kept in bounded memory wherever the options allow.

use hullkit::approx::{Approximation, Method};
use hullkit::{Accumulator, Algorithm, Error, Hull, Options};
use hullkit_io::Number;

use crate::args::Args;

/// A run shorter than this is cheaper to push point by point than to take the hull of.
const MIN_RUN: usize = 64;

/// Held points are cut down to their hull at this many, a few megabytes, or at the second if there
/// are groups, each of which may hold as many.
const HELD: usize = 1 << 18;
const HELD_BY_EACH: usize = 1 << 12;

/// Takes one group's rows as they are read.
pub trait Group<T> {
    fn new(args: &Args) -> Self;

    fn extend(&mut self, first_row: u64, run: &[[T; 2]], args: &Args) -> Result<(), Error>;

    /// The points taken, before any percentage.
    fn count(&self) -> u64;

    fn hull(&self, args: &Args) -> Result<Hull<T, u64>, Error>;
}

/// Whether the hull needs nothing but the default engine, which takes a stream.
pub fn can_stream(args: &Args) -> bool {
    args.algorithm == Algorithm::Auto && args.percent.is_none()
}

impl<T: Number> Group<T> for Accumulator<T> {
    fn new(args: &Args) -> Self {
        Self::new(args.collinear)
    }

    fn extend(&mut self, first_row: u64, run: &[[T; 2]], _: &Args) -> Result<(), Error> {
        if run.len() < MIN_RUN {
            (first_row..).zip(run).try_for_each(|(row, point)| self.push(row, point))
        } else {
            self.extend(first_row, run)
        }
    }

    fn count(&self) -> u64 {
        self.count()
    }

    fn hull(&self, _: &Args) -> Result<Hull<T, u64>, Error> {
        Ok(self.hull())
    }
}

/// For an algorithm or a measure that needs its points at once.
pub struct Held<T> {
    rows: Vec<u64>,
    points: Vec<[T; 2]>,
    count: u64,
    /// How many points were left when they were last cut down to their hull.
    reduced: usize,
}

fn options(args: &Args) -> Options {
    let options = Options::new().algorithm(args.algorithm).collinear(args.collinear);
    args.percent.map_or(options, |percent| options.percent(percent))
}

impl<T: Number> Held<T> {
    pub fn approximation(&self, method: Method, args: &Args) -> Result<Approximation, Error> {
        options(args).approximate(&self.points, method, args.sectors as usize)
    }
}

impl<T: Number> Group<T> for Held<T> {
    fn new(_: &Args) -> Self {
        Self { rows: Vec::new(), points: Vec::new(), count: 0, reduced: 0 }
    }

    fn extend(&mut self, first_row: u64, run: &[[T; 2]], args: &Args) -> Result<(), Error> {
        self.rows.extend((first_row..).take(run.len()));
        self.points.extend_from_slice(run);
        self.count += run.len() as u64;
        let most = if args.group_by.is_some() { HELD_BY_EACH } else { HELD };
        if args.percent.is_none() && self.points.len() >= most.max(2 * self.reduced) {
            // Later repeats of these vertices have higher rows, so the lowest still wins.
            (self.points, self.rows) = self.hull(args)?.into_parts();
            self.reduced = self.points.len();
        }
        Ok(())
    }

    fn count(&self) -> u64 {
        self.count
    }

    fn hull(&self, args: &Args) -> Result<Hull<T, u64>, Error> {
        Ok(options(args).convex_hull(&self.points)?.map_indices(|at| self.rows[at]))
    }
}
