//! The hull of many points, of which few need trigonometry:
//!
//! 1. Take the planar hull of longitude and latitude. Its vertices are near those on the globe.
//! 2. Take the exact hull of those on the globe, and drop all that a [`Sieve`] finds inside it.
//! 3. While many are left, as around a pole, improve that hull by a sample of them and sieve again.
//! 4. Take the exact hull of the rest.
//!
//! Repeated points are dropped before step 4, and also before step 1 if a sample shows that most points are repeats.

use hullkit_exact::adaptive;
use hullkit_filter::internal::sampled_indices;
use hullkit_geom::internal::Site;
use hullkit_geom::{Collinear, Points};

use crate::direction::Vertex;
use crate::error::is_in_range;
use crate::gnomonic::MAX_POINTS;
use crate::graham::{Witnesses, scan};
use crate::repeats::distinct;
use crate::sieve::Sieve;
use crate::{Error, Hull};

/// The points that improve the hull in step 3, which stops at twice as many.
const SAMPLE: usize = 512;

/// The hull of points that are `[longitude, latitude]` in degrees, with their positions for indices.
/// A cloud takes O(n), with trigonometry only for the points near its hull. The worst case is O(n log n).
///
/// # Errors
/// For a point that is not finite or is out of range, or if they fit in no open hemisphere.
pub fn convex_hull<P: Points<Coord = f64> + ?Sized>(
    points: &P,
    collinear: Collinear,
) -> Result<Hull, Error> {
    Hull::of_scan(reduce(points, |index| index as u64, collinear)?)
}

/// The hull's vertices, or witnesses that there is none.
pub(crate) fn reduce<P: Points<Coord = f64> + ?Sized>(
    points: &P,
    id: impl Fn(usize) -> u64,
    collinear: Collinear,
) -> Result<Result<Vec<Vertex>, Witnesses>, Error> {
    let site = |index: usize| Site { xy: points.point(index), id: id(index) };
    if points.len() <= MAX_POINTS {
        Error::check(points)?;
        return Ok(reduce_few(points.len(), site, collinear));
    }
    let sampled = (points.len() / 8).min(SAMPLE);
    if 2 * distinct(sampled_indices(points.len(), sampled).map(site)).len() > sampled {
        return reduce_many(points, &id, collinear);
    }
    let sites = distinct((0..points.len()).map(site));
    let pairs = Vec::from_iter(sites.iter().map(|site| site.xy));
    // An error is found again among all points, for its index.
    reduce_many(&pairs[..], &|at| sites[at].id, collinear)
        .or_else(|error| Error::check(points).and(Err(error)))
}

/// The four steps, for at least one point.
fn reduce_many<P: Points<Coord = f64> + ?Sized>(
    points: &P,
    id: &dyn Fn(usize) -> u64,
    collinear: Collinear,
) -> Result<Result<Vec<Vertex>, Witnesses>, Error> {
    let site = |index: usize| Site { xy: points.point(index), id: id(index) };
    // If any point is out of range, so is a vertex.
    let planar = adaptive(points, Collinear::Drop)
        .ok()
        .filter(|hull| hull.vertices().iter().copied().all(is_in_range));
    let Some(planar) = planar else {
        return Error::check(points).map(|()| unreachable!("a point is invalid"));
    };

    let mut guess = Vec::from_iter(evenly(planar.indices(), SAMPLE).map(site).map(Vertex::new));
    let longitudes = planar.vertices().iter().map(|vertex| vertex[0] - planar.vertices()[0][0]);
    if longitudes.fold(0.0, f64::max) >= 180.0 {
        // The plane's hull then says little.
        let step = (points.len() / SAMPLE).max(8);
        guess.extend((0..points.len()).step_by(step).map(site).map(Vertex::new));
    }
    Ok(scan(&mut guess, Collinear::Drop).and_then(|()| {
        let survivors = Sieve::new(&guess, columns(points.len())).survivors(points);
        refine(guess, survivors.into_iter().map(site).collect(), collinear)
    }))
}

/// Steps 3 and 4. The vertices of `guess` are among the survivors, as no sieve drops its own.
fn refine(
    mut guess: Vec<Vertex>,
    mut survivors: Vec<Site<f64>>,
    collinear: Collinear,
) -> Result<Vec<Vertex>, Witnesses> {
    while survivors.len() > 2 * SAMPLE {
        let before = survivors.len();
        guess.extend(evenly(&survivors, SAMPLE).map(Vertex::new));
        scan(&mut guess, Collinear::Drop)?;
        let sieve = Sieve::new(&guess, columns(64 * before));
        survivors = sieve.survivors(&survivors[..]).into_iter().map(|at| survivors[at]).collect();
        if survivors.len() > before / 2 {
            break;
        }
    }
    let mut all = Vec::from_iter(distinct(survivors.into_iter()).into_iter().map(Vertex::new));
    scan(&mut all, collinear).map(|()| all)
}

/// A column costs about what a survivor does, and c columns leave some n/c of those.
fn columns(points: usize) -> usize {
    points.isqrt().clamp(8, 2048)
}

fn evenly<V: Copy>(items: &[V], most: usize) -> impl Iterator<Item = V> {
    items.iter().step_by(items.len().div_ceil(most).max(1)).copied()
}

/// [`reduce`] for valid sites that are so few that the sieve would cost more than it saves.
pub(crate) fn reduce_few(
    len: usize,
    site: impl Fn(usize) -> Site<f64>,
    collinear: Collinear,
) -> Result<Vec<Vertex>, Witnesses> {
    let mut all = Vec::with_capacity(len);
    for index in 0..len {
        all.push(Vertex::new(site(index)));
    }
    scan(&mut all, collinear).map(|()| all)
}
