//! A table's first lines, cut into fields, as evidence of its layout.

use std::collections::VecDeque;

use super::records::{BLANKS, Dialect, Record, next_record, unquote};
use crate::limits::MAX_PREAMBLE;
use crate::number::{Convert, Value};
use crate::read::text::decode;

/// The lines below the preamble that decide between layouts: enough to outvote a few odd rows, and
/// few enough to cut five ways in well under a millisecond.
const EVIDENCE: usize = 200;

/// The comments above a row that may hold its header. Exports put it last, or above a line or two
/// of units.
const COMMENTS: usize = 8;

/// A line that is not blank, cut by one delimiter.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub start: usize,
    pub end: usize,
    pub is_comment: bool,
    pub starts_quoted: bool,
    pub fields: Vec<String>,
}

pub(super) fn value(field: &str) -> Value<f64> {
    f64::parse(field.replace(',', ".").as_bytes())
}

pub(super) fn is_number(field: &str) -> bool {
    matches!(value(field), Value::Number(_) | Value::Rounded(_))
        || field.parse::<f64>().is_ok_and(f64::is_infinite)
}

pub(super) fn is_value(field: &str) -> bool {
    is_number(field) || value(field) == Value::Missing
}

impl Line {
    pub fn has(&self, columns: [usize; 2], test: fn(&str) -> bool) -> [bool; 2] {
        columns.map(|column| self.fields.get(column).is_some_and(|field| test(field)))
    }

    /// Its fields, less the empty ones at the end.
    pub fn filled(&self) -> &[String] {
        &self.fields
            [..self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |at| at + 1)]
    }

    /// Whether it could be a header: all names but perhaps the first, and then any empty fields.
    pub fn has_only_names(&self) -> bool {
        let names = self.filled();
        names.len() >= self.fields.len().min(2)
            && !names.iter().skip(1).any(|field| is_value(field))
    }

    pub fn count_numbers(&self) -> usize {
        self.fields.iter().filter(|field| is_number(field)).count()
    }

    /// Whether it reads 0, 1, …, after any empty field, as the header that pandas writes for an array.
    pub fn counts_from_0(&self) -> bool {
        let fields = self.filled();
        let fields = &fields[usize::from(fields.first().is_some_and(String::is_empty))..];
        fields.len() > 1 && (0_u32..).zip(fields).all(|(i, field)| *field == i.to_string())
    }

    /// Its fields up to a comment at its end.
    pub fn is_all_values(&self) -> bool {
        self.fields
            .iter()
            .take_while(|field| !field.starts_with("# ") && *field != "#")
            .all(|field| is_value(field))
    }
}

/// The first lines under one delimiter. Of each run of comments, only the last few are kept.
pub(super) fn lines(head: &[u8], delimiter: u8) -> Vec<Line> {
    let (mut rest, mut lines, mut comments) = (head, Vec::new(), VecDeque::new());
    let line = |record: Record<'_>, start, end| {
        let mut fields: Vec<_> =
            record.fields(delimiter).map(|field| decode(unquote(field).trim_ascii())).collect();
        if record.is_comment() {
            fields[0] = fields[0].trim_start_matches(['#', ' ']).into();
            fields.drain(..usize::from(delimiter == BLANKS && fields[0].is_empty()));
        }
        Line {
            start,
            end,
            is_comment: record.is_comment(),
            starts_quoted: record.text.starts_with(b"\""),
            fields,
        }
    };
    let (mut dialect, mut count) = (Dialect { delimiter, width: 0 }, 0);
    while count < MAX_PREAMBLE + EVIDENCE {
        let start = head.len() - rest.len();
        let Some(record) = next_record(&mut rest, dialect) else { break };
        if record.is_comment() {
            comments.drain(..comments.len().saturating_sub(COMMENTS - 1));
            comments.push_back((record, start, head.len() - rest.len()));
        } else if !record.is_blank(delimiter) {
            lines.extend(comments.drain(..).map(|(record, start, end)| line(record, start, end)));
            let line = line(record, start, head.len() - rest.len());
            (dialect.width, count) = (line.fields.len(), count + 1);
            lines.push(line);
        }
    }
    lines
}

/// The lines among which a header or the first row must be.
pub(super) fn preamble(lines: &[Line]) -> &[Line] {
    let end = rows(lines).nth(MAX_PREAMBLE + 1).map_or(usize::MAX, |line| line.start);
    &lines[..lines.partition_point(|line| line.start < end)]
}

pub(super) fn rows(lines: &[Line]) -> impl Iterator<Item = &Line> + Clone {
    lines.iter().filter(|line| !line.is_comment)
}
