//! A column of geometries, as nothing but their points.

use crate::{Error, wkb};

/// The x and y of every position of each geometry, holes and closing repeats included, in the layout
/// that [`hullkit::Batch`] takes.
///
/// ```
/// let mut column = hullkit_table::Geometries::new();
/// column.push_hex(b"0101000000000000000000F03F0000000000000040")?;
/// column.push_missing();
/// assert_eq!(column.into_parts(), (vec![[1.0, 2.0]], vec![0, 1, 1], vec![false, true]));
/// # Ok::<(), hullkit_table::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Geometries {
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) offsets: Vec<usize>,
    pub(crate) missing: Vec<bool>,
}

impl Default for Geometries {
    fn default() -> Self {
        Self::new()
    }
}

impl Geometries {
    /// No geometries.
    pub fn new() -> Self {
        Self { points: Vec::new(), offsets: vec![0], missing: Vec::new() }
    }

    /// The points; where each geometry's start, and the last one's end; and whether each is missing,
    /// as opposed to empty.
    pub fn into_parts(self) -> (Vec<[f64; 2]>, Vec<usize>, Vec<bool>) {
        (self.points, self.offsets, self.missing)
    }

    /// Adds a null.
    pub fn push_missing(&mut self) {
        self.end_row(true);
    }

    /// Adds a geometry in ISO or extended WKB, of either byte order. Z, M and an SRID are ignored.
    ///
    /// # Errors
    /// With its row, for WKB that is truncated, has bytes left over, or has curves. Nothing is added.
    pub fn push_wkb(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let before = self.points.len();
        if let Err(why) = wkb::read(bytes, &mut self.points) {
            self.points.truncate(before);
            return Err(self.refusal(&why));
        }
        self.end_row(false);
        Ok(())
    }

    /// [`push_wkb`](Self::push_wkb) for WKB in hexadecimal, as PostGIS prints it.
    ///
    /// # Errors
    /// As for `push_wkb`, and for text that is not hexadecimal.
    pub fn push_hex(&mut self, text: &[u8]) -> Result<(), Error> {
        let digit = |byte: u8| char::from(byte).to_digit(16);
        let (pairs, odd) = text.as_chunks::<2>();
        let bytes = pairs.iter().map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8));
        match bytes.collect::<Option<Vec<u8>>>().filter(|_| odd.is_empty()) {
            Some(bytes) => self.push_wkb(&bytes),
            None => Err(self.refusal("it is text, and not hexadecimal; convert WKT first")),
        }
    }

    pub(crate) fn end_row(&mut self, is_missing: bool) {
        self.offsets.push(self.points.len());
        self.missing.push(is_missing);
    }

    fn refusal(&self, why: &str) -> Error {
        Error::at(self.missing.len() as u64, format!("not valid WKB: {why}"))
    }
}
