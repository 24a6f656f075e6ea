//! BLOOM, the bit array of sections 4 and 5, and the three ways to read it back.
//!
//! The paper adds a bit to its block, which corrupts the block when a point repeats. This sets it.

use alloc::vec::Vec;

use bitvec::order::Lsb0;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
use hullkit_geom::internal::set_bits;

/// A word that [`Bloom`] can be read in: `u16`, `u32`, `usize`, or `u64` on 64-bit targets.
/// The trait is sealed.
pub trait Block: sealed::Word {}

mod sealed {
    pub trait Word: super::BitStore + Copy {
        fn widen(self) -> u64;
    }
}

macro_rules! impl_block {
    ($($word:ty)*) => {$(
        impl Block for $word {}

        impl sealed::Word for $word {
            #[inline(always)]
            fn widen(self) -> u64 {
                self as u64
            }
        }
    )*};
}

impl_block!(u16 u32 usize);
#[cfg(target_pointer_width = "64")]
impl_block!(u64);

/// The paper's p: how many bits the fast shuffle looks at in one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlockSize {
    /// 16 bits.
    Bits16 = 16,
    /// 32 bits.
    Bits32 = 32,
    /// 64 bits. A 32-bit target reads them as two words.
    #[default]
    Bits64 = 64,
}

/// A set of positions, one bit each, in blocks of type `B`. Positions start at 0.
///
/// ```
/// let mut bloom = hullkit_rank::Bloom::<u16>::new(16);
/// for position in [8, 14, 4, 5, 2] {
///     bloom.insert(position);
/// }
/// assert_eq!(bloom.blocks(), [16692]);
/// assert!(bloom.fast_shuffle().eq([2, 4, 5, 8, 14]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bloom<B: Block = usize> {
    bits: BitVec<B, Lsb0>,
}

impl<B: Block> Bloom<B> {
    /// An empty set with room for the positions `0..len`.
    ///
    /// # Panics
    /// If `len` passes `usize::MAX / 8`.
    pub fn new(len: usize) -> Self {
        Self { bits: BitVec::repeat(false, len) }
    }

    /// Adds a position, and tells whether it is new.
    ///
    /// # Panics
    /// If there is no room for it.
    #[inline]
    pub fn insert(&mut self, position: usize) -> bool {
        !self.bits.replace(position, true)
    }

    /// Whether the position is in the set.
    #[inline]
    pub fn contains(&self, position: usize) -> bool {
        self.bits.get(position).is_some_and(|bit| *bit)
    }

    /// The blocks, each with its first position in its lowest bit.
    pub fn blocks(&self) -> &[B] {
        self.bits.as_raw_slice()
    }

    /// The positions, ascending, by testing every bit: the paper's `Shuffle`, in O(m).
    pub fn shuffle(&self) -> impl Iterator<Item = usize> {
        let width = 8 * size_of::<B>();
        (0..self.bits.len())
            .filter(move |at| self.blocks()[at / width].widen() >> (at % width) & 1 == 1)
    }

    /// The positions, ascending, by taking the whole set as one m-bit number x, and replacing x with
    /// x & (x − 1) until it is zero: the paper's `Bit_Shuffle`.
    ///
    /// That is n steps, but each is arithmetic on all m bits, so it takes O(nm/p) time and a copy of
    /// the set. The paper gives it as the way to [`fast_shuffle`](Self::fast_shuffle).
    pub fn bit_shuffle(&self) -> impl Iterator<Item = usize> {
        let mut number: Vec<u64> = self.blocks().iter().map(|block| block.widen()).collect();
        core::iter::from_fn(move || {
            let (mut borrow, mut position) = (true, None);
            for (j, digit) in number.iter_mut().enumerate() {
                let less_one;
                (less_one, borrow) = digit.overflowing_sub(borrow.into());
                // The paper's log(num − x): only one digit loses a bit.
                let lost = *digit - (*digit & less_one);
                if lost != 0 {
                    position = Some(8 * size_of::<B>() * j + lost.ilog2() as usize);
                }
                *digit &= less_one;
            }
            position
        })
    }

    /// The positions, ascending, by counting each block's trailing zeros and clearing its lowest
    /// bit: the paper's `Fast_Shuffle`, in O(n + m/p).
    pub fn fast_shuffle(&self) -> impl Iterator<Item = usize> {
        self.blocks().iter().enumerate().flat_map(|(j, block)| {
            set_bits(block.widen()).map(move |bit| 8 * size_of::<B>() * j + bit)
        })
    }
}
