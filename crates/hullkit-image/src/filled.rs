//! A region's filled hull, in scikit-image's convention: the pixels whose centres lie in or on the hull of
//! the midpoints of its pixels' sides.
//!
//! Those midpoints are whole numbers of half pixels, so all of this is exact. Rows come in order, so each
//! side of the hull is one scan.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_filter::{Mask, Pixels};
use hullkit_geom::internal::hull_from_parts;
use hullkit_geom::{Collinear, Hull};

use crate::runs::Run;

/// The left side of a hull, from its first row to its last, or the right side with x negated.
#[derive(Default)]
struct Side(Vec<[i64; 2]>);

impl Side {
    /// Takes a point on the last one's row or a later one. The products are within a few times the
    /// image's pixel count.
    #[inline]
    fn push(&mut self, [x, y]: [i64; 2]) {
        match self.0.last() {
            Some(last) if last[1] == y && last[0] <= x => return,
            Some(last) if last[1] == y => drop(self.0.pop()),
            _ => {}
        }
        while let [.., a, b] = self.0[..]
            && (b[0] - a[0]) * (y - a[1]) >= (x - a[0]) * (b[1] - a[1])
        {
            self.0.pop();
        }
        self.0.push([x, y]);
    }

    /// For a side in half pixels, the first column at or inside it, in each row from `top`.
    fn columns(&self, top: i32) -> impl Iterator<Item = i32> {
        let mut rest = &self.0[..];
        (i64::from(top)..).map_while(move |y| {
            while rest.get(1)?[1] < 2 * y {
                rest = &rest[1..];
            }
            let ([a, b], rise) = ([rest[0], rest[1]], rest[1][1] - rest[0][1]);
            let scaled = a[0] * rise + (b[0] - a[0]) * (2 * y - a[1]);
            Some(-(-scaled).div_euclid(2 * rise) as i32)
        })
    }
}

/// The hull of the midpoints of some pixels' sides.
#[derive(Default)]
pub(crate) struct MidpointHull {
    /// The hull of the pixels' centres, and the hull itself in half pixels.
    centres: [Side; 2],
    sides: [Side; 2],
}

impl MidpointHull {
    /// Becomes that of these runs, of which there is at least one, in order of row.
    pub fn set(&mut self, runs: impl Iterator<Item = Run>) {
        self.centres.iter_mut().chain(&mut self.sides).for_each(|side| side.0.clear());
        for Run { y, left, right } in runs {
            self.centres[0].push([left, y].map(i64::from));
            self.centres[1].push([-right, y].map(i64::from));
        }
        for (centres, side) in self.centres.iter().zip(&mut self.sides) {
            for [x, y] in centres.0.iter().map(|centre| centre.map(|value| 2 * value)) {
                [[x, y - 1], [x - 1, y], [x, y + 1]].into_iter().for_each(|point| side.push(point));
            }
        }
    }

    /// The pixels that it covers. It is at least a pixel wide, so each row has some.
    pub fn rows(&self) -> impl Iterator<Item = Run> {
        let (top, [left, right]) = (self.centres[0].0[0][1] as i32, &self.sides);
        let columns = left.columns(top).zip(right.columns(top));
        columns.zip(top..).map(|((left, right), y)| Run { y, left, right: -right })
    }

    /// Its polygon, in half pixels.
    pub fn polygon(&self) -> Hull<i64, ()> {
        let [left, right] = &self.sides;
        let mut ring = Vec::with_capacity(left.0.len() + right.0.len());
        ring.extend(right.0.iter().map(|&[x, y]| [-x, y]));
        ring.extend(left.0.iter().rev());
        // The sides share their ends where a single pixel is outermost.
        ring.dedup();
        ring.truncate(ring.len() - usize::from(ring.first() == ring.last()));
        let first =
            (0..ring.len()).reduce(|best, at| if ring[at] < ring[best] { at } else { best });
        ring.rotate_left(first.unwrap_or(0));
        let indices = vec![(); ring.len()];
        hull_from_parts(ring, indices)
    }
}

/// A mask's filled hull, row by row without padding. It is scikit-image's `convex_hull_image`, pixel for
/// pixel.
///
/// ```
/// use hullkit_image::{Mask, Packing, convex_hull_image};
///
/// let mask = Mask::new(&[1, 0, 1, 0, 0, 0, 0, 0], Packing::Bytes, [4, 2], 4)?;
/// assert_eq!(convex_hull_image(&mask), [true, true, true, false, false, false, false, false]);
/// # Ok::<(), hullkit_image::Error>(())
/// ```
pub fn convex_hull_image(mask: &Mask<'_>) -> Vec<bool> {
    let ([width, height], ends) = (mask.size(), mask.candidates(Pixels::Centres, Collinear::Drop));
    let (mut image, mut hull) = (vec![false; width * height], MidpointHull::default());
    if !ends.points().is_empty() {
        hull.set(ends.points().iter().map(|&[x, y]| Run { y, left: x, right: x }));
        for Run { y, left, right } in hull.rows() {
            image[y as usize * width..][left as usize..=right as usize].fill(true);
        }
    }
    image
}
