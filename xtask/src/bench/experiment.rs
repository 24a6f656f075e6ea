//! What an experiment is, and what it is given.

use hullkit_testkit::corpus::Corpus;
use indicatif::ProgressBar;

use super::results::Section;

pub struct Experiment {
    pub name: &'static str,
    pub title: &'static str,
    pub kind: Kind,
    pub run: fn(&Bench, &mut Section) -> anyhow::Result<()>,
}

/// When an experiment runs without being named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Always.
    Paper,
    /// With `--quick`.
    Product,
    /// Never, because it builds something first.
    Package,
}

/// What an experiment is given.
pub struct Bench {
    pub quick: bool,
    pub seed: u64,
    pub corpus: Option<Corpus>,
    pub(super) bar: ProgressBar,
}

impl Bench {
    /// `full`, or `quick` under `--quick`.
    pub fn size<V>(&self, full: V, quick: V) -> V {
        if self.quick { quick } else { full }
    }

    /// Shows what is being measured.
    pub fn doing(&self, what: impl Into<String>) {
        self.bar.set_message(what.into());
    }
}
