//! The header of a `.npy` file: a Python dictionary, which for a plain array is JSON but for its spelling.

use std::io::Read;

use serde_json::Value as Json;

use crate::Error;
use crate::limits::MAX_NPY_HEADER;

pub(super) struct Header {
    /// NumPy's name for an element's byte order, kind and size, such as `<f8`.
    pub dtype: String,
    pub is_by_column: bool,
    /// Their product fits.
    pub shape: Vec<u64>,
}

impl Header {
    pub fn read(input: &mut dyn Read) -> Result<Self, Error> {
        let (mut start, mut len) = ([0; 8], [0; 4]);
        input.read_exact(&mut start)?;
        match start {
            [.., 1, 0] => input.read_exact(&mut len[..2])?,
            [.., 2 | 3, 0] => input.read_exact(&mut len)?,
            [.., major, minor] => {
                return Err(Error::new(format!(
                    "its header is not valid: there is no version {major}.{minor}"
                )));
            }
        }
        let len = u32::from_le_bytes(len) as usize;
        if !(2..=MAX_NPY_HEADER).contains(&len) {
            return Err(Error::new(format!(
                "its header claims {len} bytes; the limit is {MAX_NPY_HEADER}"
            )));
        }
        let mut bytes = vec![0; len];
        input.read_exact(&mut bytes)?;

        let text = String::from_utf8_lossy(&bytes);
        let dtype = text.split_once("descr").unwrap_or_default().1;
        if dtype.trim_start_matches(['\'', '"', ':', ' ']).starts_with(['[', '(']) {
            return Err(Error::new("it is a structured array; save a plain (n, 2) array"));
        }
        let header = Self::parse(&text).ok_or_else(|| {
            Error::new("its header is not valid: it needs a descr, a fortran_order and a shape")
        })?;
        match header.shape.iter().try_fold(1_u64, |product, &side| product.checked_mul(side.max(1)))
        {
            Some(_) => Ok(header),
            None => Err(Error::new("its header claims more elements than a file can hold")),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        // Without the spaces after commas, the last comma of a list is easy to find.
        let mut json = Vec::from_iter(text.split(',').map(str::trim_start)).join(",");
        // Python 2 wrote an L after some numbers.
        let spellings = [
            ("'", "\""),
            ("True", "true"),
            ("False", "false"),
            ("L,", ","),
            ("L)", ")"),
            ("(", "["),
            (")", "]"),
            (",]", "]"),
            (",}", "}"),
        ];
        for (python, ours) in spellings {
            json = json.replace(python, ours);
        }
        let fields: Json = serde_json::from_str(&json).ok()?;
        Some(Self {
            dtype: fields["descr"].as_str()?.into(),
            is_by_column: fields["fortran_order"].as_bool()?,
            shape: fields["shape"].as_array()?.iter().map(Json::as_u64).collect::<Option<_>>()?,
        })
    }
}
