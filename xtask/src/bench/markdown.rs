//! Markdown, which is also what the terminal shows.

use super::results::{Section, Setting, Table};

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
