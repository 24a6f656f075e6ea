//! The inputs for other platforms, and the oracle's check of the host's answers to them.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use bytemuck::Pod;
use hullkit::{Collinear, sphere};
use hullkit_cross::{GROUP, Job, answers, case};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, globe, hard, oracle};
use rayon::prelude::*;

/// The bytes of a case, once the host's answers to it are those that `hull` gives.
fn checked<T: Pod>(
    kind: &str,
    points: &[[T; 2]],
    collinear: Collinear,
    hull: impl Fn(&[[T; 2]]) -> Vec<usize>,
) -> Result<Vec<u8>> {
    let of_rows = |rows: Vec<usize>| {
        let found = hull(&Vec::from_iter(rows.iter().map(|&row| points[row])));
        found.into_iter().map(move |at| rows[at] as u64)
    };
    let (bytes, len, mut known) = (case(kind, collinear, points), points.len(), HashMap::new());
    for (job, way, found) in
        answers(&mut &bytes[..]).into_iter().flatten().filter(|answer| answer.0 != Job::Other)
    {
        let expected: &mut Vec<u64> = known.entry(job).or_insert_with(|| match job {
            Job::Batch => (0..len)
                .step_by(GROUP)
                .flat_map(|first| of_rows((first..len.min(first + GROUP)).collect()))
                .collect(),
            Job::Groups => (0..GROUP)
                .flat_map(|first| of_rows((first..len).step_by(GROUP).collect()))
                .collect(),
            _ => of_rows((0..len).collect()).collect(),
        });
        ensure!(
            found == *expected,
            "on the host, {way} differs from the oracle on {len} points of {kind}"
        );
    }
    Ok(bytes)
}

fn planar<T: Scalar + Pod>(points: &[[T; 2]], collinear: Collinear) -> Result<Vec<u8>> {
    checked(T::NAME, points, collinear, |points| oracle::hull(points, collinear))
}

fn of_type<T: Scalar + Pod>() -> Result<Vec<Vec<u8>>> {
    let (rng, mut cases) = (&mut Rng::with_seed(size_of::<T>() as u64), Vec::new());
    for (count, lens) in [(120, 0..40), (60, 40..400), (6, 1000..3000)] {
        for number in 0..count {
            cases.push(planar(
                &hard::points::<T>(rng.usize(lens.clone()), rng),
                POLICIES[number % 2],
            )?);
        }
    }
    for &shape in Shape::ALL {
        let mut points = hard::placed::<T>(shape, 5000, rng);
        hard::plant(&mut points, 100, rng);
        cases.push(planar(&points, POLICIES[rng.usize(..2)])?);
        cases.push(planar(
            &shape.points_as::<T>(if T::NAME == "f64" { 17_000 } else { 2500 }, 1),
            Collinear::Drop,
        )?);
    }
    Ok(cases)
}

fn on_the_globe() -> Result<Vec<Vec<u8>>> {
    let rng = &mut Rng::with_seed(1);
    let one = |number: usize| {
        // The oracle takes n·h determinants, so the long cases are the two kinds of region.
        let len = if number % globe::KINDS < 2 { rng.usize(1000..3000) } else { rng.usize(..80) };
        let (points, collinear) = (globe::points(number, len, rng), POLICIES[rng.usize(..2)]);
        checked("degrees", &points, collinear, |points| {
            globe::hull_of_places(points, collinear, sphere::internal::direction)
                .unwrap_or_default()
        })
    };
    (0..8 * globe::KINDS).map(one).collect()
}

/// Seeded hard inputs of every type.
pub fn all() -> Result<Vec<Vec<u8>>> {
    let makers = [
        of_type::<f64>,
        of_type::<f32>,
        of_type::<i64>,
        of_type::<i32>,
        of_type::<i16>,
        of_type::<u32>,
        of_type::<u16>,
        on_the_globe,
    ];
    Ok(makers.into_par_iter().map(|make| make()).collect::<Result<Vec<_>>>()?.concat())
}
