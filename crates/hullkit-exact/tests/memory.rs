//! The engine's promises about memory. One test, because the count is the whole process's.

use hullkit_exact::{
    Accumulator, Batch, Collinear, DEFAULT_TABLE_LIMIT, Groups, adaptive, central_hull, column,
    rank,
};
use hullkit_testkit::heap::{ALLOCATOR, Allocator, peak};
use hullkit_testkit::shapes::Shape;

#[global_allocator]
static COUNTING: Allocator = ALLOCATOR;

#[test]
fn memory_stays_within_its_bounds() {
    for shape in Shape::CLOUDS {
        let points = shape.points(10_000_000, 1);
        let (_, bytes) = peak(|| adaptive(&points, Collinear::Drop));
        assert!(bytes < size_of_val(&points[..]) / 100, "{shape:?}: {bytes}");

        let mut accumulator = Accumulator::new(Collinear::Drop);
        let ((), bytes) =
            peak(|| points.chunks(1 << 16).for_each(|chunk| accumulator.extend(0, chunk).unwrap()));
        assert!(bytes < 4 << 20, "{shape:?} as a stream: {bytes}");
    }

    // A line gives a percentage no outline to filter by.
    for shape in [Shape::Normal, Shape::DiagonalLine] {
        let points = shape.points(2_000_000, 1);
        let (_, bytes) = peak(|| central_hull(&points, 95.0, Collinear::Drop));
        assert!(bytes < size_of_val(&points[..]) / 5, "95 % of {shape:?}: {bytes}");
    }

    let circle = Shape::Circle.points(1_000_000, 1);
    assert!(peak(|| adaptive(&circle, Collinear::Drop)).1 < 2 * size_of_val(&circle[..]));

    let (before, mut accumulator) = (ALLOCATOR.current_usage(), Accumulator::new(Collinear::Drop));
    accumulator.extend(0, &circle).unwrap();
    let enclosing = [[-9.0, -9.0], [9.0, -9.0], [0.0, 9.0]].into_iter().cycle();
    (0..)
        .zip(enclosing.take(circle.len()))
        .for_each(|(id, corner)| accumulator.push(id, corner).unwrap());
    assert!(ALLOCATOR.current_usage() - before < 4 << 20);

    let (points, mut batch) = (Shape::Disk.points(100_000, 1), Batch::new(Collinear::Drop));
    let offsets: Vec<usize> = (0..316).map(|group| group * group).collect();
    batch.compute(&points, &offsets).unwrap();
    assert_eq!(peak(|| batch.compute(&points, &offsets)), (Ok(()), 0));
    // A long group takes rounds of the outline filter.
    let mut long = Batch::new(Collinear::Drop);
    (0..2).for_each(|_| long.compute(&points, &[0_usize, 8192]).unwrap());
    assert_eq!(peak(|| long.compute(&points, &[0_usize, 8192])), (Ok(()), 0));
    assert_eq!(peak(|| adaptive(&points[..12], Collinear::Drop).is_ok()), (true, 0));

    // Once a column has met each hull, its working memory has grown, and it meets them again.
    let mut hulls = batch.hulls().clone();
    (0..batch.len()).for_each(|group| hulls.push(&batch.hull(group).unwrap()));
    let columns: [&mut dyn Iterator<Item = ()>; 7] = [
        &mut hulls.areas(..).map(drop),
        &mut hulls.perimeters(..).map(drop),
        &mut hulls.diameters(..).map(drop),
        &mut hulls.widths(..).map(drop),
        &mut hulls.centroids(..).map(drop),
        &mut hulls.min_area_rectangles(..).map(drop),
        &mut hulls.min_enclosing_circles(..).map(drop),
    ];
    for (number, column) in columns.into_iter().enumerate() {
        column.take(batch.len()).for_each(drop);
        assert_eq!(peak(|| column.count()), (batch.len(), 0), "column {number}");
    }

    // Each chunk lies further out than the last, so that no row is dropped before it is buffered.
    let numbers = Vec::from_iter((0..points.len() as u32).map(|row| row % 1000));
    let grouping = |chunks: u32| {
        let mut groups = Groups::new(Collinear::Drop);
        for scale in (0..chunks).map(|chunk| f64::from(chunk).exp2()) {
            let chunk = Vec::from_iter(points.iter().map(|point| point.map(|value| scale * value)));
            groups.extend(0, &chunk, &numbers).unwrap();
        }
        groups.finish().len()
    };
    let [(_, few), (len, many)] = [5, 40].map(|chunks| peak(|| grouping(chunks)));
    assert!(len == 1000 && many < few + few / 4 && many < 16 << 20, "{few}, then {many}");

    let wide = [[0, 0], [i32::MAX, 0], [0, i32::MAX]];
    for method in [rank, column] {
        assert_eq!(
            peak(|| method(&wide, Collinear::Drop, DEFAULT_TABLE_LIMIT).is_err()),
            (true, 0)
        );
    }
}
