//! Where every format's rows go: numbered through all files, and passed on to the caller's sink.

use std::collections::{BTreeMap, HashMap};
use std::io::{Read, Seek};

use super::grid::Grid;
use super::options::ReadOptions;
use super::rows::{Remark, Rows};
use crate::error::SinkError;
use crate::limits::MAX_GROUPS;
use crate::{Error, Number};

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
    pub groups: Vec<String>,
    group_numbers: HashMap<String, usize>,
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
        let numbers = rows
            .groups
            .into_iter()
            .map(|name| self.facts.number_of(name))
            .collect::<Result<Vec<_>, _>>()?;
        let mut rest = &rows.points[..];
        for span in rows.spans {
            let points;
            (points, rest) = rest.split_at(span.len);
            let group = numbers.get(span.group).copied().unwrap_or(0);
            (self.sink)(Chunk { group, first_row: self.facts.rows + span.first_row, points })
                .map_err(Error::caused_by)?;
        }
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
    fn number_of(&mut self, group: String) -> Result<usize, Error> {
        let number = *self.group_numbers.entry(group).or_insert_with_key(|name| {
            self.groups.push(name.clone());
            self.groups.len() - 1
        });
        if number < MAX_GROUPS {
            Ok(number)
        } else {
            Err(Error::new(format!(
                "there are over {MAX_GROUPS} groups, which is the limit; is --group-by the right column?"
            )))
        }
    }
}
