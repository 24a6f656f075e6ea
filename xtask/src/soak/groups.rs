//! Many hulls at once: as a batch, and as shuffled rows in chunks that are merged.

use anyhow::{Result, ensure};
use hullkit::{Batch, Groups};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, hard, oracle};

pub fn case<T: Scalar>(rng: &mut Rng) -> Result<()> {
    let (count, most) = if rng.usize(..50) == 0 {
        (6, 9000)
    } else {
        [(40, 12), (30, 36), (6, 200)][rng.usize(..3)]
    };
    let (collinear, mut points, mut offsets, mut expected) =
        (POLICIES[rng.usize(..2)], Vec::new(), vec![0], Vec::new());
    for _ in 0..rng.usize(1..=count) {
        let len = rng.usize(..=most);
        let mut group = if rng.bool() {
            hard::points::<T>(len, rng)
        } else {
            hard::placed(Shape::Disk, len, rng)
        };
        group.extend(group.first().copied().filter(|_| rng.bool()));
        expected.extend(oracle::hull(&group, collinear).iter().map(|index| points.len() + index));
        points.extend(group);
        offsets.push(points.len());
    }
    let mut batch = Batch::new(collinear);
    batch.compute(&points, &offsets)?;
    ensure!(batch.indices() == expected, "the batch differs");

    let (mut rows, mut halves) =
        (Vec::from_iter(0..points.len()), [Groups::new(collinear), Groups::new(collinear)]);
    if rng.bool() {
        rng.shuffle(&mut rows);
    }
    for chunk in rows.chunks(rng.usize(1..=points.len().max(1)).max(points.len() / 8)) {
        let ids = Vec::from_iter(chunk.iter().map(|&row| row as u64));
        let numbers = Vec::from_iter(
            chunk.iter().map(|&row| offsets.partition_point(|&start| start <= row) as u32 - 1),
        );
        halves[rng.usize(..2)].extend(
            &ids[..],
            &Vec::from_iter(chunk.iter().map(|&row| points[row])),
            &numbers,
        )?;
    }
    let [mut groups, other] = halves;
    groups.merge(&other)?;
    ensure!(
        groups.finish().indices().iter().map(|&id| id as usize).eq(expected),
        "the groups differ"
    );
    Ok(())
}
