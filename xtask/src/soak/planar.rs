//! One hull, by every method. A failure is shrunk.

use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use hullkit::exact::internal::{Engine, Thresholds, Trace};
use hullkit::filter::internal::Backend;
use hullkit::{Accumulator, Algorithm, Collinear, Error, Filter, Options};
use hullkit_testkit::{POLICIES, Rng, Scalar, hard, oracle, shrink};

/// The O(nh) algorithms run only on cases up to this size.
const SMALL: usize = 600;

/// A named way to get a hull's indices.
type Method<T> = (String, Box<dyn Fn(&[[T; 2]]) -> Result<Vec<usize>, Error>>);

fn methods<T: Scalar>(collinear: Collinear, len: usize, rng: &mut Rng) -> Vec<Method<T>> {
    let mut methods: Vec<Method<T>> = Vec::new();
    for backend in Backend::all() {
        let max_short = 512 << rng.usize(..8);
        let engine = Engine { collinear, backend, thresholds: Thresholds::short_up_to(max_short) };
        methods.push((
            format!("auto on {}, short up to {max_short}", backend.name()),
            Box::new(move |points| {
                Ok(engine.hull(points, &mut Trace::default())?.indices().to_vec())
            }),
        ));
    }
    let threaded = move |points: &[[T; 2]]| {
        let engine = Engine { thresholds: Thresholds::short_up_to(2048), ..Engine::new(collinear) };
        Ok(engine.par_hull(points, &mut Trace::default())?.indices().to_vec())
    };
    methods.push(("auto on threads".into(), Box::new(threaded)));

    let chunk = rng.usize(1..=len.div_ceil(4).max(1));
    let streamed = move |points: &[[T; 2]]| {
        let mut accumulator = Accumulator::new(collinear);
        (0..)
            .step_by(chunk)
            .zip(points.chunks(chunk))
            .try_for_each(|(first, part)| accumulator.extend(first, part))?;
        Ok(accumulator.hull().indices().iter().map(|&id| id as usize).collect())
    };
    methods.push((format!("chunks of {chunk}"), Box::new(streamed)));

    let scales = |algorithm: &&Algorithm| {
        len <= SMALL || !(algorithm.name().contains("asc-") || **algorithm == Algorithm::Jarvis)
    };
    for &algorithm in Algorithm::ALL.iter().filter(scales) {
        let alone = Options::new().algorithm(algorithm).collinear(collinear).table_limit(1 << 20);
        let filter = Filter::ALL[rng.usize(..Filter::ALL.len())];
        let (name, options) = if rng.bool() {
            (algorithm.to_string(), alone)
        } else {
            (format!("{algorithm} behind {filter:?}"), alone.filter(filter))
        };
        methods.push((
            name,
            Box::new(move |points| Ok(options.convex_hull(points)?.indices().to_vec())),
        ));
    }
    methods
}

pub fn case<T: Scalar>(rng: &mut Rng) -> Result<()> {
    let most = match rng.usize(..200) {
        0 => 300_000,
        1..=10 => 30_000,
        11..=50 => SMALL,
        _ => 40,
    };
    let (points, collinear) =
        (hard::points::<T>(rng.usize(..=most), rng), POLICIES[rng.usize(..2)]);
    let expected = oracle::hull(&points, collinear);
    for (name, method) in methods::<T>(collinear, points.len(), rng) {
        let differs = |points: &[[T; 2]], expected: &[usize]| match panic::catch_unwind(
            AssertUnwindSafe(|| method(points)),
        ) {
            Ok(Ok(found)) => found != expected,
            Ok(Err(Error::NeedsIntegers { .. })) => !T::FLOAT,
            Ok(Err(Error::TableTooLarge { .. })) => false,
            _ => true,
        };
        if differs(&points, &expected) {
            eprintln!("{name} fails; shrinking its {} points for up to a minute", points.len());
            panic::set_hook(Box::new(|_| {}));
            let (start, patience) = (Instant::now(), Duration::from_secs(60));
            let small = shrink(points, |points| {
                start.elapsed() < patience && differs(points, &oracle::hull(points, collinear))
            });
            let (expected, found) = (
                oracle::hull(&small, collinear),
                panic::catch_unwind(AssertUnwindSafe(|| method(&small))).ok(),
            );
            bail!(
                "{name}, {collinear:?}, {}\npoints: {small:?}\nexpected: {expected:?}\nfound: {found:?}",
                T::NAME
            );
        }
    }
    Ok(())
}
