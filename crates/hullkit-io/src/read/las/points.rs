//! A file's point records, and whether its header counts them rightly.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use las::raw;
use laz::laszip::ChunkTable;
use laz::{LasZipDecompressor, LazVlr};

use crate::Error;
use crate::error::guarded;
use crate::read::intake::SeekableFile;

pub(super) type File = BufReader<Box<dyn SeekableFile>>;

const CORRUPT: &str = "its compressed points are corrupt";

/// LASzip's ways to arrange points: all in one stream, in chunks, or in chunks that state their counts.
const POINTWISE: u8 = 1;
const LAYERED: u8 = 3;

enum Decoder {
    Plain(File),
    Compressed(Box<LasZipDecompressor<'static, File>>),
}

pub(super) struct Points {
    decoder: Decoder,
    record_len: usize,
    /// The header's count, and the points of it still to read.
    count: u64,
    left: u64,
    /// What the file shows that it holds.
    held: Held,
}

#[derive(Clone, Copy)]
enum Held {
    Exactly(u64),
    /// Compressed points without a count of their own, which end at this byte.
    UpTo(u64),
}

/// The little-endian word at a place, if the file is long enough.
pub(super) fn word_at(file: &mut File, at: u64) -> Option<u64> {
    let mut word = [0; 8];
    file.seek(SeekFrom::Start(at.min(1 << 62))).and_then(|_| file.read_exact(&mut word)).ok()?;
    Some(u64::from_le_bytes(word))
}

/// LAS 1.4 has a count of its own, and keeps the old one only for old readers.
pub(super) fn count(header: &raw::Header) -> u64 {
    let large =
        header.large_file.map(|large| large.number_of_point_records).filter(|&count| count > 0);
    large.unwrap_or(header.number_of_point_records.into())
}

fn overstated(count: u64, held: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "its header counts {count} points, but it holds {held}: it is truncated, or the count is wrong"
    ))
}

impl Points {
    /// `laz` is the record that describes the compression, if there is any.
    pub fn open(mut file: File, header: &raw::Header, laz: Option<&[u8]>) -> Result<Self, Error> {
        let (start, len) = (u64::from(header.offset_to_point_data), file.seek(SeekFrom::End(0))?);
        let appendices = [
            header.evlr.map(|evlr| evlr.start_of_first_evlr),
            header.start_of_waveform_data_packet_record,
        ];
        let end = appendices.into_iter().flatten().filter(|&at| at >= start).fold(len, u64::min);
        let (count, record_len) = (count(header), usize::from(header.point_data_record_length));
        let (held, decoder) = match laz {
            None => {
                file.seek(SeekFrom::Start(start))?;
                (Held::Exactly(end.saturating_sub(start) / record_len as u64), Decoder::Plain(file))
            }
            Some(laz) => {
                guarded(CORRUPT, || compressed(file, laz, [start, end], record_len, count))?
            }
        };
        match held {
            Held::Exactly(held) if held < count => Err(overstated(count, held)),
            _ => Ok(Self { decoder, record_len, count, left: count, held }),
        }
    }

    /// Replaces `records` with up to `most` more, and tells whether there were any. The last record comes
    /// alone, and `is_confirmed` judges it with the one before if the compressed bytes cannot.
    pub fn next(
        &mut self,
        most: u64,
        records: &mut Vec<u8>,
        is_confirmed: &dyn Fn(&[u8], &[u8]) -> bool,
    ) -> Result<bool, Error> {
        let len = most.min(self.left.saturating_sub(1)).max(self.left.min(1));
        let previous = records.split_off(records.len().saturating_sub(self.record_len));
        self.left -= len;
        records.resize(len as usize * self.record_len, 0);
        let decoder = match &mut self.decoder {
            Decoder::Plain(file) => return Ok(file.read_exact(records).map(|()| len > 0)?),
            Decoder::Compressed(decoder) => decoder,
        };
        let before = decoder.get_mut().stream_position()?;
        guarded(CORRUPT, || {
            decoder.decompress_many(records).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => overstated(self.count, "fewer"),
                _ => error.into(),
            })
        })?;
        let after = decoder.get_mut().stream_position()?;
        match self.held {
            Held::UpTo(end) if after > end => Err(overstated(self.count, "fewer")),
            // Very regular points take far less than a byte each. Then a few more or fewer compress to
            // the same bytes, and the decoder would go on with their pattern.
            Held::UpTo(end)
                if len == 1
                    && self.left == 0
                    && [before, after] == [end; 2]
                    && !is_confirmed(&previous, records) =>
            {
                Err(Error::new(format!(
                    "its header counts {} points, but its last points are so regular that their bytes would fit other counts, and it has no totals by return to settle that; if the count is right, decompress it to LAS first",
                    self.count
                )))
            }
            _ => Ok(len > 0),
        }
    }

    /// Once all are read, a warning if the file holds more.
    pub fn leftover(&mut self) -> Result<Option<String>, Error> {
        let position = match &mut self.decoder {
            Decoder::Plain(file) => file.stream_position()?,
            Decoder::Compressed(decoder) => decoder.get_mut().stream_position()?,
        };
        let more = match self.held {
            Held::Exactly(held) if held > self.count => format!("{} more", held - self.count),
            Held::UpTo(end) if position < end => "more".into(),
            _ => return Ok(None),
        };
        Ok(Some(format!(
            "its header counts {} points, but {more} follow, which were not read",
            self.count
        )))
    }
}

fn compressed(
    mut file: File,
    laz: &[u8],
    [start, end]: [u64; 2],
    record_len: usize,
    count: u64,
) -> Result<(Held, Decoder), Error> {
    let invalid = |error| Error::new(format!("not a valid LAZ file: {error}"));
    let (mut laz, kind) = (laz.to_vec(), laz.first().copied().unwrap_or(0));
    // Without chunks their size means nothing, but the decoder takes 0 to ask for a table of them.
    if let (POINTWISE, Some(size)) = (kind, laz.get_mut(12..16)) {
        size.copy_from_slice(&(u32::MAX - 1).to_le_bytes());
    }
    let laz = LazVlr::from_buffer(laz).map_err(invalid)?;
    if laz.items().iter().map(|item| usize::from(item.size())).sum::<usize>() != record_len {
        return Err(Error::new(
            "not a valid LAZ file: its compressed points differ in size from its header's",
        ));
    }
    let held = match kind {
        POINTWISE => Held::UpTo(end),
        _ => by_chunks(&mut file, &laz, kind, start, count)?.unwrap_or(Held::Exactly(count)),
    };
    file.seek(SeekFrom::Start(start))?;
    let decoder = LasZipDecompressor::new(file, laz).map_err(invalid)?;
    Ok((held, Decoder::Compressed(Box::new(decoder))))
}

/// What the table of chunks shows, unless the writer left none.
fn by_chunks(
    file: &mut File,
    laz: &LazVlr,
    kind: u8,
    start: u64,
    count: u64,
) -> Result<Option<Held>, Error> {
    // The points start with the table's place, or leave that to the file's end. The table starts with a
    // version and its number of chunks, by which the decoder allocates.
    let len = file.seek(SeekFrom::End(0))?;
    let table = word_at(file, start)
        .filter(|&at| at as i64 > start as i64)
        .or_else(|| word_at(file, len.saturating_sub(8)));
    if table.and_then(|at| word_at(file, at)).is_some_and(|word| word >> 32 > len) {
        return Err(Error::new(CORRUPT));
    }
    file.seek(SeekFrom::Start(start))?;
    let Ok(table) = ChunkTable::read_from(&mut *file, laz) else { return Ok(None) };

    // Some writers end with a chunk of no points.
    let chunks =
        Vec::from_iter(table.as_ref().iter().filter(|chunk| chunk.byte_count >= laz.items_size()));
    let Some(last) = chunks.last() else { return Ok(Some(Held::Exactly(0))) };
    let most = chunks.iter().fold(0, |sum: u64, chunk| sum.saturating_add(chunk.point_count));
    let end = chunks.iter().fold(start + 8, |sum, chunk| sum.saturating_add(chunk.byte_count));
    Ok(Some(if laz.uses_variable_size_chunks() {
        Held::Exactly(most)
    } else if kind == LAYERED {
        // A chunk's count follows its first point.
        let own = word_at(file, end - last.byte_count + laz.items_size())
            .ok_or_else(|| Error::new(CORRUPT))?;
        Held::Exactly(most - last.point_count + u64::from(own as u32))
    } else if count > most {
        return Err(overstated(count, format!("at most {most}")));
    } else {
        Held::UpTo(end)
    }))
}
