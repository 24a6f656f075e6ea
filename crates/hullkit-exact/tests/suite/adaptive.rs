//! The default engine against the oracle: every route, back end and thread count.

use std::f64::consts::TAU;

use hullkit_exact::internal::{Engine, Thresholds, Trace};
use hullkit_filter::internal::Backend;
use hullkit_geom::{Collinear, Error, Point, XySlices, cmp_xy};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, assert_hull, for_each_coord, hard, oracle};

/// Inputs longer than this take the long routes here, so that the oracle need not see 65,536 points for each.
const MAX_SHORT: usize = 8192;

fn engines(collinear: Collinear) -> impl Iterator<Item = Engine> {
    let thresholds = Thresholds::short_up_to(MAX_SHORT);
    Backend::all().into_iter().map(move |backend| Engine { collinear, backend, thresholds })
}

/// The hull on every back end, and then on 1, 2 and 7 threads.
fn every_way<T: Scalar>(
    points: &[[T; 2]],
    collinear: Collinear,
    mut check: impl FnMut(Result<hullkit_geom::Hull<T>, Error>, &str),
) {
    let trace = &mut Trace::default();
    for engine in engines(collinear) {
        check(engine.hull(points, trace), engine.backend.name());
    }
    if points.len() > MAX_SHORT / 2 {
        check(Engine::new(collinear).hull(points, trace), "by default");
    }
    #[cfg(feature = "rayon")]
    for threads in [1, 2, 7].into_iter().filter(|_| points.len() > 1000) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let thresholds = Thresholds::short_up_to(MAX_SHORT / threads);
        check(
            pool.install(|| {
                Engine { thresholds, ..Engine::new(collinear) }.par_hull(points, trace)
            }),
            &format!("{threads} threads"),
        );
    }
}

fn assert_exact<T: Scalar>(points: &[[T; 2]], label: &str) {
    for policy in POLICIES {
        let expected = oracle::hull(points, policy);
        every_way(points, policy, |hull, way| {
            assert_hull(points, &hull.unwrap(), &expected, &format!("{label}, {policy:?}, {way}"));
        });
    }
}

fn hard_inputs<T: Scalar>(cases: u64, sizes: std::ops::Range<usize>) {
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        assert_exact(&hard::points::<T>(rng.usize(sizes.clone()), rng), &format!("seed {seed}"));
    }
}

#[test]
fn short_inputs() {
    for_each_coord!(hard_inputs(1500, 0..40));
}

#[test]
fn prefiltered_inputs() {
    for_each_coord!(hard_inputs(200, 40..400));
    for_each_coord!(hard_inputs(30, 1000..3000));
}

#[test]
fn long_inputs() {
    for_each_coord!(hard_inputs(16, MAX_SHORT..3 * MAX_SHORT));
}

/// Every shape, so both the sieve and the bucket sort, with hard points planted on its edge.
#[test]
fn every_shape_at_random_scales() {
    fn run<T: Scalar>() {
        for (seed, &shape) in (0..).zip(Shape::ALL) {
            let rng = &mut Rng::with_seed(seed + size_of::<T>() as u64 * 100);
            let mut points = hard::placed::<T>(shape, MAX_SHORT + 1500, rng);
            hard::plant(&mut points, 300, rng);
            assert_exact(&points, shape.name());
        }
    }
    for_each_coord!(run());
}

/// Long enough for several rebuilds and folds.
#[test]
fn every_shape_as_benchmarked() {
    for &shape in Shape::ALL {
        assert_exact(&shape.points(70_000, 1), shape.name());
        assert_exact(&shape.points_as::<i32>(30_000, 2), shape.name());
    }
}

/// Points exactly on the sides of a slanted polygon or segment, some a step off, in order and shuffled.
#[test]
fn exactly_on_slanted_edges() {
    fn run<T: Scalar>() {
        for seed in 0..24 {
            let rng = &mut Rng::with_seed(seed);
            let (corners, per_side) =
                ([2, 2, 3, 6][seed as usize % 4], [40, 400, 4500][seed as usize % 3]);
            let scale = if T::FLOAT { f64::from(rng.i32(-100..100)).exp2() } else { 1.0 };
            let ends = Vec::from_iter((0..corners).map(|_| [rng.i32(0..7), rng.i32(0..7)]));
            let mut points = Vec::new();
            for (a, b) in ends.iter().zip(ends.iter().cycle().skip(1)) {
                let place = |step: i32| {
                    [0, 1].map(|axis| {
                        T::nearest(
                            f64::from(a[axis] * per_side + (b[axis] - a[axis]) * step) * scale,
                        )
                    })
                };
                points.extend((0..per_side).map(place));
            }
            let strays = rng.usize(..3) * rng.usize(..40);
            hard::plant(&mut points, strays, rng);
            let start = rng.usize(..points.len());
            points.rotate_left(start);
            assert_exact(&points, &format!("in order, seed {seed}"));
            rng.shuffle(&mut points);
            assert_exact(&points, &format!("shuffled, seed {seed}"));
        }
    }
    run::<f64>();
    run::<f32>();
    run::<i64>();
    run::<u16>();
}

/// Rings on a coarse grid, so that many points share a ray or repeat. They go round once, twice, or a little more or
/// less, either way, and some have a point at or across the middle.
#[test]
fn round_a_centre() {
    fn run<T: Scalar>() {
        for seed in 0..120 {
            let rng = &mut Rng::with_seed(seed);
            let len =
                [rng.usize(25..120), rng.usize(120..700), rng.usize(700..3000)][seed as usize % 3];
            let turns = [1.0, 1.0, 1.0, 2.0, 1.01, 0.6, 3.0][rng.usize(..7)]
                * if rng.bool() { TAU } else { -TAU };
            let (radius, depth) =
                ([6.0, 60.0, 9000.0][rng.usize(..3)], [0.0, 0.0, 0.02, 0.5][rng.usize(..4)]);
            let (start, growth) = (rng.f64() * TAU, [0.0, 0.1][rng.usize(..2)]);
            let mut points = Vec::from_iter((0..len).map(|at| {
                let share = at as f64 / len as f64;
                let (sin, cos) = (start + turns * share).sin_cos();
                let reach = radius * (1.0 + growth * share - depth * rng.f64());
                [cos, sin].map(|value| T::nearest((2e4 + reach * value).round()))
            }));
            match rng.usize(..5) {
                0 => points.push(points[0]),
                1 => points[rng.usize(..len)] = [T::nearest(2e4); 2],
                2 => points.swap(rng.usize(..len), rng.usize(..len)),
                _ => {}
            }
            assert_exact(&points, &format!("seed {seed}"));
        }
    }
    run::<f64>();
    run::<i16>();
    run::<i64>();
}

/// A whole block of these is on one ray from the centre: a closed ring's last point, a long rest, or a spoke.
#[test]
fn rings_that_stand_still() {
    let mut ring = Shape::OrderedCircle.points(6000, 1);
    let first = oracle::hull(&ring, Collinear::Drop)[0];
    ring.rotate_left(first);
    ring.push(ring[0]);
    for _ in 0..2 {
        assert_exact(&ring, "a closed ring");
        let mut resting = ring.clone();
        resting.splice(3000..3000, [ring[3000]; 1100]);
        assert_exact(&resting, "a rest");
        ring.reverse();
    }
    let spoke = (0..200).map(|at| [i32::from(at % 25 == 0); 2]);
    assert_exact(&Vec::from_iter(spoke), "a spoke");
}

/// Convex curves in order, either way round, with repeats and with neighbours swapped.
#[test]
fn nearly_in_order() {
    fn run<T: Scalar>() {
        for seed in 0..40 {
            let rng = &mut Rng::with_seed(seed);
            let (shape, len) = (
                [Shape::OrderedCircle, Shape::Contour][rng.usize(..2)],
                if seed < 4 { 9000 } else { rng.usize(150..900) },
            );
            let mut points = hard::placed::<T>(shape, len, rng);
            let ring = oracle::hull(&points, Collinear::Drop);
            let ends =
                [ring[0], *ring.iter().max_by(|&&a, &&b| cmp_xy(points[a], points[b])).unwrap()];
            for _ in 0..rng.usize(..12) {
                let at = if rng.bool() { ends[rng.usize(..2)] } else { rng.usize(..len) };
                let near = (at + len + rng.usize(..7) - 3) % len;
                if rng.bool() { points.swap(at, near) } else { points[near] = points[at] }
            }
            assert_exact(&points, &format!("seed {seed}"));
        }
    }
    run::<f64>();
    run::<i32>();
}

/// The line's ends are off any lattice, and the rest are far from it for how close they are to each other.
#[test]
fn a_tiny_cluster_beside_a_line() {
    let power = |exponent: i32| f64::from(exponent).exp2();
    let place = |along: f64, off: f64| {
        [along * power(-52) + off * power(-76), 1.0 + power(-21) - along * power(-52)]
    };
    let five = [[1e-40, 1.0], [1.0, 1e-40], place(1.0, 0.0), place(17.0, 16.0), place(17.0, 0.0)];
    for len in [128, 2000, 10_000] {
        let mut points = Vec::from_iter(
            (0..len).map(|at| five.get(at % 16).copied().unwrap_or(place(15.0, 8.0))),
        );
        points.push(place(10.0, 10.0));
        assert_exact(&points, "a cluster");
    }
}

/// The last point is beyond an edge along the line, by far less than a rounding of the edge's ends.
#[test]
fn a_vertex_that_rounds_on_to_an_edge_beside_a_line() {
    let (height, tiny) = (2_f64.powi(-22), 2_f64.powi(-76));
    let corners = [[-1.0, -1.0], [1.0, 1.0], [-0.25, height - 0.25], [0.25, height + 0.25]];
    for len in [400, 20_000] {
        let on_line = |at: usize| [at as f64 / 65_536.0; 2];
        let mut points =
            Vec::from_iter((0..len).map(|at| corners.get(at % 29).copied().unwrap_or(on_line(at))));
        points.push([-tiny, height]);
        assert_exact(&points, "beside a line");
    }
}

/// A few points on a line, with repeats of its ends, and then with each in turn a step off it.
#[test]
fn short_segments() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(1);
        for direction in [[0, 0], [1, 0], [0, 1], [1, 1], [3, -7], [7, 3]] {
            for len in [4, 9, 70] {
                let along = std::iter::repeat_with(|| rng.i32(-9..9)).take(len);
                let line = Vec::from_iter(
                    along.map(|at| direction.map(|step| T::nearest(f64::from(100 + at * step)))),
                );
                assert_exact(&line, "a segment");
                for index in (0..len).step_by(1 + len / 10) {
                    let mut points = line.clone();
                    points[index][index % 2] = points[index][index % 2].step(1);
                    assert_exact(&points, "nearly a segment");
                }
            }
        }
    }
    for_each_coord!(run());
}

#[test]
fn a_vertex_keeps_the_sign_of_its_own_zero() {
    let mut points = Vec::from_iter((-80..=40).rev().map(|x| [f64::from(x), f64::from(x * x)]));
    points.insert(40, [-0.0, 0.0]);
    points.swap(40, 42);
    assert_exact(&points, "a parabola");
}

/// A few places, each many times over, and then with a stretch of others.
#[test]
fn repeats_keep_their_lowest_index() {
    let rng = &mut Rng::with_seed(3);
    for (places, len) in [(3, 70), (7, 900), (7, 20_000), (150, 5000), (3000, 20_000)] {
        let mut places = Shape::Circle.points(places, 1);
        places.extend([[0.0, 2.0], [-0.0, 2.0]]);
        let mut points = Vec::from_iter((0..len).map(|_| places[rng.usize(..places.len())]));
        assert_exact(&points, "repeats");
        points.splice(len / 8..len / 8, Shape::Circle.points(len / 4, 2));
        assert_exact(&points, "some repeats");
    }
}

/// Integers in a narrow box, alone and with a stray that the sample misses.
#[test]
fn narrow_boxes() {
    let rng = &mut Rng::with_seed(1);
    for [width, height] in [[1, 1], [3, 5000], [150, 150], [5000, 9]] {
        let mut points: Vec<_> =
            (0..12_000).map(|_| [rng.i64(0..width), rng.i64(0..height)]).collect();
        assert_exact(&points, "narrow");
        for stray in [[-300, 300], [i64::MAX, i64::MIN]] {
            points[rng.usize(..12_000)] = stray;
            assert_exact(&points, "with a stray");
        }
    }
}

/// The bucket sort's chord is itself an edge, with points on it.
#[test]
fn an_arc_with_points_on_its_chord() {
    for flip in [1, -1] {
        let arc = (-6000_i64..=6000).map(|x| [x, flip * x * x]);
        let chord = (-6000..=6000).step_by(40).map(|x| [x, flip * 36_000_000]);
        let mut points: Vec<_> = arc.chain(chord).collect();
        assert_exact(&points, "in order");
        Rng::with_seed(1).shuffle(&mut points);
        assert_exact(&points, "shuffled");
    }
}

#[test]
fn the_lowest_non_finite_index_is_reported() {
    let rng = &mut Rng::with_seed(1);
    for n in [1, 5, 24, 100, 3000, 20_000] {
        for &shape in Shape::ALL {
            let mut points = shape.points(n, 1);
            let faults: Vec<usize> = (0..rng.usize(1..4)).map(|_| rng.usize(..n)).collect();
            for &index in &faults {
                points[index][rng.usize(..2)] =
                    [f64::NAN, -f64::NAN, f64::INFINITY, f64::NEG_INFINITY][rng.usize(..4)];
            }
            let expected = Error::NonFinite { index: *faults.iter().min().unwrap() };
            every_way(&points, Collinear::Drop, |hull, way| {
                assert_eq!(hull.unwrap_err(), expected, "{way}")
            });
            if shape != Shape::Outlier {
                let narrow: Vec<_> = points.iter().map(|point| point.map(|v| v as f32)).collect();
                every_way(&narrow, Collinear::Keep, |hull, way| {
                    assert_eq!(hull.unwrap_err(), expected, "{way}")
                });
            }
        }
    }
}

#[test]
fn every_layout_gives_the_same_hull() {
    struct Fix {
        north: f64,
        _name: [u8; 90],
        east: f64,
    }
    impl Point for Fix {
        type Coord = f64;
        fn to_xy(&self) -> [f64; 2] {
            [self.east, self.north]
        }
    }
    for (shape, n) in
        [(Shape::Disk, 10), (Shape::Disk, 999), (Shape::Disk, 20_001), (Shape::Circle, 9000)]
    {
        let points = shape.points(n, 3);
        let expected = oracle::hull(&points, Collinear::Drop);
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|&[x, y]| (x, y)).unzip();
        let tuples: Vec<_> = points.iter().map(|&[x, y]| (x, y)).collect();
        let fixes: Vec<_> =
            points.iter().map(|&[east, north]| Fix { north, _name: [0; 90], east }).collect();
        for engine in engines(Collinear::Drop) {
            let slices = XySlices::new(&x, &y).unwrap();
            let trace = &mut Trace::default();
            for hull in [
                engine.hull(&slices, trace),
                engine.hull(&tuples, trace),
                engine.hull(&fixes, trace),
            ] {
                assert_hull(&points, &hull.unwrap(), &expected, engine.backend.name());
            }
        }
    }
    assert_eq!(XySlices::new(&[1], &[1, 2]).unwrap_err(), Error::LengthMismatch { x: 1, y: 2 });
}
