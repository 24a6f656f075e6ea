//! The one error type of every hullkit crate.

use core::fmt;

/// Why a call was refused. Degenerate input (no points, equal points, a line) is never an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN or infinite.
    NonFinite {
        /// The lowest position of such a point in the input. Functions that take points in
        /// pieces say what it counts from.
        index: usize,
    },
    /// Separate x and y slices differ in length.
    LengthMismatch {
        /// The number of x values.
        x: usize,
        /// The number of y values.
        y: usize,
    },
    /// A method's table would pass its limit. Nothing was allocated.
    TableTooLarge {
        /// The size that the table needs, saturating.
        bytes: u128,
        /// The limit in force, in bytes.
        limit: usize,
    },
    /// A method that indexes a table by coordinate was given floats.
    NeedsIntegers {
        /// The method's name.
        method: &'static str,
    },
    /// An argument is outside its range.
    #[non_exhaustive]
    InvalidArgument {
        /// The argument's name.
        name: &'static str,
        /// What it must be.
        expected: &'static str,
    },
    /// Stored data is truncated, corrupt, or of another type or version.
    #[non_exhaustive]
    InvalidData {
        /// What is wrong with it.
        reason: &'static str,
    },
    /// A constructed coordinate is beyond the range of its type.
    Overflow,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NonFinite { index } => {
                write!(f, "the point at index {index} has a NaN or infinite coordinate")
            }
            Self::LengthMismatch { x, y } => write!(f, "there are {x} x values but {y} y values"),
            Self::TableTooLarge { bytes, limit } => write!(
                f,
                "the points' bounding box needs a table of {bytes} bytes, over the limit of {limit}"
            ),
            Self::NeedsIntegers { method } => {
                write!(f, "the {method} method needs integer coordinates")
            }
            Self::InvalidArgument { name, expected } => write!(f, "{name} must be {expected}"),
            Self::InvalidData { reason } => write!(f, "invalid stored data: {reason}"),
            Self::Overflow => f.write_str("a coordinate of the result overflows its type"),
        }
    }
}

impl core::error::Error for Error {}

/// [`Error::InvalidArgument`], which other crates cannot spell out.
pub const fn invalid_argument(name: &'static str, expected: &'static str) -> Error {
    Error::InvalidArgument { name, expected }
}

/// [`Error::InvalidData`], likewise.
pub const fn invalid_data(reason: &'static str) -> Error {
    Error::InvalidData { reason }
}
