//! What each route and special filter of the engine gains on its own best ordinary input, by switching it off.

use hullkit::approx::Method;
use hullkit::exact::internal::{Engine, Thresholds, Trace};
use hullkit::{Accumulator, Batch, Options, locate_all};

use super::arena::POOL;
use super::prelude::*;

pub const TITLE: &str = "What each route gains";
pub const KIND: Kind = Kind::Product;

/// A part of the engine that gains less than this is not worth its code.
const LEAST_GAIN: f64 = 1.5;

const NEVER: usize = usize::MAX;

/// A part of the engine, its input and the points in a call, and how to switch it off.
type Switch = (&'static str, Shape, usize, fn(&mut Thresholds));

const SWITCHES: [Switch; 10] = [
    ("the direct route", Shape::Disk, 32, |limits| limits.max_direct = 0),
    ("the polygon route", Shape::Walk, 1024, |limits| limits.max_polygon = 0),
    ("the track route", Shape::Walk, 100_000, |limits| limits.min_track = NEVER),
    ("the sieve route", Shape::Disk, 4_000_000, |limits| limits.max_polygon = NEVER),
    ("the star route", Shape::OrderedCircle, 1_000_000, |limits| limits.min_scan = NEVER),
    ("the buckets route", Shape::Circle, 1_000_000, |limits| limits.min_dense = NEVER),
    ("the scale-free filter", Shape::NoData, 32_768, |limits| limits.min_scale_free = NEVER),
    ("the chord filter", Shape::PentagonOutline, 1_000_000, |limits| limits.min_chords = NEVER),
    ("the ladder's scan", Shape::OrderedCircle, 4096, |limits| limits.min_scan = NEVER),
    ("gift wrapping", Shape::Disk, 64, |limits| limits.max_wrap = 0),
];

/// Races a job with a part of the engine and without it. Both must give the same answer.
fn gain<R: PartialEq>(
    (bench, section): (&Bench, &mut Section),
    [part, input]: [&str; 2],
    mut with: impl FnMut() -> R,
    mut without: impl FnMut() -> R,
) {
    bench.doing(part);
    section.check(format!("the answer without {part}"), with() == without());
    let [with, without] = bench.race(0.5, [timed(with), timed(without)]);
    section.target(
        &format!("without / with {part}, on {input}"),
        without.over(with),
        AtLeast(LEAST_GAIN),
    );
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    section.note(
        "A route is switched off by moving its threshold, so that its input takes the next route that would have it. \
         The last four rows compare an entry point with the plain calls that it stands for.",
    );
    let long = bench.size(usize::MAX, 70_000);
    for (part, shape, call, switch_off) in SWITCHES {
        let (call, on) = (call.min(long), Engine::new(Drop));
        let calls = 0..bench.size(POOL, POOL / 32).div_ceil(call) as u64;
        let inputs = Vec::from_iter(calls.map(|number| shape.points(call, bench.seed + number)));
        let vertices = |engine: &Engine| -> usize {
            let hulls = inputs.iter().flat_map(|points| engine.hull(points, &mut Trace::default()));
            hulls.map(|hull| hull.len()).sum()
        };
        let mut off = on;
        switch_off(&mut off.thresholds);
        let input = format!("{} of {call}", shape.name());
        gain((bench, section), [part, &input], || vertices(&on), || vertices(&off));
    }

    let points = &Shape::Disk.points(long.min(4_000_000), bench.seed)[..];
    let (input, few) = (&format!("disk of {}", points.len()), &points[..points.len().min(POOL)]);
    let (offsets, mut batch) = (Vec::from_iter((0..=few.len()).step_by(16)), Batch::default());
    gain(
        (bench, section),
        ["a batch's eight hulls abreast", "disks of 16"],
        || batch.compute(few, &offsets).map(|()| batch.indices().len()),
        || few.chunks(16).map(|part| Ok(convex_hull(part)?.len())).sum(),
    );
    // An accumulator that is merged into another has taken too few points for a sieve.
    let streamed = |is_merged: bool| {
        let mut all = Accumulator::default();
        for (first, chunk) in (0..).step_by(10_000).zip(points.chunks(10_000)) {
            let mut own = Accumulator::default();
            if is_merged { &mut own } else { &mut all }.extend(first, chunk)?;
            all.merge(&own)?;
        }
        Ok::<_, hullkit::Error>(all.hull())
    };
    gain(
        (bench, section),
        ["an accumulator's sieve", &format!("{input} in chunks of 10000")],
        || streamed(false),
        || streamed(true),
    );
    let hull = convex_hull(points)?;
    gain(
        (bench, section),
        ["the outline of locate_all", input],
        || locate_all(&hull, points),
        || points.iter().map(|&point| hull.locate(point)).collect(),
    );
    gain(
        (bench, section),
        ["the disk filter of BCH", input],
        || Options::new().approximate(points, Method::Bch, 64),
        || Method::Bch.approximate(points, 64),
    );
    Ok(())
}
