//! Formats many records on rayon's current pool, and writes them in order.

use std::fmt;
use std::io::{self, Write};

use crate::parallel::each;

/// The records in one job, and the jobs whose text is held at once.
const RECORDS: usize = 256;
const JOBS: usize = 64;

/// Writes the text that `format` appends for each position below `len`.
pub(super) fn write_each(
    len: usize,
    out: &mut dyn Write,
    format: &(dyn Fn(usize, &mut String) -> fmt::Result + Sync),
) -> io::Result<()> {
    for start in (0..len).step_by(RECORDS * JOBS) {
        let job = |number: usize| {
            let (mut text, first) = (String::new(), start + number * RECORDS);
            (first..len).take(RECORDS).try_for_each(|at| format(at, &mut text)).map(|()| text)
        };
        let jobs = (len - start).div_ceil(RECORDS).min(JOBS);
        for text in each(jobs, &job) {
            out.write_all(text.map_err(io::Error::other)?.as_bytes())?;
        }
    }
    Ok(())
}
