//! Steps 1 to 4 of the paper's method: find the box, rank each point into BLOOM, and shuffle.
//!
//! Step 2's translation happens inside the ranking function, so the input is never copied. Rank r
//! is bit r − 1, which the printed `Fast_Shuffle` forgets to add back.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::{BoundingBox, Error, Integer, Points};

use crate::ranking::{OUTSIDE_BOUNDS, max_rank};
use crate::{Block, BlockSize, Bloom, Ranker, Ranking};

/// The largest table, in bytes, that a method builds unless it is told otherwise: 256 MiB.
/// A 32-bit target stops at 64 MiB whatever the limit.
pub const DEFAULT_TABLE_LIMIT: usize = 1 << 28;

/// Refuses a table over `limit`, or with more bits than can be addressed.
pub fn check_table(bytes: u128, limit: usize) -> Result<(), Error> {
    let limit = limit.min(usize::MAX >> 6);
    if bytes <= limit as u128 { Ok(()) } else { Err(Error::TableTooLarge { bytes, limit }) }
}

/// How the set bits are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shuffle {
    /// [`Bloom::shuffle`]: bit by bit.
    Plain,
    /// [`Bloom::fast_shuffle`], with blocks of this size.
    Fast(BlockSize),
    /// [`Bloom::bit_shuffle`]: all bits as one number. It takes O(nm/p), so it is only for study.
    Bit,
}

/// Orders integer points by rank, in O(n + m/p) for m ranks and p-bit blocks. The result has each
/// distinct point once, and is a simple chain, which [`hull`](Self::hull) turns into their hull.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct RankSort<T> {
    ranking: Ranking,
    shuffle: Shuffle,
    bounds: Option<BoundingBox<T>>,
    table_limit: usize,
}

impl<T: Integer> Default for RankSort<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Integer> RankSort<T> {
    /// Ranks by columns in the points' own box, with the fast shuffle on 64-bit blocks.
    pub fn new() -> Self {
        let shuffle = Shuffle::Fast(BlockSize::Bits64);
        Self { ranking: Ranking::Columns, shuffle, bounds: None, table_limit: DEFAULT_TABLE_LIMIT }
    }

    /// Sets the order.
    pub fn ranking(self, ranking: Ranking) -> Self {
        Self { ranking, ..self }
    }

    /// Sets how the bits are read back. The result is the same.
    pub fn shuffle(self, shuffle: Shuffle) -> Self {
        Self { shuffle, ..self }
    }

    /// Gives a box that holds all points, such as an image's, which saves a pass.
    pub fn bounds(self, bounds: BoundingBox<T>) -> Self {
        Self { bounds: Some(bounds), ..self }
    }

    /// Sets the most bytes that the tables may take, instead of [`DEFAULT_TABLE_LIMIT`].
    pub fn table_limit(self, table_limit: usize) -> Self {
        Self { table_limit, ..self }
    }

    /// The lowest index of each distinct point, in rank order. This is the form with INDIRECT,
    /// whose tables take a `usize` and a bit for each rank.
    ///
    /// # Errors
    /// [`Error::TableTooLarge`] before anything is allocated, or [`Error::InvalidArgument`] for a
    /// point outside given [`bounds`](Self::bounds).
    pub fn indices<P: Points<Coord = T> + ?Sized>(&self, points: &P) -> Result<Vec<usize>, Error> {
        let Some(ranker) = self.ranker(points, usize::BITS + 1)? else { return Ok(Vec::new()) };
        let mut indirect = vec![0; ranker.max_rank() as usize];
        let mut chain =
            self.chain(points, &ranker, |position, index| indirect[position] = index, Some)?;
        chain.iter_mut().for_each(|position| *position = indirect[*position]);
        Ok(chain)
    }

    /// The distinct points in rank order. This is the form without INDIRECT: the inverse ranking
    /// recovers the points, and the table takes one bit for each rank.
    ///
    /// # Errors
    /// As for [`indices`](Self::indices).
    pub fn points<P: Points<Coord = T> + ?Sized>(&self, points: &P) -> Result<Vec<[T; 2]>, Error> {
        let Some(ranker) = self.ranker(points, 1)? else { return Ok(Vec::new()) };
        self.chain(
            points,
            &ranker,
            |_, _| {},
            #[inline(always)]
            |position| ranker.point(position as u64 + 1),
        )
    }

    /// Step 1, and the check that tables of `bits` for each rank are allowed.
    fn ranker<P: Points<Coord = T> + ?Sized>(
        &self,
        points: &P,
        bits: u32,
    ) -> Result<Option<Ranker<T>>, Error> {
        let bounds = if self.bounds.is_some() { self.bounds } else { BoundingBox::of(points)? };
        let Some(bounds) = bounds else { return Ok(None) };
        check_table(
            max_rank(bounds, self.ranking).saturating_mul(bits.into()).div_ceil(8),
            self.table_limit,
        )?;
        Ranker::new(bounds, self.ranking).map(Some)
    }

    /// What `recover` makes of each occupied bit position, in order. `note` sees each point's
    /// position and index, the lowest index last.
    fn chain<P: Points<Coord = T> + ?Sized, V>(
        &self,
        points: &P,
        ranker: &Ranker<T>,
        note: impl FnMut(usize, usize),
        recover: impl Fn(usize) -> Option<V>,
    ) -> Result<Vec<V>, Error> {
        match self.shuffle {
            Shuffle::Fast(BlockSize::Bits16) => {
                self.in_blocks::<u16, P, V>(points, ranker, note, recover)
            }
            Shuffle::Fast(BlockSize::Bits32) => {
                self.in_blocks::<u32, P, V>(points, ranker, note, recover)
            }
            Shuffle::Fast(BlockSize::Bits64) | Shuffle::Plain | Shuffle::Bit => {
                self.in_blocks::<usize, P, V>(points, ranker, note, recover)
            }
        }
    }

    /// Steps 3 and 4.
    fn in_blocks<B: Block, P: Points<Coord = T> + ?Sized, V>(
        &self,
        points: &P,
        ranker: &Ranker<T>,
        mut note: impl FnMut(usize, usize),
        recover: impl Fn(usize) -> Option<V>,
    ) -> Result<Vec<V>, Error> {
        let mut bloom = Bloom::<B>::new(ranker.max_rank() as usize);
        for index in (0..points.len()).rev() {
            let Some(rank) = ranker.rank(points.point(index)) else { return Err(OUTSIDE_BOUNDS) };
            bloom.insert(rank as usize - 1);
            note(rank as usize - 1, index);
        }
        let mut chain = Vec::with_capacity(points.len().min(ranker.max_rank() as usize));
        let append = |value| chain.push(value);
        match self.shuffle {
            Shuffle::Plain => {
                bloom.shuffle().take(points.len()).filter_map(recover).for_each(append)
            }
            Shuffle::Bit => bloom.bit_shuffle().filter_map(recover).for_each(append),
            Shuffle::Fast(_) => bloom.fast_shuffle().filter_map(recover).for_each(append),
        }
        Ok(chain)
    }
}
