//! A *word* of 64 points as `f64`, whose results fit one `u64`. Only loading it depends on the input's type and layout.

use core::f64::consts::SQRT_2;
use core::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8, u64x8};
use hullkit_geom::internal::PointsJob;
use hullkit_geom::{Coord, Points};

use crate::lanes::LANES;
use crate::order::sampled_indices;
use crate::simd::Backend;

pub(super) const WORD: usize = u64::BITS as usize;

/// The search for extremes reads one word in this many, within these bounds.
const SAMPLED: usize = 8;
const WORDS: Range<usize> = 16..128;

/// Eight directions over half a turn, scaled so that no sum overflows.
const DIRECTIONS: [[f64; 2]; 8] = {
    const T: f64 = (SQRT_2 - 1.0) / 2.0;
    [[0.5, 0.0], [0.5, T], [0.5, 0.5], [T, 0.5], [0.0, 0.5], [-T, 0.5], [-0.5, 0.5], [-0.5, T]]
};

/// All x, then all y.
pub(super) struct Word([[f64; WORD]; 2]);

impl Word {
    #[inline]
    pub fn new() -> Self {
        Self([[0.0; WORD]; 2])
    }

    /// Takes up to 64 points. The places after them keep what they had.
    #[inline]
    pub fn load<P: Points + ?Sized>(&mut self, points: &P, range: Range<usize>, backend: Backend) {
        points.with_range(range, Load { word: self, backend });
    }

    /// The x and the y of eight points.
    #[inline(always)]
    pub fn lanes<S: Simd>(&self, simd: S, first: usize) -> (f64x8<S>, f64x8<S>) {
        let [xs, ys] = &self.0;
        (
            f64x8::from_slice(simd, &xs[first..][..LANES]),
            f64x8::from_slice(simd, &ys[first..][..LANES]),
        )
    }
}

/// [`Word::load`], to be compiled once for each kind of storage.
struct Load<'a> {
    word: &'a mut Word,
    backend: Backend,
}

impl<T: Coord> PointsJob<T> for Load<'_> {
    type Output = ();

    #[inline(never)]
    fn run<P: Points<Coord = T> + ?Sized>(self, points: &P) {
        let Self { word: Word([xs, ys]), backend } = self;
        if points.len() < WORD {
            return (0..points.len())
                .for_each(|at| [xs[at], ys[at]] = points.point(at).map(T::to_f64));
        }
        backend.run(
            #[inline(always)]
            || {
                for first in (0..WORD).step_by(LANES) {
                    for (at, [x, y]) in (first..).zip(points.run::<LANES>(first)) {
                        [xs[at], ys[at]] = [x.to_f64(), y.to_f64()];
                    }
                }
            },
        );
    }
}

/// The indices of points that are about furthest in 16 directions, counter-clockwise. NaN may leave any index.
pub(super) fn extremes<P: Points + ?Sized>(points: &P, backend: Backend) -> [usize; 16] {
    let (len, mut starts) = (points.len(), [0; WORDS.end]);
    let words = len.div_ceil(WORD);
    let (word, mut best) = (&mut Word::new(), [[[f64::MIN; LANES], [f64::MAX; LANES]]; 8]);
    for (number, at) in
        sampled_indices(words, (words / SAMPLED).clamp(WORDS.start, WORDS.end)).enumerate()
    {
        starts[number] = (at * WORD).min(len.saturating_sub(WORD));
        word.load(points, starts[number]..len.min(starts[number] + WORD), backend);
        widen(&mut best, word, number, backend);
    }
    core::array::from_fn(|direction| {
        let [highest, lowest] = best[direction % 8];
        let further = |a: f64, b: f64| if (b > a) == (direction < 8) { b } else { a };
        let lanes = if direction < 8 { highest } else { lowest };
        let place = lanes.into_iter().fold(lanes[0], further).to_bits() as usize;
        (starts[place / WORD % WORDS.end] + place % WORD).min(len - 1)
    })
}

/// Takes a word into the greatest and the least reach along each direction. A reach carries its point's place in the
/// sample in its low bits, through `min` and `max`.
fn widen(best: &mut [[[f64; LANES]; 2]; 8], word: &Word, number: usize, backend: Backend) {
    const PLACE: u64 = (WORD * WORDS.end - 1) as u64;
    dispatch!(backend.level(), simd => {
        let places = u64x8::from_fn(simd, #[inline(always)] |lane| (number * WORD + lane) as u64);
        for ([highest, lowest], [a, b]) in best.iter_mut().zip(DIRECTIONS) {
            let (mut high, mut low) = (f64x8::load_array_ref(simd, highest), f64x8::load_array_ref(simd, lowest));
            for first in (0..WORD).step_by(LANES) {
                let (x, y) = word.lanes(simd, first);
                let reach: u64x8<_> = x.mul_add(a, y * b).bitcast();
                let tagged: f64x8<_> = (reach & !PLACE | (places + first as u64)).bitcast();
                (high, low) = (high.max(tagged), low.min(tagged));
            }
            (*highest, *lowest) = (high.to_array(), low.to_array());
        }
    });
}
