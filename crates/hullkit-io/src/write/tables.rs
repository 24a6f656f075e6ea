//! CSV.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use super::Record;
use super::parallel::write_each;
use crate::Number;
use crate::attributes::text;
use crate::number::Shown;

/// Appends a text and its comma. An apostrophe stops a spreadsheet from running it as a formula.
fn push_field(line: &mut String, text: &str) {
    let is_live =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if is_live && !text.parse::<f64>().is_ok_and(f64::is_finite) { "'" } else { "" };
    // Spreadsheets in many locales split at semicolons and tabs too. Quotes tell empty text from a null.
    if text.is_empty() || text.contains([',', '"', '\r', '\n', ';', '\t']) {
        line.extend(["\"", guard, &text.replace('"', "\"\""), "\","]);
    } else {
        line.extend([guard, text, ","]);
    }
}

/// The columns of the attributes: every name that a record has, in order of first appearance.
struct Columns<'a> {
    header: String,
    positions: HashMap<&'a str, usize>,
}

impl<'a> Columns<'a> {
    /// There are no records at all only where there would have been groups.
    fn of<T>(records: &'a [Record<T>]) -> Self {
        let mut header = String::from(if records.is_empty() { "group," } else { "" });
        let mut positions = HashMap::new();
        for (name, _) in records.iter().flat_map(|record| record.attributes.iter()) {
            let next = positions.len();
            if *positions.entry(name).or_insert(next) == next {
                push_field(&mut header, name);
            }
        }
        Self { header, positions }
    }

    fn fields<T>(&self, record: &Record<T>) -> String {
        let (mut line, mut values) = (String::new(), vec![None; self.positions.len()]);
        record
            .attributes
            .iter()
            .for_each(|(name, value)| values[self.positions[name]] = text(value));
        for value in values {
            match value {
                Some(text) => push_field(&mut line, &text),
                None => line.push(','),
            }
        }
        line
    }
}

pub(super) fn vertices<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    let columns = Columns::of(records);
    writeln!(out, "{}index,x,y", columns.header)?;
    write_each(records.len(), out, &|at, lines| {
        let (record, fields) = (&records[at], columns.fields(&records[at]));
        record.vertices().iter().enumerate().try_for_each(|(i, &[x, y])| {
            lines.push_str(&fields);
            record.indices.get(i).map_or(Ok(()), |index| write!(lines, "{index}"))?;
            writeln!(lines, ",{},{}", Shown(x), Shown(y))
        })
    })
}

pub(super) fn summary<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    let columns = Columns::of(records);
    writeln!(out, "{}points,vertices,area,perimeter,diameter,width", columns.header)?;
    write_each(records.len(), out, &|at, lines| {
        let record = &records[at];
        write!(lines, "{}{},{}", columns.fields(record), record.points, record.vertices().len())?;
        for measure in record.measures() {
            lines.push(',');
            measure.map_or(Ok(()), |value| write!(lines, "{}", Shown(value)))?;
        }
        writeln!(lines)
    })
}
