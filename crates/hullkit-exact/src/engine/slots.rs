//! The result's own two arrays, for the routes that build a hull of many vertices in them.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::take;
use core::ops::Range;

use hullkit_filter::internal::prefer_huge_pages;
use hullkit_geom::internal::{Site, hull_from_parts, turns_left};
use hullkit_geom::{Collinear, Coord, Hull};

/// Matching stretches of the result's two arrays.
#[derive(Default)]
pub(super) struct Slots<'a, T> {
    pub vertices: &'a mut [[T; 2]],
    pub indices: &'a mut [usize],
}

impl<'a, T: Coord> Slots<'a, T> {
    pub fn reborrow(&mut self) -> Slots<'_, T> {
        Slots { vertices: self.vertices, indices: self.indices }
    }

    pub fn split_off(&mut self, len: usize) -> Self {
        let (vertices, indices);
        (vertices, self.vertices) = take(&mut self.vertices).split_at_mut(len);
        (indices, self.indices) = take(&mut self.indices).split_at_mut(len);
        Self { vertices, indices }
    }

    /// Writes a convex chain after the one in `..len`, joins them, and returns the joint length.
    pub fn append(&mut self, len: usize, chain: &[Site<T>], collinear: Collinear) -> usize {
        let free = self.vertices[len..].iter_mut().zip(&mut self.indices[len..]);
        for ((vertex, index), site) in free.zip(chain) {
            (*vertex, *index) = (site.xy, site.id as usize);
        }
        self.stitch(len, len..len + chain.len(), collinear)
    }

    /// Joins the convex chain in `next` to the one in `..len`, and returns the joint length.
    pub fn stitch(&mut self, mut len: usize, next: Range<usize>, collinear: Collinear) -> usize {
        let keep = collinear == Collinear::Keep;
        for at in next.clone() {
            let (point, before) = (self.vertices[at], len);
            while len >= 2
                && !turns_left(self.vertices[len - 2], self.vertices[len - 1], point, keep)
            {
                len -= 1;
            }
            // Once a point leaves its predecessor in `next` standing, so will all the rest.
            let end = if at > next.start && len == before { next.end } else { at + 1 };
            if len < at {
                self.vertices.copy_within(at..end, len);
                self.indices.copy_within(at..end, len);
            }
            len += end - at;
            if end == next.end {
                break;
            }
        }
        len
    }
}

pub(super) fn result_arrays<T: Coord>(len: usize) -> (Vec<[T; 2]>, Vec<usize>) {
    let (mut vertices, mut indices) = (vec![[T::default(); 2]; len], vec![0; len]);
    prefer_huge_pages(&mut vertices);
    prefer_huge_pages(&mut indices);
    (vertices, indices)
}

pub(super) fn shortened<T>(
    mut vertices: Vec<[T; 2]>,
    mut indices: Vec<usize>,
    len: usize,
) -> Hull<T> {
    // Shrinking may copy, so it must free at least half.
    let is_worth_shrinking = len < vertices.len() / 2;
    vertices.truncate(len);
    indices.truncate(len);
    if is_worth_shrinking {
        vertices.shrink_to_fit();
        indices.shrink_to_fit();
    }
    hull_from_parts(vertices, indices)
}
