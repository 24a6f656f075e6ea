//! One stored column of a row group, some rows at a time.
//!
//! Parquet stores nested data as its leaves. Each *entry* of a leaf has a definition level, which is
//! the highest only if it has a value, and a repetition level, which is 0 where a row starts.

use std::io::Write;

use chrono::{DateTime, NaiveTime};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};
use parquet::errors::Result;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use crate::Number;
use crate::number::{Shown, Value};

/// What a column's stored values stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    AsStored,
    Unsigned,
    /// With this many digits after the point.
    Decimal(u32),
    Half,
    Date,
    /// In so many parts of a second.
    Instant(i64),
    TimeOfDay(i64),
    Uuid,
}

impl Meaning {
    pub fn of(column: &ColumnDescriptor) -> Self {
        use ConvertedType::*;
        let parts = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(instant)), _) => Self::Instant(parts(&instant.unit)),
            (Some(LogicalType::Time(time)), _) => Self::TimeOfDay(parts(&time.unit)),
            (Some(LogicalType::Float16), _) => Self::Half,
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (_, UINT_8 | UINT_16 | UINT_32 | UINT_64) => Self::Unsigned,
            (_, DECIMAL) => Self::Decimal(column.type_scale().clamp(0, 76) as u32),
            (_, DATE) => Self::Date,
            (_, TIMESTAMP_MILLIS) => Self::Instant(1000),
            (_, TIMESTAMP_MICROS) => Self::Instant(1_000_000),
            _ => Self::AsStored,
        }
    }
}

struct Typed<D: DataType>(ColumnReaderImpl<D>, Vec<D::T>);

enum Values {
    Bool(Typed<BoolType>),
    I32(Typed<Int32Type>),
    I64(Typed<Int64Type>),
    I96(Typed<Int96Type>),
    F32(Typed<FloatType>),
    F64(Typed<DoubleType>),
    Bytes(Typed<ByteArrayType>),
    Fixed(Typed<FixedLenByteArrayType>),
}

pub(super) struct Leaf {
    column: ColumnDescPtr,
    meaning: Meaning,
    values: Values,
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
    /// The entries that were read, and the next entry and value to take.
    len: usize,
    entry: usize,
    value: usize,
}

/// One entry of a leaf.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The position of its value, unless it has none.
    pub value: Option<usize>,
    pub definition: i16,
    pub repetition: i16,
}

impl Leaf {
    pub fn new(reader: ColumnReader, column: ColumnDescPtr) -> Self {
        use ColumnReader::*;
        let values = match reader {
            BoolColumnReader(reader) => Values::Bool(Typed(reader, Vec::new())),
            Int32ColumnReader(reader) => Values::I32(Typed(reader, Vec::new())),
            Int64ColumnReader(reader) => Values::I64(Typed(reader, Vec::new())),
            Int96ColumnReader(reader) => Values::I96(Typed(reader, Vec::new())),
            FloatColumnReader(reader) => Values::F32(Typed(reader, Vec::new())),
            DoubleColumnReader(reader) => Values::F64(Typed(reader, Vec::new())),
            ByteArrayColumnReader(reader) => Values::Bytes(Typed(reader, Vec::new())),
            FixedLenByteArrayColumnReader(reader) => Values::Fixed(Typed(reader, Vec::new())),
        };
        let (meaning, definitions, repetitions) = (Meaning::of(&column), Vec::new(), Vec::new());
        Self { column, meaning, values, definitions, repetitions, len: 0, entry: 0, value: 0 }
    }

    /// Replaces its entries with those of up to `most` more rows, and returns their number.
    pub fn fill(&mut self, most: usize) -> Result<usize> {
        self.definitions.clear();
        self.repetitions.clear();
        let (definitions, repetitions) = (Some(&mut self.definitions), Some(&mut self.repetitions));
        macro_rules! read {
            ($($variant:ident)*) => {
                match &mut self.values {
                    $(Values::$variant(Typed(reader, values)) => {
                        values.clear();
                        reader.read_records(most, definitions, repetitions, values)?
                    })*
                }
            };
        }
        let (rows, _, entries) = read!(Bool I32 I64 I96 F32 F64 Bytes Fixed);
        (self.len, self.entry, self.value) = (entries, 0, 0);
        Ok(rows)
    }

    pub fn column(&self) -> &ColumnDescriptor {
        &self.column
    }

    /// Replaces `out` with a number for each entry of a column that is not nested, in a few tight loops.
    /// The number is NaN if the entry has none, or if [`number`](Self::number) must look closer.
    pub fn floats(&self, out: &mut Vec<f64>) {
        out.clear();
        let exact =
            |value: i64| if value.unsigned_abs() < 1 << 53 { value as f64 } else { f64::NAN };
        match (&self.values, self.meaning) {
            (Values::F64(Typed(_, values)), _) => out.extend_from_slice(values),
            (Values::F32(Typed(_, values)), _) => {
                out.extend(values.iter().map(|&value| f64::from(value)))
            }
            (Values::I32(Typed(_, values)), Meaning::AsStored) => {
                out.extend(values.iter().map(|&value| f64::from(value)))
            }
            (Values::I32(Typed(_, values)), Meaning::Unsigned) => {
                out.extend(values.iter().map(|&value| f64::from(value as u32)))
            }
            // Most integers are small, and converting 32 bits is a vector instruction.
            (Values::I64(Typed(_, values)), Meaning::AsStored)
                if values.iter().fold(0, |all, value| all | value.wrapping_add(1 << 31) >> 32)
                    == 0 =>
            {
                out.extend(values.iter().map(|&value| f64::from(value as i32)));
            }
            (Values::I64(Typed(_, values)), Meaning::AsStored) => {
                out.extend(values.iter().map(|&value| exact(value)))
            }
            (Values::I64(Typed(_, values)), Meaning::Unsigned) => {
                out.extend(
                    values.iter().map(|&value| if value < 0 { f64::NAN } else { exact(value) }),
                );
            }
            _ => return out.resize(self.len, f64::NAN),
        }
        // The values are packed. They move to their entries from the back, a run at a time.
        let (mut packed, mut end, most) = (out.len(), self.len, self.column.max_def_level());
        out.resize(self.len, f64::NAN);
        while packed < end {
            let gap = self.definitions[..end].iter().rposition(|&level| level < most).unwrap_or(0);
            let start = packed - (end - gap - 1);
            out.copy_within(start..packed, gap + 1);
            (out[gap], packed, end) = (f64::NAN, start, gap);
        }
    }

    /// Passes over entries that all have values.
    pub fn skip(&mut self, entries: usize) {
        (self.entry, self.value) = (self.entry + entries, self.value + entries);
    }

    /// Takes the next entry.
    #[inline]
    pub fn next(&mut self) -> Entry {
        let [definition, repetition] = [&self.definitions, &self.repetitions]
            .map(|levels| levels.get(self.entry).copied().unwrap_or(0));
        let value = (definition == self.column.max_def_level()).then_some(self.value);
        (self.entry, self.value) = (self.entry + 1, self.value + usize::from(value.is_some()));
        Entry { value, definition, repetition }
    }

    /// Whether the next entry is of the same row as the last.
    pub fn continues_row(&self) -> bool {
        self.repetitions.get(self.entry).is_some_and(|&level| level > 0)
    }

    /// A value of text or bytes.
    pub fn bytes(&self, at: usize) -> Option<&[u8]> {
        match &self.values {
            Values::Bytes(Typed(_, values)) => Some(values[at].data()),
            Values::Fixed(Typed(_, values)) => Some(values[at].data()),
            _ => None,
        }
    }

    #[inline]
    fn integer(&self, at: usize) -> Option<i128> {
        Some(match (&self.values, self.meaning) {
            (Values::I32(Typed(_, values)), Meaning::Unsigned) => (values[at] as u32).into(),
            (Values::I64(Typed(_, values)), Meaning::Unsigned) => (values[at] as u64).into(),
            (Values::I32(Typed(_, values)), _) => values[at].into(),
            (Values::I64(Typed(_, values)), _) => values[at].into(),
            (_, Meaning::Decimal(_)) => {
                let (first, rest) = self.bytes(at)?.split_first()?;
                rest.iter().try_fold(i128::from(*first as i8), |sum, &byte| {
                    sum.checked_mul(256)?.checked_add(byte.into())
                })?
            }
            _ => return None,
        })
    }

    #[inline]
    pub fn number<T: Number>(&self, at: usize) -> Value<T> {
        match (&self.values, self.meaning, self.integer(at)) {
            (Values::F64(Typed(_, values)), ..) => T::from_float(values[at]),
            (Values::F32(Typed(_, values)), ..) => T::from_float(values[at].into()),
            (_, Meaning::AsStored | Meaning::Unsigned, Some(value)) => T::from_integer(value),
            _ => {
                let mut text = Vec::new();
                self.write_text(at, &mut text);
                T::parse(text.trim_ascii())
            }
        }
    }

    /// Appends a value as a table of text would have it.
    pub fn write_text(&self, at: usize, out: &mut Vec<u8>) {
        let instant = |value: i128, parts: i64| {
            let (seconds, rest) =
                ((value as i64).div_euclid(parts), (value as i64).rem_euclid(parts));
            DateTime::from_timestamp(seconds, (rest * (1_000_000_000 / parts)) as u32)
                .map(|at| at.naive_utc())
        };
        let float = |out: &mut Vec<u8>, value: f64| write!(out, "{}", Shown(value + 0.0));
        _ = match (&self.values, self.meaning, self.integer(at), self.bytes(at)) {
            (Values::Bool(Typed(_, values)), ..) => write!(out, "{}", values[at]),
            (Values::F64(Typed(_, values)), ..) => float(out, values[at]),
            (Values::F32(Typed(_, values)), ..) => write!(out, "{}", Shown(values[at] + 0.0)),
            (Values::I96(Typed(_, values)), ..) => {
                instant(values[at].to_micros().into(), 1_000_000)
                    .map_or(Ok(()), |at| write!(out, "{at}"))
            }
            (_, Meaning::Decimal(digits @ 1..), Some(value), _) => {
                let padded = format!("{:01$}", value.unsigned_abs(), digits as usize + 1);
                let (whole, fraction) = padded.split_at(padded.len() - digits as usize);
                write!(out, "{}{whole}.{fraction}", if value < 0 { "-" } else { "" })
            }
            (_, meaning, Some(value), _) => {
                let text = match meaning {
                    Meaning::Date => instant(value * 86_400, 1).map(|at| at.date().to_string()),
                    Meaning::Instant(parts) => {
                        let is_utc = matches!(self.column.logical_type_ref(), Some(LogicalType::Timestamp(kind)) if kind.is_adjusted_to_u_t_c);
                        instant(value, parts)
                            .map(|at| format!("{at}{}", if is_utc { "Z" } else { "" }))
                    }
                    Meaning::TimeOfDay(parts) => {
                        instant(value, parts).map(|at| NaiveTime::to_string(&at.time()))
                    }
                    _ => None,
                };
                match text {
                    Some(text) => write!(out, "{text}"),
                    None => write!(out, "{value}"),
                }
            }
            (_, Meaning::Half, _, Some(&[low, high])) => {
                float(out, half::f16::from_le_bytes([low, high]).into())
            }
            (_, Meaning::AsStored, _, Some(bytes))
                if is_text(&self.column)
                    || str::from_utf8(bytes).is_ok_and(|text| !text.contains(char::is_control)) =>
            {
                out.write_all(bytes)
            }
            (_, meaning, _, bytes) => {
                bytes.unwrap_or_default().iter().enumerate().try_for_each(|(at, byte)| {
                    let has_dash = meaning == Meaning::Uuid && [4, 6, 8, 10].contains(&at);
                    write!(out, "{}{byte:02x}", if has_dash { "-" } else { "" })
                })
            }
        };
    }
}

fn is_text(column: &ColumnDescriptor) -> bool {
    column.converted_type() == ConvertedType::UTF8
}
