//! The instruction stream and its constant-step instructions (section 2).

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use hullkit_geom::internal::{estimate_cross, set_bits};
use hullkit_geom::{Coord, Orientation, orient};

use crate::{Cell, Machine};

/// Cells to a word of flags.
const WORD: usize = 64;

/// A saved set of active cells: a boolean parallel variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Responders(Vec<u64>);

/// An instruction stream: which cells of a [`Machine`] are active, and the steps taken so far.
///
/// Each instruction counts one step, or one for each virtual cell of a processor, and takes O(n)
/// time to simulate. A machine can have many streams at once, as in the MASC model.
///
/// ```
/// use hullkit_assoc::{Machine, Stream};
///
/// let machine = Machine::new(&[[1, 9], [5, 2], [7, 4], [6, 4]])?;
/// let mut stream = Stream::new(&machine);
/// let limit = stream.broadcast(3);
/// stream.restrict(|[x, _]| x > limit);
/// let highest = stream.max_by(|a, b| a[1].cmp(&b[1]));
/// assert_eq!(highest.map(|cell| cell.address()), Some(2));
/// assert_eq!(stream.steps(), 3);
/// # Ok::<(), hullkit_assoc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stream<'a, T> {
    machine: &'a Machine<T>,
    active: Vec<u64>,
    steps: u64,
}

impl<'a, T: Coord> Stream<'a, T> {
    /// A stream with all cells active and no steps taken.
    pub fn new(machine: &'a Machine<T>) -> Self {
        let mut stream =
            Self { machine, active: vec![0; machine.x.len().div_ceil(WORD)], steps: 0 };
        stream.activate_all();
        Self { steps: 0, ..stream }
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Sends a value to all active cells, for later instructions to use.
    pub fn broadcast<V>(&mut self, value: V) -> V {
        self.step();
        value
    }

    /// Makes every cell active.
    pub fn activate_all(&mut self) {
        self.step();
        for (word, cells) in self.active.iter_mut().zip(self.machine.x.chunks(WORD)) {
            *word = u64::MAX >> (WORD - cells.len());
        }
    }

    /// Saves the set of active cells.
    pub fn responders(&mut self) -> Responders {
        self.step();
        Responders(self.active.clone())
    }

    /// Makes active those cells that are active now or in a saved set of the same machine.
    pub fn activate(&mut self, responders: &Responders) {
        let now = self.active.clone();
        self.activate_all();
        for ((word, now), saved) in self.active.iter_mut().zip(now).zip(&responders.0) {
            *word &= now | saved;
        }
    }

    /// Whether any cell is active.
    pub fn any_responders(&mut self) -> bool {
        self.step();
        self.active.iter().any(|&word| word != 0)
    }

    /// Leaves active only the cells whose point passes. Inactive cells may be tested too, so that
    /// a test without branches compiles to SIMD.
    pub fn restrict(&mut self, passes: impl Fn([T; 2]) -> bool) {
        self.search(|x, y, _| flags(x, y, &passes));
    }

    /// Leaves active only the cells strictly left of the line from `p` through `q`, exactly.
    pub fn restrict_left_of(&mut self, p: [T; 2], q: [T; 2]) {
        let estimate = |point| estimate_cross(p, q, p, point);
        self.search(|x, y, active| {
            let left = flags(x, y, |point| estimate(point).0 > estimate(point).1);
            let right = flags(x, y, |point| -estimate(point).0 > estimate(point).1);
            let close = set_bits(active & !left & !right)
                .filter(|&i| orient(p, q, [x[i], y[i]]) == Orientation::CounterClockwise);
            close.fold(left, |left, i| left | 1 << i)
        });
    }

    /// Reads the active cell with the greatest point under `order`, at the lowest address if there
    /// are several. `None` if no cell is active.
    pub fn max_by(&mut self, order: impl Fn([T; 2], [T; 2]) -> Ordering) -> Option<Cell<T>> {
        self.step();
        let mut best: Option<Cell<T>> = None;
        for (at, &word) in self.active.iter().enumerate() {
            for bit in set_bits(word) {
                let cell = self.machine.cell(at * WORD + bit);
                if best.is_none_or(|best| order(cell.point(), best.point()).is_gt()) {
                    best = Some(cell);
                }
            }
        }
        best
    }

    /// [`max_by`](Self::max_by) for the least.
    pub fn min_by(&mut self, order: impl Fn([T; 2], [T; 2]) -> Ordering) -> Option<Cell<T>> {
        self.max_by(|a, b| order(b, a))
    }

    fn step(&mut self) {
        self.steps += self.machine.virtual_cells;
    }

    /// Narrows each word of flags that has any set, given its cells' coordinates and itself.
    #[inline(always)]
    fn search(&mut self, responders: impl Fn(&[T], &[T], u64) -> u64) {
        self.step();
        let cells = self.machine.x.chunks(WORD).zip(self.machine.y.chunks(WORD));
        for (word, (x, y)) in self.active.iter_mut().zip(cells).filter(|(word, _)| **word != 0) {
            *word &= responders(x, y, *word);
        }
    }
}

/// A bit for each of up to 64 cells that passes. The first loop is the one that vectorises.
#[inline(always)]
fn flags<T: Coord>(x: &[T], y: &[T], passes: impl Fn([T; 2]) -> bool) -> u64 {
    /// Multiplying eight bytes of 0 or 1 by this gathers them in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0; WORD];
    for (byte, (&x, &y)) in bytes.iter_mut().zip(x.iter().zip(y)) {
        *byte = u8::from(passes([x, y]));
    }
    let eights = bytes.as_chunks().0.iter().rev();
    eights.fold(0, |word, eight| word << 8 | u64::from_le_bytes(*eight).wrapping_mul(GATHER) >> 56)
}
