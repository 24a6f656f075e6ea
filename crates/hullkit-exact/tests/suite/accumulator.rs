//! Streams and merges against the oracle, and the byte form.

use hullkit_exact::{Accumulator, Collinear, Error};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, for_each_coord, hard, oracle};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Ids beyond 32 bits.
const BASE: u64 = 5 << 40;

fn assert_holds<T: Scalar>(accumulator: &Accumulator<T>, points: &[[T; 2]]) {
    let (hull, expected) = (accumulator.hull(), oracle::as_hull(points, accumulator.collinear()));
    assert!(
        hull.indices().iter().map(|id| (id - BASE) as usize).eq(expected.indices().iter().copied())
    );
    assert_eq!((hull.vertices(), accumulator.count()), (expected.vertices(), points.len() as u64));
}

/// Cuts the points into chunks, deals those to accumulators in any order and by any method, and
/// merges the accumulators in any order.
fn scatter_and_merge<T: Scalar>(
    points: &[[T; 2]],
    policy: Collinear,
    parts: usize,
    rng: &mut Rng,
) -> Accumulator<T> {
    let mut cuts: Vec<usize> =
        (0..rng.usize(..40)).map(|_| rng.usize(..=points.len())).chain([0, points.len()]).collect();
    cuts.sort_unstable();
    let mut chunks: Vec<_> =
        cuts.windows(2).map(|cut| (BASE + cut[0] as u64, &points[cut[0]..cut[1]])).collect();
    rng.shuffle(&mut chunks);

    let mut accumulators = vec![Accumulator::new(policy); parts];
    for (first, chunk) in chunks {
        let accumulator = &mut accumulators[rng.usize(..parts)];
        match rng.usize(..8) {
            0 => (first..).zip(chunk).try_for_each(|(id, point)| accumulator.push(id, point)),
            1 => accumulator.extend_iter((first..).zip(chunk)),
            #[cfg(feature = "rayon")]
            2 => accumulator.par_extend_iter(Vec::from_iter((first..).zip(chunk))),
            _ => accumulator.extend(first, chunk),
        }
        .unwrap();
    }
    while accumulators.len() > 1 {
        let mut other = accumulators.swap_remove(rng.usize(..accumulators.len()));
        if rng.bool() {
            other = Accumulator::from_bytes(&other.to_bytes()).unwrap();
        }
        let at = rng.usize(..accumulators.len());
        accumulators[at].merge(&other).unwrap();
    }
    accumulators.remove(0)
}

#[test]
fn any_split_and_merge_order_gives_the_one_shot_hull() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(1);
        for case in 0..120 {
            let points = hard::points::<T>(rng.usize(..if case % 6 == 0 { 3000 } else { 60 }), rng);
            assert_holds(
                &scatter_and_merge(&points, POLICIES[rng.usize(..2)], rng.usize(1..6), rng),
                &points,
            );
        }
    }
    for_each_coord!(run());
}

#[test]
fn streams_long_enough_for_the_sieve() {
    let rng = &mut Rng::with_seed(2);
    for (case, &shape) in Shape::ALL.iter().enumerate() {
        let points = shape.points_as::<f32>(150_000, 1);
        assert_holds(&scatter_and_merge(&points, POLICIES[case % 2], 1, rng), &points);
    }
}

#[test]
fn a_rejected_chunk_changes_nothing() {
    for len in [100, 300_000] {
        let points = Shape::Disk.points(len, 1);
        let mut accumulator = Accumulator::new(Collinear::Drop);
        for (first, chunk) in (BASE..).step_by(len / 10).zip(points.chunks(len / 10)) {
            // One point far out, so that a table rebuilt from the chunk would drop true vertices.
            let mut bad = chunk.to_vec();
            (bad[0], bad[7][0], bad[9][1]) = ([1.1, 1.1], f64::INFINITY, f64::NAN);
            let fault = Err(Error::NonFinite { index: 7 });
            assert_eq!(accumulator.extend(0, &bad), fault);
            assert_eq!(accumulator.extend_iter((0..).zip(&bad)), fault);
            #[cfg(feature = "rayon")]
            assert_eq!(accumulator.par_extend_iter(Vec::from_iter((0..).zip(&bad))), fault);
            assert!(
                accumulator.push(0, bad[7]).is_err()
                    && accumulator.extend(u64::MAX, chunk).is_err()
            );
            assert!(accumulator.merge(&Accumulator::new(Collinear::Keep)).is_err());
            accumulator.extend(first, chunk).unwrap();
        }
        assert_holds(&accumulator, &points);
    }
}

/// Written by version 1. It must open for good.
const VERSION_1: &[u8] = include_bytes!("../fixtures/accumulator-v1.bin");

#[test]
fn version_1_opens() {
    let accumulator = Accumulator::<f64>::from_bytes(VERSION_1).unwrap();
    assert_eq!((accumulator.count(), accumulator.collinear()), (9, Collinear::Keep));
    assert_eq!(
        accumulator.hull().vertices(),
        [[-1.5, 0.0], [0.0, 0.0], [1e300, 0.0], [0.25, 5e-324]]
    );
    assert_eq!(accumulator.hull().indices(), [7, u64::MAX, 1 << 40, 0]);
    assert_eq!(accumulator.to_bytes(), VERSION_1);
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    let body = bytes.len() - 4;
    let checksum = crc32fast::hash(&bytes[..body]);
    bytes[body..].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

#[test]
fn damaged_bytes_are_refused_with_the_cause() {
    let reason = |bytes: &[u8]| Accumulator::<f64>::from_bytes(bytes).unwrap_err().to_string();
    for len in 0..VERSION_1.len() {
        assert!(reason(&VERSION_1[..len]).contains("truncated"));
    }
    for bit in 0..8 * VERSION_1.len() {
        let mut bytes = VERSION_1.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(reason(&bytes).starts_with("invalid stored data"));
    }
    for (at, value, cause) in [
        (4, 2, "version"),
        (6, b'i', "type"),
        (9, 0, "not a hull"),
        (9, 2, "policy"),
        (12, 3, "point count"),
        (27, 0x7f, "vertex count"),
    ] {
        let mut bytes = VERSION_1.to_vec();
        bytes[at] = value;
        assert!(reason(&with_checksum(bytes)).contains(cause), "{cause}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn forged_bytes_give_an_error_or_a_true_hull(edits in prop::collection::vec((0..VERSION_1.len(), any::<u8>()), 1..4)) {
        let mut bytes = VERSION_1.to_vec();
        edits.into_iter().for_each(|(at, value)| bytes[at] = value);
        if let Ok(accumulator) = Accumulator::<f64>::from_bytes(&with_checksum(bytes)) {
            let hull = accumulator.hull();
            prop_assert_eq!(oracle::hull(hull.vertices(), accumulator.collinear()), Vec::from_iter(0..hull.len()));
        }
    }
}

#[test]
fn equal_points_may_share_an_id() {
    let mut all = Accumulator::new(Collinear::Drop);
    for point in [[-1.0, 0.0], [-1.0, -0.0], [-0.0, -0.0], [-0.0, -0.0]] {
        all.push(7, point).unwrap();
    }
    assert_eq!(all.hull().vertices(), [[-1.0, 0.0], [0.0, 0.0]]);
}
