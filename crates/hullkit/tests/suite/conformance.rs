//! One suite for every exact algorithm, alone and behind every filter, against the oracle.

use hullkit::{Algorithm, Collinear, Error, Filter, Options};
use hullkit_testkit::corpus::{Case, Corpus};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, assert_hull, for_each_coord, hard, oracle};

const TABLE_LIMIT: usize = 1 << 17;

/// Every algorithm with every filter or none, and whether the pair needs integers.
fn methods() -> Vec<(Options, bool)> {
    let with_filters = |&algorithm: &Algorithm| {
        let options = Options::new().algorithm(algorithm).table_limit(TABLE_LIMIT);
        let filtered = Filter::ALL
            .iter()
            .map(move |&filter| (options.filter(filter), filter == Filter::Column));
        filtered
            .chain([(options, false)])
            .map(move |(options, integers)| (options, integers || algorithm.needs_integers()))
    };
    Algorithm::ALL.iter().flat_map(with_filters).collect()
}

/// Returns how many of the runs that need a table got one.
fn conform<T: Scalar>(points: &[[T; 2]], label: &str) -> usize {
    let mut tabled = 0;
    for policy in POLICIES {
        let expected = oracle::hull(points, policy);
        for (options, needs_integers) in methods() {
            match options.collinear(policy).convex_hull(points) {
                Err(Error::NeedsIntegers { .. }) if needs_integers && T::FLOAT => {}
                Err(Error::TableTooLarge { bytes, limit: TABLE_LIMIT })
                    if needs_integers && bytes > TABLE_LIMIT as u128 => {}
                hull => {
                    assert!(!(needs_integers && T::FLOAT));
                    assert_hull(
                        points,
                        &hull.unwrap(),
                        &expected,
                        &format!("{label} {policy:?} {options:?}"),
                    );
                    tabled += usize::from(needs_integers);
                }
            }
        }
    }
    tabled
}

#[test]
fn hard_inputs() {
    fn run<T: Scalar>() {
        let mut tabled = 0;
        for seed in 0..220 {
            let rng = &mut Rng::with_seed(seed);
            let len = rng.usize(..if seed % 20 == 0 { 500 } else { 40 });
            tabled += conform(&hard::points::<T>(len, rng), &format!("seed {seed}"));
        }
        assert!(T::FLOAT || tabled > 2000, "{tabled}");
    }
    for_each_coord!(run());
}

#[test]
fn small_grids_full_of_ties() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..600 {
        let (len, width, height) = (rng.usize(..90), rng.i32(1..9), rng.i32(1..9));
        assert!(
            conform(
                &Vec::from_iter((0..len).map(|_| [rng.i32(0..width), rng.i32(0..height)])),
                "grid"
            ) > 0
        );
    }
}

#[test]
fn every_shape() {
    for &shape in Shape::ALL {
        conform(&shape.points(400, 1), shape.name());
        let pixels: Vec<_> =
            shape.points_as::<i16>(1200, 2).iter().map(|point| point.map(|v| v / 64)).collect();
        assert!(conform(&pixels, shape.name()) > 0);
    }
}

#[test]
fn the_corpus() {
    fn run<T: Scalar>(cases: &[Case], count: &mut usize) {
        for case in cases.iter().filter(|case| case.coord == T::NAME) {
            let points = case.points::<T>();
            case.assert_answer(&points, hullkit::convex_hull(&points).unwrap().indices());
            conform(&points, &case.name);
            *count += 1;
        }
    }
    let Some(corpus) = Corpus::for_test() else { return };
    let mut count = 0;
    for cases in [corpus.hard_cases(), corpus.real_cases()] {
        for_each_coord!(run(&cases, &mut count));
    }
    assert_eq!(count, 54);
}

#[test]
fn every_method_reports_the_lowest_non_finite_index() {
    let mut points = Shape::Disk.points(300, 1);
    (points[250][0], points[120][1]) = (f64::NAN, f64::NEG_INFINITY);
    for (options, _) in methods().into_iter().filter(|(_, needs_integers)| !needs_integers) {
        for options in [options, options.percent(50.0)] {
            assert_eq!(
                options.convex_hull(&points),
                Err(Error::NonFinite { index: 120 }),
                "{options:?}"
            );
        }
    }
}

#[test]
fn a_table_over_a_huge_box_is_refused() {
    let corners = [[i64::MIN, i64::MIN], [i64::MAX, i64::MIN], [0, i64::MAX]];
    let base = Options::new().table_limit(usize::MAX);
    for options in [
        base.algorithm(Algorithm::Rank),
        base.algorithm(Algorithm::Column),
        base.filter(Filter::Column),
    ] {
        assert!(matches!(options.convex_hull(&corners), Err(Error::TableTooLarge { .. })));
    }
}

/// Each split takes off one point, so the edges nest a thousand deep.
#[test]
fn quickhull_needs_no_call_stack() {
    let points: Vec<_> = (-500..500).map(|e| 2.0_f64.powi(e)).map(|x| [x, x * x]).collect();
    let hull = move || hullkit::exact::quickhull(&points, Collinear::Drop).unwrap().len();
    assert_eq!(
        std::thread::Builder::new().stack_size(32 << 10).spawn(hull).unwrap().join().unwrap(),
        1000
    );
}

#[test]
fn names_read_back() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
    }
    for &filter in Filter::ALL {
        assert_eq!(filter.to_string().parse(), Ok(filter));
    }
    let refusal = "Sieve".parse::<Filter>().unwrap_err().to_string();
    assert!(refusal.starts_with("filter must be one of: sieve column"), "{refusal}");
    assert!(
        "fastest"
            .parse::<Algorithm>()
            .unwrap_err()
            .to_string()
            .contains("one of: auto monotone-chain")
    );
}

#[test]
fn an_iterator_gives_the_hull_of_its_slice() {
    let rng = &mut hullkit_testkit::Rng::with_seed(9);
    for len in [0, 1, 1000, 1 << 14, 150_000] {
        let mut points =
            Vec::from_iter((0..len).map(|_| [rng.f64(), rng.f64()].map(|v| (v * 99.0).round())));
        assert_eq!(hullkit::convex_hull_from_iter(&points), hullkit::convex_hull(&points));
        points.push([f64::NAN, 0.0]);
        assert_eq!(
            hullkit::convex_hull_from_iter(points),
            Err(hullkit::Error::NonFinite { index: len })
        );
    }
}
