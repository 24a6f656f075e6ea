//! PNG masks. Each foreground pixel is the point (column, row), and each pixel a row of input.

use std::io::{Cursor, Read};

use png::{BitDepth, Decoder, InterlaceInfo, Transformations};

use super::intake::{Input, Intake};
use super::rows::Rows;
use crate::limits::{MAX_PIXELS, MAX_SIDE};
use crate::{Error, Foreground, Number};

/// All that matters of a pixel, as one byte.
const CLEAR: u8 = 0;
const BLACK: u8 = 1;
const DARK: u8 = 2;
const LIGHT: u8 = 3;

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

/// The image's width, and each pixel's shade. Memory grows only as rows really arrive.
fn decode(mut input: Input<'_>) -> Result<(usize, Vec<u8>), Error> {
    let invalid = |error: png::DecodingError| Error::new(format!("not a valid PNG image: {error}"));
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let mut decoder = Decoder::new(Cursor::new(bytes));
    let (width, height) = decoder.read_header_info().map_err(invalid)?.size();
    if width.max(height) > MAX_SIDE || u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(Error::new(format!(
            "the image is {width} × {height}; the limit is {MAX_PIXELS} pixels, and {MAX_SIDE} on a side"
        )));
    }
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let mut reader = decoder.read_info().map_err(invalid)?;
    let (colour, depth) = reader.output_color_type();
    let pixel = colour.samples() * depth as usize / 8;

    let (width, mut shades, mut passes) = (width as usize, Vec::new(), Vec::new());
    while let Some(row) = reader.next_interlaced_row().map_err(invalid)? {
        let start = shades.len();
        shades.extend(row.data().chunks_exact(pixel).map(|samples| shade(samples, depth)));
        if let InterlaceInfo::Adam7(place) = row.interlace() {
            passes.push((start..shades.len(), *place));
        }
    }
    if passes.is_empty() {
        return Ok((width, shades));
    }
    let mut image = vec![CLEAR; width * height as usize];
    for (row, place) in passes {
        png::expand_interlaced_row(&mut image, width, &shades[row], &place, 8);
    }
    Ok((width, image))
}

/// The foreground that leaves out the commonest shade of the border.
fn guess(width: usize, shades: &[u8]) -> Foreground {
    let sides = shades.chunks(width).flat_map(|row| [row[0], row[width - 1]]);
    let mut border = [0_usize; 4];
    sides
        .chain(shades[..width].iter().chain(&shades[shades.len() - width..]).copied())
        .for_each(|shade| border[usize::from(shade)] += 1);
    let count = |wanted: u8| shades.iter().filter(|&&shade| shade == wanted).count();
    match (CLEAR..=LIGHT).max_by_key(|&shade| border[usize::from(shade)]) {
        Some(CLEAR) => Foreground::Opaque,
        Some(LIGHT) => Foreground::Dark,
        // Labels such as 0 and 1 are all dark. A soft edge around a white shape is not.
        Some(BLACK) if count(DARK) > count(LIGHT) => Foreground::Nonzero,
        _ => Foreground::Light,
    }
}

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let (width, shades) = decode(input)?;
    let mut foreground = intake.options.foreground;
    if foreground == Foreground::Auto {
        foreground = guess(width, &shades);
        let name = format!("{foreground:?}").to_lowercase();
        intake.note(&format!(
            "took the {name} pixels as the foreground, judging by the border; --foreground chooses"
        ));
        if foreground == Foreground::Light && shades[0] == BLACK && shades.contains(&DARK) {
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

    let mut rows = Rows::default();
    for (y, row) in (0..).zip(shades.chunks(width)) {
        for (x, shade) in (0..).zip(row) {
            if wanted.contains(shade) {
                rows.push_numbered(
                    [x, y].map(|at: i32| T::from_integer(at.into())),
                    true,
                    intake.rows,
                )?;
            } else {
                rows.count += 1;
            }
        }
        intake.take_if_full(&mut rows)?;
    }
    intake.take(rows)
}
