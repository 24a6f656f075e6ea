//! Convexity defects: the pockets between a contour and its hull.
//!
//! Each edge of the hull closes the stretch of the contour between its ends. A contour that touches itself
//! can pass a vertex several times. It then *arrives* by the pass that comes in closest to the edge before,
//! and *leaves* by the one that goes out closest to the edge after, since only those face the outside.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::internal::{area_sign, distance_from_line, invalid_argument};
use hullkit_geom::{Collinear, Coord, Error, Orientation, Points, cmp_xy, cross_sign, orient};

/// A pocket of a contour, under one edge of its hull. Its positions are indices into the contour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Defect {
    start: usize,
    end: usize,
    farthest: usize,
    depth: f64,
}

impl Defect {
    /// The vertex of the hull at which the contour enters it.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The one at which it comes out. It is the lower if the contour's own end is between them.
    pub fn end(&self) -> usize {
        self.end
    }

    /// The first of its points that are farthest from the edge's line, exactly.
    pub fn farthest(&self) -> usize {
        self.farthest
    }

    /// That point's distance from the line, with relative error under 1e-14.
    pub fn depth(&self) -> f64 {
        self.depth
    }
}

/// The pockets of a closed contour in order of their starts, one for each edge of its hull that the contour
/// strays from. It takes O(n log h).
///
/// The contour may run either way, touch itself, and repeat points, as traced pixels do.
///
/// ```
/// let notched = [[0, 0], [4, 0], [4, 4], [2, 1], [0, 4]];
/// let [notch] = hullkit_image::convexity_defects(&notched)?[..] else { panic!() };
/// assert_eq!((notch.start(), notch.farthest(), notch.end(), notch.depth()), (2, 3, 4, 3.0));
/// # Ok::<(), hullkit_image::Error>(())
/// ```
///
/// # Errors
/// [`Error::NonFinite`] for NaN or infinity. [`Error::InvalidArgument`] if it crosses itself so as to
/// visit its hull's vertices out of order.
pub fn convexity_defects<P: Points + ?Sized>(contour: &P) -> Result<Vec<Defect>, Error> {
    of_slice(&Vec::from_iter((0..contour.len()).map(|index| contour.point(index))))
}

fn of_slice<T: Coord>(contour: &[[T; 2]]) -> Result<Vec<Defect>, Error> {
    let (mut ring, _) = hullkit_exact::adaptive(contour, Collinear::Drop)?.into_parts();
    if ring.len() < 3 {
        return Ok(Vec::new());
    }
    // A contour without area, such as a traced line, may fit either way round.
    let mut outward = Orientation::Clockwise;
    let mut turn_round = area_sign(contour).is_lt();
    for _ in 0..2 {
        if turn_round {
            ring.reverse();
            outward = if outward == Orientation::Clockwise {
                Orientation::CounterClockwise
            } else {
                Orientation::Clockwise
            };
        }
        if let Some(stretches) = stretches(contour, &ring, outward) {
            let pockets = stretches.into_iter().filter_map(|ends| pocket(contour, ends, outward));
            let mut defects = Vec::from_iter(pockets);
            defects.sort_unstable_by_key(Defect::start);
            return Ok(defects);
        }
        turn_round = true;
    }
    Err(invalid_argument("a contour", "a closed outline, in order, that does not cross itself"))
}

/// Where the contour leaves each vertex and arrives at the next, if that takes it round just once.
/// `outward` is the side of the ring's edges on which the outside lies.
fn stretches<T: Coord>(
    contour: &[[T; 2]],
    ring: &[[T; 2]],
    outward: Orientation,
) -> Option<Vec<[usize; 2]>> {
    let len = contour.len();
    let (before, after) = (|at| contour[(at + len - 1) % len], |at| contour[(at + 1) % len]);
    let mut sorted = Vec::from_iter(0..ring.len());
    sorted.sort_unstable_by(|&a, &b| cmp_xy(ring[a], ring[b]));

    let mut passes = vec![[None; 2]; ring.len()];
    for (at, &point) in contour.iter().enumerate() {
        let Ok(found) = sorted.binary_search_by(|&vertex| cmp_xy(ring[vertex], point)) else {
            continue;
        };
        let [arrives, leaves] = &mut passes[sorted[found]];
        if before(at) != point
            && arrives.is_none_or(|best| orient(before(best), point, before(at)) == outward)
        {
            *arrives = Some(at);
        }
        if after(at) != point
            && leaves.is_none_or(|best| orient(point, after(best), after(at)) == outward)
        {
            *leaves = Some(at);
        }
    }

    let (mut stretches, mut walked) = (Vec::with_capacity(ring.len()), 0);
    for (&[arrives, leaves], &[next, _]) in passes.iter().zip(passes.iter().cycle().skip(1)) {
        let (arrives, leaves, next) = (arrives?, leaves?, next?);
        walked += (leaves + len - arrives) % len + (next + len - leaves) % len;
        stretches.push([leaves, next]);
        if walked > len {
            return None;
        }
    }
    Some(stretches)
}

fn pocket<T: Coord>(
    contour: &[[T; 2]],
    [start, end]: [usize; 2],
    outward: Orientation,
) -> Option<Defect> {
    let edge = [contour[start], contour[end]];
    let [a, b] = if outward == Orientation::Clockwise { edge } else { [edge[1], edge[0]] };
    let between = (start..contour.len()).chain(0..end).take_while(|&at| at != end);
    let farthest = between.reduce(|best, at| {
        if cross_sign(a, b, contour[best], contour[at]).is_gt() { at } else { best }
    })?;
    (farthest != start).then(|| Defect {
        start,
        end,
        farthest,
        depth: distance_from_line(edge, contour[farthest]),
    })
}
