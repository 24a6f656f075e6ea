//! Megson and Cadenas (2013).

use hullkit::exact::Melkman;
use hullkit::filter::DEFAULT_TABLE_LIMIT;
use hullkit::rank::{BlockSize, Bloom, BoundingBox, RankSort, Shuffle, density, to_fixed_point};
use hullkit_testkit::shapes::dense_box;

use super::prelude::*;
use crate::bench::verdict::fit;

pub const TITLE: &str = "The rank method (Megson and Cadenas)";
pub const KIND: Kind = Kind::Paper;

const SMALL: [i32; 2] = [640, 480];
const BIG: [i32; 2] = [2048, 1536];

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut bloom = Bloom::<u16>::new(16);
    [8, 14, 4, 5, 2].into_iter().for_each(|at| _ = bloom.insert(at));
    let worked = [
        section.claim("Table 1: the block's value", bloom.blocks()[0].into(), Digits(16692.0, 5)),
        section.claim(
            "Table 2: of 2, 4, 5, 8, 14, those extracted in order",
            bloom.fast_shuffle().zip([2, 4, 5, 8, 14]).filter(|(a, b)| a == b).count() as f64,
            Digits(5.0, 1),
        ),
        section.claim(
            "threshold density for p = 32",
            BlockSize::Bits32.linear_threshold(),
            Digits(7.1e-6, 2),
        ),
        section.claim(
            "threshold density for p = 64",
            BlockSize::Bits64.linear_threshold(),
            Digits(9.2e-7, 2),
        ),
    ];
    section.check("Tables 1 and 2, and the thresholds", worked == [true; 4]);
    figure_3(bench, section)?;
    block_sizes(bench, section)?;
    against_sorting(bench, section)?;
    table_3(bench, section)
}

/// Several inputs of one size where it is small, so that the branch predictor cannot learn one.
fn inputs(bench: &Bench, sides: [i32; 2], density: f64) -> Vec<Vec<[i32; 2]>> {
    let count = (20_000.0 / (density * f64::from(sides[0] * sides[1]))).ceil().min(20.0) as u64;
    (0..count).map(|i| dense_box(sides, density, bench.seed + i)).collect()
}

fn figure_3(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut plot = Plot::new(
        "time",
        "Figure 3: steps 1 to 4, with p = 32",
        ["points", "time (ms)"],
        Style::Curves,
    );
    let sort = RankSort::new().shuffle(Shuffle::Fast(BlockSize::Bits32));
    for (sides, densest, flat_from) in [(SMALL, 0.85, 8192), (BIG, 0.1, 65_536)] {
        let (name, cells) = (format!("{}×{}", sides[0], sides[1]), f64::from(sides[0] * sides[1]));
        bench.doing(format!("Figure 3, {name}"));
        let sizes =
            [256.0, 2048.0, 8192.0, 32_768.0, 65_536.0, 131_072.0, 196_608.0, densest * cells];
        for sets in sizes.map(|n| inputs(bench, sides, n / cells)) {
            let chains = sets.iter().map(|set| sort.points(set)).collect::<Result<Vec<_>, _>>()?;
            let melkman = |chain: &Vec<[i32; 2]>| {
                let mut online = Melkman::new();
                chain.iter().try_for_each(|point| online.push(point)).and_then(|()| online.hull())
            };
            let [with, without, hull] = bench
                .race(
                    0.15,
                    [
                        timed(|| Vec::from_iter(sets.iter().map(|set| sort.indices(set)))),
                        timed(|| Vec::from_iter(sets.iter().map(|set| sort.points(set)))),
                        timed(|| Vec::from_iter(chains.iter().map(melkman))),
                    ],
                )
                .map(|timing| timing.each(sets.len()));
            let (n, share) =
                (sets[0].len(), 100.0 * without.median / (without.median + hull.median));
            let cells = row![
                format!("{name}, {n}"),
                Cell::time(with, MS),
                Cell::time(without, MS),
                Cell::time(hull, MS),
                share
            ];
            section.add("Figure 3 (ms)", "box, points | steps 1–4 with INDIRECT | without | Melkman | ranking's share without (%)", cells);
            plot.add(&format!("{name}, INDIRECT"), [n as f64, with.median / MS]);
            plot.add(&name, [n as f64, without.median / MS]);
            if n == flat_from {
                section.claim(
                    &format!("{name}: ranking's share of the time at n = {n} (%)"),
                    share,
                    Factor(15.0, 1.5),
                );
            }
        }
        section.claim(
            &format!("{name}: time is linear in n (R²)"),
            fit(plot.points(&name)).1,
            AtLeast(0.98),
        );
    }
    section.plots.push(plot);
    Ok(())
}

fn block_sizes(bench: &Bench, section: &mut Section) -> Result<()> {
    let sort = RankSort::new().bounds(BoundingBox::new([0, 0], SMALL.map(|side| side - 1))?);
    for percent in [0.5, 3.0, 10.0, 42.0] {
        bench.doing(format!("block sizes at {percent} %"));
        let sets = &inputs(bench, SMALL, percent / 100.0);
        let with = |size| {
            timed(move || Vec::from_iter(sets.iter().map(|set| sort.shuffle(size).points(set))))
        };
        let shuffles = [
            Shuffle::Plain,
            Shuffle::Fast(BlockSize::Bits16),
            Shuffle::Fast(BlockSize::Bits32),
            Shuffle::Fast(BlockSize::Bits64),
        ];
        let times = bench.race(0.3, shuffles.map(with)).map(|timing| timing.each(sets.len()));
        let cells =
            row![percent].into_iter().chain(times.map(|time| Cell::time(time, US))).collect();
        section.add(
            "Steps 2 to 4 on 640×480, by block size (µs)",
            "density (%) | plain shuffle | p = 16 | p = 32 | p = 64",
            cells,
        );
        section.claim(
            &format!("p = 64 beats p = 32 at {percent} % density, by (%)"),
            100.0 * (1.0 - times[3].over(times[2])),
            Between(5.0, 40.0),
        );
    }
    Ok(())
}

fn against_sorting(bench: &Bench, section: &mut Section) -> Result<()> {
    let mut plot = Plot::new(
        "density",
        "Ranking against sorting, on 2048×1536",
        ["density (%)", "time for each point (ns)"],
        Style::Curves,
    );
    let mut wins_from = f64::INFINITY;
    for percent in [0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0] {
        bench.doing(format!("against sorting at {percent} %"));
        let sets = inputs(bench, BIG, percent / 100.0);
        let [ranked, sorted] = bench.race(
            0.3,
            [
                timed(|| {
                    Vec::from_iter(
                        sets.iter().map(|set| exact::rank(set, Drop, DEFAULT_TABLE_LIMIT)),
                    )
                }),
                timed(|| Vec::from_iter(sets.iter().map(|set| exact::monotone_chain(set, Drop)))),
            ],
        );
        section.check(
            format!("the hull at {percent} %"),
            exact::rank(&sets[0], Drop, DEFAULT_TABLE_LIMIT)?
                == exact::monotone_chain(&sets[0], Drop)?,
        );
        for (name, timing) in [("rank", ranked), ("monotone chain", sorted)] {
            plot.add(name, [percent, timing.each(sets.len() * sets[0].len()).median * 1e9]);
        }
        wins_from =
            if ranked.median < sorted.median { wins_from.min(percent) } else { f64::INFINITY };
        if percent == 10.0 {
            section.target(
                "monotone chain / rank, 2048×1536 at 10 %",
                sorted.over(ranked),
                AtLeast(3.0),
            );
            section.claim(
                "ranking beats sorting from a density of 1/log₂ n (%)",
                wins_from,
                AtMost(100.0 / (sets[0].len() as f64).log2()),
            );
        }
    }
    section.plots.push(plot);
    Ok(())
}

fn table_3(bench: &Bench, section: &mut Section) -> Result<()> {
    let Some(corpus) = &bench.corpus else {
        section.note(NO_CORPUS);
        return Ok(());
    };
    let cases = corpus.real_cases();
    for (file, scale, what, paper) in [
        ("horse", 1.0, "a silhouette's pixels", "32 to 79"),
        ("boar.csv Chou", 1.0, "a boar's fixes on a 1 m grid", "3 to 56"),
        ("bunny", 1e4, "the bunny scan on a 0.1 mm grid", "24 to 54"),
    ] {
        let case = cases.iter().find(|case| case.name.contains(file)).expect("the corpus has it");
        let percent = 100.0 * density(&to_fixed_point(&case.points::<f64>(), scale)?);
        section.claim(
            &format!("Table 3: density of {what} (%)"),
            percent,
            Unlike(paper, "other data"),
        );
        section
            .check("the silhouette's density", file != "horse" || (percent - 38.49).abs() < 0.01);
    }
    Ok(())
}
