//! One pass over a label image, which leaves its runs sorted by label.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::Error;
use hullkit_geom::internal::invalid_argument;

/// Pixels are compared this many at a time, which the compiler does in vectors.
const STEP: usize = 16;

/// The bits of a slot in the cache of labels. Few images have as many labels in one row.
const CACHE_BITS: u32 = 12;

/// The pixels of one label from column `left` to `right`, both included.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    pub y: i32,
    pub left: i32,
    pub right: i32,
}

/// Runs in the order of the image, each with its label's number in order of first appearance.
pub(crate) struct Runs {
    runs: Vec<(usize, Run)>,
    numbers: BTreeMap<u64, usize>,
    /// Recent entries of `numbers`. Its slots start with the background, which is never looked up.
    cache: Vec<(u64, usize)>,
}

impl Runs {
    pub fn new() -> Self {
        Self { runs: Vec::new(), numbers: BTreeMap::new(), cache: vec![(0, 0); 1 << CACHE_BITS] }
    }

    pub fn push_row<L: Copy + Eq + TryInto<u64>>(
        &mut self,
        y: usize,
        row: &[L],
    ) -> Result<(), Error> {
        let mut left = 0;
        while let Some(&label) = row.get(left) {
            let is_plain =
                |step: &&[L; STEP]| step.iter().fold(true, |all, &next| all & (next == label));
            let mut end =
                left + STEP * row[left..].as_chunks().0.iter().take_while(is_plain).count();
            end += row[end..].iter().take_while(|&&next| next == label).count();
            match label.try_into() {
                Ok(0) => {}
                Ok(label) => {
                    self.push(label, Run { y: y as i32, left: left as i32, right: end as i32 - 1 });
                }
                Err(_) => return Err(invalid_argument("labels", "zero or positive")),
            }
            left = end;
        }
        Ok(())
    }

    fn push(&mut self, label: u64, run: Run) {
        // Fibonacci hashing. Labels that collide only cost a look-up in the tree.
        let hash = label.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_BITS);
        let (slot, next) = (&mut self.cache[hash as usize], self.numbers.len());
        if slot.0 != label {
            *slot = (label, *self.numbers.entry(label).or_insert(next));
        }
        self.runs.push((slot.1, run));
    }

    /// The labels in ascending order, where each one's runs start and the last one's end, and the runs.
    pub fn sorted(self) -> (Vec<u64>, Vec<usize>, Vec<Run>) {
        let (mut next, mut offsets) = (vec![0; self.numbers.len()], vec![0]);
        self.runs.iter().for_each(|&(number, _)| next[number] += 1);
        for &number in self.numbers.values() {
            let start = offsets[offsets.len() - 1];
            offsets.push(start + core::mem::replace(&mut next[number], start));
        }
        let mut sorted = vec![Run::default(); self.runs.len()];
        for (number, run) in self.runs {
            sorted[next[number]] = run;
            next[number] += 1;
        }
        (self.numbers.into_keys().collect(), offsets, sorted)
    }
}
