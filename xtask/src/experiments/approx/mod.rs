//! Kavan, Kolingerová and Žára.

use anyhow::Context;
use hullkit::approx::Method;
use hullkit_testkit::distance::{hausdorff, to_ring};

use super::prelude::*;
use crate::bench::verdict::exponent;

pub const TITLE: &str = "Approximate hulls (Kavan, Kolingerová and Žára)";
pub const KIND: Kind = Kind::Paper;

const METHODS: [(Method, &str); 2] = [(Method::Ach, "ACH"), (Method::Bch, "BCH")];

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    figures_3_and_4(bench, section)?;
    errors(bench, section)?;
    times(bench, section);
    Ok(())
}

/// The paper does not list its points, so this takes the first seeded set that behaves like them.
fn figures_3_and_4(bench: &Bench, section: &mut Section) -> Result<()> {
    let outline = |points: &[[f64; 2]], sectors| {
        Method::Bch
            .approximate(points, sectors)
            .map_or(Vec::new(), |found| found.polygon().vertices().to_vec())
    };
    let missed = |points: &[[f64; 2]], sectors, by| {
        points.iter().filter(|&&point| to_ring(point, &outline(points, sectors)) > by).count()
    };
    let mut sets = (bench.seed..bench.seed + 1000).map(|seed| Shape::Disk.points(25, seed));
    let points = sets
        .find(|points| missed(points, 10, 0.06) > 0 && missed(points, 12, 1e-12) == 0)
        .context("no set behaves like the paper's")?;
    section.claim(
        "Figure 3: points outside BCH₁₀ (a chosen stand-in)",
        missed(&points, 10, 1e-12) as f64,
        AtLeast(1.0),
    );
    section.claim(
        "Figure 4: points outside BCH₁₂ (the same)",
        missed(&points, 12, 1e-12) as f64,
        AtMost(0.0),
    );

    let mut plot =
        Plot::new("figures", "Figures 3 and 4, on a stand-in", ["x", "y"], Style::Figure);
    for (name, series) in [
        ("points", points.clone()),
        ("BCH, 10 sectors", outline(&points, 10)),
        ("BCH, 12 sectors", outline(&points, 12)),
    ] {
        series.into_iter().for_each(|point| plot.add(name, point));
    }
    section.plots.push(plot);
    Ok(())
}

fn errors(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut plot = Plot::new(
        "error",
        "The worst error, and the paper's bounds",
        ["sectors", "Hausdorff distance / radius"],
        Style::Curves,
    );
    let shapes = [Shape::Square, Shape::Normal, Shape::Disk, Shape::Circle, Shape::ThinEllipse];
    let sets: Vec<_> = (0..bench.size(40, 2))
        .flat_map(|i| shapes.map(|shape| shape.points(500, bench.seed + i)))
        .collect();
    let mut nearest = [0.0_f64; 2];
    for sectors in [3, 4, 8, 16, 64, 256, 1024] {
        bench.doing(format!("errors with {sectors} sectors"));
        let (mut cells, mut worst_of_both) = (row![sectors], 0.0_f64);
        for (i, (method, name)) in METHODS.into_iter().enumerate() {
            let (mut worst, bound) = (0.0_f64, method.error_bound(1.0, sectors)?);
            for points in &sets {
                let (found, exact) = (method.approximate(points, sectors)?, convex_hull(points)?);
                let radius = points
                    .iter()
                    .map(|&point| to_ring(point, &[found.centre()]))
                    .fold(0.0, f64::max);
                worst = worst.max(hausdorff(found.polygon().vertices(), exact.vertices()) / radius);
            }
            cells.extend(row![worst, bound]);
            worst_of_both = worst_of_both.max(worst);
            plot.add(&format!("{name}'s bound"), [sectors as f64, bound]);
            nearest[i] = nearest[i].max(worst / bound);
        }
        plot.add("measured, either method", [sectors as f64, worst_of_both]);
        section.add(
            "The worst Hausdorff distance, over the radius",
            "sectors | ACH | r·tan(π/k) | BCH | BCH's bound",
            cells,
        );
    }
    for ((_, name), share) in METHODS.into_iter().zip(nearest) {
        let holds = section.claim(
            &format!("{name}'s worst error, as a share of its bound"),
            share,
            AtMost(1.0),
        );
        section.check(format!("{name}'s error bound"), holds);
    }
    section.plots.push(plot);
    Ok(())
}

fn times(bench: &Bench, section: &mut Section) {
    let mut plot = Plot::new(
        "time",
        "Time against the points and the sectors",
        ["points", "time (ms)"],
        Style::Curves,
    );
    let settings = [(0, 16), (0, 256), (1, 16), (1, 1024)]
        .map(|(i, sectors)| (METHODS[i].0, sectors, format!("{}, k = {sectors}", METHODS[i].1)));
    let largest = bench.size(10_000_000, 100_000);
    for n in [largest / 100, largest / 10, largest] {
        bench.doing(format!("times for {n} points"));
        let points = &Shape::Disk.points(n, bench.seed);
        let times = bench.race(
            0.6,
            settings
                .each_ref()
                .map(|&(method, sectors, _)| timed(move || method.approximate(points, sectors))),
        );
        let cells = row![n].into_iter().chain(times.map(|time| Cell::time(time, MS))).collect();
        section.add(
            "Time on a disk (ms)",
            "points | ACH, k = 16 | ACH, k = 256 | BCH, k = 16 | BCH, k = 1,024",
            cells,
        );
        settings
            .iter()
            .zip(times)
            .for_each(|(setting, time)| plot.add(&setting.2, [n as f64, time.median / MS]));
        if n == largest {
            section.claim(
                "ACH is O(Nk): the power of k",
                times[1].over(times[0]).log(16.0),
                Between(0.75, 1.25),
            );
            section.claim(
                "BCH is O(N + k²): the power of k at this N",
                times[3].over(times[2]).log(64.0),
                Between(-0.25, 0.25),
            );
            section.target(
                &format!("BCH at k = 1,024 / at k = 16, {n} points"),
                times[3].over(times[2]),
                AtMost(1.5),
            );
        }
    }
    for (_, _, name) in [&settings[0], &settings[2]] {
        section.claim(
            &format!("{name}: the power of N"),
            exponent(plot.points(name)),
            Between(0.75, 1.25),
        );
    }
    section.plots.push(plot);
}
