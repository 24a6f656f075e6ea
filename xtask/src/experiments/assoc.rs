//! Atwah, Baker and Akl.

use hullkit::assoc::{Machine, Run, graham, jarvis, masc_quickhull, quickhull};
use hullkit_testkit::Rng;

use super::prelude::*;
use crate::bench::verdict::Verdict;

pub const TITLE: &str = "Associative hulls (Atwah, Baker and Akl)";
pub const KIND: Kind = Kind::Paper;

/// Tables 1 and 2: the points, the hull's vertices, and the seconds of Graham, Jarvis and
/// Quickhull.
const TABLES: [(usize, f64, [f64; 3]); 9] = [
    (100, 7.0, [0.21, 0.14, 0.17]),
    (500, 8.0, [0.33, 0.15, 0.23]),
    (1000, 10.0, [0.37, 0.21, 0.26]),
    (3000, 12.0, [0.39, 0.20, 0.29]),
    (5000, 12.0, [0.42, 0.22, 0.31]),
    (10_000, 13.0, [0.44, 0.25, 0.35]),
    (15_000, 13.0, [0.45, 0.27, 0.30]),
    (16_000, 14.0, [0.42, 0.28, 0.34]),
    (20_000, 16.0, [0.32, 0.35, 0.36]),
];
const SETS: usize = 60;
const NAMES: [&str; 3] = ["Graham (our design)", "Jarvis", "Quickhull"];

fn mean(runs: &[Run<i32>], figure: impl Fn(&Run<i32>) -> u64) -> f64 {
    runs.iter().map(figure).sum::<u64>() as f64 / runs.len() as f64
}

/// The vertices from the largest round to the smallest, both included.
fn upper_vertices(run: &Run<i32>) -> u64 {
    let ring = run.hull().vertices();
    (ring.len() + 1 - ring.windows(2).take_while(|edge| edge[0] < edge[1]).count()) as u64
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    steps_against_vertices(bench, section)?;
    steps_against_points(bench, section)?;
    tables_1_and_2(bench, section)
}

/// `n` points, of which `h` are vertices: a regular polygon around a smaller disk.
fn with_vertices(h: usize, n: usize, seed: u64) -> Result<Machine<f64>> {
    let angles = (0..h).map(|i| std::f64::consts::TAU * i as f64 / h as f64);
    let inside = Shape::Disk.points(n - h, seed).into_iter().map(|[x, y]| [0.7 * x, 0.7 * y]);
    let points: Vec<_> = angles.map(|angle| [angle.cos(), angle.sin()]).chain(inside).collect();
    Ok(Machine::new(&points)?)
}

/// On uniform points h follows log n, so that a claim about h is told from one about n only by
/// varying each while the other is held.
fn steps_against_vertices(bench: &Bench, section: &mut Section) -> Result<()> {
    type Algorithm = fn(&Machine<f64>, hullkit::Collinear) -> Run<f64>;
    let steps = |algorithm: Algorithm, sizes: &[[usize; 2]], varied: usize| {
        let sample = |&[h, n]: &[usize; 2]| {
            let run = algorithm(&with_vertices(h, n, bench.seed)?, Drop);
            Ok([[h, n][varied] as f64, run.steps() as f64])
        };
        sizes.iter().map(sample).collect::<Result<Vec<Sample>>>()
    };
    let by_vertices = Vec::from_iter((2..=10).map(|power| [1 << power, 2048]));
    let by_points = Vec::from_iter((4..=12).map(|power| [8, 1 << power]));
    for (name, algorithm) in [("Jarvis", jarvis as Algorithm), ("Quickhull", quickhull)] {
        let claim = format!("{name}: steps against h, for a fixed n");
        section.growth([&claim, "O(h)"], &steps(algorithm, &by_vertices, 0)?, Growth::LINEAR, None);
        let claim = format!("{name}: steps against n, for a fixed h");
        let ours = steps(algorithm, &by_points, 1)?;
        section.growth([&claim, "independent"], &ours, Growth::CONSTANT, None);
    }
    Ok(())
}

/// The average case. Tables 1 and 2 span too few sizes to tell log log n from log n, and their grid
/// of 5,001 values caps h, so this takes floats in a square up to a million points.
fn steps_against_points(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut series: [Vec<Sample>; 3] = Default::default();
    for n in (4..=bench.size(20, 14)).step_by(2).map(|power| 1_usize << power) {
        bench.doing(format!("the average case on {n} points"));
        let sets = (bench.size(1 << 27, 1 << 22) / n).clamp(300, 3000);
        let mut totals = [0; 3];
        for set in 0..sets as u64 {
            // These algorithms only ever select vertices, so they take the same steps on the hull
            // alone, which is far quicker to simulate. `tables_1_and_2` checks that.
            let points = Shape::Square.points(n, (bench.seed << 32) + set);
            let machine = Machine::new(convex_hull(&points[..])?.vertices())?;
            let masc = masc_quickhull(&machine, Drop, usize::MAX)?;
            let counts = [jarvis(&machine, Drop).steps(), masc.steps(), masc.critical_path()];
            totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
        }
        let means = totals.map(|total| total as f64 / sets as f64);
        series.iter_mut().zip(means).for_each(|(samples, mean)| samples.push([n as f64, mean]));
        section.add(
            "Mean steps on uniform floats in a square",
            "points | sets | Jarvis | Quickhull | MASC critical path",
            row![n, sets, means[0], means[1], means[2]],
        );
    }
    let [by_jarvis, by_quickhull, by_masc] = &series;
    for (name, samples) in [("Jarvis", by_jarvis), ("Quickhull", by_quickhull)] {
        let claim = format!("{name}: mean steps against n");
        section.growth([&claim, "O(log n)"], samples, Growth::LOG, None);
    }
    let claim = ["MASC: the mean critical path against n", "O(log log n)"];
    let control = Some(("Jarvis's steps, which are O(log n)", &by_jarvis[..]));
    let verdict = section.growth(claim, by_masc, Growth::LOG_LOG, control);
    section.check("the log log n rule rejects Jarvis's steps", verdict != Verdict::Inconclusive);
    Ok(())
}

fn tables_1_and_2(bench: &Bench, section: &mut Section) -> Result<()> {
    let rng = &mut Rng::with_seed(bench.seed);
    let mut plot = Plot::new(
        "steps",
        "Steps on the associative machine",
        ["points", "steps (mean of 60 sets)"],
        Style::Curves,
    );
    let (mut wholes, mut uppers, mut rounds, mut leads) = (vec![], vec![], vec![], vec![]);
    for (n, paper_vertices, paper_seconds) in
        TABLES.into_iter().filter(|row| !bench.quick || matches!(row.0, 100 | 1000 | 10_000))
    {
        bench.doing(format!("{n} points"));
        let set = |_| {
            Machine::new(&Vec::from_iter((0..n).map(|_| [rng.i32(0..=5000), rng.i32(0..=5000)])))
        };
        let machines = &(0..SETS).map(set).collect::<Result<Vec<_>, _>>()?;
        let on_all = |algorithm: fn(&Machine<i32>, _) -> Run<i32>| {
            move || Vec::from_iter(machines.iter().map(|machine| algorithm(machine, Drop)))
        };
        let algorithms = [on_all(graham), on_all(jarvis), on_all(quickhull)];
        let (runs, times) = (algorithms.map(|all| all()), bench.race(0.1, algorithms.map(timed)));
        let masc = machines
            .iter()
            .map(|machine| masc_quickhull(machine, Drop, usize::MAX))
            .collect::<Result<Vec<_>, _>>()?;

        let (whole, upper) =
            (mean(&masc, |run| run.hull().len() as u64), mean(&masc, upper_vertices));
        section.add(
            "Table 1: vertices (mean of 60 sets)",
            "points | paper | whole hull | upper hull",
            row![n, paper_vertices, whole, upper],
        );
        wholes.push(whole / paper_vertices);
        uppers.push(upper / paper_vertices);

        let (steps, path) =
            (runs.each_ref().map(|runs| mean(runs, Run::steps)), mean(&masc, Run::critical_path));
        let mut cells = row![n];
        for i in 0..3 {
            cells.extend([
                paper_seconds[i].into(),
                steps[i].into(),
                Cell::time(times[i].each(SETS), US),
            ]);
            plot.add(NAMES[i], [n as f64, steps[i]]);
        }
        cells.push(path.into());
        let columns = "points | Graham, paper (s) | G. steps | G. µs | Jarvis, paper (s) | J. steps | J. µs | Quickhull, paper (s) | Q. steps | Q. µs | MASC critical path";
        section.add("Table 2: steps and simulated time (mean of 60 sets)", columns, cells);
        plot.add("MASC critical path", [n as f64, path]);
        // Quickhull takes two steps to find the ends, and then four for each iteration.
        rounds.push((steps[2] - 2.0) / 4.0 / whole);
        leads.push(steps[2] / steps[1]);

        let agree =
            runs.iter().all(|runs| runs.iter().map(Run::hull).eq(masc.iter().map(Run::hull)));
        let counted =
            (steps[1] - (3.0 * whole + 4.0)).abs() + (steps[2] - (8.0 * whole - 6.0)).abs() < 1e-9;
        section.check(format!("the hulls and steps of {n} points"), agree && counted);
        let on_the_hull = |run: &Run<i32>| {
            let alone = masc_quickhull(&Machine::new(run.hull().vertices())?, Drop, usize::MAX)?;
            anyhow::Ok([alone.steps(), alone.critical_path()] == [run.steps(), run.critical_path()])
        };
        let same = masc.iter().all(|run| on_the_hull(run).is_ok_and(|same| same));
        section.check(format!("the hull of {n} points takes their steps"), same);
        if n == 10_000 {
            section.claim(
                ["Table 2: Quickhull's cost over Jarvis's at n = 10,000, ours in steps", "1.4"],
                &[steps[2] / steps[1]],
                Factor(1.4, 1.5),
            );
            section.not_comparable(
                ["Table 2: Graham's cost over Jarvis's at n = 10,000, ours in steps", "1.76"],
                &[steps[0] / steps[1]],
                "another Graham scan",
            );
            section.not_comparable(
                ["Table 2: Jarvis's time at n = 10,000 (s)", "0.25"],
                &[times[1].each(SETS).median],
                "a SIMD computer of the 1990s",
            );
        }
    }
    let claim = ["Table 2: Quickhull's cost over Jarvis's at each n", "1.03 to 1.53: Jarvis wins"];
    section.claim(claim, &leads, AtLeast(1.0));
    section.claim(["Quickhull's iterations over h", "exactly 1"], &rounds, Factor(1.0, 1.1));
    let claim = ["Table 1: our vertices over the paper's, at each n", "1"];
    section.claim(claim, &wholes, Factor(1.0, 1.25));
    let claim = ["Table 1: the same for the upper hull alone", "1"];
    section.illustration(claim, &uppers, "a reading that we chose because it fits");
    section.plots.push(plot);
    Ok(())
}
