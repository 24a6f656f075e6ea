//! Where many points lie against one hull.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::internal::{PointsJob, Site, estimate_cross};
use hullkit_geom::{Coord, Hull, Location, Points};

use crate::prefilter::{Outline, Prefilter};
use crate::simd::Backend;

/// Tables repay their cost from this many points, and as many as there are vertices.
const MIN_POINTS: usize = 256;

/// The columns that guess at a point's edges.
const COLUMNS: usize = 256;

/// [`Hull::locate`] for each point, as exact, and in a few reads of the points.
///
/// ```
/// use hullkit_filter::{Hull, Location, locate_all};
///
/// let triangle = Hull::try_from_parts(vec![[0, 0], [4, 0], [0, 4]], vec![0, 1, 2])?;
/// let found = locate_all(&triangle, &[[1, 1], [2, 2], [3, 3]]);
/// assert_eq!(found, [Location::Inside, Location::Boundary, Location::Outside]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
pub fn locate_all<P: Points + ?Sized, I>(hull: &Hull<P::Coord, I>, points: &P) -> Vec<Location> {
    if hull.len() < 3 || points.len() < MIN_POINTS.max(hull.len()) {
        return (0..points.len()).map(|index| hull.locate(points.point(index))).collect();
    }
    points.with_range(
        0..points.len(),
        Locate { ring: hull.vertices(), exactly: &|point| hull.locate(point) },
    )
}

struct Locate<'a, T> {
    ring: &'a [[T; 2]],
    exactly: &'a dyn Fn([T; 2]) -> Location,
}

impl<T: Coord> PointsJob<T> for Locate<'_, T> {
    type Output = Vec<Location>;

    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) -> Vec<Location> {
        let (edges, len) = (Edges::of(self.ring), points.len());
        let ring = Vec::from_iter(self.ring.iter().map(|&xy| Site { xy, id: 0 }));
        let mut found = vec![Location::Inside; len];
        Prefilter::default().by_outline(
            &Outline::new(&ring, len),
            points,
            Backend::best(),
            &mut |survivors| {
                survivors.for_each(|index| {
                    let point = points.point(index);
                    found[index] = if edges.exclude(point) {
                        Location::Outside
                    } else {
                        (self.exactly)(point)
                    };
                });
            },
        );
        found
    }
}

/// For each column, an edge of the lower chain and one of the upper. Any would be safe, and these are the
/// likeliest to have an outside point on their right.
struct Edges<T> {
    across: [T; 2],
    scale: f64,
    columns: Vec<[[[T; 2]; 2]; 2]>,
}

impl<T: Coord> Edges<T> {
    fn of(ring: &[[T; 2]]) -> Self {
        let right = ring.iter().fold(ring[0][0], |most, &[x, _]| if x > most { x } else { most });
        let (across, columns) = ([ring[0][0], right], vec![[[ring[0], ring[1]]; 2]; COLUMNS]);
        let mut edges =
            Self { across, scale: (COLUMNS - 1) as f64 / right.minus(ring[0][0]), columns };
        for (&from, &to) in
            ring.iter().zip(ring[1..].iter().chain(ring)).filter(|(from, to)| from[0] != to[0])
        {
            let (a, b) = (edges.column(from[0]), edges.column(to[0]));
            for column in &mut edges.columns[a.min(b)..=a.max(b)] {
                column[usize::from(to[0] < from[0])] = [from, to];
            }
        }
        edges
    }

    #[inline(always)]
    fn column(&self, x: T) -> usize {
        let place = x.minus(self.across[0]) * self.scale;
        // Adding 2^52 rounds to an integer in the low bits. Outside the columns, any will do.
        (place + (1_u64 << 52) as f64).to_bits() as usize % COLUMNS
    }

    /// Whether the point is surely outside. It has one branch, since which test says so cannot be predicted.
    #[inline(always)]
    fn exclude(&self, point: [T; 2]) -> bool {
        let [lower, upper] = self.columns[self.column(point[0])].map(|[from, to]| {
            let (value, bound) = estimate_cross(from, to, from, point);
            value + bound
        });
        let sides = [lower, upper, point[0].minus(self.across[0]), self.across[1].minus(point[0])];
        sides.into_iter().fold(0.0, |least, side| if side < least { side } else { least }) < 0.0
    }
}
