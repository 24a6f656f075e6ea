//! What a reader warns of, each thing once however often it is met.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remark {
    Missing,
    Rounded,
    Windows1252,
    HashRow,
    TotalRow,
    DataAbove,
    NumberedHeader,
    CountingColumn,
    Uneven,
    SwallowedRows,
    NoGeometry,
    Withheld,
    /// With the file's spelling of "true".
    Hidden(&'static str),
    TakenAsHeader,
    FurtherHeader,
    RowNames,
    Transposed,
}

impl Remark {
    /// Whether bare numbers of this shape are likelier a row of x, a row of y and perhaps one of z.
    pub fn suits_transposed(rows: u64, columns: u64) -> bool {
        matches!((rows, columns), (2, 3..) | (3, 5..))
    }

    pub fn describe(self, count: u64, place: &str) -> String {
        let (rows, s) = if count == 1 { ("row", "") } else { ("rows", "s") };
        match self {
            Self::Missing => format!(
                "skipped {count} {rows} with an empty, NA or NaN coordinate, first at {place}; --strict refuses them"
            ),
            Self::Rounded => format!(
                "{place}: an integer does not fit this --type exactly, and was rounded; try --type i64"
            ),
            Self::Windows1252 => {
                format!("{place}: the text's encoding is not UTF-8, so it was read as Windows-1252")
            }
            Self::HashRow => {
                format!("{place}: a line starts with # but has coordinates, so it was read as data")
            }
            Self::TotalRow => format!("{place}: a row labelled as a total was read as a point"),
            Self::DataAbove => {
                format!("{place}: a line that looks like data was taken for a title or a header")
            }
            Self::NumberedHeader => format!(
                "{place}: the first row reads 0, 1, …, as a header from pandas does, and was taken as a point"
            ),
            Self::CountingColumn => format!(
                "{place}: column 1 counts up like a row label, and was taken as x; --x and --y choose"
            ),
            Self::Uneven => format!(
                "found {count} {rows} with another number of fields than the rest, first at {place}; --strict refuses them"
            ),
            Self::NoGeometry => {
                format!("skipped {count} feature{s} without a geometry, first at {place}")
            }
            Self::Withheld => format!(
                "left out {count} withheld point{s}, first at {place}; --where withheld=0 --where withheld=1 takes all"
            ),
            Self::Hidden(yes) => format!(
                "took {count} {rows} marked as not visible, which in Movebank means an outlier, first at {place}; --where visible={yes} takes only the others"
            ),
            Self::TakenAsHeader => format!(
                "{place}: the first row reads 0, 1, …, and was taken as the header that pandas writes"
            ),
            Self::FurtherHeader => {
                format!("{place}: a row without numbers was taken as part of the header")
            }
            Self::RowNames => format!(
                "{place}: the header is one field short, so column 1 was taken as row names"
            ),
            Self::Transposed => format!(
                "{place}: there are so few rows that they may be transposed; each was taken as one point"
            ),
            Self::SwallowedRows => format!(
                "{place}: a quoted field runs over lines that look like rows; is a quote astray?"
            ),
        }
    }
}
