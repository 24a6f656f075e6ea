//! The rules by which a measurement agrees with a figure.

use super::results::figure;

#[derive(Clone, Copy)]
pub enum Rule {
    /// Equal, when both are rounded to this many significant digits.
    Digits(f64, usize),
    /// Within this factor of the figure, either way.
    Factor(f64, f64),
    Between(f64, f64),
    AtLeast(f64),
    AtMost(f64),
    /// Measured on other data or hardware, for this reason, so that no rule applies.
    Unlike(&'static str, &'static str),
}

impl Rule {
    pub fn holds(self, ours: f64) -> bool {
        match self {
            Self::Digits(figure, digits) => {
                format!("{ours:.*e}", digits - 1) == format!("{figure:.*e}", digits - 1)
            }
            Self::Factor(figure, factor) => (figure / factor..=figure * factor).contains(&ours),
            Self::Between(low, high) => (low..=high).contains(&ours),
            Self::AtLeast(low) => ours >= low,
            Self::AtMost(high) => ours <= high,
            Self::Unlike(..) => false,
        }
    }

    pub fn verdict(self, ours: f64) -> &'static str {
        match self {
            Self::Unlike(..) => "not comparable",
            _ if self.holds(ours) => "reproduced",
            _ => "differs",
        }
    }

    pub fn figure(self) -> String {
        match self {
            Self::Digits(value, _) => figure(value),
            Self::Factor(value, _) => format!("{value}"),
            Self::Between(low, high) => format!("{low} to {high}"),
            Self::AtLeast(low) => format!("≥ {}", figure(low)),
            Self::AtMost(high) => format!("≤ {}", figure(high)),
            Self::Unlike(figure, _) => figure.into(),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Digits(_, digits) => format!("equal to {digits} s.f."),
            Self::Factor(_, factor) => format!("within {factor}×"),
            Self::Between(..) | Self::AtLeast(_) | Self::AtMost(_) => "in range".into(),
            Self::Unlike(_, reason) => reason.into(),
        }
    }
}

/// The least-squares line through the points, as its slope and its R².
pub fn fit(points: &[[f64; 2]]) -> (f64, f64) {
    let mean = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let moment = |a: usize, b: usize| {
        points.iter().map(|point| (point[a] - mean[a]) * (point[b] - mean[b])).sum::<f64>()
    };
    (moment(0, 1) / moment(0, 0), moment(0, 1).powi(2) / moment(0, 0) / moment(1, 1))
}

/// The power of x that y grows as.
pub fn exponent(points: &[[f64; 2]]) -> f64 {
    fit(&Vec::from_iter(points.iter().map(|point| point.map(f64::ln)))).0
}
