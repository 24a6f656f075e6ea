//! Delimited text. The [`layout`] is [`sniff`]ed from the first lines. The rest is cut into blocks of whole
//! [`records`], and one batch of blocks is [`parse`]d in parallel while the next is read.

mod checks;
mod degrees;
mod layout;
mod lines;
mod parse;
mod reading;
mod records;
mod shapes;
mod sniff;

use std::io::Read;
use std::sync::OnceLock;

use self::records::{Dialect, whole_records};
use super::advice::straighten;
use super::intake::{Input, Intake};
use super::rows::Rows;
use super::text::count_lines;
use crate::limits::{MAX_GEOMETRY_LINE, MAX_LINE};
use crate::parallel::each_beside;
use crate::{Error, Number};

/// A block's text and its points fit the L2 cache together.
const BLOCK: usize = 256 << 10;

/// Blocks to a batch. Two batches and the points of one are in memory at once: 24 MiB at worst.
const BATCH: usize = 16;

/// Cuts the input at ends of records.
struct Blocks<'a> {
    input: Input<'a>,
    /// What has been read past the last cut.
    rest: Vec<u8>,
    at_end: bool,
    /// The limit on a record.
    longest: usize,
}

impl Blocks<'_> {
    fn read(&mut self, more: usize) -> Result<(), Error> {
        self.rest.reserve_exact(more);
        self.at_end = self.input.by_ref().take(more as u64).read_to_end(&mut self.rest)? < more;
        Ok(())
    }

    /// The next block. One that is too long comes unfinished, for the parser to refuse at its line.
    fn next(&mut self, dialect: Dialect) -> Result<Option<Vec<u8>>, Error> {
        let mut is_long = false;
        loop {
            if !self.at_end {
                // Doubling keeps the search for the end of a long record linear.
                self.read(if is_long { self.rest.len() } else { BLOCK })?;
            }
            let whole =
                if self.at_end { self.rest.len() } else { whole_records(&self.rest, dialect) };
            if whole > 0 {
                let rest = self.rest.split_off(whole);
                return Ok(Some(std::mem::replace(&mut self.rest, rest)));
            } else if self.at_end {
                return Ok(None);
            }
            (self.at_end, is_long) = (self.rest.len() > self.longest + 1, true);
        }
    }

    fn batch(&mut self, dialect: Dialect) -> Result<Vec<Vec<u8>>, Error> {
        std::iter::from_fn(|| self.next(dialect).transpose()).take(BATCH).collect()
    }
}

/// Whether text has a geometry that may be long, in WKT or in hexadecimal WKB.
fn has_long_geometries(text: &[u8]) -> bool {
    let starts = [
        "POLYGON",
        "Polygon",
        "LINESTRING",
        "LineString",
        "MULTIPOINT",
        "MultiPoint",
        "0102000",
        "0103000",
        "0104000",
        "0105000",
        "0106000",
    ];
    starts.iter().any(|start| memchr::memmem::find(text, start.as_bytes()).is_some())
}

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let mut blocks = Blocks { input, rest: Vec::new(), at_end: false, longest: MAX_LINE };
    let layout = loop {
        blocks.read((2 * MAX_LINE).max(blocks.rest.len()))?;
        let text = &blocks.rest;
        let head = if blocks.at_end {
            text
        } else {
            &text[..whole_records(text, Dialect { delimiter: 0, width: 0 })]
        };
        // Only a long line makes the search worth its time.
        let has_long = |text: &[u8]| {
            text.split(|byte| b"\r\n".contains(byte)).any(|line| line.len() > MAX_LINE)
        };
        let longest =
            if has_long(text) && has_long_geometries(text) { MAX_GEOMETRY_LINE } else { MAX_LINE };
        if (MAX_LINE + 1..=longest).contains(&(text.len() - head.len())) && head.len() < MAX_LINE {
            continue;
        }
        if let Some(long) =
            head.split(|byte| b"\r\n".contains(byte)).position(|line| line.len() > longest)
        {
            let before: usize = head
                .split(|byte| b"\r\n".contains(byte))
                .take(long)
                .map(|line| line.len() + 1)
                .sum();
            return Err(
                parse::too_long(longest).below(intake.lines + count_lines(&head[..before]) + 1)
            );
        }
        match sniff::sniff(head, intake.options)? {
            Some(layout) => break layout,
            None if blocks.at_end => {
                intake.has_only_points();
                return Ok(());
            }
            None if text.len() - head.len() > longest => {
                return Err(parse::too_long(longest).below(intake.lines + count_lines(head) + 1));
            }
            None => {
                intake.lines += count_lines(head);
                blocks.rest.drain(..head.len());
            }
        }
    };

    let mut above = Rows::default();
    for &(start, remark) in &layout.warnings {
        above.lines = count_lines(&blocks.rest[..start]) + 1;
        above.remark(remark);
    }
    above.lines = count_lines(&blocks.rest[..layout.start]);
    intake.take(above)?;
    intake.has_columns(&layout.columns);
    blocks.longest = if layout.columns.is_geometry { MAX_GEOMETRY_LINE } else { MAX_LINE };
    blocks.rest.drain(..layout.start);

    let (options, name) = (intake.options, intake.name);
    let parse = if layout.columns.is_geometry { shapes::parse } else { parse::parse };
    let mut batch = blocks.batch(layout.dialect())?;
    while !batch.is_empty() {
        let known = &intake.facts.groups;
        let parse_block = |block: &Vec<u8>| {
            let mut rows = parse(block, &layout, options)?;
            rows.find_groups(known);
            Ok(rows)
        };
        let (parsed, mut next) = ([const { OnceLock::new() }; BATCH], Ok(Vec::new()));
        each_beside(batch.len(), &|at| _ = parsed[at].set(parse_block(&batch[at])), &mut || {
            next = blocks.batch(layout.dialect())
        });
        for rows in parsed.into_iter().filter_map(OnceLock::into_inner) {
            intake.take(rows.map_err(|error: Error| {
                error
                    .if_curved(|cause| straighten(cause, layout.geometry_name.as_deref(), name))
                    .below(intake.lines)
            })?)?;
        }
        batch = next?;
    }
    match layout.promised {
        Some(promised) if promised != intake.rows => Err(Error::new(format!(
            "its header promises {promised} points, but it has {}",
            intake.rows
        ))),
        _ => Ok(()),
    }
}
