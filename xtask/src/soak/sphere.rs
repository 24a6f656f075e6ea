//! Hulls on the globe: whole, as a stream and as a group.

use anyhow::{Result, bail, ensure};
use hullkit::sphere::internal::direction;
use hullkit::sphere::{Accumulator, Error, Groups, convex_hull};
use hullkit_testkit::{POLICIES, Rng, globe};

pub fn case(rng: &mut Rng) -> Result<()> {
    // The oracle takes n·h determinants, and the filter starts at a few hundred points.
    let most = match rng.usize(..100) {
        0 => 1500,
        1..=10 => 100,
        _ => 16,
    };
    let (mut points, collinear) =
        (globe::points(rng.usize(..), rng.usize(1..=most), rng), POLICIES[rng.usize(..2)]);
    let edges = convex_hull(&points, collinear).map_or(Vec::new(), |hull| hull.boundary());
    for _ in 0..rng.usize(..=edges.len().min(most / 16)) {
        let [x, y] =
            edges[rng.usize(..edges.len())].map(|value| value + f64::from(rng.i32(-2..3)) * 1e-14);
        points.push([x, y.clamp(-90.0, 90.0)]);
    }
    let expected = globe::hull_of_places(&points, collinear, direction);

    let (chunk, mut stream, mut groups) =
        (rng.usize(1..=points.len()), Accumulator::new(collinear), Groups::new(collinear));
    for (first, part) in (0..).step_by(chunk).zip(points.chunks(chunk)) {
        stream.extend(first, part)?;
        groups.extend(first, part, &vec![0; part.len()])?;
    }
    for outcome in
        [convex_hull(&points, collinear), stream.hull()].into_iter().chain(groups.finish())
    {
        let found = match outcome {
            Ok(hull) => Some(Vec::from_iter(hull.indices().iter().map(|&id| id as usize))),
            Err(Error::NoHemisphere { .. }) => None,
            Err(other) => bail!(other),
        };
        ensure!(
            found == expected,
            "{collinear:?}: {found:?} for {expected:?}, of {:.2000}",
            format!("{points:?}")
        );
    }
    Ok(())
}
