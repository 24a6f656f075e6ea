//! From batches of rows with keys to a hull for each key.

use std::ops::Range;

use hullkit::filter::central_percent;
use hullkit::{Collinear, Coord, Groups, Hulls, Ids, Points, exact, sphere};
use hullkit_geom::internal::{Window, is_finite};

use crate::internal::HeldGroups;
use crate::keys::Keys;
use crate::{Error, KeyColumn, KeyValues};

/// The rows that are numbered at once, for each thread. Their numbers are then still in cache when
/// the points are read.
const STEP: usize = 1 << 18;

/// What a batch has beside its points.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Rows<'a> {
    keys: &'a [KeyColumn<'a>],
    offsets: Option<&'a [usize]>,
    ids: Option<Ids<'a>>,
}

impl<'a> Rows<'a> {
    /// Rows of one point each, whose ids count on from the rows of earlier batches.
    pub fn new(keys: &'a [KeyColumn<'a>]) -> Self {
        Self { keys, offsets: None, ids: None }
    }

    /// Gives row i the points `offsets[i]..offsets[i + 1]`: those of a geometry, say. The group of a
    /// row without points is there all the same, if only with an empty hull.
    pub fn offsets(self, offsets: &'a [usize]) -> Self {
        Self { offsets: Some(offsets), ..self }
    }

    /// Gives the points their ids.
    pub fn ids(self, ids: impl Into<Ids<'a>>) -> Self {
        Self { ids: Some(ids.into()), ..self }
    }

    /// The number of rows, if all parts agree on it.
    fn count(&self, points: usize, key_columns: usize) -> Result<usize, Error> {
        let rows = self.offsets.map_or(points, |offsets| offsets.len().saturating_sub(1));
        let spans_points = |offsets: &[usize]| {
            offsets.first() == Some(&0) && offsets.last() == Some(&points) && offsets.is_sorted()
        };
        if self.keys.len() != key_columns || self.keys.iter().any(|column| column.len() != rows) {
            Err(Error::new("each key column must have one key for each row"))
        } else if !self.offsets.is_none_or(spans_points) {
            Err(Error::new("offsets must be ascending, from 0 to the number of points"))
        } else if matches!(self.ids, Some(Ids::Each(ids)) if ids.len() != points) {
            Err(Error::new("ids must be one for each point"))
        } else if matches!(self.ids, Some(Ids::From(first)) if first.checked_add(points as u64).is_none())
        {
            Err(Error::new("the first id must be small enough for the last to fit u64"))
        } else {
            Ok(rows)
        }
    }

    /// The points of these rows.
    fn points_of(&self, rows: &Range<usize>) -> Range<usize> {
        self.offsets.map_or(rows.clone(), |offsets| offsets[rows.start]..offsets[rows.end])
    }

    /// The row that has this point.
    fn row_of(&self, point: usize) -> usize {
        self.offsets.map_or(point, |offsets| offsets.partition_point(|&start| start <= point) - 1)
    }
}

type OnGlobe = Result<sphere::Hull, sphere::Error>;

#[derive(Debug)]
enum Store<T> {
    Streamed(Groups<T>),
    OnGlobe(sphere::Groups),
    /// A percentage needs each group's points at once.
    Held(HeldGroups<T>, f64),
}

/// A hull for each combination of some key columns, from any number of batches.
///
/// Memory is that of [`Groups`] and of the distinct keys. The crate's documentation has an example.
#[derive(Debug)]
#[must_use]
pub struct Grouping<T> {
    collinear: Collinear,
    is_geographic: bool,
    key_columns: usize,
    threads: usize,
    keys: Keys,
    store: Store<T>,
    rows: u64,
    /// Whether each group has had a row without points.
    has_empty_row: Vec<bool>,
    /// The group numbers of a step, kept for their memory.
    numbers: Vec<u32>,
}

impl<T: Coord> Grouping<T> {
    /// No rows yet. With no key columns, all rows are one group.
    pub fn new(collinear: Collinear, key_columns: usize) -> Self {
        let (keys, store) = (Keys::new(), Store::Streamed(Groups::new(collinear)));
        Self {
            collinear,
            is_geographic: false,
            key_columns,
            threads: 1,
            keys,
            store,
            rows: 0,
            has_empty_row: Vec::new(),
            numbers: Vec::new(),
        }
    }

    /// Takes the hull of only this percentage of each group, as [`hullkit::Options::percent`] does.
    /// All points are then held until the end.
    ///
    /// # Errors
    /// Unless 0 < `percent` ≤ 100, and no row has been taken yet.
    pub fn percent(self, percent: f64) -> Result<Self, Error> {
        central_percent::<[[T; 2]]>(&[], percent)?;
        if self.rows > 0 {
            return Err(Error::new("a percentage must be set before the first row"));
        }
        Ok(Self { store: Store::Held(HeldGroups::new(), percent), ..self })
    }

    /// Takes the points as longitudes and latitudes, for [`finish_geographic`](Self::finish_geographic).
    ///
    /// # Errors
    /// If a row has been taken already.
    pub fn geographic(self) -> Result<Self, Error> {
        let store = match self.store {
            _ if self.rows > 0 => {
                return Err(Error::new("the globe must be chosen before the first row"));
            }
            Store::Streamed(_) => Store::OnGlobe(sphere::Groups::new(self.collinear)),
            other => other,
        };
        Ok(Self { store, is_geographic: true, ..self })
    }

    /// Lets later calls use this many threads of rayon's current pool. With 1, the default, they stay
    /// on the calling thread.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = threads.max(1);
    }

    /// Takes a batch.
    ///
    /// # Errors
    /// For NaN or infinity, a point that is off the globe, or more than 2^32 − 2 groups, with the row counted through all batches.
    /// The rows before it may have been taken. Also if the batch's parts differ in length.
    pub fn extend<P: Points<Coord = T> + Sync + ?Sized>(
        &mut self,
        points: &P,
        rows: &Rows<'_>,
    ) -> Result<(), Error> {
        let (count, step) = (rows.count(points.len(), self.key_columns)?, STEP * self.threads);
        let (mut numbers, mut spread) = (std::mem::take(&mut self.numbers), Vec::new());
        // An empty batch has a step too, which shows the keys' kinds.
        for step in (0..count.max(1)).step_by(step).map(|start| start..count.min(start + step)) {
            numbers.resize(step.len(), 0);
            self.keys
                .number(rows.keys, step.clone(), &mut numbers, self.threads)
                .map_err(|error| error.after_rows(self.rows))?;
            let groups = match rows.offsets {
                None => &numbers,
                Some(offsets) => {
                    self.spread(&numbers, &offsets[step.start..=step.end], &mut spread)
                }
            };
            let range = rows.points_of(&step);
            let ids = match rows.ids.unwrap_or(Ids::From(self.rows)) {
                Ids::From(first) => Ids::From(first + range.start as u64),
                Ids::Each(ids) => Ids::Each(&ids[range.clone()]),
            };
            self.take(ids, &Window::new(points, range.clone()), groups).map_err(
                |error| match error {
                    sphere::Error::OutOfRange { index, point } => {
                        let cause =
                            sphere::Error::OutOfRange { index: ids.get(index) as usize, point };
                        Error::at(self.rows + rows.row_of(range.start + index) as u64, cause)
                    }
                    sphere::Error::Invalid(hullkit::Error::NonFinite { index }) => {
                        let row = self.rows + rows.row_of(range.start + index) as u64;
                        Error::at(row, hullkit::Error::NonFinite { index: ids.get(index) as usize })
                    }
                    other => Error::new(other),
                },
            )?;
        }
        (self.rows, self.numbers) = (self.rows + count as u64, numbers);
        Ok(())
    }

    /// Each column's keys, and the hulls, both in the order of the keys.
    ///
    /// # Errors
    /// If the grouping is geographic.
    pub fn finish(self) -> Result<(Vec<KeyValues>, Hulls<T, u64>), Error> {
        let Self { keys, store, has_empty_row, collinear, threads, is_geographic, .. } = self;
        let has_empty_row = |group: usize| has_empty_row.get(group) == Some(&true);
        match store {
            Store::Streamed(groups) => {
                let hulls = if threads > 1 { groups.par_finish() } else { groups.finish() };
                let offsets = hulls.offsets();
                let has_points =
                    |group| offsets.get(group + 1).is_some_and(|&end| end > offsets[group]);
                let (order, values) =
                    keys.sorted(|group| has_points(group) || has_empty_row(group));
                Ok((values, hulls.select(&order)))
            }
            Store::Held(held, percent) if !is_geographic => {
                let (order, values) =
                    keys.sorted(|group| !held.points(group).is_empty() || has_empty_row(group));
                let trimmed = |points: &[[T; 2]]| exact::central_hull(points, percent, collinear);
                let mut hulls = Hulls::default();
                for group in order {
                    hulls.push(&held.hull(group, trimmed)?);
                }
                Ok((values, hulls))
            }
            _ => Err(Error::new("a geographic grouping has no planar hulls")),
        }
    }

    /// Each column's keys, and each group's hull on the globe or why it has none, in the order of the keys.
    ///
    /// # Errors
    /// Unless the grouping is [`geographic`](Self::geographic).
    pub fn finish_geographic(self) -> Result<(Vec<KeyValues>, Vec<OnGlobe>), Error> {
        let has_empty_row = |group: usize| self.has_empty_row.get(group) == Some(&true);
        match self.store {
            Store::OnGlobe(groups) => {
                let mut hulls =
                    if self.threads > 1 { groups.par_finish() } else { groups.finish() };
                let has_points = |hull: &OnGlobe| !hull.as_ref().is_ok_and(sphere::Hull::is_empty);
                let (order, values) = self.keys.sorted(|group| {
                    hulls.get(group).is_some_and(has_points) || has_empty_row(group)
                });
                let empty = || Ok(sphere::Hull::default());
                let take = |group: usize| {
                    hulls.get_mut(group).map_or_else(empty, |hull| std::mem::replace(hull, empty()))
                };
                Ok((values, order.into_iter().map(take).collect()))
            }
            Store::Held(held, percent) if self.is_geographic => {
                let (order, values) = self
                    .keys
                    .sorted(|group| !held.points(group).is_empty() || has_empty_row(group));
                let hull = |group| held.geographic_hull(group, Some(percent), self.collinear);
                Ok((values, order.into_iter().map(hull).collect()))
            }
            _ => Err(Error::new("a planar grouping has no hulls on the globe")),
        }
    }

    /// Repeats each row's number for each of its points, and notes the groups of rows with none.
    fn spread<'a>(
        &mut self,
        numbers: &[u32],
        offsets: &[usize],
        spread: &'a mut Vec<u32>,
    ) -> &'a Vec<u32> {
        spread.clear();
        for (&number, pair) in numbers.iter().zip(offsets.windows(2)) {
            spread.resize(spread.len() + pair[1] - pair[0], number);
            if pair[0] == pair[1] {
                let group = number as usize;
                self.has_empty_row.resize(self.has_empty_row.len().max(group + 1), false);
                self.has_empty_row[group] = true;
            }
        }
        spread
    }

    fn take<P: Points<Coord = T> + Sync + ?Sized>(
        &mut self,
        ids: Ids<'_>,
        points: &P,
        numbers: &[u32],
    ) -> Result<(), sphere::Error> {
        // A copy as pairs of `f64` costs little, and spares compiling the globe's code for each layout.
        let len = if self.is_geographic { points.len() } else { 0 };
        let degrees = Vec::from_iter((0..len).map(|index| points.point(index).map(T::to_f64)));
        if matches!(self.store, Store::Held(..)) {
            sphere::Error::check(&degrees[..])?;
        }
        let outcome = match &mut self.store {
            Store::OnGlobe(groups) if self.threads > 1 => {
                return groups.par_extend(ids, &degrees[..], numbers);
            }
            Store::OnGlobe(groups) => return groups.extend(ids, &degrees[..], numbers),

            Store::Streamed(groups) if self.threads > 1 => groups.par_extend(ids, points, numbers),
            Store::Streamed(groups) => groups.extend(ids, points, numbers),
            Store::Held(held, _) => numbers.iter().enumerate().try_for_each(|(index, &group)| {
                let point = points.point(index);
                if !is_finite(point) {
                    return Err(hullkit::Error::NonFinite { index });
                }
                held.push(group as usize, ids.get(index), point);
                Ok(())
            }),
        };
        Ok(outcome?)
    }
}
