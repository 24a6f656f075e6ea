//! Well-known text: any number of geometries. The `wkt` crate judges each one's grammar. The
//! numbers are then taken from the text itself, so that they are read as exactly as a table's.

use std::io::{BufRead, BufReader};

use super::intake::{Input, Intake};
use super::rows::Rows;
use super::text::{bad_text, count_lines};
use crate::limits::MAX_NESTING;
use crate::number::Value;
use crate::{Error, Number};

const TYPES: [&str; 7] = [
    "POINT",
    "LINESTRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// Whether a bracket opens on numbers or on another geometry.
fn is_bracketed(body: &str) -> bool {
    let inside = body.trim_start_matches(['(', ' ', '\t', '\r', '\n']);
    let is_word = inside.starts_with(char::is_alphabetic);
    body.starts_with('(')
        && (!is_word
            || TYPES.iter().chain(&["EMPTY", "NAN", "INF"]).any(|word| inside.starts_with(word)))
}

/// Whether text starts with a geometry, and not with a header such as `Point (id),x,y`.
pub(super) fn starts(text: &[u8]) -> bool {
    let upper = String::from_utf8_lossy(text).to_ascii_uppercase();
    let after_type = TYPES.iter().filter_map(|name| upper.strip_prefix(name));
    let mut bodies = after_type
        .map(|rest| rest.trim_start().trim_start_matches('Z').trim_start_matches('M').trim_start());
    upper.starts_with("SRID=") || bodies.any(|body| body.starts_with("EMPTY") || is_bracketed(body))
}

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let (mut input, mut text, mut depth) = (BufReader::new(input), Vec::new(), 0_usize);
    loop {
        let buffer = input.fill_buf()?;
        let len = buffer.len();
        for &byte in buffer {
            text.push(byte);
            match byte {
                b'(' => depth += 1,
                b')' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > MAX_NESTING {
                let line = intake.lines + count_lines(&text) + 1;
                return Err(Error::new(format!(
                    "brackets nest deeper than the limit of {MAX_NESTING}"
                ))
                .below(line));
            }
            let ends_empty =
                || text.last_chunk::<5>().is_some_and(|word| word.eq_ignore_ascii_case(b"EMPTY"));
            if depth == 0 && (byte == b')' || ends_empty()) {
                geometry(&text, intake)?;
                text.clear();
            }
        }
        input.consume(len);
        if len == 0 {
            return if text.iter().all(is_separator) { Ok(()) } else { geometry(&text, intake) };
        }
    }
}

fn is_separator(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || b",;".contains(byte)
}

/// Reads one geometry, with whatever separated it from the one before.
fn geometry<T: Number>(text: &[u8], intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let mut start = text.iter().take_while(|byte| is_separator(byte)).count();
    let first_line = intake.lines + count_lines(&text[..start]) + 1;
    if text[start..].first_chunk::<5>().is_some_and(|word| word.eq_ignore_ascii_case(b"SRID=")) {
        intake.facts.in_degrees |= text[start + 5..].starts_with(b"4326;");
        start += text[start..].iter().position(|&byte| byte == b';').map_or(0, |at| at + 1);
    }
    let body = &text[start..];
    let refusal = |why: &str| bad_text(body, &format!("is not valid WKT: {why}")).below(first_line);
    let parsed = std::str::from_utf8(body)
        .ok()
        .filter(|body| body.is_ascii() && !body.contains('\0'))
        .ok_or_else(|| refusal("it is not ASCII text"))?;
    parsed.parse::<wkt::Wkt<f64>>().map_err(refusal)?;

    if intake.options.selection.each {
        let number = intake.facts.next_feature();
        intake.facts.start_group(number);
    }

    // Between brackets and commas stands either a word or a position.
    let mut rows = Rows::default();
    rows.lines = first_line - intake.lines;
    for item in body.split(|byte| b"(),".contains(byte)) {
        let (blank, item) = item.split_at(item.len() - item.trim_ascii_start().len());
        rows.lines += count_lines(blank);
        let mut words = item.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        if let (Some(x), Some(y)) = (words.next(), words.next())
            && !x[0].is_ascii_alphabetic()
        {
            let (values, line): ([Value<T>; 2], _) =
                ([x, y].map(T::parse), intake.lines + rows.lines);
            rows.push(values, intake.options.strict)
                .map_err(|(axis, why)| bad_text([x, y][axis], why).below(line))?;
        }
        rows.lines += count_lines(item);
    }
    rows.lines -= 1;
    intake.take(rows)
}
