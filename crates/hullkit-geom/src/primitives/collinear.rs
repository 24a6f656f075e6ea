//! The policy for points on an edge.

/// What to do with points that lie on a hull edge, between two corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Collinear {
    /// Leave them out: every vertex is a corner.
    #[default]
    Drop,
    /// Return every distinct point of the boundary, in order.
    Keep,
}
