//! The accumulator's byte form. Its layout is documented on `to_bytes`, and is kept for good.

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, invalid_data, is_hull};
use hullkit_geom::{Collinear, Coord, Error};

use super::Accumulator;

const MAGIC: [u8; 4] = *b"HULK";
const VERSION: u16 = 1;
const HEADER: usize = 28;
const CHECKSUM: usize = 4;

/// The type's name, such as `f64`, in three bytes.
fn type_tag<T: Coord>() -> &'static [u8] {
    T::NAME.as_bytes()
}

impl<T: Coord> Accumulator<T> {
    /// Its state, in 32 bytes and at most 24 for each vertex. Every later release can read it.
    ///
    /// Version 1 of the form, with all numbers little-endian:
    ///
    /// | offset | bytes | field |
    /// |---|---|---|
    /// | 0 | 4 | `HULK` |
    /// | 4 | 2 | version: 1 |
    /// | 6 | 3 | the coordinate type in ASCII, such as `f64` |
    /// | 9 | 1 | collinear policy: 0 drop, 1 keep |
    /// | 10 | 2 | zero |
    /// | 12 | 8 | points taken |
    /// | 20 | 8 | vertices, h |
    /// | 28 | h·(8 + 2w) | each vertex in the hull's order: its id, then x and y in the type's w bytes |
    /// | last | 4 | CRC-32 (as in zlib) of all before it |
    pub fn to_bytes(&self) -> Vec<u8> {
        let hull = self.hull();
        let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), type_tag::<T>()].concat();
        bytes.extend([u8::from(self.collinear() == Collinear::Keep), 0, 0]);
        bytes.extend(self.count.to_le_bytes());
        bytes.extend((hull.len() as u64).to_le_bytes());
        for (id, vertex) in hull.indices().iter().zip(hull.vertices()) {
            bytes.extend(id.to_le_bytes());
            vertex
                .iter()
                .for_each(|value| bytes.extend(&value.to_raw().to_le_bytes()[..size_of::<T>()]));
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// The inverse of [`to_bytes`](Self::to_bytes), in time and memory linear in `bytes`.
    ///
    /// # Errors
    /// [`Error::InvalidData`] for bytes that are truncated, corrupt, of another coordinate type, or
    /// from a later version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let require = |holds: bool, reason| if holds { Ok(()) } else { Err(invalid_data(reason)) };
        require(bytes.iter().zip(MAGIC).all(|(a, b)| *a == b), "it is not an accumulator's state")?;
        require(
            bytes.get(4..6).is_none_or(|field| number(field) == u64::from(VERSION)),
            "its version is unknown to this release",
        )?;
        require(bytes.len() >= HEADER + CHECKSUM, "it is truncated")?;
        let (body, checksum) = bytes.split_at(bytes.len() - CHECKSUM);
        require(
            number(checksum) == u64::from(crc32fast::hash(body)),
            "it is truncated or corrupt: its checksum differs",
        )?;

        let (header, records) = body.split_at(HEADER);
        require(&header[6..9] == type_tag::<T>(), "it holds another coordinate type")?;
        require(number(&header[9..12]) <= 1, "its collinear policy is unknown")?;
        let collinear = if header[9] == 1 { Collinear::Keep } else { Collinear::Drop };
        let (count, len, width) = (number(&header[12..20]), number(&header[20..]), size_of::<T>());
        require(
            len.checked_mul(8 + 2 * width as u64) == Some(records.len() as u64),
            "its length and its vertex count disagree",
        )?;
        require(
            len <= count && (len == 0) == (count == 0),
            "its point count and its vertex count disagree",
        )?;

        let site = |record: &[u8]| Site {
            id: number(&record[..8]),
            xy: [&record[8..8 + width], &record[8 + width..]]
                .map(|field| T::from_raw(number(field))),
        };
        let mut accumulator = Self { count, ..Self::new(collinear) };
        accumulator.sites = records.chunks_exact(8 + 2 * width).map(site).collect();
        accumulator.vertices = accumulator.sites.len();
        let vertices: Vec<_> = accumulator.sites.iter().map(|site| site.xy).collect();
        require(is_hull(&vertices, collinear), "its vertices are not a hull")?;
        Ok(accumulator)
    }
}

/// A little-endian field of up to eight bytes.
fn number(field: &[u8]) -> u64 {
    field.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}
