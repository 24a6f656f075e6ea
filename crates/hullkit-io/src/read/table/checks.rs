//! A second look at a layout, so that no guess is made in silence. Each check is one function, and
//! gives either a warning or a refusal.

use hullkit_table::internal::names_coordinates;

use super::layout::Layout;
use super::lines::{Line, is_number, is_value, rows};
use crate::Error;
use crate::limits::MAX_BARE_COLUMNS;
use crate::read::columns::{Columns, ambiguous};
use crate::read::remarks::Remark;

/// The first lines of a table, on either side of where its rows start.
struct Evidence<'a> {
    layout: &'a Layout,
    above: &'a [Line],
    body: &'a [Line],
    first_row: &'a Line,
}

/// The warnings, each with the byte of its line. `is_guess` tells that the first two columns were
/// taken for want of any names, which some evidence rules out altogether.
pub(super) fn review(
    lines: &[Line],
    layout: &Layout,
    is_guess: bool,
) -> Result<Vec<(usize, Remark)>, Error> {
    let (above, body) = lines.split_at(lines.partition_point(|line| line.start < layout.start));
    let Some(first_row) = rows(body).next() else { return Ok(Vec::new()) };
    let evidence = Evidence { layout, above, body, first_row };

    let mut warnings = Vec::new();
    warnings.extend(evidence.data_above().map(|line| (line.start, Remark::DataAbove)));
    if evidence.has_numbered_header() {
        warnings.push((first_row.start, Remark::NumberedHeader));
    }
    if is_guess && layout.width > 2 {
        evidence.refuse_mixed_columns()?;
        evidence.refuse_possible_header()?;
        evidence.refuse_long_rows()?;
        if evidence.first_column_counts_up() {
            warnings.push((first_row.start, Remark::CountingColumn));
        } else if Remark::suits_transposed(rows(body).count() as u64, layout.width as u64) {
            warnings.push((first_row.start, Remark::Transposed));
        }
    }
    Ok(warnings)
}

impl Evidence<'_> {
    /// A line that was passed over as a comment, a header or a title, but looks like a row.
    fn data_above(&self) -> Option<&Line> {
        let Layout { width, has_header, start, columns: Columns { points: columns, .. }, .. } =
            *self.layout;
        let has_letters = |field: &str| field.contains(char::is_alphabetic);
        self.above.iter().find(|line| {
            if line.is_comment {
                line.fields.len() == width && line.has(columns, is_number) == [true; 2]
            } else if has_header {
                line.end == start
                    && !line.counts_from_0()
                    && line.has(columns, has_letters) == [false; 2]
            } else {
                is_number(&line.fields[0]) || line.count_numbers() > 1
            }
        })
    }

    /// Whether the first row reads 0, 1, …, which is the header that pandas writes for an array.
    fn has_numbered_header(&self) -> bool {
        let Layout { has_header, delimiter, width, .. } = *self.layout;
        let has_fractions =
            rows(self.body).any(|row| row.fields.iter().any(|field| field.contains('.')));
        !has_header
            && delimiter == b','
            && self.first_row.counts_from_0()
            && (has_fractions || width > 2)
    }

    /// With text among the columns, the first two are as likely an id and something else.
    fn refuse_mixed_columns(&self) -> Result<(), Error> {
        let is_mixed = |row: &&Line| row.has([0, 1], is_value) == [true; 2] && !row.is_all_values();
        rows(self.body).find(is_mixed).map_or(Ok(()), |row| {
            Err(ambiguous("there is no header, and not all columns are numbers", &row.fields))
        })
    }

    /// A line above the rows may name the columns in a way that we did not understand.
    fn refuse_possible_header(&self) -> Result<(), Error> {
        let comment_fits = self.above.last().is_some_and(|line| {
            line.is_comment && line.fields.len() == self.layout.width && line.count_numbers() == 0
        });
        let names_them = self.above.iter().any(|line| names_coordinates(&line.fields));
        self.refuse_if(
            comment_fits || names_them,
            "a line above the rows may be a header, but does not show which columns are the coordinates",
        )
    }

    /// Many columns are likelier a raster, and two long rows a row of x and a row of y.
    fn refuse_long_rows(&self) -> Result<(), Error> {
        let width = self.layout.width;
        self.refuse_if(
            width > MAX_BARE_COLUMNS || rows(self.body).count() == 2 && width > 4,
            "the rows are long, as in a grid of values or a transposed table",
        )
    }

    /// Whether it has rising whole numbers in at least three rows, and in all but at most one.
    fn first_column_counts_up(&self) -> bool {
        let ids =
            Vec::from_iter(rows(self.body).filter_map(|row| row.fields[0].parse::<i64>().ok()));
        ids.len() >= 3 && ids.len() + 1 >= rows(self.body).count() && ids.is_sorted_by(|a, b| a < b)
    }

    fn refuse_if(&self, is_ambiguous: bool, why: &str) -> Result<(), Error> {
        if is_ambiguous { Err(ambiguous(why, &self.first_row.fields)) } else { Ok(()) }
    }
}
