//! Why a table was refused, and at which row.

use std::fmt;

use crate::wkb::CURVES;

/// Bad input: the cause and, where there is one, the row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    row: Option<u64>,
    cause: String,
}

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { row: None, cause: cause.to_string() }
    }

    pub(crate) fn at(row: u64, cause: impl fmt::Display) -> Self {
        Self { row: Some(row), ..Self::new(cause) }
    }

    pub(crate) fn curved() -> Self {
        Self::new(CURVES)
    }

    pub(crate) fn in_row(self, row: u64) -> Self {
        Self { row: Some(row), ..self }
    }

    /// Whether the cause is a geometry with arcs, for which a front end can name a way to convert it.
    #[doc(hidden)]
    pub fn is_about_curves(&self) -> bool {
        self.cause == CURVES
    }

    /// The cause, without the row.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The row at fault, from 0.
    pub fn row(&self) -> Option<u64> {
        self.row
    }

    /// The same error, for a batch that has this many rows before it.
    #[must_use]
    #[doc(hidden)]
    pub fn after_rows(self, before: u64) -> Self {
        Self { row: self.row.map(|row| before + row), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.row.map_or(Ok(()), |row| write!(f, "row {row}: "))?;
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

impl From<hullkit::Error> for Error {
    fn from(error: hullkit::Error) -> Self {
        Self::new(error)
    }
}
