//! Decodes an image a line at a time, as often as is needed.

use std::io::{BufReader, Seek};
use std::ops::Range;

use png::{BitDepth, ColorType, Decoder, Transformations};

use crate::limits::{MAX_PIXELS, MAX_SIDE};
use crate::read::intake::SeekableFile;
use crate::{Error, Number};

/// Where each of Adam7's passes starts, and its steps across and down.
const PASSES: [[usize; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];

/// Some pixels of the row `y`: `len` of them, every `step`th from the column `x`.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub x: usize,
    pub y: usize,
    pub step: usize,
    pub len: usize,
    pub data: &'a [u8],
    pub colour: ColorType,
    pub depth: BitDepth,
}

pub(super) struct Image {
    file: Box<dyn SeekableFile>,
    pub width: usize,
    pub height: usize,
    pub is_interlaced: bool,
}

fn invalid(error: png::DecodingError) -> Error {
    Error::new(format!("not a valid PNG image: {error}"))
}

impl Image {
    pub fn open(mut file: Box<dyn SeekableFile>) -> Result<Self, Error> {
        let mut decoder = Decoder::new(BufReader::new(&mut file));
        let info = decoder.read_header_info().map_err(invalid)?;
        let ((width, height), is_interlaced) = (info.size(), info.interlaced);
        if width.max(height) > MAX_SIDE || u64::from(width) * u64::from(height) > MAX_PIXELS {
            return Err(Error::new(format!(
                "the image is {width} × {height}; the limit is {MAX_PIXELS} pixels, and {MAX_SIDE} on a side"
            )));
        }
        Ok(Self { file, width: width as usize, height: height as usize, is_interlaced })
    }

    /// Decodes it once more.
    pub fn scan(
        &mut self,
        transformations: Transformations,
        visit: &mut dyn FnMut(Line<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.file.rewind()?;
        let mut decoder = Decoder::new(BufReader::new(&mut self.file));
        decoder.set_transformations(transformations);
        decoder.set_ignore_text_chunk(true);
        let mut reader = decoder.read_info().map_err(invalid)?;
        let (colour, depth) = reader.output_color_type();
        let passes = if self.is_interlaced { &PASSES[..] } else { &[[0, 0, 1, 1]] };
        for &[x, top, step, down] in passes.iter().filter(|pass| pass[0] < self.width) {
            for y in (top..self.height).step_by(down) {
                let row = reader.next_row().map_err(invalid)?;
                let data =
                    row.ok_or_else(|| Error::new("not a valid PNG image: it lacks rows"))?.data();
                let len = (self.width - x).div_ceil(step);
                visit(Line { x, y, step, len, data, colour, depth })?;
            }
        }
        Ok(())
    }
}

/// The points of some pixels of a row. Every type holds a column or a row exactly.
pub(super) fn points<T: Number>(
    columns: Range<usize>,
    y: usize,
) -> impl ExactSizeIterator<Item = [T; 2]> {
    columns.map(move |x| [x, y].map(|at| T::nearest_f64(at as f64)))
}
