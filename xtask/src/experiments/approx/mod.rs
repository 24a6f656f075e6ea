//! Kavan, Kolingerová and Žára: the figures here, and the rest by subject.

mod errors;
mod printed;
mod times;

use anyhow::Context;
use hullkit::approx::Method;
use hullkit_testkit::distance::to_ring;

use super::prelude::*;

pub const TITLE: &str = "Approximate hulls (Kavan, Kolingerová and Žára)";
pub const KIND: Kind = Kind::Paper;

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    errors::bounds(bench, section)?;
    errors::online_update(bench, section)?;
    times::against_points(bench, section);
    times::against_sectors(bench, section);
    figures_3_and_4(bench, section)
}

/// The paper does not list its points, so this searches for a seeded set that behaves like them.
fn figures_3_and_4(bench: &Bench, section: &mut Section) -> Result<()> {
    let outline = |points: &[[f64; 2]], sectors| {
        Method::Bch
            .approximate(points, sectors)
            .map_or(Vec::new(), |found| found.polygon().vertices().to_vec())
    };
    let missed = |points: &[[f64; 2]], sectors, by| {
        points.iter().filter(|&&point| to_ring(point, &outline(points, sectors)) > by).count()
    };
    // The miss must be large enough to see in the picture.
    let mut sets = (bench.seed..bench.seed + 1000).map(|seed| Shape::Disk.points(25, seed));
    let points = sets
        .find(|points| missed(points, 10, 0.06) > 0 && missed(points, 12, 1e-12) == 0)
        .context("no set behaves like the paper's")?;
    for (claim, sectors) in [
        (["Figure 3: points outside BCH₁₀", "some"], 10),
        (["Figure 4: points outside BCH₁₂", "none"], 12),
    ] {
        let outside = missed(&points, sectors, 1e-12) as f64;
        section.illustration(claim, &[outside], "we searched for a set that does this");
    }

    let title = "Figures 3 and 4, illustrated on a chosen set";
    let mut plot = Plot::new("figures", title, ["x", "y"], Style::Figure);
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
