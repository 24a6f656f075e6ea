//! A hull as lines that are straight in longitude and latitude, which is how GeoJSON and most programs
//! draw them.

use std::collections::BTreeMap;

use crate::Hull;
use crate::direction::{
    Vector, cross, degrees_of, direction, dot, halfway, length, minus, normal, unit, way, wrapped,
};

/// A straight line may leave its arc by this share of the whole edge's length.
const TOLERANCE: f64 = 1e-4;

/// And it may span this many degrees, so that it cannot cross its arc in the middle and stray at both ends.
const LONGEST: f64 = 5.0;

/// Halving stops at this depth, which only an edge that grazes a pole reaches.
const MAX_DEPTH: u32 = 30;

/// For a sliver it goes on to this depth, so that the lines of its two sides do not cross.
const SLIVER_DEPTH: u32 = 14;

/// An arc that comes within this many radians of a pole, which is 6 mm, is drawn through it.
const GRAZE: f64 = 1e-9;

/// An edge, and how closely to follow it.
struct Arc {
    normal: Vector,
    /// The sign of its change in longitude.
    eastwards: i8,
    /// How far a line may stray: in radians, and as a share of its own length.
    tolerance: f64,
    slope: f64,
}

/// Positions along the boundary, each with how often the antimeridian has been crossed eastwards.
#[derive(Default)]
struct Path(Vec<(i32, [f64; 2])>);

impl Path {
    /// Goes on to a position. `is_east` settles a step of about 180°, which is taken only at a pole.
    fn step(&mut self, to: [f64; 2], is_east: bool) {
        let Some(&(mut laps, from)) = self.0.last() else { return self.0.push((0, to)) };
        let change = wrapped(to[0] - from[0]);
        let is_east = if change.abs() < 90.0 { change > 0.0 } else { is_east };
        if change != 0.0 && is_east == (to[0] < from[0]) {
            let side = if is_east { 180.0 } else { -180.0 };
            let share = (side - from[0]) / (to[0] + 2.0 * side - from[0]);
            let latitude = if share < 1.0 { from[1] + share * (to[1] - from[1]) } else { to[1] };
            self.0.push((laps, [side, latitude]));
            laps += if is_east { 1 } else { -1 };
            self.0.push((laps, [-side, latitude]));
        }
        self.0.push((laps, to));
    }

    /// Follows an edge, from its start to its end. `slimness` is about the hull's width over its length.
    fn edge(&mut self, ends: [[f64; 2]; 2], slimness: f64) {
        let [mut from, mut to] = ends.map(|[longitude, latitude]| [wrapped(longitude), latitude]);
        let [a, b] = ends.map(direction);
        let (eastwards, normal) = (way(a, b)[2], normal(a, b));
        // A pole takes the longitude of the edge that meets it.
        if from[1].abs() == 90.0 {
            from[0] = to[0];
        } else if to[1].abs() == 90.0 {
            to[0] = from[0];
        } else if normal[2].abs() < GRAZE && a[0] * b[0] + a[1] * b[1] < 0.0 {
            let pole = [0.0, 90_f64.copysign(cross(normal, a)[2])];
            self.edge([from, pole], slimness);
            return self.edge([pole, to], slimness);
        }
        // With the inside on its left, the boundary runs west along the north pole and east along the south.
        self.step(from, from[1] < 0.0);
        let (a, b) = (unit(a), unit(b));
        let arc = Arc {
            normal,
            eastwards,
            tolerance: (TOLERANCE * length(minus(a, b))).max(GRAZE),
            slope: slimness / 8.0,
        };
        self.halve([(from, a), (to, b)], &arc, 0);
    }

    fn halve(&mut self, [start, end]: [([f64; 2], Vector); 2], arc: &Arc, depth: u32) {
        let (from, to) = (start.0, end.0);
        let change = [wrapped(to[0] - from[0]), to[1] - from[1]];
        let straight = [from[0] + change[0] / 2.0, from[1] + change[1] / 2.0];
        let strays = || {
            let distance = dot(arc.normal, minus(unit(direction(straight)), start.1)).abs();
            let is_too_steep =
                distance > arc.slope * length(minus(start.1, end.1)) + 4.0 * f64::EPSILON;
            distance > arc.tolerance || is_too_steep && depth < SLIVER_DEPTH
        };
        let is_long = change[0].abs().max(change[1].abs()) > LONGEST;
        if depth == MAX_DEPTH || !(is_long || arc.eastwards != 0 && strays()) {
            return self.step(to, arc.eastwards > 0);
        }
        let outwards = halfway(start.1, end.1, arc.normal);
        let middle = if arc.eastwards == 0 { straight } else { degrees_of(outwards) };
        self.halve([start, (middle, outwards)], arc, depth + 1);
        self.halve([(middle, outwards), end], arc, depth + 1);
    }
}

/// Four times a ring's area over the square of its perimeter, roughly.
fn slimness(ring: &[[f64; 2]]) -> f64 {
    let units = Vec::from_iter(ring.iter().map(|&vertex| unit(direction(vertex))));
    let (mut twice_area, mut perimeter) = (0.0, 0.0);
    for (&from, &to) in units.iter().zip(units.iter().cycle().skip(1)) {
        twice_area += dot(units[0], cross(minus(from, units[0]), minus(to, units[0])));
        perimeter += length(minus(from, to));
    }
    (2.0 * twice_area / (perimeter * perimeter)).max(0.0)
}

impl Hull {
    fn path(&self) -> Path {
        let (mut path, all, is_polygon) = (Path::default(), &self.vertices, self.is_polygon());
        let ends = all.iter().zip(all.iter().cycle().skip(1)).take(if is_polygon {
            all.len()
        } else {
            all.len().saturating_sub(1)
        });
        let slimness = if is_polygon { slimness(all) } else { 1.0 };
        ends.for_each(|(&from, &to)| path.edge([from, to], slimness));
        match (path.0.first(), &all[..]) {
            (Some(&(_, start)), _) if is_polygon => path.step(start, start[1] < 0.0),
            (None, &[[longitude, latitude]]) => path.step(
                [if longitude == 180.0 { longitude } else { wrapped(longitude) }, latitude],
                true,
            ),
            _ => {}
        }
        path
    }

    /// The boundary in one piece, with further points on long edges so that it draws true in any
    /// projection. A polygon's ends where it starts.
    pub fn boundary(&self) -> Vec<[f64; 2]> {
        let mut points = Vec::from_iter(self.path().0.into_iter().map(|(_, point)| point));
        points.dedup();
        points
    }

    /// The hull as RFC 7946 asks: with longitudes from −180 to 180, in two pieces if it crosses the
    /// antimeridian, and closed along the edge of the map if it holds a pole. Long edges get further
    /// points, so that straight lines follow them to about 10⁻⁴ of their length, and closer for a sliver.
    /// One that is over about 10⁵ times as long as it is wide may still cross itself.
    ///
    /// A [polygon's](Self::is_polygon) pieces are closed, counter-clockwise rings. An arc's are lines, and
    /// a point is one piece of one position.
    pub fn pieces(&self) -> Vec<Vec<[f64; 2]>> {
        let (Path(mut path), is_polygon) = (self.path(), self.is_polygon());
        if let (true, Some(&(laps @ (1 | -1), _))) = (is_polygon, path.last()) {
            let crossing =
                path.iter().rposition(|position| position.0 != laps).map_or(0, |at| at + 1);
            path.rotate_left(crossing);
            let (side, pole) = (180.0 * f64::from(laps), 90.0 * f64::from(laps));
            path.extend([(0, [side, pole]), (0, [-side, pole])]);
            path.iter_mut().for_each(|position| position.0 = 0);
        }
        // Each meridian meets a convex set in one stretch, so each side of the cut is one piece.
        let mut sides: BTreeMap<i32, Vec<[f64; 2]>> = BTreeMap::new();
        path.into_iter().for_each(|(laps, point)| sides.entry(laps).or_default().push(point));
        let mut pieces = Vec::from_iter(sides.into_values());
        for piece in &mut pieces {
            piece.extend(piece.first().copied().filter(|_| is_polygon));
            piece.dedup();
        }
        // A side that the hull only touches is no piece.
        let is_solid = |piece: &Vec<[f64; 2]>| match is_polygon {
            true => piece.iter().any(|point| point[0].abs() < 180.0),
            false => piece.iter().any(|point| {
                point[1] != piece[0][1] || point[0] != piece[0][0] && point[1].abs() < 90.0
            }),
        };
        if pieces.iter().any(is_solid) {
            pieces.retain(is_solid);
        }
        pieces
    }
}
