//! The inputs that are no large cloud: short calls, tracks, contours, straight edges and real data.

use hullkit::approx::Method;
use hullkit::{Batch, Options, locate_all};

use super::arena::{Arena, FLOATS, POOL};
use super::prelude::*;

pub const TITLE: &str = "Tracks, contours and straight edges";
pub const KIND: Kind = Kind::Product;

const PEERS: [&str; 2] = ["geo", "parry2d"];

/// Points that crowd along the hull, with the lead that is wanted over the better peer.
pub const ON_EDGES: [(Shape, f64); 9] = [
    (Shape::DiagonalLine, 1.5),
    (Shape::NearLine, 1.5),
    (Shape::AllEqual, 1.5),
    (Shape::AxisLine, 1.5),
    (Shape::SquareOutline, 1.5),
    (Shape::PentagonOutline, 1.5),
    (Shape::FineRing, 6.0),
    (Shape::Circle, 12.0),
    (Shape::OrderedCircle, 20.0),
];

/// Long inputs that should take at most two reads.
pub const LONG: [Shape; 6] = [
    Shape::Walk,
    Shape::NoisyContour,
    Shape::Contour,
    Shape::ThinEllipse,
    Shape::Triangle,
    Shape::TiltedSquare,
];

fn short_calls(arena: &mut Arena<'_>) -> Result<()> {
    let bench = arena.bench;
    for shape in [Shape::Walk, Shape::Contour, Shape::NoisyContour, Shape::Disk] {
        for call in bench.size(&[16, 256, 4096, 32_768][..], &[16, 4096]) {
            let (calls, name) =
                (bench.size(POOL, POOL / 32) / call, format!("{}, {call}", shape.name()));
            let points = Vec::from_iter(
                (0..calls as u64).flat_map(|number| shape.points(*call, bench.seed + number)),
            );
            let race = arena.race(shape.name(), &points, *call, &PEERS)?;
            race.add_to(arena.section, "Fresh points in each call (µs a call)", &name, &PEERS, US);
            arena.lead(
                &format!("best peer / hullkit, {name}"),
                race.least_lead(),
                if *call == 16 { 2.5 } else { 6.0 },
            );
            if *call == 16 {
                let (offsets, mut batch) =
                    (Vec::from_iter((0..=calls).map(|number| number * call)), Batch::default());
                let alone = || {
                    points
                        .chunks(*call)
                        .for_each(|part| drop(std::hint::black_box(convex_hull(part))))
                };
                let [alone, together] =
                    bench.race(0.3, [timed(alone), timed(|| batch.compute(&points, &offsets))]);
                let is_right = |(number, part)| {
                    batch
                        .hull(number)
                        .zip(convex_hull::<[[f64; 2]]>(part).ok())
                        .is_some_and(|(a, b)| a.vertices() == b.vertices())
                };
                arena.section.check(
                    format!("the batch of {name}"),
                    points.chunks(*call).enumerate().all(is_right),
                );
                arena.lead(
                    &format!("best peer / Batch, {name}"),
                    race.least_lead().map(|lead| lead * alone.over(together)),
                    5.0,
                );
            }
        }
    }
    Ok(())
}

fn real_data(arena: &mut Arena<'_>) -> Result<()> {
    let bench = arena.bench;
    let Some(corpus) = &bench.corpus else {
        arena.section.note(NO_CORPUS);
        return Ok(());
    };
    for case in corpus.real_cases().iter().filter(|case| !case.name.contains("boar")) {
        let (name, points) =
            (case.name.rsplit('/').next().unwrap_or_default(), case.points::<f64>());
        let name =
            format!("{} ({})", name.trim_end_matches(" xy").trim_end_matches(" all"), points.len());
        let race = arena.race(&name, &points, points.len(), &FLOATS)?;
        race.add_to(arena.section, "Real data (µs)", &name, &FLOATS, US);
        arena.lead(&format!("best peer / hullkit, {name}"), race.least_lead(), 6.0);

        // Alone between the peers' runs, a short call mostly waits for its own code.
        let copies = points.repeat(bench.size(POOL, POOL / 32).div_ceil(points.len()));
        let race = arena.race(&name, &copies, points.len(), &PEERS)?;
        race.add_to(
            arena.section,
            "Real data, in a loop over copies (µs a call)",
            &name,
            &PEERS,
            US,
        );
        arena.lead(&format!("best peer / hullkit, {name}, in a loop"), race.least_lead(), 6.0);
    }
    Ok(())
}

fn on_edges(arena: &mut Arena<'_>, n: usize) -> Result<()> {
    for (shape, wanted) in ON_EDGES {
        // parry2d is quadratic in the vertices.
        let has_many_vertices = wanted > 2.0;
        let race = arena.race(
            shape.name(),
            &shape.points(n, arena.bench.seed),
            n,
            &PEERS[..2 - usize::from(has_many_vertices)],
        )?;
        let (title, peers) =
            if has_many_vertices { ("Rings", &PEERS[..1]) } else { ("Straight edges", &PEERS[..]) };
        race.add_to(arena.section, &format!("{title}: {n} points (ms)"), shape.name(), peers, MS);
        arena.lead(&format!("best peer / hullkit, {}", shape.name()), race.least_lead(), wanted);
    }
    Ok(())
}

fn long(arena: &mut Arena<'_>, n: usize) -> Result<()> {
    for (shape, most) in
        Shape::CLOUDS.map(|shape| (shape, 1.4)).into_iter().chain(LONG.map(|shape| (shape, 2.0)))
    {
        let race = arena.race(shape.name(), &shape.points(n, arena.bench.seed), n, &[])?;
        arena.section.target(
            &format!("hullkit / one read, {} of {n}", shape.name()),
            race.ours.over(race.read),
            AtMost(most),
        );
    }
    Ok(())
}

/// The other jobs on a cloud, in units of its exact hull.
fn other_jobs(bench: &Bench, section: &mut Section, n: usize) -> Result<()> {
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
        locate_all(&hull, points).into_iter().eq(points.iter().map(|&point| hull.locate(point))),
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
    for ((name, most), time) in
        [("ACH, 64 sides", 1.5), ("BCH, 64 sides", 2.0), ("95 percent", 8.0), ("locate_all", 3.0)]
            .into_iter()
            .zip(others)
    {
        section.target(
            &format!("{name} / the exact hull, normal of {n}"),
            time.over(exact),
            AtMost(most),
        );
    }
    Ok(())
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    section.note(
        "The peers are those above, and the best is the fastest that finished, whether its hull was right or not. A contour is a closed curve with waves, \
         of whose points 7 % are vertices, and a noisy one has 0.5 % of noise in its radius. The fine ring is 10⁻⁴ wide.",
    );
    let (mut arena, n) = (Arena::new(bench, section)?, bench.size(10_000_000, 100_000));
    short_calls(&mut arena)?;
    real_data(&mut arena)?;
    on_edges(&mut arena, n / 10)?;
    long(&mut arena, n)?;
    other_jobs(bench, section, n)
}
