//! The jobs that first drop what cannot matter, against doing all the work.

use hullkit::approx::Method;
use hullkit::{Collinear, Location, Options, locate_all};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{Rng, Scalar, for_each_coord, hard, oracle};

fn same_approximations<T: Scalar>(points: &[[T; 2]], sectors: usize, label: &str) {
    for method in [Method::Ach, Method::Bch] {
        assert_eq!(
            Options::new().approximate(points, method, sectors),
            method.approximate(points, sectors),
            "{label}, {method:?}"
        );
    }
}

#[test]
fn approximations_are_those_of_all_points() {
    fn run<T: Scalar>() {
        for (seed, &shape) in (0..).zip(Shape::ALL) {
            let rng = &mut Rng::with_seed(seed);
            same_approximations(
                &hard::placed::<T>(shape, 17_000, rng),
                rng.usize(3..17),
                shape.name(),
            );
        }
    }
    for_each_coord!(run());
    for shape in Shape::CLOUDS {
        let mut points = shape.points(70_000, 1);
        same_approximations(&points, 64, shape.name());
        // The sample misses this, so the centre is not where it seemed.
        points[35_001] = [9.0, 2.0];
        same_approximations(&points, 64, "with an outlier");
        points[60_000][1] = f64::NAN;
        same_approximations(&points, 64, "with NaN");
    }
}

/// Far from zero, `i64` rounds by more than the sieve's margins, so a point inside the hull can give an offset.
#[test]
fn rounding_cannot_hide_an_offset() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let points = Shape::Disk
            .points(20_000, seed)
            .into_iter()
            .map(|point| point.map(|value| (1 << 62) + (3000.0 * value) as i64));
        same_approximations(&Vec::from_iter(points), rng.usize(5..17), "i64");
    }
}

#[test]
fn many_points_are_located_exactly() {
    fn run<T: Scalar>() {
        for seed in 0..60 {
            let rng = &mut Rng::with_seed(seed);
            let mut points = hard::points::<T>(rng.usize(300..1500), rng);
            let some = rng.usize(1..200);
            let hull = oracle::as_hull(&points[..some], Collinear::Drop);
            let mut near = Vec::from_iter(hull.vertices().iter().copied().cycle().take(300));
            hard::plant(&mut near, 300, rng);
            points.extend(near);
            let expected = Vec::from_iter(points.iter().map(|&point| hull.locate(point)));
            assert_eq!(locate_all(&hull, &points), expected, "{} seed {seed}", T::NAME);
        }
    }
    for_each_coord!(run());

    let hull = hullkit::convex_hull(&Shape::Disk.points(100, 1)).unwrap();
    let mut track = vec![[0.0; 2]; 70_000];
    for (index, bad) in [(5, f64::NAN), (40_000, f64::INFINITY), (69_999, -f64::NAN)] {
        track[index][index % 2] = bad;
    }
    let found = locate_all(&hull, &track);
    assert_eq!(
        Vec::from_iter((0..track.len()).filter(|&index| found[index] != Location::Inside)),
        [5, 40_000, 69_999]
    );
    assert_eq!([found[5], found[40_000], found[69_999]], [Location::Outside; 3]);
}
