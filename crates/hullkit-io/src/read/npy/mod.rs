//! NumPy's `.npy`: an (n, k) array of numbers, or OpenCV's (n, 1, 2).

use std::io::{BufReader, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::intake::{Input, Intake};
use super::options::position;
use super::remarks::Remark;
use super::rows::Rows;
use crate::limits::{MAX_BARE_COLUMNS, MAX_NPY_HEADER};
use crate::number::Value;
use crate::{Error, Number};

/// How one element is stored.
#[derive(Clone, Copy)]
struct Element {
    kind: TypeChar,
    size: usize,
    is_big_endian: bool,
}

impl Element {
    fn new(dtype: &DType) -> Result<Self, Error> {
        if let DType::Plain(plain) = dtype
            && let (kind @ (TypeChar::Int | TypeChar::Uint), size @ (1 | 2 | 4 | 8))
            | (kind @ TypeChar::Float, size @ (2 | 4 | 8)) =
                (plain.type_char(), plain.size_field())
        {
            return Ok(Self {
                kind,
                size: size as usize,
                is_big_endian: plain.endianness() == Endianness::Big,
            });
        }
        Err(Error::new(format!(
            "its dtype is {}; save floats of up to 64 bits, or integers",
            dtype.descr()
        )))
    }

    fn read<T: Number>(self, input: &mut impl Read) -> Result<Value<T>, Error> {
        let mut bytes = [0; 8];
        input.read_exact(&mut bytes[..self.size])?;
        if self.is_big_endian {
            bytes[..self.size].reverse();
        }
        let (bits, spare) = (u64::from_le_bytes(bytes), 64 - 8 * self.size);
        Ok(match (self.kind, self.size) {
            (TypeChar::Float, 2) => T::from_float(half::f16::from_bits(bits as u16).into()),
            (TypeChar::Float, 4) => T::from_float(f32::from_bits(bits as u32).into()),
            (TypeChar::Float, _) => T::from_float(f64::from_bits(bits)),
            (TypeChar::Int, _) => T::from_integer(((bits << spare) as i64 >> spare).into()),
            _ => T::from_integer(bits.into()),
        })
    }
}

/// Reads the header, once it is known to be small and shallow enough to parse safely.
fn header(input: &mut impl Read) -> Result<NpyHeader, Error> {
    let mut bytes = vec![0; 12];
    input.read_exact(&mut bytes)?;
    let (field, start) = if bytes[6] == 1 {
        ([bytes[8], bytes[9], 0, 0], 10)
    } else {
        ([bytes[8], bytes[9], bytes[10], bytes[11]], 12)
    };
    let len = u32::from_le_bytes(field) as usize;
    if !(2..=MAX_NPY_HEADER).contains(&len) {
        return Err(Error::new(format!(
            "its header claims {len} bytes; the limit is {MAX_NPY_HEADER}"
        )));
    }
    bytes.resize(start + len, 0);
    input.read_exact(&mut bytes[12..])?;

    let text = String::from_utf8_lossy(&bytes[start..]);
    if text.matches(['(', '[', '{']).count() > 2 {
        return Err(Error::new("it is a structured array; save a plain (n, 2) array"));
    }
    let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    if numbers
        .try_fold(1_u64, |product, digits| product.checked_mul(digits.parse::<u64>().ok()?.max(1)))
        .is_none()
    {
        return Err(Error::new("its header claims more elements than a file can hold"));
    }
    NpyHeader::from_reader(&bytes[..]).map_err(|error| {
        Error::new(format!("its header is not valid: {}", error.to_string().escape_debug()))
    })
}

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let input = &mut BufReader::with_capacity(1 << 16, input);
    let header = header(input)?;
    let element = Element::new(&header.dtype())?;
    let (&[len, width @ 2..=u64::MAX] | &[len, 1, width @ 2..=u64::MAX]) = header.shape() else {
        return Err(Error::new(format!(
            "its shape is {:?}, where (n, 2) is needed",
            header.shape()
        )));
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
    if header.order() == Order::C {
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
