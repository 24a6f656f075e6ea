//! Quickhull with several instruction streams: section 5 of Atwah, Baker and Akl. A stream that
//! splits an edge leaves both halves on a job stack, from which idle streams take them.
//!
//! Every job takes the same steps, so the streams move in rounds. That makes the counts
//! independent of how real threads are scheduled.

use alloc::vec::Vec;

use hullkit_geom::internal::invalid_argument;
use hullkit_geom::{Collinear, Coord, Error};
#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::quickhull::{List, apex};
use crate::run::Cost;
use crate::{Machine, Run, Stream};

/// The hull by MASC Quickhull on `streams` instruction streams, in O(nh) time. With the `rayon`
/// feature they run on its current pool.
///
/// It takes the steps of [`quickhull`](crate::quickhull). Given a stream for each vertex, its
/// [critical path](Run::critical_path) is four steps for each level of the recursion, plus two.
/// The crate's documentation has an example.
///
/// # Errors
/// [`Error::InvalidArgument`] for no streams.
pub fn masc_quickhull<T: Coord>(
    machine: &Machine<T>,
    collinear: Collinear,
    streams: usize,
) -> Result<Run<T>, Error> {
    if streams == 0 {
        return Err(invalid_argument("streams", "at least 1"));
    }
    Ok(Run::counting(machine, collinear, |cost| {
        let mut first = Stream::new(machine);
        let (mut list, edges) = List::start(&mut first)?;
        *cost = Cost { steps: first.steps(), critical_path: first.steps() };

        let mut stack = Vec::from(edges);
        while !stack.is_empty() {
            let jobs = stack.split_off(stack.len().saturating_sub(streams));
            let round = side_by_side(jobs.len(), &|job| {
                let mut stream = Stream::new(machine);
                (apex(&mut stream, jobs[job]).map(|cell| cell.address()), stream.steps())
            });

            let mut longest = 0;
            for (edge, (address, steps)) in jobs.into_iter().zip(round) {
                let r = address.map(|address| machine.cell(address));
                stack.extend(r.into_iter().flat_map(|r| list.split(edge, r)));
                cost.steps += steps;
                longest = longest.max(steps);
            }
            cost.critical_path += longest;
        }
        Some(list.into_ring())
    }))
}

/// A job's result: the address of the cell that it found, and the steps that it took.
type Found = (Option<usize>, u64);

/// Runs the jobs of one round. It is not generic, so that rayon's part is compiled only once.
fn side_by_side(jobs: usize, job: &(dyn Fn(usize) -> Found + Sync)) -> Vec<Found> {
    #[cfg(feature = "rayon")]
    return (0..jobs).into_par_iter().map(job).collect();
    #[cfg(not(feature = "rayon"))]
    return (0..jobs).map(job).collect();
}
