//! The algorithms and filters that [`Options`](crate::Options) chooses between.

use core::fmt;
use core::str::FromStr;

use hullkit_geom::internal::invalid_argument;

use crate::Error;

macro_rules! algorithms {
    ($($(#[$attribute:meta])* $variant:ident = $name:literal,)*) => {
        /// An exact algorithm. All give the same hull, and [`Auto`](Self::Auto) is the fastest.
        /// The others are there to study and compare.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $($(#[$attribute])* $variant,)*
        }

        impl Algorithm {
            /// Every algorithm.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name on the command line and in Python, which `parse` reads back.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        const NAMES: &str = concat!("one of:", $(" ", $name),*);
    };
}

algorithms! {
    /// [`exact::adaptive`](crate::exact::adaptive).
    #[default]
    Auto = "auto",
    /// [`exact::monotone_chain`](crate::exact::monotone_chain).
    MonotoneChain = "monotone-chain",
    /// [`exact::graham`](crate::exact::graham).
    Graham = "graham",
    /// [`exact::jarvis`](crate::exact::jarvis).
    Jarvis = "jarvis",
    /// [`exact::quickhull`](crate::exact::quickhull).
    Quickhull = "quickhull",
    /// [`exact::chan`](crate::exact::chan).
    Chan = "chan",
    /// [`exact::rank`](crate::exact::rank), for integers.
    Rank = "rank",
    /// [`exact::column`](crate::exact::column), for integers.
    Column = "column",
    /// [`exact::heap`](crate::exact::heap).
    Heap = "heap",
    /// [`assoc::jarvis`](crate::assoc::jarvis).
    AscJarvis = "asc-jarvis",
    /// [`assoc::quickhull`](crate::assoc::quickhull).
    AscQuickhull = "asc-quickhull",
    /// [`assoc::graham`](crate::assoc::graham).
    AscGraham = "asc-graham",
    /// [`assoc::masc_quickhull`](crate::assoc::masc_quickhull), with a stream for every job.
    MascQuickhull = "masc-quickhull",
}

impl Algorithm {
    /// Whether it refuses float coordinates.
    pub fn needs_integers(self) -> bool {
        matches!(self, Self::Rank | Self::Column)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
        found.copied().ok_or(invalid_argument("algorithm", NAMES))
    }
}

/// A filter to run before the algorithm. None changes the hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// [`filter::sieve`](crate::filter::sieve).
    Sieve,
    /// [`filter::ColumnFilter`](crate::filter::ColumnFilter), for integers.
    Column,
    /// [`filter::quadrilateral`](crate::filter::quadrilateral).
    Quadrilateral,
    /// [`filter::octagon`](crate::filter::octagon).
    Octagon,
    /// [`filter::quadrant_queues`](crate::filter::quadrant_queues).
    QuadrantQueues,
}

impl Filter {
    /// Every filter.
    pub const ALL: &[Self] =
        &[Self::Sieve, Self::Column, Self::Quadrilateral, Self::Octagon, Self::QuadrantQueues];
}
