//! Masks, whose foreground pixels are the points. The image is decoded twice if its border must first show
//! the foreground.

use png::{BitDepth, Transformations};

use super::image::{Image, Line, points};
use crate::read::intake::Intake;
use crate::read::rows::Rows;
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

impl Image {
    /// Decodes it once more, and visits each line with its shades.
    fn scan_shades(
        &mut self,
        visit: &mut impl FnMut(Line<'_>, &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut shades = Vec::new();
        self.scan(Transformations::EXPAND, &mut |line @ Line { data, colour, depth, .. }| {
            shades.clear();
            match colour.samples() * depth as usize / 8 {
                1 => shades.extend(data.iter().map(|&grey| shade(&[grey], BitDepth::Eight))),
                pixel => {
                    shades.extend(data.chunks_exact(pixel).map(|samples| shade(samples, depth)))
                }
            }
            visit(line, &shades)
        })
    }

    /// The foreground that leaves out the commonest shade of the border, and whether that leaves out
    /// dark pixels on black.
    fn guess(&mut self) -> Result<(Foreground, bool), Error> {
        let (mut border, [mut dark, mut light], mut corner) = ([0_usize; 4], [0; 2], CLEAR);
        let (last_x, last_y) = (self.width - 1, self.height - 1);
        self.scan_shades(&mut |Line { x, y, step, .. }, shades| {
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

pub(super) fn read<T: Number>(mut image: Image, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let mut foreground = intake.options.foreground;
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

    let (mut rows, width) = (Rows::default(), image.width);
    let mut take_row = |y: usize, shades: &[u8]| {
        let mut x = 0;
        for run in shades.chunk_by(|a, b| wanted.contains(a) == wanted.contains(b)) {
            if wanted.contains(&run[0]) {
                rows.push_points(points(x..x + run.len(), y));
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
        image.scan_shades(&mut |Line { x, y, step, .. }, shades| {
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
        image.scan_shades(&mut |line, shades| take_row(line.y, shades))?;
    }
    intake.take(rows)
}
