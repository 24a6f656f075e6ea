//! Atwah, Baker and Akl.

use hullkit::assoc::{Machine, Run, graham, jarvis, masc_quickhull, quickhull};
use hullkit_testkit::Rng;

use super::prelude::*;
use crate::bench::verdict::fit;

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
    let rng = &mut Rng::with_seed(bench.seed);
    let mut plot = Plot::new(
        "steps",
        "Steps on the associative machine",
        ["points", "steps (mean of 60 sets)"],
        Style::Curves,
    );
    let (mut by_vertices, mut by_log_log) = (Vec::new(), Vec::new());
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

        let (whole, upper, rule) = (
            mean(&masc, |run| run.hull().len() as u64),
            mean(&masc, upper_vertices),
            Factor(paper_vertices, 1.25),
        );
        let cells = row![n, paper_vertices, whole, rule.verdict(whole), upper, rule.verdict(upper)];
        section.add(
            "Table 1: vertices (mean of 60 sets)",
            "points | paper | whole hull | within 1.25×? | upper hull | upper within 1.25×?",
            cells,
        );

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
        by_vertices.push([whole, steps[1], steps[2]]);
        by_log_log.push([(n as f64).log2().log2(), path]);

        let agree =
            runs.iter().all(|runs| runs.iter().map(Run::hull).eq(masc.iter().map(Run::hull)));
        let counted =
            (steps[1] - (3.0 * whole + 4.0)).abs() + (steps[2] - (8.0 * whole - 6.0)).abs() < 1e-9;
        section.check(
            format!("hulls, steps and vertices of {n} points"),
            agree && counted && Factor(paper_vertices, 1.4).holds(upper),
        );
        if n == 10_000 {
            section.claim(
                "Quickhull's cost over Jarvis's at n = 10,000, in steps",
                steps[2] / steps[1],
                Factor(1.4, 1.5),
            );
            section.claim(
                "Graham's cost over Jarvis's at n = 10,000, in steps",
                steps[0] / steps[1],
                Unlike("1.76", "another Graham scan"),
            );
            section.claim(
                "Jarvis's time at n = 10,000 (s)",
                times[1].each(SETS).median,
                Unlike("0.25", "a SIMD computer of the 1990s"),
            );
        }
    }
    for (column, name) in [(1, "Jarvis"), (2, "Quickhull")] {
        let line = fit(&Vec::from_iter(by_vertices.iter().map(|row| [row[0], row[column]])));
        section.claim(&format!("{name} takes O(h) steps (R² against h)"), line.1, AtLeast(0.98));
    }
    let grows = section.claim(
        "MASC's critical path is O(log log n) (R² against that)",
        fit(&by_log_log).1,
        AtLeast(0.9),
    );
    section.check("MASC's critical path", grows);
    section.plots.push(plot);
    Ok(())
}
