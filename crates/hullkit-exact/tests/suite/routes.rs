//! Which way each kind of input takes. Every way gives the same hull, so no other test would notice a quick one
//! that always gave up.

use hullkit_exact::internal::Route::{self, *};
use hullkit_exact::internal::Step::{self, *};
use hullkit_exact::internal::{Engine, Trace};
use hullkit_exact::{Collinear, monotone_chain};
use hullkit_filter::internal::Backend;
use hullkit_testkit::shapes::Shape;

/// An input, its route, and the steps that it must take. It must take no other fallback of [`COSTLY`].
type Case = (&'static str, Vec<[f64; 2]>, Route, &'static [Step]);

/// The fallbacks that cost a pass over the whole input.
const COSTLY: [Step; 2] = [FilterGivenUp, Chords];

/// Long enough for the sieve, and for two threads.
const LONG: usize = 140_000;

fn cases() -> Vec<Case> {
    let of = |shape: Shape, len, route, steps| (shape.name(), shape.points(len, 1), route, steps);
    let jumbled = |len: usize| {
        let mut ring = Shape::OrderedCircle.points(len, 1);
        ring[len / 50..len / 10].reverse();
        ring
    };
    let mut cases: Vec<Case> = vec![
        of(Shape::Disk, 3, Direct, &[Sort][..]),
        of(Shape::Disk, 16, Direct, &[Wrap]),
        of(Shape::Circle, 100, Direct, &[WrapGivenUp, Sort]),
        of(Shape::Disk, 256, Polygon, &[Wrap]),
        of(Shape::Contour, 256, Polygon, &[Scan]),
        of(Shape::Square, 60_000, Polygon, &[ScaleFree]),
        of(Shape::Circle, 2000, Polygon, &[FilterGivenUp, NoFilter, Sort]),
        ("a jumbled ring", jumbled(600), Polygon, &[ScanGivenUp, Sort]),
        of(Shape::Walk, 4096, Track, &[Wrap]),
        of(Shape::Walk, LONG, Track, &[]),
        of(Shape::Contour, 4096, Track, &[Scan]),
        of(Shape::Disk, LONG, Sieve, &[]),
        of(Shape::ThinEllipse, LONG, Sieve, &[]),
        of(Shape::NoData, LONG, Sieve, &[]),
        of(Shape::ZeroFixes, LONG, Sieve, &[ScaleFree]),
        of(Shape::PentagonOutline, LONG, Sieve, &[FilterGivenUp, Chords]),
        of(Shape::NearLine, LONG, Sieve, &[FilterGivenUp, Chords]),
        of(Shape::OrderedCircle, LONG, Star, &[Scan]),
        ("a jumbled ring", jumbled(LONG), Star, &[ScanGivenUp]),
        of(Shape::Circle, LONG, Buckets, &[]),
    ];
    for shape in Shape::SEVERAL_SCALES {
        let longer = if shape == Shape::Roosts { Track } else { Polygon };
        for (len, route) in [(256, Polygon), (4096, longer)] {
            cases.push(of(shape, len, route, &[FilterGivenUp, ScaleFree]));
        }
    }
    for shape in
        [Shape::TwoTowns, Shape::Stations, Shape::Decades, Shape::DiagonalLine, Shape::AllEqual]
    {
        cases.push(of(shape, LONG, Sieve, &[FilterGivenUp, ScaleFree]));
    }
    cases
}

fn assert_way((name, points, route, steps): &Case, trace: Trace, way: &str) {
    let label = format!("{name} of {}, {way}", points.len());
    assert_eq!(trace.route, *route, "{label}");
    for step in steps.iter().chain(&COSTLY) {
        assert_eq!(trace.has(*step), steps.contains(step), "{label}: {step:?}");
    }
}

#[test]
fn the_cases_reach_every_route_and_step() {
    // These matches stop compiling when a route or a step is added.
    let routes = [Direct, Polygon, Track, Sieve, Star, Buckets].map(|route| match route {
        Direct | Polygon | Track | Sieve | Star | Buckets => route,
    });
    let steps =
        [ScaleFree, Chords, Scan, Wrap, Sort, FilterGivenUp, NoFilter, ScanGivenUp, WrapGivenUp]
            .map(|step| match step {
                ScaleFree | Chords | Scan | Wrap | Sort | FilterGivenUp | NoFilter
                | ScanGivenUp | WrapGivenUp => step,
            });
    let cases = cases();
    assert!(routes.iter().all(|route| cases.iter().any(|case| case.2 == *route)));
    assert!(steps.iter().all(|step| cases.iter().any(|case| case.3.contains(step))));
}

#[test]
fn each_input_takes_its_way_on_every_back_end() {
    for case @ (_, points, route, _) in &cases() {
        let (expected, trace) = (monotone_chain(points, Collinear::Drop), &mut Trace::default());
        for backend in Backend::all() {
            assert_eq!(
                Engine { backend, ..Engine::new(Collinear::Drop) }.hull(points, trace),
                expected
            );
            // The polygon filter and gift wrapping have no scalar form, so there the fallbacks stand in for them.
            if backend.is_scalar() && matches!(route, Direct | Polygon | Track) {
                assert!(trace.route == *route && !trace.has(Wrap));
            } else {
                assert_way(case, *trace, backend.name());
            }
        }
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_take_the_same_way() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for case @ (_, points, ..) in &cases() {
        let trace = &mut Trace::default();
        let hull = pool.install(|| Engine::new(Collinear::Drop).par_hull(points, trace));
        assert_eq!(hull, monotone_chain(points, Collinear::Drop));
        assert_way(case, *trace, "on two threads");
    }
}
