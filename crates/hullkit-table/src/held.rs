//! Each group's points, for a method that cannot take them as a stream.

use hullkit::{Collinear, Coord, Error, Hull, sphere};

/// The points of each group with their ids, in the order that they came. Memory follows the rows,
/// unless the caller [`reduce`](Self::reduce)s a group now and then.
///
/// ```
/// let mut held = hullkit_table::internal::HeldGroups::new();
/// for (row, point) in (0..).zip([[0, 0], [2, 0], [2, 2], [0, 2], [40, 40]]) {
///     held.push(1, row, point);
/// }
/// let trimmed = hullkit::Options::new().percent(95.0);
/// assert_eq!(held.hull(1, |points| trimmed.convex_hull(points))?.indices(), [0, 1, 2, 3]);
/// assert!(held.points(0).is_empty());
/// # Ok::<(), hullkit::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct HeldGroups<T> {
    groups: Vec<Held<T>>,
}

#[derive(Clone, Debug, Default)]
struct Held<T> {
    points: Vec<[T; 2]>,
    ids: Vec<u64>,
    /// How many points were left when they were last reduced.
    reduced: usize,
}

impl<T: Coord> HeldGroups<T> {
    /// No groups yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes one point of the group with this number.
    #[inline]
    pub fn push(&mut self, group: usize, id: u64, point: [T; 2]) {
        if group >= self.groups.len() {
            self.groups.resize_with(group + 1, Held::default);
        }
        self.groups[group].points.push(point);
        self.groups[group].ids.push(id);
    }

    /// A group's points. A number that had no rows has none.
    pub fn points(&self, group: usize) -> &[[T; 2]] {
        self.groups.get(group).map_or(&[], |held| &held.points)
    }

    /// The hull on the globe of a group's points, or of a percentage of them, with their ids for indices.
    ///
    /// # Errors
    /// Those of [`sphere::convex_hull`] and [`sphere::central_percent`].
    pub fn geographic_hull(
        &self,
        group: usize,
        percent: Option<f64>,
        collinear: Collinear,
    ) -> Result<sphere::Hull, sphere::Error> {
        let all = Vec::from_iter(self.points(group).iter().map(|point| point.map(T::to_f64)));
        let kept = percent.map_or(Ok((0..all.len()).collect()), |percent| {
            sphere::central_percent(&all[..], percent)
        })?;
        let (points, ids): (Vec<_>, Vec<_>) =
            kept.into_iter().map(|at| (all[at], self.groups[group].ids[at])).unzip();
        let mut accumulator = sphere::Accumulator::new(collinear);
        accumulator.extend(&ids[..], &points[..])?;
        accumulator.hull()
    }

    /// The hull that `method` takes of a group's points, with their ids for indices.
    ///
    /// # Errors
    /// Those of `method`.
    pub fn hull(
        &self,
        group: usize,
        method: impl FnOnce(&[[T; 2]]) -> Result<Hull<T>, Error>,
    ) -> Result<Hull<T, u64>, Error> {
        Ok(method(self.points(group))?.map_indices(|at| self.groups[group].ids[at]))
    }

    /// Cuts a group down to its [`hull`](Self::hull), if it has at least `most` points, and twice as
    /// many as were left the last time. While ids rise, the group's final hull stays the same.
    ///
    /// # Errors
    /// Those of `method`.
    pub fn reduce(
        &mut self,
        group: usize,
        most: usize,
        method: impl FnOnce(&[[T; 2]]) -> Result<Hull<T>, Error>,
    ) -> Result<(), Error> {
        if self
            .groups
            .get(group)
            .is_some_and(|held| held.points.len() >= most.max(2 * held.reduced))
        {
            let (points, ids) = self.hull(group, method)?.into_parts();
            self.groups[group] = Held { reduced: points.len(), points, ids };
        }
        Ok(())
    }
}
