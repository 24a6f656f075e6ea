//! `--publish`: rewrites the generated parts of the docs, and keeps what is written around them.

use std::fs;

use anyhow::{Context, Result};

use super::experiment::{Experiment, Kind};
use super::markdown;
use super::results::Results;
use super::verdict::Verdict;
use crate::shell::root;

const PRODUCT_PAGE: &str = "docs/benchmarks.md";
const PAPERS_PAGE: &str = "docs/reproduction.md";

/// Each experiment's section of a page starts with this and its name.
const SECTION: &str = "<!-- experiment: ";

/// The count of verdicts stands between these, on the papers' page and in the README.
const TALLY: [&str; 2] = ["<!-- verdicts -->", "<!-- /verdicts -->"];

pub fn publish(results: &Results, all: &[Experiment]) -> Result<()> {
    let (papers, product): (Vec<_>, Vec<_>) = all.iter().partition(|e| e.kind == Kind::Paper);
    rewrite(PRODUCT_PAGE, |old| Ok(with_sections(old, &product, results)))?;
    let page = rewrite(PAPERS_PAGE, |old| {
        let page = with_sections(old, &papers, results);
        with_tally(&page, &tally_by_paper(&page, &papers))
    })?;
    let [reproduced, differ] = [Verdict::Reproduced, Verdict::Differs].map(|v| count(&page, v));
    rewrite("README.md", |old| {
        with_tally(old, &format!("{reproduced} reproduce and {differ} differ"))
    })?;

    let plots = root().join("docs/plots");
    fs::create_dir_all(&plots)?;
    for section in &results.sections {
        for plot in &section.plots {
            fs::write(plots.join(format!("{}-{}.svg", section.name, plot.name)), plot.svg()?)?;
        }
    }
    Ok(())
}

fn rewrite(file: &str, change: impl FnOnce(&str) -> Result<String>) -> Result<String> {
    let rewrite = || {
        let path = root().join(file);
        let new = change(&fs::read_to_string(&path)?)?;
        fs::write(path, &new)?;
        anyhow::Ok(new)
    };
    rewrite().with_context(|| format!("cannot rewrite {file}"))
}

/// An experiment's section of a page, after its mark.
fn section_of<'a>(page: &'a str, name: &str) -> Option<&'a str> {
    page.split(SECTION).find_map(|part| part.strip_prefix(name)?.strip_prefix(" -->\n"))
}

/// The page's introduction, and then each experiment's section: the new one if it was run.
fn with_sections(old: &str, experiments: &[&Experiment], results: &Results) -> String {
    let mut page = old.split(SECTION).next().unwrap_or_default().to_owned();
    for name in experiments.iter().map(|experiment| experiment.name) {
        let fresh = results.sections.iter().find(|section| section.name == name);
        let fresh = fresh.map(|section| markdown::section(section, Some(&results.setting)));
        if let Some(text) = fresh.as_deref().or(section_of(old, name)) {
            page += &format!("{SECTION}{name} -->\n{}\n\n", text.trim_end());
        }
    }
    page.trim_end().to_owned() + "\n"
}

/// The rows of Markdown tables that end in this verdict.
fn count(text: &str, verdict: Verdict) -> usize {
    let ending = format!("| {} |", verdict.name());
    text.lines().filter(|line| line.ends_with(&ending)).count()
}

fn tally_by_paper(page: &str, papers: &[&Experiment]) -> String {
    let row = |name: &str, cells: [String; 5]| format!("| {name} | {} |\n", cells.join(" | "));
    let counts = |text: &str| Verdict::ALL.map(|verdict| count(text, verdict).to_string());
    let mut table = row("paper", Verdict::ALL.map(|verdict| verdict.name().into()));
    table += &row("-", Verdict::ALL.map(|_| "-".into()));
    for paper in papers {
        table += &row(paper.title, counts(section_of(page, paper.name).unwrap_or_default()));
    }
    let sections = page.split_once(SECTION).map_or("", |(_, sections)| sections);
    format!("\n\n{table}{}\n", row("**all**", counts(sections)))
}

fn with_tally(page: &str, tally: &str) -> Result<String> {
    let [open, close] = TALLY;
    let around = page.split_once(open).zip(page.split_once(close));
    let ((before, _), (_, after)) = around.with_context(|| format!("it has no {open}"))?;
    Ok(format!("{before}{open}{tally}{close}{after}"))
}
