//! The claimed times: O(Nk) for ACH, and O(N + k²) for BCH.

use hullkit::approx::Method;

use super::printed::Sectors;
use crate::experiments::chains::{SORTING, copies, on_each, sorting};
use crate::experiments::prelude::*;

pub fn against_points(bench: &Bench, section: &mut Section) {
    let axes = ["points", "time (ms)"];
    let mut plot = Plot::new("time", "Time against the points, on a disk", axes, Style::Curves);
    let (names, mut sorts) = (["ACH, k = 16", "BCH, k = 16"], Vec::new());
    for n in (10..=bench.size(20, 16)).map(|power| 1 << power) {
        bench.doing(format!("times for {n} points"));
        let sets = Vec::from_iter((0..copies(n)).map(|i| Shape::Disk.points(n, bench.seed + i)));
        let by = |method: Method| on_each(&sets, move |set| method.approximate(set, 16));
        let [times @ .., sort] =
            bench.race(0.1, [by(Method::Ach), by(Method::Bch), sorting(&sets)]);
        for (name, time) in names.into_iter().zip(times) {
            plot.add(name, [n as f64, time.median / MS]);
        }
        sorts.push([n as f64, sort.median]);
    }
    for name in names {
        let claim = format!("{name}: time against N");
        section.growth(
            [&claim, "O(N)"],
            plot.points(name),
            Growth::LINEAR,
            Some((SORTING, &sorts)),
        );
    }
    section.plots.push(plot);
}

pub fn against_sectors(bench: &Bench, section: &mut Section) {
    // So many points that BCH's k² steps are a small share of its time, even at the largest k.
    let many = Shape::Disk.points(bench.size(1 << 23, 1 << 17), bench.seed);
    let few = &many[..1 << 13];
    let mut series: [Vec<Sample>; 4] = Default::default();
    for count in (4..=bench.size(12, 9)).map(|power| 1 << power) {
        bench.doing(format!("times for {count} sectors"));
        // With four points on a circle for each sector, nearly every sector has an extreme.
        let (circle, sectors) = (Shape::Circle.points(4 * count, bench.seed), Sectors::new(count));
        let times = bench.race(
            0.1,
            [
                timed(|| Method::Ach.approximate(few, count)),
                timed(|| Method::Bch.approximate(&many, count)),
                timed(|| sectors.extremes(&many, drop)),
                timed(|| Method::Bch.approximate(&circle, count)),
            ],
        );
        let mut cells = row![count];
        for (samples, time) in series.iter_mut().zip(times) {
            samples.push([count as f64, time.median]);
            cells.push(Cell::time(time, MS));
        }
        let (few, many) = (few.len(), many.len());
        section.add(
            "Time against the sectors (ms)",
            &format!("sectors | ACH, {few} points | BCH, {many} points | the same by binary search | BCH, 4k points on a circle"),
            cells,
        );
    }
    let [ach, bch, searching, on_a_circle] = &series;
    section.growth(["ACH: time against k", "O(k)"], ach, Growth::LINEAR, None);
    let control = Some(("finding each sector by binary search", &searching[..]));
    section.growth(
        ["BCH: time against k, for N ≫ k", "independent"],
        bch,
        Growth::CONSTANT,
        control,
    );
    section.growth(
        ["BCH: time against k, for N = 4k", "O(k²)"],
        on_a_circle,
        Growth::QUADRATIC,
        None,
    );
}
