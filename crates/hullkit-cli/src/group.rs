//! One group's points, kept in bounded memory wherever the options allow.

use hullkit::approx::{Approximation, Method};
use hullkit::{Accumulator, Algorithm, Error, Hull, Options};
use hullkit_geom::internal::hull_from_parts;
use hullkit_io::Number;

use crate::args::Args;

/// A run shorter than this is cheaper to push point by point than to take the hull of.
const MIN_RUN: usize = 64;

/// Held points are cut down to their hull at this many, or at the second if there are groups.
const HELD: usize = 1 << 18;
const HELD_BY_EACH: usize = 1 << 12;

pub enum Group<T> {
    /// The default: a stream through the engine.
    Streamed(Accumulator<T>),
    /// For an algorithm or a measure that needs its points at once.
    Held { rows: Vec<u64>, points: Vec<[T; 2]>, count: u64, reduced: usize },
}

fn options(args: &Args) -> Options {
    let options = Options::new().algorithm(args.algorithm).collinear(args.collinear);
    args.percent.map_or(options, |percent| options.percent(percent))
}

impl<T: Number> Group<T> {
    pub fn new(args: &Args) -> Self {
        if args.algorithm == Algorithm::Auto && args.percent.is_none() && args.approx.is_none() {
            Self::Streamed(Accumulator::new(args.collinear))
        } else {
            Self::Held { rows: Vec::new(), points: Vec::new(), count: 0, reduced: 0 }
        }
    }

    /// The points taken, before any percentage.
    pub fn count(&self) -> u64 {
        match self {
            Self::Streamed(accumulator) => accumulator.count(),
            Self::Held { count, .. } => *count,
        }
    }

    pub fn extend(&mut self, first_row: u64, run: &[[T; 2]], args: &Args) -> Result<(), Error> {
        match self {
            Self::Streamed(accumulator) if run.len() < MIN_RUN => {
                (first_row..).zip(run).try_for_each(|(row, point)| accumulator.push(row, point))
            }
            Self::Streamed(accumulator) => accumulator.extend(first_row, run),
            Self::Held { rows, points, count, reduced } => {
                rows.extend((first_row..).take(run.len()));
                points.extend_from_slice(run);
                *count += run.len() as u64;
                let most = if args.group_by.is_some() { HELD_BY_EACH } else { HELD };
                if args.percent.is_none() && points.len() >= most.max(2 * *reduced) {
                    // Later repeats of these vertices have higher rows, so ties still fall right.
                    let hull = options(args).convex_hull(points)?;
                    (*rows, *points) = (
                        hull.indices().iter().map(|&at| rows[at]).collect(),
                        hull.vertices().to_vec(),
                    );
                    *reduced = points.len();
                }
                Ok(())
            }
        }
    }

    pub fn hull(self, args: &Args) -> Result<Hull<T, u64>, Error> {
        match self {
            Self::Streamed(accumulator) => Ok(accumulator.hull()),
            Self::Held { rows, points, .. } => {
                let hull = options(args).convex_hull(&points)?;
                Ok(hull_from_parts(
                    hull.vertices().to_vec(),
                    hull.indices().iter().map(|&at| rows[at]).collect(),
                ))
            }
        }
    }

    pub fn approximation(self, method: Method, args: &Args) -> Result<Approximation, Error> {
        let points = match self {
            Self::Streamed(accumulator) => accumulator.hull().vertices().to_vec(),
            Self::Held { points, .. } => points,
        };
        options(args).approximate(&points, method, args.sectors as usize)
    }
}
