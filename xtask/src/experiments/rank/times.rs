//! Figure 3, and the race against sorting of section 7.

use hullkit::filter::DEFAULT_TABLE_LIMIT;
use hullkit::rank::{BlockSize, RankSort, Shuffle};
use hullkit_testkit::shapes::dense_box;

use crate::experiments::prelude::*;
use crate::experiments::shared::{
    BIG_BOX, Cells, SMALL_BOX, SORTING, dense_inputs, doublings, equal_totals, melkman, on_each,
    series, sorting,
};

/// The paper's five steps use INDIRECT, so the claims are judged on that form.
pub fn figure_3(bench: &Bench, section: &mut Section) -> Result<()> {
    let axes = ["points", "time (ms)"];
    let mut plot = Plot::new("time", "Figure 3: steps 1 to 4, with p = 32", axes, Style::Curves);
    let sort = RankSort::new().shuffle(Shuffle::Fast(BlockSize::Bits32));
    for (sides, densest, flat_from) in [(SMALL_BOX, 0.85, 8192), (BIG_BOX, 0.1, 65_536)] {
        let (name, cells) = (format!("{}×{}", sides[0], sides[1]), f64::from(sides[0] * sides[1]));
        let indirect = format!("{name}, INDIRECT");
        bench.doing(format!("Figure 3, {name}"));
        let sizes = [doublings(8, 17), vec![(densest * cells).round() as usize]].concat();
        let inputs =
            Vec::from_iter(sizes.iter().map(|&n| dense_inputs(bench, sides, n as f64 / cells)));
        let mut chains = Vec::new();
        for sets in &inputs {
            let each = sets.iter().map(|set| Ok((set, sort.indices(set)?, sort.points(set)?)));
            chains.push(each.collect::<Result<Vec<_>>>()?);
        }
        let contenders = inputs.iter().zip(&chains).map(|(sets, chains)| {
            [
                on_each(sets, |set| sort.indices(set)),
                on_each(chains, |(set, indices, _)| melkman(indices.iter().map(|&i| set[i]))),
                on_each(sets, |set| sort.points(set)),
                on_each(chains, |(_, _, chain)| melkman(chain.iter().copied())),
                sorting(sets),
            ]
        });
        let (times, mut shares) = (bench.race_sizes(contenders), Vec::new());
        for (&n, &[with, hull_with, without, hull_without, _]) in sizes.iter().zip(&times) {
            let mut cells = row![format!("{name}, {n}")];
            let [share, _] = [[with, hull_with], [without, hull_without]].map(|[rank, hull]| {
                let share = 100.0 * rank.median / (rank.median + hull.median);
                cells.extend(row![Cell::time(rank, MS), Cell::time(hull, MS), share]);
                share
            });
            let columns = "box, points | steps 1–4 with INDIRECT | step 5 | share (%) | steps 1–4 without | step 5, without | share without (%)";
            section.add("Figure 3 (ms), and ranking's share of the time", columns, cells);
            plot.add(&indirect, [n as f64, with.median / MS]);
            plot.add(&name, [n as f64, without.median / MS]);
            shares.extend((n >= flat_from).then_some(share));
        }
        let claim = format!("Figure 3, {name}: the time of steps 1 to 4 against n");
        let [ours, .., sorts] = series(&sizes, &times);
        let control = Some((SORTING, &sorts[..]));
        section.growth([&claim, "linear"], &ours, Growth::LINEAR, control);
        let claim = format!("Figure 3, {name}: ranking's share from n = {flat_from} on (%)");
        section.claim([&claim, "about 15"], &shares, Factor(15.0, 1.5));
    }
    section.plots.push(plot);
    Ok(())
}

/// Theorem 2, at a fixed density, so that the box grows with the points. Its table must stay in cache
/// for the time to follow the count of steps, so this is the form without INDIRECT.
pub fn theorem_2(bench: &Bench, section: &mut Section) {
    bench.doing("Theorem 2");
    let sizes = doublings(6, 15);
    let inputs = equal_totals(&sizes, |n, copy| {
        let side = (10 * n).isqrt() as i32;
        dense_box([side; 2], n as f64 / f64::from(side * side), bench.seed + copy)
    });
    let ranking = |sets| on_each(sets, |set: &Cells| RankSort::new().points(set));
    let times = bench.race_sizes(inputs.iter().map(|sets| [ranking(sets), sorting(sets)]));
    let [ours, sorts] = series(&sizes, &times);
    let claim = ["Theorem 2: the time of steps 1 to 4 against n, at a density of 10 %", "O(n)"];
    section.growth(claim, &ours, Growth::LINEAR, Some((SORTING, &sorts)));
}

pub fn against_sorting(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut plot = Plot::new(
        "density",
        "Ranking against sorting, on 2048×1536",
        ["density (%)", "time for each point (ns)"],
        Style::Curves,
    );
    let (mut over_sort, mut over_engine) = (Vec::new(), Vec::new());
    for percent in [0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 6.0, 10.0, 30.0] {
        bench.doing(format!("against sorting at {percent} %"));
        let sets = dense_inputs(bench, BIG_BOX, percent / 100.0);
        let times @ [ranked, sorted, engine] = bench.race(
            0.2,
            [
                on_each(&sets, |set| exact::rank(set, Drop, DEFAULT_TABLE_LIMIT)),
                on_each(&sets, |set| exact::monotone_chain(set, Drop)),
                on_each(&sets, |set| convex_hull(&set[..])),
            ],
        );
        let n = sets[0].len();
        section.check(
            format!("the hull at {percent} %"),
            exact::rank(&sets[0], Drop, DEFAULT_TABLE_LIMIT)?
                == exact::monotone_chain(&sets[0], Drop)?,
        );
        for (name, timing) in ["rank", "monotone chain", "default engine"].into_iter().zip(times) {
            plot.add(name, [percent, timing.each(n).median * 1e9]);
        }
        if percent / 100.0 >= 1.0 / (n as f64).log2() {
            over_sort.push(sorted.over(ranked));
            over_engine.push(engine.over(ranked));
        }
    }
    for (rival, leads) in [("the monotone chain", over_sort), ("our default engine", over_engine)] {
        let claim = format!("speed-up over {rival}, at densities from 1/log₂ n");
        section.claim([&claim, "faster than any O(n log n) method"], &leads, AtLeast(1.0));
    }
    section.plots.push(plot);
    Ok(())
}
