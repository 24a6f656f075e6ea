//! How the reports write a number.

/// Three significant digits, or all of a whole number.
pub fn figure(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        ..1e-3 => format!("{value:.1e}"),
        _ if value.fract() == 0.0 => format!("{value}"),
        size => format!("{value:.*}", (2 - size.log10().floor() as i32).max(0) as usize),
    }
}

/// The least and the greatest of some values, or the one figure that they share.
pub fn span(values: &[f64]) -> String {
    let [low, high] =
        [f64::min, f64::max].map(|pick| figure(values.iter().copied().fold(f64::NAN, pick)));
    if low == high { low } else { format!("{low} to {high}") }
}
