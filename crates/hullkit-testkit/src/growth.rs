//! Tells a claimed rate of growth from its nearest rival.
//!
//! A good fit shows little: over three decades, n log n fits a straight line with an R² of 0.999.
//! So a rule looks at what the two laws disagree on. Plot the cost against the claimed law, and
//! divide the slope over the larger half of the sizes by the slope over the smaller half. This
//! *steepening* is 1 if the claim is exact, whatever the constant factor and the fixed overhead, and
//! the rival has a known, greater value. On a logarithmic scale, the claim holds up to half of the way
//! to that value, and fails from three quarters. Between those the cost follows neither law, as when
//! it leaves a cache, and gets no verdict. Nor does one that flattens by half of the way, because
//! whatever flattens it would hide the rival too.

/// A size and its cost.
pub type Sample = [f64; 2];

/// A claimed law, and the next faster one that a cost of its kind could plausibly follow.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// The rival law in words, with n for the size.
    pub rival_name: &'static str,
    /// `None` claims that the cost does not depend on the size. There is no slope then, so the
    /// figure is the last cost over the first.
    claimed: Option<fn(f64) -> f64>,
    rival: fn(f64) -> f64,
}

/// What a [`Growth`] makes of some samples.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// The samples' figure, which is 1 for the claimed law.
    pub measured: f64,
    /// The rival's figure at the same sizes.
    pub rival: f64,
    /// The figure from which the claim fails.
    fails_from: f64,
}

/// Below this figure for the rival, the sizes span too little to tell the laws apart through a few
/// percent of noise.
const LEAST_CONTRAST: f64 = 1.2;

impl Finding {
    /// The figure up to which the claim holds.
    pub fn limit(self) -> f64 {
        self.rival.sqrt()
    }

    /// Whether the claim holds, or `None` if these samples cannot tell.
    pub fn holds(self) -> Option<bool> {
        let is_between = (self.limit()..self.fails_from).contains(&self.measured);
        let is_flattened = self.measured <= 1.0 / self.limit();
        let can_tell = self.rival >= LEAST_CONTRAST && !is_between && !is_flattened;
        can_tell.then(|| self.measured < self.limit())
    }
}

impl Growth {
    /// O(1), against log n.
    pub const CONSTANT: Self = Self { rival_name: "log n", claimed: None, rival: f64::log2 };
    /// O(log log n), against log n.
    pub const LOG_LOG: Self =
        Self { rival_name: "log n", claimed: Some(|n| n.log2().log2()), rival: f64::log2 };
    /// O(log n), against log² n.
    pub const LOG: Self =
        Self { rival_name: "log² n", claimed: Some(f64::log2), rival: |n| n.log2().powi(2) };
    /// O(n), against n log n.
    pub const LINEAR: Self =
        Self { rival_name: "n log n", claimed: Some(|n| n), rival: |n| n * n.log2() };
    /// O(n²), against n² log n.
    pub const QUADRATIC: Self =
        Self { rival_name: "n² log n", claimed: Some(|n| n * n), rival: |n| n * n * n.log2() };

    /// Judges at least three samples, in ascending order of size.
    pub fn judge(self, samples: &[Sample]) -> Finding {
        let rival: Vec<_> = samples.iter().map(|&[n, _]| [n, (self.rival)(n)]).collect();
        let rival = self.figure(&rival);
        // An overhead shrinks a ratio of costs, so there a rival may come out well short of its figure.
        let fails_from = rival.powf(if self.claimed.is_some() { 0.75 } else { 0.5 });
        Finding { measured: self.figure(samples), rival, fails_from }
    }

    fn figure(self, samples: &[Sample]) -> f64 {
        let last = samples.len() - 1;
        let Some(claimed) = self.claimed else { return samples[last][1] / samples[0][1] };
        let against_claim: Vec<_> = samples.iter().map(|&[n, cost]| [claimed(n), cost]).collect();
        slope(&against_claim[last.div_ceil(2)..]) / slope(&against_claim[..=last / 2])
    }
}

/// The slope of the least-squares line.
fn slope(points: &[[f64; 2]]) -> f64 {
    let mean = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let moment = |axis: usize| {
        points.iter().map(|point| (point[0] - mean[0]) * (point[axis] - mean[axis])).sum::<f64>()
    };
    moment(1) / moment(0)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    type Law = fn(f64) -> f64;

    /// Each rule with its two laws, written out again, and the powers of two that the experiments
    /// give it as sizes.
    const RULES: [(Growth, Law, Law, [i32; 2]); 10] = [
        (Growth::CONSTANT, |_| 1.0, f64::ln, [4, 12]),
        (Growth::LOG_LOG, |n| n.ln().ln(), f64::ln, [4, 20]),
        (Growth::LOG, f64::ln, |n| n.ln() * n.ln(), [4, 20]),
        (Growth::LINEAR, |n| n, |n| n * n.ln(), [8, 18]),
        (Growth::LINEAR, |n| n, |n| n * n.ln(), [6, 15]),
        (Growth::LINEAR, |n| n, |n| n * n.ln(), [8, 17]),
        (Growth::LINEAR, |n| n, |n| n * n.ln(), [10, 20]),
        (Growth::LINEAR, |n| n, |n| n * n.ln(), [2, 10]),
        (Growth::LINEAR, |n| n, |n| n * n.ln(), [4, 12]),
        (Growth::QUADRATIC, |n| n * n, |n| n * n * n.ln(), [8, 14]),
    ];

    /// A cost that follows `law`, with an overhead of up to its smallest value and 2 % of noise.
    fn noisy(law: Law, [from, to]: [i32; 2], rng: &mut Rng) -> Vec<Sample> {
        let (factor, overhead) = (rng.f64() + 1e-3, rng.f64() * law(f64::from(from).exp2()));
        let sizes = (from..=to).map(|power| f64::from(power).exp2());
        sizes.map(|n| [n, factor * (overhead + law(n)) * (0.98 + 0.04 * rng.f64())]).collect()
    }

    #[test]
    fn each_rule_accepts_its_claim_and_rejects_its_rival() {
        let rng = &mut Rng::with_seed(1);
        for (rule, claimed, rival, powers) in RULES {
            for _ in 0..200 {
                let verdicts =
                    [claimed, rival].map(|law| rule.judge(&noisy(law, powers, rng)).holds());
                assert_eq!(verdicts, [Some(true), Some(false)], "{rule:?} {powers:?}");
            }
        }
    }

    #[test]
    fn a_large_overhead_does_not_hide_the_rival() {
        let samples = Vec::from_iter((4..=20).map(f64::from).map(|log| [log.exp2(), 1e4 + log]));
        assert_eq!(Growth::LOG_LOG.judge(&samples).holds(), Some(false));
    }

    #[test]
    fn a_cost_between_the_two_laws_gives_no_verdict() {
        let verdicts = [0.3, 0.6, 0.9].map(|power| {
            let sizes =
                (8..=18).map(f64::from).map(|log| [log.exp2(), log.exp2() * log.powf(power)]);
            Growth::LINEAR.judge(&Vec::from_iter(sizes)).holds()
        });
        assert_eq!(verdicts, [Some(true), None, Some(false)]);
    }

    #[test]
    fn a_short_range_or_a_flattening_cost_gives_no_verdict() {
        let short = Vec::from_iter((5..=10).map(|i| [f64::from(i) * 1e5; 2]));
        assert_eq!(Growth::LINEAR.judge(&short).holds(), None);
        // The rival, on top of a cost that matters only at small sizes.
        let sizes = (8..=18).map(|power| f64::from(power).exp2());
        let hidden = Vec::from_iter(sizes.map(|n| [n, n * n.ln() + 5000.0 * n.sqrt()]));
        assert_eq!(Growth::LINEAR.judge(&hidden).holds(), None);
    }
}
