//! NumPy's `.npy`: an (n, k) array of numbers, or OpenCV's (n, 1, 2).

mod header;

use std::io::{BufReader, Read};

use self::header::Header;
use super::intake::{Input, Intake};
use super::options::position;
use super::remarks::Remark;
use super::rows::Rows;
use crate::limits::MAX_BARE_COLUMNS;
use crate::number::Value;
use crate::{Error, Number};

/// How one element is stored.
#[derive(Clone, Copy)]
struct Element {
    /// NumPy's letter.
    kind: u8,
    size: usize,
    is_big_endian: bool,
}

impl Element {
    fn new(dtype: &str) -> Result<Self, Error> {
        match *dtype.as_bytes() {
            [order @ (b'<' | b'>'), kind @ (b'i' | b'u' | b'f'), size @ (b'2' | b'4' | b'8')]
            | [order @ (b'<' | b'>' | b'|'), kind @ (b'i' | b'u'), size @ b'1'] => {
                Ok(Self { kind, size: (size - b'0').into(), is_big_endian: order == b'>' })
            }
            _ => Err(Error::new(format!(
                "its dtype is '{}'; save floats of up to 64 bits, or integers",
                dtype.escape_debug()
            ))),
        }
    }

    fn read<T: Number>(self, input: &mut impl Read) -> Result<Value<T>, Error> {
        let mut bytes = [0; 8];
        input.read_exact(&mut bytes[..self.size])?;
        if self.is_big_endian {
            bytes[..self.size].reverse();
        }
        let (bits, spare) = (u64::from_le_bytes(bytes), 64 - 8 * self.size);
        Ok(match (self.kind, self.size) {
            (b'f', 2) => T::from_float(half::f16::from_bits(bits as u16).into()),
            (b'f', 4) => T::from_float(f32::from_bits(bits as u32).into()),
            (b'f', _) => T::from_float(f64::from_bits(bits)),
            (b'i', _) => T::from_integer(((bits << spare) as i64 >> spare).into()),
            _ => T::from_integer(bits.into()),
        })
    }
}

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let input = &mut BufReader::with_capacity(1 << 16, input);
    let header = Header::read(input)?;
    let element = Element::new(&header.dtype)?;
    let (&[len, width @ 2..=u64::MAX] | &[len, 1, width @ 2..=u64::MAX]) = &header.shape[..] else {
        return Err(Error::new(format!("its shape is {:?}, where (n, 2) is needed", header.shape)));
    };
    let columns = match &intake.options.columns {
        None if len == 2 && width > 4 => {
            return Err(Error::new(format!(
                "its shape is (2, {width}): transpose it, or choose columns with --x and --y"
            )));
        }
        None if width > MAX_BARE_COLUMNS as u64 => {
            return Err(Error::new(format!(
                "its shape is ({len}, {width}), like an image: save a mask as PNG, or choose columns with --x and --y"
            )));
        }
        None => [Some(0), Some(1)],
        Some(columns) => columns
            .each_ref()
            .map(|column| position(column).map(|at| at as u64).filter(|&at| at < width)),
    };
    let [Some(x), Some(y)] = columns else {
        return Err(Error::new(format!("--x and --y must be numbers from 1 to {width}")));
    };

    let mut rows = Rows::default();
    if intake.options.columns.is_none() && Remark::suits_transposed(len, width) {
        rows.remark(Remark::Transposed);
    }
    let mut push = |values| {
        rows.push_numbered(values, intake.options.strict, intake.rows)?;
        intake.take_if_full(&mut rows)
    };
    if !header.is_by_column {
        for _ in 0..len {
            let mut values = [Value::Missing; 2];
            for column in 0..width {
                let value = element.read(input)?;
                values = [
                    if column == x { value } else { values[0] },
                    if column == y { value } else { values[1] },
                ];
            }
            push(values)?;
        }
    } else if len > 0 {
        // One column is held until the other comes. It grows only as its bytes arrive.
        let mut held = Vec::new();
        for column in 0..width {
            for row in 0..len {
                let value = element.read(input)?;
                if column == x.min(y) {
                    held.push(value);
                }
                if column == x.max(y) {
                    push(if x < y {
                        [held[row as usize], value]
                    } else {
                        [value, held[row as usize]]
                    })?;
                }
            }
        }
    }
    if input.read(&mut [0])? > 0 {
        intake.note("more data follows the array, and was not read");
    }
    intake.take(rows)
}
