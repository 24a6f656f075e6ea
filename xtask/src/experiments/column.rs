//! Cadenas and Megson (2014).

use std::collections::HashMap;

use hullkit::filter::{Candidates, ColumnFilter, Sweep, quadrilateral};
use hullkit::rank::{Bloom, to_fixed_point};
use hullkit::{BoundingBox, Error, Hull};
use hullkit_testkit::shapes::animal;

use super::prelude::*;
use super::shared::{Cells, SORTING, copies, doublings, melkman, on_each, series, sorting};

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

/// Each real data set's file, the cells to one of its units, and its name here.
const REAL: [(&str, f64, &str); 4] = [
    ("bunny", 1e4, "bunny scan, 0.1 mm grid"),
    ("autzen", 1.0, "LiDAR tile, 1 ft grid"),
    ("autzen", 100.0, "LiDAR tile, as stored (0.01 ft)"),
    ("horse", 1.0, "horse silhouette"),
];

/// Shapes that were made for other benchmarks, and owe nothing to the paper's animals.
const SHAPES: [Shape; 6] = [
    Shape::Square,
    Shape::Disk,
    Shape::Normal,
    Shape::Clusters,
    Shape::ThinEllipse,
    Shape::ThinRing,
];

/// The cells along the longer side of each shape's box.
const GRID: f64 = 4096.0;

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    worked_example(section)?;
    judge_table_2(bench, section)?;
    linear_time(bench, section);
    illustrate_table_2(bench, section)
}

fn worked_example(section: &mut Section) -> Result<()> {
    let spans = [[1, 4], [2, 4], [2, 5], [3, 3], [2, 3]];
    let figure: Cells =
        (1..).zip(spans).flat_map(|(x, [low, high])| (low..=high).map(move |y| [x, y])).collect();
    let left = ColumnFilter::new().apply(&figure)?.indices().len();
    let mut occupied = Bloom::<u16>::new(5);
    [1, 3, 5].into_iter().for_each(|x| _ = occupied.insert(5 - x));
    let number = occupied.blocks()[0].into();
    let worked = [
        section.claim(["Figure 1: points left", "9"], &[left as f64], Exactly(9.0)),
        section.claim(["Table 1: M as a number", "21"], &[number], Exactly(21.0)),
        occupied.fast_shuffle().map(|position| 5 - position).eq([5, 3, 1]),
    ];
    section.check("Figure 1 and Table 1", worked == [true; 3]);
    Ok(())
}

fn on_the_grid(points: &[[f64; 2]]) -> Result<Cells> {
    let bounds = BoundingBox::of(points)?.expect("there are points");
    let (min, max) = (bounds.min(), bounds.max());
    let scale = (GRID - 1.0) / (max[0] - min[0]).max(max[1] - min[1]);
    Ok(points.iter().map(|point| [0, 1].map(|i| ((point[i] - min[i]) * scale) as i32)).collect())
}

/// Akl–Toussaint leaves no chain, so Melkman needs a sort first.
fn sorted_melkman(kept: &Candidates<i32>) -> Result<Hull<i32>, Error> {
    let mut chain = kept.points().to_vec();
    chain.sort_unstable();
    melkman(chain)
}

/// What the two filters do to one data set.
struct Comparison {
    most_in_a_column: f64,
    /// The percentage of the points that the columns remove.
    removed: f64,
    /// Akl–Toussaint's survivors over the columns'.
    fewer: f64,
    /// The paper's T(s4)/T(sh), for Quickhull and for Melkman.
    speed_ups: [f64; 2],
}

fn compare(bench: &Bench, section: &mut Section, name: &str, points: &Cells) -> Result<Comparison> {
    bench.doing(name);
    let (polygon, columns) = (quadrilateral(points)?, ColumnFilter::new().apply(points)?);
    let [by_polygon, by_columns] =
        [&polygon, &columns].map(|kept| 100.0 * kept.indices().len() as f64 / points.len() as f64);
    let bounds = BoundingBox::of(points)?.expect("there are points");
    let [width, height] = [0, 1].map(|axis| bounds.max()[axis] - bounds.min()[axis]);
    let mut counts = HashMap::<i32, u32>::new();
    for point in columns.points() {
        *counts.entry(point[usize::from(height < width)]).or_default() += 1;
    }
    let by_chain = || melkman(columns.points().iter().copied());
    section.check(
        format!("the hull of {name}"),
        by_chain()?.vertices() == sorted_melkman(&polygon)?.vertices(),
    );

    let [polygon_filter, column_filter, hulls @ ..] = bench.race(
        0.15,
        [
            timed(|| quadrilateral(points)),
            timed(|| ColumnFilter::new().apply(points)),
            timed(|| exact::quickhull(&polygon, Drop)),
            timed(|| exact::quickhull(&columns, Drop)),
            timed(|| sorted_melkman(&polygon)),
            timed(by_chain),
        ],
    );
    let speed_ups = [0, 2].map(|i| hulls[i].over(hulls[i + 1]));
    let with_filters = [0, 2].map(|i| {
        (polygon_filter.median + hulls[i].median) / (column_filter.median + hulls[i + 1].median)
    });
    let mut cells = row![name, points.len(), by_polygon, by_columns];
    cells.extend([speed_ups, with_filters].as_flattened().iter().copied().map(Cell::from));
    section.add(
        "Points left, and the columns' speed-up over Akl–Toussaint",
        "data | points | left by Akl–Toussaint (%) | by columns (%) | Quickhull | Melkman | Quickhull, with the filters | Melkman, with the filters",
        cells,
    );
    Ok(Comparison {
        most_in_a_column: counts.into_values().max().unwrap_or(0).into(),
        removed: 100.0 - by_columns,
        fewer: by_polygon / by_columns,
        speed_ups,
    })
}

/// What Table 2 stands for, on data that we did not shape to be like it.
fn judge_table_2(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut all = Vec::new();
    if let Some(corpus) = &bench.corpus {
        let cases = corpus.real_cases();
        for (file, scale, name) in REAL {
            let case = cases.iter().find(|case| case.name.contains(file)).expect("it is there");
            let fixed = to_fixed_point(&case.points::<f64>(), scale)?;
            let points = fixed.iter().map(|point| point.map(|value| value as i32)).collect();
            all.push(compare(bench, section, name, &points)?);
        }
    } else {
        section.note(NO_CORPUS);
    }
    let real = all.len();
    for shape in SHAPES {
        let points = on_the_grid(&shape.points(bench.size(1_000_000, 100_000), bench.seed))?;
        all.push(compare(bench, section, shape.name(), &points)?);
    }

    let each =
        |sets: &[Comparison], of: &dyn Fn(&Comparison) -> f64| Vec::from_iter(sets.iter().map(of));
    let most = each(&all, &|set| set.most_in_a_column);
    let holds = section.claim(["the most points left in a column", "2"], &most, AtMost(2.0));
    section.check("at most two points in a column", holds);
    if real > 0 {
        let removed = each(&all[..real], &|set| set.removed);
        section.claim(["points removed from real data (%)", "over 98"], &removed, AtLeast(98.0));
    }
    // The least ratio in the paper's table is the pig's.
    let least = TABLE_2[0].2 / TABLE_2[0].3;
    for (what, sets) in [("real data", &all[..real]), ("generated shapes", &all[real..])] {
        if !sets.is_empty() {
            let claim = format!("points left by Akl–Toussaint over those by columns, on {what}");
            section.claim([&claim, "9.7 to 83"], &each(sets, &|set| set.fewer), AtLeast(least));
        }
    }
    let baselines = [("Quickhull", 5.2), ("Melkman (after Akl–Toussaint, with a sort)", 4.3)];
    for (i, (what, paper)) in baselines.into_iter().enumerate() {
        let speed_ups = each(&all, &|set| set.speed_ups[i]);
        let claim = format!("{what}: the speed-up on each data set");
        section.claim([&claim, "at least 4"], &speed_ups, AtLeast(4.0));
        let mean = speed_ups.iter().map(|ratio| ratio.ln()).sum::<f64>() / all.len() as f64;
        let claim = format!("{what}: the geometric mean of those");
        section.claim([&claim, &paper.to_string()], &[mean.exp()], Factor(paper, 1.5));
    }
    section.note(format!(
        "The columns run along the shorter side. Each generated shape is on a grid of {GRID} cells along its longer side. \
         A speed-up is the paper's T(s4)/T(sh), the hull's time on what each filter leaves; the last two columns add the filters' own time. \
         Akl–Toussaint leaves no chain, so its Melkman time includes a sort."
    ));
    Ok(())
}

/// Well past n = p, from where the paper promises it. Nearer to p, filling the table is most of the
/// time, and would hide a factor of log n.
fn linear_time(bench: &Bench, section: &mut Section) {
    bench.doing("the time against n");
    let (sizes, mut inputs) = (doublings(10, bench.size(20, 17)), Vec::new());
    for &n in &sizes {
        let sets = (0..copies(n)).map(|i| Shape::Square.points(n, bench.seed + i));
        let cell = |&[x, y]: &[f64; 2]| [(16.0 * x) as i32, (1e9 * y) as i32];
        inputs.push(Vec::from_iter(sets.map(|points| Cells::from_iter(points.iter().map(cell)))));
    }
    let filtering = |sets| on_each(sets, |set: &Cells| ColumnFilter::new().apply(set));
    let times = bench.race_sizes(inputs.iter().map(|sets| [filtering(sets), sorting(sets)]));
    let [ours, sorts] = series(&sizes, &times);
    let claim = ["the filter's time against n, for n ≫ p = 16", "O(n)"];
    section.growth(claim, &ours, Growth::LINEAR, Some((SORTING, &sorts)));
}

fn illustrate_table_2(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut by_polygons = Vec::new();
    for (name, n, paper_polygon, paper_columns) in
        TABLE_2.into_iter().filter(|row| !bench.quick || matches!(row.0, "pig" | "bison"))
    {
        bench.doing(name);
        let grid =
            BISON_GRID.map(|side| (side * (n as f64 / TABLE_2[4].1 as f64).sqrt()).round() as i32);
        let points = animal(grid, n, bench.seed);
        let kept = [
            quadrilateral(&points)?,
            ColumnFilter::new().sweep(Sweep::X).apply(&points)?,
            ColumnFilter::new().apply(&points)?,
        ]
        .map(|kept| kept.indices().len() as f64);
        let [polygon, longer, shorter] = kept.map(|count| 100.0 * count / n as f64);
        section.add(
            "Table 2 as an illustration: points left (%), on one generated outline",
            "in place of | points | Akl–Toussaint, paper | ours | columns, paper | ours, longer side | ours, shorter side",
            row![name, n, paper_polygon, polygon, paper_columns, longer, shorter],
        );
        by_polygons.push(polygon);
        if name == "bison" {
            let why = "any shape that spans this grid leaves twice its width";
            section.illustration(["Figure 2: the bison's points left", "11020"], &[kept[1]], why);
        }
    }
    let claim = ["Table 2: points left by Akl–Toussaint (%)", "8.2 to 16.6"];
    section.illustration(claim, &by_polygons, "one outline, which we drew");
    section.note("We do not have the skeleton scans. The illustration is one four-legged outline with each row's number of points, on the bison's grid scaled to keep its density.");
    Ok(())
}
