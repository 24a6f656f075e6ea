//! PNG images, as a mask or as labels. A pixel is the point (column, row), and each pixel a row of input.

mod image;
mod labels;
mod mask;

use self::image::Image;
use super::intake::{Intake, SeekableFile};
use crate::{Error, Number};

pub(super) fn read<T: Number>(
    file: Box<dyn SeekableFile>,
    intake: &mut Intake<'_, T>,
) -> Result<(), Error> {
    let image = Image::open(file)?;
    intake.facts.images.add(intake.facts.rows, [image.width, image.height]);
    if intake.options.selection.fields().next().is_some() {
        labels::read(image, intake)
    } else {
        mask::read(image, intake)
    }
}
