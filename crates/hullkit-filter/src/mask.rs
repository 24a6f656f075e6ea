//! The hull candidates of a binary image: the column filter, applied to rows that are already in
//! order. Each row is searched from both ends, so what lies between is never read.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};
use hullkit_geom::internal::{Site, invalid_argument};
use hullkit_geom::{Collinear, Error};

use crate::Candidates;
use crate::memory::STREAMS;
use crate::simd::Backend;

/// Rows read side by side are this far apart: near enough to have a similar extent, and far enough
/// for each to be a long stream of memory.
const BAND: usize = 32;

/// How a row's pixels are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Packing {
    /// A byte each. Any but zero is foreground.
    Bytes,
    /// A bit each, the first in a byte's highest bit, as in PNG, PBM and `numpy.packbits`.
    HighBitFirst,
    /// A bit each, the first in a byte's lowest bit, as in XBM and Arrow.
    LowBitFirst,
}

/// What a foreground pixel in column x and row y contributes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pixels {
    /// The point (x, y), with index y·width + x.
    #[default]
    Centres,
    /// The corners of the square from (x, y) to (x + 1, y + 1), so that the hull covers the whole
    /// pixel. A corner (x, y) has index y·(width + 1) + x.
    Corners,
}

/// A borrowed binary image.
///
/// y is the row number, so a hull that is counter-clockwise with y up looks clockwise on a screen.
///
/// ```
/// use hullkit_filter::{Collinear, Mask, Packing, Pixels};
///
/// let rows = [0b0100_0000, 0b1110_0000];
/// let mask = Mask::new(&rows, Packing::HighBitFirst, [3, 2], 1)?;
/// let candidates = mask.candidates(Pixels::Centres, Collinear::Drop);
/// assert_eq!(candidates.points(), [[1, 0], [0, 1], [2, 1]]);
/// # Ok::<(), hullkit_filter::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Mask<'a> {
    data: &'a [u8],
    packing: Packing,
    width: usize,
    height: usize,
    stride: usize,
}

impl<'a> Mask<'a> {
    /// An image of `size` = [width, height] pixels whose rows start `stride` bytes apart. Padding
    /// after a row's last pixel may hold anything, and the last row needs none.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if a side passes `i32::MAX`, `stride` is less than a row, or
    /// `data` is too short.
    pub fn new(
        data: &'a [u8],
        packing: Packing,
        size: [usize; 2],
        stride: usize,
    ) -> Result<Self, Error> {
        let [width, height] = size;
        let mask = Self { data, packing, width, height, stride };
        let names = ["a mask's sides", "a mask's stride", "a mask's data"];
        check_image(size, [mask.row_bytes(), stride, data.len()], names).map(|()| mask)
    }

    /// Its width and height.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    /// The points that a hull under `collinear` needs, by row and ascending within each: a simple
    /// chain. It reads the image at most once, and allocates O(height + width).
    pub fn candidates(&self, pixels: Pixels, collinear: Collinear) -> Candidates<i32> {
        let mut spans = dispatch!(Backend::best().level(), simd => self.spans(simd));
        let reach = usize::from(pixels == Pixels::Corners);
        let (Some(top), Some(bottom)) =
            (spans.iter().position(Option::is_some), spans.iter().rposition(Option::is_some))
        else {
            return Candidates::default();
        };

        if pixels == Pixels::Corners {
            // A line of corners belongs to the rows on both its sides.
            spans.push(None);
            for y in (top..=bottom + 1).rev() {
                let rows = [spans[y], spans[y.saturating_sub(1)]].into_iter().flatten();
                spans[y] = rows
                    .map(|[left, right]| [left, right + 1])
                    .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            }
        }
        let (mut sites, last, keep) =
            (Vec::with_capacity(bottom - top + 4), bottom + reach, collinear == Collinear::Keep);
        for y in top..=last {
            let Some([left, right]) = spans[y] else { continue };
            let site = |x: usize| Site {
                xy: [x as i32, y as i32],
                id: (y * (self.width + reach) + x) as u64,
            };
            let is_outer = y == top || y == last;
            if is_outer && keep {
                let touches = |&x: &usize| {
                    self.any_set(x.saturating_sub(reach)..=x.min(right - reach), y.min(bottom))
                };
                sites.extend((left..=right).filter(touches).map(site));
                continue;
            }
            // Most ends lie no further out than midway between their neighbours, and are no
            // corners.
            let around = if is_outer { None } else { spans[y - 1].zip(spans[y + 1]) };
            let sticks_out = |out: usize, middle: usize| out > middle || keep && out == middle;
            if around.is_none_or(|(above, below)| sticks_out(above[0] + below[0], 2 * left)) {
                sites.push(site(left));
            }
            if around.is_none_or(|(above, below)| sticks_out(2 * right, above[1] + below[1])) {
                sites.push(site(right));
            }
        }
        sites.dedup();
        Candidates::new(sites)
    }

    fn pixels_per_byte(&self) -> usize {
        if self.packing == Packing::Bytes { 1 } else { 8 }
    }

    fn row_bytes(&self) -> usize {
        self.width.div_ceil(self.pixels_per_byte())
    }

    fn is_set(&self, x: usize, y: usize) -> bool {
        let row = &self.data[y * self.stride..];
        match self.packing {
            Packing::Bytes => row[x] != 0,
            Packing::HighBitFirst => row[x / 8] << (x % 8) & 0x80 != 0,
            Packing::LowBitFirst => row[x / 8] >> (x % 8) & 1 != 0,
        }
    }

    fn any_set(&self, mut columns: RangeInclusive<usize>, y: usize) -> bool {
        columns.any(|x| self.is_set(x, y))
    }

    /// The first and last foreground column of each row.
    #[inline(always)]
    fn spans<S: Simd>(&self, simd: S) -> Vec<Option<[usize; 2]>> {
        let height = if self.width == 0 { 0 } else { self.height };
        let mut spans = alloc::vec![None; height];
        let (per_byte, whole) = (self.pixels_per_byte(), self.width / self.pixels_per_byte());
        let pixels = |byte: usize| byte * per_byte..(byte + 1) * per_byte;
        // The pixels of a last, partial byte are tested one by one, to ignore its padding.
        let partial = whole * per_byte..self.width;

        for first in (0..height).filter(|y| y % (STREAMS * BAND) < BAND) {
            let ys: [usize; STREAMS] =
                core::array::from_fn(|stream| (first + stream * BAND).min(height - 1));
            let rows = ys.map(|y| &self.data[y * self.stride..][..whole]);
            let Range { start: clear, end } = shared_nonzero_range(simd, rows);
            for (y, row) in ys.into_iter().zip(rows) {
                let set = |x: &usize| self.is_set(*x, y);
                let bytes = nonzero_span(simd, &row[clear..end])
                    .map(|span| span.map(|byte| pixels(clear + byte)));
                let [from, to] = bytes.unwrap_or([0..0, 0..0]);
                let (left, right) =
                    (from.chain(partial.clone()).find(set), to.chain(partial.clone()).rfind(set));
                spans[y] = left.zip(right).map(Into::into);
            }
        }
        spans
    }
}

/// Fails unless `len` values hold an image of this size, whose rows take `row` of them and are `stride` apart.
/// An error has the name of the sides, the stride or the data.
pub fn check_image(
    size: [usize; 2],
    [row, stride, len]: [usize; 3],
    names: [&'static str; 3],
) -> Result<(), Error> {
    let ([width, height], invalid) = (size, |name, expected| Err(invalid_argument(name, expected)));
    if i32::try_from(width.max(height)).is_err() || (width + 1).checked_mul(height + 1).is_none() {
        return invalid(names[0], "within i32, and its pixel count within usize");
    }
    if stride < row {
        return invalid(names[1], "at least the length of a row");
    }
    if height > 0 && (height - 1).saturating_mul(stride).saturating_add(row) > len {
        return invalid(names[2], "long enough for its size and stride");
    }
    Ok(())
}

/// The bytes outside which every row is zero. Reading the rows side by side is what keeps a mostly
/// empty image at the speed of memory.
#[inline(always)]
fn shared_nonzero_range<S: Simd>(simd: S, rows: [&[u8]; STREAMS]) -> Range<usize> {
    let [a, b, c, d] = rows.map(|row| row.as_chunks::<STEP>().0);
    let start = STEP * clear_steps(simd, a.iter().zip(b).zip(c.iter().zip(d)));
    let [a, b, c, d] = rows.map(|row| row[start..].as_rchunks::<STEP>().1);
    start..rows[0].len() - STEP * clear_steps(simd, a.iter().zip(b).zip(c.iter().zip(d)).rev())
}

/// Bytes of each row to one test: two cache lines, so that one branch serves eight loads.
const STEP: usize = 128;

type Pair<'a> = (&'a [u8; STEP], &'a [u8; STEP]);

/// How many steps at the start are all zero.
#[inline(always)]
fn clear_steps<'a, S: Simd>(simd: S, steps: impl Iterator<Item = (Pair<'a>, Pair<'a>)>) -> usize {
    let mut count = 0;
    for ((a, b), (c, d)) in steps {
        let mut any = u8x64::splat(simd, 0);
        for step in [a, b, c, d] {
            any |= u8x64::from_slice(simd, &step[..64]) | u8x64::from_slice(simd, &step[64..]);
        }
        if !any.simd_eq(0).all_true() {
            break;
        }
        count += 1;
    }
    count
}

/// The first and last bytes that are not zero.
#[inline(always)]
fn nonzero_span<S: Simd>(simd: S, all: &[u8]) -> Option<[usize; 2]> {
    let mut bytes = all;
    let start = loop {
        let Some((line, rest)) = bytes.split_first_chunk::<64>() else {
            break bytes.iter().position(|&byte| byte != 0)?;
        };
        match !u8x64::from_slice(simd, line).simd_eq(0).to_bitmask() {
            0 => bytes = rest,
            set => break set.trailing_zeros() as usize,
        }
    };
    let skipped = all.len() - bytes.len();
    let end = loop {
        let Some((rest, line)) = bytes.split_last_chunk::<64>() else {
            break bytes.iter().rposition(|&byte| byte != 0)?;
        };
        match !u8x64::from_slice(simd, line).simd_eq(0).to_bitmask() {
            0 => bytes = rest,
            set => break rest.len() + set.ilog2() as usize,
        }
    };
    Some([skipped + start, skipped + end])
}
