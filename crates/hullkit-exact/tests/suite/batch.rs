//! Batches against the oracle.

use hullkit_exact::{Batch, Collinear, Error};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, for_each_coord, hard, oracle};

/// Runs the batch serially and in parallel, and checks each outcome.
fn each_way<T: Scalar>(
    batch: &mut Batch<T>,
    points: &[[T; 2]],
    offsets: &[i32],
    check: impl Fn(Result<(), Error>, &Batch<T>),
) {
    check(batch.compute(points, offsets), batch);
    #[cfg(feature = "rayon")]
    check(batch.par_compute(points, offsets), batch);
}

#[test]
fn each_group_gets_its_own_hull() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(1);
        for policy in POLICIES {
            let mut batch = Batch::new(policy);
            for groups in [60, 0, 1, 7] {
                let (mut points, mut offsets) = (hard::points::<T>(3, rng), vec![3]);
                let (mut ends, mut indices) = (vec![0], vec![]);
                for group in 0..groups {
                    let new = hard::points::<T>(
                        if group == 5 { 9000 } else { rng.usize(..90) * rng.usize(..2) },
                        rng,
                    );
                    indices.extend(
                        oracle::hull(&new, policy).iter().map(|index| points.len() + index),
                    );
                    ends.push(indices.len());
                    points.extend(new);
                    offsets.push(points.len() as i32);
                }
                each_way(&mut batch, &points, &offsets, |outcome, batch| {
                    assert_eq!(
                        (outcome, batch.offsets(), batch.indices()),
                        (Ok(()), &ends[..], &indices[..])
                    );
                    assert!(
                        batch.vertices().iter().eq(indices.iter().map(|&index| &points[index]))
                    );
                });
            }
        }
    }
    for_each_coord!(run());
}

/// Small groups go eight at a time. Most here are plain, so that lanes succeed beside those that fail.
#[test]
fn small_groups_abreast() {
    fn run<T: Scalar>() {
        let (rng, mut points, mut offsets, mut indices) =
            (&mut Rng::with_seed(2), Vec::new(), vec![0], Vec::new());
        for _ in 0..1500 {
            let len = rng.usize(..36);
            let mut new = if rng.usize(..5) == 0 {
                hard::points::<T>(len, rng)
            } else {
                Shape::Disk.points_as::<T>(len, rng.u64(..))
            };
            match rng.usize(..4) {
                0 => new.extend(new.first().copied()),
                1 => hard::plant(&mut new, 1, rng),
                _ => {}
            }
            indices.extend(
                oracle::hull(&new, Collinear::Drop).iter().map(|index| points.len() + index),
            );
            points.extend(new);
            offsets.push(points.len() as i32);
        }
        each_way(&mut Batch::default(), &points, &offsets, |outcome, batch| {
            assert!(outcome.is_ok() && batch.indices() == indices, "{}", T::NAME)
        });
    }
    for_each_coord!(run());

    let (mut points, offsets) =
        (Shape::Disk.points(160, 1), Vec::from_iter((0..=16).map(|group| 10 * group)));
    points[37][1] = f64::NAN;
    assert_eq!(Batch::default().compute(&points, &offsets), Err(Error::NonFinite { index: 37 }));
}

#[test]
fn bad_offsets_and_points_leave_it_empty() {
    let mut points = vec![[1.0, 2.0]; 100];
    (points[3][0], points[40][0], points[90][1]) = (f64::NAN, f64::NAN, f64::NAN);
    let mut batch = Batch::new(Collinear::Drop);
    for offsets in [&[0, 101][..], &[5, 4], &[-1, 4], &[101]] {
        each_way(&mut batch, &points, offsets, |outcome, _| {
            assert!(matches!(outcome, Err(Error::InvalidArgument { .. })))
        });
    }
    each_way(&mut batch, &points, &[10, 20, 60, 100], |outcome, batch| {
        assert_eq!(
            (outcome, batch.offsets(), batch.indices()),
            (Err(Error::NonFinite { index: 40 }), &[0][..], &[][..])
        );
    });
}
