//! The inputs that are no plain cloud: short calls, tracks, contours, straight edges, real data and several scales.

use std::path::PathBuf;

use anyhow::Context;
use hullkit::approx::Method;
use hullkit::{Batch, Options, locate_all};

use super::arena::{Arena, FLOATS, POOL, Race};
use super::prelude::*;
use super::scales;
use crate::bench::timing::Contender;
use crate::peers::release;

pub const TITLE: &str = "Tracks, contours, edges and several scales";
pub const KIND: Kind = Kind::Product;

const PEERS: [&str; 2] = ["geo", "parry2d"];

/// Points that crowd along the hull's straight edges.
pub const ON_EDGES: [Shape; 6] = [
    Shape::DiagonalLine,
    Shape::NearLine,
    Shape::AllEqual,
    Shape::AxisLine,
    Shape::SquareOutline,
    Shape::PentagonOutline,
];

/// Points with so many vertices that parry2d, which is quadratic in those, is left out.
pub const RINGS: [Shape; 3] = [Shape::FineRing, Shape::Circle, Shape::OrderedCircle];

/// Long inputs other than the clouds.
pub const LONG: [Shape; 6] = [
    Shape::Walk,
    Shape::NoisyContour,
    Shape::Contour,
    Shape::ThinEllipse,
    Shape::Triangle,
    Shape::TiltedSquare,
];

/// The rows at one scale. They are judged together, so that no single shape earns the engine a special case.
struct Rows<'a> {
    arena: Arena<'a>,
    /// The program of release 0.2, if it was built.
    released: Option<PathBuf>,
    /// Each row's time over that release's, and its lead over the fastest peer that was right.
    ratios: Vec<f64>,
    leads: Vec<f64>,
}

impl Rows<'_> {
    /// Races a row against the peers and against the release. `table` is its table's title and unit.
    fn race(
        &mut self,
        table: (&str, f64),
        name: &str,
        points: &[[f64; 2]],
        call: usize,
        peers: &[&str],
    ) -> Result<Race> {
        let race = self.arena.race(name, points, call, peers)?;
        race.add_to(self.arena.section, table.0, name, peers, table.1);
        self.leads.extend(race.least_lead_over_right());
        self.against_release(name, "hull", call)?;
        Ok(race)
    }

    /// Times a job on the points of the last race, in this build and in the release, each in a process of its own.
    fn against_release(&mut self, name: &str, job: &str, call: usize) -> Result<()> {
        let Some(released) = &self.released else { return Ok(()) };
        let workers = self.arena.peers.start_job(released, job, call)?;
        let contenders = workers.map(|mut worker| Box::new(move || worker.time()) as Contender<'_>);
        let times = self.arena.bench.race_all(0.5, contenders.into());
        let (ours, theirs) =
            times[0].zip(times[1]).with_context(|| format!("a worker failed on {name}"))?;
        self.arena.section.add(
            "Against release 0.2",
            "input | time now / time then",
            row![name, ours.over(theirs)],
        );
        self.ratios.push(ours.over(theirs));
        Ok(())
    }

    fn short_calls(&mut self) -> Result<()> {
        let bench = self.arena.bench;
        for shape in [Shape::Walk, Shape::Contour, Shape::NoisyContour, Shape::Disk] {
            for &call in bench.size(&[16, 256, 4096, 32_768][..], &[16, 4096]) {
                let (calls, name) =
                    (bench.size(POOL, POOL / 32) / call, format!("{}, {call}", shape.name()));
                let points = Vec::from_iter(
                    (0..calls as u64).flat_map(|number| shape.points(call, bench.seed + number)),
                );
                let race = self.race(
                    ("Fresh points in each call (µs a call)", US),
                    &name,
                    &points,
                    call,
                    &PEERS,
                )?;
                if call == 16 {
                    self.batch(&name, &points, call, &race)?;
                }
            }
        }
        Ok(())
    }

    fn batch(&mut self, name: &str, points: &[[f64; 2]], call: usize, race: &Race) -> Result<()> {
        let (offsets, mut batch) =
            (Vec::from_iter((0..=points.len()).step_by(call)), Batch::default());
        let alone =
            || points.chunks(call).for_each(|part| drop(std::hint::black_box(convex_hull(part))));
        let [alone, together] =
            self.arena.bench.race(0.3, [timed(alone), timed(|| batch.compute(points, &offsets))]);
        let is_right = |(number, part)| {
            let hulls = batch.hull(number).zip(convex_hull::<[[f64; 2]]>(part).ok());
            hulls.is_some_and(|(a, b)| a.vertices() == b.vertices())
        };
        self.arena
            .section
            .check(format!("the batch of {name}"), points.chunks(call).enumerate().all(is_right));
        if let Some(lead) = race.least_lead() {
            let cells = row![name, lead * alone.over(together)];
            self.arena.section.add(
                "The same calls as one batch",
                "input | the best peer's time over Batch's",
                cells,
            );
        }
        self.against_release(&format!("{name}, as a batch"), "batch", call)
    }

    fn real_data(&mut self) -> Result<()> {
        let bench = self.arena.bench;
        let Some(corpus) = &bench.corpus else {
            self.arena.section.note(NO_CORPUS);
            return Ok(());
        };
        for case in corpus.real_cases().iter().filter(|case| !case.name.contains("boar")) {
            let (name, points) =
                (case.name.rsplit('/').next().unwrap_or_default(), case.points::<f64>());
            let name = format!(
                "{} ({})",
                name.trim_end_matches(" xy").trim_end_matches(" all"),
                points.len()
            );
            self.race(("Real data (µs)", US), &name, &points, points.len(), &FLOATS)?;

            // Alone between the peers' runs, a short call mostly waits for its own code.
            let copies = points.repeat(bench.size(POOL, POOL / 32).div_ceil(points.len()));
            let title = "Real data, in a loop over copies (µs a call)";
            self.race((title, US), &format!("{name}, in a loop"), &copies, points.len(), &PEERS)?;
        }
        Ok(())
    }

    /// One call on `n` points of each shape. Returns their times in reads.
    fn shapes(
        &mut self,
        title: &str,
        shapes: &[Shape],
        n: usize,
        peers: &[&str],
    ) -> Result<Vec<f64>> {
        let (title, seed) = (format!("{title}: {n} points (ms)"), self.arena.bench.seed);
        let in_reads = |shape: &Shape| {
            let race = self.race((&title, MS), shape.name(), &shape.points(n, seed), n, peers)?;
            Ok(race.ours.over(race.read))
        };
        shapes.iter().map(in_reads).collect()
    }

    /// The other jobs on a cloud, in units of its exact hull.
    fn other_jobs(&mut self, n: usize) -> Result<()> {
        let Arena { bench, section, peers } = &mut self.arena;
        bench.doing("approximate hulls, a percentage and a point test");
        let (points, options) = (&Shape::Normal.points(n, bench.seed)[..], Options::new());
        let (hull, trimmed) = (convex_hull(points)?, options.percent(95.0));
        for method in [Method::Ach, Method::Bch] {
            section.check(
                format!("{method:?} through the facade"),
                options.approximate(points, method, 64)? == method.approximate(points, 64)?,
            );
        }
        let kept = hullkit::filter::central_percent(points, 95.0)?;
        section.check(
            "the hull of 95 %",
            trimmed.convex_hull(points)? == kept.reindex(convex_hull(&kept)?),
        );
        section.check(
            "the points' places",
            locate_all(&hull, points)
                .into_iter()
                .eq(points.iter().map(|&point| hull.locate(point))),
        );
        let [exact, others @ ..] = bench.race(
            2.0,
            [
                timed(|| convex_hull(points)),
                timed(|| options.approximate(points, Method::Ach, 64)),
                timed(|| options.approximate(points, Method::Bch, 64)),
                timed(|| trimmed.convex_hull(points)),
                timed(|| locate_all(&hull, points)),
            ],
        );
        peers.load(points)?;
        let jobs = [
            ("ACH, 64 sides", "ach"),
            ("BCH, 64 sides", "bch"),
            ("95 percent", "percent"),
            ("locate_all", "locate"),
        ];
        for ((name, job), time) in jobs.into_iter().zip(others) {
            let title = format!("Other jobs on {n} normal points");
            self.arena.section.add(
                &title,
                "job | time over the exact hull's",
                row![name, time.over(exact)],
            );
            self.against_release(name, job, n)?;
        }
        Ok(())
    }
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    section.note(
        "The peers are those above, and the best is the fastest that finished, whether its hull was right or not. A contour is a closed curve with waves, \
         of whose points 7 % are vertices, and a noisy one has 0.5 % of noise in its radius. The fine ring is 10⁻⁴ wide. \
         An accumulator is fed chunks of up to 65,536 points. For shuffled groups, the peer's time includes a counting sort of the rows by group.",
    );
    bench.doing("building release 0.2");
    let released = (!bench.quick).then(release::build).transpose().unwrap_or_else(|error| {
        section.note(format!("Release 0.2 is left out, as it did not build: {error}"));
        None
    });
    let mut rows = Rows {
        arena: Arena::new(bench, section)?,
        released,
        ratios: Vec::new(),
        leads: Vec::new(),
    };
    let n = bench.size(10_000_000, 100_000);
    scales::run(&mut rows.arena)?;
    rows.short_calls()?;
    rows.real_data()?;
    rows.shapes("Straight edges", &ON_EDGES, n / 10, &PEERS)?;
    rows.shapes("Rings", &RINGS, n / 10, &PEERS[..1])?;
    let clouds = rows.shapes("Long inputs", &Shape::CLOUDS, n, &[])?;
    rows.shapes("Long inputs", &LONG, n, &[])?;
    rows.other_jobs(n)?;

    let Rows { arena: Arena { section, .. }, ratios, leads, .. } = rows;
    for (shape, reads) in Shape::CLOUDS.into_iter().zip(clouds) {
        section.target(&format!("hullkit / one read, {} of {n}", shape.name()), reads, AtMost(1.4));
    }
    let least = leads.into_iter().fold(f64::INFINITY, f64::min);
    section.target("least lead at one scale over a peer that is right", least, AtLeast(1.0));
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        section.target(
            &format!("time over release 0.2's, geometric mean of {} rows", ratios.len()),
            mean,
            AtMost(1.05),
        );
    }
    Ok(())
}
