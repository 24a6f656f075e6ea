//! Takes inputs through every path of the engine, the groups and the sphere. `cargo xtask cross` makes the inputs,
//! checks the host's answers with the oracle, and then compares each other platform's with those.

use std::fmt::Write;

use bytemuck::Pod;
use hullkit::approx::Method;
use hullkit::exact::internal::{Engine, Thresholds, Trace};
use hullkit::filter::internal::Backend;
use hullkit::{Accumulator, Batch, Collinear, Coord, Groups, Options, locate_all, sphere};

/// The rows of a group in a batch, and the number of groups that rows are dealt to in turn.
pub const GROUP: usize = 13;

/// Ids must not be cut to a platform's 32 bits.
const FIRST_ID: u64 = 5 << 40;

/// What a case's points are, by the byte that stands for it.
pub const KINDS: [&str; 8] = ["f64", "f32", "i64", "i32", "i16", "u32", "u16", "degrees"];

/// What an answer is, which tells the host how to check it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    /// The hull of all points.
    Hull,
    /// The hulls of each [`GROUP`] points, one after another.
    Batch,
    /// The hulls of the points with each index modulo [`GROUP`].
    Groups,
    /// Something that the workspace's tests check on the host.
    Other,
}

/// A job, the way in which it was done, and the indices or bits that came of it.
pub type Answer = (Job, &'static str, Vec<u64>);

/// The bytes of a case: its kind, its policy, its length and its points.
pub fn case<T: Pod>(kind: &str, collinear: Collinear, points: &[[T; 2]]) -> Vec<u8> {
    let kind = KINDS.iter().position(|&known| known == kind).expect("it is a kind") as u8;
    let bytes: &[u8] = bytemuck::cast_slice(points);
    [
        &[kind, u8::from(collinear == Collinear::Keep)],
        &(bytes.len() as u32).to_le_bytes()[..],
        bytes,
    ]
    .concat()
}

/// The answers to the first case of `bytes`, which then moves past it.
pub fn answers(bytes: &mut &[u8]) -> Option<Vec<Answer>> {
    fn read<T: Pod>(bytes: &[u8]) -> Vec<[T; 2]> {
        bytes.chunks(size_of::<[T; 2]>()).map(bytemuck::pod_read_unaligned).collect()
    }
    let &[kind, keeps, a, b, c, d] = bytes.split_off(..6)? else { return None };
    let points = bytes.split_off(..u32::from_le_bytes([a, b, c, d]) as usize)?;
    let collinear = [Collinear::Drop, Collinear::Keep][usize::from(keeps)];
    let mut all = match KINDS[usize::from(kind)] {
        "f64" => planar::<f64>(&read(points), collinear),
        "f32" => planar::<f32>(&read(points), collinear),
        "i64" => planar::<i64>(&read(points), collinear),
        "i32" => planar::<i32>(&read(points), collinear),
        "i16" => planar::<i16>(&read(points), collinear),
        "u32" => planar::<u32>(&read(points), collinear),
        "u16" => planar::<u16>(&read(points), collinear),
        _ => on_the_globe(&read(points), collinear),
    };
    match KINDS[usize::from(kind)] {
        "f64" => all.extend(others::<f64>(&read(points))),
        "i32" => all.extend(others::<i32>(&read(points))),
        _ => {}
    }
    Some(all)
}

/// The instruction sets, and then a line for each answer to each case.
pub fn report(mut cases: &[u8]) -> String {
    let mut text = Vec::from_iter(Backend::all().into_iter().map(Backend::name)).join(", ") + "\n";
    for (number, answers) in core::iter::from_fn(|| answers(&mut cases)).enumerate() {
        // Platforms differ in their back ends, so an answer that repeats the one before is left out.
        let mut answers = answers;
        answers.dedup();
        for (_, way, values) in answers {
            _ = writeln!(text, "case {number}, {way}: {values:?}");
        }
    }
    text
}

fn widened(indices: &[usize]) -> Vec<u64> {
    indices.iter().map(|&index| index as u64).collect()
}

fn dealt(len: usize) -> Vec<u32> {
    (0..len).map(|row| (row % GROUP) as u32).collect()
}

fn planar<T: Coord>(points: &[[T; 2]], collinear: Collinear) -> Vec<Answer> {
    const FINITE: &str = "the points are finite";
    let mut all = Vec::new();
    for (way, thresholds) in
        [("the engine", Thresholds::BEST), ("its long routes", Thresholds::short_up_to(1024))]
    {
        for backend in Backend::all() {
            let hull = Engine { collinear, backend, thresholds }
                .hull(points, &mut Trace::default())
                .expect(FINITE);
            all.push((Job::Hull, way, widened(hull.indices())));
        }
    }

    let mut stream = Accumulator::new(collinear);
    for (first, chunk) in (0..).step_by(1700).zip(points.chunks(1700)) {
        stream.extend(FIRST_ID + first, chunk).expect(FINITE);
    }
    let bytes = stream.to_bytes();
    let restored = Accumulator::<T>::from_bytes(&bytes).expect("they are its own bytes");
    all.push((
        Job::Hull,
        "a stream",
        restored.hull().indices().iter().map(|id| id.wrapping_sub(FIRST_ID)).collect(),
    ));
    all.push((
        Job::Other,
        "its checksum",
        bytes[bytes.len() - 4..].iter().map(|&byte| byte.into()).collect(),
    ));

    let (mut batch, mut groups) = (Batch::new(collinear), Groups::new(collinear));
    let offsets = Vec::from_iter((0..points.len()).step_by(GROUP).chain([points.len()]));
    batch.compute(points, &offsets).expect(FINITE);
    all.push((Job::Batch, "a batch", widened(batch.indices())));
    groups.extend(0, points, &dealt(points.len())).expect(FINITE);
    all.push((Job::Groups, "groups", groups.finish().indices().into()));
    all
}

fn others<T: Coord>(points: &[[T; 2]]) -> Vec<Answer> {
    let central = Options::new().percent(80.0).convex_hull(points).expect("the points are finite");
    let places = locate_all(&central, points).into_iter();
    let sum = places.fold(0_u64, |sum, place| sum.wrapping_mul(3).wrapping_add(place as u64));
    let mut all = vec![
        (Job::Other, "a percentage", widened(central.indices())),
        (
            Job::Other,
            "places and measures",
            vec![sum, central.area().to_bits(), central.perimeter().to_bits()],
        ),
    ];
    for method in [Method::Ach, Method::Bch] {
        let shape = Options::new().approximate(points, method, 9).unwrap_or_default();
        let offsets = shape.half_planes().iter().map(|plane| plane.offset().to_bits());
        all.push((Job::Other, "an approximation", offsets.collect()));
    }
    all
}

/// Points that fit no hemisphere give no indices.
fn on_the_globe(points: &[[f64; 2]], collinear: Collinear) -> Vec<Answer> {
    let indices =
        |hull: Result<sphere::Hull, _>| hull.map_or(Vec::new(), |hull| hull.indices().into());
    let mut groups = sphere::Groups::new(collinear);
    groups.extend(0, points, &dealt(points.len())).expect("the places are valid");
    vec![
        (Job::Hull, "the globe", indices(sphere::convex_hull(points, collinear))),
        (
            Job::Groups,
            "groups on the globe",
            groups.finish().into_iter().flat_map(indices).collect(),
        ),
    ]
}
