//! Cuts text into records and fields, as RFC 4180 does but for any line end, padding and runs of
//! spaces. The `csv` crate has no runs of spaces, and cannot find the cuts that parallel parsing
//! needs.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter, memchr2, memchr3};

use crate::read::text::count_lines;

/// Stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

/// How a table's text is cut.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub delimiter: u8,
    /// The fields in a row, or 0 until that is known.
    pub width: usize,
}

impl Dialect {
    /// Whether the first line of `text` is a whole row, though a quote opens in it at `quote`. GBIF and
    /// many databases write tab-separated text without quoting, so there a line with all its tabs is a
    /// row. Only a quote in the last field could still run on, which the next line shows. `None` if that
    /// is needed and absent.
    fn is_unquoted(self, text: &[u8], quote: usize) -> Option<bool> {
        if self.delimiter != b'\t' || self.width < 2 {
            return Some(false);
        }
        let mut lines = text.split(|byte| b"\r\n".contains(byte));
        let is_row = |line: &[u8]| memchr_iter(b'\t', line).count() + 1 == self.width;
        let line = lines.next().unwrap_or_default();
        let Some(quoted) = line.get(quote..).filter(|_| is_row(line)) else { return Some(false) };
        if quoted.contains(&b'\t') || quoted_len(quoted).is_some() {
            return Some(true);
        }
        lines.find(|line| !line.is_empty()).map(is_row)
    }
}

/// One row's text, without its line end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    pub text: &'a [u8],
    /// The line breaks inside its quotes.
    pub breaks: u64,
    /// Whether the text ran out inside quotes.
    pub unclosed: bool,
    has_quotes: bool,
}

/// Takes the next record off the front of `rest`.
#[inline]
pub(super) fn next_record<'a>(rest: &mut &'a [u8], dialect: Dialect) -> Option<Record<'a>> {
    cut_record(rest, dialect, true)
}

/// [`next_record`] for text that may go on, unless it `is_final`.
#[inline]
fn cut_record<'a>(rest: &mut &'a [u8], dialect: Dialect, is_final: bool) -> Option<Record<'a>> {
    let (all, mut is_unquoted) = (*rest, false);
    let mut record = Record::plain(all);
    all.first()?;
    let mut at = 0;
    *rest = &[];
    while let Some(found) = memchr3(b'\n', b'\r', b'"', &all[at..]) {
        at += found;
        if all[at] != b'"' {
            record.text = &all[..at];
            *rest = &all[at + 1 + usize::from(all[at..].starts_with(b"\r\n"))..];
            break;
        }
        let opens = !is_unquoted && !is_comment(all) && starts_field(&all[..at], dialect.delimiter);
        if opens && !record.has_quotes {
            is_unquoted = dialect.is_unquoted(all, at).unwrap_or(is_final);
        }
        record.has_quotes |= !is_unquoted && (opens || is_comment(all));
        if !opens || is_unquoted {
            at += 1;
        } else if let Some(len) = quoted_len(&all[at..]) {
            record.breaks += count_lines(&all[at..at + len]);
            at += len;
        } else {
            record.unclosed = true;
            break;
        }
    }
    Some(record)
}

/// Whether a line starts with `#`, and not with a spreadsheet's error value.
#[inline]
fn is_comment(line: &[u8]) -> bool {
    const ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
    line.starts_with(b"#") && !ERRORS.iter().any(|error| line.starts_with(error.as_bytes()))
}

fn is_padding(byte: u8, delimiter: u8) -> bool {
    byte == b' ' || (byte == b'\t' && delimiter != b'\t')
}

/// Whether a field starts after this text. A quote anywhere else is just a character.
fn starts_field(before: &[u8], delimiter: u8) -> bool {
    match delimiter {
        BLANKS => before.last().is_none_or(|&byte| is_padding(byte, BLANKS)),
        _ => before
            .iter()
            .rfind(|&&byte| !is_padding(byte, delimiter))
            .is_none_or(|&byte| byte == delimiter),
    }
}

/// The length of the quoted text at the start, both quotes included.
fn quoted_len(text: &[u8]) -> Option<usize> {
    let mut len = 1;
    loop {
        len += memchr(b'"', &text[len..])? + 1;
        if text.get(len) != Some(&b'"') {
            return Some(len);
        }
        len += 1;
    }
}

/// The length of the records that are surely whole, whatever text follows.
pub(super) fn whole_records(text: &[u8], dialect: Dialect) -> usize {
    // A last "\r" may be half of a line end.
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let lines = &text[..memchr::memrchr2(b'\n', b'\r', text).map_or(0, |at| at + 1)];
    let (mut rest, mut len) = (lines, 0);
    if memchr(b'"', lines).is_none() {
        return lines.len();
    }
    while cut_record(&mut rest, dialect, false).is_some_and(|record| !record.unclosed) {
        len = lines.len() - rest.len();
    }
    len
}

impl<'a> Record<'a> {
    /// One line, in which quotes are just characters.
    pub fn plain(text: &'a [u8]) -> Self {
        Self { text, breaks: 0, unclosed: false, has_quotes: false }
    }

    pub fn is_blank(&self, delimiter: u8) -> bool {
        self.text.iter().all(|&byte| is_padding(byte, delimiter) || byte == 0x1a)
    }

    #[inline]
    pub fn is_comment(&self) -> bool {
        is_comment(self.text.trim_ascii_start())
    }

    /// Its fields, trimmed, with their quotes still on.
    #[inline]
    pub fn fields(&self, delimiter: u8) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let has_quotes = self.has_quotes;
        let mut rest = Some(if delimiter == BLANKS { self.text.trim_ascii() } else { self.text });
        std::iter::from_fn(move || {
            let text = rest?;
            let text =
                &text[text.iter().take_while(|&&byte| is_padding(byte, delimiter)).count()..];
            let skip = if has_quotes && text.starts_with(b"\"") {
                quoted_len(text).unwrap_or(0)
            } else {
                0
            };
            let end = match delimiter {
                BLANKS => memchr2(b' ', b'\t', &text[skip..]),
                _ => memchr(delimiter, &text[skip..]),
            };
            rest = end.map(|end| &text[skip + end + 1..]);
            Some(text[..end.map_or(text.len(), |end| skip + end)].trim_ascii_end())
        })
    }
}

/// A field's content. Spaces inside its quotes belong to it.
#[inline]
pub(super) fn unquote(field: &[u8]) -> Cow<'_, [u8]> {
    let [b'"', inner @ .., b'"'] = field else { return field.into() };
    if !inner.contains(&b'"') {
        return inner.into();
    }
    let mut second = false;
    let single = |byte: &u8| {
        second = *byte == b'"' && !second;
        *byte != b'"' || second
    };
    inner.iter().copied().filter(single).collect()
}
