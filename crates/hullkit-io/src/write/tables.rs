//! CSV.

use std::io::{self, Write};

use super::Record;
use crate::Number;
use crate::number::Shown;

/// The group's column in the header: there if the hulls have names, or if there are none at all.
fn header<T>(records: &[Record<T>]) -> &'static str {
    if records.first().is_none_or(|record| record.group.is_some()) { "group," } else { "" }
}

/// A group's field and its comma. An apostrophe stops a spreadsheet from running a name as a
/// formula.
fn group_field<T>(record: &Record<T>) -> io::Result<String> {
    let Some(name) = &record.group else { return Ok(String::new()) };
    let is_live =
        name.starts_with(['\t', '\r']) || name.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if is_live && !name.parse::<f64>().is_ok_and(f64::is_finite) { "'" } else { "" };
    // Spreadsheets in many locales split at semicolons and tabs too.
    let style = if name.contains([';', '\t']) {
        csv::QuoteStyle::Always
    } else {
        csv::QuoteStyle::Necessary
    };
    let mut writer =
        csv::WriterBuilder::new().quote_style(style).buffer_capacity(64).from_writer(Vec::new());
    writer.write_record([format!("{guard}{name}")])?;
    let line = writer.into_inner().map_err(|error| error.into_error())?;
    Ok(format!("{},", String::from_utf8_lossy(&line[..line.len() - 1])))
}

pub(super) fn vertices<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}index,x,y", header(records))?;
    for record in records {
        let group = group_field(record)?;
        for (i, &[x, y]) in record.vertices().iter().enumerate() {
            out.write_all(group.as_bytes())?;
            record.indices.get(i).map_or(Ok(()), |index| write!(out, "{index}"))?;
            writeln!(out, ",{},{}", Shown(x), Shown(y))?;
        }
    }
    Ok(())
}

pub(super) fn summary<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}points,vertices,area,perimeter,diameter,width", header(records))?;
    for record in records {
        let (area, [perimeter, diameter, width]) = (
            Shown(record.area),
            [record.perimeter(), record.diameter(), record.width()].map(Shown),
        );
        let (group, points, vertices) =
            (group_field(record)?, record.points, record.vertices().len());
        writeln!(out, "{group}{points},{vertices},{area},{perimeter},{diameter},{width}")?;
    }
    Ok(())
}
