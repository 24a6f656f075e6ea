//! What several papers' experiments share: Melkman's algorithm on a chain, and the timing of a cost
//! that is claimed to be linear, with a sort as its control.

use hullkit::exact::Melkman;
use hullkit::{Error, Hull};
use hullkit_testkit::shapes::dense_box;

use super::prelude::*;
use crate::bench::timing::{Contender, clock};

pub type Cells = Vec<[i32; 2]>;

/// The control for every claim of linear time.
pub const SORTING: &str = "a sort of the same points";

pub fn melkman(chain: impl IntoIterator<Item = [i32; 2]>) -> Result<Hull<i32>, Error> {
    let mut online = Melkman::new();
    chain.into_iter().try_for_each(|point| online.push(point))?;
    online.hull()
}

/// Times `work` on each of some inputs in turn.
pub fn on_each<'a, I, R>(inputs: &'a [I], work: impl Fn(&'a I) -> R + 'a) -> Contender<'a> {
    let mut all = timed(move || Vec::from_iter(inputs.iter().map(&work)));
    Box::new(move || Some(all()? / inputs.len() as f64))
}

/// Times a comparison sort of each input, by x and then y, with the copy outside the timing.
pub fn sorting<T: hullkit::Coord>(inputs: &[Vec<[T; 2]>]) -> Contender<'_> {
    let sort = |points: &Vec<[T; 2]>| {
        let mut copy = points.clone();
        clock(|| copy.sort_unstable_by(|a, b| hullkit::cmp_xy(*a, *b)))
    };
    Box::new(move || Some(inputs.iter().map(sort).sum::<f64>() / inputs.len() as f64))
}

/// How many different inputs of `n` points to time, so that the branch predictor cannot learn one.
pub fn copies(n: usize) -> u64 {
    20_000_usize.div_ceil(n).min(40) as u64
}

/// For each size, inputs that together have as many points as the largest. Every size then reads as
/// much memory, so that the cache favours none.
pub fn equal_totals<I>(sizes: &[usize], input: impl Fn(usize, u64) -> I) -> Vec<Vec<I>> {
    let total = sizes.iter().copied().max().unwrap_or(0);
    sizes.iter().map(|&n| (0..(total / n) as u64).map(|copy| input(n, copy)).collect()).collect()
}

/// The rank paper's two boxes.
pub const SMALL_BOX: [i32; 2] = [640, 480];
pub const BIG_BOX: [i32; 2] = [2048, 1536];

/// [`copies`] of random distinct cells that fill this share of a box.
pub fn dense_inputs(bench: &Bench, sides: [i32; 2], density: f64) -> Vec<Cells> {
    let n = (density * f64::from(sides[0] * sides[1])).ceil() as usize;
    (0..copies(n)).map(|i| dense_box(sides, density, bench.seed + i)).collect()
}

/// Each contender's median times against the sizes, from [`Bench::race_sizes`].
pub fn series<const N: usize>(sizes: &[usize], times: &[[Timing; N]]) -> [Vec<Sample>; N] {
    let samples =
        |i: usize| sizes.iter().zip(times).map(move |(&n, all)| [n as f64, all[i].median]);
    std::array::from_fn(|i| samples(i).collect())
}

/// The sizes 2^`from` to 2^`to`.
pub fn doublings(from: u32, to: u32) -> Vec<usize> {
    (from..=to).map(|power| 1 << power).collect()
}
