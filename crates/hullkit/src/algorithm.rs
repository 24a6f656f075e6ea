//! The algorithms and filters that [`Options`](crate::Options) chooses between.

use core::fmt;
use core::str::FromStr;

use hullkit_geom::Error;
use hullkit_geom::internal::invalid_argument;

/// Declares an enum whose variants have names, which `Display` writes and `FromStr` reads.
macro_rules! named_enum {
    (
        $(#[$outer:meta])* $enum:ident, $what:literal:
        $($(#[$inner:meta])* $variant:ident = $name:literal,)*
    ) => {
        $(#[$outer])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $($(#[$inner])* $variant,)*
        }

        impl $enum {
            #[doc = concat!("Every ", $what, ".")]
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name, which `parse` reads back.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl fmt::Display for $enum {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $enum {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                let found = Self::ALL.iter().find(|choice| choice.name() == name);
                found.copied().ok_or(invalid_argument($what, concat!("one of:", $(" ", $name),*)))
            }
        }
    };
}

named_enum! {
    /// An exact algorithm. All give the same hull, and [`Auto`](Self::Auto) is the fastest.
    /// The others are there to study and compare. The command line and Python take their names.
    #[derive(Default)]
    Algorithm, "algorithm":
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

named_enum! {
    /// A filter to run before the algorithm. None changes the hull.
    ///
    /// ```
    /// use hullkit::Filter;
    ///
    /// assert_eq!("octagon".parse(), Ok(Filter::Octagon));
    /// assert_eq!(Filter::QuadrantQueues.to_string(), "quadrant-queues");
    /// ```
    Filter, "filter":
    /// [`filter::sieve`](crate::filter::sieve).
    Sieve = "sieve",
    /// [`filter::ColumnFilter`](crate::filter::ColumnFilter), for integers.
    Column = "column",
    /// [`filter::quadrilateral`](crate::filter::quadrilateral).
    Quadrilateral = "quadrilateral",
    /// [`filter::octagon`](crate::filter::octagon).
    Octagon = "octagon",
    /// [`filter::quadrant_queues`](crate::filter::quadrant_queues).
    QuadrantQueues = "quadrant-queues",
}
