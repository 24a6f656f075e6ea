//! Coordinates to and from text.

use std::fmt;

use hullkit::Coord;

/// A coordinate type that files can be read as: `f64`, `f32`, `i64` or `i32`. The trait is sealed.
pub trait Number: Coord + Convert {}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<T> {
    /// A number. A fraction is rounded to the nearest float without remark.
    Number(T),
    /// An integer that the float type had to round.
    Rounded(T),
    /// Nothing, NA or NaN.
    Missing,
    /// Anything else, and the rest of a sentence that says why.
    Bad(&'static str),
}

const NOT_A_NUMBER: &str = "is not a number";
const NOT_FINITE: &str = "is infinite, or too large for this --type";
const NOT_AN_INTEGER: &str = "is not an integer, as this --type needs; try --type f64";

/// From here on, `f64` no longer holds every integer.
pub(crate) const F64_EXACT_BELOW: f64 = (1_u64 << 53) as f64;

pub trait Convert: Sized {
    fn parse(text: &[u8]) -> Value<Self>;
    /// The number at the start of `text` and its length, if `parse` would take it without remark.
    /// It may give `None` for any.
    fn parse_prefix(text: &[u8]) -> Option<(Self, usize)>;
    fn from_float(value: f64) -> Value<Self>;
    fn from_integer(value: i128) -> Value<Self>;
    /// The shortest text that reads back as the same value.
    fn show(self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// Displays a number with [`Convert::show`].
pub(crate) struct Shown<T>(pub T);

impl<T: Number> fmt::Display for Shown<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

fn integer<I: std::str::FromStr>(text: &[u8]) -> Option<I> {
    std::str::from_utf8(text).ok()?.parse().ok()
}

/// Text that no number parser took.
#[cold]
fn unparsed<T: Convert>(text: &[u8]) -> Value<T> {
    if ["", "na", "n/a", "#n/a", "<na>", "null", r"\N"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
    {
        return Value::Missing;
    }
    match text.strip_prefix("\u{2212}".as_bytes()) {
        Some(digits) => T::parse(&[b"-", digits].concat()),
        None => Value::Bad(NOT_A_NUMBER),
    }
}

macro_rules! floats {
    ($($t:ident)*) => {$(
        impl Number for $t {}

        impl Convert for $t {
            #[inline]
            fn parse(text: &[u8]) -> Value<Self> {
                match fast_float2::parse::<$t, _>(text) {
                    Ok(value) if value.abs() < (1_u64 << $t::MANTISSA_DIGITS) as $t => Value::Number(value),
                    Ok(value) => integer(text).map_or(Self::from_float(value.into()), Self::from_integer),
                    Err(_) => unparsed(text),
                }
            }

            #[inline]
            fn parse_prefix(text: &[u8]) -> Option<(Self, usize)> {
                let (value, len) = fast_float2::parse_partial::<$t, _>(text).ok()?;
                (value.abs() < (1_u64 << $t::MANTISSA_DIGITS) as $t).then_some((value, len))
            }

            fn from_float(value: f64) -> Value<Self> {
                match value as $t {
                    value if value.is_nan() => Value::Missing,
                    value if value.is_infinite() => Value::Bad(NOT_FINITE),
                    value => Value::Number(value),
                }
            }

            fn from_integer(value: i128) -> Value<Self> {
                // Converting 128 bits is a slow call.
                if value.unsigned_abs() < 1 << $t::MANTISSA_DIGITS {
                    return Value::Number(value as i64 as $t);
                }
                let near = value as $t;
                if near as i128 == value { Value::Number(near) } else { Value::Rounded(near) }
            }

            fn show(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if self == 0.0 || (1e-5..1e15).contains(&self.abs()) { write!(f, "{self}") } else { write!(f, "{self:e}") }
            }
        }
    )*};
}

macro_rules! integers {
    ($($t:ident)*) => {$(
        impl Number for $t {}

        impl Convert for $t {
            #[inline]
            fn parse(text: &[u8]) -> Value<Self> {
                if let Some(value) = integer(text) {
                    return Value::Number(value);
                }
                // Spreadsheets write 12 as 12.0 or 1.2E+01.
                let (digits, zeros) = text.split_at(text.iter().position(|&byte| byte == b'.').unwrap_or(text.len()));
                match (integer(digits), fast_float2::parse::<f64, _>(text)) {
                    (_, Err(_)) => unparsed(text),
                    (Some(value), _) if zeros.iter().skip(1).all(|&byte| byte == b'0') => Self::from_integer(value),
                    (Some(_), _) if zeros.iter().skip(1).all(u8::is_ascii_digit) => Value::Bad(NOT_AN_INTEGER),
                    (_, Ok(value)) if value.abs() >= F64_EXACT_BELOW => Value::Bad("is too large to read exactly in this notation, or for this --type"),
                    (_, Ok(value)) => Self::from_float(value),
                }
            }

            #[inline]
            fn parse_prefix(text: &[u8]) -> Option<(Self, usize)> {
                let len = text.iter().take_while(|&&byte| byte == b'-' || byte.is_ascii_digit()).count();
                Some((integer(&text[..len])?, len))
            }

            fn from_float(value: f64) -> Value<Self> {
                match value {
                    _ if value.is_nan() => Value::Missing,
                    _ if value.is_finite() && value.fract() != 0.0 => Value::Bad(NOT_AN_INTEGER),
                    _ => Self::from_integer(value as i128),
                }
            }

            fn from_integer(value: i128) -> Value<Self> {
                value.try_into().map_or(Value::Bad(concat!("does not fit --type ", stringify!($t))), Value::Number)
            }

            fn show(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }
        }
    )*};
}

floats!(f64 f32);
integers!(i64 i32);
