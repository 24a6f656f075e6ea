//! Alshehri and Alshamrani.

use hullkit::filter::{quadrant_queues, quadrilateral};

use super::prelude::*;

pub const TITLE: &str = "The quadrilateral filter with priority queues (Alshehri and Alshamrani)";
pub const KIND: Kind = Kind::Paper;

/// Table 2, in milliseconds, for 100,000 to 1,000,000 points. Its Graham scan stops at 300,000.
const JARVIS: [f64; 10] =
    [17.4202, 16.9774, 20.471, 34.7065, 47.7725, 55.8307, 58.9525, 73.7883, 72.8367, 113.0887];
const GRAHAM: [f64; 3] = [237.1718, 396.4281, 467.7013];
const METHOD: [f64; 10] =
    [9.7401, 4.717, 2.8273, 2.8936, 4.6297, 3.7483, 3.7075, 4.7002, 4.8417, 4.4846];

const NAMES: [&str; 3] = ["Jarvis", "Graham", "the method"];

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut plot = Plot::new(
        "time",
        "Table 2: normally distributed points",
        ["points", "time (ms)"],
        Style::Curves,
    );
    for row in 0..bench.size(10, 3) {
        let points = Shape::Normal.points(100_000 * (row + 1), bench.seed + row as u64);
        bench.doing(format!("{} points", points.len()));
        let algorithms = [exact::jarvis, exact::graham, exact::heap];
        let times = bench.race(
            0.4,
            algorithms.map(|algorithm| {
                let points = &points;
                timed(move || algorithm(points, Drop))
            }),
        );
        let (expected, queued) = (
            convex_hull(&points)?,
            100.0 * quadrant_queues(&points)?.indices().len() as f64 / points.len() as f64,
        );
        let agree =
            algorithms.iter().all(|algorithm| algorithm(&points, Drop).as_ref() == Ok(&expected));
        section.check(
            format!("the hulls and the share queued of {} points", points.len()),
            agree && queued < 5.0,
        );

        let [jarvis, graham, method] = times.map(|time| Cell::time(time, MS));
        let paper_graham = GRAHAM.get(row).map_or("–".into(), |&time| Cell::from(time));
        let cells = row![
            points.len(),
            JARVIS[row],
            jarvis,
            paper_graham,
            graham,
            METHOD[row],
            method,
            queued
        ];
        section.add("Table 2 (ms)", "points | Jarvis, paper | Jarvis, ours | Graham, paper | Graham, ours | method, paper | method, ours | queued (%)", cells);
        NAMES
            .into_iter()
            .zip(times)
            .for_each(|(name, time)| plot.add(name, [points.len() as f64, time.median / MS]));
    }

    let [jarvis, graham, method] =
        NAMES.map(|name| Vec::from_iter(plot.points(name).iter().map(|point| point[1])));
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    for (name, times, paper) in [("Graham", &graham, 77.0), ("Jarvis", &jarvis, 12.0)] {
        let claim = format!("speed-up over {name}, as a ratio of column means");
        let ratio = mean(times) / mean(&method);
        section.claim([&claim, &paper.to_string()], &[ratio], Factor(paper, 1.5));
    }
    let leads = (0..method.len()).map(|row| jarvis[row].min(graham[row]) / method[row]);
    section.claim(
        ["speed-up over the faster of the two, at each size", "faster than both"],
        &Vec::from_iter(leads),
        AtLeast(1.0),
    );
    section.claim(
        ["the method's time at the largest size, over that at the smallest", "0.46: it falls"],
        &[method[method.len() - 1] / method[0]],
        AtMost(1.0),
    );
    let claim = ["the method's mean time (ms)", "4.63"];
    section.not_comparable(claim, &[mean(&method)], "Java on a laptop");
    section.plots.push(plot);
    discarded(bench, section)
}

/// Section 3.2 says that the quadrilateral holds most points, for two distributions.
fn discarded(bench: &Bench, section: &mut Section) -> Result<()> {
    const POINTS: usize = 100_000;
    for (shape, name) in [(Shape::Normal, "normal points"), (Shape::Square, "a uniform square")] {
        let mut shares = Vec::new();
        for seed in bench.seed..bench.seed + bench.size(20, 4) {
            let kept = quadrilateral(&shape.points(POINTS, seed))?.indices().len();
            shares.push(100.0 * (1.0 - kept as f64 / POINTS as f64));
        }
        let claim = format!("the share of {name} inside the quadrilateral (%)");
        section.claim([&claim, "most"], &shares, AtLeast(50.0));
    }
    Ok(())
}
