//! The fields of a LAS point by name, extra bytes included, as text. The places are those of the
//! LAS 1.4 specification.

use crate::Error;
use crate::error::quoted;
use crate::number::Shown;
use crate::read::selection::Selection;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Debug)]
struct Field {
    name: String,
    kind: Kind,
    /// Its first bit in the record, and how many it has.
    start: usize,
    bits: u32,
    /// The stored value that means none, widened to 64 bits.
    no_data: Option<u64>,
    /// The scale and the offset.
    transform: Option<[f64; 2]>,
}

impl Field {
    fn new(name: &str, kind: Kind, start: usize, bits: u32) -> Self {
        Self { name: name.into(), kind, start, bits, no_data: None, transform: None }
    }

    /// Its value as a `u64`, or as the bits of an `i64` or an `f64`.
    fn stored(&self, record: &[u8]) -> u64 {
        let bytes = record.iter().skip(self.start / 8).take(self.bits.div_ceil(8) as usize);
        let word = bytes.rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let at_top = word >> (self.start % 8) << (64 - self.bits);
        match (self.kind, self.bits) {
            (Kind::Signed, _) => (at_top as i64 >> (64 - self.bits)) as u64,
            (Kind::Float, 32) => f64::from(f32::from_bits(word as u32)).to_bits(),
            _ => at_top >> (64 - self.bits),
        }
    }

    fn text(&self, stored: u64) -> Option<String> {
        let value = match self.kind {
            Kind::Unsigned => stored as f64,
            Kind::Signed => stored as i64 as f64,
            Kind::Float => f64::from_bits(stored),
        };
        Some(match (self.transform, self.kind) {
            _ if self.no_data == Some(stored) || value.is_nan() => return None,
            // Dividing by a whole number gives 0.3 for 3 tenths, where multiplying would not.
            (Some([scale, offset]), _) if scale.recip().fract() == 0.0 => {
                Shown((value + offset * scale.recip()) / scale.recip()).to_string()
            }
            (Some([scale, offset]), _) => Shown(value * scale + offset).to_string(),
            (None, Kind::Unsigned) => stored.to_string(),
            (None, Kind::Signed) => (stored as i64).to_string(),
            (None, Kind::Float) if self.bits == 32 => Shown(value as f32 + 0.0).to_string(),
            (None, Kind::Float) => Shown(value + 0.0).to_string(),
        })
    }
}

/// The fields that follow x and y, in their order.
fn standard_fields(header: &las::Header) -> Vec<Field> {
    use Kind::{Float, Signed, Unsigned};
    let format = header.point_format();
    let flags = [("synthetic", 1), ("key_point", 1), ("withheld", 1)];
    let scan = [("scan_direction_flag", 1), ("edge_of_flight_line", 1)];
    let mut sizes = vec![("z", 32), ("intensity", 16)];
    if format.is_extended {
        sizes.extend([("return_number", 4), ("number_of_returns", 4)].into_iter().chain(flags));
        sizes.extend([("overlap", 1), ("scanner_channel", 2)].into_iter().chain(scan));
        sizes.extend([("classification", 8), ("user_data", 8), ("scan_angle", 16)]);
    } else {
        sizes.extend([("return_number", 3), ("number_of_returns", 3)].into_iter().chain(scan));
        sizes.extend([("classification", 5)].into_iter().chain(flags));
        sizes.extend([("scan_angle_rank", 8), ("user_data", 8)]);
    }
    sizes.push(("point_source_id", 16));
    sizes.extend(format.has_gps_time.then_some(("gps_time", 64)));
    sizes.extend(
        ["red", "green", "blue"].iter().filter(|_| format.has_color).map(|&name| (name, 16)),
    );
    sizes.extend(format.has_nir.then_some(("nir", 16)));

    let (z, mut end) = (header.transforms().z, 64);
    let field = |(name, bits): (&str, u32)| {
        let kind = match name {
            "z" | "scan_angle" | "scan_angle_rank" => Signed,
            "gps_time" => Float,
            _ => Unsigned,
        };
        let transform = (name == "z").then_some([z.scale, z.offset]);
        end += bits as usize;
        Field { transform, ..Field::new(name, kind, end - bits as usize, bits) }
    };
    sizes.into_iter().map(field).collect()
}

/// The scalar fields that the header's record of extra bytes describes, as far as they fit a point.
fn extra_fields(header: &las::Header) -> Vec<Field> {
    let len = usize::from(header.point_format().len());
    let (mut fields, mut at) = (Vec::new(), len - usize::from(header.point_format().extra_bytes));
    let records = header.all_vlrs().filter(|vlr| vlr.user_id == "LASF_Spec" && vlr.record_id == 4);
    for descriptor in records.flat_map(|vlr| vlr.data.as_chunks::<192>().0) {
        // Types 1 to 10 are scalars, up to 30 arrays of them, and 0 is so many untyped bytes.
        let (code, options) = (usize::from(descriptor[2]), descriptor[3]);
        let size = match code {
            0 => usize::from(options),
            1..=30 => [1, 1, 2, 2, 4, 4, 8, 8, 4, 8][(code - 1) % 10] * code.div_ceil(10),
            _ => break,
        };
        at += size;
        if at > len || !(1..=10).contains(&code) {
            continue;
        }
        let word = |option: u8, start: usize| {
            let bytes = descriptor[start..].first_chunk().filter(|_| options & option != 0);
            bytes.map(|&bytes| u64::from_le_bytes(bytes))
        };
        let [scale, offset] = [word(8, 112), word(16, 136)].map(|word| word.map(f64::from_bits));
        let name = descriptor[4..36].split(|&byte| byte == 0).next().unwrap_or_default();
        let kind = if code > 8 { Kind::Float } else { [Kind::Signed, Kind::Unsigned][code % 2] };
        let narrowed = |bits| f64::from(f64::from_bits(bits) as f32).to_bits();
        fields.push(Field {
            no_data: word(1, 40).map(|bits| if code == 9 { narrowed(bits) } else { bits }),
            transform: Some([scale.unwrap_or(1.0), offset.unwrap_or(0.0)])
                .filter(|&both| both != [1.0, 0.0]),
            ..Field::new(&String::from_utf8_lossy(name), kind, 8 * (at - size), 8 * size as u32)
        });
    }
    fields
}

/// The fields that a selection asks for, each with its last stored value and the text of that.
pub(super) struct Fields {
    fields: Vec<(Field, Option<u64>)>,
    texts: Vec<Option<String>>,
}

impl Fields {
    /// Tools spell the names as `return_number`, `ReturnNumber` or `Return Number`, and all are taken.
    pub fn find(header: &las::Header, selection: &Selection) -> Result<Self, Error> {
        let all = [standard_fields(header), extra_fields(header)].concat();
        let letters = |name: &str| name.to_lowercase().replace(['_', ' ', '-'], "");
        let find = |(flag, name): (&str, &str)| {
            let exact = all.iter().find(|field| field.name == name);
            let found =
                exact.or_else(|| all.iter().find(|field| letters(&field.name) == letters(name)));
            found.map(|field| (field.clone(), None)).ok_or_else(|| {
                let names = Vec::from_iter(all.iter().take(100).map(|field| quoted(&field.name)))
                    .join(", ");
                Error::new(format!(
                    "{flag} {} names no field. The fields are: {names}",
                    quoted(name)
                ))
            })
        };
        let fields: Vec<_> = selection.fields().map(find).collect::<Result<_, _>>()?;
        Ok(Self { texts: vec![None; fields.len()], fields })
    }

    pub fn has(&self, name: &str) -> bool {
        self.fields.iter().any(|(field, _)| field.name == name)
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// Their texts in a point's record.
    pub fn read(&mut self, record: &[u8]) -> &[Option<String>] {
        for ((field, last), text) in self.fields.iter_mut().zip(&mut self.texts) {
            let stored = field.stored(record);
            if last.replace(stored) != Some(stored) {
                *text = field.text(stored);
            }
        }
        &self.texts
    }
}
