//! The overlap of two hulls on the globe: the hull of each one's vertices that lie in the other, and of the
//! points where their edges cross.

use hullkit_geom::{Collinear, Location};

use crate::direction::{Vector, degrees_of, dot, normal, turn, unit};
use crate::{Error, Hull, convex_hull};

type Arc = [Vector; 2];

impl Hull {
    /// The points that are in both hulls, in time proportional to the product of their vertices. Its
    /// indices only count its vertices.
    ///
    /// Which vertices and crossings it has is decided exactly. A crossing is rounded to degrees, within
    /// 10⁻¹² of them from both arcs where those are under 179° long.
    ///
    /// ```
    /// use hullkit_sphere::{Collinear, convex_hull};
    ///
    /// let west = convex_hull(&[[178.0, 0.0], [-179.0, 0.0], [178.0, 3.0]], Collinear::Drop)?;
    /// let east = convex_hull(&[[179.0, 0.0], [-170.0, 0.0], [179.0, 9.0]], Collinear::Drop)?;
    /// assert_eq!((west.intersection(&east)?.area() / west.area() * 9.0).round(), 4.0);
    /// # Ok::<(), hullkit_sphere::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoHemisphere`] if it is so nearly a hemisphere that rounding makes it more.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        let mut points = Vec::new();
        for (one, another) in [(self, other.locator()), (other, self.locator())] {
            let is_shared = |&&vertex: &&[f64; 2]| another.locate(vertex) != Location::Outside;
            points.extend(one.vertices.iter().filter(is_shared));
        }
        let others = other.locator().arcs();
        for arc in self.locator().arcs() {
            points.extend(others.iter().filter_map(|&other| crossing(arc, other)));
        }
        let mut positions = 0..;
        Ok(convex_hull(&points, Collinear::Drop)?.map_indices(|_| positions.next().unwrap_or(0)))
    }
}

/// Where two arcs cross, away from their ends. It is the same either way round.
fn crossing(first: Arc, second: Arc) -> Option<[f64; 2]> {
    let ([a, b], [c, d]) = if first < second { (first, second) } else { (second, first) };
    // Each arc has its ends on both sides of the other's circle. The circles meet twice, and the sides
    // tell whether the arcs are at the same one of those.
    let side = Some(turn(a, b, c)).filter(|side| side.is_ne())?;
    if turn(a, b, d) != side.reverse() || turn(c, d, b) != side || turn(c, d, a) != side.reverse() {
        return None;
    }
    let (a, b, across) = (unit(a), unit(b), normal(c, d));
    // The least weight keeps the sum from vanishing where rounding puts both ends on the circle.
    let [of_b, of_a] = [a, b].map(|end| dot(across, end).abs().max(1e-100));
    Some(degrees_of(std::array::from_fn(|axis| of_a * a[axis] + of_b * b[axis])))
}
