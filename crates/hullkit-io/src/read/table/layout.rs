//! How a table is laid out: all that the parser needs to know to read its rows.

use crate::read::rows::Remark;

/// The decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Decimal {
    Point,
    Comma,
    /// The first lines hold only whole numbers.
    Either,
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub delimiter: u8,
    pub decimal: Decimal,
    pub columns: [usize; 2],
    /// The columns of the selection's fields.
    pub fields: Vec<usize>,
    /// The fields in the header, or else in the first row.
    pub width: usize,
    pub has_header: bool,
    pub in_degrees: bool,
    /// The byte where the rows start.
    pub start: usize,
    /// The rows that a Qhull file says it has.
    pub promised: Option<u64>,
    /// What may have been misjudged, each with the byte of its line.
    pub warnings: Vec<(usize, Remark)>,
}
