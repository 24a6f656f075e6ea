//! The main job with `--geographic`.

use anyhow::{Result, bail};
use hullkit::sphere::{self, Groups};
use hullkit_io::{Record, Report};
use hullkit_table::internal::HeldGroups;

use crate::args::Args;
use crate::run::Job;
use crate::store::{Buffer, count};

/// The groups without a hull that the error names.
const MAX_NAMED: usize = 10;

pub fn run(args: &Args) -> Result<()> {
    let (mut job, mut held) = (Job::<f64>::start(args)?, HeldGroups::new());
    let (mut groups, mut buffer) = (Groups::new(args.collinear), Buffer::default());
    let mut empty = |buffer: &mut Buffer<f64>, counts: &mut Vec<u64>| {
        groups
            .par_extend(&buffer.rows[..], &buffer.points[..], &buffer.groups)
            .map(|()| buffer.clear(counts))
    };
    let sample = job.read(&mut |chunk, counts| {
        for (row, &point) in (chunk.first_row()..).zip(chunk.points()) {
            if !args.percent.is_empty() {
                held.push(chunk.group(), row, point);
                count(counts, chunk.group(), 1);
            } else if buffer.push(row, point, chunk.group()) {
                empty(&mut buffer, counts)?;
            }
        }
        Ok(())
    })?;
    empty(&mut buffer, &mut job.counts)?;

    let hulls = groups.par_finish();
    let outcomes = job.each(&|wanted, own| {
        let hull = match wanted.percent {
            Some(_) => held.geographic_hull(wanted.group, wanted.percent, args.collinear),
            None => hulls.get(wanted.group).cloned().unwrap_or(Ok(sphere::Hull::default())),
        };
        match hull {
            Ok(hull) => (Record::geographic(wanted.points, hull).attributes(own), None),
            Err(error) => {
                (Record::without_hull(wanted.points).attributes(own.clone()), Some((own, error)))
            }
        }
    });
    let (records, failures): (Vec<_>, Vec<_>) = outcomes.into_iter().unzip();
    let (total, failures) = (records.len(), Vec::from_iter(failures.into_iter().flatten()));
    if failures.len() < total || total == 0 {
        job.write(Report::new(records).sample(sample), None)?;
    }
    let Some((_, cause)) = failures.first() else { return Ok(()) };
    let names = failures.iter().take(MAX_NAMED).map(|(own, _)| format!("{:?}", own.joined()));
    let (names, more) =
        (Vec::from_iter(names).join(", "), if failures.len() > MAX_NAMED { ", …" } else { "" });
    match (total, total - failures.len()) {
        (1, _) if !args.has_groups() => bail!("{cause}"),
        (_, 0) => bail!("in the group {names}{more}: {cause}"),
        (_, others) => bail!(
            "in the group {names}{more}: {cause}. Its row is left empty, and the other {others} were written"
        ),
    }
}
