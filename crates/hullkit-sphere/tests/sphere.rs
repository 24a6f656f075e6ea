//! Hulls on the globe against the big-integer oracle, and their measures against known values.

use hullkit_sphere::internal::direction;
use hullkit_sphere::{
    Accumulator, Collinear, Error, Groups, Hull, Location, central_percent, convex_hull,
};
use hullkit_testkit::{POLICIES, Rng, globe};

fn expected(points: &[[f64; 2]], collinear: Collinear) -> Option<Vec<u64>> {
    let found = globe::hull_of_places(points, collinear, direction);
    found.map(|indices| indices.into_iter().map(|index| index as u64).collect())
}

/// Its indices, or `None` after checking that the witnesses have no hull either.
fn indices(outcome: Result<Hull, Error>) -> Option<Vec<u64>> {
    match outcome {
        Ok(hull) => Some(hull.indices().into()),
        Err(Error::NoHemisphere { witnesses }) => {
            expected(&Vec::from_iter(witnesses.iter().map(|witness| witness.0)), Collinear::Drop)
                .map(|_| panic!("{witnesses:?} have a hull"))
        }
        Err(other) => panic!("{other}"),
    }
}

fn hull_of(points: &[[f64; 2]]) -> Hull {
    convex_hull(points, Collinear::Drop).unwrap()
}

#[test]
fn hard_inputs_agree_with_the_oracle() {
    let (rng, mut refused) = (&mut Rng::with_seed(1), 0);
    for case in 0..150 * globe::KINDS {
        let len = if case % 149 == 0 {
            270
        } else if case % 15 == 0 {
            60
        } else {
            rng.usize(..14)
        };
        let (points, collinear) = (globe::points(case, len, rng), POLICIES[rng.usize(..2)]);
        let found = indices(convex_hull(&points, collinear));
        assert_eq!(found, expected(&points, collinear), "{collinear:?} {points:?}");
        refused += usize::from(found.is_none());
    }
    assert!((50..400).contains(&refused), "{refused}");
}

/// The hull of chunks too small for the sieve.
fn unfiltered(points: &[[f64; 2]], collinear: Collinear) -> Option<Vec<u64>> {
    let mut kept = Vec::new();
    for (start, chunk) in (0..).step_by(48).zip(points.chunks(48)) {
        kept.extend(
            convex_hull(chunk, Collinear::Keep)
                .ok()?
                .indices()
                .iter()
                .map(|&at| start + at as usize),
        );
    }
    // A point that a hull of others has strictly inside is no vertex, whatever that hull is.
    let locator = convex_hull(points, Collinear::Drop).ok()?.locator();
    kept.retain(|&at| locator.locate(points[at]) != Location::Inside);
    kept.sort_unstable();
    let found = indices(convex_hull(&Vec::from_iter(kept.iter().map(|&at| points[at])), collinear));
    assert!(
        kept.iter().all(|&at| locator.locate(points[at]) == Location::Boundary),
        "a vertex was dropped"
    );
    Some(found?.into_iter().map(|at| kept[at as usize] as u64).collect())
}

#[test]
fn the_sieve_drops_no_vertex() {
    let rng = &mut Rng::with_seed(2);
    for case in 0..4 * globe::KINDS {
        let (mut points, collinear) =
            (globe::points(case, rng.usize(1000..12_000), rng), POLICIES[case / globe::KINDS % 2]);
        // Points within rounding of the edges, on either side.
        let edges = convex_hull(&points, collinear).map_or(Vec::new(), |hull| hull.boundary());
        let nudged = |value: f64, rng: &mut Rng| value + f64::from(rng.i32(-2..3)) * 1e-14;
        points.extend(
            edges
                .iter()
                .take(3000)
                .map(|&[x, y]| [nudged(x, rng), nudged(y, rng).clamp(-90.0, 90.0)]),
        );
        assert_eq!(
            indices(convex_hull(&points, collinear)),
            unfiltered(&points, collinear),
            "case {case}"
        );
    }
}

#[test]
fn chunks_merges_groups_and_threads_change_nothing() {
    let rng = &mut Rng::with_seed(3);
    for collinear in POLICIES {
        let sets = Vec::from_iter(
            (0..3 * globe::KINDS).map(|kind| globe::points(kind, [3, 300, 11_000][kind % 3], rng)),
        );
        let mut rows =
            Vec::from_iter((0..).zip(&sets).flat_map(|(group, set)| {
                (0..).zip(set).map(move |(id, &point)| (group, id, point))
            }));
        rng.shuffle(&mut rows);
        let (mut halves, mut streams) =
            ([0; 2].map(|_| Groups::new(collinear)), vec![Accumulator::new(collinear); sets.len()]);
        for (number, chunk) in rows.chunks(70_000).enumerate() {
            let (groups, (ids, points)): (Vec<u32>, (Vec<u64>, Vec<_>)) =
                chunk.iter().map(|&(group, id, point)| (group, (id, point))).unzip();
            #[cfg(feature = "rayon")]
            halves[number / 2 % 2].par_extend(&ids[..], &points, &groups).unwrap();
            halves[number / 2 % 2].extend(&ids[..], &points, &groups).unwrap();
        }
        for (stream, set) in streams.iter_mut().zip(&sets) {
            for (start, chunk) in
                Vec::from_iter((0..).step_by(100).zip(set.chunks(100))).into_iter().rev()
            {
                let mut part = Accumulator::new(collinear);
                part.extend(start, chunk).unwrap();
                stream.merge(&Accumulator::from_bytes(&part.to_bytes()).unwrap()).unwrap();
            }
        }
        let [mut groups, other] = halves;
        groups.merge(&other).unwrap();
        for ((set, grouped), stream) in sets.iter().zip(groups.finish()).zip(streams) {
            let whole = indices(convex_hull(set, collinear));
            assert_eq!([indices(grouped), indices(stream.hull())], [whole.clone(), whole]);
            assert_eq!(stream.count(), set.len() as u64);
        }
    }
}

#[test]
fn the_point_test_agrees_with_adding_the_point() {
    let rng = &mut Rng::with_seed(4);
    for case in 0..100 * globe::KINDS {
        let points = globe::points(case, 2 + rng.usize(..9), rng);
        let last = points.len() as u64 - 1;
        let (query, rest) = points.split_last().unwrap();
        let Ok(hull) = convex_hull(rest, POLICIES[case % 2]) else { continue };
        let has_it =
            |policy| expected(&points, policy).is_none_or(|indices| indices.contains(&last));
        let repeats_vertex = || {
            convex_hull(rest, Collinear::Keep)
                .unwrap()
                .vertices()
                .iter()
                .any(|&vertex| expected(&[vertex, *query], Collinear::Drop) == Some(vec![0]))
        };
        let location = match () {
            () if has_it(Collinear::Drop) => Location::Outside,
            () if has_it(Collinear::Keep) || repeats_vertex() => Location::Boundary,
            () => Location::Inside,
        };
        assert_eq!(hull.locator().locate(*query), location, "{points:?}");
    }
}

#[test]
fn known_measures() {
    let is_near = |found: f64, known: f64| (found / known - 1.0).abs() < 1e-9;
    // WGS 84's surface, its quarter meridian and its quarter equator.
    let (surface, meridian, equator) = (5.100_656_217_24e14, 10_001_965.729_3, 10_018_754.171_4);
    let octant = hull_of(&[[0.0, 0.0], [90.0, 0.0], [17.0, 90.0], [30.0, 30.0]]);
    assert!(is_near(octant.area(), surface / 8.0) && is_near(octant.diameter(), equator));
    assert!(is_near(octant.perimeter(), 2.0 * meridian + equator));
    let cap = hull_of(&[0.0, 120.0, 240.0].map(|longitude| [longitude, -1e-12]));
    assert!(is_near(cap.area(), surface / 2.0));
    let arc = hull_of(&[[12.3, 0.0], [12.3, 41.7], [12.3, 90.0]]);
    assert!(
        arc.indices().len() == 2 && arc.area() == 0.0 && is_near(arc.perimeter(), 2.0 * meridian)
    );

    let rng = &mut Rng::with_seed(5);
    for case in 0..5 * globe::KINDS {
        let Ok(hull) = convex_hull(&globe::points(case, 40, rng), Collinear::Drop) else {
            continue;
        };
        let all = hull.vertices();
        let pairs = all.iter().flat_map(|&a| {
            all.iter().filter_map(move |&b| convex_hull(&[a, b], Collinear::Drop).ok())
        });
        let furthest = pairs.map(|pair| pair.perimeter() / 2.0).fold(0.0, f64::max);
        assert!((hull.diameter() - furthest).abs() < 1e-7, "{all:?}");
    }
}

#[test]
fn the_pieces_cover_the_hull_and_never_cross_the_antimeridian() {
    let rng = &mut Rng::with_seed(6);
    for case in 0..40 * globe::KINDS {
        let Ok(hull) =
            convex_hull(&globe::points(case, 1 + rng.usize(..12), rng), POLICIES[case / 14 % 2])
        else {
            continue;
        };
        let (pieces, mut area) = (hull.pieces(), 0.0);
        assert!((1..=2).contains(&pieces.len()), "{hull:?}");
        for [a, b] in
            pieces.iter().flat_map(|piece| piece.windows(2)).map(|pair| [pair[0], pair[1]])
        {
            assert!(
                a[0].abs() <= 180.0 && ((a[0] - b[0]).abs() <= 5.0 || a[1].abs() > 89.999_999),
                "{hull:?}"
            );
            // By Simpson's rule, the area of the unit sphere between the line and the first position's parallel.
            let height =
                |latitude: f64| latitude.to_radians().sin() - pieces[0][0][1].to_radians().sin();
            area -= (b[0] - a[0]).to_radians()
                * (height(a[1]) + 4.0 * height(a[1].midpoint(b[1])) + height(b[1]))
                / 6.0;
        }
        if hull.is_polygon() {
            assert!(pieces.iter().all(|piece| piece.first() == piece.last()), "{hull:?}");
            let error = (area * 6_371_000_f64.powi(2) - hull.area()).abs();
            assert!(
                error < 0.012 * hull.area() + 3e-4 * hull.diameter().powi(2) + 0.1,
                "{error} {hull:?}"
            );
        }
    }
}

#[test]
fn a_percentage_is_trimmed_by_metres() {
    // At 60°, the second point is 0.9 times as far from the middle as the third, and twice in degrees.
    let points = [[180.0, 60.0], [179.82, 60.0], [180.0, 60.1], [-179.82, 60.0], [-180.0, 59.9]];
    assert_eq!(central_percent(&points, 50.0), Ok(vec![0, 1, 3]));
}

#[test]
fn bad_input_is_refused_with_its_index() {
    for len in [3, 300] {
        let mut points = vec![[6.0, 53.0]; len];
        points[2] = [53.0, 96.0];
        let message = convex_hull(&points, Collinear::Drop).unwrap_err().to_string();
        assert!(
            ["index 2", "96", "swapped"].iter().all(|word| message.contains(word)),
            "{message}"
        );
        points[1][0] = f64::NAN;
        assert!(
            Groups::new(Collinear::Drop)
                .extend(0, &points, &vec![0; len])
                .unwrap_err()
                .to_string()
                .contains("index 1")
        );
    }
    let mut accumulator = Accumulator::new(Collinear::Drop);
    accumulator.extend(0, &[[1.0, 2.0], [3.0, 4.0]]).unwrap();
    let bytes = accumulator.to_bytes();
    assert!((0..bytes.len()).all(|len| Accumulator::from_bytes(&bytes[..len]).is_err()));
    assert!(Hull::try_from_parts(vec![[0.0, 0.0], [0.0, 1.0], [1.0, 0.0]], vec![0; 3]).is_err());
}

/// A few places many times over, alone and among a cloud, with ids that fall.
#[test]
fn repeats_keep_their_lowest_id() {
    let rng = &mut Rng::with_seed(8);
    for (places, others) in [(1, 0), (7, 0), (40, 0), (7, 900)] {
        let place = |rng: &mut Rng, reach: f64| {
            [175.0 + reach * (rng.f64() - 0.5), reach * (rng.f64() - 0.5)]
        };
        let places = Vec::from_iter((0..places).map(|_| place(rng, 9.0)));
        let mut points = Vec::from_iter((0..400).map(|_| places[rng.usize(..places.len())]));
        points.extend((0..others).map(|_| place(rng, 1.0)));
        rng.shuffle(&mut points);
        let wanted = expected(&points, Collinear::Drop);
        assert_eq!(indices(convex_hull(&points, Collinear::Drop)), wanted);

        let (ids, reversed): (Vec<u64>, Vec<[f64; 2]>) =
            points.iter().enumerate().rev().map(|(id, xy)| (id as u64, *xy)).unzip();
        let mut stream = Accumulator::new(Collinear::Drop);
        stream.extend(&ids[..], &reversed).unwrap();
        assert_eq!(indices(stream.hull()), wanted);

        points[333][1] = 91.0;
        let error = convex_hull(&points, Collinear::Drop).unwrap_err();
        assert!(matches!(error, Error::OutOfRange { index: 333, .. }), "{error}");
    }
}
