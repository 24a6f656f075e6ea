//! The part of [`inputs`](super::inputs) on points at several scales, through each way into the engine.

use hullkit::{Accumulator, Batch, Groups};
use hullkit_testkit::Rng;

use super::arena::{Arena, POOL};
use super::prelude::*;

const PEERS: [&str; 2] = ["geo", "parry2d"];

/// The points in a call, and the lead that is wanted over the better peer.
const SIZES: [(usize, f64); 4] = [(256, 1.5), (4096, 2.0), (32_768, 2.0), (1 << 21, 4.0)];

/// An accumulator is fed chunks of at most this many points.
const CHUNK: usize = 1 << 16;

const WAYS: [&str; 5] =
    ["convex_hull", "Accumulator", "Batch", "Groups, sorted", "Groups, shuffled"];

pub fn run(arena: &mut Arena<'_>) -> Result<()> {
    let (bench, sizes) = (arena.bench, arena.bench.size(&SIZES[..], &SIZES[..2]));
    for &(call, wanted) in sizes {
        let mut least = [f64::INFINITY; WAYS.len()];
        for shape in Shape::SEVERAL_SCALES {
            let calls = bench.size(POOL, POOL / 32).div_ceil(call) as u64;
            let points = Vec::from_iter(
                (0..calls).flat_map(|number| shape.points(call, bench.seed + number)),
            );
            let (name, race) = (
                format!("{}, {call}", shape.name()),
                arena.race(shape.name(), &points, call, &PEERS)?,
            );
            race.add_to(arena.section, "Several scales (µs a call)", &name, &PEERS, US);
            let Some(lead) = race.least_lead() else { continue };
            let leads = ways(arena, &name, &points, call, lead)?;
            let cells = row![name].into_iter().chain(leads.map(Cell::from));
            let columns = format!("input | {}", WAYS.join(" | "));
            arena.section.add(
                "Several scales: the best peer's time over hullkit's",
                &columns,
                cells.collect(),
            );
            least = std::array::from_fn(|way| least[way].min(leads[way]));
        }
        for (way, lead) in WAYS.into_iter().zip(least) {
            arena.section.target(
                &format!("least lead at several scales, {call} points, {way}"),
                lead,
                AtLeast(wanted),
            );
        }
    }
    Ok(())
}

/// The lead of each of the [`WAYS`], given the `lead` of a plain call. A peer must first gather shuffled rows by their
/// group, so there the time of a counting sort is added to the peer's.
fn ways(
    arena: &mut Arena<'_>,
    name: &str,
    points: &[[f64; 2]],
    call: usize,
    lead: f64,
) -> Result<[f64; 5]> {
    let offsets = Vec::from_iter((0..=points.len()).step_by(call));
    let numbers = Vec::from_iter((0..points.len()).map(|row| (row / call) as u32));
    let mut mixed = Vec::from_iter(points.iter().copied().zip(numbers.iter().copied()));
    Rng::with_seed(arena.bench.seed).shuffle(&mut mixed);
    let (mixed_points, mixed_numbers): (Vec<_>, Vec<_>) = mixed.into_iter().unzip();

    let alone = || Vec::from_iter(points.chunks(call).map(convex_hull));
    let streamed = || {
        Vec::from_iter(points.chunks(call).map(|part| {
            let mut all = Accumulator::default();
            let mut chunks = (0..).step_by(CHUNK).zip(part.chunks(CHUNK));
            chunks.try_for_each(|(first, chunk)| all.extend(first, chunk)).map(|()| all.hull())
        }))
    };
    let grouped = |points: &[[f64; 2]], numbers: &[u32]| {
        let mut groups = Groups::default();
        groups.extend(0, points, numbers).map(|()| groups.finish())
    };
    let gathered = || {
        let (mut next, mut sorted) = (vec![0; offsets.len()], vec![[0.0; 2]; points.len()]);
        mixed_numbers.iter().for_each(|&group| next[group as usize + 1] += 1);
        (1..next.len()).for_each(|group| next[group] += next[group - 1]);
        for (&point, &group) in mixed_points.iter().zip(&mixed_numbers) {
            sorted[next[group as usize]] = point;
            next[group as usize] += 1;
        }
        sorted
    };
    let mut batch = Batch::default();
    let [plain, stream, together, sorted, shuffled, gathering] = arena.bench.race(
        0.2,
        [
            timed(alone),
            timed(streamed),
            timed(|| batch.compute(points, &offsets)),
            timed(|| grouped(points, &numbers)),
            timed(|| grouped(&mixed_points, &mixed_numbers)),
            timed(gathered),
        ],
    );

    let expected = alone().into_iter().collect::<Result<Vec<_>, _>>()?;
    let expected = Vec::from_iter(expected.iter().flat_map(|hull| hull.vertices()).copied());
    let streams = streamed().into_iter().collect::<Result<Vec<_>, _>>()?;
    let are_right = streams.iter().flat_map(|hull| hull.vertices()).eq(&expected)
        && batch.vertices() == expected
        && grouped(points, &numbers)?.vertices() == expected
        && grouped(&mixed_points, &mixed_numbers)?.vertices() == expected;
    arena.section.check(format!("every way's hulls of {name}"), are_right);

    let peer = lead * plain.median;
    let gathering = if offsets.len() > 2 { gathering.median } else { 0.0 };
    Ok([
        lead,
        peer / stream.median,
        peer / together.median,
        peer / sorted.median,
        (peer + gathering) / shuffled.median,
    ])
}
