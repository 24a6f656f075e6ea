//! The three shuffles, the block sizes, and the density threshold (sections 5 and 6).

use hullkit::rank::{BlockSize, Bloom, BoundingBox, RankSort, Ranker, Ranking, Shuffle};
use hullkit_testkit::Rng;

use crate::experiments::prelude::*;
use crate::experiments::shared::{Cells, SMALL_BOX, dense_inputs, melkman, on_each};

pub fn block_sizes(bench: &Bench, section: &mut Section) -> Result<()> {
    let sort = RankSort::new().bounds(BoundingBox::new([0, 0], SMALL_BOX.map(|side| side - 1))?);
    let mut gains = Vec::new();
    for percent in [0.5, 3.0, 10.0, 42.0] {
        bench.doing(format!("block sizes at {percent} %"));
        let sets = dense_inputs(bench, SMALL_BOX, percent / 100.0);
        let with = |shuffle| on_each(&sets, move |set| sort.shuffle(shuffle).points(set));
        let [by_16, by_32, by_64] =
            [BlockSize::Bits16, BlockSize::Bits32, BlockSize::Bits64].map(Shuffle::Fast);
        let times = bench.race(0.3, [Shuffle::Plain, by_16, by_32, by_64].map(with));
        // It takes a thousand times as long as the others, so one input is enough.
        let [whole] = bench.race(0.0, [timed(|| sort.shuffle(Shuffle::Bit).points(&sets[0]))]);
        let gain = 100.0 * (1.0 - times[3].over(times[2]));
        let mut cells = row![percent, Cell::time(whole, US)];
        cells.extend(times.map(|time| Cell::time(time, US)));
        cells.push(gain.into());
        section.add(
            "Steps 2 to 4 on 640×480 without INDIRECT, by shuffle (µs)",
            "density (%) | Bit_Shuffle | Shuffle | Fast_Shuffle, p = 16 | p = 32 | p = 64 | 64 over 32 (%)",
            cells,
        );
        gains.push(gain);
    }
    section.claim(
        ["the gain of p = 64 over p = 32, at densities up to 42 % (%)", "5 to 40"],
        &gains,
        Between(5.0, 40.0),
    );
    trailing_zeros(bench, section);
    Ok(())
}

/// `Fast_Shuffle` as printed, with a call of log for each bit.
fn shuffle_by_log(bloom: &Bloom<u32>) -> Vec<usize> {
    let mut positions = Vec::new();
    for (j, mut number) in bloom.blocks().iter().copied().enumerate() {
        while number != 0 {
            let rest = number & (number - 1);
            positions.push(32 * j + f64::from(number - rest).log2() as usize);
            number = rest;
        }
    }
    positions
}

fn trailing_zeros(bench: &Bench, section: &mut Section) {
    let cells = (SMALL_BOX[0] * SMALL_BOX[1]) as usize;
    let (mut bloom, mut rng) = (Bloom::<u32>::new(cells), Rng::with_seed(bench.seed));
    (0..cells / 2).for_each(|_| _ = bloom.insert(rng.usize(..cells)));
    let by_zeros = || {
        let mut positions = Vec::new();
        bloom.fast_shuffle().for_each(|position| positions.push(position));
        positions
    };
    section.check("the shuffle by log", shuffle_by_log(&bloom) == by_zeros());
    let [log, zeros] = bench.race(0.1, [timed(|| shuffle_by_log(&bloom)), timed(by_zeros)]);
    section.claim(
        ["Fast_Shuffle's speed-up from counting zeros instead of calling log", "much faster"],
        &[log.over(zeros)],
        AtLeast(2.0),
    );
}

/// Section 6 derives its threshold as the density at which the empty blocks cost as much as
/// Melkman's two tests for each point. Here both are timed at that density.
pub fn at_the_threshold(bench: &Bench, section: &mut Section) -> Result<()> {
    let side = bench.size(1 << 14, 1 << 12);
    let ranker = Ranker::new(BoundingBox::new([0, 0], [side - 1; 2])?, Ranking::Columns)?;
    let n = (BlockSize::Bits64.linear_threshold() * ranker.max_rank() as f64).ceil() as usize;
    let rng = &mut Rng::with_seed(bench.seed);
    let mut chain: Cells = (0..n).map(|_| [rng.i32(0..side), rng.i32(0..side)]).collect();
    chain.sort_unstable();
    let mut bloom = Bloom::<usize>::new(ranker.max_rank() as usize);
    for rank in chain.iter().filter_map(|&point| ranker.rank(point)) {
        bloom.insert(rank as usize - 1);
    }
    let [shuffle, hull] = bench.race(
        0.1,
        [timed(|| bloom.fast_shuffle().sum::<usize>()), timed(|| melkman(chain.iter().copied()))],
    );
    section.claim(
        ["Fast_Shuffle's time over Melkman's, at a density of 9.2e-7", "1: effectively linear"],
        &[shuffle.over(hull)],
        AtMost(2.0),
    );
    Ok(())
}
