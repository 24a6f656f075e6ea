//! PNG masks. Each foreground pixel is the point (column, row), and each pixel a row of input.
//! The image is decoded a row at a time, and twice if its border must first show the foreground.

use std::io::{BufReader, Seek};

use png::{BitDepth, Decoder, Transformations};

use super::intake::{Intake, SeekableFile};
use super::rows::Rows;
use crate::limits::{MAX_PIXELS, MAX_SIDE};
use crate::{Error, Foreground, Number};

/// All that matters of a pixel, as one byte.
const CLEAR: u8 = 0;
const BLACK: u8 = 1;
const DARK: u8 = 2;
const LIGHT: u8 = 3;

#[inline(always)]
fn shade(samples: &[u8], depth: BitDepth) -> u8 {
    let sample = |i: usize| match depth {
        BitDepth::Sixteen => u32::from(u16::from_be_bytes([samples[2 * i], samples[2 * i + 1]])),
        _ => u32::from(samples[i]) * 257,
    };
    let channels = samples.len() / if depth == BitDepth::Sixteen { 2 } else { 1 };
    let luma = if channels < 3 {
        1000 * sample(0)
    } else {
        299 * sample(0) + 587 * sample(1) + 114 * sample(2)
    };
    match luma {
        _ if channels.is_multiple_of(2) && sample(channels - 1) < 0x8000 => CLEAR,
        0 => BLACK,
        1..32_768_000 => DARK,
        _ => LIGHT,
    }
}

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

/// Some pixels of the row `y`: every `step`th from the column `x`.
struct Line<'a> {
    x: usize,
    y: usize,
    step: usize,
    shades: &'a [u8],
}

struct Image {
    file: Box<dyn SeekableFile>,
    width: usize,
    height: usize,
    is_interlaced: bool,
}

fn invalid(error: png::DecodingError) -> Error {
    Error::new(format!("not a valid PNG image: {error}"))
}

impl Image {
    fn open(mut file: Box<dyn SeekableFile>) -> Result<Self, Error> {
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

    /// Decodes it once more, a line at a time.
    fn scan(&mut self, visit: &mut dyn FnMut(Line<'_>) -> Result<(), Error>) -> Result<(), Error> {
        self.file.rewind()?;
        let mut decoder = Decoder::new(BufReader::new(&mut self.file));
        decoder.set_transformations(Transformations::EXPAND);
        decoder.set_ignore_text_chunk(true);
        let mut reader = decoder.read_info().map_err(invalid)?;
        let (colour, depth) = reader.output_color_type();
        let (pixel, mut shades) = (colour.samples() * depth as usize / 8, Vec::new());
        let passes = if self.is_interlaced { &PASSES[..] } else { &[[0, 0, 1, 1]] };
        for &[x, top, step, down] in passes.iter().filter(|pass| pass[0] < self.width) {
            for y in (top..self.height).step_by(down) {
                let row = reader.next_row().map_err(invalid)?;
                let data =
                    row.ok_or_else(|| Error::new("not a valid PNG image: it lacks rows"))?.data();
                shades.clear();
                match pixel {
                    1 => shades.extend(data.iter().map(|&grey| shade(&[grey], BitDepth::Eight))),
                    _ => {
                        shades.extend(data.chunks_exact(pixel).map(|samples| shade(samples, depth)))
                    }
                }
                visit(Line { x, y, step, shades: &shades })?;
            }
        }
        Ok(())
    }

    /// The foreground that leaves out the commonest shade of the border, and whether that leaves out
    /// dark pixels on black.
    fn guess(&mut self) -> Result<(Foreground, bool), Error> {
        let (mut border, [mut dark, mut light], mut corner) = ([0_usize; 4], [0; 2], CLEAR);
        let (last_x, last_y) = (self.width - 1, self.height - 1);
        self.scan(&mut |Line { x, y, step, shades }| {
            let end = shades.len() - 1;
            let sides = [(x == 0, shades[0]), (x + step * end == last_x, shades[end])];
            let sides = sides.into_iter().filter(|side| side.0).map(|side| side.1);
            let rims = [0, last_y].into_iter().filter(|&rim| rim == y).flat_map(|_| shades);
            sides.chain(rims.copied()).for_each(|shade| border[usize::from(shade)] += 1);
            let count = |wanted: u8| shades.iter().filter(|&&shade| shade == wanted).count();
            (dark, light) = (dark + count(DARK), light + count(LIGHT));
            corner = if (x, y) == (0, 0) { shades[0] } else { corner };
            Ok(())
        })?;
        Ok(match (CLEAR..=LIGHT).max_by_key(|&shade| border[usize::from(shade)]) {
            Some(CLEAR) => (Foreground::Opaque, false),
            Some(LIGHT) => (Foreground::Dark, false),
            // Labels such as 0 and 1 are all dark. A soft edge around a white shape is not.
            Some(BLACK) if dark > light => (Foreground::Nonzero, false),
            _ => (Foreground::Light, corner == BLACK && dark > 0),
        })
    }
}

pub(super) fn read<T: Number>(
    file: Box<dyn SeekableFile>,
    intake: &mut Intake<'_, T>,
) -> Result<(), Error> {
    let (mut image, mut foreground) = (Image::open(file)?, intake.options.foreground);
    if foreground == Foreground::Auto {
        let leaves_out_dark;
        (foreground, leaves_out_dark) = image.guess()?;
        let name = format!("{foreground:?}").to_lowercase();
        intake.note(&format!(
            "took the {name} pixels as the foreground, judging by the border; --foreground chooses"
        ));
        if leaves_out_dark {
            intake.note("some pixels are dark but not black, and were left out; --foreground nonzero takes them too");
        }
    }
    let wanted = match foreground {
        Foreground::Light | Foreground::Auto => LIGHT..=LIGHT,
        Foreground::Dark => BLACK..=DARK,
        Foreground::Nonzero => DARK..=LIGHT,
        Foreground::Opaque => BLACK..=LIGHT,
    };
    intake.facts.is_image = true;

    let (mut rows, width) = (Rows::default(), image.width);
    let mut take_row = |y: usize, shades: &[u8]| {
        // Every type holds a column or a row exactly.
        let (exact, mut x) = (|at: usize| T::nearest_f64(at as f64), 0);
        for run in shades.chunk_by(|a, b| wanted.contains(a) == wanted.contains(b)) {
            if wanted.contains(&run[0]) {
                rows.push_points((x..x + run.len()).map(|x| [exact(x), exact(y)]));
            } else {
                rows.count += run.len() as u64;
            }
            x += run.len();
        }
        intake.take_if_full(&mut rows)
    };
    if image.is_interlaced {
        // Its rows come out of order, so they are held: a bit a pixel, and only once they have a point.
        let mut bits: Vec<Vec<u8>> = vec![Vec::new(); image.height];
        image.scan(&mut |Line { x, y, step, shades }| {
            for (x, _) in
                (x..).step_by(step).zip(shades).filter(|(_, shade)| wanted.contains(shade))
            {
                bits[y].resize(width.div_ceil(8), 0);
                bits[y][x / 8] |= 1 << (x % 8);
            }
            Ok(())
        })?;
        for (y, row) in bits.iter().enumerate() {
            let is_point = |x: usize| row.get(x / 8).is_some_and(|byte| byte >> (x % 8) & 1 == 1);
            let shade = |x| if is_point(x) { *wanted.start() } else { CLEAR };
            take_row(y, &Vec::from_iter((0..width).map(shade)))?;
        }
    } else {
        image.scan(&mut |line| take_row(line.y, line.shades))?;
    }
    intake.take(rows)
}
