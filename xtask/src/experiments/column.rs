//! Cadenas and Megson (2014).

use hullkit::exact::Melkman;
use hullkit::filter::{Candidates, ColumnFilter, DEFAULT_TABLE_LIMIT, Sweep, quadrilateral};
use hullkit::rank::{Bloom, to_fixed_point};
use hullkit::{Error, Hull};
use hullkit_testkit::shapes::{animal, dense_box};

use super::prelude::*;

pub const TITLE: &str = "The column filter (Cadenas and Megson)";
pub const KIND: Kind = Kind::Paper;

/// Table 2: each skeleton's points, and the percentages left by Akl–Toussaint and by columns.
const TABLE_2: [(&str, usize, f64, f64); 7] = [
    ("pig", 535_819, 11.6, 1.2),
    ("polar bear", 783_025, 15.4, 0.9),
    ("reindeer", 845_680, 13.2, 0.9),
    ("bull", 1_411_641, 16.0, 0.6),
    ("bison", 2_108_416, 13.3, 0.5),
    ("camel", 2_120_768, 8.2, 0.5),
    ("elephant", 7_760_648, 16.6, 0.2),
];
const BISON_GRID: [f64; 2] = [5510.0, 1366.0];

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let spans = [[1, 4], [2, 4], [2, 5], [3, 3], [2, 3]];
    let figure: Vec<[i32; 2]> =
        (1..).zip(spans).flat_map(|(x, [low, high])| (low..=high).map(move |y| [x, y])).collect();
    let mut occupied = Bloom::<u16>::new(5);
    [1, 3, 5].into_iter().for_each(|x| _ = occupied.insert(5 - x));
    let worked = [
        section.claim(
            "Figure 1: points left",
            ColumnFilter::new().apply(&figure)?.indices().len() as f64,
            Digits(9.0, 1),
        ),
        section.claim("Table 1: M as a number", occupied.blocks()[0].into(), Digits(21.0, 2)),
        occupied.fast_shuffle().map(|position| 5 - position).eq([5, 3, 1]),
    ];
    section.check("Figure 1 and Table 1", worked == [true; 3]);
    table_2(bench, section)?;
    real_scans(bench, section)?;
    dense_integers(bench, section)
}

fn melkman(chain: &[[i32; 2]]) -> Result<Hull<i32>, Error> {
    let mut online = Melkman::new();
    chain.iter().try_for_each(|point| online.push(point)).and_then(|()| online.hull())
}

/// Akl–Toussaint leaves no chain, so Melkman needs a sort first.
fn sorted_melkman(kept: &Candidates<i32>) -> Result<Hull<i32>, Error> {
    let mut chain = kept.points().to_vec();
    chain.sort_unstable();
    melkman(&chain)
}

fn table_2(bench: &Bench, section: &mut Section) -> Result<()> {
    let (longer, mut speed_ups) = (ColumnFilter::new().sweep(Sweep::X), Vec::new());
    for (name, n, by_polygon, by_columns) in
        TABLE_2.into_iter().filter(|row| !bench.quick || matches!(row.0, "pig" | "bison"))
    {
        bench.doing(name);
        let grid =
            BISON_GRID.map(|side| (side * (n as f64 / TABLE_2[4].1 as f64).sqrt()).round() as i32);
        let points = animal(grid, n, bench.seed);
        let [polygon, long, short] =
            [quadrilateral(&points)?, longer.apply(&points)?, ColumnFilter::new().apply(&points)?];
        let [polygon_left, long_left, short_left] =
            [&polygon, &long, &short].map(|kept| 100.0 * kept.indices().len() as f64 / n as f64);
        let (polygon_rule, column_rule) = (Between(8.0, 17.0), Factor(by_columns, 1.5));
        let cells = row![
            name,
            n,
            by_polygon,
            polygon_left,
            polygon_rule.verdict(polygon_left),
            by_columns,
            long_left,
            column_rule.verdict(long_left),
            short_left
        ];
        let columns = "stand-in | points | Akl–Toussaint, paper | ours | 8 to 17? | columns, paper | ours, longer side | within 1.5×? | ours, shorter side";
        section.add("Table 2: points left (%), on generated stand-ins", columns, cells);
        section.check(
            format!("the {name}'s points left"),
            column_rule.holds(long_left) && short_left < long_left / 3.0,
        );
        section.check(
            format!("the {name}'s hull"),
            melkman(long.points())?.vertices() == sorted_melkman(&polygon)?.vertices(),
        );
        if name == "bison" {
            section.claim(
                "the bison's points left (stand-in)",
                long.indices().len() as f64,
                Factor(11_020.0, 1.01),
            );
        }

        let [filter_by_polygon, filter_by_columns, hulls @ ..] = bench.race(
            0.2,
            [
                timed(|| quadrilateral(&points)),
                timed(|| longer.apply(&points)),
                timed(|| exact::quickhull(&polygon, Drop)),
                timed(|| exact::quickhull(&long, Drop)),
                timed(|| sorted_melkman(&polygon)),
                timed(|| melkman(long.points())),
            ],
        );
        let whole = |i: usize| {
            (filter_by_polygon.median + hulls[i].median)
                / (filter_by_columns.median + hulls[i + 1].median)
        };
        speed_ups.push([whole(0), whole(2), hulls[0].over(hulls[1]), hulls[2].over(hulls[3])]);
    }
    let kinds = [
        ("Quickhull, filter included", 5.2),
        ("Melkman, filter included", 4.3),
        ("Quickhull alone", 5.2),
        ("Melkman alone", 4.3),
    ];
    for (i, (what, paper)) in kinds.into_iter().enumerate() {
        let mean = speed_ups.iter().map(|row| row[i]).sum::<f64>() / speed_ups.len() as f64;
        section.claim(
            &format!("mean speed-up over Akl–Toussaint: {what} (stand-ins)"),
            mean,
            Factor(paper, 1.5),
        );
    }
    section.note("The skeleton scans are not to hand. Each stand-in is one generated four-legged outline with the paper's number of points, on the bison's grid scaled to keep its density.");
    Ok(())
}

fn real_scans(bench: &Bench, section: &mut Section) -> Result<()> {
    let Some(corpus) = &bench.corpus else {
        section.note(NO_CORPUS);
        return Ok(());
    };
    let cases = corpus.real_cases();
    for (file, scale, name) in [
        ("bunny", 1e4, "bunny scan, 0.1 mm grid"),
        ("autzen", 1.0, "LiDAR tile, unit grid"),
        ("horse", 1.0, "horse silhouette"),
    ] {
        let case = cases.iter().find(|case| case.name.contains(file)).expect("the corpus has it");
        let points = to_fixed_point(&case.points::<f64>(), scale)?;
        let left =
            |kept: Candidates<i64>| 100.0 * kept.indices().len() as f64 / points.len() as f64;
        let cells = row![
            name,
            points.len(),
            left(quadrilateral(&points)?),
            left(ColumnFilter::new().apply(&points)?)
        ];
        section.add(
            "Points left (%), on real data",
            "data | points | Akl–Toussaint | columns, shorter side",
            cells,
        );
    }
    Ok(())
}

/// Also shows whether the default engine should hand dense integers to either paper's method.
fn dense_integers(bench: &Bench, section: &mut Section) -> Result<()> {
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
        let times @ [sorted, _, columns, _] = bench.race(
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
            section.target(
                "monotone chain / column, 2048×1536 at 10 %",
                sorted.over(columns),
                AtLeast(10.0),
            );
        }
    }
    Ok(())
}
