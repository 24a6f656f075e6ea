//! J. Cadenas and G. M. Megson, "Rapid preconditioning of data for accelerating convex hull
//! algorithms", Electronics Letters 50(4), 2014: of the integer points in one column, only the
//! lowest and the highest can be vertices.
//!
//! Step 1 finds the box, step 2 translates into it, and step 3 fills the array L and the occupancy
//! bits M. Reading L where M is set gives a simple chain, in O(n + p/64) for p columns.
//!
//! Step 2 subtracts the box's least corner, not its size as printed. M alone tells an empty column,
//! because a sentinel such as p + 1 does not fit a type whose whole range is in use.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::internal::Site;
use hullkit_geom::{BoundingBox, Collinear, Error, Integer, Points};
use hullkit_rank::internal::{OUTSIDE_BOUNDS, check_table, sides};
use hullkit_rank::{Bloom, DEFAULT_TABLE_LIMIT};

use crate::Candidates;

/// The axis that the columns are counted along.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sweep {
    /// The box's shorter side, which keeps the fewest points.
    #[default]
    Shorter,
    /// One column for each x.
    X,
    /// One for each y.
    Y,
}

#[derive(Clone, Copy, Debug)]
enum Extent<T> {
    Measured,
    Given(BoundingBox<T>),
    Growing,
}

/// Keeps the two ends of each column of integer points, as a simple chain, in O(n + p/64) for
/// p columns. Its table takes up to 33 bytes a column.
///
/// ```
/// use hullkit_filter::{ColumnFilter, Sweep};
///
/// let points = [[1, 4], [1, 2], [1, 1], [3, 5], [3, 2], [3, 3]];
/// let chain = ColumnFilter::new().sweep(Sweep::X).apply(&points)?;
/// assert_eq!(chain.points(), [[1, 1], [1, 4], [3, 2], [3, 5]]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
///
/// Floats are refused at compile time:
///
/// ```compile_fail,E0277
/// hullkit_filter::ColumnFilter::new().apply(&[[0.5_f32, 1.5]]);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ColumnFilter<T> {
    sweep: Sweep,
    extent: Extent<T>,
    collinear: Collinear,
    table_limit: usize,
}

impl<T: Integer> Default for ColumnFilter<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Integer> ColumnFilter<T> {
    /// Measures the box, sweeps its shorter side, and keeps what [`Collinear::Drop`] needs.
    pub fn new() -> Self {
        Self {
            sweep: Sweep::Shorter,
            extent: Extent::Measured,
            collinear: Collinear::Drop,
            table_limit: DEFAULT_TABLE_LIMIT,
        }
    }

    /// Sets the axis.
    pub fn sweep(self, sweep: Sweep) -> Self {
        Self { sweep, ..self }
    }

    /// Gives a box that holds all points, such as an image's, which saves a pass.
    /// It replaces [`one_pass`](Self::one_pass).
    pub fn bounds(self, bounds: BoundingBox<T>) -> Self {
        Self { extent: Extent::Given(bounds), ..self }
    }

    /// Saves that pass without a box, by growing the table as the points arrive. The shorter side
    /// is then unknown, so [`Sweep::Shorter`] sweeps x, and the old table is held beside the new
    /// while it grows. It replaces [`bounds`](Self::bounds).
    pub fn one_pass(self) -> Self {
        Self { extent: Extent::Growing, ..self }
    }

    /// Names the policy of the hull to come. For [`Collinear::Keep`], a further pass keeps all of
    /// the first and last columns.
    pub fn collinear(self, collinear: Collinear) -> Self {
        Self { collinear, ..self }
    }

    /// Sets the most bytes that the table may take, instead of [`DEFAULT_TABLE_LIMIT`].
    pub fn table_limit(self, table_limit: usize) -> Self {
        Self { table_limit, ..self }
    }

    /// The distinct points kept, by column and ascending within each.
    ///
    /// # Errors
    /// [`Error::TableTooLarge`] before such a table is allocated, or [`Error::InvalidArgument`] for
    /// a point outside given [`bounds`](Self::bounds).
    pub fn apply<P: Points<Coord = T> + ?Sized>(&self, points: &P) -> Result<Candidates<T>, Error> {
        let bounds = match self.extent {
            Extent::Given(bounds) => Some(bounds),
            Extent::Measured => BoundingBox::of(points)?,
            Extent::Growing if points.is_empty() => None,
            Extent::Growing => BoundingBox::of(&[points.point(0)])?,
        };
        let Some(bounds) = bounds else { return Ok(Candidates::default()) };
        let [width, height] = sides(bounds);
        if self.sweep == Sweep::Y || (self.sweep == Sweep::Shorter && height < width) {
            self.along::<1, P>(points, bounds)
        } else {
            self.along::<0, P>(points, bounds)
        }
    }

    fn along<const AXIS: usize, P: Points<Coord = T> + ?Sized>(
        &self,
        points: &P,
        bounds: BoundingBox<T>,
    ) -> Result<Candidates<T>, Error> {
        let mut table =
            Table::new(bounds.min()[AXIS].into(), sides(bounds)[AXIS], self.table_limit)?;
        let given = matches!(self.extent, Extent::Given(_));
        for index in 0..points.len() {
            let point = points.point(index);
            if given && !bounds.contains(point) {
                return Err(OUTSIDE_BOUNDS);
            }
            let (x, y) = (point[AXIS].into(), point[1 - AXIS]);
            if !table.covers(x, y) {
                table.note(x, y, index, self.table_limit)?;
            }
        }

        let ends = table.occupied.fast_shuffle().flat_map(|column| table.indices[column]);
        let mut chain: Vec<_> = ends.map(|index| Site::at(points, index)).collect();
        if let (Collinear::Keep, [first, .., last]) = (self.collinear, &chain[..]) {
            let outer = [first.xy[AXIS], last.xy[AXIS]];
            let sites = (0..points.len()).map(|index| Site::at(points, index));
            chain.extend(sites.filter(|site| outer.contains(&site.xy[AXIS])));
            // Sorting in (x, y) order between two swaps of the axes sorts by column.
            let swap_axes = |site: &mut Site<T>| site.xy.swap(0, AXIS);
            chain.iter_mut().for_each(swap_axes);
            chain.sort_unstable_by(Site::order);
            chain.iter_mut().for_each(swap_axes);
        }
        chain.dedup_by_key(|site| site.xy);
        Ok(Candidates::new(chain))
    }
}

/// The columns from `first` on.
struct Table<T> {
    first: i64,
    /// The paper's L: the least and greatest y in each column. Both are zero in an empty one.
    spans: Vec<[T; 2]>,
    /// The lowest index of the point at each.
    indices: Vec<[usize; 2]>,
    /// The paper's M.
    occupied: Bloom,
}

impl<T: Integer> Table<T> {
    const BITS_PER_COLUMN: u128 = 16 * (size_of::<T>() + size_of::<usize>()) as u128 + 1;

    fn check(columns: u128, limit: usize) -> Result<(), Error> {
        check_table((columns * Self::BITS_PER_COLUMN).div_ceil(8), limit)
    }

    fn new(first: i64, columns: u128, limit: usize) -> Result<Self, Error> {
        Self::check(columns, limit)?;
        let columns = columns as usize;
        Ok(Self {
            first,
            spans: vec![[T::default(); 2]; columns],
            indices: vec![[0; 2]; columns],
            occupied: Bloom::new(columns),
        })
    }

    #[inline(always)]
    fn column(&self, x: i64) -> Option<usize> {
        usize::try_from(x.wrapping_sub(self.first) as u64)
            .ok()
            .filter(|&column| x >= self.first && column < self.spans.len())
    }

    /// Whether the point is within two distinct ones seen in its column, as nearly all are.
    #[inline(always)]
    fn covers(&self, x: i64, y: T) -> bool {
        let span = self.column(x).map(|column| self.spans[column]);
        span.is_some_and(|[low, high]| (low <= y) & (y <= high) & (low < high))
    }

    fn note(&mut self, x: i64, y: T, index: usize, limit: usize) -> Result<(), Error> {
        if self.column(x).is_none() {
            self.grow_to(x, limit)?;
        }
        let column = x.wrapping_sub(self.first) as usize;
        let (is_new, span) = (self.occupied.insert(column), self.spans[column]);
        for (end, beyond) in [y < span[0], y > span[1]].into_iter().enumerate() {
            if is_new | beyond {
                (self.spans[column][end], self.indices[column][end]) = (y, index);
            }
        }
        Ok(())
    }

    /// Makes room for `x`, and for as many columns again as are in use, within the limit.
    #[cold]
    fn grow_to(&mut self, x: i64, limit: usize) -> Result<(), Error> {
        let at = |column: usize| i128::from(self.first) + column as i128;
        let (low, high) = self
            .occupied
            .fast_shuffle()
            .map(at)
            .fold((x.into(), x.into()), |(low, high), x| (x.min(low), x.max(high)));
        let needed = (high - low + 1) as u128;
        Self::check(needed, limit)?;
        let columns =
            (2 * needed).min(8 * limit.min(usize::MAX >> 6) as u128 / Self::BITS_PER_COLUMN);
        let first = (low - (columns - needed) as i128 / 2).max(i64::MIN.into());
        let mut grown = Self::new(first as i64, columns, limit)?;
        for column in self.occupied.fast_shuffle() {
            let to = (at(column) - first) as usize;
            grown.occupied.insert(to);
            (grown.spans[to], grown.indices[to]) = (self.spans[column], self.indices[column]);
        }
        *self = grown;
        Ok(())
    }
}
