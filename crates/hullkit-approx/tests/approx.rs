//! The paper's guarantees, on hard input.

use hullkit_approx::*;
use hullkit_geom::Collinear;
use hullkit_testkit::distance::{hausdorff, to_ring};
use hullkit_testkit::oracle::{self, BigPoint};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{Rng, Scalar, for_each_coord, hard};

/// Hard points within the methods' range, and a number of sectors.
fn each_input<T: Scalar>(mut check: impl FnMut(&[[T; 2]], usize)) {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..250 {
        let mut points = hard::points::<T>(rng.usize(1..40), rng);
        points.retain(|point| point.iter().all(|value| value.to_f64().abs() <= 1e306));
        if !points.is_empty() {
            check(&points, [3, 4, 5, 8, 16, 100, rng.usize(3..60)][rng.usize(..7)]);
        }
    }
}

/// Whether every point is strictly left of every edge, on big integers.
fn encloses<T: Scalar>(ring: &Hull<f64>, points: &[[T; 2]]) -> bool {
    let ((ring, ring_unit), (points, unit)) =
        (oracle::integers(ring.vertices()), oracle::integers(points));
    let scaled = |all: Vec<BigPoint>, by: i32| {
        Vec::from_iter(all.into_iter().map(|point| point.map(|v| v << by.max(0))))
    };
    let (ring, points) = (scaled(ring, ring_unit - unit), scaled(points, unit - ring_unit));
    let mut edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges.all(|(a, b)| points.iter().all(|point| oracle::turn(a, b, point).is_gt()))
}

#[test]
fn ach_encloses_every_point_and_bch() {
    fn run<T: Scalar>() {
        each_input::<T>(|points, sectors| {
            let [ach, bch] = [Method::Ach, Method::Bch]
                .map(|method| method.approximate(points, sectors).unwrap());
            assert!(encloses(ach.polygon(), points), "{sectors} {points:?}");
            assert!(encloses(ach.polygon(), bch.polygon().vertices()), "{sectors} {points:?}");
            assert!(
                ach.half_planes()
                    .iter()
                    .zip(bch.half_planes())
                    .all(|(a, b)| a.offset() > b.offset())
            );
            assert!(ach.half_planes().len() == sectors && ach.polygon().len() <= sectors);
        });
    }
    for_each_coord!(run());
    let points = Shape::Circle.points(20, 1);
    assert!(encloses(Method::Ach.approximate(&points, MAX_SECTORS).unwrap().polygon(), &points));
}

#[test]
fn the_hausdorff_distance_is_within_the_reported_bound() {
    fn run<T: Scalar>() {
        each_input::<T>(|points, sectors| {
            let exact: Vec<_> = oracle::as_hull(points, Collinear::Drop)
                .vertices()
                .iter()
                .map(|v| v.map(T::to_f64))
                .collect();
            for method in [Method::Ach, Method::Bch] {
                let shape = method.approximate(points, sectors).unwrap();
                assert!(
                    hausdorff(shape.polygon().vertices(), &exact) <= shape.error_bound(),
                    "{method:?} {sectors} {points:?}"
                );
            }
        });
    }
    for_each_coord!(run());
}

#[test]
fn the_hausdorff_distance_is_within_the_papers_bound() {
    for (seed, &shape) in (0..).zip(Shape::ALL) {
        let points = shape.points(300, seed);
        let exact = oracle::as_hull(&points, Collinear::Drop);
        for (method, sectors) in
            [3, 4, 7, 16, 64].into_iter().flat_map(|k| [(Method::Ach, k), (Method::Bch, k)])
        {
            let found = method.approximate(&points, sectors).unwrap();
            let radius =
                points.iter().map(|&point| to_ring(point, &[found.centre()])).fold(0.0, f64::max);
            let bound = method.error_bound(radius, sectors).unwrap() * (1.0 + 1e-12) + 1e-14;
            assert!(
                hausdorff(found.polygon().vertices(), exact.vertices()) <= bound,
                "{method:?} {shape:?} {sectors}"
            );
        }
    }
}

#[test]
fn online_bch_equals_batch_bch_after_every_point() {
    fn run<T: Scalar>() {
        each_input::<T>(|points, sectors| {
            let (mut online, first) = (OnlineBch::new(sectors).unwrap(), points[0].map(T::to_f64));
            for (i, point) in points.iter().enumerate() {
                online.push(point).unwrap();
                assert_eq!(
                    online.approximation(),
                    Method::Bch.approximate_about(&points[..=i], sectors, first).unwrap()
                );
            }
        });
    }
    for_each_coord!(run());

    let (points, mut online) =
        (Shape::Normal.points(20_000, 1), OnlineBch::about(50, [0.0; 2]).unwrap());
    assert_eq!(online.approximation(), Approximation::default());
    points.iter().for_each(|point| online.push(point).unwrap());
    assert_eq!(online.push([f64::NAN, 0.0]), Err(Error::NonFinite { index: 20_000 }));
    assert_eq!(
        online.approximation(),
        Method::Bch.approximate_about(&points, 50, [0.0; 2]).unwrap()
    );
}

/// As in Figures 3 and 4. The last two points share a sector of ten, but not one of twelve.
#[test]
fn bch_can_miss_a_point_that_more_sectors_catch() {
    let points = [[-1.0, 0.1], [0.1, -1.0], [1.0, 0.1], [0.8, 0.57]];
    let missed = |sectors| {
        let shape = Method::Bch.approximate_about(&points, sectors, [0.0; 2]).unwrap();
        points.iter().filter(|&&point| to_ring(point, shape.polygon().vertices()) > 1e-12).count()
    };
    assert_eq!([missed(10), missed(12)], [1, 0]);
}

#[test]
fn bch_keeps_its_centre() {
    let shape = Method::Bch.approximate_about(&[[0, 0], [1, 0]], 8, [0.0; 2]).unwrap();
    assert!(shape.polygon().diameter() >= 1.0 - 1e-12);
}

#[test]
fn the_sectors_for_an_error_are_the_fewest() {
    for method in [Method::Ach, Method::Bch] {
        for error in [1.0, 0.3, 0.01, 0.001] {
            let sectors = method.sectors_for(2.0, error).unwrap();
            let bounds =
                [sectors, sectors - 1].map(|sectors| method.error_bound(2.0, sectors).unwrap());
            assert!(bounds[0] <= error && error < bounds[1]);
        }
        assert_eq!(method.sectors_for(0.0, 0.0), Ok(3));
        for (radius, error) in
            [(1.0, 1e-9), (1.0, 0.0), (1.0, -1.0), (-1.0, 1.0), (f64::NAN, 1.0), (1.0, f64::NAN)]
        {
            assert!(method.sectors_for(radius, error).is_err());
        }
    }
}

#[test]
fn bad_arguments_are_refused() {
    for method in [Method::Ach, Method::Bch] {
        for sectors in [0, 2, MAX_SECTORS + 1, usize::MAX] {
            let message = method.approximate(&[[0, 0]], sectors).unwrap_err().to_string();
            assert_eq!(message, "the number of sectors must be from 3 to 65536");
            assert!(OnlineBch::new(sectors).is_err());
        }
        assert_eq!(
            method.approximate(&[[0.0, 0.0], [0.0, f32::INFINITY]], 8),
            Err(Error::NonFinite { index: 1 })
        );
        assert!(matches!(
            method.approximate(&[[f64::MAX, 0.0]], 8),
            Err(Error::InvalidArgument { .. })
        ));
        assert!(method.approximate_about(&[[0, 0]], 8, [f64::NAN, 0.0]).is_err());
        assert!(method.approximate(&[[0; 2]; 0], 8).unwrap().polygon().is_empty());
    }
}
