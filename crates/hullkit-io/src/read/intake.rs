//! Where every format's rows go: numbered through all files, and passed on to the caller's sink.

use std::collections::BTreeMap;
use std::io::{Read, Seek};

use super::grid::Grid;
use super::groups::Groups;
use super::options::ReadOptions;
use super::rows::{Remark, Rows};
use crate::error::SinkError;
use crate::{Attributes, Error, Number};

/// A file's content, after any gzip and UTF-16 are undone.
pub(super) type Input<'a> = Box<dyn Read + Send + 'a>;

/// A file as the caller gave it.
pub(super) enum Source<'a> {
    Stream(Input<'a>),
    Seekable(Box<dyn SeekableFile>),
}

pub(super) trait SeekableFile: Read + Seek + Send + Sync {}

impl<F: Read + Seek + Send + Sync> SeekableFile for F {}

/// Points from consecutive rows, all of one group.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'a, T> {
    group: usize,
    first_row: u64,
    points: &'a [[T; 2]],
}

impl<'a, T> Chunk<'a, T> {
    /// The group's position in [`Reader::groups`](crate::Reader::groups), or 0 without groups.
    pub fn group(&self) -> usize {
        self.group
    }

    /// The number of its first row, from 0, counted through all files and through skipped rows.
    /// In an image each pixel is a row, and in WKT and GeoJSON each position.
    pub fn first_row(&self) -> u64 {
        self.first_row
    }

    /// The points, all finite.
    pub fn points(&self) -> &'a [[T; 2]] {
        self.points
    }
}

/// What the files so far have shown.
#[derive(Debug, Default)]
pub(super) struct Facts {
    pub rows: u64,
    /// The rows that did not meet the conditions, and the geometries that `--each` has counted.
    pub passed_over: u64,
    features: u64,
    pub groups: Groups,
    /// The group of rows without a key of their own.
    group: u32,
    pub remarks: BTreeMap<Remark, (u64, String)>,
    pub notes: Vec<String>,
    pub in_degrees: bool,
    pub is_image: bool,
    /// Whether the first file was LAS, and the grid if it was.
    pub is_las: Option<bool>,
    pub grid: Option<Grid>,
}

pub(super) type Sink<'a, T> = dyn FnMut(Chunk<'_, T>) -> Result<(), SinkError> + 'a;

/// Where one file's rows go.
pub(super) struct Intake<'a, T> {
    pub name: &'a str,
    pub options: &'a ReadOptions,
    pub facts: &'a mut Facts,
    pub sink: &'a mut Sink<'a, T>,
    /// This file's rows and lines so far.
    pub rows: u64,
    pub lines: u64,
}

impl<T: Number> Intake<'_, T> {
    /// Passes on the next stretch of rows.
    pub fn take(&mut self, rows: Rows<T>) -> Result<(), Error> {
        for (remark, count, [line, row]) in rows.remarks {
            let place = || match line {
                0 => format!("{}, point {}", self.name, self.rows + row),
                _ => format!("{}, line {}", self.name, self.lines + line),
            };
            self.facts.remarks.entry(remark).or_insert_with(|| (0, place())).0 += count;
        }
        // The look-ups have a loop to themselves, so that their cache misses overlap.
        let (facts, mut start) = (&mut *self.facts, 0);
        let mut groups = Vec::with_capacity(rows.spans.len());
        for span in &rows.spans {
            if span.key_end > start {
                let key = &rows.keys[start..span.key_end];
                facts.group = facts.groups.number(key, self.rows + span.first_row)?;
                start = span.key_end;
            }
            groups.push(facts.group);
        }
        let mut rest = &rows.points[..];
        for (span, group) in rows.spans.iter().zip(groups).filter(|(span, _)| span.len > 0) {
            let points;
            (points, rest) = rest.split_at(span.len);
            let (group, first_row) = (group as usize, facts.rows + span.first_row);
            (self.sink)(Chunk { group, first_row, points }).map_err(Error::caused_by)?;
        }
        self.facts.passed_over += rows.passed_over;
        self.facts.rows += rows.count;
        self.rows += rows.count;
        self.lines += rows.lines;
        Ok(())
    }

    /// Passes on `rows` if there are enough of them, and starts them afresh.
    pub fn take_if_full(&mut self, rows: &mut Rows<T>) -> Result<(), Error> {
        if rows.count >= Rows::<T>::FULL { self.take(std::mem::take(rows)) } else { Ok(()) }
    }

    pub fn note(&mut self, note: &str) {
        self.facts.notes.push(format!("{}: {note}", self.name));
    }
}

impl Facts {
    pub fn new(options: &ReadOptions) -> Self {
        Self { groups: Groups::by(&options.selection.keys), ..Self::default() }
    }

    /// Counts a geometry, and gives the attribute that has its number.
    pub fn next_feature(&mut self) -> Attributes {
        self.features += 1;
        Attributes::default().with("feature", (self.features - 1).into())
    }

    /// Puts all rows from here on in a new group.
    pub fn start_group(&mut self, attributes: Attributes) {
        self.group = self.groups.add(attributes);
    }
}
