//! The rules by which a measurement agrees with a figure, and the verdicts that they give.

use std::fmt;

use super::figure::figure;

/// A paper's figure with our tolerance, or a limit.
#[derive(Clone, Copy)]
pub enum Rule {
    Exactly(f64),
    /// Equal, when both are rounded to this many significant digits.
    Digits(f64, usize),
    /// Within this factor of the figure, either way.
    Factor(f64, f64),
    Between(f64, f64),
    AtLeast(f64),
    AtMost(f64),
}

impl Rule {
    pub fn holds(self, ours: f64) -> bool {
        match self {
            Self::Exactly(figure) => ours == figure,
            Self::Digits(figure, digits) => {
                format!("{ours:.*e}", digits - 1) == format!("{figure:.*e}", digits - 1)
            }
            Self::Factor(figure, factor) => (figure / factor..=figure * factor).contains(&ours),
            Self::Between(low, high) => (low..=high).contains(&ours),
            Self::AtLeast(low) => ours >= low,
            Self::AtMost(high) => ours <= high,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exactly(value) => write!(f, "= {}", figure(value)),
            Self::Digits(_, digits) => write!(f, "equal to {digits} digits"),
            Self::Factor(_, factor) => write!(f, "within {factor}×"),
            Self::Between(low, high) => write!(f, "{low} to {high}"),
            Self::AtLeast(low) => write!(f, "≥ {}", figure(low)),
            Self::AtMost(high) => write!(f, "≤ {}", figure(high)),
        }
    }
}

/// What we say of a paper's claim. Only the first two are results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Reproduced,
    Differs,
    /// The rule could not have told the claim from its rival in this run.
    Inconclusive,
    /// The data or the hardware is another, so that no rule applies.
    NotComparable,
    /// We shaped or chose the data to be like the paper's, so it could not have failed.
    Illustration,
}

impl Verdict {
    pub const ALL: [Self; 5] = [
        Self::Reproduced,
        Self::Differs,
        Self::Inconclusive,
        Self::NotComparable,
        Self::Illustration,
    ];

    pub fn of(holds: bool) -> Self {
        if holds { Self::Reproduced } else { Self::Differs }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::Differs => "differs",
            Self::Inconclusive => "inconclusive",
            Self::NotComparable => "not comparable",
            Self::Illustration => "illustration",
        }
    }
}
