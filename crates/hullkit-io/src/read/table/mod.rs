//! Delimited text. The [`layout`] is [`sniff`]ed from the first lines. The rest is cut into blocks of whole
//! [`records`], and one batch of blocks is [`parse`]d in parallel while the next is read.

mod checks;
mod layout;
mod lines;
mod names;
mod parse;
mod records;
mod sniff;

use std::io::Read;

use rayon::prelude::*;

use self::records::whole_records;
use super::intake::{Input, Intake};
use super::rows::Rows;
use super::text::count_lines;
use crate::limits::MAX_LINE;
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
}

impl Blocks<'_> {
    fn read(&mut self, more: usize) -> Result<(), Error> {
        self.rest.reserve_exact(more);
        self.at_end = self.input.by_ref().take(more as u64).read_to_end(&mut self.rest)? < more;
        Ok(())
    }

    /// The next block. One that is too long comes unfinished, for the parser to refuse at its line.
    fn next(&mut self, delimiter: u8) -> Result<Option<Vec<u8>>, Error> {
        loop {
            if !self.at_end {
                self.read(BLOCK)?;
            }
            let whole =
                if self.at_end { self.rest.len() } else { whole_records(&self.rest, delimiter) };
            if whole > 0 {
                let rest = self.rest.split_off(whole);
                return Ok(Some(std::mem::replace(&mut self.rest, rest)));
            } else if self.at_end {
                return Ok(None);
            }
            self.at_end = self.rest.len() > MAX_LINE + 1;
        }
    }

    fn batch(&mut self, delimiter: u8) -> Result<Vec<Vec<u8>>, Error> {
        std::iter::from_fn(|| self.next(delimiter).transpose()).take(BATCH).collect()
    }
}

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let mut blocks = Blocks { input, rest: Vec::new(), at_end: false };
    let layout = loop {
        blocks.read(2 * MAX_LINE)?;
        let text = &blocks.rest;
        let head = if blocks.at_end { text } else { &text[..whole_records(text, 0)] };
        if let Some(long) =
            head.split(|byte| b"\r\n".contains(byte)).position(|line| line.len() > MAX_LINE)
        {
            let before: usize = head
                .split(|byte| b"\r\n".contains(byte))
                .take(long)
                .map(|line| line.len() + 1)
                .sum();
            return Err(parse::too_long().below(intake.lines + count_lines(&head[..before]) + 1));
        }
        match sniff::sniff(head, intake.options)? {
            Some(layout) => break layout,
            None if blocks.at_end => return Ok(()),
            None if text.len() - head.len() > MAX_LINE => {
                return Err(parse::too_long().below(intake.lines + count_lines(head) + 1));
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
    intake.facts.in_degrees |= layout.in_degrees;
    blocks.rest.drain(..layout.start);

    let options = intake.options;
    let mut batch = blocks.batch(layout.delimiter)?;
    while !batch.is_empty() {
        let parse_all = || {
            batch.par_iter().map(|block| parse::parse(block, &layout, options)).collect::<Vec<_>>()
        };
        let (next, parsed) = rayon::join(|| blocks.batch(layout.delimiter), parse_all);
        for rows in parsed {
            intake.take(rows.map_err(|error| error.below(intake.lines))?)?;
        }
        batch = next?;
    }
    match layout.promised {
        Some(promised) if promised != intake.rows => Err(Error::new(format!(
            "its Qhull header promises {promised} points, but it has {}",
            intake.rows
        ))),
        _ => Ok(()),
    }
}
