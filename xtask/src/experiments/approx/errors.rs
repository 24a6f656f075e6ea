//! The error bounds of section 4, and the online update of section 5.
//!
//! The *outward* error is how far the polygon reaches beyond the exact hull. The *inward* error is
//! how far a point lies outside the polygon. Both are over r, the furthest point from the centre.

use std::f64::consts::PI;

use hullkit::approx::{Method, OnlineBch};
use hullkit_testkit::distance::{furthest_from_ring, to_ring};

use super::printed::{Sectors, dot};
use crate::experiments::prelude::*;

/// Smaller distances, over the radius, are the rounding of the polygon's corners.
const ROUNDING: f64 = 1e-10;

/// Few points leave sectors empty, and thin or straight-sided shapes meet their sectors at a slant.
/// Both make BCH miss points.
fn inputs(bench: &Bench) -> Vec<Vec<[f64; 2]>> {
    let shapes = [Shape::Square, Shape::Normal, Shape::Disk, Shape::Circle, Shape::ThinEllipse];
    let seeds = bench.seed..bench.seed + bench.size(40, 3);
    let sizes = seeds.flat_map(|seed| [6, 25, 500].map(|n| (n, seed)));
    sizes.flat_map(|(n, seed)| shapes.map(|shape| shape.points(n, seed))).collect()
}

fn relative_to(centre: [f64; 2], points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    points.iter().map(|&[x, y]| [x - centre[0], y - centre[1]]).collect()
}

/// The worst of each error over all inputs, for one number of sectors.
#[derive(Default)]
struct Worst {
    ach_outward: f64,
    ach_inward: f64,
    bch_outward: f64,
    bch_inward: f64,
    /// The inputs of which BCH leaves a point outside.
    bch_misses: usize,
    /// How far BCH reaches beyond ACH.
    bch_beyond_ach: f64,
    /// The inward error if step 3 is left out: at least the distance beyond one half-plane.
    without_step_3: f64,
}

fn worst_errors(sets: &[Vec<[f64; 2]>], count: usize) -> Result<Worst> {
    let (mut worst, sectors) = (Worst::default(), Sectors::new(count));
    for points in sets {
        let (ach, bch) =
            (Method::Ach.approximate(points, count)?, Method::Bch.approximate(points, count)?);
        let (exact, centre) = (convex_hull(&points[..])?, ach.centre());
        let [exact, ach, bch] = [&exact, ach.polygon(), bch.polygon()].map(|hull| hull.vertices());
        let radius = exact.iter().map(|&point| to_ring(point, &[centre])).fold(0.0, f64::max);
        let error = |from, to| match furthest_from_ring(from, to) / radius {
            ..ROUNDING => 0.0,
            error => error,
        };
        let raise = |worst: &mut f64, error: f64| *worst = worst.max(error);
        raise(&mut worst.ach_outward, error(ach, exact));
        raise(&mut worst.ach_inward, error(exact, ach));
        raise(&mut worst.bch_outward, error(bch, exact));
        raise(&mut worst.bch_beyond_ach, error(bch, ach));
        let inward = error(exact, bch);
        raise(&mut worst.bch_inward, inward);
        worst.bch_misses += usize::from(inward > 0.0);

        let offsets = sectors.extremes(&relative_to(centre, points), drop);
        for point in relative_to(centre, exact) {
            for (&normal, offset) in sectors.normals.iter().zip(&offsets) {
                raise(&mut worst.without_step_3, (dot(normal, point) - offset) / radius);
            }
        }
    }
    Ok(worst)
}

pub fn bounds(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut plot = Plot::new(
        "error",
        "The worst errors, and the paper's bounds",
        ["sectors", "distance / radius"],
        Style::Curves,
    );
    let sets = inputs(bench);
    let mut rows = Vec::new();
    for count in [3, 4, 8, 16, 64, 256, 1024] {
        bench.doing(format!("errors with {count} sectors"));
        let (worst, angle) = (worst_errors(&sets, count)?, PI / count as f64);
        let (outward, inward) = (angle.tan(), 2.0 * angle.sin());
        let Worst { ach_outward, bch_outward, bch_inward, bch_misses, .. } = worst;
        section.add(
            &format!("The worst distance over the radius, on {} sets", sets.len()),
            "sectors | ACH outward | BCH outward | tan(π/k) | BCH inward | 2 sin(π/k) | sets where BCH misses a point",
            row![count, ach_outward, bch_outward, outward, bch_inward, inward, bch_misses],
        );
        for (name, value) in [
            ("outward bound", outward),
            ("outward, either method", ach_outward.max(bch_outward)),
            ("inward bound", inward),
            ("inward, BCH", bch_inward),
        ] {
            plot.add(name, [count as f64, value]);
        }
        section.check(format!("BCH misses some points with {count} sectors"), bch_misses > 0);
        rows.push((worst, outward, inward));
    }

    let each = |of: fn(&(Worst, f64, f64)) -> f64| Vec::from_iter(rows.iter().map(of));
    const INWARD: &str = "BCH's worst inward error over 2r·sin(π/k), for each k";
    for (claim, shares, limit) in [
        (
            ["ACH's worst outward error over r·tan(π/k), for each k", "at most 1"],
            each(|(worst, bound, _)| worst.ach_outward / bound),
            1.0,
        ),
        (["ACH's worst inward error", "0: it encloses"], each(|row| row.0.ach_inward), 0.0),
        (
            ["BCH's worst outward error over r·tan(π/k), for each k", "at most 1"],
            each(|(worst, bound, _)| worst.bch_outward / bound),
            1.0,
        ),
        ([INWARD, "at most 1"], each(|(worst, _, bound)| worst.bch_inward / bound), 1.0),
        (["BCH's reach beyond ACH", "0: it lies within"], each(|row| row.0.bch_beyond_ach), 0.0),
    ] {
        let holds = section.claim(claim, &shares, AtMost(limit));
        section.check(claim[0], holds);
    }
    let unbounded = each(|(worst, _, bound)| worst.without_step_3 / bound);
    let control = [INWARD, "BCH without step 3, whose error the paper calls unbounded"];
    let rejected = section.control(control, unbounded.into_iter().fold(0.0, f64::max), AtMost(1.0));
    section.check("the inward bound rejects BCH without step 3", rejected);
    section.plots.push(plot);
    Ok(())
}

pub fn online_update(bench: &Bench, section: &mut Section) -> Result<()> {
    const COUNT: usize = 16;
    let (sets, sectors) = (inputs(bench), Sectors::new(COUNT));
    let (mut printed_differs, mut ours_differs) = (0, 0);
    for points in &sets {
        let batch = Method::Bch.approximate(points, COUNT)?;
        let offsets = sectors.online_offsets(&relative_to(batch.centre(), points));
        let mut pairs = batch.half_planes().iter().zip(offsets);
        printed_differs += usize::from(pairs.any(|(a, b)| (a.offset() - b).abs() > ROUNDING));

        let mut online = OnlineBch::about(COUNT, batch.centre())?;
        points.iter().try_for_each(|point| online.push(point))?;
        ours_differs += usize::from(online.approximation() != batch);
    }
    let claim =
        format!("of {} sets, those where the printed online update is not BCH₁₆", sets.len());
    section.claim([&claim, "none"], &[printed_differs as f64], Exactly(0.0));
    section.check("our online update equals BCH", ours_differs == 0);
    Ok(())
}
