//! Alshehri and Alshamrani.

use hullkit::filter::quadrant_queues;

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
        section.add("Table 2 (ms)", "points | Jarvis, paper | ours | Graham, paper | Graham, ours | method, paper | method, ours | queued (%)", cells);
        NAMES
            .into_iter()
            .zip(times)
            .for_each(|(name, time)| plot.add(name, [points.len() as f64, time.median / MS]));
    }

    let mean = |name: &str| {
        plot.points(name).iter().map(|point| point[1]).sum::<f64>() / plot.points(name).len() as f64
    };
    section.claim(
        "speed-up over Graham, as a ratio of column means",
        mean(NAMES[1]) / mean(NAMES[2]),
        Factor(77.0, 1.5),
    );
    section.claim(
        "speed-up over Jarvis, as a ratio of column means",
        mean(NAMES[0]) / mean(NAMES[2]),
        Factor(12.0, 1.5),
    );
    section.claim(
        "the method's mean time (ms)",
        mean(NAMES[2]),
        Unlike("4.63", "Java on a laptop"),
    );
    section.plots.push(plot);
    Ok(())
}
