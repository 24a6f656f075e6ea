//! Angles in degrees, minutes and seconds: `53°00'29.5"N`, `N 53 00.49`, `-6:34:53.4` and their like.

use crate::read::text::decode;

/// The marks that may follow degrees, minutes and seconds.
const MARKS: [&str; 3] = ["°º˚dD:", "'′’´mM:", "\"″”'′’"];

/// Whether text has a degree sign, which makes it an angle in a column of any name.
pub(super) fn has_sign(text: &str) -> bool {
    text.contains(['°', 'º', '˚'])
}

/// The degrees of a longitude, on `axis` 0, or of a latitude. The error is the rest of a sentence.
/// `None` if the text is not shaped like an angle.
pub(super) fn parse(
    text: &[u8],
    axis: usize,
    is_expected: bool,
) -> Option<Result<f64, &'static str>> {
    let text =
        Some(decode(text)).filter(|text| is_expected || has_sign(text))?.replace('\u{2212}', "-");
    let mut rest = text.trim();
    // In `53d00m29.5s` the last letter marks the seconds, and in `53d00m29.5S` the south.
    let seconds = [('m', 's'), ('M', 'S')]
        .into_iter()
        .find(|marks| rest.contains(marks.0))
        .map(|marks| marks.1);
    let take_hemisphere = |rest: &mut &str| {
        let at = "ENWS".find(rest.chars().next()?.to_ascii_uppercase())?;
        *rest = rest[1..].trim_start();
        Some(at)
    };
    let before = take_hemisphere(&mut rest);
    let is_negative = rest.starts_with('-');
    rest = rest.strip_prefix(['-', '+']).unwrap_or(rest).trim_start();

    let mut parts = Vec::new();
    for (place, marks) in MARKS.iter().enumerate() {
        let (digits, after) = rest.split_at(
            rest.find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(rest.len()),
        );
        if digits.is_empty() {
            break;
        }
        parts.push(digits.replace(',', ".").parse::<f64>().ok()?);
        rest = after.trim_start();
        rest = match seconds.filter(|_| place == 2).and_then(|mark| rest.strip_prefix(mark)) {
            Some(after) => after,
            None if place == 2 => rest.trim_start_matches(|c| marks.contains(c)),
            None => rest.strip_prefix(|c| marks.contains(c)).unwrap_or(rest),
        }
        .trim_start();
    }
    let after = take_hemisphere(&mut rest);
    let (_, whole) =
        parts.split_last().filter(|_| rest.is_empty() && before.and(after).is_none())?;

    let (hemisphere, sixtieths) =
        (before.or(after), parts.iter().fold(0.0, |sum, part| 60.0 * sum + part));
    let degrees = sixtieths / [1.0, 60.0, 3600.0][whole.len()];
    Some(match hemisphere {
        _ if whole.iter().any(|part| part.fract() != 0.0)
            || parts[1..].iter().any(|&part| part > 60.0) =>
        {
            Err("is not a number, nor degrees with minutes and seconds of up to 60")
        }
        Some(at) if at % 2 != axis => {
            Err(["is a latitude, in the column of x", "is a longitude, in the column of y"][axis])
        }
        Some(_) if is_negative => Err("has both a minus sign and a hemisphere"),
        _ if degrees > [360.0, 90.0][axis] => {
            Err(["is too large for a longitude", "is too large for a latitude"][axis])
        }
        _ => Ok(if is_negative || hemisphere >= Some(2) { -degrees } else { degrees }),
    })
}
