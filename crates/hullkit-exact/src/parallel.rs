//! Runs jobs on rayon's current pool, through one function that is not generic. Rayon's own
//! iterators would be compiled again for every closure, coordinate type and layout.

use alloc::vec::Vec;

use rayon::prelude::*;

/// `work` on each job, side by side. The results are in the jobs' order.
pub(crate) fn par_map<J: Send, R: Send>(
    jobs: impl IntoIterator<Item = J>,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    let mut slots = Vec::new();
    jobs.into_iter().for_each(|job| slots.push(Slot { job: Some(job), work: &work, result: None }));
    run_all(slots.iter_mut().map(|slot| slot as &mut dyn Task).collect());
    slots.into_iter().filter_map(|slot| slot.result).collect()
}

trait Task: Send {
    fn run(&mut self);
}

struct Slot<'a, J, R, W> {
    job: Option<J>,
    work: &'a W,
    result: Option<R>,
}

impl<J: Send, R: Send, W: Fn(J) -> R + Sync> Task for Slot<'_, J, R, W> {
    fn run(&mut self) {
        self.result = self.job.take().map(self.work);
    }
}

fn run_all(tasks: Vec<&mut dyn Task>) {
    tasks.into_par_iter().with_max_len(1).for_each(|task| task.run());
}
