//! A dictionary of byte strings.

use std::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::integers::NEW;
use crate::threads::any_share;

/// A column of text: each row's bytes, or `None` for a null.
pub type Texts<'a> = dyn Fn(usize) -> Option<&'a [u8]> + Sync + 'a;

/// Numbers byte strings from 0, in order of first appearance, in O(1) expected time for each byte.
///
/// ```
/// let mut keys = hullkit_table::TextKeys::new();
/// assert_eq!([b"owl", b"tit", b"owl"].map(|key| keys.number(key)), [0, 1, 0]);
/// assert_eq!(keys.get(1), Some(&b"tit"[..]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct TextKeys {
    /// All keys, end to end, and where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    table: HashTable<Slot>,
    hasher: DefaultHashBuilder,
    null: Option<u32>,
}

/// A key's place stands in its slot, which saves each look-up a cache miss in `ends`.
#[derive(Clone, Copy, Debug)]
struct Slot {
    start: usize,
    /// Saturating. A key of 4 GiB or more is looked up in `ends`.
    len: u32,
    number: u32,
}

impl Slot {
    #[inline(always)]
    fn key<'a>(self, bytes: &'a [u8], ends: &[usize]) -> &'a [u8] {
        match self.len {
            u32::MAX => &bytes[self.start..ends[self.number as usize]],
            len => &bytes[self.start..][..len as usize],
        }
    }
}

impl TextKeys {
    /// No keys yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of distinct keys.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The key's number, which is the next if the key is new. Numbers stop rising at 2^32 − 2.
    #[inline]
    pub fn number(&mut self, key: &[u8]) -> u32 {
        let next = self.next_number();
        let Self { bytes, ends, table, hasher, .. } = self;
        let is_key = |slot: &Slot| slot.key(bytes, ends) == key;
        let rehash = |slot: &Slot| hasher.hash_one(slot.key(bytes, ends));
        match table.entry(hasher.hash_one(key), is_key, rehash) {
            Entry::Occupied(entry) => entry.get().number,
            Entry::Vacant(entry) => {
                let len = key.len().try_into().unwrap_or(u32::MAX);
                entry.insert(Slot { start: bytes.len(), len, number: next });
                bytes.extend_from_slice(key);
                ends.push(bytes.len());
                next
            }
        }
    }

    /// The key with this number, if there is one.
    pub fn get(&self, number: u32) -> Option<&[u8]> {
        let at = Some(number as usize).filter(|_| self.null != Some(number))?;
        let end = *self.ends.get(at)?;
        Some(&self.bytes[at.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    fn next_number(&self) -> u32 {
        self.len().min(NEW as usize - 1) as u32
    }

    /// Threads look up the keys that are known. The rest are then added in order.
    pub(super) fn number_all(
        &mut self,
        texts: &Texts<'_>,
        first: usize,
        numbers: &mut [u32],
        threads: usize,
    ) {
        let look_up = |start: usize, numbers: &mut [u32]| {
            for (row, number) in (first + start..).zip(&mut *numbers) {
                *number = texts(row).map_or(self.null, |key| self.find(key)).unwrap_or(NEW);
            }
            numbers.contains(&NEW)
        };
        if any_share(numbers, threads, &look_up) {
            for (row, number) in (first..).zip(numbers).filter(|(_, number)| **number == NEW) {
                *number = match texts(row) {
                    Some(key) => self.number(key),
                    None => self.number_of_null(),
                };
            }
        }
    }

    #[inline(always)]
    fn find(&self, key: &[u8]) -> Option<u32> {
        let is_key = |slot: &Slot| slot.key(&self.bytes, &self.ends) == key;
        self.table.find(self.hasher.hash_one(key), is_key).map(|slot| slot.number)
    }

    fn number_of_null(&mut self) -> u32 {
        let next = self.next_number();
        *self.null.get_or_insert_with(|| {
            self.ends.push(self.bytes.len());
            next
        })
    }

    /// Its numbers in the order of their keys.
    pub(super) fn order(&self) -> Vec<u32> {
        let keys = (0..self.len() as u32).filter_map(|number| Some((self.get(number)?, number)));
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        keys.into_iter().map(|(_, number)| number).chain(self.null).collect()
    }
}
