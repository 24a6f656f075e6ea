//! Enclosing polygons against exhaustive search and known least areas.

use std::f64::consts::{PI, TAU};

use hullkit_geom::{Error, Hull};
use hullkit_testkit::corpus::Corpus;
use hullkit_testkit::operations::checked_enclosing_area;
use hullkit_testkit::{Rng, Scalar, for_each_coord};

use crate::common::{assert_close, each_hull, hull_of};

/// The signed area between the origin, its feet on two tangents, and their corner. A tangent is given as its
/// normal's angle and offset.
fn kite([a, h]: [f64; 2], [b, k]: [f64; 2]) -> f64 {
    match (b - a).rem_euclid(TAU) {
        turn if 1e-6 < turn && turn < PI - 1e-6 => {
            (2.0 * h * k - (h * h + k * k) * turn.cos()) / (2.0 * turn.sin())
        }
        _ => f64::INFINITY,
    }
}

/// The least area over all choices of `more` further tangents.
fn least_area(chosen: &mut Vec<[f64; 2]>, rest: &[[f64; 2]], more: usize) -> f64 {
    if more == 0 {
        return (0..chosen.len()).map(|at| kite(chosen[at], chosen[(at + 1) % chosen.len()])).sum();
    }
    (0..rest.len()).fold(f64::INFINITY, |least, at| {
        if chosen.last().is_some_and(|last| rest[at][0] - last[0] >= PI) {
            return least;
        }
        chosen.push(rest[at]);
        let area = least_area(chosen, &rest[at + 1..], more - 1);
        chosen.pop();
        least.min(area)
    })
}

#[test]
fn no_choice_of_tangents_does_better() {
    let (rng, mut as_good) = (&mut Rng::with_seed(4), 0);
    for case in 0..150 {
        let side = [4, 9, 1000][case % 3];
        let hull = hull_of(&Vec::from_iter(
            (0..12).map(|_| [(); 2].map(|()| f64::from(rng.i32(0..side)))),
        ));
        let (most, spare) = [(3, 72), (3, 72), (4, 24), (5, 10), (6, 4)][case % 5];
        let flush = hull.edges().map(|[a, b]| (a[0] - b[0]).atan2(b[1] - a[1]).rem_euclid(TAU));
        let mut angles = Vec::from_iter(
            flush.chain((0..spare).map(|at| TAU * (f64::from(at) + 0.5) / f64::from(spare))),
        );
        angles.sort_by(f64::total_cmp);
        let reach = |angle: f64| {
            hull.vertices()
                .iter()
                .map(|[x, y]| x * angle.cos() + y * angle.sin())
                .fold(f64::MIN, f64::max)
        };
        let tangents = Vec::from_iter(angles.iter().map(|&angle| [angle, reach(angle)]));
        let (area, searched) = (
            checked_enclosing_area(&hull, most).unwrap(),
            least_area(&mut Vec::new(), &tangents, most),
        );
        assert!(area <= searched * (1.0 + 1e-7), "{area} for {searched}: {most} {hull:?}");
        as_good += usize::from(searched <= area * 1.01);
    }
    assert!(as_good > 140, "the search is too coarse to tell: {as_good}");
}

/// For each number of sides up to `most`, the least area of a polygon whose sides all lie along the hull's edges.
fn least_flush_areas(hull: &Hull<f64>, most: usize) -> Vec<f64> {
    let tangents = Vec::from_iter(hull.edges().map(|[a, b]| {
        let angle = (a[0] - b[0]).atan2(b[1] - a[1]);
        [angle, a[0] * angle.cos() + a[1] * angle.sin()]
    }));
    let kites_from = |&from: &_| Vec::from_iter(tangents.iter().map(|&to| kite(from, to)));
    let (kites, len) = (Vec::from_iter(tangents.iter().map(kites_from)), tangents.len());
    let mut least = vec![f64::INFINITY; most + 1];
    for first in 0..len {
        // The least sum of kites from the first side to each later one, by way of as many sides as so far.
        let mut sums = vec![f64::INFINITY; len];
        sums[first] = 0.0;
        for least in &mut least[1..] {
            let reach = |to: usize, before: usize| {
                (first..before).map(|at| sums[at] + kites[at][to]).fold(f64::INFINITY, f64::min)
            };
            *least = least.min(reach(first, len));
            sums = (0..len).map(|to| reach(to, to)).collect();
        }
    }
    least
}

fn parabola(len: i32) -> Vec<[f64; 2]> {
    (0..len).map(|i| [i, i * i].map(f64::from)).collect()
}

#[test]
fn a_parabola_of_45_points_gets_its_least_hexagon() {
    let hull = hull_of(&parabola(45));
    let area = checked_enclosing_area(&hull, 6).unwrap();
    assert_close(area, 14_481.660_23, 1e-9);
    assert_close(area, least_flush_areas(&hull, 6)[6], 1e-9);
}

/// Padding adds up to four edges, so the sizes just below the limit are those that could be thinned by mistake.
#[test]
fn every_hull_of_up_to_48_corners_gets_the_least_polygon() {
    for len in 40..=48 {
        for shear in [0.0, 0.3] {
            let points = Vec::from_iter(parabola(len).iter().map(|&[x, y]| [x + shear * y, y]));
            let hull = hull_of(&points);
            for (most, flush) in
                least_flush_areas(&hull, hull.len()).into_iter().enumerate().skip(3)
            {
                if most <= 12 || most % 8 == 0 || most + 1 == hull.len() {
                    let area = checked_enclosing_area(&hull, most).unwrap();
                    assert!(area <= flush * (1.0 + 1e-7), "{area} for {flush}: {most} of {len}");
                    // A free side could only be a little better here, so this checks the reference.
                    assert!(
                        most == 3 || flush <= area * 1.01,
                        "{area} for {flush}: {most} of {len}"
                    );
                }
            }
        }
    }
}

#[test]
fn neither_collinear_vertices_nor_rounded_integers_count_as_corners() {
    let points = parabola(48);
    let ring = [&points[..], &[[23.5, 1104.5]]].concat();
    let with_midpoint = Hull::try_from_parts(ring, Vec::from_iter(0..49)).unwrap();
    // Floats cannot hold these coordinates, so each vertex is replaced by a box of floats around it.
    let scale = (1_i64 << 48) + 1;
    let scaled = points.iter().map(|point| point.map(|value| (value as i64 + 1000) * scale));
    let huge = hull_of(&Vec::from_iter(scaled));

    for (most, least) in least_flush_areas(&hull_of(&points), 12).into_iter().enumerate().skip(4) {
        assert_close(checked_enclosing_area(&with_midpoint, most).unwrap(), least, 1e-7);
        let area = checked_enclosing_area(&huge, most).unwrap();
        assert_close(area / (scale as f64).powi(2), least, 1e-7);
    }
}

#[test]
fn a_circle_or_any_ellipse_gets_a_regular_polygon() {
    let circle = Vec::from_iter((0..3000).map(|at| (TAU * f64::from(at) / 3000.0).sin_cos()));
    for (flatness, shear, shift) in [(1.0, 0.0, 0.0), (1e-7, 3.0, 0.0), (0.01, -0.3, 5e6)] {
        let place = |&(y, x): &(f64, f64)| [x + shift, flatness * y + shear * x + shift];
        let hull = hull_of(&Vec::from_iter(circle.iter().map(place)));
        for most in [3, 4, 5, 8, 13, 31, 57, 64, 200] {
            let least = flatness * most as f64 * (PI / most as f64).tan();
            let share = checked_enclosing_area(&hull, most).unwrap() / least;
            assert!((0.9999..1.004).contains(&share), "{share} for {most} sides");
        }
    }
}

#[test]
fn a_parallelograms_best_triangle_has_twice_its_area() {
    assert_eq!(checked_enclosing_area(&hull_of(&[[0, 0], [4, 0], [4, 4], [0, 4]]), 3), Ok(32.0));
    let slanted = hull_of(&[[0.1, 0.2], [4.1, 1.3], [5.4, 4.4], [1.4, 3.3]]);
    assert_close(checked_enclosing_area(&slanted, 3).unwrap(), 2.0 * slanted.area(), 1e-12);
    let octagon = hull_of(&[[1, 0], [9, 0], [10, 1], [10, 5], [9, 6], [1, 6], [0, 5], [0, 1]]);
    let corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 6.0], [0.0, 6.0]];
    assert_eq!(octagon.enclosing_polygon(4).unwrap().vertices(), corners);
    assert_eq!(checked_enclosing_area(&octagon, usize::MAX), Ok(58.0));
    assert!(matches!(octagon.enclosing_polygon(2), Err(Error::InvalidArgument { .. })));
}

#[test]
fn hard_hulls_are_enclosed_unless_the_corners_overflow() {
    fn run<T: Scalar>() {
        each_hull::<T>(400, |hull, points, rng| {
            let is_huge = points.as_flattened().iter().any(|value| value.to_f64().abs() > 1e306);
            let area = checked_enclosing_area(hull, rng.usize(3..7));
            assert!(area.is_ok() || is_huge && area == Err(Error::Overflow), "{hull:?}");
        });
    }
    for_each_coord!(run());
}

#[test]
fn the_sprite_and_the_narrow_rectangle_of_the_corpus() {
    let Some(corpus) = Corpus::for_test() else { return };
    let hull = |name: &str| {
        let rows = corpus.table(&format!("as-saved/{name}.csv"), ',');
        hull_of(&Vec::from_iter(
            rows.iter().map(|row| [0, 1].map(|at| row[at].parse::<i32>().unwrap())),
        ))
    };
    let sprite = hull("sprite-vertex-budget");
    assert_eq!(sprite.area(), 2323.0);
    for (most, known) in [(4, 2573.58), (6, 2419.30), (8, 2358.55)] {
        assert!(checked_enclosing_area(&sprite, most).unwrap() < known + 0.005);
    }
    let [a, b] = hull("rect-by-width").min_width_rectangle().unwrap().size();
    assert_close(a.min(b), 8.243357397, 1e-10);
    assert_close(a.max(b), 13.449688385, 1e-10);
}
