//! Markdown, which is also what the terminal shows, and `--publish`.

use std::fs;

use anyhow::{Context, Result};

use super::results::{Results, Section, Setting, Table};
use crate::shell::root;

/// Each experiment's section of the page starts with this and its name.
const MARK: &str = "<!-- experiment: ";

fn table(table: &Table, padded: bool) -> String {
    let texts =
        table.rows.iter().map(|row| row.iter().map(|cell| cell.text.replace('|', "\\|")).collect());
    let mut rows: Vec<Vec<String>> = [table.columns.clone()].into_iter().chain(texts).collect();
    let widest =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> =
        (0..table.columns.len()).map(|column| if padded { widest(column) } else { 0 }).collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width.max(1))).collect());
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(text, &width)| format!("| {text:width$} "))
            .collect::<String>()
            + "|\n"
    };
    format!("**{}**\n\n{}\n", table.title, rows.iter().map(line).collect::<String>())
}

/// For the terminal or, given the setting, for the docs.
pub fn section(section: &Section, published: Option<&Setting>) -> String {
    let mut text = format!("## {}\n\n", section.title);
    if let Some(setting) = published {
        text += &format!("`cargo xtask bench {}`: {setting}.\n\n", section.name);
    }
    text.extend(section.ordered_tables().into_iter().map(|each| table(each, published.is_none())));
    text.extend(section.notes.iter().map(|note| format!("{note}\n\n")));
    if published.is_some() {
        text.extend(section.plots.iter().map(|plot| {
            format!("![{}](plots/{}-{}.svg)\n\n", plot.title, section.name, plot.name)
        }));
    }
    text
}

/// Replaces the sections that were run, and keeps the page's introduction and the others.
pub fn publish(results: &Results) -> Result<()> {
    let (page, plots) = (root().join("docs/benchmarks.md"), root().join("docs/plots"));
    let old = fs::read_to_string(&page).context("cannot read docs/benchmarks.md")?;
    let mut parts = old.split(MARK);
    let mut new = parts.next().unwrap_or_default().to_owned();
    for name in crate::experiments::ALL.iter().map(|experiment| experiment.name) {
        let head = format!("{name} -->\n");
        match results.sections.iter().find(|section| section.name == name) {
            Some(fresh) => {
                new += &format!("{MARK}{head}{}", section(fresh, Some(&results.setting)))
            }
            None => new.extend(
                parts
                    .clone()
                    .find(|part| part.starts_with(&head))
                    .map(|part| format!("{MARK}{}\n\n", part.trim_end())),
            ),
        }
    }
    fs::create_dir_all(&plots)?;
    for section in &results.sections {
        for plot in &section.plots {
            fs::write(plots.join(format!("{}-{}.svg", section.name, plot.name)), plot.svg()?)?;
        }
    }
    Ok(fs::write(page, new.trim_end().to_owned() + "\n")?)
}
