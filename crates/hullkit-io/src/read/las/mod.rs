//! LAS and LAZ. The stored integers are passed on, since scaling them would round, and could turn
//! a straight edge into a bent one.

mod fields;

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};

use self::fields::Fields;
use super::grid::Grid;
use super::intake::{Intake, SeekableFile};
use super::rows::Rows;
use crate::{Error, Number};

pub(super) const MAGIC: &[u8] = b"LASF";

/// The bytes of point records to decode at once. That is a whole LAZ chunk of 50,000 points, as a rule.
const CHUNK: u64 = 2 << 20;

/// Whether the input is LAS. It is left at its start.
pub(super) fn starts_here(input: &mut (impl Read + Seek)) -> io::Result<bool> {
    let mut magic = Vec::new();
    input.by_ref().take(MAGIC.len() as u64).read_to_end(&mut magic)?;
    input.rewind().map(|()| magic == MAGIC)
}

/// Copies a stream to a temporary file.
pub(super) fn spool(mut input: impl Read) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    io::copy(&mut input, &mut file)?;
    file.rewind().map(|()| file)
}

fn invalid(error: las::Error) -> Error {
    match error {
        las::Error::Io(error) => error.into(),
        other => Error::new(format!("not a valid LAS file: {other}")),
    }
}

/// Refuses sizes that the file is too short for, since the decoder allocates by them. Tells whether
/// the file holds much more than its header accounts for.
fn check_sizes(input: &mut (impl Read + Seek)) -> Result<bool, Error> {
    let len = input.seek(SeekFrom::End(0))?;
    input.rewind()?;
    let header = las::raw::Header::read_from(input.by_ref()).map_err(invalid)?;
    let mut word_at = |at: u64| {
        let mut word = [0; 8];
        input
            .seek(SeekFrom::Start(at.min(len)))
            .and_then(|_| input.read_exact(&mut word))
            .ok()
            .map(|()| u64::from_le_bytes(word))
    };

    let start = u64::from(header.offset_to_point_data);
    let count = header
        .large_file
        .map_or(0, |large| large.number_of_point_records)
        .max(header.number_of_point_records.into());
    let points = u128::from(count) * u128::from(header.point_data_record_length);
    let mut fits = start <= len && points < 1 << 62;
    let end;
    if header.point_data_record_format & 0x80 == 0 {
        end = start.saturating_add(points as u64);
        fits &= end <= len;
    } else {
        // LAZ points start with the place of a table, or leave that to the file's end. The table
        // starts with a version and its number of chunks.
        let table = word_at(start)
            .filter(|&at| at as i64 > start as i64)
            .or_else(|| word_at(len.saturating_sub(8)));
        let chunks = table.and_then(&mut word_at).map_or(0, |word| word >> 32);
        end = table.unwrap_or(len).saturating_add(32 + 16 * chunks);
        fits &= chunks <= len;
    }
    if let Some(evlr) = header.evlr {
        fits &=
            word_at(evlr.start_of_first_evlr.saturating_add(20)).is_some_and(|size| size <= len);
    }
    input.rewind()?;
    let has_appendix = header.evlr.is_some()
        || header.start_of_waveform_data_packet_record.is_some_and(|at| at > 0);
    let has_more = !has_appendix && len.saturating_sub(end) >= header.header_size.into();
    if fits { Ok(has_more) } else { Err(io::Error::from(io::ErrorKind::UnexpectedEof).into()) }
}

pub(super) fn read<T: Number>(
    input: Box<dyn SeekableFile>,
    intake: &mut Intake<'_, T>,
) -> Result<(), Error> {
    let mut input = BufReader::with_capacity(1 << 16, input);
    if check_sizes(&mut input)? {
        intake.note("more data follows the points that its header counts, and was not read");
    }
    let mut reader = decode(|| las::Reader::new(input))?;
    let las::Vector { x, y, .. } = *reader.header().transforms();
    let own = Grid { scale: [x.scale, y.scale], offset: [x.offset, y.offset] };
    if !(own.scale.iter().all(|scale| (1e-100..1e100).contains(scale))
        && own.offset.iter().all(|offset| offset.abs() < 1e100))
    {
        return Err(Error::new("its header's scales must be positive, and its offsets finite"));
    }
    let onto = intake.facts.grid.get_or_insert(own).onto(own);
    if onto.as_flattened().iter().any(|value| value.fract() != 0.0) {
        intake.note(
            "its scale or offset is off the first file's grid, so its points were rounded to f64",
        );
    }

    let selection = &intake.options.selection;
    let mut fields = Fields::find(reader.header(), selection)?;
    let mut data = las::PointDataBuilder::new().for_header(reader.header()).build();
    let count = CHUNK / data.record_len().max(1) as u64;
    while decode(|| reader.fill_points(count, &mut data))? > 0 {
        let mut rows = Rows::default();
        let records = data.raw_bytes().chunks_exact(data.record_len().max(1));
        for (stored, record) in data.x_raw().zip(data.y_raw()).map(<[i32; 2]>::from).zip(records) {
            if !fields.is_empty() && !rows.enter(selection, fields.read(record)) {
                rows.pass_over(1);
                continue;
            }
            let values =
                [0, 1].map(|axis| match f64::from(stored[axis]) * onto[axis][0] + onto[axis][1] {
                    value if value.fract() == 0.0 && value.abs() < 1e18 => {
                        T::from_integer((value as i64).into())
                    }
                    value => T::from_float(value),
                });
            rows.push_numbered(values, true, intake.rows)?;
        }
        intake.take(rows)?;
    }
    Ok(())
}

/// The LAZ decoder indexes by what it reads, and panics on some corrupt streams.
fn decode<R>(step: impl FnOnce() -> las::Result<R>) -> Result<R, Error> {
    catch_unwind(AssertUnwindSafe(step))
        .map_err(|_| Error::new("its compressed points are corrupt"))?
        .map_err(invalid)
}
