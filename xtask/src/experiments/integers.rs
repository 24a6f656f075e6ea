//! Dense integers, by the default engine and by the two papers' methods for them.

use hullkit::filter::DEFAULT_TABLE_LIMIT;
use hullkit_testkit::shapes::dense_box;

use super::prelude::*;

pub const TITLE: &str = "Dense integers";
pub const KIND: Kind = Kind::Product;

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    for (sides, density, copies) in [
        ([2048, 1536], 0.1, 1),
        ([640, 480], 0.85, 1),
        ([100, 100], 1.0, 30),
        ([16, 16], 1.0, 1200),
        ([3000, 4], 1.0, 25),
    ] {
        let name = format!("{}×{}", sides[0], sides[1]);
        bench.doing(&name);
        let points: Vec<_> =
            (0..copies).flat_map(|copy| dense_box(sides, density, bench.seed + copy)).collect();
        let times @ [sorted, ranked, columns, _] = bench.race(
            0.3,
            [
                timed(|| exact::monotone_chain(&points, Drop)),
                timed(|| exact::rank(&points, Drop, DEFAULT_TABLE_LIMIT)),
                timed(|| exact::column(&points, Drop, DEFAULT_TABLE_LIMIT)),
                timed(|| convex_hull(&points)),
            ],
        );
        section.check(
            format!("the hull on {name}"),
            exact::column(&points, Drop, DEFAULT_TABLE_LIMIT)? == convex_hull(&points)?,
        );
        let cells = row![name, points.len()]
            .into_iter()
            .chain(times.map(|time| Cell::time(time, MS)))
            .collect();
        section.add(
            "Dense integers in random order (ms)",
            "box | points | monotone chain | rank | column | default engine",
            cells,
        );
        if density == 0.1 {
            let rank = "monotone chain / rank, 2048×1536 at 10 %";
            section.target(rank, sorted.over(ranked), AtLeast(3.0));
            section.target(
                "monotone chain / column, 2048×1536 at 10 %",
                sorted.over(columns),
                AtLeast(10.0),
            );
        }
    }
    Ok(())
}
