//! Works out a table's layout from its first lines, or says what is ambiguous.

use hullkit_table::{is_longitude, named_pairs};

use super::checks;
use super::layout::{Decimal, Layout};
use super::lines::{Line, is_number, is_value, lines, rows};
use super::names::{self, ambiguous};
use super::records::BLANKS;
use crate::limits::MAX_PREAMBLE;
use crate::read::options::position;
use crate::read::text::count_lines;
use crate::{Error, ReadOptions};

/// In order of preference, where several fit equally.
const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];

/// One reading of the first lines: a header if any, and the rows below.
struct Reading<'a> {
    delimiter: u8,
    header: Option<&'a Line>,
    body: &'a [Line],
    promised: Option<u64>,
}

/// The layout, or `None` if there is nothing but blank lines and comments. The lines are cut by each
/// delimiter in turn, and the first of three ways to read them that works is taken.
pub(super) fn sniff(head: &[u8], options: &ReadOptions) -> Result<Option<Layout>, Error> {
    let cuts = DELIMITERS.map(|delimiter| (delimiter, lines(head, delimiter)));
    if rows(&cuts[DELIMITERS.len() - 1].1).next().is_none() {
        return Ok(None);
    }
    let reading = qhull(&cuts[DELIMITERS.len() - 1].1)
        .or_else(|| by_header(&cuts, options))
        .or_else(|| by_numbers(&cuts, options));
    let Some(reading) = reading else {
        // Show the cut that most lines agree with.
        let agreement = |lines: &[Line]| rows(lines).filter(|line| line.fields.len() > 1).count();
        let lines = cuts
            .iter()
            .rev()
            .map(|cut| &cut.1)
            .max_by_key(|lines| agreement(lines))
            .map_or(&[][..], Vec::as_slice);
        let width = rows(lines).last().map_or(0, |line| line.fields.len());
        let first = rows(lines)
            .find(|line| line.fields.len() == width)
            .map_or(&[][..], |line| &line.fields);
        return Err(ambiguous("found no two columns of coordinates", first)
            .below(1 + lines_before(head, lines, width)));
    };
    let mut layout = reading.layout(options)?;
    if layout.promised.is_none() {
        let lines = cuts.iter().find(|cut| cut.0 == layout.delimiter).map_or(&[][..], |cut| &cut.1);
        let is_guess = !layout.has_header && options.columns.is_none();
        layout.warnings = checks::review(lines, &layout, is_guess)?;
    }
    Ok(Some(layout))
}

fn lines_before(head: &[u8], lines: &[Line], width: usize) -> u64 {
    rows(lines)
        .find(|line| line.fields.len() == width)
        .map_or(0, |line| count_lines(&head[..line.start]))
}

/// Qhull's text: the dimension and perhaps a comment, then the count on a line of its own.
fn qhull(lines: &[Line]) -> Option<Reading<'_>> {
    let [first, second, ..] = lines else { return None };
    let ([dimension, comment @ ..], [count]) = (&first.fields[..], &second.fields[..]) else {
        return None;
    };
    let (dimension, promised) = (dimension.parse::<usize>().ok()?, Some(count.parse().ok()?));
    let fits = rows(&lines[2..]).next().is_none_or(|row| row.fields.len() == dimension);
    (dimension >= 2 && fits && comment.first().is_none_or(|word| !is_number(word)))
        .then_some(Reading { delimiter: BLANKS, header: Some(second), body: &lines[2..], promised })
}

/// The first line that names the coordinates, above any row of numbers.
fn by_header<'a>(cuts: &'a [(u8, Vec<Line>)], options: &ReadOptions) -> Option<Reading<'a>> {
    let names_them = |line: &Line| match &options.columns {
        None => !named_pairs(&line.fields).is_empty(),
        Some(columns) => columns.iter().any(|column| {
            position(column).is_none() && !names::named(&line.fields, column).is_empty()
        }),
    };
    let is_data = |line: &&Line| line.has([0, 1], is_number) == [true; 2] && line.is_all_values();
    let first_data =
        cuts.iter().filter_map(|(_, lines)| rows(lines).find(is_data)).map(|line| line.start).min();

    let candidates = cuts.iter().flat_map(|(delimiter, lines)| {
        let above = lines
            .iter()
            .take(MAX_PREAMBLE)
            .take_while(|line| first_data.is_none_or(|start| line.start < start));
        above.enumerate().filter(|(_, line)| line.fields.len() > 1 && names_them(line)).filter_map(
            |(at, line)| {
                // A title such as "Positions in x, y" has the names too, but not the shape of the
                // rows.
                let (body, width) = (&lines[at + 1..], line.fields.len());
                let next = rows(body).next();
                let fits = next.is_none_or(|row| {
                    row.fields.len() == width && row.fields.iter().any(|field| is_value(field))
                });
                let is_prose = line.is_comment || *delimiter == BLANKS;
                let has_row_names = next.is_some_and(|row| has_row_names(line, row));
                let reading =
                    Reading { delimiter: *delimiter, header: Some(line), body, promised: None };
                (fits || has_row_names || !is_prose)
                    .then_some(((!fits, line.is_comment, line.start), reading))
            },
        )
    });
    // A later header that fits may only outrank one with nothing like a row in between.
    let mut candidates: Vec<_> = candidates.collect();
    let has_numbers = |row: &&Line| row.fields.iter().filter(|field| is_number(field)).count() > 1;
    let first_row = |delimiter: u8| {
        let (_, reading) = candidates.iter().find(|(_, reading)| reading.delimiter == delimiter)?;
        rows(reading.body).find(has_numbers).map(|row| row.start)
    };
    let limit = DELIMITERS.into_iter().filter_map(first_row).min();
    candidates.retain(|((_, _, start), _)| limit.is_none_or(|limit| *start < limit));
    candidates.into_iter().min_by_key(|candidate| candidate.0).map(|candidate| candidate.1)
}

/// R's `write.table` starts each row with a quoted name, for which the header has no field.
fn has_row_names(header: &Line, row: &Line) -> bool {
    header.starts_quoted && row.starts_quoted && row.fields.len() == header.fields.len() + 1
}

/// The delimiter under which most lines are rows of numbers, and what stands above the first.
fn by_numbers<'a>(cuts: &'a [(u8, Vec<Line>)], options: &ReadOptions) -> Option<Reading<'a>> {
    let chosen = options.columns.as_ref().and_then(|[x, y]| Some([position(x)?, position(y)?]));
    let columns = chosen.unwrap_or([0, 1]);
    let is_row = |line: &Line| {
        !line.is_comment
            && line.has(columns, is_value) == [true; 2]
            && (chosen.is_some() || line.is_all_values())
    };
    let is_full_row = |line: &Line| is_row(line) && line.has(columns, is_number) == [true; 2];
    let score = |lines: &[Line]| {
        (lines.iter().any(is_full_row), lines.iter().filter(|line| is_row(line)).count())
    };
    let (delimiter, lines) = cuts.iter().rev().max_by_key(|(_, lines)| score(lines))?;

    // Lines of a row's shape with a number for a coordinate are rows too, if bad ones.
    let width = lines.iter().find(|line| is_row(line))?.fields.len();
    let is_bad_row = |line: &Line| {
        !line.is_comment
            && line.fields.len() == width
            && line.has(columns, is_number).contains(&true)
    };
    let (above, body) = lines.split_at(
        lines.iter().take(MAX_PREAMBLE + 1).position(|line| is_row(line) || is_bad_row(line))?,
    );
    // A spreadsheet pads a title with empty fields.
    let is_header =
        |line: &&Line| line.fields.len() == width && line.has(columns, str::is_empty) == [false; 2];
    let header = rows(above).last().filter(is_header);
    Some(Reading { delimiter: *delimiter, header, body, promised: None })
}

impl Reading<'_> {
    fn layout(&self, options: &ReadOptions) -> Result<Layout, Error> {
        let first_row = rows(self.body).next();
        let mut header = self
            .header
            .filter(|_| self.promised.is_none())
            .map_or(Vec::new(), |line| line.fields.clone());
        if self
            .header
            .zip(first_row)
            .is_some_and(|(header, row)| self.promised.is_none() && has_row_names(header, row))
        {
            header.insert(0, String::new());
        }
        let width = if header.is_empty() {
            first_row.map_or(2, |row| row.fields.len())
        } else {
            header.len()
        };

        let columns = match (&options.columns, &named_pairs(&header)[..]) {
            (Some([x, y]), _) => {
                [names::find(&header, "--x", x, width)?, names::find(&header, "--y", y, width)?]
            }
            (None, &[pair]) => pair,
            (None, []) if header.is_empty() => [0, 1],
            (None, []) => {
                return Err(ambiguous("no columns have the usual names of coordinates", &header));
            }
            (None, _) => {
                return Err(ambiguous("several columns could be the coordinates", &header));
            }
        };
        let fields =
            options.selection.fields().map(|(flag, name)| names::find(&header, flag, name, width));
        let fields = fields.collect::<Result<_, _>>()?;
        Ok(Layout {
            delimiter: self.delimiter,
            decimal: if options.decimal_comma { Decimal::Comma } else { self.decimal(columns)? },
            columns,
            fields,
            width,
            has_header: !header.is_empty(),
            in_degrees: columns
                .iter()
                .any(|&column| header.get(column).is_some_and(|name| is_longitude(name))),
            start: self
                .header
                .map(|line| line.end)
                .or(self.body.first().map(|line| line.start))
                .unwrap_or(0),
            promised: self.promised,
            warnings: Vec::new(),
        })
    }

    fn decimal(&self, columns: [usize; 2]) -> Result<Decimal, Error> {
        let values =
            rows(self.body).flat_map(|row| columns.map(|column| row.fields.get(column))).flatten();
        let numbers = values.filter(|field| is_number(field));
        let (mut commas, mut points) = (
            numbers.clone().filter(|field| field.contains(',')),
            numbers.filter(|field| field.contains('.')),
        );
        let could_be_thousands = |field: &String| {
            let (whole, rest) =
                field.trim_start_matches(['-', '+']).split_once(',').unwrap_or_default();
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
        };
        Ok(match (commas.clone().next(), points.next()) {
            (None, None) if self.delimiter == b';' => Decimal::Either,
            (None, _) => Decimal::Point,
            (Some(_), _) if self.delimiter == b';' || !commas.all(could_be_thousands) => {
                Decimal::Comma
            }
            (Some(field), _) => {
                return Err(Error::new(format!(
                    "the comma in {field:?} could mark decimals or thousands; pass --decimal-comma, or save the file without thousands separators"
                )));
            }
        })
    }
}
