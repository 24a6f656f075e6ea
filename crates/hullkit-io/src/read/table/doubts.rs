//! A second look at a layout, so that no guess is made in silence.

use super::layout::Layout;
use super::lines::{Line, is_number, is_value, rows};
use super::names::{ambiguous, usual_pairs};
use crate::Error;
use crate::read::rows::Remark;

/// More columns of bare numbers than this are likelier a grid of values than a table of points.
pub(in crate::read) const MAX_BARE_COLUMNS: usize = 24;

/// What the user should hear, each with the byte of its line. `is_guess` tells that the first two
/// columns were taken for want of any names, which some evidence rules out altogether.
pub(super) fn review(
    lines: &[Line],
    layout: &Layout,
    is_guess: bool,
) -> Result<Vec<(usize, Remark)>, Error> {
    let (above, body) = lines.split_at(lines.partition_point(|line| line.start < layout.start));
    let Some(first) = rows(body).next() else { return Ok(Vec::new()) };
    let mut doubts = Vec::new();

    let numbers = |line: &Line| line.fields.iter().filter(|field| is_number(field)).count();
    let has_letters = |field: &str| field.contains(char::is_alphabetic);
    let is_like_data = |line: &&Line| match line.is_comment {
        true => {
            line.fields.len() == layout.width && line.has(layout.columns, is_number) == [true; 2]
        }
        false if layout.has_header => {
            line.end == layout.start && line.has(layout.columns, has_letters) == [false; 2]
        }
        false => is_number(&line.fields[0]) || numbers(line) > 1,
    };
    doubts.extend(above.iter().find(is_like_data).map(|line| (line.start, Remark::DataAbove)));

    // pandas writes this header for an array.
    let counts_from_0 = (0..)
        .zip(first.fields.iter().skip_while(|field| field.is_empty()))
        .all(|(i, field): (u32, _)| *field == i.to_string());
    let has_fractions = rows(body).any(|row| row.fields.iter().any(|field| field.contains('.')));
    if !layout.has_header
        && layout.delimiter == b','
        && counts_from_0
        && (has_fractions || layout.width > 2)
    {
        doubts.push((first.start, Remark::NumberedHeader));
    }
    if !is_guess || layout.width <= 2 {
        return Ok(doubts);
    }

    if let Some(row) =
        rows(body).find(|row| row.has([0, 1], is_value) == [true; 2] && !row.is_all_values())
    {
        return Err(ambiguous("there is no header, and not all columns are numbers", &row.fields));
    }
    let is_like_header = |line: &Line| !usual_pairs(&line.fields).is_empty();
    let comment_fits = above.last().is_some_and(|line| {
        line.is_comment && line.fields.len() == layout.width && numbers(line) == 0
    });
    if comment_fits || above.iter().any(is_like_header) {
        return Err(ambiguous(
            "a line above the rows may be a header, but does not show which columns are the coordinates",
            &first.fields,
        ));
    }
    let count = rows(body).count();
    if layout.width > MAX_BARE_COLUMNS || count == 2 && layout.width > 4 {
        return Err(ambiguous(
            "the rows are long, as in a grid of values or a transposed table",
            &first.fields,
        ));
    }
    let ids: Vec<i128> =
        rows(body).filter_map(|row| row.fields[0].parse::<i64>().ok()).map(i128::from).collect();
    if ids.len() >= 3 && ids.len() + 1 >= count && ids.windows(2).all(|pair| pair[1] == pair[0] + 1)
    {
        doubts.push((first.start, Remark::CountingColumn));
    }
    Ok(doubts)
}
