//! The claimed times: O(Nk) for ACH, and O(N + k²) for BCH.

use hullkit::approx::Method;

use super::printed::Sectors;
use crate::experiments::prelude::*;
use crate::experiments::shared::{SORTING, doublings, equal_totals, on_each, series, sorting};

pub fn against_points(bench: &Bench, section: &mut Section) {
    bench.doing("the time against N");
    let sizes = doublings(8, 17);
    let inputs = equal_totals(&sizes, |n, copy| Shape::Disk.points(n, bench.seed + copy));
    let times = bench.race_sizes(inputs.iter().map(|sets| {
        let by = |method: Method| on_each(sets, move |set| method.approximate(set, 16));
        [by(Method::Ach), by(Method::Bch), sorting(sets)]
    }));
    let [ours @ .., sorts] = series(&sizes, &times);

    let axes = ["points", "time (ms)"];
    let mut plot = Plot::new("time", "Time against the points, on a disk", axes, Style::Curves);
    for (name, samples) in ["ACH, k = 16", "BCH, k = 16"].into_iter().zip(ours) {
        samples.iter().for_each(|&[n, seconds]| plot.add(name, [n, seconds / MS]));
        let claim = format!("{name}: time against N");
        section.growth([&claim, "O(N)"], &samples, Growth::LINEAR, Some((SORTING, &sorts)));
    }
    section.plots.push(plot);
}

pub fn against_sectors(bench: &Bench, section: &mut Section) {
    bench.doing("the time against k");
    // So many points that BCH's k² steps are a small share of its time, even at the largest k.
    let many = &Shape::Disk.points(bench.size(1 << 22, 1 << 17), bench.seed)[..];
    let (few, counts) = (&many[..1 << 13], doublings(4, bench.size(12, 9)));
    let times = bench.race_sizes(counts.iter().map(|&count| {
        let sectors = Sectors::new(count);
        [
            timed(move || Method::Ach.approximate(few, count)),
            timed(move || Method::Bch.approximate(many, count)),
            timed(move || sectors.extremes(many, drop)),
        ]
    }));
    let (few, many) = (few.len(), many.len());
    for (&count, times) in counts.iter().zip(&times) {
        section.add(
            "Time against the sectors (ms)",
            &format!(
                "sectors | ACH, {few} points | BCH, {many} points | the same by binary search"
            ),
            row![count].into_iter().chain(times.map(|time| Cell::time(time, MS))).collect(),
        );
    }
    let [ach, bch, searching] = series(&counts, &times);
    section.growth(["ACH: time against k", "O(k)"], &ach, Growth::LINEAR, None);
    let control = Some(("finding each sector by binary search", &searching[..]));
    section.growth(
        ["BCH: time against k, for N ≫ k", "independent"],
        &bch,
        Growth::CONSTANT,
        control,
    );

    // With four points on a circle for each sector, nearly every sector has an extreme.
    let counts = doublings(8, bench.size(14, 11));
    let times = bench.race_sizes(counts.iter().map(|&count| {
        let circle = Shape::Circle.points(4 * count, bench.seed);
        [timed(move || Method::Bch.approximate(&circle, count))]
    }));
    let [bch] = series(&counts, &times);
    section.growth(["BCH: time against k, for N = 4k", "O(k²)"], &bch, Growth::QUADRATIC, None);
}
