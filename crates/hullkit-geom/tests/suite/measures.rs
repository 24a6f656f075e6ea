//! A hull's measures against brute force on big integers, and against JTS.

use approx::assert_relative_eq;
use hullkit_geom::internal::is_hull;
use hullkit_geom::{Collinear, Hull, Location, Rectangle};
use hullkit_testkit::corpus::{Corpus, wkt_points};
use hullkit_testkit::oracle::{self, BigInt, cross, dot, turn};
use hullkit_testkit::shapes::Shape;
use hullkit_testkit::{POLICIES, Rng, Scalar, check_hull, for_each_coord, hard};

use crate::common::{assert_close, each_hull, edges, hull_of, over_root, ratio};

#[test]
fn the_area_is_correctly_rounded() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(6);
        for _ in 0..1000 {
            let hull = hull_of(&hard::points::<T>(rng.usize(..12), rng));
            assert_eq!(hull.area(), oracle::area(hull.vertices()), "{hull:?}");
        }
    }
    for_each_coord!(run());
}

#[test]
fn an_area_near_underflow_is_correctly_rounded() {
    for exponent in -545..-505 {
        let side = f64::from(exponent).exp2();
        for height in [1.0, 1.5, 2.0, 3.0, 1.0_f64.next_up(), 1.2345] {
            let hull = hull_of(&[[0.0, 0.0], [side, 0.0], [0.0, side * height]]);
            assert_eq!(hull.area(), oracle::area(hull.vertices()), "{hull:?}");
        }
    }
}

#[test]
fn the_perimeter_is_accurate_at_any_scale() {
    let far = i64::MAX - 4;
    assert_eq!(hull_of(&[[far, far], [far + 3, far], [far, far + 4]]).perimeter(), 12.0);
    for scale in [2.0_f64.powi(1000), 2.0_f64.powi(-1000), 5e-324] {
        let triangle = [[0.0, 0.0], [3.0 * scale, 0.0], [0.0, 4.0 * scale]];
        assert_eq!(hull_of(&triangle).perimeter(), 12.0 * scale);
    }
    assert_eq!(hull_of(&[[0, 0], [3, 4]]).perimeter(), 10.0);
    assert_eq!(hull_of(&[[3, 4]]).perimeter(), 0.0);
    assert_eq!(hull_of::<f32>(&[]).perimeter(), 0.0);
    assert_eq!(hull_of(&[[f64::MIN, 0.0], [f64::MAX, 0.0]]).perimeter(), f64::INFINITY);
}

#[test]
fn locating_agrees_with_every_edge() {
    fn run<T: Scalar>() {
        each_hull::<T>(400, |hull, points, rng| {
            for point in points {
                let point = point.map(|v| v.step(rng.i32(-1..=1) * rng.i32(0..=1)));
                let (big, _) = oracle::integers(&[hull.vertices(), &[point]].concat());
                let (query, ring) = big.split_last().unwrap();
                let worst = edges(ring).map(|(a, b)| turn(a, b, query)).min();
                let in_order = ring.iter().min() <= Some(query) && Some(query) <= ring.iter().max();
                let expected = match worst.map_or(0, |side| side as i8) {
                    1 => Location::Inside,
                    0 if in_order => Location::Boundary,
                    _ => Location::Outside,
                };
                assert_eq!(hull.locate(point), expected, "{point:?} {hull:?}");
            }
        });
    }
    for_each_coord!(run());
    assert_eq!(hull_of(&[[0.0, 0.0], [1.0, 1.0]]).locate([0.5, f64::NAN]), Location::Outside);
}

#[test]
fn the_extreme_vertex_is_the_smallest_of_the_furthest() {
    fn run<T: Scalar>() {
        each_hull::<T>(600, |hull, points, rng| {
            let [a, b] =
                [(); 2].map(|()| points[rng.usize(..points.len())].map(|v| v.to_f64() / 2.0));
            let (ring, _) = oracle::integers(hull.vertices());
            let axis = [(); 2].map(|()| f64::from(rng.i8(-1..=1)));
            for direction in
                [[a[1] - b[1], b[0] - a[0]], axis, [hard::extreme(rng), hard::extreme(rng)]]
            {
                let d = &oracle::integers(&[direction]).0[0];
                let key = |&i: &usize| (-(&d[0] * &ring[i][0] + &d[1] * &ring[i][1]), &ring[i]);
                assert_eq!(
                    hull.extreme(direction),
                    (0..ring.len()).min_by_key(key),
                    "{direction:?} {hull:?}"
                );
            }
            assert_eq!(hull.extreme([f64::NAN, 1.0]), None);
        });
    }
    for_each_coord!(run());
}

#[test]
fn hulls_intersect_where_their_difference_holds_the_origin() {
    let rng = &mut Rng::with_seed(8);
    let mut meetings = 0;
    for case in 0..20_000 {
        let [a, b] = [(); 2]
            .map(|()| Vec::from_iter((0..rng.usize(..5)).map(|_| [rng.i32(0..5), rng.i32(0..5)])));
        let mut difference: Vec<_> =
            a.iter().flat_map(|p| b.iter().map(|q| [p[0] - q[0], p[1] - q[1]])).collect();
        let without = oracle::hull(&difference, Collinear::Drop);
        difference.push([0, 0]);
        let expected = without == oracle::hull(&difference, Collinear::Drop);
        meetings += usize::from(expected);

        // The same figures, where only exact arithmetic can tell.
        let far = |points: &[[i32; 2]]| {
            let map =
                |&[x, y]: &[i32; 2]| [(i64::from(x) << 60) + i64::from(y), i64::from(x) << 60];
            oracle::as_hull(&Vec::from_iter(points.iter().map(map)), POLICIES[case % 2])
        };
        assert_eq!(hull_of(&a).intersects(&hull_of(&b)), expected, "{a:?} {b:?}");
        assert_eq!(far(&a).intersects(&far(&b)), expected, "{a:?} {b:?}");
    }
    assert!((2000..18_000).contains(&meetings));
}

#[test]
fn caliper_measures_agree_with_brute_force() {
    fn run<T: Scalar>() {
        each_hull::<T>(300, |hull, _, _| {
            let (ring, unit) = oracle::integers(hull.vertices());
            let longest =
                ring.iter().flat_map(|a| ring.iter().map(move |b| dot(a, b, a, b))).max().unwrap();
            assert_close(
                hull.diameter(),
                oracle::to_f64(&(longest << 200_u32).sqrt(), unit - 100),
                1e-14,
            );

            let [mut width, mut area, mut perimeter] =
                [if ring.len() > 1 { f64::INFINITY } else { 0.0 }; 3];
            for (a, b) in edges(&ring) {
                let along = || ring.iter().map(|p| dot(a, b, a, p));
                let along = along().max().unwrap() - along().min().unwrap();
                let (across, square) =
                    (ring.iter().map(|p| cross(a, b, a, p)).max().unwrap(), dot(a, b, a, b));
                width = width.min(over_root(&across, &square, unit));
                area = area.min(ratio(&(&along * &across), &square, 2 * unit));
                perimeter = perimeter.min(over_root(&(along + across), &square, unit + 1));
            }
            assert_close(hull.width(), width, 1e-14);
            let rectangles = [
                hull.min_area_rectangle().unwrap(),
                hull.min_perimeter_rectangle().unwrap(),
                hull.min_width_rectangle().unwrap(),
            ];
            assert_close(rectangles[0].area(), area, 1e-14);
            assert_close(rectangles[1].perimeter(), perimeter, 1e-14);
            assert_close(rectangles[2].size()[0].min(rectangles[2].size()[1]), width, 1e-14);
            let ends = hull.diameter_ends().unwrap();
            assert!(ends.is_sorted() && ends.iter().all(|end| hull.vertices().contains(end)));
            assert_eq!(hull_of(&ends).diameter(), hull.diameter());
            let [foot, apex] = hull.width_ends().unwrap();
            let error = 1e-14 * hull.diameter() + 1e-15 * (foot[0].abs() + foot[1].abs()) + 2e-323;
            assert!(
                error > 1e290
                    || ((foot[0] - apex[0]).hypot(foot[1] - apex[1]) - width).abs() <= error
            );
            rectangles.iter().for_each(|rectangle| assert_fits(rectangle, hull));
        });
    }
    for_each_coord!(run());
}

/// The corners follow from the first, the angle and the size, and the vertices are between them.
fn assert_fits<T: Scalar>(rectangle: &Rectangle, hull: &Hull<T>) {
    assert!((0.0..std::f64::consts::FRAC_PI_2).contains(&rectangle.angle()));
    let reach =
        hull.vertices().as_flattened().iter().fold(0.0_f64, |max, v| max.max(v.to_f64().abs()));
    if reach < 1e307 {
        let (slack, [length, breadth]) = (reach * 1e-13 + 1e-322, rectangle.size());
        let (origin, (sin, cos)) = (rectangle.corners()[0], rectangle.angle().sin_cos());
        let local = |[x, y]: [f64; 2]| {
            [
                (x - origin[0]) * cos + (y - origin[1]) * sin,
                (y - origin[1]) * cos - (x - origin[0]) * sin,
            ]
        };
        for (corner, [u, v]) in rectangle.corners().into_iter().zip([
            [0.0, 0.0],
            [length, 0.0],
            [length, breadth],
            [0.0, breadth],
        ]) {
            assert!(
                (local(corner)[0] - u).abs() <= slack && (local(corner)[1] - v).abs() <= slack,
                "{hull:?}"
            );
        }
        for [u, v] in hull.vertices().iter().map(|vertex| local(vertex.map(T::to_f64))) {
            assert!(u.min(v) >= -slack && u <= length + slack && v <= breadth + slack, "{hull:?}");
        }
    }
}

#[test]
fn the_centroid_and_box_agree_with_brute_force() {
    fn run<T: Scalar>() {
        each_hull::<T>(400, |hull, points, _| {
            let (ring, unit) = oracle::integers(hull.vertices());
            let (bounds, zero) = (hull.bounding_box().unwrap(), &[BigInt::ZERO; 2]);
            let mass: BigInt = edges(&ring).map(|(a, b)| cross(zero, a, zero, b) * 3).sum();
            for axis in 0..2 {
                let (low, high) = (bounds.min()[axis], bounds.max()[axis]);
                assert!(
                    [low, high].iter().all(|&side| points.iter().any(|point| point[axis] == side))
                );
                let moment = edges(&ring)
                    .map(|(a, b)| cross(zero, a, zero, b) * (&a[axis] + &b[axis]))
                    .sum();
                let expected = match mass == BigInt::ZERO {
                    true => {
                        oracle::to_f64(&(&ring[0][axis] + &ring[ring.len() - 1][axis]), unit - 1)
                    }
                    false => ratio(&moment, &mass, unit),
                };
                let slack = (high.to_f64() / 2.0 - low.to_f64() / 2.0) * 4e-14
                    + expected.abs() * 5e-16
                    + 1e-323;
                assert!((hull.centroid().unwrap()[axis] - expected).abs() <= slack, "{hull:?}");
            }
            assert!(points.iter().all(|&point| bounds.contains(point)));
        });
    }
    for_each_coord!(run());
}

/// The smallest circle is the largest of the smallest circles around any three points.
fn assert_smallest_circle<T: Scalar>(hull: &Hull<T>) {
    let (ring, unit) = oracle::integers(hull.vertices());
    let mut radius = 0.0_f64;
    for (i, a) in ring.iter().enumerate() {
        for (j, b) in ring[..i].iter().enumerate() {
            radius = radius.max(oracle::to_f64(&(dot(a, b, a, b) << 200_u32).sqrt(), unit - 101));
            for c in &ring[..j] {
                if [dot(a, b, a, c), dot(b, a, b, c), dot(c, a, c, b)]
                    .iter()
                    .all(|angle| *angle > BigInt::ZERO)
                {
                    let sides = dot(a, b, a, b) * dot(b, c, b, c) * dot(c, a, c, a);
                    radius = radius.max(
                        ratio(&(sides << 200_u32).sqrt(), &cross(a, b, a, c), unit - 101).abs(),
                    );
                }
            }
        }
    }
    let circle = hull.min_enclosing_circle().unwrap();
    assert_close(circle.radius(), radius, 1e-13);
    let [cx, cy] = circle.centre();
    for [x, y] in hull.vertices().iter().map(|vertex| vertex.map(T::to_f64)) {
        let slack = (cx.abs() * 1e-15 + cy.abs() * 1e-15) + radius * 1e-13 + 2e-323;
        assert!((x / 2.0 - cx / 2.0).hypot(y / 2.0 - cy / 2.0) <= radius / 2.0 + slack, "{hull:?}");
    }
}

#[test]
fn the_enclosing_circle_is_the_smallest() {
    fn run<T: Scalar>() {
        each_hull::<T>(200, |hull, _, _| assert_smallest_circle(hull));
    }
    for_each_coord!(run());
    // Nearly on one circle, and crowded at the ends of a diameter: where pivoting gains least.
    let rng = &mut Rng::with_seed(9);
    for case in 0..1500 {
        let (noise, spread) = (10_f64.powi(rng.i32(-16..-2)), 10_f64.powi(rng.i32(-9..1)));
        let point = |i: usize| {
            let (sin, cos) =
                (0.3 + std::f64::consts::PI * (i as f64 + spread * rng.f64())).sin_cos();
            [cos, sin].map(|v| v * (1.0 + noise * rng.f64()))
        };
        assert_smallest_circle(&hull_of(&Vec::from_iter((0..4 + case % 7).map(point))));
    }
    assert_close(
        hull_of(&Shape::Circle.points(5000, 1)).min_enclosing_circle().unwrap().radius(),
        1.0,
        1e-13,
    );
}

#[test]
fn measures_at_the_ends_of_the_range() {
    let diagonal: Vec<_> = (0..=1000).map(|i| [f64::from_bits(i); 2]).collect();
    assert_eq!(oracle::as_hull(&diagonal, Collinear::Keep).perimeter(), f64::from_bits(2828));

    let (far, max) = (1_i64 << 62, f64::MAX);
    let (segment, middle) =
        (hull_of(&[[far + 1538, 0], [far + 2579, 0]]), [(far + 2048) as f64, 0.0]);
    assert_eq!(segment.centroid(), Some(middle));
    assert_eq!(segment.min_enclosing_circle().unwrap().centre(), middle);
    assert_eq!(segment.min_area_rectangle().unwrap().centre(), middle);

    let huge = hull_of(&[[max / 2.0, -max / 2.0], [max / 2.0, -max], [-max, -max]]);
    assert!(huge.min_area_rectangle().unwrap().centre().iter().all(|value| value.is_finite()));
}

#[test]
fn an_empty_hull_has_defined_measures() {
    let hull = Hull::<f64>::default();
    assert_eq!([hull.area(), hull.perimeter(), hull.diameter(), hull.width()], [0.0; 4]);
    assert_eq!(
        (hull.bounding_box(), hull.centroid(), hull.extreme([1.0, 0.0])),
        (None, None, None)
    );
    assert_eq!((hull.min_area_rectangle(), hull.min_perimeter_rectangle()), (None, None));
    assert_eq!((hull.min_enclosing_circle(), hull.locate([0.0; 2])), (None, Location::Outside));
}

#[test]
fn the_invariant_check_agrees_with_the_checker() {
    let rng = &mut Rng::with_seed(10);
    for _ in 0..40_000 {
        let ring: Vec<_> = (0..rng.usize(..6)).map(|_| [rng.i16(0..3), rng.i16(0..3)]).collect();
        for policy in POLICIES {
            let expected = check_hull(&ring, &Vec::from_iter(0..ring.len()), policy).is_ok();
            assert_eq!(is_hull(&ring, policy), expected, "{ring:?} {policy:?}");
        }
    }
    // Left turns throughout, but twice around.
    assert!(!is_hull(&[[0, 2], [4, 1], [2, 5], [1, 0], [5, 4]], Collinear::Keep));
}

#[test]
fn the_published_cases_of_jts_and_the_rectangle_reports() {
    let Some(corpus) = Corpus::for_test() else { return };
    let table = |name: &str| corpus.table(&format!("public/jts/{name}.tsv"), '\t');
    let hull = |wkt: &str| hull_of(&wkt_points(wkt));
    let number = |text: &str| text.parse::<f64>().unwrap();
    let tables =
        ["max-diameter", "min-width", "min-area-rectangle", "min-bounding-circle"].map(table);
    assert_eq!(tables.each_ref().map(Vec::len), [4, 6, 11, 8]);
    let [diameters, widths, rectangles, circles] = tables;

    for row in diameters {
        assert_close(hull(&row[0]).diameter(), hull(&row[1]).perimeter() / 2.0, 1e-14);
    }
    for row in widths {
        let expected = (number(&row[2]) - number(&row[4])).hypot(number(&row[3]) - number(&row[5]));
        assert_close(hull(&row[1]).width(), expected, 1e-10);
    }
    for row in rectangles {
        let (found, expected) = (hull(&row[0]).min_area_rectangle(), hull(&row[1]));
        assert_eq!(found.is_none(), expected.is_empty());
        assert_relative_eq!(
            found.map_or(0.0, |r| r.area()),
            expected.area(),
            max_relative = 1e-10,
            epsilon = 1e-10
        );
        // Rectangles of equal area need not be alike, unless they are flat.
        if expected.len() <= 2 {
            assert_close(found.map_or(0.0, |r| r.perimeter()), expected.perimeter(), 1e-9);
        }
    }
    for row in circles {
        let found = hull(&row[0])
            .min_enclosing_circle()
            .map(|c| [c.centre()[0], c.centre()[1], c.radius()]);
        assert_eq!(found.is_none(), row[2].is_empty());
        for (value, text) in found.into_iter().flatten().zip(&row[2..]) {
            assert_relative_eq!(value, number(text), epsilon = 1e-5);
        }
    }

    let rectangle =
        |name: &str| hull(&corpus.text(&format!("cases/{name}.txt"))).min_area_rectangle().unwrap();
    assert_close(rectangle("rect-not-minimal").area(), 20.0, 1e-14);
    let flat = rectangle("rect-flat-diagonal");
    assert!(
        flat.area() > 0.0 && flat.area() < 1e-15 && (flat.perimeter() - 0.0158).abs() < 1e-4,
        "{flat:?}"
    );
}
