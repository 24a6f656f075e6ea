//! Runs the engine's phases on the calling thread or on rayon's pool, so that each is written once.

use alloc::vec::Vec;
use core::ops::Range;

use hullkit_filter::internal::stripes;

/// The stripes that one worker reads.
pub(super) type Share<'a> = &'a mut dyn Iterator<Item = Range<usize>>;

/// Closures take the points as an argument, so that only [`Pool`] needs them to be `Sync`.
pub(super) trait Workers<P: ?Sized>: Copy {
    /// How many jobs can run at once.
    fn count(self) -> usize;

    /// `work` on each job, in order.
    fn map<J: Send, R: Send>(
        self,
        points: &P,
        jobs: Vec<J>,
        work: impl Fn(&P, J) -> R + Sync,
    ) -> Vec<R>;

    /// `work` once for each worker. Between them they read each stripe of `0..len` once.
    fn share<R: Send>(
        self,
        points: &P,
        len: usize,
        work: impl Fn(&P, Share<'_>) -> R + Sync,
    ) -> Vec<R>;
}

#[derive(Clone, Copy)]
pub(super) struct CurrentThread;

impl<P: ?Sized> Workers<P> for CurrentThread {
    fn count(self) -> usize {
        1
    }

    fn map<J: Send, R: Send>(
        self,
        points: &P,
        jobs: Vec<J>,
        work: impl Fn(&P, J) -> R + Sync,
    ) -> Vec<R> {
        jobs.into_iter().map(|job| work(points, job)).collect()
    }

    fn share<R: Send>(
        self,
        points: &P,
        len: usize,
        work: impl Fn(&P, Share<'_>) -> R + Sync,
    ) -> Vec<R> {
        alloc::vec![work(points, &mut stripes(len))]
    }
}

/// This many threads of rayon's current pool.
#[cfg(feature = "rayon")]
#[derive(Clone, Copy)]
pub(super) struct Pool(pub usize);

#[cfg(feature = "rayon")]
impl<P: ?Sized + Sync> Workers<P> for Pool {
    fn count(self) -> usize {
        self.0
    }

    fn map<J: Send, R: Send>(
        self,
        points: &P,
        jobs: Vec<J>,
        work: impl Fn(&P, J) -> R + Sync,
    ) -> Vec<R> {
        crate::parallel::par_map(jobs, |job| work(points, job))
    }

    fn share<R: Send>(
        self,
        points: &P,
        len: usize,
        work: impl Fn(&P, Share<'_>) -> R + Sync,
    ) -> Vec<R> {
        use core::sync::atomic::{AtomicUsize, Ordering};
        let (stripes, next) = (stripes(len).collect::<Vec<_>>(), AtomicUsize::new(0));
        let take = || stripes.get(next.fetch_add(1, Ordering::Relaxed)).cloned();
        self.map(points, alloc::vec![(); self.0], |points, ()| {
            work(points, &mut core::iter::from_fn(take))
        })
    }
}
