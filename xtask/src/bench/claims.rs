//! The tables that judge: a paper's claims, the controls behind them, and our own targets.

use hullkit_testkit::growth::{Growth, Sample};

use super::figure::{figure, span};
use super::results::{CLAIMS, CONTROLS, Cell, Section, TARGETS};
use super::verdict::{Rule, Verdict};
use crate::row;

/// What a paper says: the subject, and the paper's own figure or words for it.
pub type Claim<'a> = [&'a str; 2];

fn measured(values: &[f64]) -> Cell {
    if let [value] = values { (*value).into() } else { span(values).into() }
}

impl Section {
    /// Judges a claim, which holds only if the rule does on each of our figures.
    pub fn claim(&mut self, claim: Claim<'_>, ours: &[f64], rule: Rule) -> bool {
        assert!(!ours.is_empty(), "{claim:?} has nothing to be judged on");
        let held = ours.iter().filter(|&&value| rule.holds(value)).count();
        let cell = match ours.len() {
            1 => measured(ours),
            all => measured(ours).and(&format!("holds in {held} of {all}")),
        };
        self.add_claim(claim, cell, &rule.to_string(), Verdict::of(held == ours.len()));
        held == ours.len()
    }

    /// Judges a claim about growth. A `control` is a real cost, measured in the same run, that is
    /// known to grow faster. Unless the rule rejects it, there is no verdict.
    pub fn growth(
        &mut self,
        claim: Claim<'_>,
        ours: &[Sample],
        growth: Growth,
        control: Option<(&str, &[Sample])>,
    ) -> Verdict {
        let finding = growth.judge(ours);
        let mut verdict = finding.holds().map_or(Verdict::Inconclusive, Verdict::of);
        if let Some((name, samples)) = control {
            let finding = growth.judge(samples);
            let rule = Rule::AtMost(finding.limit());
            if !self.control([claim[0], name], finding.measured, rule) {
                verdict = Verdict::Inconclusive;
            }
        }
        let (limit, rival) = (figure(finding.limit()), figure(finding.rival));
        let rule = format!("steepening within {limit}× of 1; {} gives {rival}", growth.rival_name);
        self.add_claim(claim, finding.measured.into(), &rule, verdict);
        verdict
    }

    /// Gives a claim's rule something that it should reject, and tells whether it did.
    pub fn control(&mut self, [claim, control]: [&str; 2], measured: f64, rule: Rule) -> bool {
        let outcome = if rule.holds(measured) { "not rejected" } else { "rejected" };
        self.add(
            CONTROLS,
            "the rule for | given instead | measured | rule | outcome",
            row![claim, control, measured, rule.to_string(), outcome],
        );
        !rule.holds(measured)
    }

    /// Sets our figure beside one that was measured on other data or hardware.
    pub fn not_comparable(&mut self, claim: Claim<'_>, ours: &[f64], why: &str) {
        self.add_claim(claim, measured(ours), &format!("none: {why}"), Verdict::NotComparable);
    }

    /// Shows a figure from data that we shaped or chose to be like the paper's.
    pub fn illustration(&mut self, claim: Claim<'_>, ours: &[f64], why: &str) {
        self.add_claim(claim, measured(ours), &format!("none: {why}"), Verdict::Illustration);
    }

    /// Sets one of our own speed targets beside the figure.
    pub fn target(&mut self, what: &str, ours: f64, rule: Rule) {
        let outcome = if rule.holds(ours) { "met" } else { "missed" };
        self.add(
            TARGETS,
            "ratio | target | measured | outcome",
            row![what, rule.to_string(), ours, outcome],
        );
    }

    fn add_claim(&mut self, [what, paper]: Claim<'_>, ours: Cell, rule: &str, verdict: Verdict) {
        self.add(
            CLAIMS,
            "claim | paper | ours | our rule | verdict",
            row![what, paper, ours, rule, verdict.name()],
        );
    }
}
