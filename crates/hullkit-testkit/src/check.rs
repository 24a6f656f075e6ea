//! Judging a hull: against the oracle, and against the contract's own words.

use std::collections::BTreeMap;

use hullkit_geom::{Collinear, Hull};

use crate::Scalar;
use crate::oracle::{self, BigPoint, turn};

/// Panics unless `hull` has the `expected` indices, and the very bits of those points as vertices.
#[track_caller]
pub fn assert_hull<T: Scalar>(points: &[[T; 2]], hull: &Hull<T>, expected: &[usize], label: &str) {
    let context = || match points.len() {
        0..=40 => format!("{label}: {} {points:?}", T::NAME),
        n => format!("{label}: {n} {} points", T::NAME),
    };
    let found = hull.indices();
    if found != expected {
        let at = found.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let from = |ring: &[usize]| ring.iter().skip(at).take(8).copied().collect::<Vec<_>>();
        panic!(
            "{}: from vertex {at}, found {:?}, expected {:?}",
            context(),
            from(found),
            from(expected)
        );
    }
    let bits = |point: &[T; 2]| point.map(|value| value.to_raw());
    let wanted = expected.iter().map(|&i| bits(&points[i]));
    assert!(hull.vertices().iter().map(bits).eq(wanted), "{}: wrong vertices", context());
}

/// Checks `ring` against the contract clause by clause, in O(nh), without computing a hull.
///
/// # Errors
/// The first clause that it breaks.
pub fn check_hull<T: Scalar>(
    points: &[[T; 2]],
    ring: &[usize],
    collinear: Collinear,
) -> Result<(), &'static str> {
    check_integers(&oracle::integers(points).0, ring, collinear)
}

fn check_integers(
    points: &[BigPoint],
    ring: &[usize],
    collinear: Collinear,
) -> Result<(), &'static str> {
    let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
    require(ring.iter().all(|&i| i < points.len()), "an index is out of range")?;
    let distinct: BTreeMap<&BigPoint, usize> =
        (0..points.len()).rev().map(|i| (&points[i], i)).collect();
    require(ring.iter().all(|&i| distinct[&points[i]] == i), "an equal point has a lower index")?;

    let keep = collinear == Collinear::Keep;
    let mut ascending: Vec<usize> = distinct.values().copied().collect();
    let on_one_line =
        ascending.windows(3).all(|w| turn(&points[w[0]], &points[w[1]], &points[w[2]]).is_eq());
    if on_one_line {
        if !keep && ascending.len() > 2 {
            ascending.drain(1..ascending.len() - 1);
        }
        return require(ring == ascending, "a degenerate hull is not in canonical form");
    }

    require(ring.first() == ascending.first(), "it does not start at the smallest point")?;
    require((1..ring.len()).all(|k| !ring[..k].contains(&ring[k])), "a vertex is repeated")?;
    require(ring.len() >= 3, "it has fewer than three vertices")?;
    let vertex = |k: usize| &points[ring[k % ring.len()]];
    for k in 0..ring.len() {
        let (a, b) = (vertex(k), vertex(k + 1));
        require(keep || turn(a, b, vertex(k + 2)).is_gt(), "a vertex is not a left turn")?;
        for &point in distinct.keys() {
            let side = turn(a, b, point);
            require(side.is_ge(), "a point lies outside an edge")?;
            let between = side.is_eq() && a.min(b) < point && point < a.max(b);
            require(!(keep && between), "a boundary point is missing")?;
        }
    }
    Ok(())
}
