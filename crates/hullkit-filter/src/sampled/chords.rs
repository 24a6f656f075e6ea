//! The chord filter, for points that crowd along the hull's edges: near a line, on a polygon's outline,
//! or in a ring. The other filters round, so they must keep all those. This one is exact.
//!
//! Nearly all floats of an input are whole multiples of one power of two, at most 2^62 of it, so they are
//! read as integers on that *lattice*. A table then gives, for each column of it, one chord of the lower
//! chain so far and one of the upper, each from a vertex left of the column to one right of it. A point on
//! or between the two is no vertex. That takes four multiplications and no branch. Whatever is off the
//! lattice survives.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use hullkit_geom::internal::{Lattice, Site, set_bits};
use hullkit_geom::{Collinear, Coord, Points};

use crate::memory::prefetch;
use crate::simd::Backend;

/// Points are tested this many at a time, for a word of results.
const BLOCK: usize = 64;

/// No value on the lattice has more bits, so that a difference fits `i64` and a test `i128`.
const BITS: u64 = 62;

/// Stands for a value that is off the lattice.
const OFF: i64 = i64::MIN;

/// A chord cuts off the corners within its column, so there are many columns for each vertex. With the most,
/// a circle's chords are within 10^-7 of it, and the tables still fit the L2 cache.
const COLUMNS_PER_VERTEX: usize = 16;
const COLUMNS: Range<usize> = 64..4096;

/// A long input repays more columns, however few the vertices, up to this many, which fill the L1 cache.
const LONG_COLUMNS: usize = 512;

/// The table is rebuilt once the new survivors exceed the hull's size by one for every `RENEW_SHARE` points read. So it
/// is rebuilt often while it is poor, and seldom once it would hardly change.
const RENEW_SHARE: usize = 1 << 12;

/// The lattice reaches over a sample, except for values this many times larger than seven eighths of it. To reach an
/// outlier, it would have to be too coarse for the rest.
const OUTLIER_FACTOR: f64 = 64.0;

/// A value in the lattice's units, or `OFF`. An integer is its own number of units.
#[inline(always)]
fn steps<T: Coord>(lattice: Option<Lattice<BITS>>, value: T) -> i64 {
    let (steps, is_on) = match lattice {
        _ if const { T::IS_INTEGER } => {
            (value.to_raw() as i64, (value.to_raw() as i64).unsigned_abs() < 1 << BITS)
        }
        Some(lattice) => lattice.steps(value.to_f64()),
        None => (0, value.to_f64() == 0.0),
    };
    if is_on { steps } else { OFF }
}

/// The points with `a`·x + `b`·y ≥ `c`.
#[derive(Clone, Copy, Debug)]
struct HalfPlane {
    a: i64,
    b: i64,
    c: i128,
}

impl HalfPlane {
    const NOTHING: Self = Self { a: 0, b: 0, c: 1 };

    /// What is left of the line through two points, and on it unless `margin` is 1.
    fn left_of(from: [i64; 2], to: [i64; 2], margin: i128) -> Self {
        let plane = Self { a: from[1] - to[1], b: to[0] - from[0], c: 0 };
        Self { c: plane.value(from) + margin, ..plane }
    }

    #[inline(always)]
    fn value(self, [x, y]: [i64; 2]) -> i128 {
        (i128::from(self.a) * i128::from(x)).wrapping_add(i128::from(self.b) * i128::from(y))
    }
}

/// The columns. The first has only the leftmost x, and the last but one only the rightmost, for upright edges.
/// The last stands for all outside.
#[derive(Clone, Copy, Debug)]
struct Grid {
    left: i64,
    width: u64,
    shift: u32,
    last: u64,
}

impl Grid {
    fn new(left: i64, width: u64, wanted: usize) -> Self {
        let shift = (u64::BITS - width.leading_zeros()).saturating_sub(wanted.ilog2());
        Self { left, width, shift, last: width.div_ceil(1 << shift) + 2 }
    }

    #[inline(always)]
    fn column(self, x: i64) -> usize {
        let offset = x.wrapping_sub(self.left) as u64;
        let column = (offset.wrapping_add((1 << self.shift) - 1) >> self.shift)
            + u64::from(offset == self.width);
        select_unpredictable(offset <= self.width, column, self.last) as usize
    }
}

/// A block of points on the lattice.
#[derive(Debug)]
struct Placed {
    xs: [i64; BLOCK],
    ys: [i64; BLOCK],
    columns: [usize; BLOCK],
}

/// For each column, the two half-planes that a point must be in.
#[derive(Debug)]
struct Table {
    /// The fewest columns that it wants.
    least: usize,
    grid: Grid,
    columns: Vec<[HalfPlane; 2]>,
}

impl Table {
    fn rebuild(&mut self, ring: &[[i64; 2]], collinear: Collinear) {
        let largest = ring.windows(2).take_while(|edge| edge[0] < edge[1]).count();
        let (first, last) = (ring[0], ring[largest]);
        let wanted = (COLUMNS_PER_VERTEX * ring.len()).clamp(self.least, COLUMNS.end);
        self.grid = Grid::new(first[0], last[0].abs_diff(first[0]), wanted);
        self.columns.clear();
        self.columns.resize(self.grid.last as usize + 1, [HalfPlane::NOTHING; 2]);

        let margin = i128::from(collinear == Collinear::Keep);
        let upper =
            Vec::from_iter(ring[..1].iter().chain(ring[largest.max(1)..].iter().rev()).copied());
        for (side, chain) in [&ring[..=largest], &upper].into_iter().enumerate() {
            let mut from = chain[0];
            for edge in chain.windows(2) {
                let (a, b) = (edge[0], edge[1]);
                let chord = |from, to| {
                    [HalfPlane::left_of(from, to, margin), HalfPlane::left_of(to, from, margin)]
                        [side]
                };
                let (start, end) = (self.grid.column(a[0]), self.grid.column(b[0]));
                if start < end {
                    // `a` is the last vertex of its column, and `from` the last one left of that column.
                    if from[0] < a[0] && self.grid.column(from[0]) < start {
                        self.columns[start][side] = chord(from, b);
                    }
                    let edge = chord(a, b);
                    self.columns[start + 1..end].iter_mut().for_each(|column| column[side] = edge);
                    from = a;
                } else if margin == 0 && a[0] == b[0] && (a == first || b == last) {
                    let between = [
                        HalfPlane { a: 0, b: 1, c: i128::from(a[1]) + 1 },
                        HalfPlane { a: 0, b: -1, c: 1 - i128::from(b[1]) },
                    ];
                    self.columns[start] = between;
                }
            }
        }
    }

    /// A bit for each point that is not between its column's chords.
    #[inline(always)]
    fn survivors(&self, Placed { xs, ys, columns }: &Placed) -> u64 {
        let mut bits = 0;
        for ((&x, &y), &column) in xs.iter().zip(ys).zip(columns).rev() {
            let [lower, upper] = &self.columns[column];
            let least = lower.value([x, y]).wrapping_sub(lower.c)
                | upper.value([x, y]).wrapping_sub(upper.c);
            bits = bits << 1 | u64::from(least < 0);
        }
        bits
    }
}

/// Replaces sites with their strict hull. The quick way to do that is in the engine's crate, which depends on this one.
pub type TakeHull = fn(&mut Vec<Site<i64>>);

/// The filter for the hull of the points that it has read so far.
#[derive(Debug)]
pub struct Chords {
    collinear: Collinear,
    lattices: [Option<Lattice<BITS>>; 2],
    /// The strict hull that the table comes from, which has `vertices` sites, and then the survivors since. All are
    /// on the lattice.
    sites: Vec<Site<i64>>,
    vertices: usize,
    read: usize,
    take_hull: TakeHull,
    placed: Placed,
    table: Table,
}

impl Chords {
    pub(super) fn new<T: Coord>(
        sample: &[Site<T>],
        len: usize,
        collinear: Collinear,
        take_hull: TakeHull,
    ) -> Self {
        let lattices = [0, 1].map(|axis| {
            let mut sizes = Vec::from_iter(sample.iter().map(|site| site.xy[axis].to_f64().abs()));
            let (_, &mut usual, larger) =
                sizes.select_nth_unstable_by(sample.len() * 7 / 8, f64::total_cmp);
            let near = larger.iter().filter(|&&size| size <= OUTLIER_FACTOR * usual);
            Lattice::up_to::<f64>(near.fold(usual, |most, &size| most.max(size)))
        });
        let table = Table {
            least: len.isqrt().clamp(COLUMNS.start, LONG_COLUMNS),
            grid: Grid::new(OFF, 0, 1),
            columns: vec![[HalfPlane::NOTHING; 2]; 3],
        };
        let placed = Placed { xs: [0; BLOCK], ys: [0; BLOCK], columns: [0; BLOCK] };
        let places =
            sample.iter().map(|site| [0, 1].map(|axis| steps(lattices[axis], site.xy[axis])));
        let sites = places.filter(|xy| !xy.contains(&OFF)).map(|xy| Site { xy, id: 0 }).collect();
        let mut filter =
            Self { collinear, lattices, sites, vertices: 0, read: 0, take_hull, placed, table };
        filter.renew();
        filter
    }

    fn renew(&mut self) {
        (self.take_hull)(&mut self.sites);
        self.vertices = self.sites.len();
        if self.vertices > 0 {
            self.table
                .rebuild(&Vec::from_iter(self.sites.iter().map(|site| site.xy)), self.collinear);
        }
    }

    pub(super) fn filter<P: Points + ?Sized>(
        &mut self,
        points: &P,
        range: Range<usize>,
        backend: Backend,
        mut keep: impl FnMut(usize),
    ) {
        for first in range.clone().step_by(BLOCK) {
            let len = BLOCK.min(range.end - first);
            points.cache_lines(first + 2 * BLOCK, BLOCK, prefetch);
            let block: [_; BLOCK] = match len {
                BLOCK => points.run(first),
                _ => core::array::from_fn(|at| points.point(first + at.min(len - 1))),
            };
            set_bits(self.survivors(&block, len, backend)).for_each(|at| keep(first + at));
        }
    }

    fn survivors<T: Coord>(
        &mut self,
        points: &[[T; 2]; BLOCK],
        len: usize,
        backend: Backend,
    ) -> u64 {
        let Self { lattices: [across, up], placed, table, .. } = self;
        let (across, up, grid) = (*across, *up, table.grid);
        backend.run(
            #[inline(always)]
            || {
                for (at, &[x, y]) in points.iter().enumerate() {
                    let [x, y] = [steps(across, x), steps(up, y)];
                    (placed.xs[at], placed.ys[at]) = (x, y);
                    placed.columns[at] = grid.column(if y == OFF { OFF } else { x });
                }
            },
        );
        let kept = table.survivors(placed) & u64::MAX >> (BLOCK - len);
        let places = set_bits(kept).map(|at| [placed.xs[at], placed.ys[at]]);
        self.sites.extend(places.filter(|xy| !xy.contains(&OFF)).map(|xy| Site { xy, id: 0 }));
        self.read += len;
        if self.sites.len() > 2 * self.vertices + BLOCK + self.read / RENEW_SHARE {
            self.renew();
        }
        kept
    }
}
